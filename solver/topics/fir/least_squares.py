"""The `fir-least-squares` kind."""

from __future__ import annotations

from attrs import frozen

from solver.algebra.formula import Named
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import PI, Scalar
from solver.errors import InputError, LimitError
from solver.reading.readers import POSITIVE, REAL, numbers_of, whole
from solver.reading.schema import key
from solver.reading.units import FREQUENCIES, Measure
from solver.record.figures import Chart, Marks
from solver.record.sheet import Sheet
from solver.topics.common import plots
from solver.topics.common.sampling import SamplingKeys
from solver.topics.fir.cosine_model import confirm_model, harmonics, per_item, state_model, taps_from
from solver.topics.fir.normal_equations import (
    Targets,
    confirm_reached,
    cosine_matrix,
    reached_amplitudes,
    solve_normal_equations,
    squared_error,
)
from solver.topics.fir.taps import (
    close_with_response,
    close_with_taps,
    declare_system,
    listed_column,
)
from solver.topics.structures.forms import FORMS, ask_for_structures, realize_all

MOST_TAPS, MOST_FREQUENCIES = 127, 512


@frozen(kw_only=True)
class Data(SamplingKeys):
    length: int = key(whole(2, MOST_TAPS), "The number of taps.", aliases=("N",))
    frequencies: tuple[Measure, ...] = key(FREQUENCIES, "Where the response is prescribed, from 0 to π.")
    desired: tuple[Scalar, ...] = key(numbers_of(REAL), "The amplitude wanted at each.")
    weights: tuple[Scalar, ...] = key(
        numbers_of(POSITIVE), "The weight of each squared error; 1 if left out.", default=()
    )
    realize: tuple[str, ...] = key(FORMS, "Structures to draw.", default=(), aliases=("realise",))


@frozen
class Givens:
    length: int
    targets: Targets
    forms: tuple[str, ...]


def pose(data: Data, sheet: Sheet) -> Givens:
    frequencies, weights = _validated(data)
    targets = Targets(frequencies, data.desired, weights, bool(data.weights))
    sheet.setting(
        "A symmetric FIR filter of length {} is to have the amplitude nearest to these values, in least squares.",
        data.length,
    )
    sheet.task(
        "Find the symmetric FIR filter of length {} whose amplitude is nearest to these values, in least squares.",
        data.length,
    )
    columns = targets.columns()
    if targets.is_weighted:
        sheet.say("Weight each squared error as shown.")
        columns.append(listed_column("weight", "W", weights))
    sheet.table(*columns)
    data.mention_assumed_period(sheet)
    data.mention_unused_period(sheet)
    ask_for_structures(sheet, data.realize)
    return Givens(data.length, targets, data.realize)


def work(givens: Givens, sheet: Sheet) -> None:
    targets = givens.targets
    with sheet.step("Set up the matrix", weight=2):
        model = state_model(sheet, givens.length)
        basis = cosine_matrix(sheet, targets, givens.length)
    with sheet.step("Solve the normal equations", weight=3):
        coefficients = solve_normal_equations(sheet, basis, targets)
    taps = taps_from(sheet, coefficients, givens.length)
    system, amplitude = declare_system(sheet, taps)
    confirm_model(sheet, model, coefficients, amplitude)
    close_with_taps(sheet, taps, system)
    with sheet.on_request("response"):
        close_with_response(sheet, taps, system, amplitude)
    realize_all(sheet, system, givens.forms, "realize")
    with sheet.check("Check the errors", only_for=("error",)):
        reached = reached_amplitudes(sheet, basis, coefficients)
        confirm_reached(sheet, taps, system, targets.frequencies, reached)
        sheet.answer("error", squared_error(sheet, basis, targets, reached), asks="the squared error {}")
        sheet.figure("The gain of the filter, with the desired values as dots.", lambda: _chart(system, targets))


def _validated(data: Data) -> tuple[list[Scalar], tuple[Scalar, ...]]:
    if len(data.frequencies) > MOST_FREQUENCIES:
        raise LimitError(f"this is past the limit of {MOST_FREQUENCIES} frequencies", "Give fewer.", "frequencies")
    frequencies = [data.below_nyquist(item, "frequencies", may_touch=True) for item in data.frequencies]
    per_item(data.desired, len(frequencies), "desired", "frequencies")
    unknowns, useful = len(harmonics(data.length)), set(frequencies)
    if data.length % 2 == 0:
        useful.discard(PI)
    if len(useful) < unknowns:
        raise InputError(
            f"length {data.length} has {unknowns} free coefficients, and these fix only {len(useful)}",
            "Give more distinct frequencies, or a shorter length.",
            "frequencies",
        )
    return frequencies, per_item(data.weights, len(frequencies), "weights", "frequencies")


def _chart(system: Named[Ratio], targets: Targets) -> Chart:
    points = zip(targets.frequencies, targets.desired, strict=True)
    dots = Marks([complex(float(x), abs(float(y))) for x, y in points], "dot")
    return plots.response_chart(plots.decibels(system.value), extra=[dots])
