"""The `quantization` kind."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Formula, Named
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.values import Samples, written
from solver.errors import InputError
from solver.record.blocks import Quantity, Text, text
from solver.record.sheet import Sheet, named
from solver.topics.common.bands import listed
from solver.topics.common.side_values import note
from solver.topics.common.systems import GivenSystem, find_system_function, pose_system
from solver.topics.quantization import noise_level
from solver.topics.quantization.coefficients import parts_of, quantize_coefficients
from solver.topics.quantization.fixed_point import CODE_NAMES, Quantizer
from solver.topics.quantization.keys import OTHER_FORMS, Data, forms_of, require_consistent
from solver.topics.quantization.limit_cycle import find_dead_band, run_quantized, stages_of
from solver.topics.quantization.output_noise import find_output_noise
from solver.topics.quantization.words import quantize_values
from solver.topics.structures import realizations

__all__ = ["Data", "pose", "work"]

_MODE_WORDS = {"round": "rounded", "truncate": "truncated"}
_DATA_IN_WORDS = {
    "span": " The converter’s range is {} from end to end, and a word is a fraction of half of it.",
    "power": " The signal’s power is {}.",
    "amplitude": " The signal is a sinusoid of amplitude {}.",
    "snr": " The signal-to-noise ratio must reach {} dB.",
}
_NORM_WORDS = {
    "l2": "the impulse response at each node has an energy of at most 1",
    "l1": "no input within ±1 can take a node past ±1",
    "peak": "no steady sinusoid within ±1 can take a node past ±1",
}
_NOISE_KEYS = ("input_noise", "roundoff_noise")
_SAMPLES_RUN = 16


@frozen
class Givens:
    mode: str
    code: str
    numbers: dict[str, Named[Scalar]]
    values: list[Quantity[Scalar]]
    system: GivenSystem | None
    forms: tuple[str, ...]
    x: Samples | None

    @property
    def is_about_snr(self) -> bool:
        return not (self.values or self.system) or any(name in self.numbers for name in ("snr", "power", "amplitude"))


@frozen
class Scaling:
    system: GivenSystem
    form: str
    norm: str


def pose(data: Data, sheet: Sheet) -> Givens | Scaling:
    require_consistent(data)
    if data.scaling is not None:
        (form,) = data.form or ("direct-2",)
        words = f"This system is realized in {realizations.FORMS[form].title}."
        words += f" Its input is scaled so that {_NORM_WORDS[data.scaling]}."
        if (data.mode, data.code) != ("round", "twos-complement"):
            sheet.unused("The kind of quantizer", "the scale factor does not depend on it")
        sheet.setting(words)
        sheet.task(f"{words} Find the scale factor.")
        return Scaling(_pose_causal(sheet, data), form, data.scaling)
    forms = forms_of(data)
    bits = data.word_length - 1 if data.word_length else data.bits
    stated = (
        ("bits", "b", None if isinstance(bits, Scalar) else bits, ""),
        ("snr", "SNR_min", data.snr, "dB"),
        ("span", "R", data.full_scale, ""),
        ("power", "P_x", data.signal_power, ""),
        ("amplitude", "A", data.amplitude, ""),
    )
    numbers: dict[str, Named[Scalar]] = {
        role: sheet.given(name, Scalar.of(value), unit=unit) for role, name, value, unit in stated if value is not None
    }
    if isinstance(bits, Scalar):
        numbers["bits"] = named(str(bits.expression), bits)
    typed = data.value or ()
    names = ["x"] if len(typed) == 1 else [f"x_{at}" for at in range(1, len(typed) + 1)]
    values = [sheet.given(name, value) for name, value in zip(names, typed, strict=True)]
    situation = _situation(data, forms, numbers, values)
    sheet.task("{} {}", situation, _task(data))
    sheet.setting("{}", situation)
    system = _pose_causal(sheet, data) if data.has_system else None
    return Givens(data.mode, data.code, numbers, values, system, forms, _pose_input(sheet, data, system))


def _pose_causal(sheet: Sheet, data: Data) -> GivenSystem:
    system = pose_system(sheet, data)
    if system.ratio.lead or not system.ratio.is_real:
        raise InputError("this system is complex or not causal", "Give a real, causal one.", system.key)
    return system


def _situation(
    data: Data, forms: tuple[str, ...], numbers: dict[str, Named[Scalar]], values: list[Quantity[Scalar]]
) -> Text:
    def stated(given: Named[Scalar]) -> Formula:
        if given.value.is_symbolic:
            return given
        return write.eq(given, written(given.value, "exact"))

    length = stated(numbers["bits"]) if "bits" in numbers else write.symbol_for("b")
    words = text(
        "Numbers are {} to fixed-point words in {}, with a sign bit and {} more bits.",
        _MODE_WORDS[data.mode],
        CODE_NAMES[data.code],
        length,
    )
    for role, sentence in _DATA_IN_WORDS.items():
        if role in numbers:
            words += text(sentence, stated(numbers[role]))
    if values:
        words += text(" Quantize {}.", write.listing(map(stated, values)))
    if data.has_system:
        words += text(" This system is realized in {}.", listed(realizations.FORMS[form].title for form in forms))
    if data.x is not None:
        words += text(" Its input and each of its products are quantized.")
    return words


def _task(data: Data) -> str:
    tasks = []
    if data.snr is not None:
        tasks.append("Find the fewest bits that reach this signal-to-noise ratio.")
    if data.value:
        tasks.append("Find the quantized value, its error and its word.")
    if data.x is not None:
        tasks.append("Find its output for this input, and its dead band.")
    elif data.has_system and isinstance(data.bits, Scalar):
        tasks.append("Find the noise at its output.")
    elif data.has_system:
        tasks.append("Find the effect of quantizing its coefficients, and the noise at its output.")
    return " ".join(tasks) or "Find the step, the noise power and the signal-to-noise ratio."


def _pose_input(sheet: Sheet, data: Data, system: GivenSystem | None) -> Samples | None:
    if data.x is None or system is None:
        return None
    sheet.datum("x", write.eq(write.symbol_for("x[n]"), written(data.x, "exact")))
    if system.ratio.parameters or data.x.parameters:
        raise InputError("a letter cannot be quantized", "Give the system and its input in numbers.", "x")
    x = Samples.of(data.x.at(at).tidy() for at in range(_SAMPLES_RUN))
    if not all(value.is_real for value in x.values) or (isinstance(data.x, Samples) and data.x.start < 0):
        raise InputError("this input is complex, or begins before n = 0", "Give a real one from n = 0.", "x")
    return x


def work(givens: Givens | Scaling, sheet: Sheet) -> None:
    if isinstance(givens, Scaling):
        from solver.topics.quantization.scaling import find_scale

        find_scale(sheet, find_system_function(sheet, givens.system), givens.form, givens.system.sections, givens.norm)
        return
    numbers, signal = givens.numbers, None
    bits, span = numbers.get("bits"), numbers.get("span")
    if bits is None:
        with sheet.step("Find the number of bits", weight=2):
            signal = _signal_power(sheet, givens)
            divisor = noise_level.noise_divisor(givens.mode, givens.code)
            bits = noise_level.find_bits(sheet, numbers["snr"], signal, span, divisor)
        sheet.answer("bits", bits, asks="the fewest bits {}")
        sheet.result(bits)
    with sheet.step("Find the step"):
        step = noise_level.find_step(sheet, bits, span)
    sheet.answer("step", step, asks="the step {}")
    sheet.result(step)
    quantizer = None if bits.value.is_symbolic else Quantizer(int(bits.value), givens.mode, givens.code, step)
    if quantizer and givens.values:
        quantize_values(sheet, quantizer, givens.values)
    elif quantizer:
        note(sheet, "Q(v)", quantizer.as_function())
    noise = _noise_power(sheet, givens, step)
    with sheet.step(
        "Find the signal-to-noise ratio", only_for=("snr",), on_request=_unless(givens.is_about_snr, "snr")
    ):
        snr = noise_level.find_snr(sheet, signal or _signal_power(sheet, givens), noise)
        if "snr" in numbers:
            noise_level.confirm_bits(sheet, bits, snr, numbers["snr"])
        sheet.result(snr)
        with sheet.only_for("snr", "bits"):
            noise_level.warn_of_overload(sheet, numbers.get("amplitude"), numbers.get("power"), span)
    declare = sheet.answer if givens.is_about_snr else sheet.offer
    signal_words = "" if {"power", "amplitude"} & numbers.keys() else " for a sinusoid that fills the range"
    declare("snr", snr, f"the signal-to-noise ratio in dB{signal_words}")
    if givens.system and quantizer:
        _work_system(sheet, givens, givens.system, quantizer, noise)
    elif givens.system:
        system = find_system_function(sheet, givens.system)
        find_output_noise(sheet, system, givens.forms[0], noise, givens.system.sections)


def _unless(is_usual: bool, *answers: str) -> tuple[str, ...]:
    """The answers for `on_request`, of work that is printed unasked only where it is usual."""
    return () if is_usual else answers


def _signal_power(sheet: Sheet, givens: Givens) -> Named[Scalar]:
    numbers = givens.numbers
    return numbers.get("power") or noise_level.sinusoid_power(sheet, numbers.get("amplitude"), numbers.get("span"))


def _noise_power(sheet: Sheet, givens: Givens, step: Named[Scalar]) -> Quantity[Scalar]:
    is_usual, served = givens.x is None or givens.is_about_snr, ("noise_power", "snr", *_NOISE_KEYS)
    with sheet.step("Find the noise power", only_for=served, on_request=_unless(is_usual, *served)):
        noise = noise_level.find_noise_power(sheet, step, givens.mode, givens.code)
    sheet.answer("noise_power", noise, asks="the noise power {}")
    with sheet.on_request(*_unless(is_usual, "noise_power")):
        sheet.result(noise)
    return noise


def _work_system(
    sheet: Sheet, givens: Givens, given: GivenSystem, quantizer: Quantizer, noise: Quantity[Scalar]
) -> None:
    system, form, is_run = find_system_function(sheet, given), givens.forms[0], givens.x is not None
    if givens.x is not None:
        with sheet.step("Run the recursion", weight=3, only_for=("y",)):
            y = run_quantized(sheet, quantizer, stages_of(parts_of(system.value, form, given.sections), form), givens.x)
            sheet.result(y)
        sheet.answer("y", y, asks=f"the first {_SAMPLES_RUN} samples of the output {{}}")
    with sheet.step("Find the dead band", weight=2, only_for=("dead_band",), on_request=_unless(is_run, "dead_band")):
        if band := _dead_band(sheet, quantizer, system, form):
            sheet.result(band)
    declare = sheet.answer if is_run else sheet.offer
    declare("dead_band", band, "the dead band {}")
    with sheet.on_request(*_unless(not is_run, "Hz", "poles")):
        _work_coefficients(sheet, givens, given, quantizer, system)
    with sheet.on_request(*_unless(not is_run, *_NOISE_KEYS)):
        find_output_noise(sheet, system, form, noise, given.sections)


def _dead_band(sheet: Sheet, quantizer: Quantizer, system: Named[Ratio], form: str) -> Quantity[Scalar] | None:
    if form in ("cascade", *OTHER_FORMS) and system.value.denominator.degree > 1:
        sheet.conclude("The dead band is worked for a direct form. Give each section as a system of its own.")
        return None
    return find_dead_band(sheet, quantizer, system.value)


def _work_coefficients(
    sheet: Sheet, givens: Givens, given: GivenSystem, quantizer: Quantizer, system: Named[Ratio]
) -> None:
    if system.value.parameters or givens.forms[0] == "lattice":
        with sheet.step("Quantize the coefficients", weight=0, only_for=("Hz", "poles")):
            sheet.conclude("Coefficients are quantized only when they are numbers, and not in a lattice.")
        sheet.answer("Hz", None)
        sheet.answer("poles", None)
        return
    for form, suffix in zip(givens.forms, ("", "_cascade"), strict=False):
        quantize_coefficients(sheet, quantizer, system, form, given.sections, suffix)
