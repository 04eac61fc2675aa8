"""The grammar's rules for maths that is only to be printed, so that it keeps its author's signs and brackets."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from lark import Token

from solver.algebra import write
from solver.algebra.formula import Formula, Group, Listing, Numeral, Over, Power, Symbol, Verbatim
from solver.errors import InputError
from solver.reading.formula_builder import BRACKETS, Builder, Function, Summation, head_symbol

_SIGNALS = (*"fghuvwxyGHWXY", "delta")
_INDICES = ("n", "k", "t")
_PRINTED_SIGNS = {"-": "−"}
# These are signs around their arguments, and not words before them.
_ENCLOSING = ("sqrt", "abs", "ceil", "floor", "conv")


def _inside(formula: Formula) -> Formula:
    """An exponent or an argument without the brackets that only delimit it."""
    if isinstance(formula, Listing) and len(formula.items) == 1 and formula.origin is None:
        return formula.items[0]
    return formula


def _row(parts: list[Formula | str]) -> Formula:
    if len(parts) == 1 and isinstance(parts[0], Formula):
        return parts[0]
    return Verbatim(tuple(parts))


def _is_signal(operand: Formula) -> bool:
    """Whether it holds a list of samples, or a letter at an index, or is the bare name of a signal."""
    if isinstance(operand, Symbol):
        return operand.name.partition("_")[0] in _SIGNALS and operand.name != "f"
    for node in operand.walk():
        if isinstance(node, Listing) and len(node.items) > 1:
            return True
        for pair in pairwise(node.parts if isinstance(node, Verbatim) else ()):
            match pair:
                case (Symbol() as head, Listing(brackets=brackets)) if brackets == "[]" or _is_signal(head):
                    return True
    return isinstance(operand, Listing) and _is_signal(operand.items[0])


def _is_convolution(star: str, operands: Sequence[Formula]) -> bool:
    """A tight * is a programmer's product unless it joins two signals. A spaced ∗ stays unless it joins a constant."""
    if star == "*":
        return all(map(_is_signal, operands))
    if all(isinstance(operand, Symbol) and operand not in write.CONSTANTS for operand in operands):
        return True
    indices = set(map(Symbol, _INDICES))
    return all(_is_signal(operand) or not indices.isdisjoint(operand.walk()) for operand in operands)


class VerbatimBuilder(Builder):
    """A pair of brackets is a `Listing`, which prints them as they were typed."""

    def name(self, children: list[Token]) -> Formula:
        if children[0] in ("i", "Z"):  # elsewhere these are other spellings of j and z
            return Symbol(str(children[0]))
        return super().name(children)

    def applied(self, children: list[Any]) -> Formula:
        head, argument = children
        return Verbatim((head_symbol(head), argument))

    def bracket(self, children: list[Any]) -> Formula:
        opening, inner, _ = children
        if isinstance(inner, Listing) and not inner.brackets:
            return super().bracket(children)
        return Listing((inner,), BRACKETS[opening])

    def origin(self, children: list[Formula]) -> Any:
        return super().origin([_inside(children[0])])

    def fraction(self, children: list[Formula]) -> Formula:
        return Over(*map(_inside, children))

    def degrees(self, children: list[Formula]) -> Formula:
        return Verbatim((children[0], "°"))

    def raised(self, children: list[Formula]) -> Formula:
        base, exponent = children
        if isinstance(base, Listing) and base.brackets == "{}" and isinstance(_inside(base), Symbol | Numeral):
            base = _inside(base)  # the braces of LaTeX's {z}^{-1}
        return Power(base, _inside(exponent))

    def signed(self, children: list[Any]) -> Formula:
        return self.sum(children)

    def function(self, children: list[Any]) -> Function:
        name = str(children[0])
        power = _inside(children[1]) if len(children) > 1 else None
        return Function(name.lower() if name.lower() in _ENCLOSING else name, power)

    def summation(self, children: list[Formula]) -> Summation:
        return super().summation([Group(_inside(limit)) for limit in children])

    def sum(self, children: list[Any]) -> Formula:
        parts: list[Formula | str] = []
        for child in children:
            part = _PRINTED_SIGNS.get(child, str(child)) if isinstance(child, Token) else child
            if part == "−" and parts[-1:] in (["+"], ["−"]):  # as where a variant's negative number follows a sign
                part = "−" if parts.pop() == "+" else "+"
            parts.append(part)
        return _row(parts)

    def term(self, children: list[Any]) -> Formula:
        parts: list[Formula | str] = []
        pending = children[::-1]
        while pending:
            if isinstance(pending[-1], Token):
                sign = str(pending.pop())
                parts.append(_PRINTED_SIGNS.get(sign, sign))
            else:
                parts.append(self._factor(pending))
        cuts = [-1, *(at for at, part in enumerate(parts) if part in ("*", "∗", "×", "·")), len(parts)]
        for before, at, after in zip(cuts, cuts[1:], cuts[2:], strict=False):
            if parts[at] in ("*", "∗"):
                operands = _row(parts[before + 1 : at]), _row(parts[at + 1 : after])
                parts[at] = "∗" if _is_convolution(str(parts[at]), operands) else "×"
        return _row(parts)

    def _factor(self, pending: list[Any]) -> Formula:
        piece = pending.pop()
        if isinstance(piece, Formula):
            return piece
        if isinstance(piece, Function) and piece.name not in _ENCLOSING:
            word = Symbol(piece.name.replace("_", "").replace("log", "log_").rstrip("_"))
            if pending and isinstance(pending[-1], Listing) and piece.name not in ("Re", "Im"):
                pending[-1] = _without_braces(pending[-1])
            return word if piece.power is None else Power(word, piece.power)
        if not pending or isinstance(pending[-1], Token):
            raise InputError(f"{getattr(piece, 'name', 'a sum')} has no argument", "Put one after it, in brackets.")
        if isinstance(piece, Summation):
            body = self.term(pending[::-1])
            pending.clear()
            return piece.of(body)
        return self._enclosed(piece, self._factor(pending))

    def _enclosed(self, function: Function, argument: Formula) -> Formula:
        if isinstance(argument, Power) and function.power is None:
            return Power(self._enclosed(function, argument.base), argument.exponent)
        return function.at(argument.items if isinstance(argument, Listing) else (argument,))


def _without_braces(argument: Listing) -> Listing:
    """The braces of LaTeX's \\cos{x} are not printed, so round brackets show where the argument ends."""
    return Listing(argument.items, "()") if argument.brackets == "{}" else argument
