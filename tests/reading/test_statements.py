"""A lecturer's maths prints with the signs and brackets that it was typed with."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from tests.support import ENGINES, pdf_text, refusal

AS_PRINTED = {
    "y(n) = x(n) * h(n)": "y(n) = x(n) ∗ h(n)",
    r"[x(n) \ast h_1(n)] * h_2[n]": "[x(n) ∗ h₁(n)] ∗ h₂[n]",
    "x[n] * 2δ[n-1]": "x[n] ∗ 2 δ[n − 1]",
    "cos(2*pi*n/8) e^(j*w*n)": "cos(2 × π × n/8)e^(j×ω×n)",
    "{1, 2} * {3, 4} * {z}^{-1}": "{1, 2} ∗ {3, 4} × z⁻¹",
    "0.5*z^-1": "0.5 × z⁻¹",
    "0.5^n*u[n] + a*x[n]*h[n]": "0.5ⁿ × u[n] + a × x[n] ∗ h[n]",
    "a * x[n] + 0.5^n u[n] * cos(n)": "a × x[n] + 0.5ⁿ u[n] ∗ cos(n)",
    "cos(2*pi*f*n)/(1-a*z^-1)": "cos(2 × π × f × n)/(1 − a × z⁻¹)",
    "p * q = x*h": "p ∗ q = x ∗ h",
    "x*[-n]": "x^*[−n]",
    "1/2 z^-1": "(1/2)z⁻¹",
    r"\sqrt[3]{2}": "((2)^(1/3))",
    r"N log2 N, \log_2 N": "N log₂ N, log₂ N",
    "x[n mod N] = 1 for n even": "x[n mod N] = 1 for n even",
    r"x \circledast h = \pm 1, n \in \{0, 1, \ldots\}": "x ⊛ h = ±1, n ∈ {0, 1, …}",
    r"\uparrow 2, \downarrow 3, \angle H": "↑2, ↓3, ∠H",
    r"x[n] \cdot w[n] \times 2 ÷ 3": "x[n] · w[n] × 2 ÷ 3",
    r"Z\{x[n]\}": "Z{x[n]}",
    "X(k) = X[k]": "X(k) = X[k]",
    "a - (b - c)": "a − (b − c)",
    "[a + b]/2": "[a + b]/2",
    r"\frac{a + b}{2} z": "((a + b)/2)z",
    "z = +1, i = 2∠45°": "z = +1, i = 2∠45°",
    r"\cos^2(\omega_0 n) + \sin{\omega n}": "cos²(ω₀n) + sin(ωn)",
    r"1 \text{ otherwise}": "1 otherwise",
    r"\sum_{n=0}^{N-1} x^*(-n)": "∑_(n=0)^(N−1) x^*(−n)",
    r"\{1, \underline{2}, -3\}": "{1, _2, −3}",
    r"\sqrt{2} |H(e^jw)|": "√2|H(e^(jω))|",
}


def printed(maths):
    return solver.solve("text", statement=f"${maths}$").statement


@pytest.mark.parametrize(("typed", "wanted"), AS_PRINTED.items())
def test_maths_prints_as_it_was_typed(typed, wanted):
    assert printed(typed) == wanted


def joined(parts):
    return st.one_of(
        st.tuples(parts, st.sampled_from("+−∗·×/"), parts).map("".join),
        st.tuples(st.sampled_from(["()", "[]", "{}"]), parts).map(lambda pair: pair[0][0] + pair[1] + pair[0][1]),
    )


@given(st.recursive(st.sampled_from(["a", "x(n)", "h[n]", "X(z)", "u(n)"]), joined, max_leaves=8))
def test_no_sign_or_bracket_is_lost_or_added(maths):
    assert printed(maths).replace(" ", "") == maths


@pytest.mark.parametrize("engine", ENGINES)
def test_every_sign_is_typeset(engine, tmp_path):
    statement = ", ".join(f"${maths}$" for maths in AS_PRINTED)
    text = pdf_text(solver.solve("text", statement=statement).save(tmp_path / "page.pdf", engine=engine))
    assert all(sign in text for sign in "∗×÷") and "otherwise" in text


def test_words_in_maths_cannot_hold_commands():
    assert "statement" in refusal("text", statement=r"$\text{\input{secret}}$")
