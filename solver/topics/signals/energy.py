"""The `signal` kind: energy, power, class and period."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from math import inf, lcm

from attrs import frozen

from solver.algebra import write
from solver.algebra.closed_form import body, by_range, closed_form
from solver.algebra.formula import Formula, Named, Symbol, put_in
from solver.algebra.scalar import INFINITY, PI, ZERO, Scalar, total
from solver.algebra.series import dies_away, summed
from solver.algebra.signal import Piece, Signal, to_signal
from solver.algebra.values import Function, Samples, written
from solver.algebra.write import n, omega, pi
from solver.errors import blaming
from solver.reading.schema import key
from solver.reading.sequences import SEQUENCE
from solver.record.blocks import text
from solver.record.figures import Chart
from solver.record.sheet import Sheet, named
from solver.topics.common import plots

LONGEST_PERIOD = 10**6
_LONGEST_AVERAGED = 200


@frozen(kw_only=True)
class Data:
    x: Samples | Function = key(SEQUENCE, "The signal.")


def solve(data: Data, sheet: Sheet) -> None:
    sheet.say("Find the energy and the power of this signal, classify it, and say whether it is periodic.")
    sheet.state(write.eq(write.symbol_for("x[n]"), written(data.x, "exact")))
    with blaming(key="x"):
        signal = (to_signal(data.x.body) if isinstance(data.x, Function) else Signal(())).disjoint()
        samples = data.x if isinstance(data.x, Samples) else signal.finite()
        squared = (signal * signal.conjugate()).disjoint() if samples is None else Signal(())
    x: Named[Samples | Function] = named("x[n]", data.x)
    with sheet.step("Find the energy", weight=2):
        sheet.figure(
            "The signal.", lambda: Chart([plots.stems(x.symbol, _window(samples, signal), data.x.at)], panel_height=1.5)
        )
        found = _finite_energy(sheet, x, samples) if samples is not None else _endless_energy(sheet, x, squared)
        energy = sheet.derive("E", found, show=False, aliases=("energy",))
    with sheet.step("Find the power", weight=2):
        power = sheet.derive("P", _power(sheet, x, squared, energy.value), show=False, aliases=("power",))
        label = "energy" if not energy.value.is_infinite else "neither" if power.value.is_infinite else "power"
        verdict = {
            "energy": "an energy signal",
            "power": "a power signal",
            "neither": "neither an energy nor a power signal",
        }[label]
        sheet.say("With {} it is {}.", write.eq(power, power.value), verdict)
    with sheet.step("Look for a period"):
        period = _period(sheet, signal)
    if period is not None and period <= _LONGEST_AVERAGED:
        with sheet.step("Check over one period", weight=0):
            sheet.equate(x.at(n + period), x)
            sheet.equate(
                power, write.over(1, period) * write.summation(abs(x.at(n)) ** 2, n, 0, period - 1), power.value
            )
    for name, value in (("energy", energy), ("power", power)):
        sheet.answer(name, value)
    sheet.answer("period", period)
    sheet.answer("class", sheet.derive("class", label, show=False))
    repeats = f"has period {period}" if period else "is not periodic"
    sheet.result(
        text(
            "{} and {}. It is {}, and {}.",
            *(write.eq(item, write.number(item.value, "exact")) for item in (energy, power)),
            verdict,
            repeats,
        )
    )


def _window(samples: Samples | None, signal: Signal) -> range:
    if samples is not None:
        return range(samples.start - 2, samples.indices.stop + 2)
    ends = [int(end) for piece in signal.pieces for end in (piece.first, piece.last) if abs(end) < inf] or [0]
    first, last = signal.support
    return range(min(ends) - (12 if first == -inf else 3), min(max(ends), min(ends) + 100) + (17 if last == inf else 4))


def _limit(end: float) -> Formula:
    return write.number(int(end)) if abs(end) < inf else write.inf if end > 0 else -write.inf


def _finite_energy(sheet: Sheet, x: Named[Samples | Function], samples: Samples) -> Scalar:
    energy = total(value * value.conjugate() for value in samples.values).tidy()
    squares = write.add_abridged((abs(write.number(value, "exact")) ** 2 for value in samples.values), 10)
    definition = write.summation(abs(x.at(n)) ** 2, n, samples.start, samples.indices[-1])
    sheet.say("Add up the squared magnitudes.")
    sheet.equate(named("E", energy), definition, squares, write.number(energy, "exact"))
    return energy


def _lasting(squared: Signal) -> list[Piece]:
    """The pieces that do not die away at an endless end."""
    return [
        piece
        for piece in squared.pieces
        if any(abs(end) == inf and not dies_away(piece.ratio, end) for end in (piece.first, piece.last))
    ]


def _endless_energy(sheet: Sheet, x: Named[Samples | Function], squared: Signal) -> Scalar:
    sheet.say("The energy is the sum of")
    sheet.equate(abs(x) ** 2, closed_form(squared))
    if _lasting(squared):
        sheet.say("These terms do not die away, so the sum has no limit: {}.", write.eq(Symbol("E"), write.inf))
        return INFINITY
    energy = total(map(summed, squared.pieces)).tidy()
    sums = write.add(write.summation(body(pieces), n, *map(_limit, span)) for span, pieces in by_range(squared).items())
    is_geometric = all(
        piece.weight.degree == 0 and piece.first > -inf and piece.last == inf and piece.ratio.is_real
        for piece in squared.pieces
    )
    closed = (
        [write.add(piece.at(int(piece.first)) / (1 - write.number(piece.ratio)) for piece in squared.pieces)]
        if is_geometric
        else []
    )
    sheet.say(
        "A geometric series sums to its first term over one minus its ratio."
        if is_geometric
        else "Each part is a geometric series, or follows from one."
    )
    sheet.equate(named("E", energy), sums, *closed, write.number(energy, "exact"), write.number(energy, "decimal"))
    return energy


def _power(sheet: Sheet, x: Named[Samples | Function], squared: Signal, energy: Scalar) -> Scalar:
    reach = Symbol("M")
    sheet.say(
        "The power is the limit, as {} grows, of the average {}.",
        reach,
        1 / (2 * reach + 1) * write.summation(abs(x.at(n)) ** 2, n, -reach, reach),
    )
    if not energy.is_infinite:
        sheet.say("A finite energy spread over ever more samples averages to nothing.")
        return ZERO
    lasting = _lasting(squared)
    if any(abs(piece.ratio) != 1 or piece.weight.degree for piece in lasting):
        sheet.say("The samples grow without bound, and so does their average.")
        return INFINITY
    steady = [piece for piece in lasting if piece.ratio == 1]
    left, right = (
        total(piece.weight[0] for piece in steady if end in (piece.first, piece.last)).tidy() for end in (-inf, inf)
    )
    sheet.say(
        "What dies away or oscillates averages to zero. That leaves {} on the left half of the axis and {} on the "
        "right.",
        left,
        right,
    )
    power = (left + right) / 2
    sheet.equate(named("P", power), write.add([put_in(left), put_in(right)]) / 2, power)
    return power


def _cycles(ratio: Scalar) -> Fraction | None:
    turns = abs(ratio.angle()) / (2 * PI)
    fraction = Fraction(float(turns)).limit_denominator(LONGEST_PERIOD)
    return fraction if turns == fraction else None


def _period(sheet: Sheet, signal: Signal) -> int | None:
    ranges = list(by_range(signal).items())
    spans = [span for span, _ in ranges]
    has_no_gap = (
        bool(spans) and (spans[0][0], spans[-1][1]) == (-inf, inf) and all(a[1] + 1 == b[0] for a, b in pairwise(spans))
    )
    steady = Signal.of(Piece(piece.weight, piece.ratio) for piece in ranges[0][1]) if has_no_gap else Signal(())
    differs = (signal + steady * -1).finite()
    if (
        not has_no_gap
        or differs is None
        or any(differs.values)
        or any(abs(piece.ratio) != 1 or piece.weight.degree for piece in steady.pieces)
    ):
        sheet.say(
            "A periodic signal repeats without end in both directions, neither growing nor dying away. This one does "
            "not."
        )
        return None
    frequencies = {abs(piece.ratio.angle()): _cycles(piece.ratio) for piece in steady.pieces}
    sheet.say("A sinusoid repeats only if {} is a fraction, and then its period is the denominator.", omega / (2 * pi))
    rows = (
        (
            angle,
            write.number(cycles, "fraction") if cycles is not None else "not a fraction",
            cycles.denominator if cycles is not None else "none",
        )
        for angle, cycles in frequencies.items()
    )
    sheet.table([omega, omega / (2 * pi), "period"], rows)
    if None in frequencies.values():
        sheet.say("So the signal is not periodic.")
        return None
    if len(frequencies) > 1:
        sheet.say("The sum repeats when all its parts do, at the least common multiple.")
    return int(
        sheet.derive(
            "N", Scalar.of(lcm(*(cycles.denominator for cycles in frequencies.values() if cycles))), aliases=("period",)
        ).value
    )
