"""The band that a system passes, and its half-power frequencies."""

from __future__ import annotations

import math
from collections.abc import Sequence

from solver.algebra import write
from solver.algebra.formula import Formula, Named, Symbol
from solver.algebra.functions import call
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.resonances import refined, resonances
from solver.algebra.scalar import ONE, PI, ZERO, Scalar
from solver.algebra.values import Region
from solver.algebra.write import cos, j, omega
from solver.record.blocks import Quantity
from solver.record.figures import Chart, Curve, Marks, Panel
from solver.record.sheet import Sheet, named
from solver.record.views import stated, worded
from solver.topics.common import plots
from solver.topics.common.bands import BAND_NAMES
from solver.topics.common.roots import in_falling_powers, show_roots
from solver.topics.systems.reach import UNSTABLE, decline, holds_circle, order_of, out_of_reach
from solver.topics.systems.squared_gain import SquaredGain, cosine_between, cosine_series

_ASKS = {"band": "the band that it passes", "half_power": "its half-power frequencies"}
_WORDS = {
    **{band: f"a {name} filter" for band, name in BAND_NAMES.items()},
    "allpass": "an all-pass filter",
    "other": "a filter of none of the usual bands",
}
# By whether ω = 0 is passed, and how many edges there are.
_BANDS = {(True, 1): "lowpass", (False, 1): "highpass", (False, 2): "bandpass", (True, 2): "bandstop"}
_LONGEST_WRITTEN = 6
_TOLERANCE = 1e-20
_FLAT_DECIBELS, _ROUNDING = 0.5, 0.02
c = Symbol("c")


def _gain(system: Named[Ratio], frequency: Formula | Scalar) -> Formula:
    return abs(system.at(write.exp(j * frequency)))


def find_band(sheet: Sheet, system: Quantity[Ratio], region: Region) -> None:
    """The passband is where |H|² is at least half of its peak."""
    ratio = system.value
    if reason := _obstacle(ratio, region):
        decline(sheet, "Look at the gain", reason, _ASKS)
        return
    power = SquaredGain(ratio)
    with sheet.step("Find the squared gain", on_request=_ASKS):
        _write_squared_gain(sheet, system)
        peak = find_peak(sheet, system, power)
    with sheet.step("Find the half-power frequencies", weight=2, on_request=("half_power",)):
        edges = _find_half_power(sheet, system, power, peak)
    with sheet.step("Name the band", on_request=("band",)):
        band = _name_band(sheet, system, power)
    with sheet.step("Sketch the gain", weight=0, on_request=_ASKS):
        caption = "The gain. The dashed line marks half of the peak power."
        sheet.figure(caption, lambda: _chart(ratio, float(peak.value), edges.value))
    sheet.offer("band", band, asks=_ASKS["band"])
    sheet.offer("half_power", edges, asks=_ASKS["half_power"])


def _obstacle(ratio: Ratio, region: Region) -> str:
    if reason := out_of_reach(ratio):
        return reason
    if not holds_circle(region):
        return f"{UNSTABLE} and has no frequency response."
    if not ratio.is_real:
        return "The coefficients are complex, so the gain is not even in frequency and the usual bands do not apply."
    return ""


def _over(ratio: Ratio, top: Formula, bottom: Formula) -> Formula:
    return top / bottom if ratio.below else top


def _write_squared_gain(sheet: Sheet, system: Named[Ratio]) -> None:
    ratio = system.value
    if sheet.is_replay or order_of(ratio) > _LONGEST_WRITTEN:
        return
    sheet.say(
        "Put {}, and multiply by the conjugate. Opposite powers pair into cosines.", write.eq(write.z, plots.ON_CIRCLE)
    )
    series = _over(ratio, cosine_series(ratio.numerator), cosine_series(ratio.denominator))
    sheet.equate(_gain(system, omega) ** 2, series, tolerance=_TOLERANCE)


def find_peak(sheet: Sheet, system: Named[Ratio], power: SquaredGain) -> Named[Scalar]:
    peak, place = named("G_max", call("sqrt", power.peak).tidy()), call("acos", power.peak_cosine).tidy()
    if power.is_flat:
        sheet.conclude("The gain is {} at every frequency.", peak.value)
        return peak
    sheet.conclude("The gain is greatest at {}.", write.eq(omega, place))
    sheet.equate(peak, _gain(system, place), peak.value, tolerance=_TOLERANCE)
    return peak


def _find_half_power(
    sheet: Sheet, system: Named[Ratio], power: SquaredGain, peak: Named[Scalar]
) -> Quantity[tuple[Scalar, ...]]:
    """|H|² = G_max²/2 is a polynomial equation in cos ω."""
    half = (power.peak / 2).tidy()
    equation = (power.above - power.below * half).tidy()
    cosines = [cosine_between(equation, *edge) for edge in power.edges(0.5)]
    cosines += [end for end in (ONE, -ONE) if power.at(end) == half]
    cosines.sort(reverse=True)
    found = tuple(call("acos", cosine).tidy() for cosine in cosines)
    edges = sheet.derive(
        "omega_c", found, show=False, unit="rad/sample", aliases=("half_power", "omega_3dB", "omega_3")
    )
    if not found:
        sheet.conclude("The power never falls to half of its peak.")
        sheet.result_sentence("There is no half-power frequency.")
        return edges
    sheet.conclude("Set the squared gain to {}.", sheet.confirm(write.eq(peak**2 / 2, half)))
    _solve_for_cosine(sheet, power, half, equation)
    for cosine, frequency in zip(cosines, found, strict=True):
        sheet.equate(named("omega_c", frequency), write.acos(cosine), frequency, unit="rad/sample")
        sheet.confirm(write.eq(2 * (_gain(system, frequency) / peak) ** 2, 1), tolerance=_TOLERANCE)
    sheet.result_sentence("The power is half of its peak at {} rad/sample.", stated(edges))
    return edges


def _solve_for_cosine(sheet: Sheet, power: SquaredGain, half: Scalar, equation: Polynomial) -> None:
    if equation.degree > _LONGEST_WRITTEN:
        sheet.conclude(
            "That is an equation of degree {} in {}, which is solved numerically.", equation.degree, cos(omega)
        )
        return
    sheet.conclude("With {}, that is", write.eq(c, cos(omega)))
    right: Formula = write.number(half)
    if power.below.degree > 0:
        right = right * in_falling_powers(power.below, c)
    left, collected = in_falling_powers(power.above, c), in_falling_powers(equation, c)
    sheet.confirm(write.eq(left, right + collected), tolerance=_TOLERANCE)
    sheet.state(write.eq(left, right))
    sheet.state(write.eq(collected, 0))
    if equation.degree == 2:
        show_roots(sheet, equation, c)
    elif equation.degree > 2:
        sheet.conclude("Its roots are found numerically.")
    if equation.degree > 1:
        sheet.say("Each real root from {} to {} gives a frequency.", -1, 1)


def _name_band(sheet: Sheet, system: Named[Ratio], power: SquaredGain) -> Quantity[str]:
    name = "allpass"
    if not power.is_flat and _is_rounded_all_pass(system.value, power):
        sheet.conclude(
            "To the digits given, each zero is the reflection of a pole in the unit circle. Their rounding leaves the "
            "gain varying by just {} dB.",
            Scalar.of(f"{power.spread:.2g}"),
        )
    elif not power.is_flat:
        for frequency, cosine in ((ZERO, ONE), (PI / 2, ZERO), (PI, -ONE)):
            size = call("sqrt", abs(power.at(cosine))).tidy()
            sheet.equate(_gain(system, frequency), size, tolerance=_TOLERANCE)
        name = _band_by_edges(sheet, power)
    band = sheet.derive("band", name, show=False)
    sheet.conclude("So this is {}.", worded(band, _WORDS))
    sheet.result_sentence("It is {}.", worded(band, _WORDS))
    return band


def _is_rounded_all_pass(ratio: Ratio, power: SquaredGain) -> bool:
    """Whether the zeros mirror the poles, and the gain is flat, as nearly as three typed digits allow."""
    zeros, poles = ([complex(root) for root in with_repeats(side) if root] for side in (ratio.zeros, ratio.poles))
    if not poles or len(zeros) != len(poles) or power.spread > _FLAT_DECIBELS:
        return False
    return all(min(abs(zero * pole.conjugate() - 1) for zero in zeros) < _ROUNDING for pole in poles)


def _band_by_edges(sheet: Sheet, power: SquaredGain) -> str:
    share, level = 0.5, "above half of its peak"
    if not power.edges(share):
        share, level = (1 + min(power.shares.values())) / 2, "in the upper half of its narrow range"
    name = _BANDS.get((power.sides(share)[0][1], len(power.edges(share))), "other")
    places = {
        "lowpass": "only at the low frequencies",
        "highpass": "only at the high frequencies",
        "bandpass": "only in one band between the two ends",
        "bandstop": "everywhere but in one band between the two ends",
        "other": "in several separate bands",
    }
    sheet.conclude("The power is {} {}.", level, places[name])
    return name


def _chart(ratio: Ratio, peak: float, edges: Sequence[Scalar]) -> Chart:
    level, height = plots.decibels(ratio), peak / math.sqrt(2)
    xs = refined(sorted([*plots.grid(0, math.pi, 700), *map(float, edges)]), resonances(ratio))
    layers = [
        Curve([0, math.pi], [height, height], "dashed"),
        Curve(xs, [10 ** (level(x) / 20) for x in xs]),
    ]
    marks = Marks([complex(float(edge), height) for edge in edges], "dot")
    panel = Panel(
        [*layers, marks], plots.DIGITAL_AXIS, plots.response_label(), (0, math.pi), (0, 1.1 * peak), in_pi=True
    )
    return Chart([panel], panel_height=1.8)
