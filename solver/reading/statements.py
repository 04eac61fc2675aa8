"""A lecturer's own words, with `$...$` maths read by the grammar and nothing else interpreted."""

from __future__ import annotations

import re

from solver.algebra.formula import Formula
from solver.errors import InputError
from solver.reading.maths import parse
from solver.reading.readers import WORDS
from solver.reading.schema import Reader
from solver.reading.spelling import respelled, restore_backslashes
from solver.record.blocks import Text

# Maths hugs its dollars and no digit follows it, so "$5 or $6" is text.
_MATHS = re.compile(r"(?<!\\)\$\$?(?=[^\s$])([^$]*[^\s$\\])\$\$?(?!\d)")


def _read_prose(raw: object) -> tuple[Text, ...]:
    paragraphs = re.split(r"\n\s*\n", restore_backslashes(WORDS.read(raw)).strip())
    return tuple(_paragraph(" ".join(paragraph.split())) for paragraph in paragraphs if paragraph.strip())


def _paragraph(prose: str) -> Text:
    pieces = enumerate(_MATHS.split(prose))
    return tuple(_maths(piece) if at % 2 else piece.replace("\\$", "$") for at, piece in pieces if piece)


def _maths(typed: str) -> Formula:
    try:
        return parse(respelled(typed))
    except InputError as error:
        raise type(error)(f"in ${typed[:60]}$, {error.fault}", rf"{error.mend} For a dollar sign, write \$.") from None


PROSE = Reader(_read_prose, "text, with maths between dollar signs")
