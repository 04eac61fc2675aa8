"""A decimator or an interpolator in stages: each filter's edges, length and cost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, isqrt, log10, prod

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Named
from solver.algebra.scalar import ONE, PI, Scalar
from solver.algebra.values import Samples
from solver.errors import InputError, LimitError
from solver.reading.rate_stages import Down, LowPass, Stage, Up
from solver.reading.readers import list_of, whole
from solver.reading.schema import key
from solver.reading.systems import SystemKeys
from solver.reading.units import GAIN, RATE
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.record.tables import Rows
from solver.record.views import stated
from solver.topics.common.bands import listed
from solver.topics.multirate.diagrams import chain_diagram
from solver.topics.multirate.rate_change import names_for

_MOST_STAGES, _LARGEST_FACTOR, _MOST_LISTED = 4, 10_000, 6
DESIGN_KEYS = ("passband", "stopband", "passband_ripple", "stopband_ripple", "factors", "stage_count")
_OFFSET, _SLOPE = 13, Scalar.of("14.6")


@frozen(kw_only=True)
class DesignKeys(SystemKeys):
    passband: Scalar | None = key(
        RATE, "To design the filters of a change of rate: the passband edge.", default=None, changes_task=True
    )
    stopband: Scalar | None = key(
        RATE, "The stopband edge; half the lower rate if left out.", default=None, changes_task=True
    )
    passband_ripple: Scalar | None = key(GAIN, "The most that the passband gain strays from 1.", default=None)
    stopband_ripple: Scalar | None = key(GAIN, "The most gain in the stopband.", default=None)
    factors: tuple[int, ...] | None = key(
        list_of(whole(2, _LARGEST_FACTOR)), "The factor of each stage, in order; one stage if left out.", default=None
    )
    stage_count: int | None = key(
        whole(1, _MOST_STAGES), "Or the number of stages, whose cheapest factors are found.", default=None
    )


@frozen
class Design:
    """`factors` run from the high rate down, as in a decimator. Where they are to be found, they are `choices`."""

    high: Named[Scalar]
    low: Named[Scalar]
    passband: Named[Scalar]
    stopband: Named[Scalar]
    ripples: tuple[Named[Scalar], Named[Scalar]]
    choices: tuple[tuple[int, ...], ...]
    is_decimator: bool

    def in_order(self, items: Sequence[int]) -> list[int]:
        """From the input to the output."""
        return list(items if self.is_decimator else reversed(items))


def pose_design(data: DesignKeys, sheet: Sheet, old: Scalar, new: Scalar) -> Design:
    if data.passband is None or data.passband_ripple is None or data.stopband_ripple is None:
        missing = next(name for name in DESIGN_KEYS if name != "stopband" and getattr(data, name) is None)
        raise InputError("this key is missing", "A design needs the passband edge and both ripples.", missing)
    is_decimator, low = old > new, min(old, new)
    stopband = data.stopband or low / 2
    if not data.passband < stopband <= low - data.passband:
        raise InputError(
            "the stopband edge must lie above the passband edge, and no higher than the lower rate less that edge",
            "Narrow the passband, or move the stopband edge.",
            "stopband" if data.stopband else "passband",
        )
    choices = _choices(data, (max(old, new) / low).tidy(), is_decimator)
    sheet.say(
        "A sample rate of {} Hz is to be changed to {} Hz, {}. The passband ends at {} Hz, with a ripple of {}. The "
        "stopband begins at {} Hz, with a ripple of {}.",
        old,
        new,
        _how(data),
        *(write.number(value, "exact") for value in (data.passband, data.passband_ripple, stopband)),
        write.number(data.stopband_ripple, "exact"),
    )
    sheet.task("Find the edges and the length of each equiripple filter, and the multiplications each second.")
    rates = sheet.given("F_x", old, unit="Hz"), sheet.given("F_y", new, unit="Hz")
    edges = sheet.given("F_p", data.passband, unit="Hz"), sheet.given("F_st", stopband, unit="Hz")
    ripples = sheet.given("delta_p", data.passband_ripple), sheet.given("delta_s", data.stopband_ripple)
    high, lower = rates if is_decimator else reversed(rates)
    return Design(high, lower, *edges, ripples, choices, is_decimator)


def _how(data: DesignKeys) -> str:
    if data.factors and len(data.factors) > 1:
        return f"in stages of {listed(map(str, data.factors))}"
    if data.stage_count and data.stage_count > 1:
        return f"in {data.stage_count} stages whose factors need the fewest multiplications"
    return "in one stage"


def _choices(data: DesignKeys, ratio: Scalar, is_decimator: bool) -> tuple[tuple[int, ...], ...]:
    if not ratio.is_integer:
        raise InputError("filters are designed only where one rate is a multiple of the other", "Mend it.", "to_rate")
    if ratio > _LARGEST_FACTOR:
        raise LimitError(f"the ratio of the rates is past the limit of {_LARGEST_FACTOR}", "Lower it.", "to_rate")
    if not data.factors:
        if found := tuple(_splits(int(ratio), data.stage_count or 1)):
            return found
        raise InputError(f"{int(ratio)} has no {data.stage_count} factors", "Use fewer stages.", "stage_count")
    if data.stage_count not in (None, len(data.factors)):
        raise InputError("this disagrees with factors", "Keep one of the two.", "stage_count")
    if len(data.factors) > _MOST_STAGES:
        raise LimitError(f"this is past the limit of {_MOST_STAGES} stages", "Use fewer.", "factors")
    if prod(data.factors) != ratio:
        raise InputError(f"their product is not {int(ratio)}, the ratio of the rates", "Mend one.", "factors")
    return (data.factors if is_decimator else data.factors[::-1],)


def _splits(factor: int, count: int) -> Iterator[tuple[int, ...]]:
    if count == 1:
        yield (factor,)
        return
    small = [part for part in range(2, isqrt(factor) + 1) if factor % part == 0]
    for first in sorted({*small, *(factor // part for part in small)}):
        yield from ((first, *rest) for rest in _splits(factor // first, count - 1))


def _estimate(design: Design, factors: Sequence[int]) -> float:
    """The multiplications each second, in doubles."""
    passband, stopband, rate = (float(item.value) for item in (design.passband, design.stopband, design.high))
    loss = -10 * sum(log10(float(ripple.value)) for ripple in design.ripples) + 10 * log10(len(factors))
    cost = 0.0
    for place, factor in enumerate(factors, 1):
        edge = stopband if place == len(factors) else rate / factor - stopband
        taps = ceil((loss - _OFFSET) * rate / (float(_SLOPE) * (edge - passband)) - 1e-9) + 1
        rate /= factor
        cost += taps * rate
    return cost


def design_stages(sheet: Sheet, design: Design) -> None:
    factors = _choose_factors(sheet, design)
    with sheet.step("Share out the ripple"):
        loss = _loss(sheet, design, len(factors), "A")
        sheet.say("Kaiser’s estimate finds an equiripple filter’s length from this and its transition width.")
    rate, stages = design.high, []
    for place, factor in enumerate(factors, 1):
        number = design.in_order(range(1, len(factors) + 1))[place - 1]
        with sheet.step(f"Design stage {number}, with the factor {factor}", weight=3):
            stages.append(_stage(sheet, design, loss, rate, factor, str(number), place == len(factors)))
        rate = stages[-1].rate
    if not design.is_decimator:
        stages.reverse()
    with sheet.step("Add up the cost"):
        sheet.say("In polyphase form, each tap is used once for each sample at the lower rate of its stage.")
        cost = sheet.let("R", write.add(stage.length * stage.rate for stage in stages), aliases=("MPS",))
        storage = sheet.let("S", write.add(stage.length for stage in stages), aliases=("TSR",))
        chain = _chain(design, factors)
        sheet.figure("The stages.", lambda: chain_diagram(chain, names_for(chain)), is_asked=True)
    sheet.confirm(write.eq(rate, design.low))
    sheet.confirm(write.eq(cost, Scalar.of(_estimate(design, factors))), tolerance=1e-9)
    sheet.answer("factors", named("factors", tuple(map(Scalar.of, design.in_order(factors)))), "the factors")
    sheet.answer(
        "stopbands", named("F", tuple(stage.edge.value for stage in stages), "Hz"), "each filter’s stopband edge"
    )
    sheet.answer("lengths", named("N", tuple(stage.length.value for stage in stages)), "each filter’s length")
    sheet.answer("multiplications", cost, asks="the multiplications {} each second")
    sheet.answer("storage", storage, asks="the number {} of coefficients stored")
    if len(design.choices) > 1:
        with sheet.only_for("factors"):
            sheet.result(write.eq(design.high / design.low, write.multiply(design.in_order(factors))))
    for stage in stages:
        for name, quantity in (("stopbands", stage.edge), ("lengths", stage.length)):
            with sheet.only_for(name):
                sheet.result(quantity)
    sheet.result_sentence("It takes {} multiplications each second.", stated(cost))
    sheet.result_sentence("It stores {} coefficients.", stated(storage))
    if len(factors) > 1:
        _compare(sheet, design, prod(factors), cost)


def _choose_factors(sheet: Sheet, design: Design) -> tuple[int, ...]:
    ranked = sorted(design.choices, key=lambda choice: _estimate(design, choice))
    factors = ranked[0]
    with sheet.step("Split the factor"):
        if len(ranked) > 1:
            sheet.say("Cost all {} splits, as the next steps do for one. From the cheapest up:", len(ranked))
            _list_costs(sheet, design, ranked[:_MOST_LISTED])
        sheet.equate(design.high / design.low, prod(factors), write.multiply(design.in_order(factors)))
    return factors


def _list_costs(sheet: Sheet, design: Design, choices: Sequence[Sequence[int]]) -> None:
    by_stage = zip(*map(design.in_order, choices), strict=True)
    columns = {f"stage {number}": factors for number, factors in enumerate(by_stage, 1)}
    columns["multiplications each second"] = tuple(round(_estimate(design, choice)) for choice in choices)
    rows = Rows(write.n, range(len(choices)))
    sheet.table(*(rows.of(named("c[n]", Samples.of(values)), heading=title) for title, values in columns.items()))


def _loss(sheet: Sheet, design: Design, count: int, name: str) -> Quantity[Scalar]:
    passing, stopping = design.ripples
    if count > 1:
        sheet.say("Passband ripples add, so each stage has an equal share. Each must reach the whole stopband loss.")
    share = passing / count if count > 1 else passing
    loss = sheet.let(name, -(10 * write.log10(share * stopping)), unit="dB")
    if loss.value <= _OFFSET and not sheet.is_replay:
        raise InputError("these ripples are too large for Kaiser’s estimate", "Give smaller ones.", "stopband_ripple")
    return loss


@frozen
class _Stage:
    """`rate` is the lower of its two."""

    rate: Named[Scalar]
    edge: Named[Scalar]
    length: Named[Scalar]


def _stage(
    sheet: Sheet, design: Design, loss: Named[Scalar], high: Named[Scalar], factor: int, label: str, is_last: bool
) -> _Stage:
    low = sheet.let(f"F_{label}", high / factor, unit="Hz")
    if is_last:
        edge = sheet.let(f"F_st{label}", design.stopband, unit="Hz")
    else:
        sheet.say(
            "This filter need only stop the band that folds below {}; the next stages see to the rest.", design.stopband
        )
        edge = sheet.let(f"F_st{label}", low - design.stopband, unit="Hz")
    width = sheet.let(f"Deltaf_{label}", (edge - design.passband) / high)
    length = sheet.let(f"N_{label}", write.ceil((loss - _OFFSET) / (_SLOPE * width)) + 1)
    return _Stage(low, edge, length)


def _compare(sheet: Sheet, design: Design, factor: int, cost: Named[Scalar]) -> None:
    with sheet.step("Compare with a single stage", only_for=("single_length", "saving")):
        single = _stage(sheet, design, _loss(sheet, design, 1, "A_0"), design.high, factor, "0", is_last=True)
        saving = sheet.let("G", single.length * single.rate / cost)
    sheet.confirm(write.eq(saving * cost, Scalar.of(_estimate(design, [factor]))), tolerance=1e-9)
    sheet.answer("single_length", single.length, asks="the length {} that a single stage would need")
    sheet.answer("saving", saving, asks="the factor {} by which the stages cut the multiplications")
    sheet.result_sentence("A single stage would need {} taps.", stated(single.length))
    sheet.result_sentence("The stages cut the multiplications by a factor of {}.", stated(saving))


def _chain(design: Design, factors: Sequence[int]) -> tuple[Stage, ...]:
    chain: list[Stage] = []
    for factor in design.in_order(factors):
        if design.is_decimator:
            chain += [LowPass(PI / factor, ONE), Down(factor)]
        else:
            chain += [Up(factor), LowPass(PI / factor, Scalar.of(factor))]
    return tuple(chain)
