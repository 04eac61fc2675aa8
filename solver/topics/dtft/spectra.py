"""A spectrum as an ordinary function of ω and impulses, and how its usual factors are written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil, pi, tau
from typing import NamedTuple

import sympy
from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Applied, Formula, Group, Minus, Named, Number, Over, Plus, Power, Symbol, Times
from solver.algebra.from_sympy import from_sympy
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import PI, ZERO, Scalar
from solver.algebra.signal import MOST_SPREAD_PIECES
from solver.algebra.values import Function
from solver.algebra.write import j, n, omega, z
from solver.errors import LimitError

OMEGA = Scalar.symbol("omega")
_DIRAC = Named(Symbol("delta"), Function(omega, write.impulse(omega)))


class Band(NamedTuple):
    """(height + slope·ω) e^(-jω·delay), within `width` of the centre."""

    centre: Scalar
    width: Scalar
    height: Scalar
    delay: Scalar
    slope: Scalar = ZERO


@frozen
class Spectrum:
    """The sum of `terms`, and of an impulse for each (place, area), over one period. The terms hold `bands`."""

    terms: tuple[Formula, ...] = ()
    impulses: tuple[tuple[Scalar, Scalar], ...] = ()
    bands: tuple[Band, ...] = ()

    def __add__(self, other: Spectrum) -> Spectrum:
        areas: dict[Scalar, Scalar] = {}
        for place, area in self.impulses + other.impulses:
            same = next((known for known in areas if known == place), place)
            areas[same] = (areas.get(same, ZERO) + area).tidy()
        impulses = tuple(item for item in areas.items() if item[1])
        return Spectrum(self.terms + other.terms, impulses, self.bands + other.bands)

    @property
    def ordinary(self) -> Formula:
        return write.add(self.terms)

    def written(self) -> Formula:
        spikes = (_spike(place, area) for place, area in self.impulses)
        return write.add([*self.terms, *spikes])


def _spike(place: Scalar, area: Scalar) -> Formula:
    impulse = Applied(_DIRAC, linear(OMEGA - place))
    if area.is_symbolic or not (area.real and area.imag):
        return scaled(area, impulse)
    return scaled(abs(area).tidy(), lag(Scalar.of(-1 if area.imag > 0 else 1), abs(area.angle()).tidy()), impulse)


def scaled(scale: Scalar, *factors: Formula) -> Formula:
    """A product with no factor of 1."""
    kept = [factor for factor in factors if factor != write.number(1)]
    if scale == -1:
        return -write.multiply(kept)
    if scale != 1:
        kept.insert(0, Number(scale, "exact"))
    return write.multiply(kept)


def linear(value: Scalar) -> Formula:
    """A sum with ω first and a number last: ω - π/3, L - 1."""
    terms = sympy.Add.make_args(sympy.expand(value.expression))
    ordered = sorted(terms, key=lambda term: (not term.has(OMEGA.expression), term.is_number, str(term)))
    return write.styled(write.add(map(from_sympy, ordered)), "fraction")


def lag(delay: Scalar, frequency: Scalar = OMEGA) -> Formula:
    """e^(-jω·delay)."""
    if not delay:
        return write.number(1)
    if frequency.exact == -OMEGA.expression:
        return lag(-delay)
    unit = -j
    if delay.expression.could_extract_minus_sign() and not delay.expression.is_Add:
        unit, delay = j, -delay
    return write.exp(unit * times(delay, linear(frequency)))


def times(count: Scalar, variable: Formula) -> Formula:
    """A multiple as a book writes it in an exponent or a sine: 3ω/2, ω(L - 1)/2."""
    top, bottom = map(Scalar.of, sympy.fraction(sympy.together(count.expression)))
    product = variable * linear(top) if top.is_symbolic else scaled(top, variable)
    return product if bottom == 1 else product / bottom


def on_circle(ratio: Ratio, sign: int = 1) -> Formula:
    """A function of z, with e^(±jω) written in its place."""

    def put_in(node: Formula) -> Formula:
        if node == z:
            return lag(Scalar.of(-sign))
        if isinstance(node, Power) and node.base == z:
            return lag(-evaluate(node.exponent) * sign)
        return node.mapped(put_in)

    top = put_in(evolve(ratio, below=()).written("exact"))
    if not ratio.below:
        return top
    return top / put_in(Ratio(z, Scalar.of(1), above=ratio.below).written_in_factors("exact"))


def principal(angle: Scalar) -> Scalar:
    """The same angle in -π < ω ≤ π. One in letters is taken to lie there."""
    if angle.is_symbolic:
        return angle
    return (angle - 2 * PI * ceil((float(angle) - pi) / tau - 1e-12)).tidy()


def spectrum_named(name: str, body: Formula) -> Named[Function]:
    return Named(Applied(Symbol(name), omega), Function(omega, body))


def products(formula: Formula) -> list[list[Formula]]:
    """The formula multiplied out: the factors of each term, where a divisor is a factor 1/divisor."""
    match formula:
        case _ if n not in free_symbols(formula):
            return [[formula]]
        case Group(inner):
            return products(inner)
        case Minus(operand):
            return [[write.number(-1), *term] for term in products(operand)]
        case Plus(terms):
            return [product for term in terms for product in products(term)]
        case Times(factors):
            return _multiplied(map(products, factors))
        case Over(top, bottom):
            return [[*term, *_reciprocals(bottom)] for term in products(top)]
    return [[formula]]


def _multiplied(sums: Iterable[list[list[Formula]]]) -> list[list[Formula]]:
    found: list[list[Formula]] = [[]]
    for terms in sums:
        found = [[*left, *right] for left in found for right in terms]
        if len(found) > MOST_SPREAD_PIECES:
            raise LimitError(f"the signal is past the limit of {MOST_SPREAD_PIECES} terms", "Simplify it.")
    return found


def _reciprocals(bottom: Formula) -> Iterator[Formula]:
    if isinstance(bottom, Times | Group):
        for factor in bottom.children():
            yield from _reciprocals(factor)
    else:
        yield 1 / bottom
