"""What an earlier answer carries with it: its length, its region, and what it is an answer to."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import solver
from tests.support import array

X, H = [1, 2, 2, 1], [1, 0, 1, 0]


def parts(*tables):
    return solver.solve("parts", part=list(tables)).parts


@pytest.mark.parametrize(
    ("maths", "spectrum"),
    [
        ("@a.X @b.X", np.fft.fft(X) * np.fft.fft(H)),
        ("2 @b.X", 2 * np.fft.fft(H)),
        ("@b.X + 1", np.fft.fft(H) + 1),
        ("@a.X[k-1]", np.roll(np.fft.fft(X), 1)),
        ("(-1)^k @a.X[-k]", np.fft.fft(np.roll(X, 2)).conj()),
    ],
)
def test_maths_on_dfts_keeps_their_length(maths, spectrum):
    *_, last = parts({"kind": "dft", "x": X}, {"kind": "dft", "x": H}, {"kind": "idft", "X": maths})
    assert_allclose(array(last.answers["x"]["values"]), np.fft.ifft(spectrum), atol=1e-12)


def test_a_multiple_of_a_list_keeps_its_last_zeros():
    _, last = parts({"kind": "idft", "X": [1, 1, 1, 1]}, {"kind": "dft", "x": "2 @a.x"})
    assert_allclose(array(last.answers["X"]["values"]), [2, 2, 2, 2])


def test_a_star_between_two_sequences_is_pointed_out():
    with pytest.warns(UserWarning, match="read as a product"):
        parts({"kind": "convolution", "x": [1, 2], "h": [1, 1]}, {"kind": "z-transform", "x": "@a.y * @a.y"})


def test_a_non_causal_system_keeps_its_region():
    _, last = parts({"kind": "system", "h": "2^n u[-n-1]"}, {"kind": "system", "H": "@a.Hz"})
    assert last.answers["stable"] is True and last.answers["causal"] is False


def test_the_question_says_what_an_answer_is():
    design = {"kind": "iir-design", "method": "bilinear", "order": 2, "cutoff": "0.3pi"}
    question = solver.solve("parts", part=[design, {"kind": "system", "poles": "@a.poles"}]).statement
    assert "the poles of the analog filter from part (a)" in question


def test_the_question_hides_the_shape_of_a_region():
    tables = [{"kind": "z-transform", "x": "0.5^abs(n)"}, {"kind": "inverse-z", "X": "@a.X", "roc": "@a.roc"}]
    question = solver.solve("parts", part=tables).statement
    assert "<" not in question and "the X(z) of part (a)" in question
