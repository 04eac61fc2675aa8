"""Exact values inside typed maths. The text holds a mark for each, and the parser puts the formula in its place."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from attrs import frozen

from solver.algebra.formula import Formula, Group, Number, Symbol
from solver.reading.forms import literal

_HELD: ContextVar[Mapping[str, Formula] | None] = ContextVar("held", default=None)


@frozen
class Measured(Number):
    """A held number that has a unit, such as an earlier answer in hertz."""

    unit: str = ""


@contextmanager
def holding(formulas: Mapping[str, Formula]) -> Iterator[None]:
    """While inside, `literal(name)` in any maths is read as the formula of that name."""
    outer = _HELD.set({**(_HELD.get() or {}), **formulas})
    try:
        yield
    finally:
        _HELD.reset(outer)


def with_held(formula: Formula) -> Formula:
    held = _HELD.get()
    if not held:
        return formula
    match formula:
        case Symbol(name) | Group(Symbol(name)) if name in held:
            return held[name]
    return formula.mapped(with_held)


def held_alone(raw: object) -> Formula | None:
    """The formula, if this text is one mark and nothing else."""
    held = _HELD.get() or {}
    return next((formula for name, formula in held.items() if raw == f"({literal(name)})"), None)
