"""The energy and the area of a spectrum, against sums of samples."""

import numpy as np
import pytest

from tests.support import answers, refusal

n = np.arange(-40_000, 40_001)
step = n >= 0


def decaying(ratio):
    return step * ratio ** np.abs(n)


def convolution(first, second):
    return np.fft.irfft(np.fft.rfft(first, 1 << 18) * np.fft.rfft(second, 1 << 18))[40_000:120_001]


@pytest.mark.parametrize(
    ("x", "samples"),
    [
        ("0.98^n u[n]", decaying(0.98)),
        ("n 0.999^n cos(n) u[n]", n * np.cos(n) * decaying(0.999)),
        ("0.99^abs(n)", 0.99 ** np.abs(n)),
        ("e^-abs(n)", np.exp(-np.abs(n))),
        ("u[n] - u[n-200]", 1.0 * step * (n < 200)),
        ("sinc(n)", 1.0 * (n == 0)),
        ("sin(pi n/4)/(pi n)", np.sinc(n / 4) / 4),
        ("sinc(n/2) + sinc((n-1)/3)", np.sinc(n / 2) + np.sinc((n - 1) / 3)),
        ("sinc(n/2) + 0.5^n u[n]", np.sinc(n / 2) + decaying(0.5)),
        ("conv(0.5^n u[n], 0.98^n u[n])", convolution(decaying(0.5), decaying(0.98))),
        ("conv(sinc(n/2), 0.99^n u[n])", convolution(np.sinc(n / 2), decaying(0.99))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_energy_and_area(x, samples):
    found = answers("dtft", x=x, find=["energy", "integral"])
    assert found["energy"] == pytest.approx(np.sum(samples**2), rel=1e-4)
    assert found["integral"] == pytest.approx(2 * np.pi * samples[40_000], rel=1e-4, abs=1e-9)


def test_letters_and_signals_that_last():
    assert answers("dtft", x="a^n u[n]", find="energy")["energy"]["sympy"] == "1/(1 - a**2)"
    assert answers("dtft", x="cos(n)", find="energy")["energy"] == "inf"
    assert "in letters" in refusal("dtft", x="u[n] - u[n-N]", find="energy")


@pytest.mark.parametrize(("x", "value"), [("A", 0), ("2A", 0), ("A + sqrt(2)", 0), ("[A]", 2), ("{A}", 2), (["A"], 2)])
def test_one_value_is_a_constant_unless_it_is_a_list(x, value):
    assert answers("dtft", x=x, values={"A": 2}, at="pi/2")["values"] == [value]


def test_a_sinc_has_a_sample_at_its_centre():
    samples = np.sinc(np.arange(4) / 4) / 4
    assert answers("dft", x="sin(pi n/4)/(pi n)", N=4)["magnitude"]["values"] == pytest.approx(abs(np.fft.fft(samples)))
    windowed = answers("z-transform", x="(sin(pi n/4)/(pi n)) (u[n] - u[n-4])")
    assert windowed["X"]["b"] == pytest.approx(samples)


def test_an_alternating_sign_has_a_real_limit():
    hilbert = "((1 - (-1)^n)/(pi n))(u[n+3] - u[n-4])"
    assert answers("signal", x=hilbert)["energy"] == pytest.approx(8 / np.pi**2 * (1 + 1 / 9))
