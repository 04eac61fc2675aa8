"""The `fir-window` kind."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.formula import Formula, FormulaLike
from solver.algebra.values import Samples
from solver.algebra.write import n, pi
from solver.errors import LimitError
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.bands import (
    BAND_NAMES,
    Specification,
)
from solver.topics.fir import other_routes, phase_design
from solver.topics.fir.ideal import derive_ideal
from solver.topics.fir.phase_ideals import SHAPES
from solver.topics.fir.taps import (
    MOST_TAPS,
    close_with_response,
    close_with_taps,
    declare_system,
)
from solver.topics.fir.window_checks import confirm_ideal, confirm_product
from solver.topics.fir.window_keys import Data
from solver.topics.fir.window_plan import Givens, Plan, plan
from solver.topics.fir.window_question import ask_for_design
from solver.topics.fir.window_report import report
from solver.topics.fir.windowing import close_with_window, window_samples, windowed, worked_tap
from solver.topics.fir.windows import WINDOWS
from solver.topics.structures.forms import realize_all

__all__ = ["Data", "pose", "work"]


def pose(data: Data, sheet: Sheet) -> Givens:
    if data.band in SHAPES:
        return phase_design.pose(data, sheet)
    data = data.with_both_edges()
    spec = data.validated()
    _ask(data, spec, sheet)
    shape = data.alpha or data.beta
    return Givens(spec, data, data.window, shape, data.length, data.order, data.normalize, data.realize)


def work(givens: Givens, sheet: Sheet) -> None:
    if isinstance(givens, phase_design.Givens):
        phase_design.work(givens, sheet)
        return
    design = plan(sheet, givens)
    if not 2 <= design.length.value <= MOST_TAPS + 1:
        raise LimitError(f"the length is past the limit of 2 to {MOST_TAPS}", "Narrow the transition band.", "stopband")
    close_with_window(sheet, design)
    with sheet.step("Find the ideal impulse response", weight=3):
        ideal = ideal_samples(sheet, design)
    with sheet.step("Find the window"):
        window = window_samples(sheet, design)
    with sheet.step("Apply the window", weight=2):
        taps = windowed(sheet, design, ideal, window, givens.is_normalised)
    system, amplitude = declare_system(sheet, taps)
    confirm_ideal(sheet, design, ideal)
    confirm_product(sheet, design, ideal, window, taps, givens.is_normalised)
    sheet.answer("hd", ideal, asks="the ideal impulse response {}")
    sheet.answer("w", window, asks="the samples {} of the window")
    close_with_taps(sheet, taps, system)
    sheet.answer("length", design.length, asks="the length {}")
    close_with_response(sheet, taps, system, amplitude)
    realize_all(sheet, system, givens.forms, "realize")
    report(sheet, design, taps, system, givens.is_normalised)


def _ask(data: Data, spec: Specification, sheet: Sheet) -> None:
    clauses = spec.wording(ripples_about_one=True)
    sizes = (("length {}", data.length), ("order {}", data.order))
    clauses[:0] = [(template, [value]) for template, value in sizes if value is not None]
    how = f"the {WINDOWS[data.window or 'rectangular'].title} window"
    if data.window is None and spec.stop_tolerance:
        how = "a suitable window"
    wanted = f"a linear-phase {BAND_NAMES[spec.band]} FIR filter"
    ask_for_design(sheet, data, wanted, how, clauses, "a passband gain of 1")
    data.mention_assumed_period(sheet)
    data.mention_unused_period(sheet)
    sheet.find("The taps {} and the frequency response.", write.symbol_for("h[n]"))


def ideal_samples(sheet: Sheet, design: Plan) -> Quantity[Samples]:
    """h_d[n] is the inverse transform of the ideal response, delayed by τ = (N - 1)/2."""
    indices = range(int(design.length.value))
    worked = worked_tap(indices)
    sheet.say("The filter is symmetric about its delay,")
    delay = sheet.let(
        "tau",
        (design.length - 1) / 2,
        also_called=("alpha", "M"),
        slips={"N was used for N - 1 in the delay": design.length / 2},
    )
    other_routes.ideal_response(sheet, design.band, design.cutoffs, delay)
    ideal = derive_ideal(sheet, design.band, design.cutoffs, delay, has_centre=len(indices) % 2 == 1)

    def with_centre(centre: FormulaLike) -> Formula:
        return write.cases((ideal.off_centre, write.relate(n, "≠", delay)), (centre, None))

    slips = {
        "the centre tap was taken as 1, the limit of sin(x)/x alone": with_centre(1),
        "the centre tap was taken as 0, from the sine alone": with_centre(0),
        "the centre tap of the opposite band was used": with_centre(1 - ideal.centre),
        "the centre tap was not divided by π": with_centre(ideal.centre * pi),
    }
    formula = with_centre(ideal.centre)
    centred = other_routes.centred_samples(formula, indices)
    samples = sheet.tabulate(
        "h_d[n]",
        formula,
        indices,
        slips,
        exact=bool(design.letters),
        also_called=("h_D[n]", "h_i[n]", "d[n]", "h[n]"),
        other_forms=centred,
    )
    sheet.say("One tap in full, with the calculator in radians:")
    sheet.work_sample(samples, worked, ideal.off_centre.replaced({n: worked}))
    return samples
