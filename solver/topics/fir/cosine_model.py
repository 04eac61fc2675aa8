"""A symmetric filter's amplitude as a weighted sum of cosines, which the optimal designs solve for."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from solver.algebra import write
from solver.algebra.formula import Symbol
from solver.algebra.scalar import ONE, Scalar
from solver.algebra.values import Samples
from solver.algebra.write import omega
from solver.errors import InputError
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.fir.finishing import tabulate_halves


def harmonics(length: int) -> list[Fraction]:
    """The multiples of ω in the cosines: 0, 1, 2, ... for an odd length and 1/2, 3/2, ... for an even one."""
    return [at + Fraction(1 - length % 2, 2) for at in range((length + 1) // 2)]


def state_model(sheet: Sheet, length: int) -> None:
    terms = (
        Symbol(f"a_{at}") * write.cos(write.number(multiple) * omega) if multiple else Symbol("a_0")
        for at, multiple in enumerate(harmonics(length))
    )
    sheet.say("With {} symmetric taps the response is a pure delay times the amplitude", length)
    sheet.state(write.eq(write.symbol_for("A(omega)"), write.add_abridged(terms, 3, 1)))


def taps_from(sheet: Sheet, coefficients: Sequence[Scalar], length: int) -> Quantity[Samples]:
    with sheet.step("Unfold the coefficients into taps"):
        a = sheet.derive("a[k]", Samples(tuple(coefficients)), Samples(tuple(coefficients)).written("decimal"))
        centre = ", and the constant is the centre tap" if length % 2 else ""
        sheet.say(f"Each cosine’s coefficient is shared between two taps{centre}.")
        outward = [value if length % 2 and not at else value / 2 for at, value in enumerate(a.value.values)]
        taps = sheet.derive("h[n]", Samples.of([*outward[::-1], *outward[length % 2 :]]), show=False)
        tabulate_halves(sheet, [taps])
    return taps


def per_item(values: tuple[Scalar, ...], count: int, name: str, what: str) -> tuple[Scalar, ...]:
    """A list with one value for each band or frequency. Weights that are left out are all 1."""
    if values and len(values) != count:
        raise InputError(f"there are {len(values)} of these for {count} {what}", "Give one for each.", name)
    return values or (ONE,) * count
