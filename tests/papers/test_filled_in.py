"""A variant's question shows the numbers that its choices work out to, and not the choices."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from tests.support import assert_close, tenths

X = "1/(1 - ($p + $q) z^-1 + $p $q z^-2)"


@pytest.mark.parametrize(
    ("p", "q", "wanted"),
    [
        (1, -1, "1/(1 − z⁻²)"),
        (0.5, 0.2, "1/(1 − 0.7z⁻¹ + 0.1z⁻²)"),
        (-0.5, -0.25, "1/(1 + 0.75z⁻¹ + 0.125z⁻²)"),
        ("1/2", "1/3", "1/(1 − (5/6)z⁻¹ + (1/6)z⁻²)"),
    ],
)
def test_arithmetic_between_choices_is_carried_out(p, q, wanted):
    assert solver.solve("inverse-z", X=X, roc="causal", vary={"p": [p], "q": [q]}).statement.endswith(f"= {wanted}")


def test_like_terms_powers_and_signals_too():
    keys = {"equation": "y[n] - $p y[n-1] - $q y[n-1] + $p^2 y[n-2] = 2 $q x[n]", "x": "$q^n u[n]"}
    statement = solver.solve("difference-equation", **keys, vary={"p": [0.3], "q": [-0.5]}).statement
    assert "y[n] + 0.2 y[n − 1] + 0.09 y[n − 2] = −x[n] x[n] = (−0.5)ⁿ u[n]" in statement


@given(tenths(-9, 9).filter(bool), tenths(-9, 9).filter(bool), st.integers(1, 3))
def test_the_value_is_unchanged(p, q, c):
    vary = {"p": [p], "q": [q], "c": [c]}
    system = solver.solve("realize", H="$c - ($p - $q)/2 z^-1 - $c (-$p)^2 z^-2 + ($p/$q) z^-$c z^-2", vary=vary)
    assert_close(system.answers["Hz"]["b"], [c, (q - p) / 2, -c * p**2, *[0] * (c - 1), p / q])


def test_a_key_with_no_choice_in_it_stays_as_typed():
    solution = solver.solve("frequency-response", H="1 + 2*0.3z^-1", at="$w", vary={"w": [1]})
    assert "2 × 0.3z⁻¹" in solution.statement


def test_a_variants_own_file_prints_as_its_paper(command, tmp_path):
    parts = f'[[part]]\nkind = "inverse-z"\nX = "{X}"\n[[part]]\nkind = "z-transform"\nx = "2^3 u[n]"\n'
    (tmp_path / "p.toml").write_text(f"vary = {{ p = [1], q = [-1] }}\n{parts}")
    assert command("exam", "p.toml", "--variants", 1, "--format", "md", "-o", "class")[0] == 0
    (file,) = (tmp_path / "class").glob("*.toml")
    first, second = solver.load(file)[0].parts
    assert first.statement.endswith("= 1/(1 − z⁻²)") and second.statement.endswith("= 2³ u[n]")


def test_a_bracket_that_comes_to_one_is_dropped():
    solution = solver.solve("inverse-z", X="1/((1 - $c z^-1)(1 - 0.5z^-1))", roc="causal", vary={"c": [0]})
    assert solution.statement.endswith("= 1/(1 − 0.5z⁻¹)")


@pytest.mark.parametrize(
    ("statement", "value", "wanted"),
    [
        ("$x = ${c}^n$ for c = ${c}", -0.5, "x = (−0.5)ⁿ for c = -0.5"),
        ("$1 - ${c} z$", -0.5, "1 + 0.5z"),
        ("$1/${c}$", "2/3", "1/(2/3)"),
        ("$y = ${c} n$ and $${c}$", "1+j", "y = (1 + j)n and 1 + j"),
        ("$2${c}$", 3, "2(3)"),
    ],
)
def test_a_value_in_a_statements_maths_stays_whole(statement, value, wanted):
    assert solver.solve("text", statement=statement, vary={"c": [value]}).statement == wanted
