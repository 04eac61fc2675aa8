"""Each line is true with the numbers that it prints. The printed text is read back, as a student would read it."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

import solver
from solver.algebra import write
from solver.algebra.evaluate import evaluate
from solver.algebra.scalar import Scalar
from solver.errors import InputError
from solver.reading.maths import read_formula
from solver.record.blocks import Figure
from solver.record.figures import Curve
from tests.support import answers, page, printed_number
from tools.random_problems import random_problem


def equations(solution):
    return [block["text"] for step in solution.steps for block in step["blocks"] if block["type"] == "equation"]


def printed_function(solution, name, variable, at):
    line = next(text for text in reversed(equations(solution)) if text.startswith(f"{name} ="))
    return complex(evaluate(read_formula(line.rpartition(" = ")[2]), {variable: Scalar.of(at)}))


def all_pass(radius, angle):
    a = [1, -2 * radius * np.cos(angle), radius**2]
    return {"poles": f"{radius} e^(±j {angle!r})", "zeros": f"e^(±j {angle!r})/{radius}"}, (a[::-1], a)


def test_a_number_that_looks_exact_gives_an_exact_result():
    spec = ["0.707 <= |H| <= 1 for 0 <= w <= pi/2", "|H| <= 0.2 for 3pi/4 <= w <= pi"]
    base, result = re.search(r"K = Ω_c\^N = (\S+)² = (\S+)", page("iir-design", method="bilinear", spec=spec)).groups()
    assert f"{float(base) ** 2:.4g}" == result == "3.999"


@settings(max_examples=30)
@given(st.randoms(use_true_random=False))
def test_arithmetic_on_the_page_comes_out(random):
    kind, keys = random_problem(random)
    for line in equations(solver.solve(kind, **keys)):
        values = []
        for side in line.split(" = ")[1:]:
            if not re.search(r"[^\d\s.+−×/()√jπ⁰¹²³⁴⁵⁶⁷⁸⁹⁻|]", side):
                try:
                    values.append(printed_number(side))
                except InputError:
                    continue
        if values and values[-1]:
            assert values == pytest.approx([values[-1]] * len(values), rel=1.6e-3), line


@pytest.mark.parametrize(("radius", "angle"), [(0.999, np.pi / 5), (0.99, 0.1), (0.9995, 2.9)])
def test_the_printed_group_delay_holds_at_a_resonance(radius, angle):
    keys, system = all_pass(radius, angle)
    solution = solver.solve("frequency-response", **keys)
    for at in (angle, angle + (1 - radius), 1):
        wanted = signal.group_delay(system, [at])[1][0]
        assert printed_function(solution, "τ(ω)", write.omega, at) == pytest.approx(wanted, rel=0.01)


def test_a_printed_spectrum_holds_at_its_peak():
    solution = solver.solve("dtft", x="0.995^n cos(n) u[n]")
    n = np.arange(10_000)
    wanted = np.sum(0.995**n * np.cos(n) * np.exp(-1j * n))
    assert printed_function(solution, "X(ω)", write.omega, 1) == pytest.approx(wanted, rel=0.01)


def test_terms_that_nearly_cancel_get_digits():
    solution = solver.solve("inverse-z", X="1/((1 - 0.7z^-1)(1 - 0.7003z^-1))", roc="causal")
    assert printed_function(solution, "x[n]", write.n, 1) == pytest.approx(1.4003, rel=0.01)


def curves(solution):
    charts = (block.draw() for step in solution._record.steps for block in step.blocks if isinstance(block, Figure))
    panels = (panel for chart in charts for panel in chart.panels if panel.in_pi)
    return [layer for panel in panels for layer in panel.layers if isinstance(layer, Curve)]


@pytest.mark.parametrize(
    ("kind", "keys", "peak"),
    [
        ("frequency-response", all_pass(0.999, np.pi / 5)[0], 1999),
        ("frequency-response", {"H": "1/(1 - 0.9999z^-1)"}, 10_000),
        ("dtft", {"x": "0.9999^n cos(n) u[n]"}, 5000),
        ("system", {"poles": "0.9999 e^(±j)", "find": "band"}, 1 / (2e-4 * np.sin(1))),
    ],
)
def test_a_plot_reaches_a_narrow_peak(kind, keys, peak):
    highest = max(np.nanmax(curve[1]) for curve in curves(solver.solve(kind, **keys)))
    assert highest == pytest.approx(peak, rel=0.01)


@pytest.mark.parametrize(
    ("length", "bands", "desired", "zeros"),
    [
        (15, [0, 0.4, 0.6, 1], [0, 1], [1, 3, 5]),
        (59, [0, 0.4, 0.6, 1], [1, 0], range(1, 29, 2)),
        (21, [0, 0.2, 0.35, 0.65, 0.8, 1], [0, 1, 0], [1, 3, 5, 7, 9]),
        (7, [0, 0.25, 0.75, 1], [1, -1], [1, 3]),
    ],
)
def test_the_zero_taps_of_a_mirrored_design_are_zero(length, bands, desired, zeros):
    solution = solver.solve("fir-equiripple", length=length, bands=[f"{edge}pi" for edge in bands], desired=desired)
    taps = solution.numeric["h"]
    assert not taps[list(zeros)].any() and not re.search("10⁻(⁹|¹[⁰¹²³⁴⁵⁶⁷⁸⁹])", str(solution))
    assert taps == pytest.approx(signal.remez(length, bands, desired, fs=2, grid_density=256), abs=1e-5)


def test_doubles_that_mirror_have_their_zero_at_pi():
    b, a = signal.ellip(3, 1, 30, 0.3)
    assert answers("frequency-response", b=b, a=a, at="pi")["magnitude"] == [0]
    assert answers("frequency-response", H=(b, a), at="pi")["magnitude"] == [0]


def test_a_jump_in_the_phase_does_not_excuse_the_other_points():
    solution = solver.solve("frequency-response", zeros="e^(±j 0.7)", poles="0.9999 e^(±j 0.7)", at=0.7001)
    first, second = map(float, re.findall(r"arg\(1 − ([\d.]+) cos", str(solution))[-2:])
    assert (first, second) == pytest.approx((2 * np.cos(0.7), 1.9998 * np.cos(0.7)), abs=1e-6)
