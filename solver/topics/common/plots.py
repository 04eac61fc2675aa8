"""The figures that several topics draw."""

from __future__ import annotations

from cmath import exp, rect
from collections.abc import Callable, Iterable, Sequence
from math import isfinite, log10, pi
from typing import Literal

from solver.algebra import write
from solver.algebra.formula import Applied, Formula, Symbol
from solver.algebra.precision import mp
from solver.algebra.ratio import Ratio
from solver.algebra.resonances import Resonance, refined
from solver.algebra.roots import Root
from solver.algebra.scalar import Scalar
from solver.algebra.values import Region, Samples
from solver.record.figures import Caption, Chart, Curve, Layer, Marks, Panel, Shade, Stems

ON_CIRCLE = write.exp(write.j * write.omega)
ON_AXIS = write.j * write.Omega
DIGITAL_AXIS: Caption = (write.omega, " (rad/sample)")
_FLOOR = 1e-300


def grid(low: float, high: float, count: int = 400) -> list[float]:
    return [low + (high - low) * at / (count - 1) for at in range(count)]


def ellipse(across: float, upright: float) -> list[complex]:
    return [complex(across * point.real, upright * point.imag) for point in (rect(1, t) for t in grid(0, 2 * pi, 181))]


def outline(points: Sequence[complex], style: Literal["dashed", "faint"] = "dashed") -> Curve:
    return Curve([point.real for point in points], [point.imag for point in points], style)


def decibels(ratio: Ratio) -> Callable[[float], float]:
    """The gain in dB at a frequency, in doubles. Logarithms are summed by factor, so no order overflows."""
    gain = float(mp.log10(abs(ratio.gain.approx)))
    sides = [
        (sign, [complex(value) for value in reversed(factor.coefficients)])
        for sign, factors in ((1, ratio.above), (-1, ratio.below))
        for factor in factors
    ]

    def at(frequency: float) -> float:
        x = exp(-1j * frequency) if ratio.is_digital else 1j * frequency
        level = gain + ratio.shift * log10(abs(x) + _FLOOR)
        for sign, coefficients in sides:
            value = 0j
            for coefficient in coefficients:
                value = value * x + coefficient
            level += sign * log10(abs(value) + _FLOOR)
        return 20 * level

    return at


def plane(layers: Sequence[Layer], variable: Formula, reach: float) -> Panel:
    span = (-reach, reach)
    return Panel(layers, write.real(variable), write.imag(variable), span, span, is_plane=True)


def root_marks(ratio: Ratio) -> list[Marks]:
    """Crosses and rings; a repeated root carries its multiplicity."""
    sides: list[tuple[tuple[Root, ...], Literal["pole", "zero"]]] = [(ratio.poles, "pole"), (ratio.zeros, "zero")]
    return [
        Marks([complex(root.value) for root in found], shape, list(map(_multiplicity_label, found)))
        for found, shape in sides
    ]


def _multiplicity_label(root: Root) -> str:
    if root.multiplicity == 1:
        return ""
    return str(root.multiplicity)


def z_plane(ratio: Ratio, region: Region | None = None) -> Chart:
    marks = root_marks(ratio)
    poles, zeros = ([abs(point) for point in layer.points] for layer in marks)
    nearby = max([1.0, *poles])
    reach = 1.35 * max([nearby, *(radius for radius in zeros if radius < 4 * nearby)])
    layers: list[Layer] = []
    if region is not None:
        inner, outer = float(region.inner), min(float(region.outer), 2 * reach)
        layers = [Shade(ellipse(outer, outer) + ellipse(inner, inner)[::-1])]
        layers += [outline(ellipse(radius, radius), "faint") for radius in (inner, outer) if radius]
    return Chart([plane([*layers, outline(ellipse(1, 1)), *marks], write.z, reach)], panel_height=2.3)


def stems(label: Caption, indices: Iterable[int], value_at: Callable[[int], Scalar], index: Symbol = write.n) -> Panel:
    """A real sequence as it is; of a complex one, the magnitude."""
    xs = list(indices)
    values = [complex(value_at(at)) for at in xs]
    if not any(value.imag for value in values):
        return Panel([Stems(xs, [value.real for value in values])], index, label)
    if isinstance(label, Formula):
        label = abs(label)
    return Panel([Stems(xs, [abs(value) for value in values])], index, label)


def sample_stems(label: Caption, samples: Samples, index: Symbol = write.n) -> Panel:
    return stems(label, samples.indices, samples.at, index)


def response_label(is_digital: bool = True) -> Formula:
    if is_digital:
        return abs(Applied(Symbol("H"), ON_CIRCLE))
    return abs(Applied(Symbol("H_a"), ON_AXIS))


def response_chart(
    level: Callable[[float], float],
    limits: Sequence[tuple[float, float, float, float]] = (),
    end: float = pi,
    is_digital: bool = True,
    extra: Sequence[Layer] = (),
    peaks: Sequence[Resonance] = (),
) -> Chart:
    """The gain, plain and in dB. Each limit is (from, to, least gain, most gain); what it forbids is shaded."""
    xs = sorted({*grid(0, end, 700), *(x for low, high, _, _ in limits for x in grid(low, high, 120))})
    xs = refined(xs, peaks, is_periodic=is_digital)
    levels = [level(x) for x in xs]
    top = max(10 ** (min(max(levels), 200) / 20), 1.0) * 1.1
    quietest = min([20 * log10(most) for _, _, least, most in limits if not least], default=-50)
    floor = min(quietest - 25, -40)
    plain_span, decibel_span = (0.0, top), (floor, _in_decibels(top) + 4)
    plain = [*extra, *_forbidden(limits, plain_span, float), Curve(xs, [10 ** (min(y, 200) / 20) for y in levels])]
    logarithmic = [*_forbidden(limits, decibel_span, _in_decibels), Curve(xs, [max(y, floor - 5) for y in levels])]
    x_label = DIGITAL_AXIS if is_digital else (write.Omega, " (rad/s)")
    panels = [
        Panel(plain, x_label, response_label(is_digital), (0, end), plain_span, in_pi=is_digital),
        Panel(logarithmic, x_label, "gain (dB)", (0, end), decibel_span, in_pi=is_digital),
    ]
    return Chart(panels, columns=2, panel_height=1.8)


def _in_decibels(gain: float) -> float:
    return 20 * log10(gain + _FLOOR)


def _forbidden(
    limits: Sequence[tuple[float, float, float, float]], span: tuple[float, float], height: Callable[[float], float]
) -> list[Layer]:
    """Shade above each most gain and below each least gain, out to the edge of the panel."""
    bottom, ceiling = span
    shades: list[Layer] = []
    for low, high, least, most in limits:
        bands = []
        if isfinite(most):
            bands.append((height(most), ceiling))
        if least:
            bands.append((bottom, height(least)))
        shades += [Shade([complex(low, a), complex(high, a), complex(high, b), complex(low, b)]) for a, b in bands]
    return shades
