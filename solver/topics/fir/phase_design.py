"""Window designs that set a phase: the differentiator, the Hilbert transformer and the fractional delay."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Formula, Named
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import PI, Scalar
from solver.algebra.values import Function, Samples
from solver.algebra.write import j, n, omega, pi
from solver.record.blocks import Quantity
from solver.record.figures import Chart
from solver.record.sheet import Sheet
from solver.topics.common import plots
from solver.topics.common.bands import Specification
from solver.topics.common.spec_names import aside
from solver.topics.common.system_forms import abridged
from solver.topics.fir import other_routes, window_plan
from solver.topics.fir.phase_ideals import SHAPES, ideal_response, integrate_ideal
from solver.topics.fir.phase_report import compare_with_ideal, confirm_integral
from solver.topics.fir.taps import close_with_response, close_with_taps, declare_system, system_function
from solver.topics.fir.window_checks import confirm_product
from solver.topics.fir.window_keys import Data
from solver.topics.fir.window_plan import Plan, declare_edges, given_length, window_shape
from solver.topics.fir.window_question import ask_for_design
from solver.topics.fir.windowing import close_with_window, window_samples, windowed, worked_tap
from solver.topics.fir.windows import WINDOWS
from solver.topics.structures.forms import realize_all


@frozen
class Givens(window_plan.Givens):
    delay: Scalar | None


def pose(data: Data, sheet: Sheet) -> Givens:
    count, band, window = data.validated_length(), str(data.band), data.window or "rectangular"
    is_whole_band = all(data.below_nyquist(edge, "cutoff", may_touch=True) == PI for edge in data.cutoff)
    spec = Specification(band, is_digital=True, cutoff=() if is_whole_band else data.cutoff)
    for cutoff in spec.cutoff:
        data.below_nyquist(cutoff, "cutoff")
    _ask(data, spec, count, window, sheet)
    data.mention_unused_period(sheet)
    shape = data.alpha or data.beta
    return Givens(spec, data, window, shape, data.length, data.order, data.normalize, data.realize, data.delay)


def _plan(sheet: Sheet, givens: Givens) -> Plan:
    """Nothing is to be chosen: the problem gives the window and the length."""
    with sheet.step("Find the cutoff"):
        cutoffs = declare_edges(sheet, givens.spec, givens.sampling)["c"]
    with sheet.step("Find the length"):
        choice = sheet.derive("window", str(givens.window), show=False)
        shape, _ = window_shape(sheet, choice.value, givens.shape, [])
        length = given_length(sheet, givens.length, givens.order)
    assert length
    return Plan(givens.spec.band, cutoffs, choice.value, choice, shape, length, {}, {}, is_estimated=False)


def work(givens: Givens, sheet: Sheet) -> None:
    design, mirror = _plan(sheet, givens), SHAPES[givens.spec.band].mirror
    edge = design.cutoffs[0] if design.cutoffs else pi
    close_with_window(sheet, design)
    with sheet.step("Find the ideal impulse response", weight=3):
        delay = _declare_delay(sheet, givens.delay, design.length)
        ideal = ideal_samples(sheet, design, edge, delay)
    with sheet.step("Find the window"):
        window = window_samples(sheet, design)
        if design.window != "rectangular" and abs(2 * delay.value + 1 - design.length.value) > 2:
            sheet.warn("The window is centred on the middle tap, far from this delay, so it lowers the largest taps.")
    with sheet.step("Apply the window", weight=2):
        taps = windowed(sheet, design, ideal, window, givens.is_normalised, mirror)
    if mirror:
        system, amplitude = declare_system(sheet, taps, mirror)
        close_with_taps(sheet, taps, system, mirror)
        close_with_response(sheet, taps, system, amplitude, mirror)
    else:
        system = system_function(sheet, taps, mirror)
        close_with_taps(sheet, taps, system, mirror)
        _response_as_sum(sheet, taps, system)
    confirm_integral(sheet, design, delay, ideal)
    confirm_product(sheet, design, ideal, window, taps, givens.is_normalised)
    sheet.answer("hd", ideal, asks="the ideal impulse response {}")
    sheet.answer("w", window, asks="the samples {} of the window")
    sheet.answer("length", design.length, asks="the length {}")
    sheet.answer("meets_spec", None)
    realize_all(sheet, system, givens.forms, "realize")
    with sheet.check("Compare the filter with the ideal"):
        compare_with_ideal(sheet, design, delay, taps, system)


def _ask(data: Data, spec: Specification, count: int, window: str, sheet: Sheet) -> None:
    clauses = spec.wording()
    clauses.insert(0, ("length {}", [count]) if data.order is None else ("order {}", [data.order]))
    if data.delay is not None:
        clauses.append(("a delay of {} samples", [data.delay]))
    wanted, how = f"an FIR {SHAPES[spec.band].title}", f"the {WINDOWS[window].title} window"
    ask_for_design(sheet, data, wanted, how, clauses, "a gain of 1 at zero frequency")
    sheet.find("The taps {} and the frequency response.", write.symbol_for("h[n]"))


def _declare_delay(sheet: Sheet, given: Scalar | None, length: Named[Scalar]) -> Quantity[Scalar]:
    if given is not None:
        return sheet.given("tau", given, aliases=("delay",), also_called=("D", "d", "alpha"))
    sheet.say("To be causal, the filter is delayed by half its span,")
    slips = {"N was used for N - 1 in the delay": length / 2}
    return sheet.let("tau", (length - 1) / 2, also_called=("alpha", "M"), slips=slips)


def ideal_samples(sheet: Sheet, design: Plan, edge: Formula, delay: Named[Scalar]) -> Quantity[Samples]:
    """h_d[n] is the inverse transform of the ideal response, for 0 ≤ n ≤ N - 1."""
    indices, response = range(int(design.length.value)), ideal_response(design.band, edge, delay)
    sheet.conclude("For {}, the ideal response is", write.relate(abs(omega), "<", pi))
    sheet.state(write.eq(write.symbol_for("H_d(omega)"), response))
    aside(sheet, "H_delayed(omega)", Function(omega, response), "H_d(omega)", "H_d(e^jw)")
    ideal = integrate_ideal(sheet, design.band, edge, delay)
    formula = write.cases((ideal.off_centre, write.relate(n, "≠", delay)), (ideal.centre, None))
    slips, centred = {}, {}
    if SHAPES[design.band].mirror:
        slips = {"the ideal response was taken with the opposite sign": -formula}
        centred = other_routes.centred_samples(formula, indices)
    samples = sheet.tabulate(
        "h_d[n]", formula, indices, slips, also_called=("h_D[n]", "h_i[n]", "d[n]"), other_forms=centred
    )
    worked = worked_tap(indices)
    if worked != delay.value:
        sheet.say("One tap in full, with the calculator in radians:")
        sheet.work_sample(samples, worked, ideal.off_centre.replaced({n: worked}))
    return samples


def _response_as_sum(sheet: Sheet, taps: Named[Samples], system: Named[Ratio]) -> None:
    """H(e^jω) = Σ h[n] e^(-jωn), where no taps pair up."""
    first, *later = taps.value.values
    terms = [tap * write.exp(-(j * write.number(at) * omega)) for at, tap in enumerate(later, 1) if tap]
    series = abridged(write.add([first, *terms]))
    with sheet.step("Find the frequency response", only_for=("response",)):
        sheet.say("On the unit circle, each tap is turned by its own delay.")
        line = sheet.equate(system.at(plots.ON_CIRCLE), series)
        response = sheet.derive("H(omega)", Function(omega, series), show=False, aliases=("H(e^jw)",))
        sheet.offer("response", response, asks="the frequency response")
        sheet.figure(
            "The impulse response.", lambda: Chart([plots.sample_stems(taps.symbol, taps.value)], panel_height=1.5)
        )
        sheet.result(line)
