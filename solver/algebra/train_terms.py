"""The terms of an impulse train, and the train as a sum of harmonics."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.evaluate import degree_in, evaluate
from solver.algebra.formula import Formula, Group, Iterated, Symbol
from solver.algebra.scalar import ONE, PI, ZERO, Scalar
from solver.algebra.trains import weighted_impulses
from solver.algebra.write import n
from solver.errors import InputError, LimitError

WIDEST_SPACING = 32


@frozen
class TrainTerm:
    """Σ weight · δ[n - spacing · index - offset], between limits that may be infinite."""

    weight: Formula
    index: Symbol
    spacing: Scalar
    offset: Scalar
    lower: Scalar
    upper: Scalar


def train_terms(train: Iterated) -> list[TrainTerm]:
    index, terms = train.variable, []
    for weight, impulse in weighted_impulses(train.body, index):
        place = impulse.arguments[0]
        start, along_n, along_index = (
            evaluate(place, {n: at, index: count}) for at, count in ((ZERO, ZERO), (ONE, ZERO), (ZERO, ONE))
        )
        sign, step = along_n - start, along_index - start
        is_whole = all(value.is_symbolic or value.is_integer for value in (start, step))
        if sign not in (ONE, -ONE) or step == ZERO or not is_whole or degree_in(place, n, index) != 1:
            raise InputError("the impulses of a train must be evenly spaced", "Write each like delta[n - 4k - 1].")
        limits = evaluate(train.lower), evaluate(train.upper)
        if not (all(end.is_infinite or end.is_integer for end in limits) and limits[0] < limits[1]):
            raise InputError("a train's limits must be whole numbers or infinite", "Put the smaller one under the Σ.")
        terms.append(TrainTerm(weight, index, -step * sign, -start * sign, *limits))
    return terms


def in_harmonics(train: Iterated) -> Formula:
    """Σ δ[n - Nk] over every k is (1/N) Σ e^(j2πmn/N) over one period, and steps cut it off at a finite limit."""
    return write.add(map(_in_harmonics, train_terms(train)))


def _in_harmonics(term: TrainTerm) -> Formula:
    if term.spacing.is_symbolic or term.offset.is_symbolic:
        raise InputError("here an impulse train needs a number for its spacing", "Put one in, or give values.")
    count = abs(int(term.spacing))
    if count > WIDEST_SPACING:
        raise LimitError(f"the spacing of a train is past the limit of {WIDEST_SPACING}", "Use a smaller one.")
    since = Group(n - term.offset)
    trips = Group(since / term.spacing)
    waves = Group(write.add(write.exp(write.j * (2 * PI * turn / count) * since) for turn in range(count)))
    gaps = ((term.lower, trips - term.lower), (term.upper, term.upper - trips))
    steps = [write.step(gap) for limit, gap in gaps if not limit.is_infinite]
    return write.multiply([term.weight.replaced({term.index: trips}), waves / count, *steps])
