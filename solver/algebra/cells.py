"""Trial values for real letters, chosen so that some expressions take as many combinations of signs as possible.

The line of each letter in turn is cut at the roots of the expressions, and each root and each interval gives a point.
With several letters this can miss a region, so the points serve as examples and counterexamples, and never as a proof.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import sympy

from solver.algebra.exactness import Exact
from solver.algebra.multivariate import SizeError, cancelled, coefficients_of, is_rational

Point = Mapping[str, float]
# The values to try for a letter, given where its line is cut.
Values = Callable[[str, Sequence[float]], Sequence[float]]

_ZERO = 1e-9
_USUAL_CUTS = (-2.0, -1.0, 0.0, 1.0, 2.0)
_ANGLES = tuple(math.pi * quarter / 2 for quarter in range(-4, 5))
_FAR = 1000.0
_WHOLE_VALUES = (4, 5, 3, 7, 6, 8, 2, 1, 12, 16, 64, 1000)
_SIGNS = {"<": (-1,), "≤": (-1, 0), "=": (0,), "≠": (-1, 1), "≥": (0, 1), ">": (1,)}
_FUNCTIONS: dict[str, Callable[..., complex]] = {
    **{name: getattr(cmath, name) for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "atan")},
    "Add": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "Pow": lambda base, exponent: complex(base) ** exponent,
    "Abs": abs,
    "re": lambda value: value.real,
    "im": lambda value: value.imag,
    "Max": lambda *values: max(value.real for value in values),
    "Min": lambda *values: min(value.real for value in values),
}


class Comparison(NamedTuple):
    """`difference sign 0`."""

    difference: Exact
    sign: str

    @property
    def letters(self) -> frozenset[str]:
        return _letters(self.difference)

    def holds_at(self, point: Point) -> bool | None:
        found = sign_at(self.difference, point)
        return None if found is None else found in _SIGNS[self.sign]


@lru_cache(maxsize=4096)
def _letters(expression: Exact) -> frozenset[str]:
    return frozenset(symbol.name for symbol in expression.free_symbols)


@lru_cache(maxsize=4096)
def _constant(number: Exact) -> complex:
    """SymPy is slow to convert even a whole number."""
    return complex(number)


def _value(expression: Exact, point: Point) -> complex:
    if expression.is_Symbol:
        return point[expression.name]
    if not expression.args:
        return _constant(expression)
    return _FUNCTIONS[type(expression).__name__](*(_value(part, point) for part in expression.args))


def sign_at(expression: Exact, point: Point) -> int | None:
    """None where it has no value. A complex value that is not zero counts as positive."""
    try:
        value = complex(_value(expression, point))
        size = max(abs(_value(term, point)) for term in sympy.Add.make_args(expression))
    except (ArithmeticError, KeyError, ValueError):
        return None
    if abs(value) <= _ZERO * size or (abs(value) < 1e-11 and expression.has(sympy.sin, sympy.cos, sympy.tan)):
        return 0
    return -1 if value.real < 0 and abs(value.imag) <= _ZERO * size else 1


@lru_cache(maxsize=1024)
def _branches(expression: Exact) -> list[Exact]:
    """The smooth expressions that it is pieced together from."""
    for kink in expression.atoms(sympy.Abs, sympy.Max, sympy.Min):
        inside = kink.args[0]
        options = (inside, -inside) if isinstance(kink, sympy.Abs) else kink.args
        return [inside, *(branch for option in options for branch in _branches(expression.xreplace({kink: option})))]
    is_plain = is_rational(expression) and not expression.has(sympy.I)
    try:
        return list(sympy.fraction(cancelled(expression) if is_plain else sympy.together(expression)))
    except SizeError:
        return []  # the usual cuts still give trial values


@lru_cache(maxsize=4096)
def _coefficients(branch: Exact, letter: str) -> list[Exact]:
    """Empty unless it is a polynomial that holds the letter."""
    symbols = [symbol for symbol in branch.free_symbols if symbol.name == letter]
    return coefficients_of(branch, symbols[0])[::-1] if symbols else []


def _roots(coefficients: Sequence[Exact], point: Point) -> list[float]:
    try:
        values = [complex(_value(coefficient, point)) for coefficient in coefficients]
        while values and abs(values[0]) < _ZERO:
            values.pop(0)
        if len(values) == 2:
            found = [-values[1] / values[0]]
        elif len(values) == 3:
            spread = cmath.sqrt(values[1] ** 2 - 4 * values[0] * values[2])
            found = [(-values[1] + side) / (2 * values[0]) for side in (spread, -spread)]
        else:
            found = _by_eigenvalues(values) if len(values) > 3 else []
    except (ArithmeticError, KeyError, ValueError):
        return []
    return [root.real for root in found if abs(root.imag) < 1e-6]


def _by_eigenvalues(coefficients: Sequence[complex]) -> list[complex]:
    import numpy

    return [complex(root) for root in numpy.roots(coefficients)]


def cuts(letter: str, expressions: Collection[Exact], point: Point) -> list[float]:
    """Where an expression may change sign as this letter moves, with the others at the point."""
    found = set(_USUAL_CUTS)
    for expression in expressions:
        if letter in _letters(expression):
            for branch in dict.fromkeys(_branches(expression)):
                if _letters(branch) <= {letter, *point}:
                    found.update(_roots(_coefficients(branch, letter), point))
            if expression.has(sympy.sin, sympy.cos, sympy.tan):
                found.update(_ANGLES)
    return sorted({round(cut, 12) for cut in found})


def in_every_cell(letter: str, at: Sequence[float]) -> list[float]:
    shares = (0.5, 0.01, 0.99)
    between = [low + share * (high - low) for share in shares for low, high in pairwise(at)]
    return [*between[: len(at) - 1], *at, *between[len(at) - 1 :], at[0] - 1, at[-1] + 1, at[0] - _FAR, at[-1] + _FAR]


def points(
    letters: Sequence[str],
    conditions: Sequence[Comparison],
    whole: Collection[str],
    others: Collection[Exact] = (),
    values: Values = in_every_cell,
    fixed: Point | None = None,
) -> Iterator[Point | None]:
    """Those that meet the conditions, with None for each dead end. The line is cut for the `others` too."""
    point = dict(fixed or {})
    if not letters:
        yield point
        return
    letter, *rest = letters
    at = cuts(letter, {*others, *(condition.difference for condition in conditions)}, point)
    near_cuts = [round(cut) + step for cut in at for step in (-1, 0, 1) if round(cut) + step > 0]
    for value in dict.fromkeys((*_WHOLE_VALUES, *near_cuts)) if letter in whole else values(letter, at):
        point[letter] = value
        settled = [item for item in conditions if letter in item.letters and item.letters <= point.keys()]
        if all(condition.holds_at(point) for condition in settled):
            yield from points(rest, conditions, whole, others, values, point)
        else:
            yield None
