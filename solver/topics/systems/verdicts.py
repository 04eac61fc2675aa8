"""What the poles and the region of convergence say of a system."""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import write
from solver.algebra.letters import decide_relation
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.values import Condition, Region
from solver.errors import InputError, LimitError
from solver.notation.plain import plain
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.record.views import valued, worded
from solver.topics.common import plots
from solver.topics.common.cancelling import rule_out_cancellation
from solver.topics.common.lettered_stability import stable_or_not
from solver.topics.common.systems import MOST_TERMS_SHOWN, advance, declare_roots, stability
from solver.topics.ztransform.convergence import is_empty, overlap
from solver.topics.ztransform.region_choice import chosen_regions, is_as_asked, suppose_region
from solver.topics.ztransform.rings import regions

_NEED_POLES = ("roc", "causal", "stable", "fir", "h", "y", "steady_state", "transient", "step")
_CAUSAL = {True: "causal", False: "not causal"}
_FIR = {True: "FIR", False: "IIR"}


def find_roots(sheet: Sheet, system: Quantity[Ratio]) -> None:
    """The zeros and the poles are the roots of the numerator and of the denominator, in positive powers of z."""
    ratio = system.value
    with sheet.step("Find the zeros and the poles", weight=2):
        declare_roots(sheet, ratio, {"poles": _NEED_POLES})
        with sheet.only_for("zeros", "poles"):
            sheet.figure("The poles (crosses) and the zeros (rings).", lambda: plots.z_plane(ratio), is_asked=True)
    for name in ("zeros", "poles"):
        if has_known(ratio, name) and len(roots := with_repeats(getattr(ratio, name))) <= MOST_TERMS_SHOWN:
            with sheet.only_for(name):
                sheet.result_sentence(f"{name.title()}: {{}}.", valued(named(name, roots)))


def has_known(ratio: Ratio, roots: str) -> bool:
    """Whether the "zeros" or the "poles" can be written down. In letters they may not."""
    try:
        getattr(ratio, roots)
    except LimitError:
        return False
    return True


def find_region(
    sheet: Sheet, system: Quantity[Ratio], asked: Region | str | None, implied: Sequence[Region]
) -> Quantity[Region]:
    """The ring between the poles that is asked for and meets each implied region; of several, the outermost."""
    ratio = system.value
    with sheet.step("Find the region of convergence", only_for=_NEED_POLES):
        if isinstance(asked, Region):
            suppose_region(sheet, asked, ratio)
        possible = regions(ratio) if asked is None else chosen_regions(asked, ratio)
        fitting = [ring for ring in possible if not is_empty(overlap([(ratio, part) for part in (ring, *implied)]))]
        if not fitting:
            raise _no_region(asked, implied)
        roc = sheet.derive("ROC", fitting[0], show=False)
        sheet.insist(asked is None or is_as_asked(asked, [roc.value]), "the region is the one asked for")
        sheet.conclude(f"{_reason(ratio, asked, implied)}: {{}}.", valued(roc))
        if asked is None and len(implied) > 1 and len(fitting) > 1:
            sheet.warn("The region {} would fit as well; the outermost is taken.", fitting[1].written())
    sheet.answer("roc", roc)
    sheet.result_sentence("The region of convergence is {}.", valued(roc))
    return roc


def _no_region(asked: Region | str | None, implied: Sequence[Region]) -> InputError:
    listed = " and ".join(plain(region.written(), 6) for region in implied)
    if asked is None:
        return InputError(f"no system fits, for x and y converge for {listed}", "Check the two signals.", "y")
    return InputError(f"this disagrees with the given signals, which converge for {listed}", "Remove it.", "roc")


def _reason(ratio: Ratio, asked: Region | str | None, implied: Sequence[Region]) -> str:
    if not ratio.below:
        return "There is no pole away from the origin, so there is only one region"
    if asked == "stable":
        return "The system is stable, so its region is the ring between the poles that holds the unit circle"
    if asked == "anticausal":
        return "The system is left-sided, so its region lies inside the innermost pole"
    if isinstance(asked, Region):
        return "The region reaches to the nearest poles"
    if asked is None and len(implied) > 1:
        return "The region is bounded by poles, and must overlap those of the input and the output"
    if asked is None and implied:
        return "The region is where the sum over the impulse response converges"
    return "The system is right-sided, so its region lies outside the outermost pole"


def judge_causality(sheet: Sheet, system: Quantity[Ratio], region: Region) -> Quantity[bool]:
    """A system is causal if its region reaches out to infinity, and H(z) is finite there."""
    ratio = system.value
    with sheet.step("Test causality", only_for=("causal",)):
        causal = sheet.derive("causal", region.outer.is_infinite and not ratio.lead, show=False)
        verdict = worded(causal, _CAUSAL)
        if not region.outer.is_infinite:
            words = "The region stops at the radius {}, so the impulse response runs back for ever: the system is {}."
            sheet.conclude(words, region.outer, verdict)
        elif ratio.lead:
            words = "{} grows as {}, so the output needs inputs that have not come yet: the system is {}."
            sheet.conclude(words, system, advance(sheet, ratio), verdict)
        else:
            words = "The region reaches out to infinity, and {} is finite there, so the system is {}."
            sheet.conclude(words, system, verdict)
    sheet.answer("causal", causal)
    sheet.result_sentence("The system is {}.", verdict)
    return causal


def judge_stability(sheet: Sheet, system: Quantity[Ratio], region: Region) -> Quantity[bool | Condition]:
    """A system is stable if its region holds the unit circle."""
    stable: Quantity[bool | Condition]
    with sheet.step("Test stability", only_for=("stable",)):
        sheet.say("A system is stable just when its region of convergence holds the unit circle.")
        if region.outer.is_infinite:
            stable = stability(sheet, system.value)
        else:
            stable = sheet.derive("stable", _holds_circle(region), show=False)
            sheet.conclude("The region is {}, so the system is {}.", region.written(), stable_or_not(stable))
            sheet.answer("stable", stable)
            if stable.value is not True:
                rule_out_cancellation(sheet, system.value)
    sheet.result_sentence("The system is {}.", stable_or_not(stable))
    return stable


def _holds_circle(region: Region) -> bool | Condition:
    needs = (write.relate(region.inner, "<", 1), write.relate(region.outer, ">", 1))
    verdicts = list(map(decide_relation, needs))
    if False in verdicts:
        return False
    if open_needs := tuple(need for need, verdict in zip(needs, verdicts, strict=True) if verdict is None):
        return Condition(open_needs)
    return True


def judge_length(sheet: Sheet, system: Quantity[Ratio]) -> Quantity[bool]:
    """In lowest terms, a system is FIR if it has no pole away from the origin."""
    with sheet.step("Tell FIR from IIR", only_for=("fir",)):
        fir = sheet.derive("fir", not system.value.below, show=False, aliases=("FIR",))
        words = "A pole away from the origin gives the impulse response a term that never ends, so the system is {}."
        if fir.value:
            words = "With no pole away from the origin the impulse response ends, so the system is {}."
        sheet.conclude(words, worded(fir, _FIR))
    sheet.answer("fir", fir, asks="whether it is FIR")
    sheet.result_sentence("The system is {}.", worded(fir, _FIR))
    return fir
