"""What a key takes for granted where textbooks differ. On paper a marker can allow for another way; a quiz cannot."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from solver.papers.quiz.subject import Subject
from solver.topics.fir.windows import WINDOWS

_BILINEAR = "Use s = (2/T)(1 − z⁻¹)/(1 + z⁻¹)."
_CUTOFFS = {
    "butterworth": "the half-power point",
    "chebyshev1": "the edge of the passband ripple",
    "chebyshev2": "the edge of the stopband",
    "elliptic": "the edge of the passband ripple",
}
_EXACT_LOSSES = {
    "chebyshev1": "The ripple is exactly the passband loss.",
    "chebyshev2": "The stopband loss is met exactly.",
    "elliptic": "Both losses are met exactly.",
}
_WINDOW_FORMS = {
    "bartlett": "1 − |2n/(N − 1) − 1|",
    "hann": "0.5 − 0.5 cos(2πn/(N − 1))",
    "hamming": "0.54 − 0.46 cos(2πn/(N − 1))",
    "blackman": "0.42 − 0.5 cos(2πn/(N − 1)) + 0.08 cos(4πn/(N − 1))",
    "raised-cosine": "α − (1 − α) cos(2πn/(N − 1)), with α = 0.5 unless it is given",
}
_CAUSAL_TAPS = "The N taps run from n = 0 to N − 1."
_DFT = "The DFT has the kernel exp(−j2πkn/N), and the inverse carries the factor 1/N."
_PAIRING = (
    "Starting with the poles of greatest radius, pair the real poles and give each section the zeros nearest to it. "
    "Sections with real poles come first, then the others by rising radius, and the first section takes the gain."
)
_LATTICE = "In a lattice, kₘ is the last coefficient of the polynomial of order m, 1 + a₁z⁻¹ + …, with its sign."


def _period(subject: Subject) -> Iterator[str]:
    if not subject.gives("T", "sample_rate", "analog_frequency"):
        yield "Take T = 1 s."


def _impulse_invariance(is_scaled: bool) -> str:
    rule = "Take h[n] = T hₐ(nT)." if is_scaled else "Take h[n] = hₐ(nT), with no factor T."
    return f"{rule} At n = 0, use hₐ(0⁺)."


def _iir_design(subject: Subject) -> Iterator[str]:
    family, method = subject.given("family"), subject.given("method")
    if subject.gives("cutoff"):
        yield f"A cutoff is {_CUTOFFS[family]}."
    else:
        yield f"Meet the specification exactly at the {subject.given('match') or 'passband'} edge."
    if not subject.gives("order"):
        yield "Use the least order."
    if family in _EXACT_LOSSES:
        yield _EXACT_LOSSES[family]
    if subject.gives("passband_loss", "passband_gain", "spec"):
        yield "Use each tolerance as it is given: 3 dB or 0.707 is not exactly half power."
    yield "The greatest gain of the analog filter is 1."
    if {"omega_p2", "omega_c2"} & set(map(str.lower, subject.record.quantities)):  # the band has two edges
        yield "N is the order of the low-pass prototype."
        if not subject.gives("cutoff"):
            yield f"The centre is the geometric mean of the {subject.given('center') or 'passband'} edges."
    if method != "analog":
        yield from _period(subject)
    if method == "bilinear":
        yield f"Prewarp the edges. {_BILINEAR}"
    if method == "impulse-invariance":
        yield _impulse_invariance(subject.given("scale_by_T") is not False)


def _analog_to_digital(subject: Subject) -> Iterator[str]:
    yield from _period(subject)
    yield {
        "bilinear": _BILINEAR,
        "impulse-invariance": _impulse_invariance(bool(subject.given("scale_by_T"))),
        "backward-difference": "Use s = (1 − z⁻¹)/T.",
        "matched-z": "Drop the zeros at infinity. Match the gain at the first of ω = 0, π/2, π/3, … "
        "at which H(z) has no pole or zero.",
    }[subject.given("method")]


def _fir_window(subject: Subject) -> Iterator[str]:
    window = subject.given("window")
    yield _CAUSAL_TAPS
    if window in _WINDOW_FORMS:
        yield f"The window is {_WINDOW_FORMS[window]}."
    else:
        yield "The window is symmetric, with its ends at n = 0 and n = N − 1."
    if subject.gives("passband", "stopband", "spec") and not subject.gives("cutoff"):
        yield "Put each cutoff in the middle of its transition band."
    if window is None and subject.gives("stopband_loss", "stopband_gain", "spec"):
        losses = ", ".join(f"{entry.title} {entry.loss} dB" for entry in WINDOWS.values() if entry.loss)
        yield f"Use the first window that reaches the stopband loss: {losses}, and otherwise Kaiser."
        may_be = [name for name, entry in WINDOWS.items() if entry.loss] + ["kaiser"]
    else:
        may_be = [window or "rectangular"]
    if not subject.gives("length", "order"):
        yield from _length_rule(may_be)
    if "kaiser" in may_be:
        yield from _kaiser_rules(subject)
    if subject.gives("passband_loss"):
        yield "The passband loss is the ripple from peak to trough, 20 log((1 + δ)/(1 − δ))."
    if subject.given("normalize"):
        yield "Scale for a gain of 1: at ω = π if high-pass, midway between the cutoffs if band-pass, or else at ω = 0."
    else:
        yield "Do not rescale the taps."
    if subject.gives("delay"):
        yield "The delay is the whole delay of the ideal response, and the window stays centred on (N − 1)/2."
    if subject.given("band") == "differentiator":
        yield "The ideal response is jω, delayed by (N − 1)/2."
    if subject.given("band") == "hilbert":
        yield "The ideal response is −j sgn ω, delayed by (N − 1)/2."


def _length_rule(windows: Collection[str]) -> Iterator[str]:
    yield "Δω is the width of the narrowest transition band."
    if widths := [f"{WINDOWS[name].width} ({WINDOWS[name].title})" for name in windows if name != "kaiser"]:
        yield f"Take N = 2πD/Δω, rounded up, with D = {', '.join(widths)}."
    if "kaiser" in windows:
        yield "For a Kaiser window, take N = ⌈(A − 8)/(2.285 Δω)⌉ + 1."
    yield "Add 1 to an even N for a high-pass or band-stop filter. Keep this N even if it misses the specification."


def _kaiser_rules(subject: Subject) -> Iterator[str]:
    if subject.gives("stopband_loss", "stopband_gain", "spec"):
        yield "Kaiser’s A is −20 log δ, for the smallest ripple δ of any band."
    if not subject.gives("beta"):
        yield "Kaiser’s β is 0.1102(A − 8.7) above 50 dB, 0 below 21 dB, and else 0.5842(A − 21)^0.4 + 0.07886(A − 21)."


def _frequency_sampling(subject: Subject) -> Iterator[str]:
    yield f"{_CAUSAL_TAPS} They are symmetric."
    yield "Sample at ω = 2π(k + ½)/N." if subject.given("offset") else "Sample at ω = 2πk/N."
    if subject.gives("cutoff"):
        yield "A sample that falls on a cutoff is in the passband."


def _quantization(subject: Subject) -> Iterator[str]:
    if subject.given("mode") == "round":
        yield "A tie rounds away from zero."
    if subject.gives("snr") and not subject.gives("signal_power", "amplitude"):
        yield "The signal is a full-scale sinusoid, and the sign bit is not counted."
    if subject.gives("value", "x"):
        yield "Nothing overflows: the words get as many more bits before the binary point as the largest needs."
    if "cascade" in (subject.given("form") or ()):
        yield "Each section is in direct form II."
        if not subject.gives("sections"):
            yield _PAIRING


def _rate_change(subject: Subject) -> Iterator[str]:
    if subject.gives("passband"):
        yield "With K stages, each has the passband ripple δₚ/K and the whole stopband ripple δₛ."
        yield "The stage at the lowest rate stops at the stopband edge, and any other at its lower rate less that edge."
        yield "A length is ⌈(−10 log(δ₁δ₂) − 13)/(14.6 Δf)⌉ + 1, where δ₁ and δ₂ are the ripples of that stage."
        yield "Each filter runs at its lower rate, and makes no use of the symmetry of its taps."


def _difference_equation(subject: Subject) -> Iterator[str]:
    if subject.gives("initial"):
        yield "An initial condition at a negative n that is not given is 0."
    if subject.gives("x"):
        yield "An input that has no beginning is switched on at n = 0."


def _system(subject: Subject) -> Iterator[str]:
    if not subject.gives("roc"):
        yield "Take the outermost region of convergence that fits the data, or a stable system if H(e^jω) is given."


def _linear_phase(subject: Subject) -> Iterator[str]:
    if subject.gives("zeros"):
        yield "Take the shortest filter with real taps and h[0] = 1. A zero that is listed twice is double."


def _structures(subject: Subject) -> Iterator[str]:
    forms = subject.given("form") or subject.given("realize") or ()
    if "lattice" in forms:
        yield _LATTICE
    if "frequency-sampling" in forms:
        yield "In the frequency-sampling form, N ends at the last tap that is not 0, and the poles have radius 1."
    if "parallel" in forms:
        yield "In powers of z⁻¹, each parallel section has a numerator of lower degree than its denominator."


def _region(subject: Subject) -> Iterator[str]:
    if not subject.gives("roc"):
        yield "In the boxes, give the signal for the outermost region."


_FIXED = {
    "dft": f"{_DFT} A short sequence is padded with zeros at its end.",
    "circular-convolution": "A sequence shorter than N is padded with zeros at its end, and a longer one wraps round.",
    "inverse-dtft": "The spectrum is 0 wherever it is not given in −π < ω ≤ π. No range is mirrored.",
    "system-properties": "Inputs are real and may last for ever. A recursion starts from rest, a sample at a "
    "fractional index is 0, and a sum whose limits are reversed is empty. "
    "Answer yes only if the property holds for every value of any constants.",
    "idft": _DFT,
    "dft-property": f"{_DFT} Every index is taken modulo N.",
    "dft-plan": "Count complex operations: N² and N(N − 1) directly, and (N/2) log₂N and N log₂N by the FFT. "
    "A complex product takes four real products and two real sums. "
    "Round a fractional N up. Bins are numbered from 0, and a frequency goes to the nearest one.",
    "fourier-series": "The coefficients carry the factor 1/N, and k runs from 0 to N − 1.",
    "correlation": "Take r[l] = Σ x[n] y*[n − l], with y = x for an autocorrelation. "
    "For two sums of everlasting sinusoids, take the average in place of the sum.",
    "fir-least-squares": f"{_CAUSAL_TAPS} A weight multiplies the squared error.",
    "fir-equiripple": f"{_CAUSAL_TAPS} A weight multiplies the error.",
    "lattice-to-direct": _LATTICE,
    "equalizer": "The channel and the equalizer together are a pure delay, as short as it can be, with a gain of 1.",
}
_BY_DATA: dict[str, Callable[[Subject], Iterator[str]]] = {
    "iir-design": _iir_design,
    "analog-to-digital": _analog_to_digital,
    "fir-window": _fir_window,
    "fir-frequency-sampling": _frequency_sampling,
    "quantization": _quantization,
    "inverse-z": _region,
    "multirate": _rate_change,
    "difference-equation": _difference_equation,
    "system": _system,
    "linear-phase": _linear_phase,
}
_ANALYSED = "system difference-equation frequency-response equalizer"
# Sentences that matter only to some answers: the kinds, the answers, and the sentence.
_BY_ANSWER = (
    ("signal-operations", "even odd", "The even and odd parts are (x[n] ± x*[−n])/2."),
    (_ANALYSED, "stable poles zeros fir", "Cancel any common factors of H(z) first."),
    (_ANALYSED, "half_power band", "The passband is where the power gain is at least half of its peak."),
    (_ANALYSED, "phase_type", "Judge the phase type by the finite zeros that are off the origin and the unit circle."),
    (
        _ANALYSED,
        "Hmin Hap",
        "The minimum-phase part has the gain of the system, no pure delay, and a positive first coefficient.",
    ),
    (
        "sampling",
        "aliased",
        "Copies of a spectrum that only touch do not alias. At exactly the Nyquist rate, a sine does and a cosine "
        "does not.",
    ),
    ("multirate", "aliased", "Copies of a spectrum that only touch do not alias."),
    ("sampling", "spectrum", "Sampling scales each copy of the spectrum by the sample rate."),
    ("sampling", "bandpass_rate", "Take the signal as one band, from its lowest frequency to its highest."),
    ("multirate", "gain", "The filter keeps the amplitude of the signal."),
    (
        "quantization",
        "step bits noise_power snr",
        "With b bits besides the sign, the step is Δ = R/2^(b + 1), where the range R is 2 unless it is given.",
    ),
    (
        "quantization",
        "bits noise_power snr input_noise roundoff_noise",
        "The noise power is Δ²/12, leaving out any mean, or Δ²/3 for truncation toward zero.",
    ),
    (
        "quantization",
        "Hz poles Hz_cascade poles_cascade",
        "Quantize the coefficients with the signs that they have in H(z), whose denominator is 1 + a₁z⁻¹ + …",
    ),
    (
        "quantization",
        "input_noise roundoff_noise y dead_band",
        "For the noise, the output and the dead band, use the filter’s coefficients as given, not quantized.",
    ),
    (
        "quantization",
        "roundoff_noise",
        "Each product by a gain that is not whole is one source of noise, and the sources are uncorrelated.",
    ),
    (
        "quantization",
        "dead_band",
        "The dead band is the bound Δ/(2(1 − |a|)), where a is the last feedback coefficient, and is not rounded to "
        "a level. With truncation it is twice that, or 0 if no output can persist.",
    ),
    (
        "quantization",
        "scale norms",
        "The nodes are each output and, except in direct form I, each feedback adder. The scale may exceed 1.",
    ),
    (
        "iir-design",
        "epsilon lambda",
        "The gain is 1/√(1 + ε²) at the passband limit and 1/√(1 + λ²) at the stopband’s.",
    ),
    ("iir-design", "Omega_c", "Where a low-pass prototype is transformed, its given edge is at 1 rad/s."),
    ("iir-design", "meets_spec", "Test the least passband gain and the greatest stopband gain. A gain above 1 passes."),
    (
        "linear-phase",
        "phase_offset amplitude",
        "Write H(e^jω) = A(ω) exp(jβ − jωτ), with β = 0 for symmetric taps and β = π/2 for antisymmetric ones.",
    ),
    ("realize", "c", "The ladder coefficients begin with c₀, which multiplies the backward signal of order 0."),
)


def conventions(subject: Subject, answers: Collection[str]) -> str:
    """The conventions on which these answers depend. They follow from the data, so they give no answer away."""
    sentences = [_FIXED[subject.kind]] if subject.kind in _FIXED else []
    if subject.kind in _BY_DATA:
        sentences += _BY_DATA[subject.kind](subject)
    for kinds, names, sentence in _BY_ANSWER:
        if subject.kind in kinds.split() and any(name in answers for name in names.split()):
            sentences.append(sentence)
    if subject.gives("polyphase"):
        sentences.append("Component k has the impulse response h[Mn + k].")
    return " ".join([*sentences, *_structures(subject)])
