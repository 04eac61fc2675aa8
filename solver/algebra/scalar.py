"""One number: exact where a person would keep it exact, else good to 75 digits."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any, TypeAlias

import sympy

from solver.algebra.assumptions import comparison, current
from solver.algebra.exactness import (
    Exact,
    approximated,
    collected,
    combined_exactly,
    is_worth_keeping,
    recognised,
    without_noise,
)
from solver.algebra.precision import NOISE_BITS, Approx, bits, denoised, mp
from solver.errors import InputError, LimitError

LARGEST_POWER_BITS = 100_000


class Undefined(ArithmeticError):
    """A value does not exist: a division by zero, a divergent sum, a symbol with no value."""


class Undecided(InputError, Undefined):
    """The working hangs on a comparison of letters that the assumptions leave open."""


class Scalar:
    """A real or complex number, or an expression in free symbols such as T.

    Arithmetic stays exact, in SymPy, while the result is short, and otherwise goes on in mpmath.
    What cancels to rounding noise becomes zero, so `==` means equal to working precision.
    """

    __slots__ = ("_approx", "_double", "exact", "is_symbolic")

    def __init__(self, exact: Exact | None, approx: Approx | None = None, is_symbolic: bool = False) -> None:
        self.exact, self._approx, self.is_symbolic = exact, approx, is_symbolic
        self._double: complex | None = None

    @staticmethod
    def of(value: Any) -> Scalar:
        """From a Python, mpmath or SymPy number. A decimal in a string is exact; a float is not."""
        if isinstance(value, Scalar):
            return value
        if isinstance(value, int):
            return _whole(value)
        if isinstance(value, mp.mpf | mp.mpc):
            return Scalar(None, denoised(value))
        if isinstance(value, str | Decimal | Fraction):
            fraction = Fraction(value)
            return Scalar(sympy.Rational(fraction.numerator, fraction.denominator))
        if not isinstance(value, sympy.Basic):
            return Scalar(None, denoised(mp.convert(value)))
        if value.has(sympy.nan, sympy.zoo):
            raise Undefined("division by zero")
        if value.free_symbols:
            return Scalar(value, None, True)
        if is_worth_keeping(value):
            return Scalar(value)
        return Scalar(None, denoised(approximated(value)))

    @staticmethod
    def symbol(name: str) -> Scalar:
        """A free real symbol; the sampling period T is also known to be positive."""
        if name == "T":
            return Scalar(sympy.Symbol(name, positive=True), None, True)
        return Scalar(sympy.Symbol(name, real=True), None, True)

    @property
    def approx(self) -> Approx:
        if self._approx is None:
            if self.is_symbolic:
                raise Undefined(f"{self.exact} has no numeric value")
            self._approx = approximated(self.exact)
        return self._approx

    @property
    def expression(self) -> Exact:
        """The value in SymPy, exact or not."""
        if self.exact is not None:
            return self.exact
        real, imag = (sympy.Float(part, mp.dps) if part else 0 for part in (self.approx.real, self.approx.imag))
        return real + imag * sympy.I

    def inexact(self) -> Scalar:
        """The same number with its exact form dropped, which makes long calculations faster."""
        if self.exact is None or self.is_symbolic:
            return self
        return Scalar(None, self.approx)

    def tidy(self) -> Scalar:
        """The same number, exact again if it has come out as a fraction, a surd or a multiple of π."""
        if self.is_symbolic and current().letters and self.expression.has(sympy.Float):
            return Scalar.of(without_noise(self.exact))
        if self.exact is not None or self.is_infinite:
            return self
        return Scalar(recognised(self.approx), self.approx)

    @property
    def fraction(self) -> Fraction | None:
        if self.exact is not None and self.exact.is_Rational:
            return Fraction(self.exact.p, self.exact.q)
        return None

    @property
    def is_real(self) -> bool:
        if self.exact is None:
            return not self.approx.imag
        return bool(self.exact.is_Rational) or not self.imag

    @property
    def is_infinite(self) -> bool:
        return self.exact is None and bits(self.approx) == inf and bool(mp.isinf(self.approx))

    @property
    def is_integer(self) -> bool:
        if self.exact is not None:
            return bool(self.exact.is_Integer)
        return self.is_real and not self.is_infinite and self == Scalar(None, mp.nint(self.approx))

    @property
    def real(self) -> Scalar:
        return self._parts()[0]

    @property
    def imag(self) -> Scalar:
        return self._parts()[1]

    def _parts(self) -> tuple[Scalar, Scalar]:
        if self.exact is None:
            return Scalar(None, self.approx.real), Scalar(None, self.approx.imag)
        if self.exact.is_Rational or not self.exact.has(sympy.I):
            return self, ZERO
        if self.is_symbolic:
            real, imaginary = self.exact.as_real_imag()
            return Scalar.of(real), Scalar.of(imaginary)
        real, imaginary = self.exact.as_independent(sympy.I, as_Add=True)
        return Scalar(real), Scalar(imaginary.xreplace({sympy.I: sympy.S.One}))

    def conjugate(self) -> Scalar:
        if self.exact is None:
            return Scalar(None, self.approx.conjugate())
        return Scalar(self.exact.xreplace({sympy.I: -sympy.I}), None, self.is_symbolic)

    def angle(self) -> Scalar:
        """The argument, in (-π, π]."""
        return Scalar(None, mp.arg(self.approx)).tidy()

    def _combine(self, other: Any, operation: Callable[[Any, Any], Any], swap: bool = False) -> Scalar:
        if not isinstance(other, Scalar):
            if not isinstance(other, int | Fraction):
                return NotImplemented  # type: ignore[no-any-return]
            other = Scalar.of(other)
        left, right = (other, self) if swap else (self, other)
        if operation is operator.truediv and not right:
            raise Undefined("division by zero")
        if left.is_symbolic or right.is_symbolic:
            return Scalar.of(collected(operation(left.expression, right.expression)))
        if left.exact is not None and right.exact is not None:
            exact = combined_exactly(operation, left.exact, right.exact)
            if exact is not None:
                return Scalar(exact)
            return _in_decimals(operation, left.approx, right.approx).tidy()
        return _in_decimals(operation, left.approx, right.approx)

    def __add__(self, other: ScalarLike) -> Scalar:
        return self._combine(other, operator.add)

    def __sub__(self, other: ScalarLike) -> Scalar:
        return self._combine(other, operator.sub)

    def __mul__(self, other: ScalarLike) -> Scalar:
        return self._combine(other, operator.mul)

    def __truediv__(self, other: ScalarLike) -> Scalar:
        return self._combine(other, operator.truediv)

    def __rsub__(self, other: int | Fraction) -> Scalar:
        return self._combine(other, operator.sub, swap=True)

    def __rtruediv__(self, other: int | Fraction) -> Scalar:
        return self._combine(other, operator.truediv, swap=True)

    def __radd__(self, other: int | Fraction) -> Scalar:
        return self + other

    def __rmul__(self, other: int | Fraction) -> Scalar:
        return self * other

    def __neg__(self) -> Scalar:
        if self.exact is None:
            return Scalar(None, -self.approx)
        return Scalar(-self.exact, None, self.is_symbolic)

    def __abs__(self) -> Scalar:
        if self.is_symbolic:
            return Scalar.of(sympy.Abs(self.exact))
        if self.is_real:
            return -self if self.approx.real < 0 else self
        size = Scalar(None, abs(self.approx))
        if self.exact is None:
            return size
        return size.tidy()

    def __pow__(self, other: ScalarLike) -> Scalar:
        if not isinstance(other, Scalar | int | Fraction):
            return NotImplemented
        power = Scalar.of(other)
        if self.is_symbolic or power.is_symbolic:
            return Scalar.of(self.expression**power.expression)
        if not self:
            if power.approx.real < 0 or not power.is_real:
                raise Undefined("division by zero")
            return ZERO if power else ONE
        if self.exact is None:
            return _decimal_power(self.approx, power.approx, mp.prec)
        _guard_power(self, power)
        if (fraction := power.fraction) is not None:
            exact = _exact_power(self, fraction)
            if exact is not None:
                return exact
        exponent = int(power) if power.exact is not None and power.is_integer else power.approx
        result = Scalar(None, denoised(self.approx**exponent))
        if power.exact is not None:
            return result.tidy()
        return result

    def __bool__(self) -> bool:
        if self.exact is None:
            return bool(self.approx)
        return self.exact is not sympy.S.Zero

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scalar | int | Fraction):
            return NotImplemented
        other = Scalar.of(other)
        if self.exact is not None and other.exact is not None and self.exact == other.exact:
            return True
        if self.is_symbolic or other.is_symbolic:
            return not (self.is_infinite or other.is_infinite or self - other)
        first, second = self.approx, other.approx
        return bool(first == second or bits(first - second) < bits(first) - NOISE_BITS)

    def __hash__(self) -> int:
        # Single precision, so that values which are equal to working precision hash alike.
        if self.is_symbolic:
            return hash(self.exact)
        return hash(f"{complex(self):.6g}")

    def __lt__(self, other: ScalarLike) -> bool:
        other = Scalar.of(other)
        if not (self.is_real and other.is_real):
            raise Undefined("complex numbers have no order")
        if self.is_symbolic or other.is_symbolic:
            return _is_below(self, other)
        return bool(self.approx.real < other.approx.real) and self != other

    def __gt__(self, other: ScalarLike) -> bool:
        return Scalar.of(other) < self

    def __le__(self, other: ScalarLike) -> bool:
        return not self > other

    def __ge__(self, other: ScalarLike) -> bool:
        return not self < other

    def __int__(self) -> int:
        """The nearest whole number."""
        if self.exact is not None and self.exact.is_Integer:
            return int(self.exact)
        return int(mp.nint(self.approx.real))

    def __float__(self) -> float:
        return float(self.approx.real)

    def __complex__(self) -> complex:
        if self._double is None:
            self._double = complex(self.approx)
        return self._double

    def __repr__(self) -> str:
        if self.exact is not None:
            return str(self.exact)
        return str(mp.nstr(self.approx, 15))


def _in_decimals(operation: Callable[[Any, Any], Any], first: Approx, second: Approx) -> Scalar:
    if operation is operator.add or operation is operator.sub:
        return Scalar(None, denoised(operation(first, second), max(bits(first), bits(second))))
    return Scalar(None, denoised(operation(first, second)))


def _is_below(left: Scalar, right: Scalar) -> bool:
    if left.is_infinite or right.is_infinite:
        return bool(left.approx < 0 if left.is_infinite else right.approx > 0)
    verdict = current().decide(comparison(left.expression, "<", right.expression))
    if verdict is None:
        claim = re.sub(r"Abs\(([^()]*)\)", r"|\1|", f"{left!r} < {right!r}").replace("**", "^")
        raise Undecided(f"the answer hangs on whether {claim}", f'Say so with assume = "{claim}", or the opposite.')
    return verdict


@lru_cache(maxsize=1024)
def _whole(value: int) -> Scalar:
    return Scalar(sympy.Integer(value))


ScalarLike: TypeAlias = Scalar | int | Fraction

ZERO, ONE, J, PI = Scalar.of(0), Scalar.of(1), Scalar(sympy.I), Scalar(sympy.pi)
INFINITY = Scalar(None, mp.inf)


def total(values: Iterable[Scalar]) -> Scalar:
    return sum(values, ZERO)


def product(values: Iterable[Scalar]) -> Scalar:
    result = ONE
    for value in values:
        result = result * value
    return result


def _guard_power(base: Scalar, power: Scalar) -> None:
    is_modest = bits(power.approx) < 16 and abs(bits(base.approx)) + 2 < LARGEST_POWER_BITS / 2 ** max(
        bits(power.approx), 0
    )
    if not is_modest and not abs(power.approx * mp.log(base.approx)) < LARGEST_POWER_BITS * mp.ln2:
        raise LimitError("a power is past the limit of about 10^30000 on the size of a number", "Use a smaller power.")


@lru_cache(maxsize=8192, typed=True)
def _decimal_power(base: Approx, power: Approx, precision: int) -> Scalar:
    """The self-check meets the same powers of z on line after line. The `precision` only keys the cache."""
    _guard_power(Scalar(None, base), Scalar(None, power))
    return Scalar(None, denoised(base**power))


def _exact_power(base: Scalar, power: Fraction) -> Scalar | None:
    exact: Exact = base.exact
    if power.denominator == 1 and exact.is_Add:
        if abs(power) > 8:
            return None
        multiplied = product([base] * int(abs(power)))
        if power < 0:
            return ONE / multiplied
        return multiplied
    coefficient = exact.as_coeff_Mul()[0]
    bits = max(abs(coefficient.p), coefficient.q).bit_length()
    if power.denominator == 1 and bits * abs(power) < 8000:
        return Scalar.of(exact ** int(power))
    if power.denominator == 2 and exact.is_Rational and bits < 48 and abs(power) < 8:
        return Scalar.of(exact ** sympy.Rational(power.numerator, 2))
    return None
