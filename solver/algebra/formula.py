"""Formulas as they are written.

SymPy reorders and simplifies an expression as it is built, so `2/T * tan(w/2)` would not print as
a textbook has it. These nodes keep the order and the brackets; their values are SymPy's.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from attrs import evolve, frozen

from solver.algebra.scalar import Scalar

V_co = TypeVar("V_co", covariant=True)

# auto: short fractions and multiples of π exactly, the rest as decimals. exact: surds and powers of e too.
# fraction: as exact, and 1/2 rather than 0.5.
Style: TypeAlias = Literal["auto", "exact", "fraction", "decimal"]


class Formula:
    """The base of every node. Python's operators build larger formulas and compute nothing."""

    __slots__ = ()

    def __add__(self, other: FormulaLike) -> Formula:
        return Plus((*_operands(self, Plus), as_formula(other)))

    def __sub__(self, other: FormulaLike) -> Formula:
        return Plus((*_operands(self, Plus), Minus(as_formula(other))))

    def __mul__(self, other: FormulaLike) -> Formula:
        return Times((*_operands(self, Times), *_operands(as_formula(other), Times)))

    def __truediv__(self, other: FormulaLike) -> Formula:
        return Over(self, as_formula(other))

    def __pow__(self, other: FormulaLike) -> Formula:
        return Power(self, as_formula(other))

    def __neg__(self) -> Formula:
        return Minus(self)

    def __abs__(self) -> Formula:
        return Call("abs", (self,))

    def __radd__(self, other: Scalar | int | Fraction) -> Formula:
        return as_formula(other) + self

    def __rsub__(self, other: Scalar | int | Fraction) -> Formula:
        return as_formula(other) - self

    def __rmul__(self, other: Scalar | int | Fraction) -> Formula:
        return as_formula(other) * self

    def __rtruediv__(self, other: Scalar | int | Fraction) -> Formula:
        return as_formula(other) / self

    def __rpow__(self, other: Scalar | int | Fraction) -> Formula:
        return as_formula(other) ** self

    def children(self) -> Iterator[Formula]:
        found: list[Formula] = []
        for name in getattr(self, "__match_args__", ()):
            _gather(getattr(self, name), found)
        return iter(found)

    def walk(self) -> Iterator[Formula]:
        """This node and every node below it, in written order."""
        waiting: list[Formula] = [self]
        while waiting:
            node = waiting.pop()
            yield node
            if not isinstance(node, _LEAVES):
                waiting += reversed(list(node.children()))

    def mapped(self, change: Callable[[Formula], Formula]) -> Formula:
        """The same node with `change` applied to each child."""
        if isinstance(self, _LEAVES):
            return self
        fields = getattr(self, "__match_args__", ())
        return type(self)(*(_map_field(getattr(self, name), change) for name in fields))

    def replaced(self, replacements: Mapping[Symbol, FormulaLike]) -> Formula:
        """The formula with other formulas written in place of some symbols."""
        if isinstance(self, Symbol):
            if self not in replacements:
                return self
            return put_in(replacements[self])
        return self.mapped(lambda child: child.replaced(replacements))


FormulaLike: TypeAlias = Formula | Scalar | int | Fraction


@frozen
class Number(Formula):
    """A value. One that was put in for a symbol stays visible (0, 1) and is bracketed if negative or complex."""

    value: Scalar
    style: Style = "auto"
    least_digits: int = 0
    is_put_in: bool = False


@frozen
class Numeral(Formula):
    """An unsigned decimal as a person typed it, such as `0.50` or `1.2e-3`; its last digit tells its precision."""

    text: str


@frozen
class Symbol(Formula):
    """`Omega_p`, `s_1`, `k'`: a letter, a Greek name or a word, with an optional subscript.

    `pi`, `j`, `e` and `inf` are the constants.
    """

    name: str


@frozen
class Plus(Formula):
    terms: tuple[Formula, ...]


@frozen
class Minus(Formula):
    """A negation; inside a sum, a subtraction."""

    operand: Formula


@frozen
class Times(Formula):
    factors: tuple[Formula, ...]


@frozen
class Over(Formula):
    top: Formula
    bottom: Formula


@frozen
class Power(Formula):
    base: Formula
    exponent: Formula


@frozen
class Group(Formula):
    """Brackets that are shown even where precedence does not need them."""

    inner: Formula


@frozen
class Call(Formula):
    """One of `functions.FUNCTIONS`, applied."""

    function: str
    arguments: tuple[Formula, ...]


@frozen
class Applied(Formula):
    """A signal or a system at an argument: x[n-1], H(z), or with `brackets="_"` an indexed a_k."""

    head: Formula
    argument: Formula
    brackets: Literal["()", "[]", "_"] = "()"


@frozen(eq=False)
class Named(Formula, Generic[V_co]):
    """A leaf that prints as its symbol and evaluates to its value."""

    symbol: Formula
    value: V_co

    def children(self) -> Iterator[Formula]:
        return iter(())

    def mapped(self, change: Callable[[Formula], Formula]) -> Formula:
        return self

    def at(self, argument: FormulaLike) -> Formula:
        """This function or sequence at another argument: `x.at(n - 1)` is x[n-1]."""
        brackets = self.symbol.brackets if isinstance(self.symbol, Applied) else "_"
        return Applied(self, as_formula(argument), brackets)


@frozen
class Iterated(Formula):
    """A sum, product or integral over `variable`, whose limits may be infinite."""

    operation: Literal["sum", "product", "integral"]
    body: Formula
    variable: Symbol
    lower: Formula
    upper: Formula


@frozen
class Derivative(Formula):
    body: Formula
    variable: Symbol
    order: int = 1


@frozen
class Evaluated(Formula):
    """body|variable=upper, as a limit where need be; with `lower`, the difference [body] of an integral."""

    body: Formula
    variable: Symbol
    upper: Formula
    lower: Formula | None = None


@frozen
class Relation(Formula):
    """parts[0] signs[0] parts[1] ...; a sign is one of = ≈ ≠ < ≤ > ≥ → ↔."""

    parts: tuple[Formula, ...]
    signs: tuple[str, ...]


@frozen
class Cases(Formula):
    """Rows of a value and its condition; a condition of None reads "otherwise"."""

    rows: tuple[tuple[Formula, Formula | None], ...]


@frozen
class Listing(Formula):
    """Items between commas. `origin` is the index of the one with an arrow under it."""

    items: tuple[Formula, ...]
    brackets: Literal["{}", "()", "[]", ""] = "{}"
    origin: int | None = None


@frozen
class Matrix(Formula):
    rows: tuple[tuple[Formula, ...], ...]


@frozen
class Words(Formula):
    """Upright text inside a formula. It has no value."""

    text: str


@frozen
class Verbatim(Formula):
    """Formulas and the signs between them, in a row as an author typed them. It has no value."""

    parts: tuple[Formula | str, ...]


@frozen
class Elided(Formula):
    """Prints as dots and evaluates to what they stand for, so an abridged line is still checked."""

    hidden: Formula


_LEAVES = (Number, Numeral, Symbol)


def as_formula(value: FormulaLike) -> Formula:
    if isinstance(value, Formula):
        return value
    return Number(Scalar.of(value))


def put_in(value: FormulaLike) -> Formula:
    """A value as it looks when it is put in for a symbol."""
    formula = as_formula(value)
    if not isinstance(formula, Number):
        return formula
    return evolve(formula, is_put_in=True)


def _operands(formula: Formula, kind: type[Plus] | type[Times]) -> tuple[Formula, ...]:
    if isinstance(formula, kind):
        return tuple(formula.children())
    return (formula,)


def _gather(field: object, found: list[Formula]) -> None:
    if isinstance(field, Formula):
        found.append(field)
    elif isinstance(field, tuple):
        for item in field:
            _gather(item, found)


def _map_field(field: Any, change: Callable[[Formula], Formula]) -> Any:
    if isinstance(field, Formula):
        return change(field)
    if not isinstance(field, tuple):
        return field
    return tuple(_map_field(item, change) for item in field)
