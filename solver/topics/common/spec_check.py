"""The last step of a design: the gain reached, against the gain asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isclose

from attrs import frozen

from solver.algebra import write
from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Formula, FormulaLike, Number, Symbol
from solver.algebra.functions import call
from solver.algebra.ratio import Ratio
from solver.algebra.resonances import resonances
from solver.algebra.scalar import J, Scalar
from solver.record import tables
from solver.record.figures import Chart
from solver.record.sheet import Sheet, named
from solver.topics.common import plots

SLACK = Scalar.of("1e-9")
_GRID_POINTS = 100
_NOISE_IN_DECIBELS = 1e-6


@frozen
class Limit:
    """A least gain over a passband, whose upper limit is 1, or a most gain over a stopband."""

    is_passband: bool
    low: Scalar
    high: Scalar
    gain: Scalar

    def allowed(self) -> tuple[float, float]:
        """The least gain and the most."""
        if self.is_passband:
            return float(self.gain), 1.0
        return 0.0, float(self.gain)


@frozen
class Reading:
    """The gain at one frequency of a band."""

    limit: Limit
    frequency: Scalar
    gain: Scalar
    is_edge: bool

    @property
    def margin(self) -> Scalar:
        """How far the gain is on the right side of its limit, as a share of that limit."""
        if self.limit.is_passband:
            return self.gain / self.limit.gain - 1
        return 1 - self.gain / self.limit.gain

    @property
    def is_met(self) -> bool:
        return self.margin >= -SLACK

    @property
    def place(self) -> str:
        band = "passband" if self.limit.is_passband else "stopband"
        if self.is_edge:
            return f"{band} edge"
        return f"{band}, at worst"


def gain_at(ratio: Ratio, frequency: Scalar) -> Scalar:
    if ratio.is_digital:
        return abs(ratio.at(call("exp", J * frequency.inexact()))).tidy()
    return abs(ratio.at(J * frequency)).tidy()


def _decibels(gain: FormulaLike) -> Formula:
    return 20 * write.log10(gain)


def in_decibels(gain: Scalar) -> Formula:
    if not gain:
        return -write.inf
    return Number(evaluate(_decibels(gain)), "decimal")


def read_gains(ratio: Ratio, limits: Sequence[Limit], edges: Sequence[Scalar]) -> list[Reading]:
    """The gain at each edge, and at the worst point of a band where that is elsewhere."""
    level = plots.decibels(ratio)
    return [
        Reading(limit, point, gain_at(ratio, point), point in edges)
        for limit in limits
        for point in _telling_points(level, limit, edges)
    ]


def confirm_gain_curve(sheet: Sheet, analog: Ratio) -> None:
    """The curve in doubles, on which worst points are sought and which is drawn, gives the gain beside a pole."""
    frequency = abs(analog.poles[0].value.inexact())
    drawn = 10 ** (plots.decibels(analog)(float(frequency)) / 20)
    sheet.insist(isclose(drawn, gain_at(analog, frequency), rel_tol=0.05, abs_tol=0.01), "the gain curve is true")


def _telling_points(level: Callable[[float], float], limit: Limit, edges: Sequence[Scalar]) -> list[Scalar]:
    def badness(frequency: float) -> float:
        return -level(frequency) if limit.is_passband else level(frequency)

    points = [point for point in (limit.low, limit.high) if point in edges]
    worst = _highest_point(badness, limit)
    if badness(float(worst)) > max(badness(float(point)) for point in points) + _NOISE_IN_DECIBELS:
        points.append(worst)
    return points


def _highest_point(height: Callable[[float], float], limit: Limit) -> Scalar:
    found = max(plots.grid(float(limit.low), float(limit.high), _GRID_POINTS), key=height)
    return next((end for end in (limit.low, limit.high) if isclose(end, found)), Scalar.of(found))


def passband_overshoot(ratio: Ratio, limits: Sequence[Limit]) -> Reading | None:
    """The highest gain on a grid over the passbands, if it is above 1."""
    level = plots.decibels(ratio)
    peaks = [(limit, _highest_point(level, limit)) for limit in limits if limit.is_passband]
    readings = [Reading(limit, point, gain_at(ratio, point), is_edge=False) for limit, point in peaks]
    return max((peak for peak in readings if peak.gain > 1 + SLACK), key=lambda peak: peak.gain, default=None)


def tabulate_gains(sheet: Sheet, frequency: Symbol, readings: Sequence[Reading]) -> None:
    """A row for each reading: the gain asked, the gain reached, and whether that will do."""
    gain = Symbol("G")
    reached = tables.Rows(gain, [reading.gain for reading in readings])
    asked = named("A", tuple(reading.limit.gain for reading in readings))
    bounds = {True: "at least", False: "at most"}
    sheet.confirm(write.eq(10 ** (_decibels(gain) / 20), gain))
    sheet.table(
        tables.labels("", (reading.place for reading in readings)),
        tables.Rows(frequency, [reading.frequency for reading in readings]).index(),
        tables.labels("limit", (bounds[reading.limit.is_passband] for reading in readings)),
        tables.items(asked, "decimal", "gain asked"),
        reached.of(gain, heading="gain reached"),
        reached.of(_decibels(gain), heading="in dB", undefined=-write.inf),
        tables.verdicts("met", [named("met", reading.is_met) for reading in readings]),
    )


def draw_against(sheet: Sheet, ratio: Ratio, limits: Sequence[Limit], end: Scalar) -> None:
    if ratio.parameters or end.is_symbolic:
        return
    shaded = [(float(limit.low), float(limit.high), *limit.allowed()) for limit in limits]
    caption = "The gain of the filter."
    if limits:
        caption += " The specification forbids the shaded regions."

    def chart() -> Chart:
        level = plots.decibels(ratio)
        return plots.response_chart(level, shaded, float(end), ratio.is_digital, peaks=resonances(ratio))

    sheet.figure(caption, chart)
