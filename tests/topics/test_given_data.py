"""Whatever a problem gives is used, or the page says that it is not. Whatever earns marks is asked for."""

import re

import numpy as np
import pytest
from scipy import signal

import solver
from tests.support import DESIGN, answers, page, printed_answer

FIR_DESIGNS = {
    "fir-window": {"cutoff": "pi/4", "length": 7, "window": "hamming"},
    "fir-frequency-sampling": {"length": 7, "cutoff": "pi/2"},
    "fir-least-squares": {"length": 3, "frequencies": [0, 1, "pi"], "desired": [1, 1, 0]},
    "fir-equiripple": {"length": 7, "bands": [0, 1, 2, "pi"], "desired": [1, 0]},
}


@pytest.mark.parametrize(("kind", "keys"), [*FIR_DESIGNS.items(), ("fir-window", {"band": "hilbert", "length": 7})])
def test_a_design_asks_for_its_structure(kind, keys):
    assert "Realize it in linear-phase form." in solver.solve(kind, **keys, realize="linear-phase").statement


@pytest.mark.parametrize(
    ("kind", "keys", "extra"),
    [
        *((kind, keys, {"sample_rate": 8000}) for kind, keys in FIR_DESIGNS.items()),
        ("dtft", {"x": [1, 2], "at": 1}, {"T": 0.5}),
        ("frequency-response", {"H": "1 + z^-1"}, {"T": 0.5}),
        ("frequency-transform", {"H": "1/(s + 1)", "cutoff": 1, "to": 2}, {"T": 0.5}),
        ("iir-design", DESIGN, {"center": "stopband"}),
        ("iir-design", DESIGN, {"scale_by_T": False}),
        ("iir-design", {"order": 2, "cutoff": 1}, {"match": "stopband"}),
        ("analog-to-digital", {"H": "1/(s + 1)"}, {"scale_by_T": True}),
        ("quantization", {"H": "1/(1 - 0.5z^-1)", "scaling": "l2"}, {"mode": "truncate"}),
        ("signal-operations", {"x": [1, 2], "y": "x[-n]"}, {"h": [1]}),
    ],
)
def test_an_unused_datum_is_named(kind, keys, extra):
    assert "is not used, since" in printed_answer(solver.solve(kind, **keys, **extra))
    assert "is not used" not in page(kind, **keys)


def test_a_rate_that_converts_a_frequency_is_used():
    assert "is not used" not in page("frequency-response", H="1 + z^-1", sample_rate=8000, at="1 kHz")


@pytest.mark.parametrize(
    ("band", "cutoff", "window", "length"),
    [("lowpass", [0.25], "rectangular", 7), ("highpass", [0.5], "hann", 31), ("bandpass", [0.3, 0.6], "hamming", 61)],
)
def test_a_loss_beside_a_cutoff_is_tested(band, cutoff, window, length):
    taps = signal.firwin(length, cutoff, window=window.replace("rectangular", "boxcar"), pass_zero=band, scale=False)
    gains = np.abs(np.fft.rfft(taps, 1 << 16))
    mirrored = np.concatenate([gains[1:2], gains, gains[-2:-1]])
    lobes = mirrored[signal.find_peaks(mirrored)[0]]
    loss = -20 * np.log10(lobes[lobes < 0.5].max())
    keys = {"band": band, "cutoff": [f"{edge}pi" for edge in cutoff], "window": window, "length": length}
    missed = solver.solve("fir-window", **keys, stopband_loss=int(loss) + 1)
    assert float(re.search(r"least stopband loss is\s+(\S+)", str(missed))[1]) == pytest.approx(loss, abs=0.05)
    assert missed.answers["meets_spec"] is False and "misses" in printed_answer(missed)
    assert answers("fir-window", **keys, stopband_loss=int(loss) - 1)["meets_spec"] is True


@pytest.mark.parametrize(
    ("keys", "overloads"),
    [
        ({"word_length": 8, "full_scale": 10, "amplitude": 20}, True),
        ({"word_length": 8, "full_scale": 10, "amplitude": 5}, False),
        ({"snr": 40, "amplitude": 1.5, "find": "bits"}, True),
        ({"bits": 7, "signal_power": 2, "find": "snr"}, True),
        ({"bits": 7, "signal_power": 0.1}, False),
    ],
)
def test_an_overloaded_converter_is_warned_of(keys, overloads):
    assert ("overloads" in printed_answer(solver.solve("quantization", **keys))) == overloads


@pytest.mark.parametrize(("factor", "words"), [("z^-2", "delay z⁻²"), ("z", "advance z"), ("1", "")])
def test_a_delay_is_named_beside_the_phase_type(factor, words):
    closing = printed_answer(solver.solve("system", H=f"{factor} (1 - 0.3z^-1)/(1 + 0.25z^-2)", find="phase_type"))
    assert words in closing and ("leaves out" in closing) == bool(words)


@pytest.mark.parametrize(
    ("keys", "band"),
    [
        ({"zeros": 1.4286, "poles": 0.7}, "allpass"),
        ({"zeros": -1.11, "poles": -0.9, "gain": 3}, "allpass"),
        ({"zeros": "0.7692 ± j1.1538", "poles": "0.4 ± j0.6"}, "allpass"),
        ({"H": "(0.333 - z^-1)/(1 - 0.3333z^-1)"}, "allpass"),
        ({"zeros": 1.003, "poles": 0.999}, "lowpass"),
        ({"H": "1 + 0.01z^-1"}, "lowpass"),
    ],
)
def test_rounded_roots_leave_a_filter_all_pass(keys, band):
    assert answers("system", **keys, find="band")["band"] == band
