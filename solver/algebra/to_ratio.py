"""A written formula as a rational function."""

from __future__ import annotations

from collections import Counter

from solver.algebra import write
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Elided, Formula, Group, Minus, Named, Over, Plus, Power, Symbol, Times
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio, product_of_ratios, sum_of_ratios
from solver.algebra.scalar import ONE
from solver.errors import InputError, LimitError

HIGHEST_DEGREE = 2000
HIGHEST_POWER_OF_A_SUM = 100
MOST_BRACKETS = 100


def to_ratio(formula: Formula, variable: Symbol) -> Ratio:
    """The function of s or z that the formula writes, in the factors in which it is written."""
    if variable not in free_symbols(formula):
        return Ratio(variable, evaluate(formula))
    match formula:
        case Symbol():
            return Ratio(variable, ONE, -1 if variable == write.z else 1)
        case Named(_, Ratio() as value):
            return value
        case Group(inner) | Elided(inner):
            return to_ratio(inner, variable)
        case Minus(operand):
            return to_ratio(operand, variable) * -1
        case Plus(terms):
            return _sum(variable, [to_ratio(term, variable) for term in terms])
        case Times(factors):
            return _bounded(product_of_ratios(variable, [to_ratio(factor, variable) for factor in factors]))
        case Over(top, bottom):
            return _bounded(to_ratio(top, variable) / to_ratio(bottom, variable))
        case Power(base, exponent) if not free_symbols(exponent) and (power := evaluate(exponent)).is_integer:
            return _raised(to_ratio(base, variable), int(power))
    raise InputError(
        f"this is not a ratio of polynomials in {variable.name}",
        f"Use only sums, products, quotients and whole powers of {variable.name}.",
    )


def _sum(variable: Symbol, terms: list[Ratio]) -> Ratio:
    # The common denominator is bounded first, because multiplying it out is the slow part.
    denominator: Counter[Polynomial] = Counter()
    for term in terms:
        if term.below:
            denominator |= Counter(term.below)
            _bounded(Ratio(variable, ONE, below=tuple(denominator.elements())))
    return _bounded(sum_of_ratios(variable, terms))


def _degree(ratio: Ratio) -> int:
    top, bottom = (sum(factor.degree for factor in side) for side in (ratio.above, ratio.below))
    return max(top + max(ratio.shift, 0), bottom + max(-ratio.shift, 0))


def _bounded(ratio: Ratio, power: int = 1) -> Ratio:
    if _degree(ratio) * abs(power) > HIGHEST_DEGREE:
        raise LimitError(f"the degree is past the limit of {HIGHEST_DEGREE}", "Use lower powers.")
    if max(len(ratio.above), len(ratio.below)) > MOST_BRACKETS:
        raise LimitError(f"this is past the limit of {MOST_BRACKETS} brackets multiplied together", "Use fewer.")
    return ratio


def _raised(base: Ratio, power: int) -> Ratio:
    if (base.above or base.below) and abs(power) > 1 and _degree(base) * abs(power) > HIGHEST_POWER_OF_A_SUM:
        raise LimitError(
            f"the degree of a bracket raised to a power is past the limit of {HIGHEST_POWER_OF_A_SUM}",
            "Use a lower power.",
        )
    return _bounded(base, power) ** power
