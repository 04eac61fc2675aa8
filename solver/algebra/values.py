"""The kinds of value that a quantity may have, besides a number and a rational function."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import TypeAlias

import sympy
from attrs import evolve, field, frozen

from solver.algebra import write
from solver.algebra.evaluate import Evaluator, evaluate, free_symbols, symbols_of
from solver.algebra.exactness import Exact
from solver.algebra.formula import (
    Call,
    Elided,
    Formula,
    Listing,
    Minus,
    Named,
    Number,
    Over,
    Plus,
    Power,
    Relation,
    Style,
    Symbol,
    Times,
    Words,
)
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import INFINITY, ZERO, Scalar, ScalarLike, Undefined

LONGEST_WRITTEN_SEQUENCE = 64


@frozen
class Samples:
    """A finite sequence whose first value is at n = `start`, and which is zero elsewhere."""

    values: tuple[Scalar, ...]
    start: int = 0

    @staticmethod
    def of(values: Iterable[ScalarLike], start: int = 0) -> Samples:
        return Samples(tuple(map(Scalar.of, values)), start)

    @property
    def indices(self) -> range:
        return range(self.start, self.start + len(self.values))

    @property
    def reach(self) -> int:
        return abs(self.start) + len(self.values)

    @cached_property
    def parameters(self) -> frozenset[Symbol]:
        return frozenset().union(*(symbols_of(value) for value in self.values if value.is_symbolic))

    def __len__(self) -> int:
        return len(self.values)

    def at(self, index: int) -> Scalar:
        if 0 <= index - self.start < len(self.values):
            return self.values[index - self.start]
        return ZERO

    def evaluate_at(self, point: Scalar, evaluator: Evaluator) -> Scalar:
        if not point.is_integer:
            raise Undefined("a sequence has values only at whole numbers")
        return self.at(int(point))

    def written(self, style: Style = "auto") -> Formula:
        """In braces, with an arrow under n = 0 unless that is the first sample. A long one is abridged."""
        indices = range(min(self.start, 0), max(self.indices.stop, 1))
        values = [ZERO] * (self.start - indices.start) + [*self.values] + [ZERO] * (indices.stop - self.indices.stop)
        head = 8 - indices.start
        hidden = values[head:-4] if len(values) > LONGEST_WRITTEN_SEQUENCE else []
        shown = values[:head] + values[head + len(hidden) :]
        items: list[Formula] = [Number(value, style) for value in shown]
        if hidden:
            items.insert(head, Elided(Listing((Named(Symbol("rest"), Samples(tuple(hidden))),))))
        return Listing(tuple(items), "{}", -indices.start or None)


@frozen
class Function:
    """A formula in one variable: a closed-form signal in n, an amplitude in ω, a polynomial in x."""

    variable: Symbol
    body: Formula

    @cached_property
    def parameters(self) -> frozenset[Symbol]:
        return free_symbols(self.body) - {self.variable}

    def at(self, point: ScalarLike) -> Scalar:
        return self.evaluate_at(Scalar.of(point), Evaluator({}, exact=True))

    def evaluate_at(self, point: Scalar, evaluator: Evaluator) -> Scalar:
        body = self.body
        if self._terms_by_place and not point.is_symbolic and point.is_integer:
            body = write.add([*self._terms_by_place.get(None, ()), *self._terms_by_place.get(int(point), ())])
        try:
            return evaluator.bound(self.variable, point).value(body)
        except Undefined:
            if self.variable != write.n or (limit := self.limit_at(point, evaluator)) is None:
                raise
            return limit

    def limit_at(self, point: Scalar, evaluator: Evaluator) -> Scalar | None:
        """The finite limit where the formula gives 0/0, as a sinc does at its centre. None if there is none."""

        def continuous(node: Formula) -> Formula:
            if isinstance(node, Call) and node.function in ("u", "delta"):
                return Number(evaluator.bound(self.variable, point).value(node))
            if isinstance(node, Power) and self.variable in free_symbols(node.exponent) and evaluate(node.base) < 0:
                return abs(node.base) ** node.exponent * write.cos(write.pi * node.exponent)  # which stays real
            return node.mapped(continuous)

        if not any(isinstance(node, Over) and self.variable in free_symbols(node.bottom) for node in self.body.walk()):
            return None
        try:
            expression = evaluate(continuous(self.body)).expression
        except Undefined:
            return None
        return _limit(expression, Scalar.symbol(self.variable.name).expression, point.tidy().expression)

    @cached_property
    def _terms_by_place(self) -> dict[int | None, list[Formula]]:
        """The terms of a long sum, by the index of their impulse. Under None are those that may count anywhere."""
        found: dict[int | None, list[Formula]] = {}
        if isinstance(self.body, Plus) and len(self.body.terms) > LONGEST_WRITTEN_SEQUENCE:
            for term in self.body.terms:
                found.setdefault(_impulse_place(term, self.variable), []).append(term)
        return found

    def written(self, style: Style = "auto") -> Formula:
        if style == "auto":
            return self.body
        return write.styled(self.body, style)


@lru_cache(maxsize=256)
def _limit(expression: Exact, variable: Exact, point: Exact) -> Scalar | None:
    try:
        value = sympy.limit(expression, variable, point, "+-")
    except (ValueError, NotImplementedError):  # the two sides differ, or SymPy cannot tell
        return None
    return (
        None
        if value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.AccumBounds, sympy.Limit)
        else Scalar.of(value)
    )


def _impulse_place(term: Formula, variable: Symbol) -> int | None:
    """The m of a term c δ[n - m]."""
    match term:
        case Times((*_, Call("delta", (Plus((index, Minus(Number(place)))),)))) if index == variable:
            if place.is_integer:
                return int(place)
    return None


@frozen
class Region:
    """The region of convergence inner < |z| < outer.

    A pole at the origin or at infinity changes how a region is written, but not which signal it picks out.
    """

    inner: Scalar = ZERO
    outer: Scalar = INFINITY
    lacks_origin: bool = field(eq=False, kw_only=True)
    lacks_infinity: bool = field(default=False, eq=False, kw_only=True)

    @lacks_origin.default
    def _is_written_as_an_outside(self) -> bool:
        return self.outer.is_infinite

    def for_transform(self, ratio: Ratio) -> Region:
        """With the origin and infinity left out just where this transform has a pole."""
        return evolve(self, lacks_origin=ratio.lag > 0, lacks_infinity=ratio.lead > 0)

    def written(self, style: Style = "auto") -> Formula:
        radius, inner = abs(write.z), Number(self.inner, style)
        has_inner_edge = bool(self.inner) or self.lacks_origin
        if self.outer.is_infinite and not self.lacks_infinity:
            if has_inner_edge:
                return write.relate(radius, ">", inner)
            return Words("the whole plane")
        outer = write.inf if self.outer.is_infinite else Number(self.outer, style)
        if has_inner_edge:
            return write.relate(inner, "<", radius, "<", outer)
        return write.relate(radius, "<", outer)


@frozen
class Condition:
    """A verdict that hangs on letters. It holds where all the relations do."""

    relations: tuple[Relation, ...]

    @property
    def parameters(self) -> frozenset[Symbol]:
        return frozenset().union(*map(free_symbols, self.relations))

    def written(self, style: Style = "auto") -> Formula:
        return write.listing(self.relations)


Value: TypeAlias = (
    "Scalar | Ratio | Samples | Function | Region | Condition | bool | str | tuple[Value, ...] | dict[str, Value]"
    " | None"
)


def written(value: Value, style: Style = "auto") -> Formula:
    """Any value as a formula."""
    match value:
        case Scalar():
            return Number(value, style)
        case Ratio() | Samples() | Function() | Region() | Condition():
            return value.written(style)
        case tuple() if value:
            items = tuple(written(item, style) for item in value)
            return Listing(
                tuple(Listing(item.items, "[]") if isinstance(item, Listing) else item for item in items), ""
            )
        case bool():
            return Words("yes" if value else "no")
    return Words(value if isinstance(value, str) else "none")
