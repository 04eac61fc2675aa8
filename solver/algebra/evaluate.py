"""The value of a formula."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from solver.algebra import calculus, long_sums, write
from solver.algebra.formula import (
    Applied,
    Call,
    Cases,
    Derivative,
    Elided,
    Evaluated,
    Formula,
    Group,
    Iterated,
    Minus,
    Named,
    Number,
    Numeral,
    Over,
    Plus,
    Power,
    Relation,
    Symbol,
    Times,
)
from solver.algebra.from_sympy import from_sympy
from solver.algebra.functions import call
from solver.algebra.scalar import INFINITY, ONE, PI, ZERO, J, Scalar, Undefined, total
from solver.algebra.trains import weighted_impulses
from solver.errors import LimitError

COMPARISONS: dict[str, Callable[[Scalar, Scalar], bool]] = {
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
}
_CONSTANTS = {"pi": PI, "j": J, "e": call("exp", ONE), "inf": INFINITY}


def evaluate(formula: Formula, values: Mapping[Symbol, Scalar] | None = None, *, exact: bool = True) -> Scalar:
    """The formula's value. A symbol that has none stays a SymPy symbol.

    With `exact=False` all is worked in mpmath: faster, and a second route to the same number.
    """
    return Evaluator(values or {}, exact).value(formula)


class Evaluator:
    def __init__(self, values: Mapping[Symbol, Scalar], exact: bool) -> None:
        self.values, self.exact = values, exact

    def bound(self, variable: Symbol, value: Scalar) -> Evaluator:
        return Evaluator({**self.values, variable: value}, self.exact)

    def value(self, formula: Formula) -> Scalar:
        # Most nodes are leaves, and a class pattern costs several times what these tests do.
        if isinstance(formula, Number):
            return self.scalar(formula.value)
        if isinstance(formula, Symbol):
            known = self.values.get(formula, _CONSTANTS.get(formula.name))
            return Scalar.symbol(formula.name) if known is None else self.scalar(known)
        if isinstance(formula, Times):
            return self._product(formula.factors)
        match formula:
            case Named(symbol, value):
                if isinstance(value, Scalar):
                    return self.scalar(value)
                if isinstance(symbol, Applied):
                    return self._applied(value, symbol.argument)
            case Plus(terms):
                first, *rest = map(self.value, terms)
                return sum(rest, first)
            case Minus(operand):
                return -self.value(operand)
            case Over(top, bottom):
                return self.value(top) / self.value(bottom)
            case Power(base, exponent):
                power = self.value(exponent)
                if base == write.e:
                    return call("exp", power)
                return self.value(base) ** power
            case Call(function, arguments):
                return call(function, *map(self.value, arguments))
            case Numeral(text):
                return self.scalar(Scalar.of(text))
            case Group(inner) | Elided(inner):
                return self.value(inner)
            case Applied(Named(_, value), argument):
                return self._applied(value, argument)
            case Cases(rows):
                chosen = next((value for value, condition in rows if not condition or self.holds(condition)), None)
                if chosen is not None:
                    return self.value(chosen)
            case Iterated() | Derivative() | Evaluated():
                return self._calculus(formula)
        raise Undefined("this is not a number")

    def holds(self, condition: Formula) -> bool:
        if not isinstance(condition, Relation):
            raise Undefined("this is not a condition")
        values = [self.value(part) for part in condition.parts]
        return all(COMPARISONS[sign](*values[at : at + 2]) for at, sign in enumerate(condition.signs))

    def scalar(self, value: Scalar) -> Scalar:
        """A stored value, with any of its free symbols that have values put in."""
        if not value.is_symbolic:
            return value if self.exact else value.inexact()
        known = {name: self.values[name] for name in symbols_of(value) if name in self.values}
        if not known:
            return value
        if not self.exact and len(known) == len(value.expression.free_symbols):
            point = frozenset((name, number.fraction) for name, number in known.items())
            if all(fraction is not None for _, fraction in point):
                return _at_fractions(value.exact, point)
        return Evaluator(known, self.exact).value(from_sympy(value.exact))

    def _applied(self, function: Any, argument: Formula) -> Scalar:
        if not hasattr(function, "evaluate_at"):
            raise Undefined("this is not a function")
        result: Scalar = function.evaluate_at(self.value(argument), self)
        return self.scalar(result)

    def _product(self, factors: tuple[Formula, ...]) -> Scalar:
        # A step or an impulse that is zero switches the rest off, even where the rest is undefined.
        for factor in factors:
            if isinstance(factor, Call) and factor.function in ("u", "delta") and not self.value(factor):
                return ZERO
        result = self.value(factors[0])
        for factor in factors[1:]:
            result = result * self.value(factor)
        return result

    def _calculus(self, formula: Iterated | Derivative | Evaluated) -> Scalar:
        def body(point: Scalar) -> Scalar:
            return self.bound(formula.variable, point).value(formula.body)

        if isinstance(formula, Derivative):
            return calculus.derivative(body, self.value(formula.variable), formula.order)
        upper = self.value(formula.upper)
        lower = None if formula.lower is None else self.value(formula.lower)
        if isinstance(formula, Evaluated) or lower is None:
            return calculus.limit(body, upper) - (ZERO if lower is None else calculus.limit(body, lower))
        if formula.operation == "integral":
            return calculus.integral(body, lower, upper)
        if lower.is_infinite or upper.is_infinite:
            if (places := self._impulse_places(formula)) is not None:
                return total(body(place) for place in places if lower <= place <= upper)
            return calculus.series(body, lower, upper, _reach(formula.body, self.values))
        return self._sum(formula, range(int(lower), int(upper) + 1))

    def _sum(self, formula: Iterated, indices: range) -> Scalar:
        def at(index: int) -> Evaluator:
            return self.bound(formula.variable, Scalar.of(index))

        if not self.exact and len(indices) >= long_sums.FEWEST_TERMS:
            with suppress(Undefined, LimitError):
                return long_sums.Terms(indices, at, frozenset({formula.variable}), free_symbols).total(formula.body)
        return total(at(index).value(formula.body) for index in indices)

    def _impulse_places(self, series: Iterated) -> list[Scalar] | None:
        """The only indices at which a sum of impulses has a term, however far out. None of any other sum."""
        pairs, places = weighted_impulses(series.body, series.variable), set()
        for _, impulse in pairs:
            place = impulse.arguments[0]
            at_zero, at_one = (self.bound(series.variable, at).value(place) for at in (ZERO, ONE))
            slope = at_one - at_zero
            if degree_in(place, series.variable) != 1 or at_zero.is_symbolic or not slope.is_integer or not slope:
                return None
            if at_zero.is_integer and int(at_zero) % int(slope) == 0:
                places.add(-int(at_zero) // int(slope))
        return list(map(Scalar.of, sorted(places))) if pairs else None


@lru_cache(maxsize=2048)
def _at_fractions(exact: Any, point: frozenset[tuple[Symbol, Any]]) -> Scalar:
    """The self-check meets one value in letters on line after line, at the same points."""
    return Evaluator({name: Scalar.of(fraction) for name, fraction in point}, False).value(from_sympy(exact))


def _reach(body: Formula, values: Mapping[Symbol, Scalar]) -> int:
    """How far from the origin the terms of a series may begin: the sum of the shifts inside it."""
    reach = 0
    for node in body.walk():
        if isinstance(node, Named) and hasattr(node.value, "written"):
            reach += _reach(node.value.written(), values) + getattr(node.value, "reach", 0)
        elif isinstance(node, Applied) or (isinstance(node, Call) and node.function in ("u", "delta")):
            for leaf in node.walk():
                if isinstance(leaf, Number | Numeral) or (isinstance(leaf, Symbol) and leaf in values):
                    shift = evaluate(leaf, values)
                    reach += abs(int(shift)) if shift.is_integer else 0
    return reach


def free_symbols(formula: Formula) -> frozenset[Symbol]:
    """The symbols that need a value before the formula has one."""
    match formula:
        case Symbol():
            return frozenset({formula}) - write.CONSTANTS
        case Number(value):
            return symbols_of(value)
        case Named(Applied(_, argument), value) if not isinstance(value, Scalar):
            return symbols_of(value) | free_symbols(argument)
        case Named(_, value):
            return symbols_of(value)
        case Applied(head, argument):
            if isinstance(head, Named):
                return free_symbols(argument) | symbols_of(head.value)
            return free_symbols(argument)
        case Iterated() | Evaluated():
            limits = [limit for limit in (formula.lower, formula.upper) if limit is not None]
            return (free_symbols(formula.body) - {formula.variable}).union(*map(free_symbols, limits))
    return frozenset().union(*map(free_symbols, formula.children()))


def degree_in(formula: Formula, *variables: Symbol) -> int | None:
    """The degree of a formula that is written as a polynomial in the variables, before any terms cancel; else None."""
    if free_symbols(formula).isdisjoint(variables):
        return 0
    match formula:
        case Symbol():
            return 1
        case Number(value) | Named(_, Scalar() as value):
            return degree_in(from_sympy(value.exact), *variables)
        case Group(inner) | Minus(inner):
            return degree_in(inner, *variables)
        case Over(top, bottom) if degree_in(bottom, *variables) == 0:
            return degree_in(top, *variables)
        case Plus() | Times():
            degrees = [degree_in(child, *variables) for child in formula.children()]
            known = [degree for degree in degrees if degree is not None]
            if known == degrees:
                return max(known) if isinstance(formula, Plus) else sum(known)
        case Power(base, exponent) if not free_symbols(exponent):
            degree, power = degree_in(base, *variables), evaluate(exponent)
            if degree is not None and power.is_integer and power >= 0:
                return degree * int(power)
    return None


def symbols_of(value: object) -> frozenset[Symbol]:
    """The free parameters of a value, such as a symbolic T."""
    if isinstance(value, Scalar) and value.is_symbolic:
        return frozenset(Symbol(symbol.name) for symbol in value.expression.free_symbols)
    parameters: frozenset[Symbol] = getattr(value, "parameters", frozenset())
    return parameters
