"""Slips that any kind's working may contain, and what a replay of the working changes."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from attrs import field, frozen

from solver.algebra import write
from solver.algebra.formula import Call, Formula
from solver.algebra.values import Value
from solver.errors import InputError
from solver.record.blocks import Quantity

DEGREE_MODE = "the calculator was in degree mode"
# A wrong or rounded value can break any assumption that the working makes. Then nothing follows from it.
BREAKDOWNS = (InputError, ArithmeticError, LookupError, ValueError, TypeError, AssertionError, StopIteration)


def in_degree_mode(formula: Formula) -> Formula:
    """The formula as a calculator set to degrees works it."""
    inner = formula.mapped(in_degree_mode)
    if isinstance(inner, Call) and inner.function in ("sin", "cos", "tan"):
        return Call(inner.function, (inner.arguments[0] * write.pi / 180,))
    return inner


def has_angle(formula: Formula) -> bool:
    return any(isinstance(node, Call) and node.function in ("sin", "cos", "tan") for node in formula.walk())


@frozen
class Revision:
    """Work the problem again, with some quantities changed and some slips or conventions on, as far as `target`.

    When it `is_marking`, a solver also declares the values of other routes, which its own page does not need.
    """

    target: str
    changes: Mapping[str, Callable[[Value], Value]] = field(factory=dict)
    variations: frozenset[str] = frozenset()
    is_marking: bool = False


class Reached(Exception):
    """Ends a replay at its target."""

    def __init__(self, quantity: Quantity[Value]) -> None:
        self.quantity = quantity
