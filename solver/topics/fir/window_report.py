"""The last step of a window design: what it really achieves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from solver.algebra import write
from solver.algebra.formula import Named
from solver.algebra.functions import call
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import INFINITY, PI, ZERO, Scalar, total
from solver.algebra.values import Samples
from solver.algebra.write import number, omega
from solver.record import tables
from solver.record.blocks import text
from solver.record.figures import Curve
from solver.record.sheet import Sheet, named
from solver.record.tables import Rows
from solver.record.views import View, valued, worded
from solver.topics.common import plots
from solver.topics.common.bands import (
    band_ranges,
)
from solver.topics.fir.taps import (
    MOST_TAPS,
    listed_column,
    response_at,
)
from solver.topics.fir.window_checks import mid_passband
from solver.topics.fir.window_plan import Plan

if TYPE_CHECKING:
    from solver.topics.fir.gains import Array, Band

_ROLES = {"p": "passband", "s": "stopband"}
_SHORTEST = "the shortest length that meets the specification with this window"
_REACHED = {
    "p": "The passband ripple is {} dB, and {} dB is allowed.",
    "s": "The least stopband loss is {} dB, and {} dB is asked for.",
}
_IDEAL_GAINS = {"p": 1.0, "s": 0.0}


def report(sheet: Sheet, design: Plan, taps: Named[Samples], system: Named[Ratio], is_normalised: bool) -> None:
    """The gain that is reached, against the tolerances, or against the ideal where there are no band edges."""
    if sheet.is_replay:
        return
    if design.letters:
        sheet.answer("meets_spec", None)
        return
    with sheet.check("Check what the filter achieves", only_for=("meets_spec", "shortest_length")):
        if design.edges["p"]:
            _against_specification(sheet, design, taps.value, system, is_normalised)
        else:
            _against_ideal(sheet, design.band, [cutoff.value for cutoff in design.cutoffs], system)
            if design.ripples:
                _against_tolerances(sheet, design, taps.value, system)


def ideal_outline(band: str, cutoffs: Sequence[Scalar]) -> Curve:
    corners = [0, *(float(cutoff) for cutoff in cutoffs for _ in range(2)), math.pi]
    levels = [1.0, 1.0, 0.0, 0.0, 1.0, 1.0] if band in ("lowpass", "bandstop") else [0.0, 0.0, 1.0, 1.0, 0.0, 0.0]
    return Curve(corners, levels[: len(corners)], "dashed")


def _in_decibels(sheet: Sheet, gain: Scalar) -> Scalar:
    if not gain:
        return -INFINITY
    level = 20 * call("log10", gain)
    sheet.confirm(write.eq(10 ** (number(level) / 20), gain), tolerance=1e-12)
    return level


def _against_ideal(sheet: Sheet, band: str, cutoffs: list[Scalar], system: Named[Ratio]) -> None:
    sheet.say("The aim is a gain near 1 in the passband, near 0 in the stopband, and near one half at a cutoff.")
    points = [ZERO, *cutoffs, PI]
    if len(cutoffs) == 2:
        points.insert(2, total(cutoffs) / 2)
    gains = named("gain", tuple(abs(response_at(system, point)).tidy() for point in points))
    levels = named("level", tuple(_in_decibels(sheet, gain) for gain in gains.value))
    sheet.table(
        Rows(omega, points).index(), tables.items(gains, "decimal", "gain"), tables.items(levels, "decimal", "in dB")
    )
    sheet.figure(
        "The gain of the filter; the ideal is dashed.",
        lambda: plots.response_chart(plots.decibels(system.value), extra=[ideal_outline(band, cutoffs)]),
    )
    sheet.answer("meets_spec", None)


def _against_tolerances(sheet: Sheet, design: Plan, taps: Samples, system: Named[Ratio]) -> None:
    """With a cutoff and no band edges, each band begins where the gain first comes closest to its ideal."""
    from solver.topics.fir.gains import Band, past_transitions

    cutoffs = [cutoff.value for cutoff in design.cutoffs]
    ranges = [item for item in band_ranges(design.band, {"p": cutoffs, "s": cutoffs}, PI) if item[0] in design.ripples]
    bands = [
        Band(float(low), float(high), _IDEAL_GAINS[role], float(design.ripples[role].value))
        for role, low, high in ranges
    ]
    bands = past_transitions(list(map(float, taps.values)), bands)
    errors = list(zip((role for role, _, _ in ranges), _largest_errors(sheet, taps, system, bands), strict=True))
    sheet.say("No band edges are given, so each tolerance is tested beyond the transition band of this filter.")
    findings, shortfalls = [], []
    for role, ripple in design.ripples.items():
        worst = max(error for place, error in errors if place == role)
        reached, asked = (_error_in_decibels(sheet, role, error) for error in (worst, ripple.value))
        findings.append(text(_REACHED[role], reached, asked))
        shortfalls.append(worst > ripple.value)
    is_met = named("meets_spec", not any(shortfalls))
    verdict = worded(is_met, {True: "meets", False: "misses"})
    sheet.answer("meets_spec", is_met, asks="whether the filter meets its specification")
    figures = text(" ".join("{}" for _ in findings), *findings)
    if is_met.value:
        sheet.conclude("{} So the filter {} the specification.", figures, verdict)
    else:
        sheet.warn("{} So the filter {} the specification.", figures, verdict)
    sheet.result_sentence("It {} the specification.", verdict)


def _against_specification(
    sheet: Sheet, design: Plan, taps: Samples, system: Named[Ratio], is_normalised: bool
) -> None:
    from solver.topics.fir.gains import Band  # NumPy is slow to load, and only this route needs it

    edges = {letter: [edge.value for edge in found] for letter, found in design.edges.items()}
    roles, lows, highs = zip(*band_ranges(design.band, edges, PI), strict=True)
    ripples = {role: ripple.value for role, ripple in design.ripples.items()}
    bands = [
        Band(float(low), float(high), _IDEAL_GAINS[role], float(ripples.get(role, math.inf)))
        for role, low, high in zip(roles, lows, highs, strict=True)
    ]
    errors = _largest_errors(sheet, taps, system, bands)
    met = [named("met", float(error) <= band.allowed) for error, band in zip(errors, bands, strict=True)]
    levels = [_error_in_decibels(sheet, role, error) for role, error in zip(roles, errors, strict=True)]
    sheet.table(
        tables.labels("band", (_ROLES[role] for role in roles)),
        listed_column("from", "omega", lows),
        listed_column("to", "omega", highs),
        tables.items(named("delta", tuple(map(ripples.get, roles))), "decimal", "error allowed", none="any"),
        listed_column("error reached", "delta", errors),
        tables.items(named("alpha", tuple(levels)), "decimal", "ripple or loss (dB)"),
        tables.verdicts("met", met),
    )
    is_met = named("meets_spec", all(finding.value for finding in met))
    verdict = worded(is_met, {True: "meets", False: "misses"})
    sheet.answer("meets_spec", is_met, asks="whether the filter meets its specification")
    if not ripples:
        sheet.conclude("The problem sets no tolerance, so there is none to miss.")
    elif is_met.value:
        sheet.conclude("The filter {} the specification.", verdict)
        with sheet.on_request("meets_spec"):
            sheet.result_sentence("It {} the specification.", verdict)
    else:
        _advise(sheet, verdict, design, taps, bands, is_normalised)
    _draw(sheet, system, [band for band in bands if band.allowed < math.inf])


def _largest_errors(sheet: Sheet, taps: Samples, system: Named[Ratio], bands: Sequence[Band]) -> list[Scalar]:
    """Found on a fine grid from the taps. H(z) must give the same error there, and no more at the band's edges."""
    import numpy

    from solver.topics.fir.gains import worst_points

    level, errors = plots.decibels(system.value), []
    found = worst_points(numpy.array([float(value) for value in taps.values]), bands)
    for band, (frequency, error) in zip(bands, found, strict=True):
        worst, *ends = (abs(10 ** (level(at) / 20) - band.ideal) for at in (frequency, band.low, band.high))
        sheet.insist(abs(max(worst, *ends) - error) <= 1e-10 * (1 + error), "this is the largest error of H(z)")
        errors.append(Scalar.of(error))
    return errors


def _error_in_decibels(sheet: Sheet, role: str, error: Scalar) -> Scalar:
    """A stopband's loss, or a passband's peak-to-peak ripple."""
    if role == "s":
        return -_in_decibels(sheet, error)
    if error >= 1:
        return INFINITY
    ripple = _in_decibels(sheet, (1 + error) / (1 - error))
    sheet.insist(
        math.isclose(math.tanh(float(ripple) * math.log(10) / 40), float(error), abs_tol=1e-12),
        "this ripple gives that error",
    )
    return ripple


def _candidate(design: Plan, is_normalised: bool, length: int) -> Array:
    """The same design at another length, in doubles."""
    from solver.topics.fir.gains import gains_at, windowed

    cutoffs = [float(cutoff.value) for cutoff in design.cutoffs]
    shape = float(design.shape.value) if design.shape else 0.0
    taps = windowed(design.band, cutoffs, design.window, shape, length)
    if is_normalised:
        taps /= gains_at(taps, [mid_passband(design.band, cutoffs)])[0] or 1
    return taps


def _advise(
    sheet: Sheet, verdict: View, design: Plan, taps: Samples, bands: Sequence[Band], is_normalised: bool
) -> None:
    from solver.topics.fir.gains import shortest_length

    candidate = partial(_candidate, design, is_normalised)
    pairs = zip(candidate(len(taps)).tolist(), map(float, taps.values), strict=True)
    sheet.insist(
        all(math.isclose(abs(a), abs(b), rel_tol=1e-6, abs_tol=1e-7) for a, b in pairs), "the search tries this design"
    )
    stride = 2 if design.band in ("highpass", "bandstop") else 1
    lengths = range(3, min(3 * len(taps) + 20, MOST_TAPS + 200), stride)
    found = shortest_length(candidate, bands, lengths)
    opening = "The filter {} the specification."
    if design.is_estimated:
        opening += " The rules for a window’s length and loss are only estimates."
    if found is None:
        sheet.warn(
            opening + " No length up to {} meets it with this window, so try more taps or lower side lobes.",
            verdict,
            lengths[-1],
        )
        sheet.answer("shortest_length", None, asks=_SHORTEST)
        sheet.result_sentence("It {} the specification.", verdict)
        return
    shortest = named("N", Scalar.of(found))
    sheet.warn(opening + " With this window the shortest length that meets it is {}.", verdict, valued(shortest))
    sheet.answer("shortest_length", shortest, asks=_SHORTEST)
    sheet.result_sentence("It {} the specification; length {} meets it.", verdict, valued(shortest))


def _draw(sheet: Sheet, system: Named[Ratio], limited: Sequence[Band]) -> None:
    shaded = [(low, high, max(ideal - stray, 0), ideal + stray) for low, high, ideal, stray in limited]
    caption = "The gain of the filter."
    if shaded:
        caption += " The specification forbids the shaded regions."
    sheet.figure(caption, lambda: plots.response_chart(plots.decibels(system.value), shaded))
