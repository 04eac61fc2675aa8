"""Partial fractions of a rational function of s or z⁻¹."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Symbol
from solver.algebra.lettered import in_rectangular_form
from solver.algebra.polynomial import UNITY, Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.roots import Root
from solver.algebra.scalar import ZERO, Scalar
from solver.errors import LimitError

MOST_LETTER_PAIRINGS = 81
MOST_GENERAL_PAIRS = 2


@frozen
class Term:
    """residue/(s - pole)^power, or residue/(1 - pole z⁻¹)^power."""

    pole: Scalar
    power: int
    residue: Scalar


def pole_factor(variable: Symbol, pole: Scalar) -> Polynomial:
    """s - pole, or 1 - pole z⁻¹."""
    return Polynomial.of([1, -pole] if variable == write.z else [-pole, 1])


def expandable_poles(ratio: Ratio) -> list[Root]:
    """The poles that get a fraction: all of them in s, and all but the origin in z."""
    return [pole for pole in ratio.poles if pole.value or not ratio.is_digital]


def partial_fractions(ratio: Ratio) -> list[Term]:
    """The fractions of a strictly proper function; a repeated pole's come in rising powers."""
    poles = expandable_poles(ratio)
    _require_few_letters(ratio, poles)
    return [term for pole in poles for term in _terms_at(ratio, pole, poles)]


def _require_few_letters(ratio: Ratio, poles: list[Root]) -> None:
    """Each residue holds every letter of the function, so the work grows steeply with those of the poles."""
    in_poles = {letter for pole in poles if pole.value.is_symbolic for letter in pole.value.expression.free_symbols}
    pairs = sum(pole.value.is_symbolic and not pole.value.is_real for pole in poles) // 2
    if len(in_poles) * len(ratio.parameters) > MOST_LETTER_PAIRINGS:
        limit = f"{MOST_LETTER_PAIRINGS} for the letters in its poles times all its letters"
    elif pairs > MOST_GENERAL_PAIRS and len(in_poles) >= 2 * pairs:
        limit = f"{MOST_GENERAL_PAIRS} conjugate pairs with two letters each"
    else:
        return
    raise LimitError(f"the partial-fraction expansion is past the limit of {limit}", "Put numbers for some letters.")


def _terms_at(ratio: Ratio, pole: Root, poles: list[Root]) -> list[Term]:
    """The residues are the Taylor coefficients of the covered-up function, in powers of the pole's factor."""
    factor, order = pole_factor(ratio.variable, pole.value), pole.multiplicity
    local = Polynomial.of([-factor[0], 1]) / factor[1]

    def around(polynomial: Polynomial) -> Polynomial:
        if order == 1:
            return Polynomial.of([polynomial.at(local[0])])
        result = Polynomial(())
        for value in reversed(polynomial.coefficients):
            result = _cut(result * local + Polynomial.of([value]), order)
        return result

    bottom = UNITY
    for other in poles:
        for _ in range(other.multiplicity if other is not pole else 0):
            bottom = _cut(bottom * around(pole_factor(ratio.variable, other.value)), order)
    top = around(ratio.numerator)
    taylor: list[Scalar] = []
    for index in range(order):
        known = sum((bottom[lag] * taylor[index - lag] for lag in range(1, index + 1)), ZERO)
        taylor.append(((top[index] - known) / bottom[0]).tidy())
    if ratio.parameters and ratio.is_real:
        taylor = list(map(in_rectangular_form, taylor))
    return [Term(pole.value, power, taylor[order - power]) for power in range(1, order + 1)]


def _cut(polynomial: Polynomial, count: int) -> Polynomial:
    return Polynomial.of(polynomial.coefficients[:count])
