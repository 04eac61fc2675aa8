"""The plots of a frequency response."""

from __future__ import annotations

from cmath import exp, phase, rect
from collections.abc import Sequence
from math import nan, pi, remainder, tau

from solver.algebra.ratio import Ratio
from solver.algebra.resonances import Resonance, refined
from solver.record.figures import Caption, Chart, Curve, Panel
from solver.topics.common import plots
from solver.topics.ztransform.response_terms import Factor

_MOST_DECIBELS = 2000
_END_GAP = 1e-4  # at a root on the circle there is no phase


def response_panels(ratio: Ratio, factors: Sequence[Factor]) -> Chart:
    peaks = [Resonance(float(factor.angle), abs(float(1 - factor.radius))) for factor in factors]
    gap = _END_GAP if any(factor.radius == 1 for factor in factors) else 0
    xs = refined(plots.grid(gap if ratio.is_real else -pi, pi - gap, 600), peaks)
    levels = list(map(plots.decibels(ratio), xs))
    floor = max(levels) - 80
    angles, delays = _phase_and_delay(ratio, factors, xs)
    curves: dict[Caption, list[float]] = {
        plots.response_label(): _gains(levels, factors),
        "gain (dB)": [max(level, floor) for level in levels],
        "phase (rad)": _broken_at_jumps(angles),
        "delay (samples)": [round(delay, 9) for delay in delays],
    }
    panels = [
        Panel([Curve(xs, ys)], plots.DIGITAL_AXIS, label, (round(xs[0], 3), pi), in_pi=True)
        for label, ys in curves.items()
    ]
    return Chart(panels, columns=2, panel_height=1.4)


def _gains(levels: list[float], factors: Sequence[Factor]) -> list[float]:
    """The peak at a pole on the unit circle has no top, and is cut off so that the rest can be seen."""
    ceiling: float = _MOST_DECIBELS
    if any(factor.power < 0 and factor.radius == 1 for factor in factors):
        ceiling = sorted(levels)[len(levels) // 2] + 26
    return [10 ** (min(level, ceiling) / 20) for level in levels]


def _phase_and_delay(ratio: Ratio, factors: Sequence[Factor], xs: list[float]) -> tuple[list[float], list[float]]:
    """The same sums as on the page, in doubles."""
    start = float(ratio.gain.angle())
    angles, delays = [start - ratio.shift * x for x in xs], [float(ratio.shift)] * len(xs)
    for factor in factors:
        root, is_on_circle = rect(float(factor.radius), float(factor.angle)), factor.radius == 1
        for at, x in enumerate(xs):
            turned = root * exp(-1j * x)
            angles[at] += factor.power * phase(1 - turned)
            if is_on_circle:
                delays[at] += factor.power / 2
            else:
                delays[at] += factor.power * (turned / (turned - 1)).real
    return [remainder(angle, tau) for angle in angles], delays


def _broken_at_jumps(angles: list[float]) -> list[float]:
    drawn: list[float] = []
    for angle in angles:
        if drawn and abs(angle - drawn[-1]) > 3:
            drawn.append(nan)
        else:
            drawn.append(angle)
    return drawn
