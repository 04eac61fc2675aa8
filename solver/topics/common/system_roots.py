"""A system's zeros and poles, and what they say of its stability."""

from __future__ import annotations

from collections.abc import Mapping

from solver.algebra import write
from solver.algebra.formula import Formula, Number
from solver.algebra.precision import mp
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import ONE, ZERO, Scalar
from solver.algebra.values import Condition
from solver.errors import LimitError
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.record.views import worded
from solver.topics.common.cancelling import rule_out_cancellation
from solver.topics.common.lettered_stability import STABLE_OR_NOT, stability_in_letters
from solver.topics.common.roots import show_roots_of_factors
from solver.topics.common.system_checks import confirm_roots, confirm_stability
from solver.topics.common.system_forms import MOST_TERMS_SHOWN


def declare_roots(sheet: Sheet, ratio: Ratio, worked_for: Mapping[str, tuple[str, ...]] | None = None) -> None:
    """The zeros and poles, for which H(z) = K Π(z - z_k) / Π(z - p_k). They become answers.

    With `worked_for`, the other answers that need the zeros and the poles, the page shows how they are found.
    """
    factors = {"zeros": ratio.above, "poles": ratio.below}
    declared = []
    for name, letter in (("zeros", "z"), ("poles", "p")):
        values = _roots_if_known(ratio, name)
        if values is None:
            with sheet.only_for(name):
                sheet.conclude("The {} are left out: their polynomial does not factor in these letters.", name)
            sheet.answer(name, None)
            continue
        with sheet.only_for(name, *(worked_for or {}).get(name, ())):
            if worked_for is not None:
                show_roots_of_factors(sheet, factors[name], ratio.variable)
            roots = sheet.derive(name, values, show=len(values) <= MOST_TERMS_SHOWN, group=f"all {letter}-plane {name}")
        for number, value in enumerate(values[:MOST_TERMS_SHOWN], 1):
            sheet.derive(f"{letter}_{number}", value, show=False, group=f"{letter}-plane {name}")
        sheet.answer(name, roots)
        declared.append(roots.value)
    if len(declared) == len(factors):
        confirm_roots(sheet, ratio, *declared)
    with sheet.only_for("zeros", "poles", "roc", "fir"):
        rule_out_cancellation(sheet, ratio)


def _roots_if_known(ratio: Ratio, name: str) -> tuple[Scalar, ...] | None:
    try:
        return with_repeats(getattr(ratio, name))
    except LimitError:
        if not ratio.parameters:
            raise
        return None


def stability(sheet: Sheet, ratio: Ratio) -> Quantity[bool | Condition]:
    """A right-sided system in lowest terms is stable if every pole has |p| < 1. The verdict becomes an answer."""
    pole, system = "pole", "causal system"
    stable: Quantity[bool | Condition]
    with sheet.only_for("stable"):
        if ratio.lead:
            sheet.conclude("The advance {} is a pole at infinity, so the system is not causal.", advance(sheet, ratio))
            pole, system = "finite pole", "right-sided system"
        if ratio.has_lettered_poles:
            stable = stability_in_letters(sheet, ratio, system)
        else:
            stable = _stability_in_numbers(sheet, ratio, pole, system)
        if stable.value is not True:
            rule_out_cancellation(sheet, ratio)
    sheet.answer("stable", stable)
    return stable


def _stability_in_numbers(sheet: Sheet, ratio: Ratio, pole: str, system: str) -> Quantity[bool]:
    radius = _largest_radius(ratio)
    largest = Number(radius, "auto", _digits_to_tell_from_one(radius))
    is_inside = write.relate(largest, "<", 1)
    stable = sheet.judge("stable", is_inside)
    verdict = worded(stable, STABLE_OR_NOT)
    if not radius:
        sheet.conclude("There is no {} away from the origin, so the system is {}.", pole, verdict)
    elif stable.value:
        sheet.conclude("The largest {} radius is {}, so the system is {}.", pole, is_inside, verdict)
    else:
        sheet.conclude("A pole of radius {} is not inside the unit circle, so the {} is {}.", largest, system, verdict)
    confirm_stability(sheet, ratio, stable, radius)
    return stable


def advance(sheet: Sheet, ratio: Ratio) -> Formula:
    """The power of z by which a function grows at infinity."""
    power = write.z**ratio.lead
    sheet.confirm(write.eq(named("D(z)", Ratio(write.z, ONE, ratio.shift)), power))
    return power


def _largest_radius(ratio: Ratio) -> Scalar:
    return max((abs(pole.value) for pole in ratio.poles), default=ZERO)


def _digits_to_tell_from_one(radius: Scalar) -> int:
    if radius == 1:
        return 0
    return 2 - int(mp.floor(mp.log10(abs(1 - radius).approx)))


def warn_of_hidden_pole(sheet: Sheet, given: Ratio, lowest: Ratio) -> None:
    """Tell a stable system from a recursion for it that is not."""
    if given != lowest and not given.has_lettered_poles and lowest.is_stable and not given.is_stable:
        with sheet.only_for("stable"):
            sheet.conclude(
                "A structure that keeps the cancelled factor still has a pole of radius {}, and a rounding error that "
                "reaches that pole never dies away.",
                _largest_radius(given),
            )
