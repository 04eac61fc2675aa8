"""The conditions on its letters that a line needs, because it divides by something that may be zero."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

import sympy

from solver.algebra import write
from solver.algebra.assumptions import VARIABLES, current
from solver.algebra.cells import Comparison
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.exactness import Exact
from solver.algebra.formula import Formula, Group, Minus, Named, Number, Over, Power, Relation, Times
from solver.algebra.multivariate import factored
from solver.algebra.scalar import Scalar, Undefined
from solver.record.blocks import Block, Display, Paragraph, Table, Tableau


def provisos_of(block: Block) -> Iterator[Relation]:
    """Such as a ≠ b. Each is found only when the caller has assumed the last."""
    for formula in _formulas(block):
        for divisor in _divisors(formula):
            for factor in _factors(divisor):
                if current().decide(Comparison(factor, "≠")) is None:
                    yield _not_zero(factor)


def bears_on(proviso: Relation, results: Sequence[Block]) -> bool:
    """False for a ≠ 0 where only the working divided by a: the result then holds at zero too."""
    letter, other = proviso.parts[:2]
    if proviso.signs != ("≠",) or other != write.number(0) or not isinstance(letter, Number):
        return True
    formulas = (formula for block in results for formula in _formulas(block))
    zero = letter.value.expression
    divisors = (divisor for formula in formulas for divisor in _divisors(formula))
    if zero.is_Symbol:
        return any(divisor.subs(zero, 0) == 0 for divisor in divisors)
    return any(zero.free_symbols & divisor.free_symbols for divisor in divisors)


def _formulas(block: Block) -> list[Formula]:
    match block:
        case Display(formula):
            return [formula]
        case Paragraph(pieces):
            return [piece for piece in pieces if isinstance(piece, Formula)]
        case Table(_, rows) | Tableau(rows):
            return [piece for row in rows for cell in row for piece in cell if isinstance(piece, Formula)]
    return []


def _divisors(formula: Formula) -> Iterator[Exact]:
    for node in formula.walk():
        match node:
            case Number(value) | Named(_, Scalar() as value) if value.is_symbolic:
                yield from (power.base for power in value.expression.atoms(sympy.Pow) if power.exp.is_negative)
            case Over(_, bottom):
                yield from _constant_factors(bottom)
            case Power(base, exponent) if _is_negative(exponent):
                yield from _constant_factors(base)


def _is_negative(exponent: Formula) -> bool:
    if isinstance(exponent, Number):
        return not exponent.value.is_symbolic and exponent.value.is_real and exponent.value < 0
    return isinstance(exponent, Minus) and not free_symbols(exponent)


def _constant_factors(formula: Formula) -> Iterator[Exact]:
    names = {symbol.name for symbol in free_symbols(formula)}
    if names and names <= current().letters - VARIABLES:
        with suppress(Undefined):
            yield evaluate(formula).expression
    elif isinstance(formula, Times | Group):
        for factor in formula.children():
            yield from _constant_factors(factor)


def _factors(divisor: Exact) -> list[Exact]:
    names = {symbol.name for symbol in divisor.free_symbols}
    if not names or not names <= current().letters - VARIABLES:
        return []
    return _bases(divisor)


@lru_cache(maxsize=1024)
def _bases(divisor: Exact) -> list[Exact]:
    factors = sympy.Mul.make_args(factored(sympy.numer(sympy.together(divisor))))
    bases = (factor.base if factor.is_Pow else factor for factor in factors if not isinstance(factor, sympy.exp))
    return [base for base in bases if base.free_symbols]


def _not_zero(factor: Exact) -> Relation:
    """Solved for a letter, where it is linear in one."""
    for letter in sorted(factor.free_symbols, key=lambda symbol: (symbol.name == "T", symbol.name)):
        polynomial = factor.as_poly(letter)
        if polynomial is not None and polynomial.degree() == 1 and polynomial.LC().is_Number:
            return write.relate(Scalar.of(letter), "≠", Scalar.of(sympy.expand(letter - factor / polynomial.LC())))
    return write.relate(Scalar.of(factor), "≠", 0)
