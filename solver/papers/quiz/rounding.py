"""A model of working by hand: each number that is written down is out by half a unit in its fourth digit."""

from __future__ import annotations

import random
from collections.abc import Mapping
from decimal import Decimal

from attrs import evolve

from solver.algebra.evaluate import Evaluator, free_symbols
from solver.algebra.formula import Call, Formula, Named, Number, Power, Symbol, Times
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import J, Scalar
from solver.algebra.values import LONGEST_WRITTEN_SEQUENCE, Samples, Value
from solver.render.moodle_cloze import WORKING_DIGITS

# Errors are made at this fraction of their size, and their effect is scaled up again. Such small errors seldom change
# a decision, such as an order, and one that does stands out as a jump.
ERROR_SCALE = 1e-7


def needs_rounding(value: Scalar) -> bool:
    if value.is_symbolic or value.is_infinite:
        return False
    number = complex(value)
    return any(
        not part.is_integer() and abs(float(f"{part:.{WORKING_DIGITS}g}") - part) > 1e-14 * abs(part)
        for part in (number.real, number.imag)
    )


class Calculator(Evaluator):
    """An evaluator that makes rounding errors. The `seed` chooses their signs."""

    def __init__(self, values: Mapping[Symbol, Scalar], seed: int) -> None:
        super().__init__(values, exact=False)
        self._seed = seed

    def bound(self, variable: Symbol, value: Scalar) -> Calculator:
        return Calculator({**self.values, variable: value}, self._seed)

    def value(self, formula: Formula) -> Scalar:
        result = super().value(formula)
        is_written_down = isinstance(formula, Number | Named | Call | Power | Times)
        return self.rounded_number(result) if is_written_down else result

    def error(self, size: float, key: object) -> Scalar:
        """Half a unit in the last digit of a number of this size. Equal keys get the same sign."""
        sign = random.Random(f"{self._seed} {key}").choice((-1, 1))
        unit = 10.0 ** (Decimal(f"{size:.6g}").adjusted() + 1 - WORKING_DIGITS)
        return Scalar.of(sign * ERROR_SCALE * unit / 2)

    def rounded_number(self, value: Scalar) -> Scalar:
        """As in true rounding, equal, opposite and conjugate numbers stay so."""
        if not needs_rounding(value):
            return value
        number = complex(value)
        for part, direction in ((number.real, 1), (number.imag, J)):
            if part:
                error = self.error(abs(number), f"{abs(part):.6g}") * direction
                value = value.inexact() + (error if part > 0 else -error)
        return value

    def rounded(self, value: Value) -> Value:
        match value:
            case Scalar():
                return self.rounded_number(value)
            case Samples() if len(value) <= LONGEST_WRITTEN_SEQUENCE:
                return evolve(value, values=tuple(map(self.rounded_number, value.values)))
            case Ratio():
                above, below = (
                    tuple(Polynomial.of(map(self.rounded_number, factor.coefficients)) for factor in side)
                    for side in (value.above, value.below)
                )
                return evolve(value, gain=self.rounded_number(value.gain), above=above, below=below)
            case tuple():
                return tuple(map(self.rounded, value))
        return value

    def with_rounded_constants(self, formula: Formula) -> Formula:
        if free_symbols(formula):
            return formula.mapped(self.with_rounded_constants)
        return Number(self.value(formula))
