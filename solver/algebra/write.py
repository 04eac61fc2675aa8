"""The vocabulary for writing formulas: the usual symbols, functions and constructions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from attrs import evolve

from solver.algebra.formula import (
    Applied,
    Call,
    Cases,
    Elided,
    Evaluated,
    Formula,
    FormulaLike,
    Iterated,
    Listing,
    Matrix,
    Number,
    Plus,
    Relation,
    Style,
    Symbol,
    Times,
    as_formula,
)
from solver.algebra.scalar import Scalar

pi, j, e, inf = Symbol("pi"), Symbol("j"), Symbol("e"), Symbol("inf")
n, k, s, z, omega, Omega = map(Symbol, ("n", "k", "s", "z", "omega", "Omega"))
lag = Symbol("l")
SEQUENCE_INDICES = (n, k, lag)
CONSTANTS = frozenset((pi, j, e, inf))


def _function(name: str) -> Callable[..., Formula]:
    return lambda *arguments: Call(name, tuple(map(as_formula, arguments)))


sin, cos, tan, cot, sinh, cosh = map(_function, ("sin", "cos", "tan", "cot", "sinh", "cosh"))
acos, atan, asinh, acosh = map(_function, ("acos", "atan", "asinh", "acosh"))
exp, log10, log2, sqrt, factorial = map(_function, ("exp", "log10", "log2", "sqrt", "factorial"))
real, imag, conj, arg, ceil, floor = map(_function, ("re", "im", "conj", "arg", "ceil", "floor"))
minimum, maximum, mod, step, impulse = map(_function, ("min", "max", "mod", "u", "delta"))


def number(value: object, style: Style = "auto") -> Number:
    """A constant; give a decimal as a string, `number("0.54")`, so that it is exact."""
    return Number(Scalar.of(value), style)


def over(top: FormulaLike, bottom: FormulaLike) -> Formula:
    return as_formula(top) / bottom


def add(terms: Iterable[FormulaLike]) -> Formula:
    parts = tuple(map(as_formula, terms))
    if not parts:
        return number(0)
    if len(parts) > 1:
        return Plus(parts)
    return parts[0]


def multiply(factors: Iterable[FormulaLike]) -> Formula:
    parts = tuple(map(as_formula, factors))
    if not parts:
        return number(1)
    if len(parts) > 1:
        return Times(parts)
    return parts[0]


def add_abridged(terms: Iterable[FormulaLike], head: int = 4, tail: int = 2) -> Formula:
    """A sum that shows its first and last terms, with dots for the rest."""
    parts = list(terms)
    if len(parts) <= head + tail + 1:
        return add(parts)
    return add([*parts[:head], Elided(add(parts[head : len(parts) - tail])), *parts[len(parts) - tail :]])


def summation(body: FormulaLike, variable: Symbol, lower: FormulaLike, upper: FormulaLike) -> Formula:
    return Iterated("sum", as_formula(body), variable, as_formula(lower), as_formula(upper))


def integral(body: FormulaLike, variable: Symbol, lower: FormulaLike, upper: FormulaLike) -> Formula:
    return Iterated("integral", as_formula(body), variable, as_formula(lower), as_formula(upper))


def evaluated(body: Formula, variable: Symbol, upper: FormulaLike, lower: FormulaLike | None = None) -> Formula:
    return Evaluated(body, variable, as_formula(upper), None if lower is None else as_formula(lower))


def cases(*rows: tuple[FormulaLike, Formula | None]) -> Formula:
    return Cases(tuple((as_formula(value), condition) for value, condition in rows))


def matrix(rows: Iterable[Iterable[FormulaLike]]) -> Formula:
    return Matrix(tuple(tuple(map(as_formula, row)) for row in rows))


def listing(items: Iterable[FormulaLike]) -> Formula:
    """Items between commas, with no brackets."""
    return Listing(tuple(map(as_formula, items)), "")


def eq(*parts: FormulaLike) -> Relation:
    return Relation(tuple(map(as_formula, parts)), ("=",) * (len(parts) - 1))


def relate(*items: FormulaLike | str) -> Relation:
    """Parts and signs in turn: `relate(0, "≤", omega, "≤", pi)`."""
    parts = tuple(as_formula(item) for item in items if not isinstance(item, str))
    return Relation(parts, tuple(item for item in items if isinstance(item, str)))


def styled(formula: FormulaLike, style: Style | None = None, least_digits: int = 0) -> Formula:
    """The formula with every number in another style, or with at least so many digits."""
    node = as_formula(formula)
    if isinstance(node, Number):
        return evolve(node, style=style or node.style, least_digits=max(least_digits, node.least_digits))
    return node.mapped(lambda child: styled(child, style, least_digits))


def symbol_for(name: str) -> Formula:
    """The symbol of a quantity's name: `Omega_p`, `H_a(s)`, `h_d[2]`, `h[n]`."""
    match = re.fullmatch(r"([^(\[]+)([(\[])(-?\w+)[)\]]", name)
    if match is None:
        return Symbol(name)
    head, bracket, inside = match.groups()
    argument = number(inside) if inside.lstrip("-").isdigit() else Symbol(inside)
    return Applied(Symbol(head), argument, "()" if bracket == "(" else "[]")
