"""Splits hand work into lines, and each line into its sides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.errors import LimitError
from solver.reading.spelling import respelled

MOST_LINES = 1000
_QUESTION = re.compile(r"#\s{0,2}(?:question|problem|q)\s*(\d{1,4})\b", re.IGNORECASE)
_SIGN = re.compile(r"\s*([=≥≈>:])\s*")
_NUMBERING = re.compile(r"^(?:\(?\d{1,3}[.)]|[-*•])\s+(?=\D)")
_RANGE = re.compile(r"(?:,|\bfor\b|;)\s*(?:for\s+)?n\s*(≥|>|≤|<)\s*(-?\d{1,4})\s*$")


class Line(NamedTuple):
    number: int
    typed: str
    question: int | None


class Sides(NamedTuple):
    """`name sign first = second ...`, and the gate that a closing "for n ≥ 0" stands for."""

    name: str
    sign: str
    rest: list[str]
    gate: str = ""


def lines_of(work: str) -> Iterator[Line]:
    """Every line but blank ones, comments, and names that were left unfilled."""
    question, count = None, 0
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", work.lstrip("\ufeff")), 1):
        if heading := _QUESTION.match(raw.strip()):
            question = int(heading[1])
        typed = raw.partition("#")[0].strip(" \t\u00a0\u200b")
        if typed and not re.fullmatch(r"[^=]+=", typed):
            count += 1
            if count > MOST_LINES:
                raise LimitError(f"the work is past the limit of {MOST_LINES} lines", "Split it.")
            yield Line(number, typed, question)


def sides_of(typed: str) -> Sides | None:
    text = _NUMBERING.sub("", respelled(typed.replace("\\pm", "±").replace("+/-", "±"))).rstrip(";, ")
    gate = ""
    if found := _RANGE.search(text):
        edge = int(found[2]) + {">": 1, "<": -1}.get(found[1], 0)
        text, gate = text[: found.start()], f"u(n-({edge}))" if found[1] in "≥>" else f"u(({edge})-n)"
    name, *others = _SIGN.split(text, maxsplit=1)
    if not others or not name:
        return None
    return Sides(name, others[0], [side.strip() for side in re.split(r"[=≈]|→", others[1]) if side.strip()], gate)
