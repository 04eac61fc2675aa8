"""The lines of a display, broken to fit the page."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, pairwise
from typing import NamedTuple

from solver.algebra import write
from solver.algebra.evaluate import free_symbols
from solver.algebra.formula import Applied, Formula, Over, Relation, Symbol
from solver.notation.boxes import TIMES, Atom, Box, Fence, Fraction, Script, parts, row, width
from solver.notation.layout import layout

INDENT = 2.0
_SIGN_WIDTH = 1.5
_WIDEST_HEAD = 0.3
_BOX_PADDING = 1.0


class Line(NamedTuple):
    """Lines align between `head` and `body`. A line that carries on the one before is indented."""

    head: Box
    body: Box
    is_continued: bool = False


class _Link(NamedTuple):
    sign: str
    side: Formula
    box: Box

    def joined(self, box: Box | None = None) -> Box:
        if self.sign:
            return row(Atom("relation", self.sign), box or self.box)
        return row(box or self.box)


def _links(formula: Formula, digits: int, in_prose: bool = False) -> list[_Link]:
    """The sides of a chain, without any that would print the same as the one before it."""
    chain = formula if isinstance(formula, Relation) else Relation((formula,), ())
    links: list[_Link] = []
    for sign, side in zip(("", *chain.signs), chain.parts, strict=True):
        box = layout(side, digits, in_prose)
        if sign != "=" or box != links[-1].box:
            links.append(_Link(sign, side, box))
    return links


def inline_box(formula: Formula, digits: int, in_prose: bool = False) -> Box:
    if not isinstance(formula, Relation):
        return layout(formula, digits, in_prose)
    return row(*(link.joined() for link in _links(formula, digits, in_prose)))


def display_lines(
    formula: Formula, digits: int, room: float, suffix: Box | None = None, measure: Callable[[Box], float] = width
) -> list[list[Line]]:
    """Groups of aligned lines: the display itself, then one for each part that had to be given a name."""
    breaker = _Breaker(digits, room - _BOX_PADDING, measure)
    groups = [breaker.lines(formula, suffix)]
    while breaker.named:
        groups.append(breaker.lines(breaker.named.pop(0), None))
    return groups


class _Breaker:
    def __init__(self, digits: int, room: float, measure: Callable[[Box], float]) -> None:
        self.digits, self.room, self.measure = digits, room, measure
        self.named: list[Relation] = []
        self.names: dict[Box, Formula] = {}
        self.numbers = count(1)

    def lines(self, formula: Formula, suffix: Box | None) -> list[Line]:
        chain = _links(formula, self.digits)
        head, room = row(), self.room
        if len(chain) > 1 and self.measure(chain[0].box) <= _WIDEST_HEAD * self.room:
            head = chain.pop(0).box
            room -= self.measure(head)
        links = [self._within(link, room - INDENT - _SIGN_WIDTH) for link in chain]
        links[-1] = row(links[-1], suffix or row())
        bodies: list[Line] = []
        is_joinable = False
        for link in links:
            if is_joinable and self.measure(row(bodies[-1].body, link)) <= room:
                bodies[-1] = Line(row(), row(bodies[-1].body, link))
            else:
                wrapped = self._wrapped(link, room)
                bodies += [Line(row(), body, at > 0) for at, body in enumerate(wrapped)]
                is_joinable = len(wrapped) == 1
        return [bodies[0]._replace(head=head), *bodies[1:]]

    def _within(self, link: _Link, room: float) -> Box:
        if self.measure(link.box) <= room:
            return link.joined()
        return link.joined(layout(self._narrowed(link.side, room), self.digits))

    def _narrowed(self, formula: Formula, room: float) -> Formula:
        """The formula with the top or bottom of any fraction that is too wide replaced by a name."""
        if not isinstance(formula, Over):
            return formula.mapped(lambda child: self._narrowed(child, room - 0.5))
        if self.measure(layout(formula, self.digits)) <= room:
            return formula
        sides = {"P": formula.top, "Q": formula.bottom}
        boxes = {letter: layout(side, self.digits) for letter, side in sides.items()}
        wide = [letter for letter, box in boxes.items() if self.measure(box) > room - 2]
        fresh = [letter for letter in wide if boxes[letter] not in self.names]
        number = next(self.numbers) if fresh else 0
        for letter in fresh:
            symbol: Formula = Symbol(f"{letter}_{number}" if number > 1 else letter)
            variable = next((name for name in (write.z, write.s) if name in free_symbols(sides[letter])), None)
            self.names[boxes[letter]] = Applied(symbol, variable) if variable else symbol
            self.named.append(write.eq(self.names[boxes[letter]], sides[letter]))
        return Over(*(self.names[boxes[letter]] if letter in wide else side for letter, side in sides.items()))

    def _wrapped(self, box: Box, room: float) -> list[Box]:
        if self.measure(box) <= room:
            return [box]
        lines: list[list[Box]] = [[]]
        used = 0.0
        for chunk in self._chunks(box, room - INDENT):
            size = self.measure(row(*chunk))
            if used + size > room and used > INDENT:
                starts_with_factor = not isinstance(chunk[0], Atom) and _is_factor(lines[-1][-1])
                lines.append([TIMES] if starts_with_factor else [])
                used = INDENT + self.measure(row(*lines[-1]))
            lines[-1] += chunk
            used += size
        return [row(*line) for line in lines]

    def _chunks(self, box: Box, room: float) -> Iterator[list[Box]]:
        """Runs that are best kept on one line: whole items, terms or factors, else the inside of a bracket."""
        items = split_runs(parts(box), lambda before, _: isinstance(before, Atom) and before.kind == "comma")
        runs = [[item] if self.measure(row(*item)) <= room else split_runs(tuple(item), starts_term) for item in items]
        for term in (term for run in runs for term in run):
            if self.measure(row(*term)) <= room:
                yield term
                continue
            for factor in split_runs(tuple(term), starts_factor):
                yield from self._factor_chunks(factor, room)

    def _factor_chunks(self, factor: list[Box], room: float) -> list[list[Box]]:
        """A factor that is too wide is broken inside its widest bracket."""
        opened = {at: pieces for at, item in enumerate(factor) if (pieces := opened_fence(item))}
        breakable = [at for at, (left, _, _) in opened.items() if left.text in ("(", "[", "{")]
        if not breakable or self.measure(row(*factor)) <= room:
            return [factor]
        at = max(breakable, key=lambda place: self.measure(factor[place]))
        left, inside, right = opened[at]
        chunks = list(self._chunks(inside, room - 1))
        chunks[0] = [*factor[:at], left, *chunks[0]]
        chunks[-1] = [*chunks[-1], right, *factor[at + 1 :]]
        return chunks


def opened_fence(box: Box) -> tuple[Atom, Box, Box] | None:
    """What opens, fills and closes a pair of brackets. Any power stays with the closing one."""
    match box:
        case Fence(left, inner, right):
            return Atom("bracket", left), inner, Atom("bracket", right)
        case Script(Fence(left, inner, right), below, above):
            return Atom("bracket", left), inner, Script(Atom("bracket", right), below, above)
    return None


def _is_factor(box: Box) -> bool:
    return not (isinstance(box, Atom) and box.kind in ("sign", "relation", "comma", "prefix"))


def starts_term(before: Box, item: Box) -> bool:
    return isinstance(item, Atom) and item.kind in ("sign", "relation") and item != TIMES


def starts_factor(before: Box, item: Box) -> bool:
    def is_closed(box: Box) -> bool:
        return isinstance(box.base if isinstance(box, Script) else box, Fence | Fraction)

    return is_closed(before) and (is_closed(item) or item == TIMES)


def split_runs(items: tuple[Box, ...], starts: Callable[[Box, Box], bool]) -> list[list[Box]]:
    runs: list[list[Box]] = [[items[0]]] if items else []
    for before, item in pairwise(items):
        if starts(before, item):
            runs.append([])
        runs[-1].append(item)
    return runs
