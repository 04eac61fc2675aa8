"""The `inverse-z` kind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Formula, Named, Power
from solver.algebra.ratio import Ratio
from solver.algebra.values import Function, Region, Value
from solver.algebra.write import z
from solver.errors import InputError, blaming
from solver.notation.plain import plain
from solver.reading.inequalities import ROC
from solver.reading.readers import choice
from solver.reading.schema import key
from solver.reading.systems import Transfer
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.record.views import stated, valued
from solver.topics.common.cancelling import cancel_common_factors, rule_out_cancellation
from solver.topics.common.division import in_given_factors
from solver.topics.common.roots import show_roots_of_factors
from solver.topics.common.side_values import note, note_given, note_roots
from solver.topics.common.systems import expanded, require_solvable
from solver.topics.ztransform.combs import comb_region, comb_sides, invert_comb, show_as_train
from solver.topics.ztransform.contour import invert_by_contour
from solver.topics.ztransform.crossing import close_with_crossing, crossing_of
from solver.topics.ztransform.inverse_delayed import (
    TRANSFORM,
    CombTransfer,
    DelayedTransfer,
    delayed_region,
    invert_delayed,
    lasting_poles,
)
from solver.topics.ztransform.inversion import invert_transform
from solver.topics.ztransform.over_z import invert_over_z
from solver.topics.ztransform.region_choice import chosen_regions, is_as_asked, suppose_region
from solver.topics.ztransform.side_answers import confirm_final_value, offer_end_values
from solver.topics.ztransform.transcendental import SeriesPair, invert_by_series, require_region

_METHOD = choice(
    {
        "partial-fractions": ("partial fraction", "pfe", "residues", "residue"),
        "long-division": ("power series", "division"),
        "over-z": ("X(z)/z", "divide by z"),
        "contour": ("contour integral", "contour integration", "inversion integral", "cauchy"),
    },
    "method|expansion",
)
_METHOD_WORDS = {
    "long-division": "by long division",
    "over-z": "by expanding X(z)/z",
    "contour": "by contour integration",
}


@frozen(kw_only=True)
class Data:
    X: Transfer | DelayedTransfer | CombTransfer | SeriesPair = key(TRANSFORM, "The transform.", aliases=("Xz", "H"))
    roc: Region | str | None = key(ROC, "The region of convergence; if left out, every region is worked.", default=None)
    method: str = key(_METHOD, "How to invert it.", default="partial-fractions")


@frozen
class Givens:
    transform: Transfer | DelayedTransfer
    lowest: Ratio
    asked: Region | str | None
    chosen: Sequence[Region]
    method: str


def pose(data: Data, sheet: Sheet) -> Givens | Callable[[Sheet], None]:
    if isinstance(data.X, CombTransfer | SeriesPair):
        return _pose_series(sheet, data.X, data)
    with blaming(key="X"):
        if isinstance(data.X, DelayedTransfer):
            lowest = lasting_poles(data.X)
        else:
            lowest = require_solvable(data.X.ratio).cancelled()
    _ask(sheet, data.roc, _METHOD_WORDS.get(data.method, ""))
    sheet.datum("X", write.eq(write.symbol_for("X(z)"), data.X.typed))
    if isinstance(data.roc, Region):
        suppose_region(sheet, data.roc, lowest)
    if isinstance(data.X, DelayedTransfer):
        return Givens(data.X, lowest, data.roc, [delayed_region(data.roc, lowest)], data.method)
    givens = Givens(data.X, lowest, data.roc, chosen_regions(data.roc, lowest), data.method)
    if isinstance(data.roc, Region):
        note_given(sheet, "ROC", givens.chosen[0], other_forms={"the region as it was given": lambda: [data.roc]})
    else:
        for region in givens.chosen:
            note(sheet, "ROC", region, group="regions")
    return givens


def _pose_series(sheet: Sheet, given: CombTransfer | SeriesPair, data: Data) -> Callable[[Sheet], None]:
    if data.method in ("over-z", "contour"):
        raise InputError("this transform is inverted by its power series", "Remove this key.", "method")
    _ask(sheet, data.roc, "")
    sheet.datum("X", write.eq(write.symbol_for("X(z)"), given.typed))
    if isinstance(given, SeriesPair):
        require_region(given, data.roc)
        return lambda sheet: _close_series(sheet, [(given.region, invert_by_series(sheet, given))], data.roc)
    transform, comb, sides = (
        named("X(z)", Function(z, given.typed)),
        given.comb,
        comb_sides(sheet, given.comb, data.roc),
    )
    return lambda sheet: _close_series(
        sheet, [(comb_region(comb, side), invert_comb(sheet, transform, comb, side)) for side in sides], data.roc
    )


def _close_series(sheet: Sheet, found: Sequence[tuple[Region, Quantity[Function]]], asked: Region | str | None) -> None:
    sheet.answer("roc", named("ROC", found[0][0]), asks="the region of convergence")
    with sheet.on_request("roc"):
        for region, _ in found:
            sheet.result_sentence("A region that fits is {}.", valued(named("ROC", region)))
    _close(sheet, found, names_region=not isinstance(asked, Region))


def _ask(sheet: Sheet, asked: Region | str | None, method: str) -> None:
    verb = f"Find {method}".strip()
    sheet.method(method)
    if asked is None:
        sheet.task(f"{verb} every signal that has this z-transform, with its region of convergence.")
        sheet.setting("A signal has this z-transform, whose region of convergence is not given.")
    elif isinstance(asked, str):
        sheet.task(f"{verb} the {asked} signal that has this z-transform.")
        sheet.setting(f"This is the z-transform of a signal that is {asked}.")
    else:
        sheet.task(f"{verb} the signal that has this z-transform in the region {{}}.", asked.written("exact"))
        sheet.setting("A signal has this z-transform in the region {}.", asked.written("exact"))


def work(givens: Givens | Callable[[Sheet], None], sheet: Sheet) -> None:
    if not isinstance(givens, Givens):
        givens(sheet)
        return
    if isinstance(givens.transform, DelayedTransfer):
        _work_delayed(sheet, givens.transform, givens)
        return
    crossing = crossing_of(givens.asked, givens.lowest)
    transform = _prepare(sheet, givens.transform, givens)
    if crossing:
        with sheet.step("See where the signal lies", weight=0):
            sheet.warn(crossing.words, stated(crossing.end))
    _find_region(sheet, transform.value, givens.chosen)
    ratio, last = transform.value, None
    if givens.chosen[0].outer.is_infinite and not (ratio.lead or ratio.parameters):
        last = offer_end_values(sheet, transform)
    signals = _invert(sheet, givens.method, transform, givens.chosen)
    if last:
        confirm_final_value(sheet, ratio, signals[0], last)
    if len(signals) == 1:
        show_as_train(sheet, transform, givens.chosen[0], signals[0])
    sheet.insist(is_as_asked(givens.asked, givens.chosen), "the region is the one asked for")
    if crossing:
        close_with_crossing(sheet, crossing, signals[0])
    _close(sheet, list(zip(givens.chosen, signals, strict=True)), names_region=not isinstance(givens.asked, Region))
    note_roots(sheet, transform.value)


def _work_delayed(sheet: Sheet, transform: DelayedTransfer, givens: Givens) -> None:
    (region,) = givens.chosen
    signal = invert_delayed(sheet, transform, region, partial(_invert, sheet, givens.method))
    if givens.asked == "anticausal":
        sheet.result_sentence("The signal is left-sided, but a delay may carry its end past the origin.")
    sheet.answer("roc", named("ROC", region), asks="the region of convergence")
    _close(sheet, [(region, signal)], names_region=not isinstance(givens.asked, Region))


def _prepare(sheet: Sheet, given: Transfer, givens: Givens) -> Quantity[Ratio]:
    """X(z) in lowest terms, in the form that the method starts from. What is typed that way is not restated."""
    typed, lowest = given.typed, givens.lowest
    with sheet.step("Cancel the common factor"):
        cancel_common_factors(sheet, named("X(z)", given.ratio))
    form = in_given_factors(lowest)
    if givens.method == "long-division":
        form = expanded(lowest)
    is_new = givens.method not in ("over-z", "contour") and _shape(typed) != _shape(form)
    is_lowest = lowest.denominator.degree == given.ratio.denominator.degree
    with sheet.step("Write it in powers of 1/z"):
        return sheet.derive("X(z)", lowest, typed, form, show=is_new and is_lowest, aliases=("H(z)",))


def _shape(formula: Formula) -> Counter[str]:
    """The powers of z that are written, which no reordering or respelling of the numbers changes."""
    if formula == z or (isinstance(formula, Power) and formula.base == z):
        return Counter([plain(formula, 6)])
    return sum(map(_shape, formula.children()), Counter())


def _find_region(sheet: Sheet, ratio: Ratio, chosen: Sequence[Region]) -> None:
    """A region is a ring between the poles. Only a question that asks for it needs this apart from the inversion."""
    found = [valued(named("ROC", region), "exact") for region in chosen]
    with sheet.step("Find the region from the poles", weight=2, on_request=("roc",)):
        show_roots_of_factors(sheet, ratio.below, z)
        if radii := dict.fromkeys(abs(pole.value).tidy() for pole in ratio.poles):
            sheet.conclude("A region holds no pole, and is bounded by the poles’ radii: {}.", write.listing(radii))
        for region in found:
            sheet.conclude("A region that fits is {}.", region)
        rule_out_cancellation(sheet, ratio)
    sheet.answer("roc", named("ROC", chosen[0]), asks="the region of convergence")
    if len(chosen) > 1:
        with sheet.on_request("roc"):
            for region in found:
                sheet.result_sentence("The region may be {}.", region)


def _invert(
    sheet: Sheet, method: str, transform: Named[Ratio], chosen: Sequence[Region], name: str = "x[n]"
) -> list[Quantity[Function]]:
    aliases = (name.replace("x", "h"),)
    if method == "over-z":
        return invert_over_z(sheet, transform, chosen, name, aliases=aliases)
    if method == "contour":
        return invert_by_contour(sheet, transform, chosen, name, aliases=aliases)
    return invert_transform(sheet, transform, chosen, name, by_division=method == "long-division", aliases=aliases)


def _close(sheet: Sheet, found: Sequence[tuple[Region, Quantity[Function]]], names_region: bool) -> None:
    every: list[Value] = [{"roc": region, "x": signal.value} for region, signal in found]
    first: Named[Function] = found[0][1]
    if len(found) > 1:
        first = named("x[n]", first.value)  # declared by no step, so asking for it keeps every region's
    sheet.answer("x", first, asks="the signal {}")
    sheet.answer("regions", named("regions", tuple(every)), asks="each possible region of convergence, with its signal")
    with sheet.only_for("x", "regions"):
        for region, signal in found:
            if names_region:
                sheet.result_sentence("For {}:", valued(named("ROC", region)))
            sheet.result(signal)
