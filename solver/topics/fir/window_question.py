"""The question of a design by a window."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.formula import Symbol
from solver.record.sheet import Sheet
from solver.topics.common.bands import Clause, listed
from solver.topics.fir.window_keys import Data
from solver.topics.structures.forms import ask_for_structures


def ask_for_design(sheet: Sheet, data: Data, wanted: str, how: str, clauses: list[Clause], unit_gain: str) -> None:
    """`wanted` is the filter, with its article. `unit_gain` says where a normalised one has a gain of 1."""
    shapes = (("beta", data.beta), ("alpha", data.alpha))
    shaping: list[Clause] = [("{}", [write.eq(Symbol(name), value)]) for name, value in shapes if value is not None]
    clauses = clauses + shaping
    values = [value for _, clause_values in clauses for value in clause_values]
    requirements = f"{listed(template for template, _ in clauses)}."
    if data.period:
        requirements += " The sampling rate is {} Hz."
        values.append(1 / data.period)
    if data.normalize:
        requirements += f" Scale it for {unit_gain}."
    sheet.setting(f"A{wanted.removeprefix('a')}, designed with {how}, is to have {requirements}", *values)
    sheet.task(f"Use {how} to design {wanted}, with {requirements}", *values)
    ask_for_structures(sheet, data.realize)
