"""The answers of a `dtft` that are integrals over one period: the area of the spectrum, and the energy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise, product
from math import inf

from solver.algebra import calculus, write
from solver.algebra.closed_form import body, by_range, closed_form, range_limit
from solver.algebra.delays import has_letter_delay
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Formula, Named
from solver.algebra.resonances import Resonance, refined
from solver.algebra.scalar import INFINITY, PI, Scalar, total
from solver.algebra.series import convolved_pieces, overlaps, sum_in_letters, summed
from solver.algebra.signal import Piece, Signal
from solver.algebra.to_signal import to_signal
from solver.algebra.values import Function
from solver.algebra.write import n, omega
from solver.errors import InputError, blaming
from solver.reading.dtft_signals import convolved
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.record.views import stated
from solver.topics.dtft.sincs import edges_of, sincs_apart
from solver.topics.dtft.spectra import Band, Spectrum

_ASKS = {"integral": "the integral of its transform over one period", "energy": "its energy {} by Parseval’s relation"}
# Past this radius a series decays too slowly to be added up term by term.
_SLOWEST_DECAY = 0.95
_MOST_TERMS = 16


def offer_integrals(sheet: Sheet, typed: Formula, transform: Named[Function], spectrum: Spectrum) -> None:
    """∫X dω = 2π x[0] and ∫|X|² dω = 2πE."""

    def work(key: str, find: Callable[[Sheet, Formula, Named[Function], Spectrum], Named[Scalar]]) -> None:
        with sheet.on_request(key), blaming(key="x"):
            sheet.offer(key, find(sheet, typed, transform, spectrum), asks=_ASKS[key])

    is_quick = not spectrum.impulses and _is_quick(typed)
    for key, find in (("integral", _find_area), ("energy", _find_energy)):
        if is_quick:
            work(key, find)
        else:
            sheet.offer_on_demand(key, partial(work, key, find), asks=_ASKS[key])


def _is_quick(typed: Formula) -> bool:
    """A short signal in numbers has these worked unasked, so that a variant's `require` can test them."""
    with suppress(InputError):
        return not free_symbols(typed) - {n} and len(to_signal(typed).disjoint().pieces) <= _MOST_TERMS
    return False


def _find_area(sheet: Sheet, typed: Formula, transform: Named[Function], spectrum: Spectrum) -> Named[Scalar]:
    if (signal := _as_signal(typed)) is not None:
        sample = signal.at(0)
    elif len(convolved(typed)) == 1:
        sample = Function(n, typed).at(0).tidy()
    else:
        sample = _mean(spectrum.ordinary, typed, spectrum)
    x = Named(write.symbol_for("x[0]"), sample)
    with sheet.step("Use the synthesis integral"):
        sheet.say("At {} the inverse transform is the mean of the spectrum over a period. So", write.eq(n, 0))
        area = Named(write.integral(transform.symbol, omega, -write.pi, write.pi), (2 * PI * sample).tidy())
        _work_integral(sheet, area, 2 * write.pi * x)
    return area


def _find_energy(sheet: Sheet, typed: Formula, transform: Named[Function], spectrum: Spectrum) -> Quantity[Scalar]:
    with sheet.step("Use Parseval’s relation", weight=2):
        if spectrum.impulses:
            sheet.conclude("The signal does not decay, so the sum of its squares has no limit.")
            energy = sheet.derive("E", INFINITY, show=False)
        elif (signal := _as_signal(typed)) is not None:
            energy = _sum_of_squares(sheet, typed, signal)
        else:
            energy = _mean_square(sheet, typed, transform, spectrum)
        sheet.result_sentence("The energy is {}.", stated(energy, "exact"))
        if not spectrum.impulses:
            sheet.conclude(
                "The energy is {}, and it is also the mean of the squared spectrum.", stated(energy, "exact")
            )
            squares = write.integral(abs(transform.symbol) ** 2, omega, -write.pi, write.pi)
            _work_integral(sheet, Named(squares, (2 * PI * energy.value).tidy()), 2 * write.pi * energy)
    return energy


def _work_integral(sheet: Sheet, integral: Named[Scalar], formula: Formula) -> None:
    value = write.number(integral.value, "exact")
    sheet.equate(integral, formula, value)
    sheet.result(write.eq(integral, value))


def _as_signal(typed: Formula) -> Signal | None:
    """The signal in closed form, with any convolution carried out. None if it holds a sinc."""
    if any(sincs_apart(factor)[0] for factor in convolved(typed)):
        return None
    if has_letter_delay(typed):
        raise InputError("this integral is not worked for a delay or a length in letters", "Give it a value.")
    first, *others = (to_signal(factor).disjoint() for factor in convolved(typed))
    for second in others:
        ranges = product(by_range(first).items(), by_range(second).items())
        parts = (convolved_pieces(x, h, at) for (one, x), (other, h) in ranges for at in overlaps(one, other))
        first = Signal.of(piece for part in parts for piece in part).disjoint()
    return first


def _sum_of_squares(sheet: Sheet, typed: Formula, signal: Signal) -> Quantity[Scalar]:
    """E = Σ|x[n]|², where each range of the squares is a sum of geometric series."""
    x = named("x[n]", Function(n, typed))
    if len(convolved(typed)) > 1:
        x = named("x[n]", Function(n, closed_form(signal)))
        sheet.conclude("The convolution sum gives")
        sheet.equate(x, x.value.body)
    ranges = {span: Signal.of(pieces) for span, pieces in by_range(signal).items()}
    squares = {span: (part * part.conjugate()).pieces for span, part in ranges.items()}
    energy = sum_in_letters(summed(piece) for pieces in squares.values() for piece in pieces)
    sums = [_written_sum(span, pieces) for span, pieces in squares.items()]
    definition = write.summation(abs(x) ** 2, n, *map(range_limit, signal.support))
    if any(map(_is_slow, signal.pieces)):
        edges = [int(end) for span in ranges for end in span if abs(end) < inf]
        squared = closed_form(Signal.of(piece for pieces in squares.values() for piece in pieces))
        sheet.confirm(write.eq(abs(x) ** 2, squared), {n: [edge + step for edge in edges for step in (-2, 0, 3)]})
        definition = Named(definition, energy)
    sheet.say("Add up the squared magnitudes of the samples.")
    terms = write.add_abridged(sums, _MOST_TERMS)
    return sheet.derive("E", energy, definition, terms, write.number(energy, "exact"))


def _is_slow(piece: Piece) -> bool:
    if piece.last - piece.first < inf:
        return False
    return piece.ratio.is_symbolic or _SLOWEST_DECAY < abs(complex(piece.ratio)) < 1 / _SLOWEST_DECAY


def _written_sum(span: tuple[float, float], pieces: Sequence[Piece]) -> Formula:
    if span[0] == span[1]:
        return body(pieces)
    series = write.summation(body(pieces), n, *map(range_limit, span))
    return Named(series, total(map(summed, pieces))) if any(map(_is_slow, pieces)) else series


def _mean_square(sheet: Sheet, typed: Formula, transform: Named[Function], spectrum: Spectrum) -> Quantity[Scalar]:
    """Ideal bands are integrated exactly, and anything else numerically."""
    sheet.equate(transform, transform.value.body)
    is_ideal = len(convolved(typed)) == 1 and sincs_apart(typed)[1] == write.number(0)
    if is_ideal and len({band.delay for band in spectrum.bands}) == 1:
        return energy_of_bands(sheet, transform, spectrum.bands)
    sheet.say("By Parseval’s relation the energy is the mean of the squared spectrum. Integrated numerically, it is")
    energy = _mean(abs(spectrum.ordinary) ** 2, typed, spectrum)
    integral = write.integral(abs(transform.symbol) ** 2, omega, -write.pi, write.pi)
    return sheet.derive("E", energy, 1 / (2 * write.pi) * Named(integral, 2 * PI * energy), write.number(energy))


def peaks_of(typed: Formula) -> list[Resonance]:
    """Where the spectrum of a signal in numbers has a peak, because one of its terms decays slowly."""
    with suppress(InputError):  # a train too wide to be written as exponentials
        signals = (to_signal(sincs_apart(factor)[1]) for factor in convolved(typed))
        tails = (piece for signal in signals for piece in signal.pieces if piece.last - piece.first == inf)
        return [Resonance.in_z_plane(complex(piece.ratio)) for piece in tails]
    return []


def _mean(integrand: Formula, typed: Formula, spectrum: Spectrum) -> Scalar:
    """The mean over one period, integrated between the band edges and closely around each peak."""
    if free_symbols(integrand) - {omega}:
        raise InputError("this integral can only be worked numerically", "Give the letters numbers, with values.")
    points = map(Scalar.of, refined(list(map(float, edges_of(spectrum.bands))), peaks_of(typed)))
    areas = (
        calculus.integral(lambda at: evaluate(integrand, {omega: at}, exact=False), low, high)
        for low, high in pairwise(points)
    )
    return total(areas) / (2 * PI)


def energy_of_bands(sheet: Sheet, transform: Named[Function], bands: Sequence[Band]) -> Quantity[Scalar]:
    """E = (1/2π) ∫|X|² dω, one stretch between band edges at a time."""
    if len({band.delay for band in bands}) > 1:
        raise InputError("the energy is worked only for sincs with one centre", "Shift them alike.")
    if any((band.centre + band.width).is_symbolic for band in bands):
        if len(bands) > 1 or bands[0].slope:
            raise InputError("with a cutoff in letters, the energy is worked for one sinc", "Give it a number.")
        stretches = [(bands[0].centre - bands[0].width, bands[0].centre + bands[0].width, list(bands))]
    else:
        stretches = [
            (low, high, inside)
            for low, high in pairwise(edges_of(bands))
            if (inside := [band for band in bands if abs((low + high) / 2 - band.centre) < band.width])
        ]
    integrals = write.add(write.integral(abs(transform) ** 2, omega, low, high) for low, high, _ in stretches)
    energy = (total(_area_of_square(*stretch) for stretch in stretches) / (2 * PI)).tidy()
    sheet.say("By Parseval’s relation the energy is the mean of the squared spectrum over one period.")
    return sheet.derive(
        "E", energy, 1 / (2 * write.pi) * integrals, write.number(energy, "exact"), aliases=("E_x", "energy")
    )


def _area_of_square(low: Scalar, high: Scalar, bands: Sequence[Band]) -> Scalar:
    """Simpson's rule, which is exact for the square of a straight line."""
    levels = [total(band.height + band.slope * at for band in bands) for at in (low, (low + high) / 2, high)]
    left, middle, right = (level * level.conjugate() for level in levels)
    return (high - low) * (left + 4 * middle + right) / 6
