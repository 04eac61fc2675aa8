"""Maths into which a variant's numbers were put, with the arithmetic between them carried out.

Left as it is, 1 - (1 + (-1))z⁻¹ + (1)(-1)z⁻² would show a student the poles that the question asks for.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Context
from fractions import Fraction
from math import prod

from solver.algebra import write
from solver.algebra.formula import Formula, Group, Listing, Minus, Numeral, Over, Plus, Power, Times

_HIGHEST_POWER = 8
_MOST_DIGITS = 30
_IS_FILLED_IN = ContextVar("is_filled_in", default=False)


class FilledIn(str):
    """The text of a key, in which numbers have replaced the `$name`s."""


def is_filled_in(raw: object) -> bool:
    if isinstance(raw, Mapping):
        return is_filled_in(list(raw.values()))
    if isinstance(raw, list):
        return any(map(is_filled_in, raw))
    return isinstance(raw, FilledIn)


@contextmanager
def reading_key(raw: object) -> Iterator[None]:
    """While inside, `as_set` collects the arithmetic if this value of a key was filled in."""
    outer = _IS_FILLED_IN.set(is_filled_in(raw))
    try:
        yield
    finally:
        _IS_FILLED_IN.reset(outer)


def as_set(formula: Formula) -> Formula:
    """The formula as an examiner would print it."""
    return _collected(formula) if _IS_FILLED_IN.get() else formula


def _value(formula: Formula) -> Fraction | None:
    """The value of arithmetic on typed numbers; None for anything else."""
    if isinstance(formula, Numeral):
        return Fraction(formula.text)
    if not isinstance(formula, Group | Minus | Plus | Times | Over | Power):
        return None
    values = []
    for child in formula.children():
        if (value := _value(child)) is None:
            return None
        values.append(value)
    first, last = values[0], values[-1]
    match formula:
        case Minus():
            return -first
        case Times():
            return prod(values, start=Fraction(1))
        case Over():
            return first / last if last else None
        case Power():
            is_modest = last.denominator == 1 and abs(last) <= _HIGHEST_POWER and first and _is_short(first)
            return first ** int(last) if is_modest else None
    return sum(values, Fraction(0))


def _is_short(value: Fraction) -> bool:
    return bool(max(abs(value.numerator), value.denominator) < 10**_MOST_DIGITS)


def _written(value: Fraction, source: Formula) -> Formula:
    """A decimal, unless it would not end or the `source` is in fractions."""
    if value < 0:
        return Minus(_written(-value, source))
    if value.denominator == 1:
        return Numeral(str(value))
    decimal = Context(prec=_MOST_DIGITS).divide(value.numerator, value.denominator)
    nodes = list(source.walk())
    has_decimals = any(isinstance(node, Numeral) and not node.text.isdigit() for node in nodes)
    if has_decimals and decimal == value:
        return Numeral(f"{decimal:f}")
    return Over(Numeral(str(value.numerator)), Numeral(str(value.denominator)))


def _collected(formula: Formula) -> Formula:
    if isinstance(formula, Numeral):
        return formula
    if (value := _value(formula)) is not None and _is_short(value):
        return _written(value, formula)
    match formula:
        case Plus(terms):
            return _sum(terms)
        case Times(factors):
            return _product(factors)
        case Minus(operand):
            return _negated(_collected(operand))
        case Power(base, exponent):
            return _power(_collected(base), _collected(exponent))
        case Over(top, bottom):
            return Over(*(side.inner if isinstance(side, Group) else side for side in map(_collected, (top, bottom))))
    return formula.mapped(_collected)


def _negated(formula: Formula) -> Formula:
    return formula.operand if isinstance(formula, Minus) else Minus(formula)


def _split(factors: Sequence[Formula]) -> tuple[Formula, list[Formula]]:
    """The product of the numbers, and the other factors."""
    numbers = write.multiply([Numeral("1"), *(factor for factor in factors if _value(factor) is not None)])
    return numbers, [factor for factor in factors if _value(factor) is None]


def _sum(terms: tuple[Formula, ...]) -> Formula:
    """Terms that differ only in their numbers are added, in the place of the first."""
    alike: dict[tuple[Formula, ...], list[Formula]] = {}
    for term in map(_collected, terms):
        size = term.operand if isinstance(term, Minus) else term
        factors = size.factors if isinstance(size, Times) else (size,)
        number, rest = _split(factors)
        alike.setdefault(tuple(rest), []).append(number if size is term else Minus(number))
    joined = [_product((write.add(numbers), *rest)) for rest, numbers in alike.items()]
    return write.add([term for term in joined if _value(term) != 0] or joined[:1])


def _product(factors: tuple[Formula, ...]) -> Formula:
    """One number in front, with its sign outside, and none at all if it is 1."""
    numbers, rest = _split([factor if _value(factor) is not None else _collected(factor) for factor in factors])
    value = _value(numbers) or Fraction(0)
    if not (value and rest):
        return _written(value, numbers)
    if abs(value) != 1:
        rest.insert(1 if rest[0] == write.j else 0, _written(abs(value), numbers))
    return write.multiply(rest) if value > 0 else Minus(write.multiply(rest))


def _power(base: Formula, exponent: Formula) -> Formula:
    if _value(exponent) == 1 and not isinstance(base, Listing):
        return base
    return Power(Group(base) if isinstance(base, Minus | Over) else base, exponent)
