"""Students who round to four digits are simulated in NumPy and SciPy, and graded by the model of Moodle."""

import re

import numpy as np
import pytest
from scipy import signal

import solver
from solver.render.moodle_markup import MoodleMarkup
from tests.render.moodle_site import imported


@pytest.fixture
def ask(tmp_path, monkeypatch):
    monkeypatch.setattr(MoodleMarkup, "picture", lambda self, figure: "")

    def exported(kind, **keys):
        solver.solve(kind, **keys).save(tmp_path / "quiz.xml")
        return imported(tmp_path / "quiz.xml")[0]

    return exported


def rounded(numbers, digits=4):
    def one(number):
        return complex(*(float(f"{part:.{digits}g}") for part in (number.real, number.imag)))

    return np.real_if_close(np.vectorize(one)(np.asarray(numbers, dtype=complex)))


def assert_fair(question, typed_for):
    """`typed_for` maps the letters and digits of a label, such as "b1" or "ReX2", to the student's number."""
    assert question.boxes
    for box in question.boxes:
        name = re.sub(r"\\[a-z]+|[^A-Za-z0-9]", "", box.label)
        assert box.accepts(f"{typed_for[name]:.4g}"), (name, typed_for[name], box.answers)
        for wrong in (0, -box.key, 2 * box.key, box.key / 2) if box.key else (0.2,):
            assert not box.accepts(str(wrong))


def coefficients(b, a):
    return {f"{letter}{at}": value for letter, side in (("b", b), ("a", a)) for at, value in enumerate([*side, 0, 0])}


@pytest.mark.parametrize("order", [3, 4, 5, 6, 8])
@pytest.mark.parametrize("cutoff", [0.35, 0.7032, 1.1])
def test_rounded_parallel_sections_add_up_to_a_right_answer(ask, order, cutoff):
    residues, poles, _ = signal.residue(*signal.butter(order, cutoff, analog=True), tol=1e-9)
    b, a = np.zeros(1), np.ones(1)
    for residue, pole in zip(residues, np.exp(poles), strict=True):
        if abs(pole.imag) < 1e-9:
            top, bottom = [residue.real, 0], [1, -pole.real]
        elif pole.imag > 0:
            top, bottom = [2 * residue.real, -2 * (residue * pole.conj()).real, 0], [1, -2 * pole.real, abs(pole) ** 2]
        else:
            continue
        b, a = np.convolve(b, rounded(bottom)) + np.convolve(a, rounded(top)), np.convolve(a, rounded(bottom))
    question = ask("iir-design", order=order, cutoff=cutoff, method="impulse-invariance")
    assert "Carry at least" not in question.words
    assert_fair(question, coefficients(b, a))


@pytest.mark.parametrize("cutoff", [0.2, 1.5, 1.55, 1.57])
def test_rounded_cascade_sections_multiply_to_a_right_answer(ask, cutoff):
    zeros, poles, gain = signal.butter(4, rounded(2 * np.tan(cutoff / 2)), analog=True, output="zpk")
    sections = rounded(signal.zpk2sos(*signal.bilinear_zpk(zeros, rounded(poles), gain, 1)))
    assert_fair(ask("iir-design", order=4, cutoff=cutoff, method="bilinear"), coefficients(*signal.sos2tf(sections)))


def test_a_box_without_cancellation_keeps_one_percent(ask):
    for box in ask("iir-design", order=2, cutoff=1, method="bilinear").boxes:
        assert not box.accepts(str(box.key * 1.02 or 0.001))


@pytest.mark.parametrize("x", [[30, 31, 30, 30, 30], [33, 33, 33, 33, 33, 33, 33], [99, 70, 0, 0, 0, 0, 0, 0, 0, 1]])
def test_a_dft_from_rounded_twiddle_factors_is_right(ask, x):
    spectrum = rounded(x * rounded(np.fft.fft(np.eye(len(x))))).sum(axis=1)
    typed = {f"{name}X{k}": part(spectrum[k]) for name, part in (("Re", np.real), ("Im", np.imag)) for k in range(4)}
    assert_fair(ask("dft", x=x), typed)


@pytest.mark.parametrize("poles", [(0.9, 0.6, 0.83), (0.7, 0.73, 0.79), (0.9, 0.91, 0.93)])
def test_a_signal_from_rounded_residues_is_right_at_the_stated_digits(ask, poles):
    question = ask("inverse-z", X="z^-2/(" + "".join(f"(1 - {pole}z^-1)" for pole in poles) + ")", roc="causal")
    stated = re.search(r"Carry at least (\d+)", question.words)
    assert bool(stated) == (poles[1] == 0.91)
    residues, found, _ = signal.residuez([0, 0, 1], np.poly(poles))
    residues = rounded(residues, int(stated[1]) if stated else 4)
    assert_fair(question, {f"x{n}": (residues * found**n).sum().real for n in range(6)})


def test_a_gain_near_a_null_is_right_from_a_rounded_cosine(ask):
    question = ask("frequency-response", b=[1, -1.4142, 1], at=["0.2507pi"], find="magnitude")
    assert question.grade([abs(2 * rounded(np.cos(rounded(0.2507 * np.pi))) - 1.4142)]) == 1
    assert question.grade([0]) == 0


def test_taps_near_a_zero_of_the_sinc_are_right_from_a_rounded_cutoff(ask):
    offsets = np.arange(4)
    taps = rounded(0.502 * np.pi) / np.pi * np.sinc(rounded(0.502 * np.pi) / np.pi * offsets)
    question = ask("fir-window", length=7, cutoff="0.502pi", window="rectangular")
    assert_fair(question, {f"h{3 + offset}": tap for offset, tap in enumerate(taps)})


def test_a_decision_on_its_boundary_is_not_taken_for_a_rounding_error(ask):
    exactly_31_taps = ask("fir-window", passband="0.3pi", stopband="0.5pi", window="hann")
    assert exactly_31_taps.keys[0] == 31 and len(exactly_31_taps.boxes) == 5
    double_pole = ask("inverse-z", X="1/(1 - (2/3)z^-1 + (1/9)z^-2)", roc="causal")
    assert double_pole.grade([(n + 1) / 3**n for n in range(6)]) == 1
    assert double_pole.grade([1.02 * (n + 1) / 3**n for n in range(6)]) == 0
