"""The `frequency-response` kind: H(e^jω), and its magnitude, phase and delays."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Named
from solver.algebra.letters import current
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import PI, Scalar
from solver.algebra.values import Region
from solver.algebra.write import omega
from solver.errors import LimitError, blaming
from solver.reading.schema import key
from solver.reading.systems import SystemKeys
from solver.reading.transfers import holds_letter_delay
from solver.reading.units import FREQUENCIES, Measure
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.topics.common import plots
from solver.topics.common.cancelling import cancel_common_factors
from solver.topics.common.sampling import SamplingKeys
from solver.topics.common.side_values import note_polynomials
from solver.topics.common.systems import (
    GivenSystem,
    declare_roots,
    find_system_function,
    in_factors,
    pose_system,
    warn_of_hidden_pole,
)
from solver.topics.ztransform.existence import RESPONSE_ANSWERS, judge_response
from solver.topics.ztransform.lettered_response import Product, at_sample_values, state_on_circle, state_parts
from solver.topics.ztransform.phase_delay import find_phase_delay, unwrapped_phases
from solver.topics.ztransform.response_amplitude import centred, state_amplitude
from solver.topics.ztransform.response_chart import response_panels
from solver.topics.ztransform.response_terms import factors_of, state_sums, tabulate_terms
from solver.topics.ztransform.response_values import (
    Values,
    asks_at,
    confirm_values,
    declare_values,
    put_in_frequencies,
    values_at,
)

MOST_FREQUENCIES = 64
_MOST_BRACKETS = 4
_HIGHEST_BRACKET = 4
_USUAL_FREQUENCIES = tuple(PI * quarter / 4 for quarter in range(5))


@frozen(kw_only=True, slots=False)
class Data(SystemKeys, SamplingKeys):
    at: tuple[Measure, ...] = key(
        FREQUENCIES, "Frequencies to work out; 0 to π in quarters if left out.", default=(), aliases=("frequencies",)
    )


@frozen
class Givens:
    system: GivenSystem
    region: Region | None
    frequencies: tuple[Scalar, ...]
    shows_values: bool


def pose(data: Data, sheet: Sheet) -> Givens | Callable[[Sheet], None]:
    if len(data.at) > MOST_FREQUENCIES:
        raise LimitError(f"this is past the limit of {MOST_FREQUENCIES} frequencies", "Give fewer.", "at")
    frequencies = tuple(data.in_radians_per_sample(item, "at") for item in data.at) or _USUAL_FREQUENCIES
    sheet.introduce("A system is given below.")
    shows_values = bool(data.at) or not current().letters
    if shows_values:
        sheet.task(
            "Find the frequency response of this system, its magnitude, phase and group delay, and their values at {}.",
            write.eq(omega, write.listing(frequencies)),
        )
    else:
        sheet.task("Find the frequency response of this system, its magnitude, phase and group delay.")
    data.mention_assumed_period(sheet)
    data.mention_unused_period(sheet)
    if holds_letter_delay(data.equation, data.H, data.h):
        from solver.topics.ztransform.delayed_response import pose_delayed_response

        return pose_delayed_response(sheet, data, frequencies, shows_values)
    region = data.region()
    return Givens(pose_system(sheet, data, needs_beginning=False), region, frequencies, shows_values)


def work(givens: Givens | Callable[[Sheet], None], sheet: Sheet) -> None:
    if not isinstance(givens, Givens):
        givens(sheet)
        return
    system = find_system_function(sheet, givens.system, needs_coefficients=False)
    with sheet.step("Find the zeros and the poles", weight=2), blaming(key=givens.system.key):
        lowest = factor_system(sheet, system)
        has_values = judge_response(sheet, lowest, givens.region)
        warn_of_hidden_pole(sheet, system.value, lowest.value)
        with sheet.only_for("zeros", "poles"):
            sheet.figure("The poles (crosses) and zeros (rings).", lambda: plots.z_plane(lowest.value))
    if not has_values:
        sheet.answer("response", None)
        for name in (*Values._fields, "phase_delay"):
            sheet.answer(name, named(name, (None,) * len(givens.frequencies)), asks_at(name, givens.frequencies))
    elif lowest.value.parameters or any(at.is_symbolic for at in givens.frequencies):
        _work_in_letters(sheet, lowest, givens)
    else:
        _work_in_numbers(sheet, lowest, givens.frequencies)
        note_polynomials(sheet, system.value)


def state_formulas(sheet: Sheet, system: Named[Ratio], whole: Product) -> bool:
    """H(e^jω), and then its magnitude, phase and group delay if it is short enough. Returns whether it is."""
    line = state_on_circle(sheet, system, whole)
    if (form := centred(system.value)) is not None:
        state_amplitude(sheet, system, form)
        return True
    with sheet.only_for("response"):
        sheet.result(line)
    degrees = [bracket.taps.degree for bracket in whole.brackets]
    is_short = len(degrees) <= _MOST_BRACKETS and max(degrees, default=0) <= _HIGHEST_BRACKET
    if is_short:
        state_parts(sheet, system, whole)
    return is_short


def _work_in_numbers(sheet: Sheet, system: Named[Ratio], frequencies: Sequence[Scalar]) -> None:
    ratio, factors = system.value, factors_of(system.value)
    has_formulas = state_formulas(sheet, system, Product.of(ratio).with_gain_inside())
    if not has_formulas:
        state_sums(sheet, system, factors)
    with sheet.step("Put in the frequencies", weight=2):
        with sheet.only_for("magnitude", "phase", "phase_delay"):
            put_in_frequencies(sheet, system, factors, frequencies)
        if not has_formulas:
            with sheet.only_for("group_delay"):
                tabulate_terms(sheet, ratio, factors, frequencies)
        values = values_at(ratio, factors, frequencies)
        declare_values(sheet, values, frequencies)
        sheet.figure("The gain, the phase and the group delay.", lambda: response_panels(ratio, factors))
    confirm_values(sheet, ratio, values, frequencies)
    find_phase_delay(sheet, values, unwrapped_phases(ratio, factors, values, frequencies), frequencies)


def _work_in_letters(sheet: Sheet, system: Named[Ratio], givens: Givens) -> None:
    whole, frequencies = Product.of(system.value), givens.frequencies
    if not state_formulas(sheet, system, whole):
        state_parts(sheet, system, whole)
    with sheet.step("Put in the frequencies", weight=2):
        values = Values.of(*zip(*map(whole.values_at, frequencies), strict=True))
        if givens.shows_values:
            declare_values(sheet, values, frequencies, "auto")
        else:
            for name, listed in values._asdict().items():
                sheet.answer(name, listed, f"the {name.replace('_', ' ')}")
    for evaluator in at_sample_values(system.value, frequencies):
        filled = Values.of(*(tuple(item and evaluator.scalar(item) for item in listed.value) for listed in values))
        confirm_values(sheet, system.value.filled(evaluator), filled, list(map(evaluator.scalar, frequencies)))
    find_phase_delay(sheet, values, values.phase.value, frequencies)


def factor_system(sheet: Sheet, system: Quantity[Ratio]) -> Named[Ratio]:
    """H(z) in lowest terms, as a product of factors of first and second order."""
    ratio = cancel_common_factors(sheet, system)
    declare_roots(sheet, ratio, {"zeros": RESPONSE_ANSWERS, "poles": ("stable", *RESPONSE_ANSWERS)})
    if not ratio.parameters:
        with sheet.only_for("zeros", "poles", *RESPONSE_ANSWERS):
            sheet.equate(system, in_factors(ratio.factored()))
    return Named(system.symbol, ratio)
