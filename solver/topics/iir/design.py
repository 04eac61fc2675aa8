"""The `iir-design` kind: from a specification to an analog prototype, and on to a digital filter."""

from __future__ import annotations

from importlib import import_module

from attrs import evolve

from solver.algebra import write
from solver.algebra.formula import Named
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import ONE, Scalar
from solver.algebra.write import s
from solver.errors import LimitError
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named, replay
from solver.record.slips import Revision
from solver.topics.common.bands import BAND_NAMES, Specification, listed
from solver.topics.iir.band_transform import BandMap, centred_on, reduce_to_lowpass, transform
from solver.topics.iir.design_check import check_design
from solver.topics.iir.design_edges import Edges, analog_edges
from solver.topics.iir.design_in_letters import answer_moved_roots, check_in_letters, digital_in_letters
from solver.topics.iir.design_keys import FAMILY_NAMES, Data, Givens
from solver.topics.iir.digital_filter import digital_filter
from solver.topics.iir.methods import METHOD_NAMES
from solver.topics.iir.prototype import Target
from solver.topics.iir.prototype_check import confirm_roots
from solver.topics.iir.tolerances import ripple_parameters
from solver.topics.structures.forms import ask_for_structures, realize_all

__all__ = ["Data", "pose", "work"]


def pose(data: Data, sheet: Sheet) -> Givens:
    data = data.with_cutoff()
    spec = data.validated()
    _ask(data, spec, sheet)
    data.mention_unused(sheet, spec)
    typed = {"passband": spec.passband, "stopband": spec.stopband, "cutoff": spec.cutoff}
    return Givens(
        spec=spec,
        family=data.family,
        method=data.method,
        order=data.order,
        match=data.match,
        center=data.center,
        scale_by_T=data.scale_by_T,
        realize=data.realize,
        period=data.declare_period(sheet, cancels=data.scale_by_T is not False) if spec.is_digital else None,
        radians={key[0]: [data.radians(edge, spec.is_digital, key) for edge in typed[key]] for key in typed},
    )


def work(givens: Givens, sheet: Sheet) -> None:
    edges = analog_edges(sheet, givens)
    target, mapping = lowpass_target(sheet, givens, edges)
    order, analog = design_prototype(sheet, givens.family, target)
    if mapping is not None and givens.has_letters:
        _finish_in_letters(sheet, givens, edges, mapping, order, analog)
        return
    if mapping is not None:
        _mention_other_centre(sheet, givens, edges, target, order)
        analog = transform(sheet, analog, mapping, "H_a(s)")
    _answer_analog(sheet, givens, order, analog)
    result = analog
    if edges.period is None:
        sheet.answer("stable", named("stable", analog.value.is_stable))
    else:
        result = digital_filter(sheet, givens, analog, edges.period)
    realize_all(sheet, result, givens.realize, "realize")
    check_design(sheet, givens, analog.value, result.value)


def _finish_in_letters(
    sheet: Sheet, givens: Givens, edges: Edges, mapping: BandMap, order: Quantity[Scalar], prototype: Quantity[Ratio]
) -> None:
    result = analog = transform(sheet, prototype, mapping, "H_a(s)")
    _answer_order(sheet, order)
    _answer_system(sheet, analog)
    if givens.family == "butterworth" and mapping.band == "lowpass":
        sheet.answer("Omega_c", mapping.width, asks="the analog cutoff frequency {}")
    answer_moved_roots(sheet, prototype.value, mapping, analog)
    if edges.period is not None:
        result = digital_in_letters(sheet, analog, edges.period)
    realize_all(sheet, result, givens.realize, "realize")
    check_in_letters(sheet, givens, edges, prototype.value, analog, result)


def _ask(data: Data, spec: Specification, sheet: Sheet) -> None:
    clauses, first = spec.wording(), "The order"
    if data.order is not None:
        template = "order {}" if len(spec.cutoff + spec.passband) == 1 else "a prototype of order {}"
        clauses, first = [(template, [data.order]), *clauses], "The poles"
    what = f"{FAMILY_NAMES[data.family]} {BAND_NAMES[spec.band]} filter"
    if spec.is_digital:
        task = f"Design a digital {what} by {METHOD_NAMES[data.method]}"
        subject = f"A digital {what}, designed by {METHOD_NAMES[data.method]},"
        sheet.find("{}, the system function {} and the difference equation.", first, write.symbol_for("H(z)"))
    else:
        task, subject = f"Design an analog {what}", f"An analog {what}"
        sheet.find("{}, and the system function {}.", first, write.symbol_for("H_a(s)"))
    sentences = [f"{listed(template for template, _ in clauses)}."]
    values = [value for _, clause_values in clauses for value in clause_values]
    if data.sample_rate is not None:
        sentences.append("The sampling rate is {} Hz.")
        values.append(data.sample_rate)
    elif spec.is_digital and not data.assumes_period:
        sentences.append("Take a sampling period of {} s.")
        values.append(data.T or ONE)
    if data.match and not spec.cutoff:
        sentences.append(f"Meet the {data.match} edge exactly.")
    requirements = " ".join(sentences)
    sheet.setting(f"{subject} is to have {requirements}", *values)
    sheet.task(f"{task}, with {requirements}", *values)
    ask_for_structures(sheet, data.realize)


def lowpass_target(sheet: Sheet, givens: Givens, edges: Edges) -> tuple[Target, BandMap | None]:
    """What the low-pass prototype must do, and the map that takes it to any other band."""
    spec = givens.spec
    order = sheet.given("N", Scalar.of(givens.order), also_called=("n",)) if givens.order else None
    may_tighten = givens.family == "chebyshev1" and order is None and givens.match is None
    epsilon, discrimination = ripple_parameters(sheet, spec.pass_tolerance, spec.stop_tolerance, may_tighten)
    matches_stopband = givens.match == "stopband"
    if givens.match is None and spec.stopband:
        matches_stopband = sheet.convention("the stopband edge met exactly")
    passband, stopband, cutoff = (next(iter(found), None) for found in (edges.passband, edges.stopband, edges.cutoff))
    target = Target(
        passband, stopband, cutoff, epsilon, discrimination, order, matches_stopband, "H_a(s)", givens.match is None
    )
    if spec.band == "lowpass" and not givens.has_letters:
        return target, None
    with sheet.step("Reduce to a low-pass prototype", weight=2):
        unit = named("Omega_u", ONE)
        sheet.say("First design a low-pass prototype whose edge is at {} rad/s.", write.eq(unit, 1))
        if edges.cutoff:
            return evolve(target, edge=unit, name="H_p(s)"), centred_on(sheet, spec.band, edges.cutoff)
        on_stopband = givens.center == "stopband"
        if givens.center is None and len(edges.passband) == 2:
            on_stopband = sheet.convention("the band centred on the stopband edges")
        mapping, edge = reduce_to_lowpass(sheet, spec.band, edges.passband, edges.stopband, on_stopband)
        return evolve(target, passband=unit, stopband=edge, name="H_p(s)"), mapping


def design_prototype(sheet: Sheet, family: str, target: Target) -> tuple[Quantity[Scalar], Quantity[Ratio]]:
    """The order and the system function of the family's low-pass filter."""
    module = import_module(f"solver.topics.iir.{family}")
    found: tuple[Quantity[Scalar], Quantity[Ratio]] = module.design(sheet, target)
    return found


def _mention_other_centre(sheet: Sheet, givens: Givens, edges: Edges, target: Target, order: Named[Scalar]) -> None:
    if sheet.is_replay or len(edges.passband) != 2 or givens.order is not None:
        return
    other = "passband" if givens.center == "stopband" else "stopband"

    def other_design(scratch: Sheet) -> None:
        _, edge = reduce_to_lowpass(scratch, givens.spec.band, edges.passband, edges.stopband, other == "stopband")
        design_prototype(scratch, givens.family, evolve(target, stopband=edge))

    try:
        lower = replay(other_design, Revision("N"))
    except LimitError:
        return
    if lower is not None and isinstance(lower.value, Scalar) and lower.value < order.value:
        with sheet.step("Compare the other way to centre the band", weight=0, only_for=("N",)):
            sheet.say(
                'Centring it on the {} edges (center = "{}") would lower the order to {}.', other, other, lower.value
            )


def _answer_analog(sheet: Sheet, givens: Givens, order: Quantity[Scalar], analog: Quantity[Ratio]) -> None:
    if sheet.is_replay:
        return
    poles, zeros = named("poles", with_repeats(analog.value.poles)), named("zeros", with_repeats(analog.value.zeros))
    _answer_order(sheet, order)
    sheet.answer("poles", poles, asks="the poles of the analog filter")
    sheet.answer("zeros", zeros, asks="the zeros of the analog filter")
    _answer_system(sheet, analog)
    period = givens.period.value if givens.period else ONE
    confirm_roots(sheet, analog, zeros, poles, {s: [edge.inexact() / period for edge in givens.edges]})
    sheet.insist(all(pole.real < 0 for pole in poles.value), "every pole is in the left half-plane")
    count = order.value * len(givens.spec.cutoff or givens.spec.passband)
    sheet.insist(count == len(poles.value), "the filter has N poles for each edge of its passband")


def _answer_order(sheet: Sheet, order: Quantity[Scalar]) -> None:
    sheet.answer("N", order, asks="the order {}")
    with sheet.only_for("N"):
        sheet.result(order)


def _answer_system(sheet: Sheet, analog: Quantity[Ratio]) -> None:
    sheet.answer("Hs", analog, asks="the analog system function {}")
    with sheet.only_for("Hs"):
        sheet.result(analog)
