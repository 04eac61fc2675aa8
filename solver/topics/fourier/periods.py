"""Bringing a typed sequence to one period of N points."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.formula import Named
from solver.algebra.sequences import wrapped
from solver.algebra.signal import to_signal
from solver.algebra.values import Function, Samples, written
from solver.errors import InputError, LimitError, blaming
from solver.reading.readers import LONGEST_LIST, whole
from solver.record.sheet import Sheet

POINTS = whole(1, LONGEST_LIST)


def show_given(sheet: Sheet, name: str, given: Samples | Function) -> None:
    sheet.state(write.eq(write.symbol_for(name), written(given, "exact")))


def samples_of(given: Samples | Function, count: int | None, key: str) -> Samples:
    """A formula that does not end is sampled over the N points."""
    if isinstance(given, Samples):
        return given
    with blaming(key=key):
        try:
            found = to_signal(given.body).finite()
        except LimitError:
            raise
        except InputError:
            found = None
    if found is None and count is None:
        raise InputError(f"{key} does not end, so the number of points is needed", "Add it.", "N")
    return found or Samples.of(given.at(at).tidy() for at in range(count or 0))


def natural_length(samples: Samples) -> int:
    return (
        max(len(samples), samples.indices.stop) if samples.start >= 0 else max(samples.indices.stop, 0) - samples.start
    )


def one_period(sheet: Sheet, name: str, given: Samples | Function, samples: Samples, count: int) -> Named[Samples]:
    """The sequence on 0 to N - 1, with a word on whatever had to be done to get it there."""
    period = wrapped(samples, count)
    if samples.start < 0:
        sheet.say("The transform treats the sequence as periodic, so the samples before the origin go to the end.")
    if natural_length(samples) > count:
        sheet.say("The sequence is longer than {} points, so its tail wraps round and adds to its start.", count)
    elif natural_length(samples) < count:
        sheet.say("Pad with zeros to {} points.", count)
    return sheet.derive(name, period, period.written("exact"), show=period != given)
