"""The formula that each rule of the grammar stands for."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from lark import Token, Transformer

from solver.algebra import write
from solver.algebra.formula import (
    Applied,
    Call,
    Formula,
    Group,
    Listing,
    Minus,
    Numeral,
    Over,
    Plus,
    Power,
    Relation,
    Symbol,
)
from solver.errors import InputError, LimitError
from solver.reading.forms import built

MOST_DIGITS = 100
LARGEST_DECIMAL_EXPONENT = 300

_NAMES = {"Z": "z", "i": "j", "Pi": "pi", "PI": "pi", "eps": "epsilon", "w": "omega"}
_FUNCTIONS = {"log": "log10", "lg": "log10"}
_INVERTIBLE = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
BRACKETS: dict[str, Any] = {"(": "()", "[": "[]", "{": "{}"}


class Ambiguous(InputError):
    """A quotient followed by a factor; `maths.py` words the two readings."""

    def __init__(self, top: Formula, bottom: Formula, rest: Formula) -> None:
        super().__init__("ambiguous quotient")
        self.readings = (top / (bottom * rest), Group(top / bottom) * rest)


class Function(NamedTuple):
    name: str
    power: Formula | None

    def at(self, arguments: tuple[Formula, ...]) -> Formula:
        if len(arguments) != (2 if self.name == "conv" else 1):
            raise InputError(f"{self.name} has the wrong number of arguments", "Check its commas.")
        call = Call(self.name, arguments)
        return call if self.power is None else Power(call, self.power)


class Summation(NamedTuple):
    variable: Symbol
    lower: Formula
    upper: Formula

    def of(self, body: Formula) -> Formula:
        return write.summation(body, *self)


class _Origin(NamedTuple):
    item: Formula


def unbracketed(formula: Formula) -> Formula:
    if isinstance(formula, Group):
        return formula.inner
    return formula


class Builder(Transformer[Token, Formula]):
    def numeral(self, children: list[Token]) -> Formula:
        text = str(children[0]).lower()
        digits, _, exponent = text.partition("e")
        if len(text) > MOST_DIGITS or abs(int(exponent or 0)) > LARGEST_DECIMAL_EXPONENT:
            raise LimitError(
                f"the number {text[:12]} is past the limit of {MOST_DIGITS} digits and 10^±{LARGEST_DECIMAL_EXPONENT}",
                "Use a shorter number.",
            )
        return Numeral(text if exponent else digits.rstrip("."))

    def name(self, children: list[Token]) -> Formula:
        letters, subscript = _split_name(children[0])
        if letters != "i" or not subscript:
            letters = _NAMES.get(letters, letters)
        return _symbol(letters, subscript)

    def applied(self, children: list[Any]) -> Formula:
        head, argument = children
        if head in ("u", "delta"):
            return Call(str(head), (unbracketed(argument),))
        is_transform = head[0].isupper() and not re.fullmatch(r"\d+|k", getattr(unbracketed(argument), "name", ""))
        return Applied(head_symbol(head), unbracketed(argument), "()" if is_transform else "[]")

    def literal(self, children: list[Token]) -> Formula:
        return Symbol(children[0][1:-1])

    def form(self, children: list[Any]) -> Formula:
        kind, arguments = children
        return built(kind[1:-1], tuple(map(unbracketed, arguments.children())))

    def bracket(self, children: list[Any]) -> Formula:
        opening, inner, _ = children
        if isinstance(inner, Listing) and not inner.brackets:
            return Listing(inner.items, BRACKETS[opening], inner.origin)
        return Group(unbracketed(inner))

    def magnitude(self, children: list[Formula]) -> Formula:
        return abs(children[0])

    def fraction(self, children: list[Formula]) -> Formula:
        return Over(*map(unbracketed, children))

    def degrees(self, children: list[Formula]) -> Formula:
        return children[0] * write.pi / 180

    def factorial(self, children: list[Formula]) -> Formula:
        return write.factorial(children[0])

    def conjugate(self, children: list[Formula]) -> Formula:
        return write.conj(unbracketed(children[0]))

    def raised(self, children: list[Formula]) -> Formula:
        return Power(children[0], unbracketed(children[1]))

    def signed(self, children: list[Any]) -> Formula:
        operand: Formula = children[1]
        if children[0] == "-":
            return Minus(operand)
        return operand

    def function(self, children: list[Any]) -> Function:
        name = children[0].lower().replace("arc", "a").replace("_", "")
        power = unbracketed(children[1]) if len(children) > 1 else None
        if name in _INVERTIBLE and power == Minus(Numeral("1")):
            return Function("a" + name, None)
        return Function(_FUNCTIONS.get(name, name), power)

    def summation(self, children: list[Formula]) -> Summation:
        match unbracketed(children[0]):
            case Relation((Symbol() as variable, lower), ("=",)):
                return Summation(variable, lower, unbracketed(children[1]))
        raise InputError("a sum's lower limit does not name its index", "Write it like \\sum_{n=0}^{N-1}.")

    def term(self, children: list[Any]) -> Formula:
        if len(children) == 1 and isinstance(children[0], Formula):
            return children[0]
        return _term(children)

    def sum(self, children: list[Any]) -> Formula:
        terms, is_negative = [], False
        for child in children:
            if isinstance(child, Token):
                if child == "-":
                    is_negative = not is_negative
            else:
                terms.append(Minus(child) if is_negative else child)
                is_negative = False
        if len(terms) > 1:
            return Plus(tuple(terms))
        return terms[0]

    def relation(self, children: list[Any]) -> Formula:
        first: Formula = children[0]
        if len(children) > 1:
            return Relation(tuple(children[::2]), tuple(map(str, children[1::2])))
        return first

    def origin(self, children: list[Formula]) -> _Origin:
        return _Origin(children[0])

    def items(self, children: list[Formula | _Origin]) -> Formula:
        marked = [index for index, child in enumerate(children) if isinstance(child, _Origin)]
        if len(marked) > 1:
            raise InputError("more than one sample is marked as n = 0", "Keep one mark.")
        items = tuple(child.item if isinstance(child, _Origin) else child for child in children)
        if marked:
            return Listing(items, "", marked[0])
        if len(items) == 1:
            return items[0]
        return Listing(items, "", None)


def head_symbol(head: str) -> Symbol:
    """The name of a signal or a transform."""
    return Symbol("h_d") if head == "hd" else _symbol(*_split_name(head))


def _symbol(letters: str, subscript: str) -> Symbol:
    return Symbol(f"{letters}_{subscript}" if subscript else letters)


def _split_name(name: str) -> tuple[str, str]:
    letters = re.split(r"[_\d]", name, maxsplit=1)[0]
    return letters, name[len(letters) :].lstrip("_")


def _term(pieces: list[Any]) -> Formula:
    """Multiply and divide from left to right."""
    pending = pieces[::-1]
    factors: list[Formula] = [_next_factor(pending)]
    while pending:
        operator = str(pending.pop()) if isinstance(pending[-1], Token) else ""
        is_negative = isinstance(pending[-1], Token) and pending.pop() == "-"
        factor = _next_factor(pending)
        if is_negative:
            factor = Group(Minus(factor))
        if not operator and isinstance(factor, Numeral) and _ends_in_numeral(factors[-1]):
            raise InputError("two numbers stand side by side", "Put an operator between them, or close the gap.")
        if operator == "/":
            top = write.multiply(factors)
            _refuse_ambiguity(top, factor, pending)
            factors = [Over(unbracketed(top), unbracketed(factor))]
        elif operator == "∠":
            factors.append(write.exp(write.j * factor))
        else:
            factors.append(factor)
    return write.multiply(factors)


def _ends_in_numeral(formula: Formula) -> bool:
    return isinstance(formula.bottom if isinstance(formula, Over) else formula, Numeral)


def _is_gate(piece: object) -> bool:
    return isinstance(piece, Call) and piece.function in ("u", "delta")


def _refuse_ambiguity(top: Formula, bottom: Formula, pending: list[Any]) -> None:
    """3/2 z is (3/2)z, but 1/(a)(b) and 1/s(s+1) are written with both meanings."""
    number = bottom.arguments[0] if isinstance(bottom, Call) and bottom.function == "sqrt" else bottom
    if pending and not isinstance(pending[-1], Token) and not _is_gate(pending[-1]) and not isinstance(number, Numeral):
        raise Ambiguous(top, bottom, _next_factor(pending))


def _next_factor(pending: list[Any]) -> Formula:
    piece = pending.pop()
    if isinstance(piece, Formula):
        return piece
    if not pending or isinstance(pending[-1], Token):
        name = getattr(piece, "name", "a sum")
        raise InputError(f"{name} has no argument", "Put one after it, in brackets.")
    if isinstance(piece, Summation):
        body = _term(pending[::-1])
        pending.clear()
        return piece.of(body)
    argument, power = _next_factor(pending), piece.power
    if isinstance(argument, Power) and (isinstance(argument.base, Group) or piece.name == "sqrt") and power is None:
        power, argument = argument.exponent, argument.base
    elif not isinstance(argument, Group | Listing) and piece.name != "sqrt":
        argument = _bare_argument(piece.name, argument, pending)
    arguments = argument.items if isinstance(argument, Listing) else (unbracketed(argument),)
    return Function(piece.name, power).at(arguments)


def _bare_argument(function: str, first: Formula, pending: list[Any]) -> Formula:
    """In `cos 2 w n u[n]` the cosine reaches over the plain letters and numbers."""
    factors = [first]
    while pending and isinstance(pending[-1], Symbol | Numeral):
        factors.append(pending.pop())
    if pending and isinstance(pending[-1], Token) and pending[-1] == "/" and write.pi in factors:
        raise InputError(f"{function} without brackets has two readings before a slash", f"Write {function}(...).")
    return write.multiply(factors)
