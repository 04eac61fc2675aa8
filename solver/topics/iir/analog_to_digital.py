"""The `analog-to-digital` kind."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Formula
from solver.algebra.functions import call
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import ONE, PI, J, Scalar, Undefined
from solver.algebra.values import Function, Samples
from solver.algebra.write import Omega, j, n, omega, s
from solver.errors import InputError, LimitError
from solver.reading.readers import FLAG, choice
from solver.reading.schema import key
from solver.reading.systems import Transfer, transfer
from solver.reading.units import FREQUENCY, PERIOD_OR_SYMBOL, Measure
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.topics.common import plots
from solver.topics.common.sampling import SamplingKeys, as_typed, declare_frequency
from solver.topics.common.systems import declare_roots, expanded, in_factors, judge_stability, recursion
from solver.topics.iir.bilinear import backward_difference, bilinear
from solver.topics.iir.impulse_invariance import impulse_invariance
from solver.topics.iir.matched_z import matched_z
from solver.topics.iir.methods import METHOD_NAMES, METHOD_SPELLINGS, is_scaled_by_period

HIGHEST_ORDER, HIGHEST_SYMBOLIC_ORDER = 40, 4
_CHECKED_SAMPLES = 5


@frozen(kw_only=True)
class Data(SamplingKeys):
    H: Transfer = key(transfer(s), "The analog filter.", aliases=("Hs", "Ha"))
    method: str = key(
        choice(METHOD_SPELLINGS, "method|transformation|transform"), "How to convert it.", default="bilinear"
    )
    T: Scalar | None = key(PERIOD_OR_SYMBOL, "The sampling period; 1 if left out.", default=None)
    analog_frequency: Measure | None = key(FREQUENCY, "Or choose T so that this frequency ...", default=None)
    digital_frequency: Measure | None = key(FREQUENCY, "... lands on this one, in rad/sample.", default=None)
    scale_by_T: bool | None = key(FLAG, "Impulse invariance: h[n] = T h_a(nT). False if left out.", default=None)


def solve(data: Data, sheet: Sheet) -> None:
    _validate(data)
    _ask(data, sheet)
    analog = sheet.given("H_a(s)", data.H.ratio, aliases=("H(s)",))
    period = _period(data, sheet)
    response: Function | None = None
    is_scaled = False
    if data.method == "impulse-invariance":
        is_scaled = is_scaled_by_period(sheet, data.scale_by_T, default=False)
        result, response = impulse_invariance(sheet, analog, period, is_scaled)
    elif data.method == "matched-z":
        result = matched_z(sheet, analog, period)
    else:
        result = (bilinear if data.method == "bilinear" else backward_difference)(sheet, analog, period, whole_up_to=4)
    with sheet.step("Write the digital filter"):
        forms = [in_factors(result)] * (len(result.below) > 1) + [expanded(result)]
        digital = sheet.derive("H(z)", result, *forms, boxed=True)
        recursion(sheet, digital.value)
        if result.parameters:
            _symbolic_roots(data, sheet, analog.value, period.value)
        else:
            declare_roots(sheet, result)
            judge_stability(sheet, result)
            sheet.figure("The poles (crosses) and zeros (rings) of the digital filter.", lambda: plots.z_plane(result))
    with sheet.step("Check against the analog filter", weight=0):
        if response is not None:
            _compare_samples(sheet, digital, response, period, is_scaled)
        else:
            _compare_responses(data, sheet, analog, digital, period)
    sheet.answer("T", period)
    sheet.answer("Hz", digital)
    if data.analog_frequency is not None:
        sheet.result(period)
    sheet.result(digital)


def _validate(data: Data) -> None:
    ratio = data.H.ratio
    order = max(ratio.numerator.degree, ratio.denominator.degree)
    limit = HIGHEST_SYMBOLIC_ORDER if data.T is not None and data.T.is_symbolic else HIGHEST_ORDER
    if order > limit:
        raise LimitError(f"order {order} is past the limit of {limit}", "Use a lower order, or a number for T.", "H")
    if data.method == "impulse-invariance" and ratio.numerator.degree >= ratio.denominator.degree:
        raise InputError(
            "impulse invariance needs a strictly proper H(s). This response does not die away at high frequency, so "
            "its copies would alias over the whole band",
            'Use method = "bilinear".',
            "H",
        )
    if (data.analog_frequency is None) != (data.digital_frequency is None):
        missing = "analog_frequency" if data.analog_frequency is None else "digital_frequency"
        raise InputError("this key is missing", "Give analog_frequency and digital_frequency together.", missing)
    if data.analog_frequency is not None and data.digital_frequency is not None:
        if data.period is not None:
            raise InputError("the two frequencies fix T already", "Remove T and sample_rate.", "analog_frequency")
        if data.analog_frequency.value <= 0:
            raise InputError("this must be above zero", "Give a positive frequency.", "analog_frequency")
        data.below_nyquist(data.digital_frequency, "digital_frequency")


def _ask(data: Data, sheet: Sheet) -> None:
    how = METHOD_NAMES[data.method]
    if data.analog_frequency is not None and data.digital_frequency is not None:
        ends = (*as_typed(data.analog_frequency, False), *as_typed(data.digital_frequency, True))
        sheet.say("Convert this analog filter to a digital one by {}, so that {} {} lands on {} {}.", how, *ends)
    elif data.period is not None and data.period.is_symbolic:
        sheet.say("Convert this analog filter to a digital one by {}, with sampling period {}.", how, data.period)
    else:
        sheet.say(
            "Convert this analog filter to a digital one by {}, with a sampling period of {} s.",
            how,
            data.period or ONE,
        )
    sheet.state(write.eq(write.symbol_for("H_a(s)"), data.H.typed))
    sheet.find("The system function {}.", write.symbol_for("H(z)"))


def _period(data: Data, sheet: Sheet) -> Quantity[Scalar]:
    if data.T is not None and data.T.is_symbolic:
        return Quantity(write.symbol_for("T"), data.T)
    if data.analog_frequency is None or data.digital_frequency is None:
        return data.declare_period(sheet)
    with sheet.step("Choose the sampling period"):
        analog = declare_frequency(sheet, "r", data.analog_frequency, None)
        digital = sheet.given("omega_r", data.digital_frequency.value, unit="rad/sample")
        if data.method != "bilinear":
            sheet.say("Frequencies map as {}, so", write.eq(omega, Omega * write.symbol_for("T")))
            return sheet.let("T", digital / analog, unit="s")
        warping = write.eq(Omega, 2 / write.symbol_for("T") * write.tan(omega / 2))
        sheet.say("The bilinear transform maps frequencies as {}, so", warping)
        return sheet.let(
            "T", 2 / analog * write.tan(digital / 2), unit="s", slips={"prewarping was forgotten": digital / analog}
        )


def _symbolic_roots(data: Data, sheet: Sheet, analog: Ratio, period: Scalar) -> None:
    def image(root: Scalar) -> Scalar:
        if data.method == "bilinear":
            return (2 + root * period) / (2 - root * period)
        return 1 / (1 - root * period) if data.method == "backward-difference" else call("exp", root * period)

    sheet.answer("poles", sheet.derive("poles", tuple(map(image, with_repeats(analog.poles)))))
    sheet.answer("zeros", None)
    depends_on_period = data.method == "backward-difference" and not analog.is_stable
    if not depends_on_period:
        verdict = "stable" if analog.is_stable else "not stable"
        sheet.say("The analog filter is {}, and so the digital one is {} for any {}.", verdict, verdict, period)
    sheet.answer("stable", None if depends_on_period else analog.is_stable)


def _compare_samples(
    sheet: Sheet, digital: Quantity[Ratio], response: Function, period: Quantity[Scalar], is_scaled: bool
) -> None:
    count = 2 if digital.value.parameters else _CHECKED_SAMPLES
    recursive, analog = named("h[n]", Samples(tuple(digital.value.series(count)))), named("h_a(t)", response)
    sampled: Formula = period * analog.at(n * period) if is_scaled else analog.at(n * period)
    sheet.say("The difference equation, run on an impulse, must give the samples of the analog impulse response.")
    sheet.confirm(write.eq(recursive, sampled), {n: range(count)}, tolerance=1e-30)
    values = [Function(n, sampled).at(at) for at in range(count)]
    shown = [value.real if digital.value.is_real else value for value in values]
    sheet.table([n, recursive, sampled], zip(range(count), recursive.value.values, shown, strict=True))


def _compare_responses(
    data: Data, sheet: Sheet, analog: Quantity[Ratio], digital: Quantity[Ratio], period: Quantity[Scalar]
) -> None:
    is_warped = data.method == "bilinear"
    frequency = 2 / period * write.tan(omega / 2) if is_warped else omega / period
    if digital.value.parameters:
        point = Scalar.of(0 if data.method == "matched-z" else 1)
        if data.method == "matched-z" and analog.value.shift:
            sheet.say("Each pole and zero of the digital filter is the image of one of the analog filter.")
        elif is_warped:
            sheet.say("On the unit circle the digital filter must equal the analog one at the warped frequency.")
            sheet.equate(digital.at(plots.ON_CIRCLE), analog.at(j * frequency))
        else:
            sheet.say("The two filters must agree where the mapping joins them.")
            sheet.equate(digital.at(1 / (1 - point * s * period)), analog.at(point * s))
        return
    closeness = "equal" if is_warped else "close at low frequencies, and drift apart higher up"
    sheet.say("With {}, the two gains are {}.", write.eq(Omega, frequency), closeness)
    rows = []
    for angle in (PI * 0, PI / 20, PI / 4, PI / 2, PI * 3 / 4):
        mapped = Function(omega, frequency).at(angle)
        try:
            rows.append(
                (angle, mapped, abs(digital.value.at(call("exp", J * angle))), abs(analog.value.at(J * mapped)))
            )
        except Undefined:
            continue
        sheet.insist(not is_warped or rows[-1][2] == rows[-1][3], "the bilinear transform keeps the gain")
    sheet.table([omega, Omega, plots.response_label(), plots.response_label(False)], rows)
