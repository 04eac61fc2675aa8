"""The magnitude and the phase of a spectrum over one period."""

from __future__ import annotations

from cmath import phase
from collections.abc import Sequence
from math import nan, pi

from solver.algebra import write
from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Formula
from solver.algebra.resonances import Resonance, refined
from solver.algebra.scalar import Scalar, Undefined
from solver.record.figures import Chart, Curve, Label, Layer, Panel, Stems
from solver.topics.common import plots
from solver.topics.dtft.spectra import Spectrum


def spectrum_chart(label: Formula, spectrum: Spectrum, peaks: Sequence[Resonance] = ()) -> Chart:
    """An impulse is a stem as high as its area."""
    xs = refined(plots.grid(-pi + 1e-6, pi - 1e-6, 401), peaks)
    values = [_value(spectrum.ordinary, x + 1e-9) for x in xs]
    sizes = [abs(value) for value in values]
    places = [float(place) for place, _ in spectrum.impulses]
    areas = [complex(area) for _, area in spectrum.impulses]
    top = max([*sizes, *map(abs, areas)])
    if sorted(sizes)[-1] > 1e5 * sorted(sizes)[-20] or (areas and spectrum.terms):
        top = max([sorted(sizes)[-40], *map(abs, areas)])  # a pole on the circle would flatten the rest
    top = 1.25 * top or 1.0
    angles = [
        phase(complex(value.real, round(value.imag, 12) + 0.0)) if abs(value) > 1e-12 else 0.0 for value in values
    ]
    magnitude: list[Layer] = [Curve(xs, [size if size <= top else nan for size in sizes])]
    angle: list[Layer] = [Curve(xs, angles)]
    if areas:
        magnitude.append(Stems(places, list(map(abs, areas))))
        for place, (_, area) in zip(places, spectrum.impulses, strict=True):
            magnitude.append(Label(complex(place, float(abs(area))), write.number(abs(area).tidy()), 1j))
        angle.append(Stems(places, list(map(phase, areas))))
    panels = [
        Panel(magnitude, plots.DIGITAL_AXIS, abs(label), (-pi, pi), (0, top), in_pi=True),
        Panel(angle, plots.DIGITAL_AXIS, "phase (rad)", (-pi, pi), (-3.5, 3.5), in_pi=True),
    ]
    return Chart(panels, columns=2, panel_height=1.8)


def _value(formula: Formula, frequency: float) -> complex:
    try:
        return complex(evaluate(formula, {write.omega: Scalar.of(frequency)}, exact=False))
    except Undefined:
        return 0j
