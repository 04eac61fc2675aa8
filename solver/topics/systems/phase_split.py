"""Minimum, maximum or mixed phase, and the split into a minimum-phase part and an all-pass part."""

from __future__ import annotations

from attrs import evolve

from solver.algebra import write
from solver.algebra.formula import Formula
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.reflection import has_outer_roots, reflected_inside
from solver.algebra.values import Region, written
from solver.algebra.write import j, omega, z
from solver.record.blocks import Quantity, text
from solver.record.sheet import Sheet
from solver.record.views import worded
from solver.topics.common import plots
from solver.topics.common.systems import expanded, in_factors
from solver.topics.systems.reach import UNSTABLE, decline, holds_circle, out_of_reach

_ASKS_TYPE = {"phase_type": "whether it has minimum, maximum or mixed phase"}
_ASKS_PARTS = {"Hmin": "the minimum-phase part {}", "Hap": "the all-pass part {}"}
_WORDS = {name: name for name in ("minimum", "maximum", "mixed")}
_TOLERANCE = 1e-6  # the roots of a long polynomial may have been found in doubles


def split_by_phase(sheet: Sheet, system: Quantity[Ratio], region: Region) -> None:
    """H = H_min H_ap, where H_min has the gain of H and no pole or zero outside the unit circle."""
    if reason := out_of_reach(system.value):
        decline(sheet, "Place the zeros", reason, _ASKS_TYPE | _ASKS_PARTS)
        return
    with sheet.step("Place the zeros against the unit circle", on_request=_ASKS_TYPE | _ASKS_PARTS):
        phase_type = _classify(sheet, system.value, region)
    sheet.offer("phase_type", phase_type, asks=_ASKS_TYPE["phase_type"])
    if not holds_circle(region):
        decline(
            sheet, "Split the system", f"{UNSTABLE} and has no gain for a minimum-phase part to match.", _ASKS_PARTS
        )
        return
    with sheet.step("Reflect into the unit circle", weight=2, on_request=_ASKS_PARTS):
        minimum = _minimum_phase_part(sheet, system)
    with sheet.step("Divide out the minimum-phase part", on_request=("Hap",)):
        all_pass = _all_pass_part(sheet, system, minimum)
    for key, part in (("Hmin", minimum), ("Hap", all_pass)):
        sheet.offer(key, part, asks=_ASKS_PARTS[key])
        with sheet.on_request(key):
            sheet.result(part)


def _classify(sheet: Sheet, ratio: Ratio, region: Region) -> Quantity[str]:
    """By the finite zeros off the origin. One on the circle is its own reflection, and counts for neither side."""
    zeros = [zero for zero in with_repeats(ratio.zeros) if zero]
    inside, on = (tuple(zero for zero in zeros if abs(zero) < 1), tuple(zero for zero in zeros if abs(zero) == 1))
    outside = tuple(zero for zero in zeros if abs(zero) > 1)
    for place, found in (("inside", inside), ("on", on), ("outside", outside)):
        if found:
            sheet.conclude("Zeros {} the circle: {}.", place, written(found))
    name, reason = "minimum", "No zero is outside the circle"
    if outside and inside:
        name, reason = "mixed", "There are zeros on both sides"
    elif outside:
        name, reason = "maximum", "Apart from the origin, no zero is inside the circle"
    phase_type = sheet.derive("phase_type", name, show=False)
    with sheet.only_for("phase_type"):
        sheet.conclude("{}, so the system has {} phase.", reason, worded(phase_type, _WORDS))
        if on:
            sheet.conclude("A zero on the circle is counted on neither side, though it rules out a stable inverse.")
        if not (holds_circle(region) and region.outer.is_infinite):
            sheet.conclude("This goes by the zeros alone: strictly, the term is for causal and stable systems.")
        sheet.result_sentence("The system has {} phase.", worded(phase_type, _WORDS))
        if ratio.shift > 0:
            words = (
                "This leaves out the pure delay {}. Strictly, that is a zero at infinity, so the inverse is not causal."
            )
            sheet.caveat(text(words, z**-ratio.shift))
        elif ratio.lead:
            sheet.caveat(text("This leaves out the pure advance {}, which is a pole at infinity.", z**ratio.lead))
    return phase_type


def _size_on_circle(factor: Polynomial) -> Formula:
    first, *rest = factor.coefficients
    turns = (value * write.exp(-(j * (power * omega))) for power, value in enumerate(rest, 1) if value)
    return abs(write.add([first, *turns]))


def _minimum_phase_part(sheet: Sheet, system: Quantity[Ratio]) -> Quantity[Ratio]:
    ratio = system.value.factored()
    outer = [factor for factor in dict.fromkeys(ratio.above + ratio.below) if has_outer_roots(factor)]
    if outer:
        sheet.say("Reverse and conjugate an outer factor’s coefficients. That reflects its roots and keeps its gain:")
    else:
        sheet.say("No root is outside the circle, so nothing has to move.")
    for factor in outer:
        sheet.equate(_size_on_circle(factor), _size_on_circle(reflected_inside(factor)))
    moved = Ratio.of(z, map(reflected_inside, ratio.above), map(reflected_inside, ratio.below), ratio.gain)
    moved = evolve(moved, gain=abs(moved.gain).tidy())
    sheet.say("Leave out any pure delay, and make the first coefficient positive.")
    minimum = sheet.derive("H_min(z)", moved, in_factors(moved), boxed=True, aliases=("Hmin",))
    same_gain = write.eq(abs(minimum.at(plots.ON_CIRCLE) / system.at(plots.ON_CIRCLE)), 1)
    sheet.confirm(same_gain, tolerance=_TOLERANCE)
    is_inside = all(abs(complex(root.value)) < 1 + _TOLERANCE for root in moved.zeros + moved.poles)
    sheet.insist(is_inside, "the minimum-phase part has no root outside the circle")
    return minimum


def _all_pass_part(sheet: Sheet, system: Quantity[Ratio], minimum: Quantity[Ratio]) -> Quantity[Ratio]:
    rest = (system.value.factored() / minimum.value).reduced()
    all_pass = sheet.derive("H_ap(z)", rest, expanded(rest), show=False, aliases=("Hap",))
    sheet.equate(all_pass, system / minimum, expanded(rest), boxed=True, tolerance=_TOLERANCE)
    unit_gain = sheet.confirm(write.eq(abs(all_pass.at(plots.ON_CIRCLE)), 1), tolerance=_TOLERANCE)
    sheet.say("It changes only the phase, since {} at every frequency.", unit_gain)
    return all_pass
