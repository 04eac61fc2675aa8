"""The boxes of a cloze question, in Moodle's syntax."""

from __future__ import annotations

from typing import NamedTuple

from solver.record.blocks import Text

WORKING_DIGITS = 4
HOW_TO_TYPE = (
    "Work to at least four significant digits. Type each number as a decimal, such as -0.5, 0.3333 or 1.25e-4. "
    "Use the keyboard’s hyphen as the minus sign. Do not type fractions, π, j or units: -1/2 would be read as -1."
)
# Moodle makes a box as wide as its longest answer, right or wrong. These wrong ones are longer than any key.
_WIDE_NUMBER = "-9876543210.1234"
_WIDE_WORD = "x" * 40


class Choice(NamedTuple):
    options: tuple[str, ...]
    right: str


class Field(NamedTuple):
    """One box. Its `name` is the same in every variant, and its `note` is said once above the boxes that share it.

    A whole number as `key` must be typed exactly, and so must a string. Any other number may be out by `tolerance`.
    """

    name: str
    label: Text
    key: float | int | str | Choice
    note: Text = ()
    tolerance: float = 0


def cloze(field: Field, weight: int) -> str:
    match field.key:
        case Choice(options, right):
            listed = "~".join(f"={option}" if option == right else option for option in options)
            return f"{{{weight}:MULTICHOICE:{listed}}}"
        case str(word):
            return f"{{{weight}:SHORTANSWER:={word}~%0%{_WIDE_WORD}}}"
        case int(count):
            answer = f"{count}:0"
        case number:
            answer = f"{number:.7g}:{field.tolerance:.3g}"
    return f"{{{weight}:NUMERICAL:={answer}~%0%{_WIDE_NUMBER}:0}}"
