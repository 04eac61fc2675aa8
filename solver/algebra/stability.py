"""The conditions on its letters under which a denominator has all its roots inside the unit circle."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy

from solver.algebra import write
from solver.algebra.formula import Formula, Relation
from solver.algebra.lettered import rectangular
from solver.algebra.lettered_sums import written_in_factors
from solver.algebra.letters import decide
from solver.algebra.multivariate import require_few_terms
from solver.algebra.polar import polar
from solver.algebra.polynomial import Polynomial
from solver.algebra.roots import roots
from solver.algebra.scalar import ONE, ZERO, Scalar
from solver.errors import LimitError

MOST_STEPS_DOWN = 3
MOST_TERMS_IN_A_BOUND = 250


class Bound(NamedTuple):
    """|inner| < limit."""

    inner: Scalar
    limit: Scalar

    @property
    def has_letters(self) -> bool:
        return self.inner.is_symbolic or self.limit.is_symbolic

    def holds(self) -> bool | None:
        verdicts = [decide(side, "<", self.limit) for side in (self.inner, -self.inner)]
        if False in verdicts:
            return False
        if all(verdicts):
            return True
        return decide(abs(self.inner), "<", self.limit)

    def written(self) -> Relation:
        if not self.inner.is_symbolic:
            return write.relate(abs(self.inner), "<", self.limit)
        return write.relate(abs(written_in_factors(self.inner.expression)[1]), "<", self.limit)


def radius_bound(pole: Scalar) -> Bound:
    """|p| < 1, or |p|² < 1 where the radius has a root sign."""
    radius = polar(pole)[0]
    if radius.is_symbolic and any(power.exp is sympy.S.Half for power in radius.expression.atoms(sympy.Pow)):
        real, imaginary = rectangular(pole)
        radius = real * real + imaginary * imaginary
    above, below = radius.expression.as_numer_denom()
    if below.free_symbols:
        return Bound(Scalar.of(above), abs(Scalar.of(below)))
    return Bound(radius, ONE)


def schur_cohn_bounds(factor: Polynomial) -> list[Bound]:
    """The step-down recursion without its divisions, as far as second order, where the triangle takes over."""
    if not factor.is_real:
        raise LimitError("the Schur-Cohn test in letters needs real coefficients", "Put numbers for the letters.")
    taps, bounds = factor / factor[0], list[Bound]()
    while taps.degree > 2:
        if len(bounds) == MOST_STEPS_DOWN:
            raise LimitError(
                f"the Schur-Cohn test in letters is past the limit of order {MOST_STEPS_DOWN + 2}",
                "Write the denominator in factors, or put numbers for the letters.",
            )
        first, last = taps[0], taps[taps.degree]
        bounds.append(Bound(last, first))
        taps = Polynomial.of(first * taps[at] - last * taps[taps.degree - at] for at in range(taps.degree))
        # Each step squares the coefficients, and a bound must then be factored and compared.
        for tap in taps.coefficients:
            require_few_terms(len(sympy.Add.make_args(sympy.numer(tap.expression))), MOST_TERMS_IN_A_BOUND)
    return bounds + [bound for bound in (Bound(taps[2], taps[0]), Bound(taps[1], taps[0] + taps[2])) if bound.inner]


def simplified(bounds: Sequence[Bound]) -> bool | tuple[Relation, ...]:
    """What is left to ask of the letters, or the verdict if nothing is. One letter alone is given its range."""
    verdicts = {bound: bound.holds() for bound in bounds}
    if False in verdicts.values():
        return False
    undecided = [bound for bound, holds in verdicts.items() if holds is None]
    if not undecided:
        return True
    spans = _spans(undecided)
    if spans is None or len(spans) > 1:
        return tuple(dict.fromkeys(bound.written() for bound in undecided))
    if not spans:
        return False
    return _within(*spans[0])


def _spans(bounds: Sequence[Bound]) -> list[tuple[Scalar, Scalar | None, Scalar | None]] | None:
    """The letter with each open range of it where all hold; None unless they are polynomials in just one letter."""
    margins = [(bound.limit + side).expression for bound in bounds for side in (bound.inner, -bound.inner)]
    letter, *others = set().union(*(margin.free_symbols for margin in margins))
    if others or not all(margin.is_polynomial(letter) for margin in margins):
        return None
    polynomials = [Polynomial.of(sympy.Poly(margin, letter).all_coeffs()[::-1]) for margin in margins]
    edges = sorted({root.value for polynomial in polynomials for root in roots(polynomial) if root.value.is_real})
    return [
        (Scalar.of(letter), low, high)
        for low, high in pairwise([None, *edges, None])
        if all(polynomial.at(_between(low, high)) > 0 for polynomial in polynomials)
    ]


def _between(low: Scalar | None, high: Scalar | None) -> Scalar:
    if low is None:
        return (high or ZERO) - 1
    if high is None:
        return low + 1
    return (low + high) / 2


def _within(letter: Scalar, low: Scalar | None, high: Scalar | None) -> bool | tuple[Relation, ...]:
    ends = {sign: end for sign, end in ((">", low), ("<", high)) if end is not None}
    verdicts = {sign: decide(letter, sign, end) for sign, end in ends.items()}
    if False in verdicts.values():
        return False
    undecided = [sign for sign, holds in verdicts.items() if holds is None]
    if len(undecided) < 2:
        return tuple(write.relate(letter, sign, ends[sign]) for sign in undecided) or True
    if ends[">"] == -ends["<"]:
        size: Formula = abs(write.number(letter))
        return (write.relate(size, "<", ends["<"]),)
    return (write.relate(ends[">"], "<", letter, "<", ends["<"]),)
