"""Sums of chirps c·e^(j(αn² + βn)), among which a sinusoid is one with α = 0."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from itertools import count
from operator import mul

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Call, Formula, Group, Minus, Over, Plus, Power, Times
from solver.algebra.functions import call
from solver.algebra.scalar import ONE, PI, ZERO, J, Scalar, Undefined
from solver.algebra.to_signal import HIGHEST_POWER_OF_N, polynomial_in
from solver.errors import LimitError

LONGEST_PERIOD = 10**6
MOST_CHIRP_PAIRS = 256


def in_turns(angle: Scalar) -> Fraction | None:
    """The angle over 2π, if that is a fraction."""
    turns = angle / (2 * PI)
    fraction = Fraction(float(turns)).limit_denominator(LONGEST_PERIOD)
    return fraction if turns == fraction else None


@frozen
class Chirp:
    """scale · e^(j(rate·n² + frequency·n))."""

    scale: Scalar
    rate: Scalar = ZERO
    frequency: Scalar = ZERO

    @property
    def phase(self) -> Formula:
        terms = ((self.rate, write.n**2), (self.frequency, write.n))
        return write.add(value * power for value, power in terms if value)

    def at(self, index: int) -> Scalar:
        return self.scale * call("exp", J * (self.rate * index + self.frequency).inexact() * index)

    @property
    def period(self) -> int | None:
        """The least N for which 2αN and αN² + βN are both whole turns."""
        rate, frequency = in_turns(self.rate), in_turns(self.frequency)
        if rate is None or frequency is None:
            return None
        step = (2 * rate).denominator
        # At multiples of the step αN² is a whole number of half turns, so 2βN must be whole too.
        step *= (2 * frequency * step).denominator
        return next(shift for shift in count(step, step) if (rate * shift**2 + frequency * shift).denominator == 1)


@frozen
class Sweep:
    """A sum of chirps, which a step may switch off on one side."""

    chirps: tuple[Chirp, ...]
    step: Formula | None = None

    @staticmethod
    def of(chirps: Iterable[Chirp]) -> Sweep:
        """With chirps that have the same samples added."""
        found: dict[tuple[Scalar, Scalar], Chirp] = {}
        for chirp in chirps:
            key = call("exp", 2 * J * chirp.rate), call("exp", J * (chirp.rate + chirp.frequency))
            if key in found:
                found[key] = evolve(found[key], scale=found[key].scale + chirp.scale)
            else:
                found[key] = chirp
        return Sweep(tuple(chirp for chirp in found.values() if chirp.scale))

    def __mul__(self, other: Sweep) -> Sweep:
        if len(self.chirps) * len(other.chirps) > MOST_CHIRP_PAIRS:
            raise LimitError(f"multiplied out, the chirps are past the limit of {MOST_CHIRP_PAIRS}", "Use fewer.")
        return Sweep.of(
            Chirp((a.scale * b.scale).tidy(), a.rate + b.rate, a.frequency + b.frequency)
            for a in self.chirps
            for b in other.chirps
        )

    def conjugate(self) -> Sweep:
        return Sweep(tuple(Chirp(chirp.scale.conjugate(), -chirp.rate, -chirp.frequency) for chirp in self.chirps))


def to_sweep(formula: Formula) -> Sweep | None:
    """The chirps that a formula in n writes, or None if it writes something else."""
    factors = formula.factors if isinstance(formula, Times) else (formula,)
    step = next((factor for factor in factors if isinstance(factor, Call) and factor.function == "u"), None)
    try:
        if step is not None:
            square, slope, _ = _quadratic(step.arguments[0])
            if square or not slope:
                return None
        return evolve(_sweep(write.multiply(factor for factor in factors if factor != step)), step=step)
    except Undefined:
        return None


def _sweep(formula: Formula) -> Sweep:
    if write.n not in free_symbols(formula):
        return Sweep.of([Chirp(evaluate(formula))])
    match formula:
        case Group(inner):
            return _sweep(inner)
        case Minus(operand):
            return _sweep(operand) * Sweep((Chirp(-ONE),))
        case Plus(terms):
            return Sweep.of(chirp for term in terms for chirp in _sweep(term).chirps)
        case Times(factors):
            return reduce(mul, map(_sweep, factors))
        case Over(top, bottom) if write.n not in free_symbols(bottom):
            return _sweep(top) * _sweep(1 / bottom)
        case Power(base, exponent) if write.n not in free_symbols(base):
            return Sweep((_exponential(call("ln", evaluate(base)).tidy() * exponent),))
        case Power(base, exponent) if (power := evaluate(exponent)).is_integer and 0 < power <= HIGHEST_POWER_OF_N:
            return reduce(mul, [_sweep(base)] * int(power))
        case Call("exp", (argument,)):
            return Sweep((_exponential(argument),))
        case Call("cos" | "sin", (argument,)):
            half = ONE / 2 if formula.function == "cos" else -J / 2
            halves = ((_exponential(J * argument), half), (_exponential(-J * argument), half.conjugate()))
            return Sweep.of(evolve(chirp, scale=chirp.scale * scale) for chirp, scale in halves)
    raise Undefined("this is not a sum of chirps")


def _exponential(exponent: Formula) -> Chirp:
    square, slope, constant = _quadratic(exponent)
    if square.real or slope.real:
        raise Undefined("a chirp neither grows nor dies away")
    return Chirp(call("exp", constant), square.imag.tidy(), slope.imag.tidy())


def _quadratic(formula: Formula) -> tuple[Scalar, Scalar, Scalar]:
    """The coefficients of n², n and 1."""
    found = polynomial_in(formula)
    if found is None or found.degree > 2:
        raise Undefined("this is not a quadratic")
    return found[2], found[1], found[0]
