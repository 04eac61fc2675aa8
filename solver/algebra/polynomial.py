"""Polynomials with `Scalar` coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Formula, Number, Style, Symbol
from solver.algebra.horner import power_sum
from solver.algebra.multivariate import share_no_factor
from solver.algebra.scalar import ONE, ZERO, Scalar, ScalarLike

_HIGHEST_PLAIN_DEGREE = 100


@frozen
class Polynomial:
    """Coefficients in rising powers of the variable, which is s or z⁻¹, with no trailing zeros."""

    coefficients: tuple[Scalar, ...]

    @staticmethod
    def of(coefficients: Iterable[ScalarLike]) -> Polynomial:
        values = [Scalar.of(value) for value in coefficients]
        while values and not values[-1]:
            values.pop()
        return Polynomial(tuple(values))

    @property
    def degree(self) -> int:
        """The highest power; -1 for the zero polynomial."""
        return len(self.coefficients) - 1

    @property
    def lowest_power(self) -> int:
        return next((power for power, value in enumerate(self.coefficients) if value), 0)

    @property
    def is_real(self) -> bool:
        return all(value.is_real for value in self.coefficients)

    @property
    def is_symbolic(self) -> bool:
        return any(value.is_symbolic for value in self.coefficients)

    def __getitem__(self, power: int) -> Scalar:
        if 0 <= power <= self.degree:
            return self.coefficients[power]
        return ZERO

    __iter__ = None  # indexing never ends, so iterate over `coefficients`

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial.of(a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO))

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + other * -1

    def __mul__(self, other: Polynomial | ScalarLike) -> Polynomial:
        if not isinstance(other, Polynomial):
            if Scalar.of(other).exact == 1 and not self.is_symbolic:
                return self
            return Polynomial.of(value * other for value in self.coefficients)
        if self is UNITY and not other.is_symbolic:
            return other
        result = [ZERO] * (self.degree + other.degree + 1)
        terms = [(power, value) for power, value in enumerate(other.coefficients) if value]
        for first_power, first in enumerate(self.coefficients):
            for second_power, second in terms if first else ():
                result[first_power + second_power] += first * second
        return Polynomial.of(result)

    def __truediv__(self, divisor: ScalarLike) -> Polynomial:
        return Polynomial.of(value / divisor for value in self.coefficients)

    def __pow__(self, power: int) -> Polynomial:
        return multiplied([self] * power)

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        remainder = list(self.coefficients)
        quotient = [ZERO] * max(self.degree - divisor.degree + 1, 0)
        for power in reversed(range(len(quotient))):
            quotient[power] = remainder[power + divisor.degree] / divisor[divisor.degree]
            for offset, value in enumerate(divisor.coefficients[:-1]):
                remainder[power + offset] -= quotient[power] * value
        return Polynomial.of(quotient), Polynomial.of(remainder[: divisor.degree])

    def at(self, point: ScalarLike) -> Scalar:
        point = Scalar.of(point)
        if self.degree > _HIGHEST_PLAIN_DEGREE and point.exact is None and not (point.is_infinite or self.is_symbolic):
            return Scalar(None, power_sum([value.approx for value in self.coefficients], point.approx))
        result = ZERO
        for value in reversed(self.coefficients):
            result = result * point + value
        return result

    def shifted(self, powers: int) -> Polynomial:
        """Times the variable to this power; a negative one drops the lowest terms."""
        if not powers:
            return self
        return Polynomial.of([ZERO] * powers + list(self.coefficients[max(-powers, 0) :]))

    def reversed(self) -> Polynomial:
        return Polynomial.of(self.coefficients[::-1])

    def derivative(self) -> Polynomial:
        return Polynomial.of(value * power for power, value in enumerate(self.coefficients) if power)

    def tidy(self) -> Polynomial:
        return Polynomial.of(value.tidy() for value in self.coefficients)

    def composed(self, top: Polynomial, bottom: Polynomial, degree: int | None = None) -> Polynomial:
        """p(top/bottom) times bottom^degree, which clears the fractions."""
        result, cleared = Polynomial(()), UNITY
        for power in range(self.degree if degree is None else degree, -1, -1):
            result = result * top + cleared * self[power]
            cleared = cleared * bottom
        return result

    def terms(self, variable: Symbol, style: Style = "auto", shift: int = 0) -> list[Formula]:
        """The non-zero terms in textbook order: rising powers of z⁻¹, falling powers of anything else."""
        sign = -1 if variable == write.z else 1
        terms = [
            monomial(Number(value, style), variable, sign * (power + shift))
            for power, value in enumerate(self.coefficients)
            if value
        ]
        if variable == write.z:
            return terms
        return terms[::-1]

    def written(self, variable: Symbol, style: Style = "auto") -> Formula:
        return write.add(self.terms(variable, style))


UNITY = Polynomial((ONE,))


def monomial(coefficient: Formula, variable: Formula, power: int) -> Formula:
    if power == 0:
        return coefficient
    if power == 1:
        return coefficient * variable
    return coefficient * variable**power


def multiplied(polynomials: Iterable[Polynomial]) -> Polynomial:
    result = UNITY
    for polynomial in polynomials:
        result = result * polynomial
    return result


def common_divisor(first: Polynomial, second: Polynomial) -> Polynomial:
    """The monic greatest common divisor, by Euclid's algorithm."""
    if first and second and (first.is_symbolic or second.is_symbolic):
        # The remainders swell in letters, and there is seldom a divisor to find.
        sides = ([value.expression for value in reversed(side.coefficients)] for side in (first, second))
        if share_no_factor(*sides):
            return UNITY
    while second:
        first, second = second / second[second.degree], divmod(first, second)[1]
    return first / first[first.degree]
