import re
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

import solver
from solver.cli import status_of
from solver.papers.quiz.asking import MAIN_RESULTS
from solver.render.moodle_markup import MoodleMarkup
from solver.topics.fir.windows import WINDOWS
from tests.render.moodle_site import EMOTICONS, imported, number_read

KINDS = sorted((Path(__file__).parents[2] / "problems/kinds").glob("*.toml"))
DESIGN = {"passband": "0.2 pi", "stopband": "0.5 pi", "passband_loss": 1, "stopband_loss": 15, "method": "bilinear"}


@pytest.fixture(autouse=True)
def no_drawing(monkeypatch):
    monkeypatch.setattr(MoodleMarkup, "picture", lambda self, figure: "")


@pytest.fixture
def export(tmp_path):
    def exported(work):
        work.save(tmp_path / "quiz.xml")
        return imported(tmp_path / "quiz.xml")

    return exported


@pytest.fixture
def ask(export):
    return lambda kind, **keys: export(solver.solve(kind, **keys))[0]


@pytest.fixture
def paper(export, tmp_path):
    def from_text(text):
        (tmp_path / "paper.toml").write_text(text, encoding="utf-8")
        return export(solver.load(tmp_path / "paper.toml"))

    return from_text


def labels(question):
    return [box.label for box in question.boxes]


def pairs(numbers):
    return [part for number in numbers for part in (number.real, number.imag)]


def test_every_kind_has_a_main_result():
    assert set(MAIN_RESULTS) == {path.stem for path in KINDS}


@pytest.mark.parametrize("path", KINDS, ids=lambda path: path.stem)
def test_each_kind_has_a_few_boxes_of_one_width(export, path):
    (question,) = export(solver.load(path))
    assert not [face for face in EMOTICONS if face in question.page() + question.feedback]
    if path.stem == "derivation":
        assert question.kind == "essay"
        return
    assert 2 <= len(question.boxes) <= 8
    assert len(set(labels(question))) == len(question.boxes)
    assert {box.width for box in question.boxes if box.kind == "NUMERICAL"} <= {16}
    assert question.grade(question.keys) == 1
    assert question.grade([0] * len(question.boxes)) < 0.7


def test_an_initial_condition_is_not_asked_for(ask):
    question = ask("difference-equation", equation="y[n] - 0.5y[n-1] = x[n]", x="u[n]", initial="y[-1] = 1")
    assert "-1" not in "".join(labels(question))
    assert question.grade(signal.lfilter([1], [1, -0.5], np.ones(6), zi=[0.5])[0].round(3)) == 1
    advanced = ask("difference-equation", equation="y[n+1] - 2y[n] = x[n]", x="u[n]", initial="y[0] = 1")
    assert advanced.keys == [3, 7, 15, 31, 63, 127]


def test_a_given_is_not_asked_for_even_by_find(ask):
    assert len(ask("fir-window", length=7, cutoff=1, window="hann", find=["length", "window", "h"]).boxes) == 4


def test_a_z_transform_is_asked_by_value_and_region(ask):
    question = ask("z-transform", x="0.5^n u[n]")
    assert question.grade([1 / (1 - 0.5 / 2.5), 1 / (1 + 0.5 / 1.5), 0.5, -1]) == 1
    assert labels(ask("z-transform", x="0.5^n")) == labels(question)


def test_a_signal_is_asked_for_where_it_is_not_zero(ask):
    assert ask("inverse-z", X="1/(1 - 0.5z^-1)", roc="anticausal").keys == [-32, -16, -8, -4, -2, 0]
    assert ask("inverse-z", X="z^-20/(1 - 0.5z^-1)", roc="causal").keys[:2] == [1, 0.5]


def test_real_symmetry_asks_for_the_missing_values(ask):
    spectrum = np.fft.fft([1, 2, 0, 3, 1, 1])
    given = [f"{value.real:.4f} + ({value.imag:.4f})j" for value in spectrum[:4]]
    assert ask("dft-property", property="real-symmetry", X=given, N=6).grade(pairs(spectrum[4:])) == 1


def test_each_structure_has_its_own_boxes(ask):
    question = ask("realize", b=[1, 2, 3], a=[1, 0.5, 0.25], form=["direct-1", "direct-2"], find="delays")
    assert [(box.label, box.key) for box in question.boxes] == [
        ("Delays in direct form I:", 4),
        ("Delays in direct form II:", 2),
    ]


def test_the_boxes_do_not_show_which_bins_are_real(ask):
    real, general = (ask("dft", x=x) for x in ([2, 1, 0, 1], [1, 2, 3, 5]))
    assert labels(real) == labels(general)
    assert general.grade(pairs(np.fft.fft([1, 2, 3, 5]))) == 1


def test_the_boxes_do_not_show_the_order(ask):
    low, high = (ask("iir-design", **DESIGN | {"stopband_loss": loss}) for loss in (8, 40))
    assert low.keys[0] < high.keys[0]
    assert labels(low) == labels(high)


@pytest.mark.parametrize(("family", "name"), [("butterworth", "butter"), ("chebyshev1", "cheby1")])
def test_a_design_that_follows_the_stated_conventions_is_right(ask, family, name):
    question = ask("iir-design", family=family, **DESIGN)
    b, a = signal.iirdesign(0.2, 0.5, 1, 15, ftype=name)
    assert question.grade([len(a) - 1, *np.pad(b, (0, 4))[:4], *np.pad(a, (0, 4))[1:4]]) == 1
    assert "exactly at the passband edge" in question.words and "T = 1" in question.words
    assert "exactly at the stopband edge" in ask("iir-design", match="stopband", **DESIGN).words


def test_a_window_design_states_its_window_and_scaling(ask):
    question = ask("fir-window", length=9, cutoff="0.4 pi", window="hamming")
    assert question.grade(signal.firwin(9, 0.4, scale=False)[4:8]) == 1
    assert "0.54 − 0.46 cos(2πn/(N − 1))" in question.words and "Do not rescale" in question.words


def test_poles_come_in_the_stated_order(ask):
    a = np.poly([-0.5, 0.25 + 0.5j, 0.25 - 0.5j, 0.75]).real.tolist()
    assert ask("system", b=[1], a=a, find="poles").keys == [0.75, 0, 0.25, 0.5, -0.5, 0]
    assert ask("system", b=[1], a=[1, -0.5], find="poles").keys == [0.5, 0, 0, 0, 0, 0]


def test_a_word_is_chosen_from_a_menu(ask):
    (band,) = ask("system", b=[1, -1], find="band").boxes
    assert (band.kind, band.key, len(band.answers)) == ("MULTICHOICE", "high-pass", 6)
    assert ask("signal", x="u[n]").keys == [-1, 0.5, "a power signal", 0]


def test_letters_get_stated_values_that_suit_them(ask):
    question = ask("convolution", x="u[n] - u[n-N]", h="a^n u[n]", assume="0 < a < 1")
    stated = dict(re.findall(r"([aN]) ?= ?([\d.]+)", question.words.partition("For the boxes")[2]))
    pulse, decay = np.ones(int(stated["N"])), float(stated["a"]) ** np.arange(6)
    assert question.grade(np.convolve(pulse, decay)[:6]) == 1


def test_a_quantization_question_shows_its_data(ask):
    question = ask("quantization", value=0.3, bits=3)
    assert question.keys == [0.25, -0.05, "0.010"]
    assert re.search(r"b ?= ?3", question.words)


def test_the_question_says_how_to_type_a_number(ask):
    question = ask("convolution", x=[1], h=["-1/2"])
    assert number_read("-1/2") == -1 and "-1/2 would be read as -1" in question.words
    assert [question.boxes[0].accepts(typed) for typed in ("-1/2", "-.5", "-0.501", "-0.51")] == [0, 1, 1, 0]


def test_parts_count_as_their_marks_do(paper):
    (question,) = paper(
        '[[part]]\nkind = "convolution"\nx = [1, 2]\nh = [1, 1]\nmarks = 1\n'
        '[[part]]\nkind = "dft"\nx = "@a.y"\nN = 4\nmarks = 3\n[[part]]\nkind = "text"\nstatement = "Why?"\n'
    )
    assert question.grade([9] * 6 + pairs(np.fft.fft([1, 3, 2, 0]))) == 0.75
    assert "no box" in question.words


def test_instructions_are_carried_and_no_emoticon_is(paper):
    faces = " ".join(EMOTICONS)
    (question,) = paper(
        f"instructions = 'No notes. {faces}'\n[[problem]]\nkind = 'dft'\nx = [1, 2]\nstatement = 'x(n) is $x(n)$.'"
    )
    assert f"No notes. {faces}" in question.words and "x(n) is" in question.words
    assert not [face for face in EMOTICONS if face in question.page()]


def test_untitled_files_have_their_own_categories(ask):
    first, again, second = (ask("dft", x=x).category for x in ([1, 2], [1, 2], [1, 3]))
    assert first == again != second


def test_variants_have_the_same_boxes(tmp_path):
    file = tmp_path / "paper.toml"
    file.write_text('kind = "circular-convolution"\nh = [1, 1]\nvary = { x = [[1, 2, 3], [1, 2, 3, 4, 5]] }')
    assert status_of(["exam", str(file), "--variants", "2", "--format", "moodle", "-o", str(tmp_path / "out")]) == 0
    short, long = imported(tmp_path / "out/quiz.xml")
    assert labels(short) == labels(long) and len(short.boxes) == 3


def test_table_cells_stand_apart_without_a_style_sheet(ask, browser):
    page = browser.new_page()
    page.set_content(ask("fir-least-squares", length=3, frequencies=[0, 1, 2], desired=[1, 1, 0]).page())
    paddings = page.eval_on_selector_all("td, th", "cells => cells.map(cell => getComputedStyle(cell).paddingLeft)")
    assert min(float(padding.removesuffix("px")) for padding in paddings) > 8


def test_a_conjugate_pair_of_poles_is_real_data(ask):
    question = ask("difference-equation", poles=["0.5 ± 0.5j"], x="u[n]")
    assert question.grade(signal.lfilter([1], [1, -1, 0.5], np.ones(6))) == 1


def test_a_circular_shift_is_asked_for_within_its_period(ask):
    assert ask("signal-operations", x=[1, 2, 3, 4], N=4, y="x[((n-1))_4]").keys == list(np.roll([1, 2, 3, 4], 1))


def test_letters_are_carried_from_part_to_part(paper):
    (question,) = paper(
        '[[part]]\nkind = "system"\nequation = "y[n] = a y[n-1] + x[n]"\nfind = "Hz"\n'
        '[[part]]\nkind = "inverse-z"\nX = "@a.Hz"\nroc = "causal"\n'
    )
    assert question.words.count("a = 0.5") == 2
    assert question.keys[2:] == list(0.5 ** np.arange(6))


def test_whole_letters_do_not_make_the_question_trivial(ask):
    question = ask("dft", x="u[n] - u[n-L]", N="N")
    stated = {name: int(value) for name, value in re.findall(r"([LN]) = (\d+)", question.words)}
    assert stated["L"] < stated["N"]
    assert question.grade(pairs(np.fft.fft(np.ones(stated["L"]), stated["N"])[:4])) == 1
    shifted = ask("dft-property", property="shift", x=[1, 2, 3, 4], shift="m")
    assert shifted.grade(pairs(np.fft.fft([4, 1, 2, 3]))) == 1


@pytest.mark.parametrize("window", [name for name in WINDOWS if name != "kaiser"])
def test_the_stated_length_rule_gives_the_length(ask, window):
    question = ask("fir-window", passband=1, stopband=1.7, window=window)
    width = float(re.search(r"N = 2πD/Δω, rounded up, with D = ([\d.]+) \(", question.words)[1])
    assert question.keys[0] == np.ceil(2 * np.pi * width / 0.7)


def test_the_noise_passes_through_the_filter_that_the_question_names(ask):
    question = ask("quantization", H="1/(1 - 0.9z^-1)", bits=3, find="input_noise")
    assert "coefficients as given, not quantized" in question.words and "Δ²/12" in question.words
    assert question.grade([2.0**-6 / 12 / (1 - 0.9**2)]) == 1


@pytest.mark.parametrize(
    ("kind", "keys", "stated"),
    [
        ("quantization", {"H": "1/(1 - 0.9z^-1)", "bits": "b"}, "one source of noise"),
        ("quantization", {"H": "1/(1 - 0.9z^-1)", "bits": 4, "find": "dead_band"}, "Δ/(2(1 − |a|))"),
        ("quantization", {"H": "1/(1 - 0.9z^-1)", "scaling": "l2", "find": "scale"}, "feedback adder"),
        ("quantization", {"value": 1.5, "bits": 3}, "Nothing overflows"),
        ("fir-window", {"passband": 1, "stopband": 2, "stopband_loss": 80}, "0.1102(A − 8.7)"),
        ("iir-design", DESIGN | {"passband_loss": 3}, "not exactly half power"),
        ("analog-to-digital", {"H": "s/(s + 1)", "method": "matched-z"}, "first of ω = 0, π/2"),
        ("system", {"b": [1, 1], "find": "phase_type"}, "off the origin and the unit circle"),
        ("system", {"b": [1, 2], "find": "Hmin"}, "positive first coefficient"),
        ("signal-operations", {"x": [1, "j"]}, "x*[−n]"),
        ("linear-phase", {"h": [1, -1], "find": "phase_offset"}, "β = π/2"),
    ],
)
def test_a_convention_that_changes_a_key_is_stated(ask, kind, keys, stated):
    assert stated in ask(kind, **keys).words


@pytest.mark.parametrize(
    ("kind", "keys"),
    [("signal", {"x": "u[n]"}), ("z-transform", {"x": "u[n]"}), ("frequency-response", {"a": [1, -1], "b": [1]})],
)
def test_a_number_copied_from_the_question_is_read_by_moodle(ask, kind, keys):
    question = ask(kind, statement="The first sample may be −2.", **keys)
    copied = re.findall(r"(?:Type |\(|may be )(\S\d)", question.words)
    assert {number_read(text) for text in copied} == {-1, -2}
