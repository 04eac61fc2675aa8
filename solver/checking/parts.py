"""Marks a question in parts, carrying the writer's answers from each part to those that build on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from solver.algebra.values import Value
from solver.checking.marker import Marker
from solver.checking.names import Subject
from solver.checking.remarks import Marked, mark_script
from solver.errors import InputError, SelfCheckError
from solver.papers.parts import PartSolution, PartsSolution
from solver.papers.references import Reference, quantity_of
from solver.papers.words import TEXT
from solver.reading.script.claims import Line
from solver.record.slips import BREAKDOWNS


class _Done(NamedTuple):
    """`is_astray` says that the part was posed from a wrong earlier answer."""

    part: PartSolution
    lines: Sequence[Line]
    marker: Marker
    is_astray: bool


def mark_parts(question: PartsSolution, lines: Sequence[Line]) -> Iterator[Marked]:
    """Lines above the first label count as part (a)."""
    labels = [part.label for part in question._parts]
    for line in lines:
        if line.part and line.part not in labels:
            mend = f"Its parts are (a) to ({labels[-1]})."
            raise InputError(f"line {line.number} is in part ({line.part}), which the question does not have", mend)
    done: dict[str, _Done] = {}
    for part in question._parts:
        own = [line for line in lines if (line.part or labels[0]) == part.label]
        # A part that asks more about the same problem goes on from the same working.
        before = next((item.lines for item in reversed(done.values()) if item.part._subject == part._subject), ())
        marked, done[part.label] = _mark_part(part, [*before, *own], done)
        numbers = {line.number for line in own}
        yield from (item for item in marked if item.remark.line in numbers)


def _mark_part(part: PartSolution, lines: Sequence[Line], done: dict[str, _Done]) -> tuple[list[Marked], _Done]:
    marked, marker = mark_script(part._problem, part._record, lines)
    as_set = _Done(part, lines, marker, False)
    sources = [done[reference.label] for listed in part._references.values() for reference in listed]
    is_astray = any(source.is_astray or source.marker.has_erred for source in sources)
    is_faultless = bool(marked) and all(item.remark.verdict == "correct" for item in marked)
    if part.kind == TEXT.name or is_faultless or not any(source.lines or source.is_astray for source in sources):
        return marked, as_set
    # The writer's answer may be one from which this part cannot be posed. Then nothing follows from it.
    with suppress(*BREAKDOWNS, SelfCheckError):
        problem = part._posed(lambda reference: _written(reference, done[reference.label]))
        again, marker = mark_script(problem, problem.work(), lines)
        theirs = {item.remark.line: item for item in again}
        merged = [_kinder(item, theirs.get(item.remark.line), is_astray) for item in marked]
        return merged, _Done(part, lines, marker, is_astray)
    return marked, as_set


def _written(reference: Reference, source: _Done) -> Value:
    """The writer's own value of an answer, or else the one that their lines lead to."""
    record = source.part._record
    quantity = quantity_of(record, reference.answer)
    value = source.marker.written_value(Subject(quantity), is_sound=False) if quantity else None
    return record.answers[reference.answer] if value is None else value


def _kinder(true: Marked, theirs: Marked | None, is_astray: bool) -> Marked:
    if theirs is None or true.remark.verdict == "correct" or theirs.remark.verdict not in ("correct", "follows"):
        return true
    if not is_astray:  # their earlier answer was only rounded, or was another right design
        return theirs
    remark = theirs.remark._replace(verdict="follows", message=("This follows from a slip in an earlier part.",))
    return theirs._replace(remark=remark, expected=true.expected)
