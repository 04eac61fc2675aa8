"""A lecturer's own words. Maths between dollar signs keeps its signs and brackets, and is given no meaning."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING

from solver.algebra.formula import Formula
from solver.errors import InputError
from solver.reading.held import holding, with_held
from solver.reading.maths import parse_grouped, parser_with, require_few_tokens
from solver.reading.printed_signs import set_aside
from solver.reading.readers import WORDS
from solver.reading.schema import Reader
from solver.reading.spelling import grouped, respelled, restore_backslashes
from solver.record.blocks import Text

if TYPE_CHECKING:
    from lark import Lark

# Maths hugs its dollars and no digit follows it, so "$5 or $6" is text.
MATHS_IN_PROSE = re.compile(r"(?<!\\)\$\$?(?=[^\s$])([^$]*[^\s$\\])\$\$?(?!\d)")
_SPACED_STAR = re.compile(r"(?<=[^\s^*])\s+\*\s+")
_STAR_AFTER_A_NAME = re.compile(r"(?<![A-Za-z])([ghxyGHXY](?:_?\d)?)\*(?=\[|\(\s*(?:-|[nkN]\b|e\^|1/z))")
_FRACTION_AS_A_FACTOR = re.compile(r"(?<![\w.^/)])(?<!\^-)(\d+)/(\d+)\s+(?=[A-Za-z(])")


def _read_prose(raw: object) -> tuple[Text, ...]:
    paragraphs = re.split(r"\n\s*\n", restore_backslashes(WORDS.read(raw)).strip())
    return tuple(_paragraph(" ".join(paragraph.split())) for paragraph in paragraphs if paragraph.strip())


def _paragraph(prose: str) -> Text:
    pieces = enumerate(MATHS_IN_PROSE.split(prose))
    return tuple(_maths(piece) if at % 2 else piece.replace("\\$", "$") for at, piece in pieces if piece)


@cache
def _parser() -> Lark:
    from solver.reading.verbatim_builder import VerbatimBuilder

    return parser_with(VerbatimBuilder())


def _maths(typed: str) -> Formula:
    text, printed = set_aside(typed)
    try:
        spelled = _with_spaces_heeded(respelled(text, keeps_signs=True))
        require_few_tokens(spelled)
        with holding(printed):
            return with_held(parse_grouped(grouped(spelled), _parser()))
    except InputError as error:
        raise type(error)(f"in ${typed[:60]}$, {error.fault}", rf"{error.mend} For a dollar sign, write \$.") from None


def _with_spaces_heeded(spelled: str) -> str:
    """The grammar skips spaces, but they tell x * h from x*[-n], and 1/2 z from 1/2z."""
    spelled = _STAR_AFTER_A_NAME.sub(r"\1^*", _SPACED_STAR.sub("∗", spelled))
    return _FRACTION_AS_A_FACTOR.sub(r"⟋{\1}{\2}", spelled)


PROSE = Reader(_read_prose, "text, with maths between dollar signs")
