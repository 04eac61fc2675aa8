"""A spectrum against the signal that it came from, with numbers for any letters."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from solver.algebra import calculus, write
from solver.algebra.evaluate import Evaluator
from solver.algebra.formula import Formula
from solver.algebra.functions import call
from solver.algebra.letters import sample_values
from solver.algebra.scalar import PI, ZERO, J, Scalar, total
from solver.algebra.signal import Piece, antidifference
from solver.algebra.to_signal import to_signal
from solver.algebra.write import j, n, omega
from solver.record.sheet import Sheet
from solver.topics.dtft.sincs import edges_of
from solver.topics.dtft.spectra import Band, Spectrum
from solver.topics.dtft.stretches import swapped

_FREQUENCIES = ("0.7319", "-2.2137")


def defining_sum(sheet: Sheet, letter: str = "x") -> Formula:
    """Σ x[n] e^(-jωn), with its term tested against Euler's formula for one trial sample."""
    kernel = write.exp(-(j * omega * n))
    sample = write.symbol_for(f"{letter}[n]")
    term = sample * kernel
    tried = swapped(term, sample, write.number(3)).replaced({omega: 2, n: 5})
    sheet.confirm(write.eq(tried, 3 * (write.cos(write.number(10)) - j * write.sin(write.number(10)))), tolerance=1e-12)
    return write.summation(term, n, -write.inf, write.inf)


def confirm_sum(sheet: Sheet, signal: Formula, spectrum: Spectrum) -> None:
    """The defining sum, telescoped, is the ordinary part; an impulse's area is 2π times the mean of x[n] e^(-jθn)."""
    if sheet.is_replay:
        return
    values = sample_values()[0]
    numbers = Evaluator(values, exact=False)
    pieces = to_signal(signal.replaced(values)).disjoint().pieces
    for frequency in map(Scalar.of, _FREQUENCIES):
        direct = total(_telescoped(piece, call("exp", -J * frequency)) for piece in pieces)
        found = numbers.bound(omega, frequency).value(spectrum.ordinary)
        sheet.confirm(write.eq(direct, found), tolerance=1e-15)
    lasting = [
        (piece.ratio, PI * piece.weight[0])
        for piece in pieces
        for end in (piece.first, piece.last)
        if abs(end) == inf and abs(piece.ratio) == 1
    ]
    claimed = [(call("exp", J * numbers.scalar(place)), numbers.scalar(area)) for place, area in spectrum.impulses]
    for point, _ in lasting + claimed:
        areas = (total(area for at, area in side if abs(complex(at - point)) < 1e-12) for side in (lasting, claimed))
        sheet.confirm(write.eq(*areas), tolerance=1e-15)


def _telescoped(piece: Piece, turn: Scalar) -> Scalar:
    ratio = piece.ratio.inexact() * turn
    primitive = antidifference(piece.weight, ratio)

    def at(end: float) -> Scalar:
        return ZERO if abs(end) == inf else primitive.at(int(end)) * ratio ** int(end)

    return at(piece.last + 1) - at(piece.first)


def confirm_integral(sheet: Sheet, signal: Formula, transform: Formula, bands: Sequence[Band]) -> None:
    """The synthesis integral, taken between the band edges, gives the samples back."""
    if sheet.is_replay:
        return
    numbers = Evaluator(sample_values()[0], exact=False)
    filled = [Band(*map(numbers.scalar, band)) for band in bands]
    stretches = pairwise(edges_of(filled))
    area = write.add(write.integral(transform * write.exp(j * omega * n), omega, low, high) for low, high in stretches)
    index = Scalar.of(int(call("floor", filled[0].delay)) + 1)
    sample = calculus.limit(lambda at: numbers.bound(n, at).value(signal), index)
    sheet.confirm(write.eq(sample, numbers.bound(n, index).value(area) / (2 * PI)), tolerance=1e-8)
