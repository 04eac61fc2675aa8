"""A comparison of letters is decided only where that is proved."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from solver.algebra.letters import current, decide_relation, declare_whole, sample_values
from solver.algebra.to_signal import polynomial_in
from solver.reading.maths import read_formula
from tests.algebra.test_letters import knowing
from tests.support import answers, page, refusal, tenths


@pytest.mark.parametrize(
    ("known", "claim", "verdict"),
    [
        ([], "(a - 0.3)^2 + (b - 0.4)^2 + 0.99 < 1", None),
        ([], "(a - 0.3)^2 + (b - 0.4)^2 != 0", None),
        ([], "(a - 0.3)^2 + (b - 0.4)^2 + 10^-12 > 0", True),
        ([], "a^4 b^2 + a^2 b^4 - 3 a^2 b^2 + 1 >= 0", True),
        (["a^2 + b^2 < 1"], "a b < 0.5", True),
        (["a^2 + b^2 < 1"], "a b < 0.499", None),
        ([], "1 - 2 e^(-100 (a - 0.37)^2) > 0", None),
        ([], "sin(50 a) < 0.9999", None),
        (["0 < r < 1"], "1 - 2 r cos(theta) + r^2 > 0", True),
        (["0 < theta < pi"], "sin(theta) > 0", True),
        (["0 < theta < 3.2"], "sin(theta) > 0", None),
        (["|r| < 1"], "|r e^(j theta)| < 1", True),
        (["0 < a < pi/4"], "|tan(a)| < 1", True),
        (["0 < a < 0.8"], "|tan(a)| < 1", None),
        (["pi/3 < a < pi/2"], "|2 cos(a)| < 1", True),
        (["|a| < 1"], "cos(a) > 0.54", True),
        (["|a| < 1"], "cos(a) > 0.541", None),
        (["a > 1"], "e^-a < 0.37", True),
        (["a > 0"], "e^(-sqrt(a)) < 1", True),
        ([], "|e^(-sqrt(a))| < 1", None),
        (["a > 0"], "sqrt(a) > 0", True),
        ([], "1 + sqrt(a)^2 > 0", None),
    ],
)
def test_narrow_exceptions_are_not_overlooked(known, claim, verdict):
    with knowing(*known):
        assert decide_relation(read_formula(claim)) is verdict


@given(tenths(-30, 30), tenths(-30, 30), st.integers(-3, 3))
def test_a_paraboloid_is_positive_just_when_its_least_value_is(a, b, least):
    with knowing():
        verdict = decide_relation(read_formula(f"(a - ({a}))^2 + (a + b - ({b}))^2 + ({least})/1000 > 0"))
    assert verdict is (True if least > 0 else None)


def test_a_whole_number_has_no_values_between():
    with knowing("N > 1"):
        assert decide_relation(read_formula("N >= 2")) is None
        declare_whole("N")
        assert decide_relation(read_formula("N >= 2")) is True
        assert decide_relation(read_formula("N != 37")) is None


def test_a_small_region_is_no_contradiction():
    with knowing("(a - 0.3)^2 + (b - 0.4)^2 < 0.0001"):
        assert not current().contradiction()
        for a, b in (map(float, row.values()) for row in sample_values()):
            assert (a - 0.3) ** 2 + (b - 0.4) ** 2 < 0.0001


def test_a_narrow_range_of_an_exponential_is_no_contradiction():
    with knowing("2.9 < e^a < 3"):
        assert not current().contradiction()


def test_stability_in_a_small_region_is_a_condition():
    keys = {"H": "1/(1 - ((a-0.3)^2 + (b-0.4)^2 + 0.99) z^-1)", "find": "stable"}
    condition = sympy.sympify(answers("system", **keys)["stable"]["sympy"])
    assert condition.subs({"a": 0.3, "b": 0.4}) and not condition.subs({"a": 0.3, "b": 0.6})


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("system", {"find": "stable"}),
        ("system", {"find": "fir"}),
        ("system", {"roc": "anticausal", "find": "poles"}),
        ("frequency-response", {"find": "stable"}),
        ("realize", {"find": "stable"}),
    ],
)
def test_a_cancellation_that_is_assumed_away_is_stated(kind, keys):
    closing = page(kind, H="(1 - b z^-1)/(1 - 2z^-1)", **keys).rpartition("Answer")[2]
    assert "no zero cancels a pole: b ≠ 2." in closing
    assert "cancels" not in page(kind, H="(1 - b z^-1)/(1 - 2z^-1)", assume="b < 1", **keys)


def test_values_that_break_an_assumption_are_worked_afresh():
    text = page("system", H="(1 - b z^-1)/(1 - 2z^-1)", find="stable", values={"b": 2})
    assert text.endswith("That assumption fails for b = 2, where instead: The system is stable.")
    assert "fails" not in page("system", H="(1 - b z^-1)/(1 - 2z^-1)", find="stable", values={"b": 3})
    assert "start again" in page("convolution", x="a^n u[n]", h="b^n u[n]", values={"a": 0.5, "b": 0.5})


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=4), st.integers(-3, 3))
def test_a_polynomial_is_read_from_its_form(coefficients, shift):
    text = " + ".join(f"({value})(n + ({shift}))^{power}" for power, value in enumerate(coefficients))
    n = sympy.Symbol("n")
    wanted = sympy.Poly(sum(value * (n + shift) ** power for power, value in enumerate(coefficients)), n)
    found = polynomial_in(read_formula(text))
    assert [found[power].exact for power in range(4)] == [wanted.coeff_monomial(n**power) for power in range(4)]


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("signal", {"x": "0.5^(n sin(pi n/2)^2) 0.5^n u[n]"}),
        ("signal", {"x": "e^(j (n^2 + sin(pi n/9973) (n^2 - 1)(n - 2)))"}),
        ("z-transform", {"x": "u[n + n (n - 1)(n^2 - 9973^2)]"}),
        ("z-transform", {"x": "sum_{k=0}^{inf} delta[n - 2k + k (k - 1)(k - 37)]"}),
        ("system", {"H": "1 + e^(-j (w + w (w - 1)(w - 97)))"}),
    ],
)
def test_what_is_linear_only_at_some_points_is_refused(kind, keys):
    assert refusal(kind, **keys).startswith(tuple(keys))
