"""The problem worked again from the writer's own values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial

from attrs import frozen

from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.values import Samples, Value
from solver.checking.names import Subject
from solver.papers.problem import Problem
from solver.record.blocks import Quantity, Record
from solver.record.sheet import Sheet, replay
from solver.record.slips import BREAKDOWNS, Revision


@frozen(eq=False)
class Entry:
    """A value that the writer has committed to."""

    subject: Subject
    value: Value
    is_sound: bool


def patched(entries: Sequence[Entry], value: Value) -> Value:
    for entry in entries:
        own, index = entry.value, entry.subject.index
        if isinstance(value, Samples) and index is not None and isinstance(own, Scalar):
            value = Samples.of((own if at == index else value.at(at) for at in value.indices), value.start)
        elif isinstance(value, Samples) and isinstance(own, Samples):
            value = Samples.of(map(own.at, value.indices), value.start)
        elif index is None and isinstance(value, Scalar | Ratio | tuple) and type(own) is type(value):
            value = own
    return value


class Reworker:
    def __init__(self, problem: Problem) -> None:
        self.work: Callable[[Sheet], None] = problem.run
        self._cache: dict[object, Quantity[Value] | None] = {}
        self._records: dict[object, Record] = {}
        self.assumptions = problem.assumptions.copy()
        if self.assumptions.letters:
            with suppress(*BREAKDOWNS):
                problem.run(Sheet(Revision("")), self.assumptions)

    def _revision(self, target: str, entries: Sequence[Entry], variations: Iterable[str]) -> Revision:
        keys = {entry.subject.quantity.key for entry in entries}
        changes = {
            key: partial(patched, [entry for entry in entries if entry.subject.quantity.key == key]) for key in keys
        }
        return Revision(target, changes, frozenset(variations), is_marking=True)

    def quantity(self, key: str, entries: Sequence[Entry], variations: Iterable[str]) -> Quantity[Value] | None:
        if not entries:
            return self.record((), variations).quantities.get(key)
        request = (key, tuple(entries), frozenset(variations))
        if request not in self._cache:
            self._cache[request] = None
            with suppress(*BREAKDOWNS):
                self._cache[request] = replay(self.work, self._revision(key, entries, request[2]))
        return self._cache[request]

    def record(self, entries: Sequence[Entry] = (), variations: Iterable[str] = ()) -> Record:
        """All that the writer's route has, as far as it can be followed: a higher order has more poles."""
        request = (tuple(entries), frozenset(variations))
        if request not in self._records:
            sheet = Sheet(self._revision("", entries, request[1]))
            with suppress(*BREAKDOWNS):
                self.work(sheet)
            self._records[request] = sheet.record()
        return self._records[request]

    def quantities(self, entries: Sequence[Entry], variations: Iterable[str]) -> list[Quantity[Value]]:
        return list(self.record(entries, variations).quantities.values())
