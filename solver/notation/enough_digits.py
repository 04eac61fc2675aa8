"""Digits enough that each line is true as it is printed.

The self-check tests a line with its full values, and a reader has only the rounded ones. So each side of a line is
evaluated again from its printed numbers, and is given more digits until it comes out as it should.
"""

from __future__ import annotations

import cmath
import operator
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, partial
from itertools import pairwise
from math import floor, inf, log10, tau
from statistics import median_low
from typing import TypeAlias

from attrs import evolve

from solver.algebra import formula as f
from solver.algebra import write
from solver.algebra.estimate import estimate
from solver.algebra.evaluate import free_symbols
from solver.algebra.formula import Formula, Number, Relation, Symbol
from solver.algebra.ratio import Ratio
from solver.algebra.resonances import Resonance, resonances
from solver.notation.numerals import spelled
from solver.record.blocks import Block, Record, with_formulas

_Point: TypeAlias = dict[Symbol, complex]
_Reading: TypeAlias = Callable[[Number], complex]

_MOST_DIGITS = 14  # the test is made in doubles
_FUNCTION_ERROR = 50  # in units of 10^-digits, so 0.5% at four digits
_SHARPEST = 4
_SEARCH_POINTS, _FINEST_STEP = 32, 1e-7
_INDICES = (0, 1, 2, 5, 10, -1, -4)
_FREQUENCIES = (0.05, 1.3, 2.9)
_ON_THE_AXIS: dict[Symbol, Callable[[float], complex]] = {
    write.z: lambda frequency: cmath.rect(1, frequency),
    write.s: lambda frequency: 1j * frequency,
}
_INEQUALITIES = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge, "≠": operator.ne}
_NOT_WORKED_FROM_THE_PAGE = (f.Elided, f.Iterated, f.Derivative, f.Evaluated)


def with_enough_digits(record: Record, digits: int) -> Record:
    lines = _Lines(digits, [*record.answers.values(), *(quantity.value for quantity in record.quantities.values())])

    def tested(blocks: Iterable[Block]) -> tuple[Block, ...]:
        return tuple(with_formulas(block, lines.true_as_printed) for block in blocks)

    steps = tuple(evolve(step, blocks=tested(step.blocks)) for step in record.steps)
    return evolve(record, question=tested(record.question), steps=steps, results=tested(record.results))


class _Lines:
    """A function is tested where rounding moves it most, which is beside the poles of the problem's systems."""

    def __init__(self, digits: int, values: Sequence[object]) -> None:
        self._digits, self._values = digits, values
        self._printed_values: dict[tuple[complex, str, int], complex] = {}

    def true_as_printed(self, formula: Formula) -> Formula:
        if isinstance(formula, Relation | f.Listing | f.Cases):
            formula = formula.mapped(self.true_as_printed)
            if isinstance(formula, Relation) and _INEQUALITIES.keys() & formula.signs and _holds(formula, _in_full):
                return self._with_least_digits(formula, partial(_holds, formula))
            return formula
        rounded = [] if isinstance(formula, Number) else self._rounded_numbers(formula)
        points = self._points(formula) if rounded else []
        known = [(point, values) for point in points if (values := _values(formula, point, _in_full))]
        if not known:
            return formula
        margins = self._margins(rounded, [max(map(abs, values)) for _, values in known], is_function=bool(points[0]))

        def agrees(point: _Point, values: list[complex], margin: float, read: _Reading) -> bool:
            return _agree(_values(formula, point, read), values, margin)

        tests = [partial(agrees, *test, margin) for test, margin in zip(known, margins, strict=True)]
        if all(test(partial(self._as_printed, self._digits)) for test in tests):
            return formula
        # No digits are enough at a jump, such as that of the phase at a zero, and the other points must still count.
        tests = [test for test in tests if test(partial(self._as_printed, _MOST_DIGITS))]
        return self._with_least_digits(formula, lambda read: all(test(read) for test in tests))

    def _with_least_digits(self, formula: Formula, is_true: Callable[[_Reading], bool]) -> Formula:
        for digits in range(self._digits, _MOST_DIGITS + 1):
            if is_true(partial(self._as_printed, digits)):
                return formula if digits == self._digits else write.styled(formula, least_digits=digits)
        return formula

    def _as_printed(self, digits: int, number: Number) -> complex:
        key = (_in_full(number), number.style, max(digits, number.least_digits))
        if key not in self._printed_values:
            self._printed_values[key] = estimate(spelled(number, digits), {}, _in_full)
        return self._printed_values[key]

    def _rounded_numbers(self, side: Formula) -> list[Number]:
        numbers = []
        for node in side.walk():
            if isinstance(node, _NOT_WORKED_FROM_THE_PAGE):
                return []
            if isinstance(node, Number) and not (node.value.is_symbolic or node.value.is_infinite):
                numbers.append(node)
        return [
            number
            for number in numbers
            if not cmath.isclose(self._as_printed(self._digits, number), _in_full(number), rel_tol=10**-_MOST_DIGITS)
        ]

    def _margins(self, rounded: Sequence[Number], sizes: Sequence[float], is_function: bool) -> list[float]:
        """A number may be out by one in its last digit, and a function by a small share of its size."""
        unit, largest = 10.0**-self._digits, max(abs(_in_full(number)) for number in rounded)
        if not any(sizes):  # terms that cancel exactly leave only their own rounding
            return [10 * unit * largest] * len(sizes)
        if not is_function:
            last_place = unit * 10.0 ** floor(log10(sizes[0])) * 10
            return [last_place / 2 if any(map(self._looks_exact, rounded)) else last_place]
        typical = median_low(filter(None, sizes))
        if not (self._digital_peaks or self._analog_peaks):  # an FIR filter's stopband is measured against its taps
            typical = max(typical, largest)
        return [_FUNCTION_ERROR * unit * max(size, typical) for size in sizes]

    def _looks_exact(self, number: Number) -> bool:
        """Trailing zeros are not printed, so 1.99985 shows as 2, and a reader expects its square to be 4."""
        numerals = (node.text for node in spelled(number, self._digits).walk() if isinstance(node, f.Numeral))
        return all(len(Decimal(text).normalize().as_tuple().digits) <= self._digits - 2 for text in numerals)

    def _points(self, side: Formula) -> list[_Point]:
        variables = free_symbols(side)
        if len(variables) != 1:
            return [] if variables else [{}]
        (variable,) = variables
        places: Sequence[float] = ()
        if variable in write.SEQUENCE_INDICES:
            places = _INDICES
        elif variable in (write.omega, write.z):
            places = [*(_beside(self._digital_peaks) or _least_divisors(side, variable)), *_FREQUENCIES]
        elif variable in (write.Omega, write.s):
            places = _beside(self._analog_peaks)
        return [_point(variable, place) for place in places]

    @cached_property
    def _digital_peaks(self) -> list[Resonance]:
        return self._peaks(is_digital=True)

    @cached_property
    def _analog_peaks(self) -> list[Resonance]:
        return sorted(self._peaks(is_digital=False), key=lambda peak: peak.width / abs(complex(*peak)))

    def _peaks(self, is_digital: bool) -> list[Resonance]:
        """The sharpest first, and one of each conjugate pair."""
        found: set[Resonance] = set()
        for value in self._values:
            if isinstance(value, Ratio) and value.is_digital == is_digital and not value.parameters:
                with suppress(ArithmeticError, ValueError):  # roots past their limit
                    found.update(resonances(value))
        alone = (peak for peak in found if peak.centre >= 0 or Resonance(-peak.centre, peak.width) not in found)
        return sorted(alone, key=lambda peak: (peak.width, peak.centre))


def _beside(peaks: Sequence[Resonance]) -> list[float]:
    """The centres of the sharpest peaks, and the flank of the first."""
    return [*(peak.centre for peak in peaks[:_SHARPEST]), *(peak.centre + peak.width for peak in peaks[:1])]


def _least_divisors(side: Formula, variable: Symbol) -> list[float]:
    """The frequency at which each denominator is smallest, for a spectrum that has no system function behind it."""
    divisors = {node.bottom for node in side.walk() if isinstance(node, f.Over)}
    found = []
    for divisor in (item for item in divisors if variable in free_symbols(item)):

        def size(frequency: float, divisor: Formula = divisor) -> float:
            return min(map(abs, _values(divisor, _point(variable, frequency), _in_full)), default=inf)

        step = tau / _SEARCH_POINTS
        best = min((step * at for at in range(-_SEARCH_POINTS // 2, _SEARCH_POINTS // 2)), key=size)
        while step > _FINEST_STEP:
            step /= 2
            best = min((best - step, best, best + step), key=size)
        if size(best) > _FINEST_STEP * 10:  # or else the pole is on the circle, where no digits are enough
            found.append(best)
    return found


def _point(variable: Symbol, place: float) -> _Point:
    return {variable: _ON_THE_AXIS.get(variable, complex)(place)}


def _in_full(number: Number) -> complex:
    return complex(number.value)


def _values(side: Formula, point: _Point, read: _Reading) -> list[complex]:
    """Its one value, or those of a matrix times a column. Empty where it has no finite value."""
    with suppress(ArithmeticError, ValueError):
        values = [estimate(entry, point, read) for entry in _entries(side)]
        if all(map(cmath.isfinite, values)):
            return values
    return []


def _entries(side: Formula) -> list[Formula]:
    match side:
        case f.Times((*scale, f.Matrix(rows), f.Matrix(column))):
            sums = (write.add(cell * other[0] for cell, other in zip(row, column, strict=True)) for row in rows)
            return [write.multiply([*scale, entry]) for entry in sums]
    return [side]


def _agree(printed: Sequence[complex], true: Sequence[complex], margin: float) -> bool:
    return bool(printed) and all(abs(a - b) <= margin for a, b in zip(printed, true, strict=True))


def _holds(relation: Relation, read: _Reading) -> bool:
    """Whether each inequality between two numbers is true: 0.70711 > 0.707107 must not print as 0.7071 > 0.7071."""
    for sign, sides in zip(relation.signs, pairwise(relation.parts), strict=True):
        if sign in _INEQUALITIES and not any(map(free_symbols, sides)):
            left, right = (_values(side, {}, read) for side in sides)
            if left and right and not _INEQUALITIES[sign](left[0].real, right[0].real):
                return False
    return True
