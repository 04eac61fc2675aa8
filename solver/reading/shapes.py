"""A value that is not text, as it would be typed: a number, a SymPy expression, or a table shaped like an answer."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeGuard

import sympy

from solver.errors import InputError, LimitError
from solver.reading.doubles import double_text, noise_floor, repeated_factor, with_symmetry, without_noise
from solver.reading.maths import checked_length

# The names that each shape must have, and those that it may have too.
_SHAPES = {
    "complex": ({"re", "im"}, set[str]()),
    "formula": ({"expression"}, {"sympy", "start", "values"}),
    "sequence": ({"values"}, {"start"}),
    "digital": ({"b"}, {"a", "lead"}),
    "analog": ({"num", "den"}, set[str]()),
    "region": ({"inner", "outer"}, set[str]()),
}
FARTHEST_SHIFT = 2000
_NEEDS_NO_BRACKETS = re.compile(r"-?(?:[\d.]+(?:e[-+]?\d+|/\d+)?|[A-Za-z]\w*)")


def shape_of(raw: object) -> str:
    """Which shape of answer a table has; empty for anything else."""
    if not isinstance(raw, Mapping):
        return ""
    return next((shape for shape, (needed, more) in _SHAPES.items() if needed <= raw.keys() <= needed | more), "")


def is_list(raw: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(raw, list | tuple)


def is_pair(raw: object) -> TypeGuard[Sequence[Any]]:
    """Whether this is (b, a), in which one of the two may be a lone number."""
    return is_list(raw) and len(raw) == 2 and any(map(is_list, raw))


def as_text(raw: object) -> str:
    """A string, or a value as it would be typed, so that 0.1 is exactly 1/10."""
    if isinstance(raw, str):
        return checked_length(raw)
    if isinstance(raw, sympy.Basic):
        from solver.reading.expressions import expression_text

        return checked_length(expression_text(raw))
    if isinstance(raw, Mapping):
        return checked_length(_table_text(raw))
    if isinstance(raw, numbers.Rational) and max(abs(int(raw.numerator)), int(raw.denominator)) >> 400:
        raise LimitError("the number is past the limit of 100 digits", "Use a shorter number.")
    if isinstance(raw, bool) or not isinstance(raw, numbers.Complex | Decimal):
        raise InputError(f"{described(raw)} will not do here", "Give a number, or maths in quotes.")
    if isinstance(raw, float):
        return double_text(float(raw))
    if isinstance(raw, numbers.Real | Decimal):
        if str(raw).lower() in ("nan", "-nan"):
            raise InputError("nan is not a number", "Give a finite number.")
        return str(raw).replace("Infinity", "inf")
    parts = complex(raw).real, complex(raw).imag
    return _complex_text(*(without_noise(part, noise_floor(parts)) for part in parts))


def described(raw: object) -> str:
    if isinstance(raw, bool):
        return str(raw).lower()
    if is_list(raw):
        return "a list"
    if isinstance(raw, dict):
        return "a table"
    return f"a {type(raw).__name__}"


def shift_in(table: Mapping[str, object], name: str) -> int:
    """A shape's `start` or `lead`."""
    text = as_text(table.get(name, 0)).removesuffix(".0")
    if not re.fullmatch(r"-?[0-9]{1,9}", text):
        raise InputError(f"{name} is not a whole number", f"Write it like {name} = 2.")
    if abs(int(text)) > FARTHEST_SHIFT:
        raise LimitError(f"{name} is past the limit of {FARTHEST_SHIFT} samples", "Give one nearer to 0.")
    return int(text)


def _table_text(table: Mapping[str, object]) -> str:
    match shape_of(table):
        case "complex":
            return _complex_text(table["re"], table["im"])
        case "formula":
            return as_text(table["expression"])
        case "region":
            return f"{as_text(table['inner'])} < |z| < {as_text(table['outer'])}"
        case "digital":
            top, bottom = _coefficients(table["b"]), _coefficients(table.get("a", 1))
            return _quotient(_numerator(top, shift_in(table, "lead")), _polynomial(bottom, "z", 0))
        case "analog":
            top, bottom = _coefficients(table["num"]), _coefficients(table["den"])
            return _quotient(_polynomial(top, "s", len(top) - 1), _polynomial(bottom, "s", len(bottom) - 1))
        case "sequence":
            raise InputError("a sequence will not do here", "Give a number, or maths in quotes.")
    raise InputError(
        "a table will not do here, unless it has the shape of an answer",
        "The shapes are {re, im}, {start, values}, {b, a, lead}, {num, den}, {inner, outer} and {expression}.",
    )


def _coefficients(raw: object) -> Sequence[object]:
    if shape_of(raw) == "sequence" and isinstance(raw, Mapping) and not shift_in(raw, "start"):
        raw = raw["values"]
    if not is_list(raw):
        return [raw]
    if not raw or any(map(is_list, raw)):
        raise InputError("the coefficients are not one flat list", "Write them like [1, -0.5].")
    return with_symmetry(raw)


def _weighted_sum(terms: Iterable[tuple[object, str]]) -> str:
    """Each coefficient times the text beside it, without zero terms or factors of 1."""
    pieces = []
    for coefficient, factor in terms:
        text = as_text(coefficient).removesuffix(".0")
        if not _NEEDS_NO_BRACKETS.fullmatch(text):
            text = f"({text})"
        if text in ("0", "-0"):
            continue
        if factor:
            text = {"1": factor, "-1": f"-{factor}"}.get(text, f"{text}*{factor}")
        pieces.append(text)
    return " + ".join(pieces).replace("+ -", "- ") or "0"


def _complex_text(real: object, imaginary: object) -> str:
    """With the j before its size, as in 1 - j2."""
    return re.sub(r"(?<!\S)(-?)([\d.]+)\*j$", r"\1j\2", _weighted_sum([(real, ""), (imaginary, "j")]))


def _polynomial(coefficients: Sequence[object], variable: str, highest: int) -> str:
    powers = (highest - at for at in range(len(coefficients)))
    factors = ({0: "", 1: variable}.get(power, f"{variable}^{power}") for power in powers)
    return _weighted_sum(zip(coefficients, factors, strict=True))


def _numerator(coefficients: Sequence[object], lead: int) -> str:
    whole = _polynomial(coefficients, "z", lead)
    doubles = [float(item) for item in coefficients if isinstance(item, float | Decimal | int)]
    found = repeated_factor(doubles) if len(doubles) == len(coefficients) else None
    if found is None:
        return whole
    quotient, factor = found
    if len(quotient) == 1:
        return f"{_polynomial(quotient, 'z', lead)}*{factor}"
    return f"({_polynomial(quotient, 'z', lead)})*{factor}"


def _quotient(top: str, bottom: str) -> str:
    if bottom == "1":
        return top
    return f"({top})/({bottom})"
