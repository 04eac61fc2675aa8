"""The `analog-to-digital` kind."""

from __future__ import annotations

from typing import NamedTuple

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.evaluate import symbols_of
from solver.algebra.formula import Formula, Symbol
from solver.algebra.letters import current
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import ONE, ZERO, Scalar
from solver.algebra.values import Condition
from solver.algebra.write import Omega, omega, s
from solver.errors import InputError, LimitError
from solver.reading.readers import FLAG, choice
from solver.reading.schema import key
from solver.reading.systems import Transfer, transfer
from solver.reading.units import FREQUENCY, PERIOD_OR_SYMBOL, Measure
from solver.record.blocks import Quantity, text
from solver.record.sheet import Sheet, named
from solver.record.views import valued
from solver.topics.common import plots
from solver.topics.common.cancelling import cancel_common_factors
from solver.topics.common.sampling import SamplingKeys, as_typed, declare_frequency, taken_as_rising
from solver.topics.common.spec_names import aside
from solver.topics.common.stability_remark import remark_on_stability
from solver.topics.common.systems import MOST_TERMS_SHOWN, declare_roots, expanded, in_factors, recursion, stability
from solver.topics.iir import other_routes
from solver.topics.iir.bilinear import backward_difference, bilinear
from solver.topics.iir.comparison import analog_frequency, compare_responses, compare_samples
from solver.topics.iir.impulse_invariance import expand_in_terms, transform_terms
from solver.topics.iir.mapped_poles import close_with_filter, judge_for_any_period, warn_of_advance
from solver.topics.iir.matched_z import matched_z
from solver.topics.iir.methods import METHOD_NAMES, METHOD_SPELLINGS, is_scaled_by_period
from solver.topics.iir.sampled_response import sample_response, sum_in_time
from solver.topics.iir.stability_condition import judge_in_letters

HIGHEST_ORDER, HIGHEST_SYMBOLIC_ORDER = 40, 4
_HIGHEST_WORKED_WHOLE = 4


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


class Landing(NamedTuple):
    """An analog frequency, and the digital one on which it is to land."""

    analog: Measure
    digital: Measure


@frozen
class Conversion:
    analog: Quantity[Ratio]
    method: str
    period: Quantity[Scalar] | Landing
    scale_by_period: bool | None


def pose(data: Data, sheet: Sheet) -> Conversion:
    _validate(data)
    _ask(data, sheet)
    if data.scale_by_T is not None and data.method != "impulse-invariance":
        sheet.unused("The choice of scaling by T", "the method is not impulse invariance")
    analog = sheet.given("H_a(s)", data.H.ratio, aliases=("H(s)", "H_c(s)"))
    return Conversion(analog, data.method, _given_period(data, sheet), data.scale_by_T)


def work(givens: Conversion, sheet: Sheet) -> None:
    method, period = givens.method, givens.period
    with sheet.step("Cancel the common factor"):
        analog = evolve(givens.analog, value=cancel_common_factors(sheet, givens.analog))
    if isinstance(period, Landing):
        period = choose_period(sheet, method, period)
        sheet.result(period)
    sheet.answer("T", period, "the sampling period {}")
    if method != "backward-difference":
        other_routes.frequency_rules(sheet, method, period)
    if method == "impulse-invariance":
        digital = _by_sampling(sheet, analog, period, is_scaled_by_period(sheet, givens.scale_by_period, default=False))
    else:
        digital = write_filter(sheet, method, analog.value, _mapped(sheet, method, analog, period), period.value)
        with sheet.check("Check against the analog filter"):
            compare_responses(sheet, method, analog, digital, period)
    sheet.answer("Hz", digital)
    close_with_filter(sheet, digital)


def _by_sampling(sheet: Sheet, analog: Quantity[Ratio], period: Quantity[Scalar], is_scaled: bool) -> Quantity[Ratio]:
    """From H_a(s) to h_a(t), to h[n], to H(z)."""
    terms, is_real = expand_in_terms(sheet, analog), analog.value.is_real
    aside(sheet, "termcount", Scalar.of(len(terms)), "N")
    response, samples = sample_response(sheet, terms, is_real, period, is_scaled)
    sheet.answer("ha", response, "the analog impulse response {}")
    sheet.answer("h", samples)
    result = transform_terms(sheet, terms, is_real, period, is_scaled)
    digital = write_filter(sheet, "impulse-invariance", analog.value, result, period.value)
    with sheet.check("Check against the analog filter"):
        compare_samples(sheet, digital, sum_in_time(terms), period, is_scaled)
    return digital


def choose_period(sheet: Sheet, method: str, landing: Landing) -> Quantity[Scalar]:
    """T = (2/Ω) tan(ω/2) under the bilinear transform, and ω/Ω otherwise."""
    with sheet.step("Choose the sampling period"):
        analog = declare_frequency(sheet, "r", landing.analog, None)
        if landing.digital.unit == "rad/s":
            sheet.say("The period is still to be found, so the digital frequency is read in rad/sample.")
        digital = sheet.given("omega_r", landing.digital.value, unit="rad/sample")
        mapping = write.eq(Omega, analog_frequency(method, omega, write.symbol_for("T")))
        sheet.confirm(write.eq(analog_frequency(method, omega, _landing_period(method, Omega, omega)), Omega))
        slips = {}
        if method == "bilinear":
            sheet.say("The bilinear transform maps frequencies as {}, so", mapping)
            slips["prewarping was forgotten"] = digital / analog
        else:
            sheet.say("Frequencies map as {}, so", mapping)
        return sheet.let("T", _landing_period(method, analog, digital), unit="s", slips=slips)


def _landing_period(method: str, analog: Formula, digital: Formula) -> Formula:
    if method == "bilinear":
        return 2 / analog * write.tan(digital / 2)
    return digital / analog


def write_filter(sheet: Sheet, method: str, analog: Ratio, result: Ratio, period: Scalar) -> Quantity[Ratio]:
    """H(z) multiplied out, with its difference equation, its poles and its stability."""
    with sheet.step("Write the digital filter"):
        forms = [expanded(result)]
        if len(result.below) > 1:
            forms.insert(0, in_factors(result))
        digital = sheet.derive("H(z)", result, *forms, boxed=True)
        with sheet.only_for("equation"):
            recursion(sheet, digital.value)
        if not result.parameters:
            warn_of_advance(sheet, result)
    if analog.parameters or symbols_of(period) - {Symbol("T")}:
        judge_in_letters(sheet, method, analog, result, period)
        return digital
    stable: Quantity[bool | Condition] | None
    if result.parameters:
        with sheet.step("Find the poles", on_request=("poles", "stable")):
            stable = judge_for_any_period(sheet, method, analog, result, period)
    else:
        stable = _judge_roots(sheet, result)
    with sheet.check("Look at the poles"):
        _remark_on_poles(sheet, digital, stable)
    return digital


def _judge_roots(sheet: Sheet, digital: Ratio) -> Quantity[bool | Condition]:
    with sheet.step("Find the roots", on_request=("zeros", "poles", "stable")):
        declare_roots(sheet, digital)
    with sheet.step("Test its stability", on_request=("stable",)):
        if 0 < digital.denominator.degree <= MOST_TERMS_SHOWN:
            sheet.conclude("The denominator is zero at {}.", valued(named("p", with_repeats(digital.poles))))
        return stability(sheet, digital)


def _remark_on_poles(sheet: Sheet, digital: Quantity[Ratio], stable: Quantity[bool | Condition] | None) -> None:
    if stable is None:
        sheet.say("Whether the filter is stable depends on the sampling period.")
    else:
        remark_on_stability(sheet, digital, stable)
    ratio = digital.value
    if not ratio.parameters:
        with sheet.only_for("zeros", "poles"):
            sheet.figure("The poles (crosses) and zeros (rings) of the digital filter.", lambda: plots.z_plane(ratio))


def _mapped(sheet: Sheet, method: str, analog: Quantity[Ratio], period: Quantity[Scalar]) -> Ratio:
    if method == "matched-z":
        return matched_z(sheet, analog, period)
    if method == "bilinear":
        return bilinear(sheet, analog, period, _HIGHEST_WORKED_WHOLE)
    return backward_difference(sheet, analog, period, _HIGHEST_WORKED_WHOLE)


def _validate(data: Data) -> None:
    ratio = data.H.ratio
    order = max(ratio.numerator.degree, ratio.denominator.degree)
    limit = HIGHEST_SYMBOLIC_ORDER if current().letters or (data.T and data.T.is_symbolic) else HIGHEST_ORDER
    if order > limit:
        raise LimitError(
            f"order {order} is past the limit of {limit}",
            "Use a lower order, or numbers for T and any other letter.",
            "H",
        )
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
        if not taken_as_rising(ZERO, data.analog_frequency.value):
            raise InputError("this must be above zero", "Give a positive frequency.", "analog_frequency")
        data.below_nyquist(data.digital_frequency, "digital_frequency")


def _ask(data: Data, sheet: Sheet) -> None:
    how = METHOD_NAMES[data.method]
    if data.analog_frequency is not None and data.digital_frequency is not None:
        ends = (*as_typed(data.analog_frequency, False), *as_typed(data.digital_frequency, True))
        condition = text("so that {} {} lands on {} {}", *ends)
    elif data.period is not None and data.period.is_symbolic:
        condition = text("with sampling period {}", data.period)
    else:
        condition = text("with a sampling period of {} s", data.period or ONE)
    if data.scale_by_T and data.method == "impulse-invariance":
        condition = text("{}, and with the samples multiplied by the period", condition)
    sheet.task("Convert this analog filter to a digital one by {}, {}.", how, condition)
    sheet.setting("This analog filter is converted to a digital one by {}, {}.", how, condition)
    sheet.datum("H", write.eq(write.symbol_for("H_a(s)"), data.H.typed))
    sheet.find("The system function {}.", write.symbol_for("H(z)"))


def _given_period(data: Data, sheet: Sheet) -> Quantity[Scalar] | Landing:
    if data.T is not None and data.T.is_symbolic:
        return Quantity(write.symbol_for("T"), data.T)
    if data.analog_frequency is None or data.digital_frequency is None:
        return data.declare_period(sheet)
    return Landing(data.analog_frequency, data.digital_frequency)
