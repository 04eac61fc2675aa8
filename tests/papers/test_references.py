"""Every kind's answers, as the input of each key that fits them.

A part that is given `@a.name` must answer as it does when it is given that answer's plain data, with its unit.
"""

import re
import tomllib
from functools import cache

import pytest
import sympy
from numpy.polynomial.polynomial import polyval

import solver
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.values import Function, Samples
from tests.support import PROBLEMS, answers, array, refusal

EXAMPLES = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted((PROBLEMS / "kinds").glob("*.toml"))}
SOURCES = EXAMPLES | {
    "endless-correlation": {"kind": "correlation", "x": "0.5^n u[n]"},
    "sinc": {"kind": "inverse-dtft", "X": "1 for |w| < pi/4"},
    "two-sincs": {"kind": "inverse-dtft", "X": "e^(-j2w) for pi/4 < |w| < pi/2"},
    "differentiator": {"kind": "inverse-dtft", "X": "j w"},
    "ideal-band": {"kind": "dtft", "x": "sin(pi n/4)/(pi n)"},
    "impulses": {"kind": "dtft", "x": "cos(pi n/3) + 0.5^n u[n]"},
    "half-power": {"kind": "system", "H": "1 + z^-1", "find": ["half_power", "response"]},
    "bins": {"kind": "dft", "x": [1, 2, 3], "sample_rate": 9, "find": "frequencies"},
    "stretched": {"kind": "multirate", "spectrum": [[0, 1], ["pi/4", 0]], "stages": ["down 2"]},
    "long-fir": {"kind": "fir-window", "length": 31, "cutoff": "0.3pi", "window": "hann", "find": "response"},
    "prewarped": {
        "kind": "iir-design", "method": "bilinear", "passband": "0.2pi", "stopband": "0.6pi", "passband_loss": 3,
        "stopband_loss": 12, "family": "chebyshev1", "find": ["prewarped", "Omega_3dB"],
    },
}  # fmt: skip

# For each sort of value, the parts that take it. Each has REF where the value goes.
REF = "REF"
TAKERS = {
    "finite": [
        {"kind": "signal", "x": REF},
        {"kind": "z-transform", "x": REF},
        {"kind": "convolution", "x": [1, -1], "h": REF},
        {"kind": "correlation", "x": [1, 2], "y": REF},
        {"kind": "signal-operations", "x": REF, "y": "x[1 - n]"},
    ],
    "signal": [
        {"kind": "signal", "x": REF},
        {"kind": "dtft", "x": REF, "at": [0.1, 2]},
        {"kind": "z-transform", "x": REF},
        {"kind": "convolution", "x": "cos(pi n/8)", "h": REF},
        {"kind": "dft", "x": REF, "N": 4},
        {"kind": "signal-operations", "x": REF, "y": "x[1 - n]"},
    ],
    "z": [{"kind": "frequency-response", "H": REF, "at": [1]}, {"kind": "realize", "sections": [REF]}],
    "s": [{"kind": "analog-to-digital", "H": REF, "T": 0.001}],
    "omega": [{"kind": "inverse-dtft", "X": REF}],
    "t": [{"kind": "sampling", "x": REF, "sample_rate": 7000}],
    "frequency": [
        {"kind": "frequency-response", "H": "1 + z^-1", "sample_rate": 30000, "at": REF},
        {"kind": "dtft", "x": [1, 2], "T": 0.01, "at": REF},
    ],
    "s-unit": [{"kind": "dft-plan", "N": 8, "duration": REF}],
}


@cache
def solved(source):
    return solver.solve(**SOURCES[source])


def sort_of(value, unit):
    if unit in ("Hz", "rad/s", "rad/sample"):
        return "frequency"
    if unit == "s" and isinstance(value, Scalar):
        return "s-unit"
    if isinstance(value, Function | Ratio):
        return "signal" if value.variable.name in "nkl" else value.variable.name
    return "finite" if isinstance(value, Samples) and len(value) <= 16 else None


def with_value(taker, value):
    return {key: value if item == REF else [value] if item == [REF] else item for key, item in taker.items()}


def as_typed(data, unit):
    if unit not in ("Hz", "rad/s", "rad/sample"):
        return data
    items = data["values"] if isinstance(data, dict) else data
    return [f"{item!r} {unit}" for item in (items if isinstance(items, list) else [items])]


def numbers_in(data):
    """The numbers of an answer in order. A formula has no fixed form, so its values stand for it."""
    if isinstance(data, dict) and "sympy" in data:
        formula = sympy.sympify(data["sympy"])
        return [complex(formula.subs(dict.fromkeys(formula.free_symbols, at))) for at in (0.1, 0.9, 2.5)]
    if isinstance(data, dict) and "a" in data:
        return [polyval(at, array(data["b"])) / polyval(at, array(data["a"])) for at in (0.3j, -0.7)]
    if isinstance(data, dict) and "re" not in data:
        return [number for key, item in data.items() if key != "expression" for number in numbers_in(item)]
    if isinstance(data, list):
        return [number for item in data for number in numbers_in(item)]
    return [] if data is None or isinstance(data, str) else list(array([data]))


@pytest.mark.parametrize("source", SOURCES)
def test_a_reference_means_what_its_answer_does(source):
    record = solved(source)._record
    for name, value in record.answers.items():
        unit = record.units.get(name, "")
        for taker in TAKERS.get(sort_of(value, unit), ()):
            try:
                wanted = answers(**with_value(taker, as_typed(solved(source).answers[name], unit)))
            except solver.InputError:
                continue  # this key does not fit it, as a signal that grows has no DTFT
            found = solver.solve("parts", part=[SOURCES[source], with_value(taker, f"@a.{name}")]).parts[1].answers
            assert found.keys() == wanted.keys()
            for key in wanted.keys() - {"period", "class", "stable", "zeros", "poles"}:  # these turn on exact equality
                got, expected = numbers_in(found[key]), numbers_in(wanted[key])
                assert got == pytest.approx(expected, rel=1e-6, abs=1e-8), (name, taker, key)


def second_part(first, **second):
    return solver.solve("parts", part=[SOURCES.get(str(first), first), second]).parts[1]


def test_a_lag_is_an_index():
    part = second_part("endless-correlation", kind="dtft", x="@a.r", at=[0, "pi"])
    assert part.answers["values"] == pytest.approx([4, 4 / 9])
    delayed = second_part("endless-correlation", kind="dtft", x="@a.r[l-1]", at=["pi"])
    assert delayed.answers["values"] == pytest.approx([-4 / 9])


@pytest.mark.parametrize(
    ("at", "omega"),
    [
        ("@a.frequencies[0]", 0.4),
        ("@a.frequencies", 0.4),
        ("@a.frequencies[0]/2", 0.2),
        ("@a.frequencies[0] + 1", 0.6),
        ("sqrt(@a.frequencies[0] @a.nyquist_rate)", 8**0.5 / 5),
        ("6.283185307*@a.frequencies[0]/10", 0.4),
        ("2pi @a.frequencies[0]/10", 0.4),
    ],
)
def test_a_frequency_keeps_its_hertz(at, omega):
    tone = {"kind": "sampling", "x": "cos(4 pi t)", "sample_rate": 10}
    part = second_part(tone, kind="frequency-response", H="1 + z^-1", sample_rate=10, at=at)
    assert part.answers["magnitude"] == pytest.approx([2 * sympy.cos(omega * sympy.pi / 2).evalf()])


def test_an_answer_in_the_wrong_unit_is_refused():
    message = refusal("parts", part=[SOURCES["sampling"], {"kind": "dft-plan", "N": 8, "duration": "@a.nyquist_rate"}])
    assert re.search(r"duration: .* Hz, the wrong unit", message)


@pytest.mark.parametrize(("x", "values"), [("@a.x", [1, 0]), ("2 @a.x", [2, 0]), ("@a.x cos(pi n/2)", [0, 0.5])])
def test_a_sinc_in_cases_is_transformed_back(x, values):
    assert second_part("sinc", kind="dtft", x=x, at=[0, "pi/2"]).answers["values"] == pytest.approx(values)


def test_a_sinc_has_its_energy_and_a_band_takes_a_delay():
    assert second_part("sinc", kind="signal", x="@a.x").answers["energy"] == 0.25
    x = second_part("ideal-band", kind="inverse-dtft", X="@a.X e^(-j3w)").numeric["x"]
    assert [x(3), x(5)] == pytest.approx([0.25, 1 / (2 * 3.141592653589793)])


def test_a_spectrum_of_straight_pieces_goes_through_more_stages():
    found = second_part("stretched", kind="multirate", spectrum="@a.Y", stages=["down 2"]).answers["Y"]
    assert found == answers("multirate", spectrum=[[0, 1], ["pi/4", 0]], stages=["down 4"])["Y"]


def test_a_transform_takes_the_index_of_the_maths_around_it():
    part = second_part({"kind": "dft", "x": [1, 2, 3, 4]}, kind="idft", X="@a.X e^(-j pi k/2)", N=4)
    assert part.answers["x"]["values"] == [4, 1, 2, 3]


def test_a_designed_filter_gives_its_equation():
    design = {"kind": "iir-design", "method": "bilinear", "order": 1, "cutoff": "pi/2", "find": "equation"}
    assert second_part(design, kind="system", equation="@a.equation").answers["Hz"] == {"b": [0.5, 0.5], "a": [1]}


def test_a_condition_can_be_assumed():
    system = {"kind": "system", "H": "1/(1 - a z^-1)", "find": "stable"}
    assert second_part(system, **system, assume="@a.stable").answers["stable"] is True


def test_a_gain_called_k_is_not_an_index():
    decay = {"kind": "inverse-z", "X": "1/(1 - 0.5z^-1)", "roc": "causal"}
    assert second_part(decay, kind="z-transform", x="k*@a.x").exact["X"].subs({"z": 1, "k": 3}) == 6
    assert second_part(decay, kind="z-transform", x="@a.x[n-k]").exact["X"].subs({"z": 2, "k": 1}) * 3 == 2
