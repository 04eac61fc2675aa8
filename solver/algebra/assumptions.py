"""What is known of a problem's letters, and what follows from it: yes, no, or that it cannot be told."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise
from random import Random
from typing import TYPE_CHECKING

import sympy
from attrs import Factory, define

from solver.algebra import cells
from solver.algebra.cells import Comparison, Point
from solver.algebra.exactness import Exact

if TYPE_CHECKING:
    from solver.algebra.proof import Search

VARIABLES = frozenset(("n", "k", "z", "s", "t", "omega"))

_MOST_POINTS = 6000
_TRIAL_POINTS = 100
_FINE_GRID = [side * step / 250 for step in range(1, 2500) for side in (1, -1)]
_ROUND_VALUES = ((0.5, 0.8, 0.2, 0.4, 0.6, 0.3, 0.7, 0.9, 0.1), (2.0, 3.0, 4.0, 5.0, 1.5))
_MIRRORED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤", "=": "=", "≠": "≠"}
_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<", "=": "≠", "≠": "="}


@define
class Assumptions:
    """Letters are real, and the `whole` ones are positive whole numbers. With `takes_letters`, reading adds to them."""

    takes_letters: bool = False
    letters: set[str] = Factory(set)
    whole: set[str] = Factory(set)
    conditions: list[Comparison] = Factory(list)
    _decided: dict[Comparison, bool | None] = Factory(dict)
    _samples: dict[tuple[str, ...], list[dict[str, Fraction]]] = Factory(dict)

    def copy(self) -> Assumptions:
        return Assumptions(self.takes_letters, set(self.letters), set(self.whole), list(self.conditions))

    def assume(self, condition: Comparison) -> None:
        self.conditions.append(condition)
        self.letters |= condition.letters - VARIABLES
        self._decided, self._samples = {}, {}

    def declare_whole(self, name: str) -> None:
        if name not in self.whole:
            self.letters.add(name)
            self.whole.add(name)
            self._decided, self._samples = {}, {}

    def _bearing_on(self, letters: Iterable[str]) -> tuple[list[str], list[Comparison]]:
        """The letters that conditions tie to these, and those conditions."""
        tied = set(letters)
        known = [*self.conditions, Comparison(sympy.Symbol("T", real=True), ">")]
        for _ in known:
            tied.update(*(condition.letters for condition in known if condition.letters & tied))
        return sorted(tied), [condition for condition in known if condition.letters & tied]

    def contradiction(self) -> list[Comparison]:
        """Some conditions that no values could be found to meet; empty if there are none."""
        for condition in self.conditions:
            letters, tied = self._bearing_on(condition.letters)
            if not letters and not condition.holds_at({}):
                return [condition]
            if next(self._solutions(letters, tied), None) is None:
                return tied
        return []

    def _solutions(
        self, letters: Sequence[str], tied: Sequence[Comparison], values: cells.Values = cells.in_every_cell
    ) -> Iterator[Point]:
        """Points that meet the conditions: the likely ones, and then the prover's, which may lie between them."""
        likely = islice(cells.points(letters, tied, self.whole, values=values), _MOST_POINTS)
        yield from (point for point in likely if point is not None)
        is_impossible, point = self._search(tied)
        if point is not None and all(condition.holds_at(point) for condition in tied):
            yield dict.fromkeys(letters, 1.0) | dict(point)
        elif not is_impossible:  # the prover knows too little of some function to place the point
            finely = islice(cells.points(letters, tied, self.whole, values=lambda *_: _FINE_GRID), _MOST_POINTS)
            yield from (point for point in finely if point is not None)

    def _search(self, conditions: Sequence[Comparison]) -> Search:
        from solver.algebra.proof import search

        return search(conditions, self.whole)

    def decide(self, claim: Comparison) -> bool | None:
        """True if the claim is proved for all values that the conditions allow, False if its opposite is."""
        if claim not in self._decided:
            self._decided[claim] = self._decide(claim)
        return self._decided[claim]

    def _decide(self, claim: Comparison) -> bool | None:
        for form in (claim, Comparison(-claim.difference, _MIRRORED[claim.sign])):
            if form in self.conditions or _opposite(form) in self.conditions:
                return form in self.conditions
        if not claim.letters:
            return claim.holds_at({})
        # Trial values can only show that a claim is open. Most are, so this saves loading the prover.
        letters, tied = self._bearing_on(claim.letters)
        seen: set[bool | None] = set()
        for point in islice(cells.points(letters, tied, self.whole, [claim.difference]), _TRIAL_POINTS):
            seen.add(None if point is None else claim.holds_at(point))
            if seen >= {True, False}:
                return None
        for verdict, exception in ((True, _opposite(claim)), (False, claim)):
            if (not verdict) not in seen and self._search([*tied, exception]).is_impossible:
                return verdict
        return None

    def samples(self, also: Iterable[str] = ()) -> list[dict[str, Fraction]]:
        """Two unremarkable sets of values that meet the conditions: within (0, 1) where they may be, then negative."""
        letters = tuple(sorted(self.letters.union(also)))
        if letters not in self._samples:
            self._samples[letters] = [self._sample(letters, middle) for middle in (0.5, -0.5)]
        return self._samples[letters]

    def round_sample(self, letters: Iterable[str]) -> dict[str, Fraction]:
        """Values to print, such as 0.5 and 0.8. They may hide a slip by coincidence, so no check rests on them."""
        names = sorted(letters)
        found: dict[str, float] = {}
        for letter in names:
            if letter not in found:
                met = self._meeting(letter, partial(_round, names, found), 1)
                found |= met[0] if met else {name: float(value) for name, value in self.samples(names)[0].items()}
        return _as_fractions({name: found[name] for name in names})

    def _sample(self, letters: Sequence[str], middle: float) -> dict[str, Fraction]:
        found: dict[str, float] = {}
        for letter in letters:
            if letter not in found:
                group = self._bearing_on([letter])[0]
                most = 2 if middle < 0 and self.whole.intersection(group) else 1
                met = self._meeting(letter, partial(_unremarkable, middle), most)
                found |= met[-1] if met else dict.fromkeys(group, middle)
        return _as_fractions(found)

    def _meeting(self, letter: str, values: cells.Values, most: int) -> list[Point]:
        """The first points that meet the conditions, for this letter and those tied to it."""
        group, tied = self._bearing_on([letter])
        whole_first = sorted(group, key=lambda name: name not in self.whole)
        return list(islice(self._solutions(whole_first, tied, values), most))


def _opposite(claim: Comparison) -> Comparison:
    return Comparison(claim.difference, _OPPOSITE[claim.sign])


def _as_fractions(point: Point) -> dict[str, Fraction]:
    return {name: Fraction(f"{value:.12g}") for name, value in point.items()}


def _unremarkable(middle: float, letter: str, cuts: Sequence[float]) -> list[float]:
    """A value well inside each stretch, nearest to the middle first; the cuts themselves come last."""
    share = Random(f"{letter}{middle}").uniform(0.25, 0.8)
    inside = [float(f"{low + share * (high - low):.5g}") for low, high in pairwise([cuts[0] - 1, *cuts, cuts[-1] + 1])]
    return [*sorted(inside, key=lambda value: abs(value - middle)), *cuts]


def _round(letters: Sequence[str], taken: Point, letter: str, cuts: Sequence[float]) -> list[float]:
    """The usual values, a new one first for each letter; then a short decimal in each stretch; then the cuts."""
    place = len([other for other in letters if other < letter and other not in taken])
    usual = [values[(place + step) % len(values)] for values in _ROUND_VALUES for step in range(len(values))]
    usual = [value for value in usual if value not in taken.values()]
    stretches = pairwise([2 * cuts[0], *cuts, 2 * cuts[-1]])
    return [*usual, *(-value for value in usual), *(_shortest_between(*ends) for ends in stretches), *cuts]


def _shortest_between(low: float, high: float) -> float:
    middle = (low + high) / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 12))
    return next((value for value in rounded if low < value < high), middle)


_CURRENT: ContextVar[Assumptions | None] = ContextVar("assumptions", default=None)


def current() -> Assumptions:
    """Those of the problem that is being read or worked."""
    return _CURRENT.get() or Assumptions()


@contextmanager
def assuming(assumptions: Assumptions) -> Iterator[None]:
    outer = _CURRENT.set(assumptions)
    try:
        yield
    finally:
        _CURRENT.reset(outer)


def comparison(left: Exact, sign: str, right: Exact) -> Comparison:
    return Comparison(left - right, sign)
