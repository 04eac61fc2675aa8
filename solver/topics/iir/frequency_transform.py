"""The `frequency-transform` kind: a low-pass filter moved to another band, in s or in z."""

from __future__ import annotations

from collections.abc import Sequence

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import PI, ZERO, Scalar
from solver.algebra.write import s, z
from solver.errors import InputError, LimitError
from solver.reading.schema import key
from solver.reading.systems import Transfer, transfer
from solver.reading.units import FREQUENCIES, FREQUENCY, Measure
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.bands import BAND, BAND_NAMES, EDGE_ORDER
from solver.topics.common.cancelling import cancel_common_factors
from solver.topics.common.sampling import (
    SamplingKeys,
    as_typed,
    declare_frequency,
    in_radians_per_second,
    taken_as_rising,
)
from solver.topics.common.spec_check import draw_against
from solver.topics.iir.all_pass import all_pass, substitute_all_pass
from solver.topics.iir.band_transform import BandMap, centred_on, transform
from solver.topics.iir.edge_gains import compare_edges, falls_with_frequency
from solver.topics.iir.mapped_poles import close_with_filter
from solver.topics.iir.prototype import HIGHEST_ORDER

_CHART_REACH = 3  # times the highest edge


@frozen(kw_only=True)
class Data(SamplingKeys):
    H: Transfer = key(transfer(s, z), "The low-pass filter.", aliases=("Hs", "Hz"))
    cutoff: Measure = key(FREQUENCY, "Its cutoff.")
    band: str = key(BAND, "The band to move it to.", default="lowpass")
    to: tuple[Measure, ...] = key(FREQUENCIES, "The new cutoff, or the two new edges.")


@frozen
class Transformation:
    """`period` is None for an analog filter."""

    lowpass: Quantity[Ratio]
    band: str
    cutoff: Measure
    edges: tuple[Measure, ...]
    period: Quantity[Scalar] | None


def pose(data: Data, sheet: Sheet) -> Transformation:
    _validate(data)
    ratio = data.H.ratio
    name = f"H_p({ratio.variable.name})"
    edges = {1: "a cutoff of {} {}", 2: "edges at {} {} and {} {}"}[len(data.to)]
    values = [part for edge in (data.cutoff, *data.to) for part in as_typed(edge, ratio.is_digital)]
    opening, target = "This low-pass filter has a cutoff of {} {}.", f"a {BAND_NAMES[data.band]} filter with {edges}"
    sheet.task(f"{opening} Transform it to {target}.", *values)
    sheet.setting(f"{opening} It is transformed to {target}.", *values)
    sheet.datum("H", write.eq(write.symbol_for(name), data.H.typed))
    lowpass = sheet.given(name, ratio)
    if ratio.is_digital:
        data.mention_unused_period(sheet)
    elif data.period is not None:
        sheet.unused("The sampling rate", "the filter is analog")
    period = data.declare_period(sheet) if ratio.is_digital else None
    return Transformation(lowpass, data.band, data.cutoff, data.to, period)


def work(givens: Transformation, sheet: Sheet) -> None:
    band, is_digital = givens.band, givens.lowpass.value.is_digital
    lowpass = _look_at(sheet, givens.lowpass, band)
    with sheet.step("Find the constants of the transformation", weight=2):
        old = declare_frequency(sheet, "p", givens.cutoff, givens.period)
        new = _declare_edges(sheet, givens.edges, givens.period)
        mapping = all_pass(sheet, band, old, new) if is_digital else centred_on(sheet, band, new)
    if isinstance(mapping, BandMap):
        result, end = transform(sheet, lowpass, mapping, "H(s)", old), new[-1].value * _CHART_REACH
        sheet.answer("Hs", result, "the new system function {}")
    else:
        result, end = substitute_all_pass(sheet, lowpass, mapping), PI
        sheet.answer("Hz", result, "the new system function {}")
    with sheet.check("Check the gain at the new edges"):
        compare_edges(sheet, band, lowpass, old, result, new)
        draw_against(sheet, result.value, [], end)
    close_with_filter(sheet, result)


def _look_at(sheet: Sheet, given: Quantity[Ratio], band: str) -> Quantity[Ratio]:
    """The filter in its lowest terms, with a warning if it is not low-pass."""
    with sheet.step("Look at the given filter", weight=0):
        lowpass = evolve(given, value=cancel_common_factors(sheet, given))
        if not falls_with_frequency(lowpass.value):
            sheet.warn(
                "This is not a low-pass filter: its gain is no greater at zero frequency than at the top of the axis. "
                "The substitution still holds, but it need not give a {} filter.",
                BAND_NAMES[band],
            )
        return lowpass


def _declare_edges(sheet: Sheet, edges: Sequence[Measure], period: Quantity[Scalar] | None) -> list[Quantity[Scalar]]:
    suffixes = {1: "c", 2: "lu"}[len(edges)]
    return [declare_frequency(sheet, suffix, edge, period) for suffix, edge in zip(suffixes, edges, strict=True)]


def _validate(data: Data) -> None:
    ratio, count = data.H.ratio, len(EDGE_ORDER[data.band]) // 2
    if max(ratio.numerator.degree, ratio.denominator.degree) > HIGHEST_ORDER:
        raise LimitError(f"the order is past the limit of {HIGHEST_ORDER}", "Use a lower one.", "H")
    if len(data.to) != count:
        raise InputError(
            f"a {BAND_NAMES[data.band]} filter has {'one edge' if count == 1 else 'two edges'}",
            "Change this, or band.",
            "to",
        )
    radians = []
    for name, edge in (("cutoff", data.cutoff), *(("to", edge) for edge in data.to)):
        radians.append(data.below_nyquist(edge, name) if ratio.is_digital else in_radians_per_second(edge))
        if not taken_as_rising(ZERO, radians[-1]):
            raise InputError("this must be above zero", "Give a positive frequency.", name)
    if not taken_as_rising(*radians[1:]):
        raise InputError("the edges are not in rising order", "Give the lower one first.", "to")
