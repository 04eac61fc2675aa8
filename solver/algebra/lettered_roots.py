"""The factors and roots of a polynomial whose coefficients hold letters."""

from __future__ import annotations

from functools import lru_cache

import sympy

from solver.algebra.functions import call
from solver.algebra.lettered import square_root
from solver.algebra.multivariate import coefficients_of, factored
from solver.algebra.polynomial import Polynomial
from solver.algebra.scalar import J, Scalar
from solver.errors import LimitError

HIGHEST_DEGREE = 12


@lru_cache(maxsize=256)
def lettered_factors(polynomial: Polynomial) -> tuple[tuple[Polynomial, int], ...]:
    """The factors that split no further without a root sign, and how often each divides the polynomial."""
    if polynomial.degree > HIGHEST_DEGREE:
        raise LimitError(
            f"factoring a polynomial in letters of degree {polynomial.degree} is past the limit of {HIGHEST_DEGREE}",
            "Write it in factors, or put numbers for the letters.",
        )
    x = sympy.Dummy()
    whole = sympy.Add(*(value.expression * x**power for power, value in enumerate(polynomial.coefficients)))
    if whole.has(sympy.Float):
        return ((polynomial, 1),)
    found = []
    for factor in sympy.Mul.make_args(factored(whole.as_numer_denom()[0])):
        if factor.has(x):
            base, count = factor.as_base_exp()
            piece = Polynomial.of(coefficients_of(base, x))
            found.append((piece / piece[piece.degree], int(count)))
    return tuple(found)


def lettered_roots(factor: Polynomial) -> list[Scalar]:
    """The roots of a quadratic: r e^(±jθ), or those of the formula where its root sign comes off."""
    if factor.degree == 2:
        middle, product = -factor[1] / (2 * factor[2]), factor[0] / factor[2]
        for cosine in sorted(middle.expression.atoms(sympy.cos), key=str):
            radius, angle = middle / Scalar.of(cosine), Scalar.of(cosine.args[0])
            if radius * radius == product:
                return [radius * call("exp", J * angle), radius * call("exp", -J * angle)]
        spread = square_root(middle * middle - product)
        if spread is not None:
            return [middle + spread, middle - spread]
    raise LimitError(
        f"a polynomial in letters of degree {factor.degree} does not factor, so its roots cannot be written down",
        "Write it in factors such as (1 - a z^-1) or (1 - 2 r cos(theta) z^-1 + r^2 z^-2), or put numbers for the "
        "letters.",
    )
