import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.errors import InputError

TWO_POLES = "1/((1 - {a} z^-1)(1 - {b} z^-1))"
PROBLEMS = [
    (TWO_POLES, "causal", "partial-fractions"),
    (TWO_POLES, "|{a}| < |z| < |{b}|", "contour"),
    ("(1 + {b} z^-1)/(1 - {a} z^-1)^2", "|z| < |{a}|", "over-z"),
    ("1/(1 - 2 {a} cos({b}) z^-1 + {a}^2 z^-2)", "causal", "long-division"),
    ("(1 - {a}^{N} z^-{N})/(1 - {a} z^-1)", "causal", "partial-fractions"),
]


def inverse(X, roc=None, **keys):
    if roc:
        keys["roc"] = roc
    return solver.solve("inverse-z", X=X, **keys)


@pytest.mark.parametrize(("X", "roc", "method"), PROBLEMS)
def test_solving_and_substituting_commute(X, roc, method):
    letters = {name: name for name in "abN"}
    text = inverse(X.format(**letters), roc.format(**letters), method=method).answers["x"]["sympy"]
    symbols = {name: sympy.Symbol(name) for name in "abNn"}
    signal = sympy.sympify(text, symbols)

    @settings(max_examples=3, derandomize=True, deadline=None)
    @given(st.integers(-9, 9).filter(bool), st.integers(11, 20), st.integers(1, 5))
    def agrees(a, b, N):
        values = {"a": a / 10, "b": b / 10, "N": N}
        numbers = {name: f"({value})" for name, value in values.items()}
        expected = inverse(X.format(**numbers), roc.format(**numbers), method=method).answers["x"]
        filled = signal.subs({symbols[name]: value for name, value in values.items()})
        for index, value in list(enumerate(expected["values"], expected["start"]))[4:16]:
            assert float(filled.subs(symbols["n"], index)) == pytest.approx(value, abs=1e-9)

    agrees()


@pytest.mark.parametrize(
    ("X", "form"),
    [
        (TWO_POLES.format(a="a", b="b"), "(aⁿ⁺¹ − bⁿ⁺¹)/(a − b)"),
        (TWO_POLES.format(a="a", b="1"), "(1 − aⁿ⁺¹)/(1 − a)"),
        ("z^-1/(1 - a z^-1)^2", "naⁿ⁻¹"),
        ("1/(1 - 2 r cos(theta) z^-1 + r^2 z^-2)", "rⁿ sin(θ(n + 1))/sin(θ)"),
        ("(1 - z^-N)/(1 - z^-1)", "u[n] − u[n − N]"),
    ],
)
def test_the_answer_has_the_form_of_a_book(X, form):
    assert form in inverse(X, "causal").answers["x"]["expression"]


@pytest.mark.parametrize(
    ("X", "roc", "words"),
    [
        (TWO_POLES.format(a="a", b="b"), "stable", "assume"),
        (TWO_POLES.format(a="a", b="b"), None, "assume"),
        ("1/(1 - a z^-1 - b z^-2)", "causal", "does not factor"),
        ("1/(1 - a z^-N - b z^-1)", "causal", "delay in the numerator"),
        ("1/((1 - a z^-1)(1 - 2a z^-1))", "|a| < |z| < 3|a|", "inside this region"),
    ],
)
def test_what_cannot_be_told_is_refused(X, roc, words):
    with pytest.raises(InputError, match=words):
        inverse(X, roc)


@pytest.mark.parametrize(
    "factors",
    [
        [f"(1 - a{at} z^-1)" for at in range(10)],
        [f"(1 - 2 r{at} cos(theta{at}) z^-1 + r{at}^2 z^-2)" for at in range(3)],
    ],
)
def test_an_expansion_in_too_many_letters_is_refused(factors):
    with pytest.raises(InputError, match="partial-fraction expansion is past the limit"):
        solver.solve("inverse-z", X=f"1/({''.join(factors)})", roc="causal")
