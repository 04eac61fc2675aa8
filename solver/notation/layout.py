"""Formula to boxes: where brackets, signs and multiplication signs go, and how each function is written."""

from __future__ import annotations

from typing import Literal

from attrs import evolve, frozen

from solver.algebra import formula as f
from solver.algebra import write
from solver.algebra.formula import Formula
from solver.notation.boxes import (
    GAP,
    INTEGRAL,
    PRODUCT,
    SUM,
    TIMES,
    Atom,
    Box,
    Fence,
    Fraction,
    Grid,
    Marked,
    Script,
    bracketed,
    parts,
    row,
)
from solver.notation.calls import call_box
from solver.notation.joints import MINUS, NEGATIVE, PLUS, is_signed, is_sum, joint, raised, separated, starts_with_digit
from solver.notation.numerals import spelled
from solver.notation.omissions import is_bare, is_nothing, is_unity
from solver.notation.symbols import symbol_box

DEFAULT_DIGITS = 4

_DOTS = Atom("letter", "…")
_ROOTS = (0.25, 0.5)


def layout(formula: Formula, digits: int = DEFAULT_DIGITS, in_prose: bool = False) -> Box:
    return Layout(digits, "prose" if in_prose else "display").box(formula)


@frozen
class Layout:
    """Fractions are slashed in a script and in prose; inside another fraction, only the simple ones are."""

    digits: int
    place: Literal["display", "fraction", "prose", "script"]

    def box(self, formula: Formula) -> Box:
        match formula:
            case f.Numeral(text):
                return self._numeral(text)
            case f.Number(value, style):
                as_fraction = self.place == "script" and style == "auto" and abs(value.fraction or 0) in _ROOTS
                if as_fraction:
                    formula = evolve(formula, style="fraction")
                return self.box(spelled(formula, self.digits))
            case f.Symbol(name):
                return symbol_box(name)
            case f.Named(symbol):
                return self.box(symbol)
            case f.Plus(terms):
                return self._sum(terms)
            case f.Minus() | f.Times() | f.Over():
                is_negative, size = self._signed(formula)
                if not is_negative:
                    return size
                return row(NEGATIVE, size)
            case f.Power(base, exponent):
                return self._power(base, exponent)
            case f.Group(inner):
                return bracketed(self.box(inner))
            case f.Call():
                return self._call(formula)
            case f.Applied():
                return self._applied(formula)
            case f.Relation(sides, signs):
                rest = (
                    row(Atom("relation", sign), self.box(side)) for sign, side in zip(signs, sides[1:], strict=True)
                )
                return row(self.box(sides[0]), *rest)
            case f.Listing(items, brackets, origin):
                boxes = [Marked(self.box(item)) if at == origin else self.box(item) for at, item in enumerate(items)]
                if self.place == "display" and any(isinstance(item, f.Relation) for item in items):
                    boxes[1:] = [row(GAP, GAP, GAP, box) for box in boxes[1:]]
                if brackets:
                    return Fence(brackets[0], separated(boxes), brackets[1])
                return separated(boxes)
            case f.Matrix(rows):
                return Grid(tuple(tuple(map(self.box, line)) for line in rows), "matrix")
            case f.Cases(rows):
                otherwise = f.Words("otherwise")
                return Grid(tuple((self.box(value), self.box(when or otherwise)) for value, when in rows), "cases")
            case f.Words(text):
                return Atom("text", text)
            case f.Verbatim(typed):
                return self._verbatim(typed)
            case f.Iterated() | f.Derivative() | f.Evaluated():
                return self._calculus(formula)
        return _DOTS

    def _script(self, formula: Formula) -> Box:
        return Layout(self.digits, "script").box(formula)

    def _verbatim(self, typed: tuple[Formula | str, ...]) -> Box:
        typed = tuple(_sign_alone(part) or part for part in typed)
        is_product = not any(part in ("+", "−") for part in typed)
        items: list[Box] = []
        for before, part in zip([None, *typed], typed, strict=False):
            if isinstance(part, str):
                items.append(Atom(_kind_of_sign(part, is_leading=not isinstance(before, Formula)), part))
                continue
            box = self.box(part)
            if is_product and isinstance(part, f.Over) and not isinstance(box, Fraction):
                box = bracketed(box)  # a stacked fraction is slashed in prose
            if isinstance(before, Formula) and _needs_gap(before, items[-1], box):
                items.append(GAP)
            items.append(box)
        return row(*items)

    def _numeral(self, text: str) -> Box:
        digits, _, exponent = text.partition("e")
        mantissa = Atom("number", "0" + digits if digits.startswith(".") else digits)
        if not exponent:
            return mantissa
        power = Script(Atom("number", "10"), None, self.box(write.number(int(exponent))))
        return row(mantissa, TIMES, power)

    def _sum(self, terms: tuple[Formula, ...]) -> Box:
        items: list[Box] = []
        for term in terms:
            if is_nothing(term):
                continue
            is_negative, size = self._signed(term, is_first=not items)
            if parts(size)[0] == NEGATIVE and items:
                is_negative, size = True, row(*parts(size)[1:])
            if items:
                items.append(MINUS if is_negative else PLUS)
            elif is_negative:
                items.append(NEGATIVE)
            items.append(size)
        if items:
            return row(*items)
        return Atom("number", "0")

    def _signed(self, formula: Formula, is_first: bool = True) -> tuple[bool, Box]:
        """Whether the term is negative, and its box without that sign, so that `+ -0.3` never arises."""
        match formula:
            case f.Number(_, _, _, False):
                size = spelled(formula, self.digits)
                if isinstance(size, f.Minus):
                    return True, self.box(evolve(formula, value=-formula.value))
            case f.Minus(operand):
                is_negative, box = self._signed(operand, is_first=False)
                return not is_negative, bracketed(box) if is_signed(box) else box
            case f.Times(factors):
                return self._product(factors, is_first)
            case f.Over(top, bottom):
                return self._quotient(top, bottom)
        box = self.box(formula)
        is_put_in = isinstance(formula, f.Number) and formula.is_put_in
        if is_put_in and (is_sum(box) or (is_signed(box) and not is_first)):
            box = bracketed(box)
        return False, box

    def _quotient(self, top: Formula, bottom: Formula) -> tuple[bool, Box]:
        if is_bare(bottom, 1):
            return self._signed(top)
        inner = Layout(self.digits, "fraction") if self.place == "display" else self
        is_negative, above = (False, inner.box(top)) if _shows_values(top) else inner._signed(top)
        below = inner.box(bottom)
        if self.place == "display" or (self.place == "fraction" and (is_sum(above) or len(parts(below)) > 2)):
            return is_negative, Fraction(above, below)
        is_call = len(parts(below)) == 2 and isinstance(bottom, f.Call | f.Applied | f.Named)
        if len(parts(below)) != 1 and not is_call:
            below = bracketed(below)
        if Atom("letter", "/") in parts(above) or is_sum(above):
            above = bracketed(above)
        return is_negative, row(above, Atom("letter", "/"), below)

    def _product(self, factors: tuple[Formula, ...], is_first: bool) -> tuple[bool, Box]:
        is_negative, head = False, factors[0]
        while isinstance(head, f.Minus):
            is_negative, head = not is_negative, head.operand
        if isinstance(head, f.Number) and not head.is_put_in:
            # 1 - (0.5 + j0.5)z⁻¹ rather than 1 + (-0.5 - j0.5)z⁻¹.
            terms = spelled(head, self.digits)
            if isinstance(terms, f.Plus) and not is_first:
                terms = terms.terms[0]
            if isinstance(terms, f.Minus):
                is_negative, head = not is_negative, evolve(head, value=-head.value)
        shown = [factor for factor in (head, *factors[1:]) if not is_unity(factor)] or [write.number(1)]
        if len(shown) == 1:
            is_inner_negative, box = self._signed(shown[0], is_first and not is_negative)
            if is_negative and is_signed(box):
                box = bracketed(box)
            return is_negative != is_inner_negative, box
        items: list[Box] = []
        for before, factor in zip([None, *shown], shown, strict=False):
            box = self.box(factor)
            is_open_ended = isinstance(factor, f.Iterated | f.Derivative) and factor is not shown[-1]
            is_slashed = Atom("letter", "/") in parts(box) and (factor is not shown[-1] or starts_with_digit(box))
            if is_signed(box) or is_open_ended or is_slashed:
                box = bracketed(box)
            if before is not None:
                items.append(joint(before, items[-1], factor, box))
            items.append(box)
        return is_negative, row(*items)

    def _power(self, base: Formula, exponent: Formula) -> Box:
        if is_bare(exponent, 1):
            return self.box(base)
        if is_bare(exponent, 0) and not isinstance(base, f.Named):
            return Atom("number", "1")
        box, above = self.box(base), self._script(exponent)
        if isinstance(base, f.Verbatim):
            return row(*parts(box)[:-1], Script(parts(box)[-1], None, above))
        if (
            isinstance(base, f.Call)
            and base.function in ("sin", "cos", "tan", "sinh", "cosh")
            and above == Atom("number", "2")
        ):
            return row(Script(parts(box)[0], None, above), *parts(box)[1:])
        return raised(base, box, above)

    def _call(self, call: f.Call) -> Box:
        name = call.function
        if name == "exp":
            return Script(symbol_box("e"), None, self._script(call.arguments[0]))
        if name == "mod":
            return Script(bracketed(bracketed(self.box(call.arguments[0]))), self._script(call.arguments[1]))
        return call_box(call, [self.box(argument) for argument in call.arguments])

    def _applied(self, applied: f.Applied) -> Box:
        head = applied.head
        if isinstance(head, f.Named) and isinstance(head.symbol, f.Applied):
            head = head.symbol.head
        box = self.box(head)
        if applied.brackets == "_":
            return Script(box.base if isinstance(box, Script) else box, self._script(applied.argument))
        return row(box, Fence(applied.brackets[0], self.box(applied.argument), applied.brackets[1]))

    def _calculus(self, formula: f.Iterated | f.Derivative | f.Evaluated) -> Box:
        body, variable, d = self.box(formula.body), self.box(formula.variable), Atom("letter", "d")
        held = bracketed(body) if is_signed(body) else body
        if isinstance(formula, f.Derivative):
            order = Atom("number", str(formula.order))
            top, bottom = (Script(box, None, order) if formula.order > 1 else box for box in (d, variable))
            is_plain = isinstance(formula.body, f.Named | f.Applied)
            return row(Fraction(top, row(d, bottom)), body if is_plain else Fence("[", body, "]"))
        upper = self._script(formula.upper)
        if formula.lower is None and upper == symbol_box("inf"):
            return row(Script(Atom("word", "lim"), row(variable, Atom("relation", "→"), upper)), GAP, held)
        if formula.lower is None:
            return Script(Fence("", held, "|"), row(variable, Atom("relation", "="), upper))
        lower = self._script(formula.lower)
        if isinstance(formula, f.Evaluated):
            return Script(Fence("[", body, "]"), lower, upper)
        if formula.operation == "integral":
            return row(Script(INTEGRAL, lower, upper), held, GAP, d, variable)
        start = row(variable, Atom("relation", "="), lower)
        return row(Script(SUM if formula.operation == "sum" else PRODUCT, start, upper), held)


def _shows_values(formula: Formula) -> bool:
    return any(isinstance(node, f.Number) and node.is_put_in for node in formula.walk())


def _sign_alone(part: Formula | str) -> str:
    if isinstance(part, f.Verbatim) and len(part.parts) == 1 and isinstance(part.parts[0], str):
        return part.parts[0]
    return ""


def _kind_of_sign(sign: str, is_leading: bool) -> Literal["letter", "prefix", "sign"]:
    if sign in "/°∠…↑↓∫":
        return "letter"
    return "prefix" if is_leading else "sign"


def _needs_gap(before: Formula, left: Box, right: Box) -> bool:
    """Between factors that an author set side by side, where they would otherwise run together."""
    if isinstance(parts(right)[0], Fence):
        return False
    ends = (box.base if isinstance(box, Script) else box for box in (parts(left)[-1], parts(right)[0]))
    has_word = any(isinstance(box, Atom) and box.kind in ("word", "text") for box in ends)
    return has_word or len(parts(right)) > 1 or (starts_with_digit(right) and before != write.j)
