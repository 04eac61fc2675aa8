"""Which exact forms a person would keep, and how to get them back from a decimal."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import sympy
from sympy.simplify.fu import TR8

from solver.algebra import multivariate
from solver.algebra.precision import NOISE_BITS, Approx, bits, mp

Exact: TypeAlias = Any  # a SymPy expression; SymPy ships no types

LONGEST_FRACTION_BITS = 4000
LARGEST_RADICAND = 10_000
MOST_TERMS = 4
_WAVES = (sympy.sin, sympy.cos)
# Every denominator that a hand calculation meets divides this.
COMMON_DENOMINATOR = 2**20 * 3**6 * 5**12 * 7**2 * 11 * 13 * 17 * 19
_DENOMINATOR_BITS = COMMON_DENOMINATOR.bit_length()
_INVERSE_PI = 1 / mp.pi


def is_worth_keeping(exact: Exact) -> bool:
    """True for a short sum of fractions times j, a power of π, a small surd or a power of e."""
    terms = sympy.Add.make_args(exact)
    return len(terms) <= MOST_TERMS and all(_is_plain_term(term) for term in terms)


def is_short_fraction(fraction: Exact) -> bool:
    return bool(max(abs(fraction.p), fraction.q).bit_length() <= LONGEST_FRACTION_BITS)


def _is_plain_term(term: Exact) -> bool:
    coefficient, rest = term.as_coeff_Mul()
    if not coefficient.is_Rational or not is_short_fraction(coefficient):
        return False
    factors = [factor for factor in sympy.Mul.make_args(rest) if factor is not sympy.I and factor is not sympy.S.One]
    if len(factors) != 1:
        return not factors
    base, power = factors[0].as_base_exp()
    if base is sympy.pi:
        return bool(power.is_Integer)
    if base is sympy.E:
        return bool(power.is_Rational)
    return bool(base.is_Integer and power is sympy.S.Half and base.p <= LARGEST_RADICAND)


def recognised(value: Approx) -> Exact | None:
    """The fraction, multiple of π or surd that equals `value` to working precision, if there is one."""
    real = _recognised_real(value.real)
    imag = None if real is None else _recognised_real(value.imag)
    if real is None or imag is None:
        return None
    return real + imag * sympy.I if imag else real


def _recognised_real(value: Approx) -> Exact | None:
    if not value:
        return sympy.S.Zero
    if not -_DENOMINATOR_BITS <= bits(value) < NOISE_BITS // 2:
        return None
    is_negative, size, exponent, _ = value._mpf_
    mantissa = -size if is_negative else size
    if (fraction := _as_fraction(mantissa, exponent)) is not None:
        return fraction
    if (fraction := _as_fraction(mantissa * _INVERSE_PI.man, exponent + _INVERSE_PI.exp)) is not None:
        # Built as it stands, since SymPy is slow to find that it has nothing to collect.
        return sympy.pi if fraction == 1 else sympy.Mul(fraction, sympy.pi, evaluate=False)
    square = _as_fraction(size * size, 2 * exponent)
    if square is not None and square.p * square.q <= LARGEST_RADICAND:
        return sympy.sqrt(square) * (1 if value > 0 else -1)
    return None


def _as_fraction(mantissa: int, exponent: int) -> Exact | None:
    """Of mantissa · 2^exponent. It is worked in whole numbers, since nearly every value comes here."""
    scaled = mantissa * COMMON_DENOMINATOR
    if not 0 < scaled.bit_length() + exponent < NOISE_BITS // 2:
        return None
    if exponent >= 0:
        return sympy.Integer(mantissa << exponent)
    whole = ((scaled >> (-exponent - 1)) + 1) >> 1
    error = scaled - (whole << -exponent)
    if error and error.bit_length() > scaled.bit_length() - NOISE_BITS:
        return None
    return sympy.Rational(whole, COMMON_DENOMINATOR)


def _quotient(top: int, bottom: int) -> Approx:
    if bottom == 1:
        return mp.mpf(top)
    if bottom.bit_length() <= mp.prec:
        return mp.mpf(top) / bottom
    # mpmath is slow to take in a long whole number, so only the leading bits of the quotient are given to it.
    shift = max(bottom.bit_length() - top.bit_length() + mp.prec + 32, 0)
    return mp.mpf(((top << shift) // bottom, -shift))


def approximated(exact: Exact) -> Approx:
    """A SymPy number at working precision."""
    if exact.is_Rational:
        return _quotient(exact.p, exact.q)
    if exact.is_Add:
        return mp.fsum(map(approximated, exact.args))
    if exact.is_Mul:
        return mp.fprod(map(approximated, exact.args))
    if exact is sympy.I:
        return mp.j
    if exact is sympy.pi:
        return +mp.pi
    if exact.is_Pow:
        return approximated(exact.base) ** approximated(exact.exp)
    real, imag = (mp.mpf(sympy.Float(part, mp.dps)._mpf_) for part in exact.evalf(mp.dps).as_real_imag())
    return mp.mpc(real, imag) if imag else real


@lru_cache(maxsize=4096)
def collected(exact: Exact) -> Exact:
    """An expression with symbols in a normal form, reached without the general `simplify`."""
    if multivariate.divides_by_a_sum(exact):
        exact = multivariate.cancelled(exact)
        if not exact.has(*_WAVES) or sympy.denom(exact).has(sympy.Add):
            return exact
    expanded = _with_fewer_waves(multivariate.expanded(exact, splits_exponents=False))
    if not expanded.has(sympy.exp):
        return expanded
    return sympy.powsimp(expanded, combine="exp")


def without_noise(exact: Exact) -> Exact:
    """A sum in letters with one coefficient for each term, and none that is only what rounding left over."""
    coefficients: dict[Exact, Approx] = defaultdict(lambda: mp.zero)
    letters = exact.free_symbols
    for term in sympy.Add.make_args(exact):
        number, rest = term.as_independent(*letters, sympy.I, as_Add=False)
        coefficients[rest] += approximated(number)
    floor = max(0, *map(bits, coefficients.values())) - NOISE_BITS
    kept = {rest: value for rest, value in coefficients.items() if value and bits(value) > floor}
    return sympy.Add(*((recognised(value) or _as_float(value)) * rest for rest, value in kept.items()))


def _as_float(value: Approx) -> Exact:
    return sympy.Float(value.real, mp.dps) + sympy.Float(value.imag, mp.dps) * sympy.I


def _with_fewer_waves(expanded: Exact) -> Exact:
    """Products of sines and cosines as sums, if that leaves fewer terms: sin² + cos² is 1, but cos² stays."""
    if not expanded.is_Add or not expanded.has(*_WAVES):
        return expanded
    if any(power.exp.is_negative and power.base.has(*_WAVES) for power in expanded.atoms(sympy.Pow)):
        return expanded
    terms = (term.as_independent(*_WAVES, as_Add=False) for term in expanded.args)
    summed = sympy.expand(sympy.Add(*(scale * _as_sum(product) for scale, product in terms)), power_exp=False)
    if len(sympy.Add.make_args(summed)) < len(expanded.args):
        return summed
    return expanded


@lru_cache(maxsize=1024)
def _as_sum(product: Exact) -> Exact:
    return TR8(product)


def combined_exactly(operation: Callable[[Any, Any], Any], left: Exact, right: Exact) -> Exact | None:
    """The sum, difference, product or quotient; None if it would be too long to keep exact."""
    if left.is_Rational and right.is_Rational:
        fraction = operation(left, right)
        if is_short_fraction(fraction):
            return fraction
        return None
    if operation is operator.truediv and right.is_Add:
        inverse = _rationalised_inverse(right)
        if inverse is None:
            return None
        return combined_exactly(operator.mul, left, inverse)
    if operation in (operator.mul, operator.truediv) and (left.is_Add or right.is_Add):
        terms = sympy.Add.make_args
        result = sympy.Add(*(operation(first, second) for first in terms(left) for second in terms(right)))
    else:
        result = operation(left, right)
    if is_worth_keeping(result):
        return result
    return None


def _rationalised_inverse(exact: Exact) -> Exact | None:
    """1/(a + b) as (a - b)/(a² - b²), where a² and b² are fractions."""
    if len(exact.args) != 2:
        return None
    first, second = exact.args
    norm = first**2 - second**2
    if not norm.is_Rational:
        return None
    return (first - second) / norm
