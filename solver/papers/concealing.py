"""The question of a part that builds on earlier answers, worded so that it gives none of them away.

The part is posed a second time from other values. Whatever then reads differently depends on those answers.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

from attrs import evolve

from solver.algebra import write
from solver.algebra.formula import Formula, Group, Number, Relation, Words
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.values import Function, Region, Samples, Value
from solver.errors import DspsolveError, InputError
from solver.notation.plain import plain
from solver.papers.part_tables import PartTable
from solver.papers.references import REFERENCE, Reference, reference_in
from solver.reading.forms import literal
from solver.reading.held import holding
from solver.reading.maths import read_formula, without_name
from solver.record.blocks import Block, Display, Figure, Paragraph, Record, Text, subject_of, text
from solver.render.terminal import block_lines

_DIGITS = 20
_WITHHELD = "(see below)"
_KEYS_IN_WORDS = {"at": "the frequency", "roc": "the region of convergence"}
_NEARLY_ONE = Scalar.of(Fraction(63, 64))


def _altered(value: Value, step: int) -> Value:
    """A value of the same sort that reads differently. Whole numbers move by `step`, or double if that is 0."""
    match value:
        case bool():
            return not value
        case Scalar() if value.is_integer and step:
            return value + step
        case Scalar() if value.is_integer:
            return value * 2
        case Scalar() | Ratio():
            return value * _NEARLY_ONE
        case Samples():
            return Samples.of((sample * _NEARLY_ONE + 1 - _NEARLY_ONE * 2 for sample in value.values), value.start)
        case Function():
            return Function(value.variable, Number(_NEARLY_ONE) * Group(value.body))
        case Region(inner, outer) if outer.is_infinite:
            return evolve(value, inner=inner / _NEARLY_ONE)
        case Region(inner, outer):
            return evolve(value, inner=inner / _NEARLY_ONE, outer=outer * _NEARLY_ONE)
        case tuple():
            return tuple(_altered(item, step) for item in value)
    return value


def reading_of(block: Block) -> str:
    return "\n".join(block_lines(block, _DIGITS))


def concealed(
    record: Record,
    part: PartTable,
    used: Mapping[str, Sequence[Reference]],
    earlier: Mapping[str, Record],
    rework: Callable[[Callable[[Reference], Value]], Record],
) -> Record:
    """`used` has the references under each key as typed, and `rework` poses the part from other values of them."""

    def true_value(reference: Reference) -> Value:
        return earlier[reference.label].answers[reference.answer]

    def other_value(step: int, reference: Reference) -> Value:
        return _altered(true_value(reference), step)

    other = None
    for step in (1, 0, -1, 2):
        with suppress(DspsolveError):
            other = other or rework(partial(other_value, step))
    references = [reference for listed in used.values() for reference in listed if not reference.position]
    numbers = {
        plain(Number(value), _DIGITS): reference.wording
        for reference in references
        if isinstance(value := true_value(reference), Scalar)
    }
    waiting = {part.names.get(typed, typed): typed for typed in used}
    question: list[Block] = []
    for at, block in enumerate(record.question):
        twin = other.question[at] if other and len(other.question) == len(record.question) else None
        key = getattr(block, "key", "")
        is_same = twin is not None and reading_of(twin) == reading_of(block)
        if not key and not is_same and isinstance(block, Display):
            key = _subject_key(block, waiting)
        if key in waiting:
            question.append(_datum(block, waiting[key], part.table[waiting.pop(key)], earlier))
        elif isinstance(block, Paragraph):
            question.append(evolve(block, text=_masked(block.text, twin, numbers)))
        elif key or (is_same and not isinstance(block, Figure)):
            question.append(block)
    said = " ".join(" ".join(map(reading_of, question)).split())
    for typed in waiting.values():
        is_alone = REFERENCE.fullmatch(str(part.table[typed]).strip())
        if not (is_alone and f"({used[typed][0].wording})" in said):
            question.append(_datum(None, typed, part.table[typed], earlier))
    unchanged = set(map(reading_of, other.given if other else ()))
    given = tuple(display for display in record.given if reading_of(display) in unchanged)
    return evolve(record, question=tuple(question), given=given, find=())


def _subject_key(display: Display, keys: Mapping[str, str]) -> str:
    subject = subject_of(display)
    letters = re.split(r"[(\[]", plain(subject))[0] if subject else ""
    return letters if letters in keys else ""


def _datum(shown: Block | None, key: str, raw: object, earlier: Mapping[str, Record]) -> Block:
    """What the key holds, with words in the place of each reference."""
    typed = ", ".join(map(str, raw)) if isinstance(raw, list | tuple) else str(raw)
    subject = subject_of(shown)
    if subject is not None and isinstance(raw, str) and not REFERENCE.fullmatch(typed.strip()):
        held: dict[str, Formula] = {}

        def mark(match: re.Match[str]) -> str:
            held[name := str(len(held))] = Group(Words(reference_in(match, earlier).wording))
            return literal(name)

        marked = REFERENCE.sub(mark, typed)
        with suppress(InputError), holding(held):
            formula = read_formula(marked)
            return Display(formula if key == "equation" else write.eq(subject, without_name(formula)))
    is_in_maths = not all(REFERENCE.fullmatch(item.strip()) for item in typed.split(","))
    frame = "({})" if is_in_maths else "{}"
    words = REFERENCE.sub(lambda match: frame.format(reference_in(match, earlier).wording), typed)
    if subject is None or key == "equation":
        return Paragraph(text("For {}, use {}.", _KEYS_IN_WORDS.get(key, key.replace("_", " ")), words))
    if words.startswith(f"the {plain(subject)} of"):
        return Paragraph(text("Use {}.", words))
    return Paragraph(text("Here {} is {}.", subject, words))


def _masked(prose: Text, twin: Block | None, numbers: Mapping[str, str]) -> Text:
    """With no twin to compare it with, every number is withheld."""
    if not isinstance(twin, Paragraph) or list(map(type, twin.text)) != list(map(type, prose)):
        return tuple(_without_numbers(piece) for piece in prose)
    pieces: list[str | Formula] = []
    for piece, other in zip(prose, twin.text, strict=True):
        if isinstance(piece, str):
            pieces.append("".join(_masked_words(piece, str(other), numbers)))
        elif isinstance(other, Formula):
            pieces.append(_masked_formula(piece, other, numbers))
    return tuple(pieces)


def _without_numbers(piece: str | Formula) -> str | Formula:
    if isinstance(piece, str):
        return re.sub(r"\d+(?:\.\d+)?", _WITHHELD, piece)
    if any(isinstance(node, Number) for node in piece.walk()):
        return _WITHHELD
    return piece


def _masked_words(words: str, other: str, numbers: Mapping[str, str]) -> Iterator[str]:
    own, theirs = (re.split(r"(\d+(?:\.\d+)?)", sentence) for sentence in (words, other))
    for at, piece in enumerate(own):
        if at % 2 == 0 or (len(own) == len(theirs) and piece == theirs[at]):
            yield piece
        else:
            yield _in_place_of(piece, numbers)


def _masked_formula(formula: Formula, other: Formula, numbers: Mapping[str, str]) -> Formula:
    shown = plain(formula, _DIGITS)
    if shown == plain(other, _DIGITS):
        return formula
    if isinstance(formula, Relation) and abs(write.z) in formula.parts:  # even the shape of a region is an answer
        return Words(_WITHHELD)
    if isinstance(formula, Relation) and isinstance(other, Relation) and formula.signs == other.signs:
        sides = zip(formula.parts, other.parts, strict=True)
        return Relation(tuple(_masked_formula(*pair, numbers) for pair in sides), formula.signs)
    return Words(_in_place_of(shown, numbers))


def _in_place_of(number: str, numbers: Mapping[str, str]) -> str:
    return f"({numbers[number]})" if number in numbers else _WITHHELD
