"""Sums of powers with weights in letters, as a book writes them: (aⁿ⁺¹ - bⁿ⁺¹)/(a - b)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import sympy

from solver.algebra import write
from solver.algebra.exactness import Exact
from solver.algebra.formula import Formula, Minus, Plus
from solver.algebra.from_sympy import from_sympy
from solver.algebra.multivariate import factored
from solver.algebra.scalar import Scalar

_MERGED_POWERS = (0, 1, -1, 2, -2, 3, -3, 4, -4)


def without_power(weight: Exact, ratio: Scalar) -> tuple[Exact, int]:
    """a·aⁿ is aⁿ⁺¹: what is left of a weight, and the power of the ratio that was taken out of it."""
    if not ratio.is_symbolic:
        return weight, 0
    product, base = factored(weight), factored(ratio.expression)
    power = min(_MERGED_POWERS, key=lambda power: _length(product / base**power))
    return product / base**power, power


def _length(exact: Exact) -> int:
    """How many letters a product holds, with a² as two."""
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(exact) if factor.free_symbols)
    return sum(abs(int(power)) if power.is_Integer else 1 for _, power in powers)


def over_denominators(terms: Iterable[tuple[Exact, Formula]]) -> list[Formula]:
    """Each weight times its power, with those of one denominator on one fraction line."""
    tops: dict[Formula, list[tuple[int, Formula]]] = defaultdict(list)
    for weight, power in terms:
        above, below = weight.as_numer_denom()
        if not below.free_symbols:
            above, below = weight, sympy.S.One
        (top_sign, top), (bottom_sign, bottom) = written_in_factors(above), written_in_factors(below)
        tops[bottom].append((top_sign * bottom_sign, top * power))
    fractions = []
    for bottom, signed in tops.items():
        addends = [term if sign > 0 else -term for sign, term in sorted(signed, key=lambda item: -item[0])]
        if bottom == write.number(1):
            fractions += addends
        elif all(sign < 0 for sign, _ in signed):
            fractions.append(-(write.add(term for _, term in signed) / bottom))
        else:
            fractions.append(write.add(addends) / bottom)
    return fractions


def written_in_factors(exact: Exact) -> tuple[int, Formula]:
    """A sign, and a product whose brackets each begin with a positive term: -1 and (1 - a) for a - 1."""
    number, rest = factored(exact).as_coeff_Mul()
    sign = -1 if number.is_negative else 1
    plain, brackets = abs(number), []
    for factor in sympy.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if not (base.is_Add and power.is_Integer and power > 0):
            plain *= factor
            continue
        if _begins_with_minus(from_sympy(base)):
            base, sign = -base, sign * (-1) ** int(power)
        brackets.append(from_sympy(base) ** int(power))
    if plain != 1:
        brackets.insert(0, from_sympy(plain))
    return sign, write.multiply(brackets)


def _begins_with_minus(formula: Formula) -> bool:
    first = formula.terms[0] if isinstance(formula, Plus) else formula
    value = getattr(first, "value", None)
    return isinstance(first, Minus) or (isinstance(value, Scalar) and value < 0)
