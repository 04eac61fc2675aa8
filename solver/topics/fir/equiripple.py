"""The `fir-equiripple` kind."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from attrs import frozen

from solver.algebra.formula import Named, Symbol
from solver.algebra.scalar import PI, Scalar
from solver.algebra.write import pi
from solver.errors import InputError
from solver.reading.readers import POSITIVE, REAL, numbers_of, whole
from solver.reading.schema import Reader, key
from solver.reading.units import FREQUENCIES, Measure
from solver.record import tables
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.topics.common.sampling import SamplingKeys
from solver.topics.fir import alternation, remez
from solver.topics.fir.cosine_model import confirm_model, harmonics, per_item, state_model, taps_from
from solver.topics.fir.taps import (
    close_with_response,
    close_with_taps,
    declare_system,
    listed_column,
    require_odd_length,
)
from solver.topics.structures.forms import FORMS, ask_for_structures, realize_all

MOST_TAPS = 301

_EDGES = Reader(FREQUENCIES.read, "a list of [from, to] pairs")


@frozen(kw_only=True)
class Data(SamplingKeys):
    length: int = key(whole(3, MOST_TAPS), "The number of taps.", aliases=("N",))
    bands: tuple[Measure, ...] = key(_EDGES, "The bands, in rising order within 0 to π.")
    desired: tuple[Scalar, ...] = key(numbers_of(REAL), "The amplitude wanted in each band.")
    weights: tuple[Scalar, ...] = key(
        numbers_of(POSITIVE), "The weight of each band's error; 1 if left out.", default=()
    )
    realize: tuple[str, ...] = key(FORMS, "Structures to draw.", default=(), aliases=("realise",))


@frozen
class Givens:
    length: int
    bands: list[remez.Band]
    forms: tuple[str, ...]


def pose(data: Data, sheet: Sheet) -> Givens:
    rows = _validated(data)
    sheet.setting(
        "A symmetric FIR filter of length {} is to have the least possible peak of weighted error over these bands.",
        data.length,
    )
    sheet.task(
        "Find the symmetric FIR filter of length {} whose largest weighted error over these bands is least.",
        data.length,
    )
    columns = zip(("from", "to", "desired", "weight"), zip(*rows, strict=True), strict=True)
    sheet.table(*(listed_column(heading, heading, values) for heading, values in columns))
    data.mention_assumed_period(sheet)
    data.mention_unused_period(sheet)
    ask_for_structures(sheet, data.realize)
    return Givens(data.length, [remez.Band(*map(float, row)) for row in rows], data.realize)


def work(givens: Givens, sheet: Sheet) -> None:
    found = _exchange(givens.length, givens.bands)
    with sheet.step("Count the alternations that are needed"):
        model = state_model(sheet, givens.length)
        needed = alternation.state_theorem(sheet, len(found.coefficients))
    with sheet.step("Exchange the trial frequencies", weight=4):
        ripple = level_error(sheet, found.iterations)
    coefficients = [Scalar.of(value) for value in found.coefficients]
    taps = taps_from(sheet, coefficients, givens.length)
    system, amplitude = declare_system(sheet, taps)
    confirm_model(sheet, model, coefficients, amplitude)
    sheet.answer("ripple", ripple, asks="the weighted ripple {}")
    with sheet.only_for("ripple"):
        sheet.result(ripple)
    close_with_taps(sheet, taps, system)
    with sheet.on_request("response"):
        close_with_response(sheet, taps, system, amplitude)
    realize_all(sheet, system, givens.forms, "realize")
    with sheet.check("Check the alternations", only_for=("alternations",)):
        count = alternation.check(sheet, found, givens.bands, taps, ripple, needed)
        sheet.answer("alternations", count, asks="the number of alternations of the error")
        alternation.warn_of_overshoot(sheet, system, givens.bands, ripple)
        alternation.draw_gain(sheet, system, givens.bands, ripple)


def _validated(data: Data) -> list[tuple[Scalar, Scalar, Scalar, Scalar]]:
    edges = [data.below_nyquist(edge, "bands", may_touch=True) for edge in data.bands]
    if len(edges) % 2 or any(low >= high for low, high in pairwise(edges)):
        raise InputError(
            "these are not pairs of rising edges with gaps between them",
            'Write them like [[0, "0.3pi"], ["0.5pi", "pi"]].',
            "bands",
        )
    desired = per_item(data.desired, len(edges) // 2, "desired", "bands")
    weights = per_item(data.weights, len(desired), "weights", "bands")
    if not any(desired) or (len(set(desired)) == 1 and data.length % 2):
        raise InputError(
            "one value throughout is met exactly by a plain delay, with no ripple to level",
            "Give two or more different values.",
            "desired",
        )
    if edges[-1] == PI and desired[-1]:
        band = "bandstop" if desired[0] and not edges[0] else "highpass"
        require_odd_length(band, data.length, "length")
    return list(zip(edges[::2], edges[1::2], desired, weights, strict=True))


def _exchange(length: int, bands: Sequence[remez.Band]) -> remez.Exchange:
    found = remez.exchange([float(multiple) for multiple in harmonics(length)], bands)
    if found is None:
        raise InputError(
            "the exchange does not settle: the error is lost in rounding",
            "Use fewer taps, or narrow the gaps between the bands.",
            "length",
        )
    return found


def level_error(sheet: Sheet, iterations: Sequence[remez.Iteration]) -> Quantity[Scalar]:
    """Make the error ±δ at the trial frequencies, and move them to its peaks, until no peak is above |δ|."""
    delta = Symbol("delta")
    sheet.say(
        "Each round solves the linear equations that make the error {} and {} in turn at the trial frequencies. The "
        "peaks of that error are the next trial frequencies, until no peak is above {}.",
        delta,
        -delta,
        abs(delta),
    )
    levels = Named(abs(delta), tuple(Scalar.of(abs(item.delta)) for item in iterations))
    peaks = named("peak", tuple(Scalar.of(item.peak) for item in iterations))
    alternation.confirm_bracket(sheet, levels, peaks)
    rounds = tables.labels("round", (str(at) for at, _ in enumerate(iterations, 1)))
    sheet.table(rounds, tables.items(levels), tables.items(peaks, heading="largest error"))
    _list_trials(sheet, iterations)
    return sheet.derive("delta", peaks.value[-1], boxed=True, aliases=("ripple",))


def _list_trials(sheet: Sheet, iterations: Sequence[remez.Iteration]) -> None:
    count, most = len(iterations[0].frequencies), alternation.MOST_LISTED_POINTS
    if count > most:
        sheet.say("The trial frequencies of each round (the first {} of {}), in multiples of {}:", most, count, pi)
    else:
        sheet.say("The trial frequencies of each round, in multiples of {}:", pi)
    columns = [
        tables.items(alternation.in_pi(sheet, item.frequencies[:most]), "decimal", f"round {at}")
        for at, item in enumerate(iterations, 1)
    ]
    sheet.table(tables.labels("point", (str(at) for at, _ in enumerate(columns[0].cells, 1))), *columns)
