"""The `convolution` kind."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Named, put_in
from solver.algebra.sequences import convolved
from solver.algebra.signal import Signal, to_signal
from solver.algebra.values import Function, Samples, written
from solver.algebra.write import n
from solver.errors import InputError, blaming
from solver.reading.readers import LONGEST_LIST, choice, whole
from solver.reading.schema import key
from solver.reading.sequences import SEQUENCE
from solver.record.blocks import Quantity
from solver.record.figures import Chart
from solver.record.sheet import Sheet, named
from solver.topics.common import plots
from solver.topics.signals import finite

_METHODS = {
    "sum": ("graphical", "definition", "direct"),
    "table": ("tabular", "tabulation", "matrix"),
    "circular": ("circular convolution",),
    "overlap-add": ("ola", "overlap and add"),
    "overlap-save": ("ols", "overlap and save", "overlap-discard"),
}
_HOW = {"sum": "", "table": " by the table method", "circular": " by way of a circular convolution"}


@frozen(kw_only=True)
class Data:
    x: Samples | Function = key(SEQUENCE, "The input.", aliases=("x1",))
    h: Samples | Function = key(SEQUENCE, "The impulse response.", aliases=("x2",))
    method: str = key(choice(_METHODS, "method"), "How to convolve them.", default="sum")
    N: int | None = key(whole(1, LONGEST_LIST), "The length of each circular convolution.", default=None)


def solve(data: Data, sheet: Sheet) -> None:
    points = f", with {data.N}-point circular convolutions" if data.N else ""
    sheet.say("Convolve these two signals{}{}.", _HOW.get(data.method, f" by the {data.method} method"), points)
    for name, given in (("x[n]", data.x), ("h[n]", data.h)):
        sheet.state(write.eq(write.symbol_for(name), written(given, "exact")))
    if data.N is not None and data.method in ("sum", "table"):
        raise InputError("this method has no circular length", "Remove it, or use the circular-convolution kind.", "N")
    first, second = _as_samples(data.x, "x"), _as_samples(data.h, "h")
    if first is None or second is None:
        if data.method != "sum":
            raise InputError("this method needs two finite sequences", 'Use method = "sum".', "method")
        from solver.topics.signals.endless import convolve_endless

        convolve_endless(sheet, (_as_signal(data.x), _as_signal(data.h)))
        return
    x, h = named("x[n]", first), named("h[n]", second)
    with sheet.step("List the samples"):
        for item, given in ((x, data.x), (h, data.h)):
            if isinstance(given, Function):
                sheet.equate(item, item.value.written())
    with blaming(key="x"):
        y = _work(data, sheet, x, h, finite.find_extent(sheet, x, h))
    with sheet.step("State the result, and check it", weight=0):
        sheet.equate(y, y.value.written(), boxed=True)
        sheet.figure("The result.", lambda: Chart([plots.sample_stems(y.symbol, y.value)], panel_height=1.3))
        sheet.say("The samples of a convolution add up to the product of the two sums.")
        y_sum, x_sum, h_sum = (
            write.summation(item.at(n), n, item.value.start, item.value.indices[-1]) for item in (y, x, h)
        )
        sheet.equate(
            y_sum, write.multiply(put_in(evaluate(part)) for part in (x_sum, h_sum)), evaluate(y_sum), tolerance=1e-20
        )
        if data.method.startswith("overlap"):
            sheet.confirm(write.eq(y, named("y[n]", convolved(first, second))))
    sheet.answer("exists", True)
    sheet.answer("y", y)
    sheet.result(y)


def _as_samples(given: Samples | Function, name: str) -> Samples | None:
    with blaming(key=name):
        return given if isinstance(given, Samples) else to_signal(given.body).finite()


def _as_signal(given: Samples | Function) -> Signal:
    return Signal.from_samples(given) if isinstance(given, Samples) else to_signal(given.body)


def _work(data: Data, sheet: Sheet, x: Named[Samples], h: Named[Samples], extent: range) -> Quantity[Samples]:
    if data.method == "circular":
        if data.N is not None and len(extent) > data.N:
            raise InputError("with so few points the result would wrap round", f"Give {len(extent)} or more.", "N")
        return finite.by_circular(sheet, x, h, data.N or len(extent))
    if data.method.startswith("overlap"):
        from solver.topics.signals.blocks import by_blocks

        return by_blocks(sheet, x, h, data.N, is_save=data.method == "overlap-save")
    return (finite.by_table if data.method == "table" else finite.by_sum)(sheet, x, h)
