"""Names before brackets, other letters for the index and the signals, finite sums and lost superscripts."""

import numpy as np
import pytest
from scipy.signal import lfilter

from solver.notation.plain import plain
from solver.reading import maths
from solver.reading.equations import EQUATION, SYSTEM_EQUATION
from solver.reading.sequences import read_sequence
from solver.reading.spelling import respelled
from solver.reading.statements import PROSE
from tests.support import answers, assert_close, refusal

INDICES = np.arange(-3, 6)


def values(text):
    signal = read_sequence(text)
    return [complex(signal.at(int(at))) for at in INDICES]


@pytest.mark.parametrize("index", "nkm")
@pytest.mark.parametrize("name", ["u", "U", "heaviside", "Heaviside", "step", "UnitStep", "unit_step", "mu", "μ", "1"])
def test_names_of_the_step(name, index):
    assert_close(values(f"0.5^{index} {name}({index}-1)"), 0.5**INDICES * (INDICES >= 1))


@pytest.mark.parametrize(
    "name", ["δ", "d", "dirac", "DiracDelta", "impulse", "kron", "KroneckerDelta", "unitimpulse", "Delta"]
)
def test_names_of_the_impulse(name):
    assert_close(values(f"3{name}[n-2] + {name}(n)"), 3 * (INDICES == 2) + (INDICES == 0))


@pytest.mark.parametrize(
    "word", ["rect", "sinc", "SINC", "sgn", "sign", "ramp", "tri", "foo", "Sa", "max", "cosec", "r", "f", "square"]
)
def test_an_unknown_word_is_named_whole(word):
    assert f"x: {word} is not a function" in refusal("z-transform", x=f"{word}(n) u[n]")


@pytest.mark.parametrize(
    "text",
    [
        "nu[n]",
        "an u(n)",
        "z(z-1)",
        "Ts(s+1)",
        "jw(1+a)",
        "npi(1+a)",
        "a^nu(n)",
        "ncos(n)",
        "nsin(n)",
        "a^mu(m)",
        "kTs(2)",
    ],
)
def test_products_of_letters_stay_products(text):
    assert maths.read_formula(text) == maths.parse(respelled(text))


def test_a_statement_may_hold_any_word():
    assert plain(PROSE.read("Sketch $rect(n) U(n)$.")[0][1]) == "rect(n)U(n)"


@pytest.mark.parametrize(
    ("text", "power"),
    [("1/(1-0.5z-1)", "z^-1"), ("1+2z-1+z-2", "z^-1"), ("1/(1 − z −2)", "z^-2"), ("z/(z2-1)", "z^2")],
)
def test_a_lost_superscript_has_two_readings(text, power):
    message = refusal("inverse-z", X=text)
    assert "two readings" in message
    assert power in message


def test_a_lost_superscript_of_s():
    assert "s^2 or 2s" in refusal("analog-to-digital", H="1/(s2+2s+1)", T=1)


@pytest.mark.parametrize(
    ("text", "b", "a"),
    [("z/(z-1)", [1], [1, -1]), ("(2z-1)/(z-0.5)", [2], [1]), ("z/(z^2-z-1)", [0, 1], [1, -1, -1])],
)
def test_an_ordinary_subtraction_is_read(text, b, a):
    found = answers("inverse-z", X=text, roc="causal")["x"]
    assert_close(found["values"][-found["start"] :][:6], lfilter(b, a, np.eye(6)[0]))


@pytest.mark.parametrize("sign", [r"\sum", "Σ", "sum", r"\sum\limits"])
def test_a_finite_sum(sign):
    assert_close(values(sign + "_{k=-1}^{2} 2^k u[n-k]"), sum(2.0**k * (k <= INDICES) for k in range(-1, 3)))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("sum_{k=0}^{10^30} u[n-k]", "past the limit"),
        ("sum_{k=0}^{99} sum_{m=0}^{99} u[n-k-m]", "past the limit"),
        ("sum_{k=0}^{inf} u[n-k]", "whole numbers"),
        ("sum_{k=0}^{n} u[n-k]", "whole numbers"),
        ("sum_{i=0}^{2} j u[n-i]", "imaginary"),
        ("0.5^k u[m]", "may be the index"),
    ],
)
def test_an_unclear_sum_or_index_is_refused(text, fault):
    assert fault in refusal("z-transform", x=text)


@pytest.mark.parametrize(
    "text",
    [
        "y(k) - 0.5y(k-1) = x(k) + x(k-1)",
        "y[m] - 0.5y[m-1] = x[m] + x[m-1]",
        "c(k) = 0.5c(k-1) + r(k) + r(k-1)",
        "w[n] - 0.5w[n-1] = v[n] + v[n-1]",
        "u(k) = 0.5u(k-1) + e(k) + e(k-1)",
        "f[n] + f[n-1] = y[n] - 0.5y[n-1]",
        "y[n] = 0.5y[n-1] + Σ_{k=0}^{1} x[n-k]",
        "y[n] = 0.5y[n-1] + sum_{i=0}^{1} x[n-i]",
    ],
)
def test_one_equation_in_other_letters(text):
    equation = EQUATION.read(text)
    assert {at: float(value) for at, value in equation.outputs.items()} == {0: 1, -1: -0.5}
    assert {at: float(value) for at, value in equation.inputs.items()} == {0: 1, -1: 1}


@pytest.mark.parametrize("text", ["v[n] - w[n-1] = 0", "y[n] = v[n] + w[n]"])
def test_an_unclear_output_or_input_is_refused(text):
    assert "Call the output y" in refusal("difference-equation", equation=text)


def test_initial_conditions_in_the_name_of_the_output():
    found = answers("difference-equation", equation="f(k+2) = f(k+1) + f(k)", initial="f(0) = 0, f(1) = 1")["y"]
    assert_close(found["values"][-found["start"] :][:8], [0, 1, 1, 2, 3, 5, 8, 13])


def test_u_is_the_input_only_where_it_cannot_be_the_step():
    text = "y(k+1) - 0.5y(k) = u(k)"
    assert list(SYSTEM_EQUATION.read(text).inputs) == [0]
    assert EQUATION.read(text).forcing == maths.parse("u(n)")


@pytest.mark.parametrize(("text", "meant"), [("Acos(wn)", "A cos(wn)"), ("e^-amu(m)", "e^(-an) u(n)")])
def test_letters_that_look_like_a_name(text, meant):
    assert read_sequence(text) == read_sequence(meant)


@pytest.mark.parametrize(("text", "word"), [("sinc n", "sinc"), ("nr(n)", "r"), ("p[n-2]", "p")])
def test_other_shapes_of_an_unknown_function(text, word):
    assert f"x: {word} is not a function" in refusal("z-transform", x=text)


def test_initial_conditions_go_to_the_signal_that_they_name():
    keys = {"equation": "c[n] = 0.5c[n-1] + r[n-1]", "x": "u[n]"}
    assert answers("difference-equation", initial="r(-1) = 4, c(-1) = 2", **keys)["y"]["values"][8] == 5
    assert answers("difference-equation", initial="r(-1) = 4", **keys)["y"]["values"][8] == 4
    assert "no signal q" in refusal("difference-equation", initial="q(-1) = 4", **keys)


def test_x_may_be_the_only_signal():
    keys = {"equation": "x(k+2) + 3x(k+1) + 2x(k) = 0", "initial": "x(0) = 0, x(1) = 1"}
    assert answers("difference-equation", **keys)["y"]["values"][8:12] == [0, 1, -3, 7]


def test_samples_that_mix_spaces_and_commas_are_not_multiplied():
    assert "two readings" in refusal("dft", x="0.5pi 0.25pi, 3")
