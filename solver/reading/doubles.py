"""A double as the number that it stands for: 0.30000000000000004 is 0.3, and 0.7853981633974483 is π/4."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from solver.errors import InputError

# What is this small beside its neighbours is the rounding error of a calculation in doubles.
NOISE = 2.0**-48
_TYPED_DIGITS = 12
_SHORT_DIGITS = 9
_MOST_ULPS = 4
_LARGEST_TERM = 1000
_HIGHEST_DEGREE = 80
# The zeros of low-pass, high-pass and band-pass designs: 1 + sign·z^-delay, as (sign, delay).
_BINOMIALS = ((-1, 2), (1, 1), (-1, 1))
_UNITS = (("", 1.0), ("pi", math.pi), ("sqrt(2)", math.sqrt(2)), ("sqrt(3)", math.sqrt(3)))


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _is_near(value: float, guess: float) -> bool:
    return abs(value - guess) <= _MOST_ULPS * math.ulp(value)


def _digits(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def double_text(value: float) -> str:
    """A short decimal, or a simple fraction of 1, π, √2 or √3, if one is within rounding error. Else every digit."""
    if math.isnan(value):
        raise InputError("nan is not a number", "Give a finite number.")
    if value == _rounded(value, _TYPED_DIGITS) or abs(value) >= 10**_SHORT_DIGITS:
        return _digits(value)
    if _is_near(value, short := _rounded(value, _SHORT_DIGITS)):
        return _digits(short)
    for name, unit in _UNITS:
        multiple = Fraction(value / unit).limit_denominator(_LARGEST_TERM)
        if abs(multiple.numerator) <= _LARGEST_TERM and _is_near(value, multiple * unit):
            return _multiple_text(multiple, name)
    return repr(value)


def _multiple_text(multiple: Fraction, name: str) -> str:
    if not name:
        return str(multiple)
    top = {1: name, -1: f"-{name}"}.get(multiple.numerator, f"{multiple.numerator}*{name}")
    if multiple.denominator == 1:
        return top
    return f"{top}/{multiple.denominator}"


def _are_computed(values: Sequence[float]) -> bool:
    return any(value != _rounded(value, _TYPED_DIGITS) for value in values)


def noise_floor(values: Sequence[float]) -> float:
    """What is smaller was left by rounding, like cos(π/2). Among short decimals each was meant, however small."""
    if not _are_computed(values) or not all(map(math.isfinite, values)):
        return 0.0
    return NOISE * max(map(abs, values))


def without_noise(value: float, floor: float) -> float:
    return 0.0 if abs(value) < floor else value


def with_symmetry(values: Sequence[Any]) -> Sequence[Any]:
    """Doubles that mirror about their middle but for rounding, made to mirror exactly, as a filter's taps should."""
    if not all(isinstance(value, float) for value in values) or not (floor := noise_floor(values)):
        return values
    for sign in (1, -1):
        pairs = [(value, sign * mirror) for value, mirror in zip(values, reversed(values), strict=True)]
        if all(abs(value - mirror) <= floor for value, mirror in pairs):
            return [(value + mirror) / 2 for value, mirror in pairs]
    return values


def repeated_factor(coefficients: Sequence[float]) -> tuple[list[float], str] | None:
    """The quotient by a factor such as (1 + z⁻¹)⁵, and that factor as text, if rounding has hidden one.

    Taken as they stand, the doubles would split that zero into five, about 10⁻⁴ apart.
    """
    degree = len(coefficients) - 1
    if degree > _HIGHEST_DEGREE or not _are_computed(coefficients) or not all(map(math.isfinite, coefficients)):
        return None
    tolerance = NOISE * max(map(abs, coefficients))
    for sign, delay in _BINOMIALS:
        for power in range(degree // delay, 1, -1):
            rest, length = list(coefficients), len(coefficients) - power * delay
            for at in range(length):
                for term in range(1, power + 1):
                    rest[at + term * delay] -= rest[at] * math.comb(power, term) * sign**term
            if all(abs(remainder) <= tolerance for remainder in rest[length:]):
                return rest[:length], f"(1 {'+' if sign > 0 else '-'} z^-{delay})^{power}"
    return None
