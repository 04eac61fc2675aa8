"""Inverting a z-transform by partial fractions, for any region of convergence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import Unpack

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.closed_form import closed_form, delayed, rising_weight, shifted_index
from solver.algebra.formula import Formula, Named
from solver.algebra.partial_fractions import Term
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.signal import Piece, Signal
from solver.algebra.values import Function, Region, Samples
from solver.algebra.write import n, z
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, Traits, named
from solver.topics.common.division import in_given_factors, split_off_polynomial
from solver.topics.common.fractions import work_fractions
from solver.topics.common.roots import show_roots_of_factors
from solver.topics.common.systems import in_factors
from solver.topics.ztransform.each_region import declare_signal, invert_each_region
from solver.topics.ztransform.pairs import (
    state_conjugate_pair,
    state_repeated_pair,
    state_simple_pairs,
    tabulate_inverses,
)
from solver.topics.ztransform.power_series import divide_by_sides, divide_out
from solver.topics.ztransform.rings import is_within
from solver.topics.ztransform.rings import regions as regions

_LONG_GAP, _MOST_ECHOES = 2, 6


@frozen
class Expansion:
    """z^-delay · (polynomial + Σ terms)."""

    delay: int
    polynomial: Polynomial
    terms: tuple[Term, ...]
    is_real: bool


def invert_transform(
    sheet: Sheet,
    transform: Named[Ratio],
    chosen: Sequence[Region],
    name: str = "x[n]",
    by_division: bool = False,
    **traits: Unpack[Traits],
) -> list[Quantity[Function]]:
    """The signal of a transform in lowest terms, for each of these regions: worked, drawn and checked."""
    first = chosen[0]
    divided, title = None, "Expand in partial fractions"
    if by_division and len(chosen) == 1 and (first.outer.is_infinite or not first.inner):
        with sheet.step("Divide", weight=3):
            divided = divide_out(sheet, transform, first.outer.is_infinite)
        title = "Find the closed form by partial fractions"
    with sheet.step(title, weight=3):
        expansions = expand(sheet, transform)
        state_pairs(sheet, expansions, any(not region.outer.is_infinite for region in chosen))

    def invert_region(region: Region) -> tuple[Quantity[Function], Signal]:
        if by_division and divided is None:
            for expansion in expansions:
                divide_by_sides(sheet, expansion.terms, region, expansion.is_real)
        signal, pieces = invert(sheet, expansions, region, name, **traits)
        if divided is not None:
            sheet.confirm(write.eq(signal, divided.at(n)), {n: divided.value.indices})
        return signal, pieces

    return invert_each_region(sheet, transform, chosen, invert_region, "Invert each term")


def expand(sheet: Sheet, function: Named[Ratio], tag: str = "", are_poles_known: bool = False) -> list[Expansion]:
    """One expansion, or one for each echo where the numerator's terms lie far apart, as a pulse's do."""
    ratio = function.value
    if not ratio.below:
        return [_expand(sheet, function, tag, are_poles_known)]
    powers = [power for power, value in enumerate(ratio.numerator.coefficients) if value]
    starts = [
        powers[0],
        *(late for early, late in pairwise(powers) if late - early > ratio.denominator.degree + _LONG_GAP),
    ]
    if not 1 < len(starts) <= _MOST_ECHOES:
        return [_expand(sheet, function, tag, are_poles_known)]
    echoes = [
        named(
            f"E_{number}(z)",
            Ratio.of(z, [Polynomial.of(ratio.numerator.coefficients[first:end])], ratio.below, 1, first - ratio.lead),
        )
        for number, (first, end) in enumerate(pairwise([*starts, powers[-1] + 1]), 1)
    ]
    sheet.say("The numerator’s terms lie far apart, so treat them separately.")
    sheet.equate(function, write.add(echoes), write.add(in_factors(echo.value) for echo in echoes))
    return [_expand(sheet, echo, tag, are_poles_known or echo is not echoes[0]) for echo in echoes]


def _expand(sheet: Sheet, function: Named[Ratio], tag: str, are_poles_known: bool) -> Expansion:
    """Set a long delay aside, divide if need be, and find the partial fractions."""
    ratio = function.value
    subscript = f"_{tag}" if tag else ""
    delay = _delay_set_aside(ratio)
    if delay:
        core = named(f"G{subscript}(z)", evolve(ratio, shift=ratio.shift - delay))
        sheet.say("The factor {} only shifts the signal, so keep it aside.", z**-delay)
        sheet.equate(function, z**-delay * core)
        sheet.equate(core, in_given_factors(core.value))
        function = core
    polynomial, proper = split_off_polynomial(sheet, function)
    if not proper.gain:
        sheet.say("There is no fraction to expand: each power of {} is one sample.", z)
        return Expansion(delay, polynomial, (), ratio.is_real)
    if polynomial:
        function = named(f"R{subscript}(z)", proper)
        sheet.conclude("Call the fraction that is left {}.", function)
    if not are_poles_known:
        show_roots_of_factors(sheet, proper.below, z)
    if not sheet.is_replay:
        # The numerator is left whole: in letters its roots are slow to seek, and may not be found.
        below = evolve(proper, above=()).factored().below
        if polynomial or len(below) > len(proper.below):
            sheet.equate(function, in_factors(evolve(proper, below=below)))
    terms = tuple(
        part.term for part in work_fractions(sheet, function, tag, are_poles_known=True) if part.residue.value
    )
    return Expansion(delay, polynomial, terms, ratio.is_real)


def _delay_set_aside(ratio: Ratio) -> int:
    """An advance always is; a delay is where it would make a fraction improper."""
    if ratio.below and ratio.numerator.degree >= ratio.denominator.degree:
        return ratio.shift
    return -ratio.lead


def state_pairs(sheet: Sheet, expansions: list[Expansion], has_left_side: bool) -> None:
    """The table entries that the inversion will use."""
    if sheet.is_replay:
        return
    terms = [term for expansion in expansions for term in expansion.terms]
    if terms:
        state_simple_pairs(sheet, has_left_side)
    if any(term.power > 1 for term in terms):
        state_repeated_pair(sheet)
    if any(not term.pole.is_real for term in terms) and all(expansion.is_real for expansion in expansions):
        state_conjugate_pair(sheet)


def invert(
    sheet: Sheet, expansions: list[Expansion], region: Region, name: str, **traits: Unpack[Traits]
) -> tuple[Quantity[Function], Signal]:
    """Tabulate the inverse of each term, and declare their sum."""
    signals, sums = zip(*(_invert_terms(sheet, expansion, region) for expansion in expansions), strict=True)
    whole = Signal.of(piece for signal in signals for piece in signal.pieces)
    forms = (closed_form(signal, expansion.delay) for signal, expansion in zip(signals, expansions, strict=True))
    result = declare_signal(sheet, name, write.add(forms), whole, **traits)
    sheet.confirm(write.eq(result, write.add(sums)), {n: [expansions[-1].delay + at for at in (-2, -1, 0, 1, 4)]})
    return result, whole


def _invert_terms(sheet: Sheet, expansion: Expansion, region: Region) -> tuple[Signal, Formula]:
    terms = [(term, is_within(term.pole, region)) for term in expansion.terms]
    by_terms = tabulate_inverses(sheet, expansion.polynomial, terms, expansion.is_real)
    index = shifted_index(expansion.delay)
    if expansion.delay:
        sheet.say("Write {} for {} in these, to put the shift back.", index, n)
    impulses = Signal.from_samples(Samples(expansion.polynomial.coefficients))
    signal = Signal.of([*impulses.pieces, *(_piece(term, is_right_sided) for term, is_right_sided in terms)])
    return delayed(signal, expansion.delay), by_terms.replaced({n: index})


def _piece(term: Term, is_right_sided: bool) -> Piece:
    weight = rising_weight(term.power) * term.residue
    if is_right_sided:
        return Piece(weight, term.pole, 0, inf)
    return Piece(weight * -1, term.pole, -inf, -1)
