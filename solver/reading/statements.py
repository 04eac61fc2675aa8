"""A lecturer's own words. Maths between dollar signs keeps its signs and brackets, and is given no meaning."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING

from solver.algebra.formula import Formula, Words
from solver.errors import InputError
from solver.reading.forms import literal
from solver.reading.held import holding, with_held
from solver.reading.maths import parse_grouped, parser_with, require_few_tokens
from solver.reading.readers import WORDS
from solver.reading.schema import Reader
from solver.reading.spelling import grouped, respelled, restore_backslashes
from solver.record.blocks import Text

if TYPE_CHECKING:
    from lark import Lark

# Maths hugs its dollars and no digit follows it, so "$5 or $6" is text.
_MATHS = re.compile(r"(?<!\\)\$\$?(?=[^\s$])([^$]*[^\s$\\])\$\$?(?!\d)")
_UPRIGHT_WORDS = re.compile(r"(?<![_^])(?<![_^]\{)\\(?:text|mathrm|operatorname)\s*\{([A-Za-z0-9 ,.;:/()'-]+)\}")


def _read_prose(raw: object) -> tuple[Text, ...]:
    paragraphs = re.split(r"\n\s*\n", restore_backslashes(WORDS.read(raw)).strip())
    return tuple(_paragraph(" ".join(paragraph.split())) for paragraph in paragraphs if paragraph.strip())


def _paragraph(prose: str) -> Text:
    pieces = enumerate(_MATHS.split(prose))
    return tuple(_maths(piece) if at % 2 else piece.replace("\\$", "$") for at, piece in pieces if piece)


@cache
def _parser() -> Lark:
    from solver.reading.verbatim_builder import VerbatimBuilder

    return parser_with(VerbatimBuilder())


def _maths(typed: str) -> Formula:
    words: dict[str, Formula] = {}

    def set_aside(match: re.Match[str]) -> str:
        words[name := f"words{len(words)}"] = Words(match[1])
        return literal(name)

    try:
        spelled = respelled(_UPRIGHT_WORDS.sub(set_aside, typed), keeps_signs=True)
        require_few_tokens(spelled)
        with holding(words):
            return with_held(parse_grouped(grouped(spelled), _parser()))
    except InputError as error:
        raise type(error)(f"in ${typed[:60]}$, {error.fault}", rf"{error.mend} For a dollar sign, write \$.") from None


PROSE = Reader(_read_prose, "text, with maths between dollar signs")
