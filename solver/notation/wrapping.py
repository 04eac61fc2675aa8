"""Maths that a browser can wrap. MathML Core breaks no lines, so a formula is cut into a row of elements."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from solver.notation.boxes import GAP, TIMES, Atom, Box, Fence, Fraction, Grid, Radical, parts, row, width
from solver.notation.lines import opened_fence, split_runs, starts_factor, starts_term
from solver.notation.mathml import mathml

_INDENT = 1.0
_MOST_HELD = 3.0  # ems of signs and short factors that stay beside a part that wraps


def _is(box: Box, *kinds: str) -> bool:
    return isinstance(box, Atom) and box.kind in kinds


def _starts_item(before: Box, item: Box) -> bool:
    return _is(before, "comma")


def _starts_link(before: Box, item: Box) -> bool:
    return _is(item, "relation")


def _starts_term(before: Box, item: Box) -> bool:
    return starts_term(before, item) and not _is(before, "relation")


def _starts_product(before: Box, item: Box) -> bool:
    return starts_factor(before, item) or item == TIMES


def _starts_anything(before: Box, item: Box) -> bool:
    """Anywhere but after a sign or a number, before a comma or a unit, or between a function and its argument."""
    is_unit = _is(before, "gap") and _is(item, "text")
    is_tied = _is(before, "sign", "relation", "prefix", "word", "number") or _is(item, "comma", "gap")
    return not (is_unit or is_tied or isinstance(item, Fence))


_BREAKS: tuple[Callable[[Box, Box], bool], ...] = (
    _starts_item,
    _starts_link,
    _starts_term,
    _starts_product,
    _starts_anything,
)


def _span(style: str, inner: str) -> str:
    return f'<span class="{style}">{inner}</span>'


def _opened(box: Box) -> tuple[Box, Box, Box] | None:
    """What opens, fills and closes a box whose inside may be cut."""
    match box:
        case Radical(inner):
            return row(Atom("text", "√"), Atom("bracket", "(")), inner, Atom("bracket", ")")
        case Atom("text", text) if " " in text.strip():
            words = (Atom("text", word.replace(" ", "\u00a0")) for word in re.findall(r" *[^ ]+ *", text))
            return row(), row(*words), row()
    return opened_fence(box)


class Wrapper:
    """Cuts maths into pieces no wider than `room` ems. `widest` tells how well that has gone.

    With `stacks`, a fraction or a list of cases is cut too, and then needs the page's CSS to be read.
    """

    def __init__(self, room: float, is_display: bool = False, stacks: bool = False) -> None:
        self.room, self.is_display, self.stacks = room, is_display, stacks
        self.widest = 0.0

    def inline(self, box: Box) -> str:
        """A line of prose may break at any relation sign, however short the formula."""
        return "".join(self._cut(link, self.room) for link in split_runs(parts(box), _starts_link))

    def display(self, box: Box) -> str:
        """Each item of a list, or link of a chain, begins a new line unless the whole of it fits on the last."""
        runs = split_runs(parts(box), _starts_item)
        if len(runs) == 1:
            runs = split_runs(parts(box), _starts_link)
            runs[:2] = [[item for run in runs[:2] for item in run]]
        return "".join(_span("run", self._cut(run, self.room)) for run in runs)

    def _piece(self, items: Sequence[Box]) -> str:
        self.widest = max(self.widest, width(row(*items)))
        return mathml(row(*items), self.is_display)

    def _cut(self, items: Sequence[Box], room: float, before: Sequence[Box] = (), after: Sequence[Box] = ()) -> str:
        """`before` and `after`, such as the halves of a bracket, stay with the first and the last piece."""
        whole = [*before, *items, *after]
        if not items or width(row(*whole)) <= room:
            return self._piece(whole)
        for starts in _BREAKS:
            first, *rest = split_runs(tuple(items), starts)
            if rest and starts is _starts_anything and width(row(*first)) <= _MOST_HELD:
                return self._cut(items[len(first) :], room, [*before, *first], after)
            if rest:
                middle = (self._cut(run, room) for run in rest[:-1])
                return "".join([self._cut(first, room, before), *middle, self._cut(rest[-1], room, after=after)])
        at = max(range(len(items)), key=lambda place: width(items[place]))
        return self._inside(items[at], room, [*before, *items[:at]], [*items[at + 1 :], *after])

    def _inside(self, box: Box, room: float, before: Sequence[Box], after: Sequence[Box]) -> str:
        if width(row(*before)) > room / 2:
            return self._piece(before) + self._cut([box], room, after=after)
        if opened := _opened(box):
            left, inner, right = opened
            return self._cut(parts(inner), room, [*before, *parts(left)], [*parts(right), *after])
        left_over = room - width(row(*before, *after))
        match box:
            case Fraction(top, bottom) if self.stacks:
                sides = (_span("side", _span("lines", self._cut(parts(side), left_over))) for side in (top, bottom))
                stack = _span("over", "".join(sides))
            case Grid(rows, "cases") if self.stacks:
                cases = (parts(row(value, Atom("comma", ","), GAP, GAP, when)) for value, when in rows)
                stack = _span("cases", "".join(_span("run", self._cut(case, left_over - _INDENT)) for case in cases))
            case _:
                return self._piece([*before, box, *after])
        return _span("held", self._piece(before) + stack + self._piece(after))
