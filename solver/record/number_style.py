"""A finished record with its numbers in the question's own style: fractions or decimals, and never a mixture."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Literal, TypeAlias

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.formula import Call, Elided, Formula, Number, Numeral, Over, Power, Relation, Times
from solver.algebra.scalar import J, Scalar
from solver.record.blocks import Block, Display, Figure, Paragraph, Record, Table, Tableau, Text, with_formulas
from solver.record.figures import Caption, Chart, Drawing, Label, Picture

# "either" is for data that are whole numbers, or of both kinds. Each line then chooses for itself.
NumberStyle: TypeAlias = Literal["fraction", "decimal", "either"]
_Change: TypeAlias = Callable[[Formula], Formula]

LARGEST_SHOWN_DENOMINATOR = 999
_LARGEST_SHOWN_NUMERATOR = 999


def in_style(record: Record, style: NumberStyle) -> Record:
    """Only the look of the numbers changes. The answers and the quantities are left alone."""

    def restyled(blocks: Iterable[Block]) -> tuple[Block, ...]:
        return tuple(_block(block, style) for block in blocks)

    record = evolve(
        record,
        steps=tuple(evolve(step, blocks=restyled(step.blocks)) for step in record.steps),
        results=restyled(record.results),
        working={key: _display(display, style) for key, display in record.working.items()},
    )
    if style != "fraction":
        return record
    # A half that was typed as 1/2 would print as 0.5. Other data already print as they were typed.
    given = tuple(_display(display, style) for display in record.given)
    return evolve(record, question=restyled(record.question), given=given)


def _block(block: Block, style: NumberStyle) -> Block:
    match block:
        case Display():
            return _display(block, style)
        case Paragraph(content):
            return with_formulas(block, _change_for(content, style))
        case Table(_, rows) | Tableau(rows):
            block = with_formulas(block, _change_for((piece for row in rows for cell in row for piece in cell), style))
            if isinstance(block, Table):
                return evolve(block, header=tuple(_text(cell, _change_for(cell, style)) for cell in block.header))
            return block
        case Figure(caption, draw):
            return evolve(block, caption=_text(caption, _change_for(caption, style)), draw=_Relabelled(draw, style))


def _display(display: Display, style: NumberStyle) -> Display:
    return evolve(display, formula=_change_for([display.formula], style)(display.formula))


def _text(content: Text, change: _Change) -> Text:
    return tuple(piece if isinstance(piece, str) else change(piece) for piece in content)


def _pieces(caption: Caption) -> Text:
    return caption if isinstance(caption, tuple) else (caption,)


@frozen
class _Relabelled:
    """Draws a diagram with its gains in one style."""

    draw: Callable[[], Chart | Drawing | Picture]
    style: NumberStyle

    def __call__(self) -> Chart | Drawing | Picture:
        drawing = self.draw()
        if not isinstance(drawing, Drawing):
            return drawing
        labels = [part for part in drawing.parts if isinstance(part, Label)]
        change = _change_for((piece for label in labels for piece in _pieces(label.caption)), self.style)
        parts = [
            part._replace(caption=_text(_pieces(part.caption), change)) if isinstance(part, Label) else part
            for part in drawing.parts
        ]
        return drawing._replace(parts=parts)


def _change_for(line: Iterable[str | Formula], style: NumberStyle) -> _Change:
    if style == "fraction":
        return _as_fractions
    if style == "decimal":
        return _as_decimals
    numbers = [number for piece in line if not isinstance(piece, str) for number in _plain_numbers(piece)]
    if not any(map(_looks_like_a_fraction, numbers)):
        return _unchanged
    if all(map(_suits_fractions, numbers)):
        return _as_fractions
    return _as_decimals


def _unchanged(formula: Formula) -> Formula:
    return formula


def _as_fractions(formula: Formula) -> Formula:
    if isinstance(formula, Number):
        parts = _short_parts(formula.value)
        if parts is None:
            return formula
        return evolve(formula, value=Scalar.of(parts[0]) + J * parts[1], style="fraction")
    if isinstance(formula, Elided) or _is_multiple_of_pi(formula):
        return formula
    return formula.mapped(_as_fractions)


def _as_decimals(formula: Formula) -> Formula:
    match formula:
        case Number(value, "auto" | "exact") if _rational_parts(value):
            return evolve(formula, style="decimal")
        case Power(base, exponent):
            return Power(_as_decimals(base), exponent)
        case Relation(sides) if _ends_in_its_decimal(formula):
            return evolve(formula, parts=(*map(_as_decimals, sides[:-2]), *sides[-2:]))
    if _stays_as_written(formula):
        return formula
    return formula.mapped(_as_decimals)


def _ends_in_its_decimal(chain: Relation) -> bool:
    """As in A = 10/7 = 1.429, which gives one value both ways on purpose."""
    match chain.parts[-2:]:
        case (Number(exact), Number(rounded, "decimal")):
            return exact == rounded
    return False


def _is_multiple_of_pi(formula: Formula) -> bool:
    return isinstance(formula, Times) and any(
        isinstance(factor, Number) and after == write.pi for factor, after in pairwise(formula.factors)
    )


def _stays_as_written(formula: Formula) -> bool:
    is_exponential = isinstance(formula, Call) and formula.function == "exp"
    return is_exponential or isinstance(formula, Elided) or _is_multiple_of_pi(formula)


def _plain_numbers(formula: Formula) -> Iterator[Formula]:
    """The numbers that set a line's style: not exponents, nor multiples of π."""
    match formula:
        case Number() | Numeral() | Over(Numeral(), Numeral()):
            yield formula
        case Power(base, _):
            yield from _plain_numbers(base)
        case _ if not _stays_as_written(formula):
            for child in formula.children():
                yield from _plain_numbers(child)


def _looks_like_a_fraction(number: Formula) -> bool:
    if not isinstance(number, Number):
        return isinstance(number, Over)
    if number.style == "decimal":
        return False
    parts = [part for part in _rational_parts(number.value) if 1 < part.denominator <= LARGEST_SHOWN_DENOMINATOR]
    return any(number.style == "fraction" or 10**6 % part.denominator for part in parts)


def _suits_fractions(number: Formula) -> bool:
    """Hundredths do not: nobody writes Hamming's 0.54 as 27/50."""
    if isinstance(number, Numeral):
        return number.text.isdigit()
    if not isinstance(number, Number) or number.value.is_symbolic or number.value.is_infinite:
        return True
    if number.value.is_integer or _is_shown_exactly(number):
        return True
    parts = _short_parts(number.value)
    return parts is not None and all(part.denominator % 25 for part in parts)


def _is_shown_exactly(number: Number) -> bool:
    """A surd, or the like."""
    is_irrational = number.value.exact is not None and not _rational_parts(number.value)
    return is_irrational and number.style in ("exact", "fraction")


def _rational_parts(value: Scalar) -> tuple[Fraction, ...]:
    """The real and the imaginary part, if both are exact fractions."""
    if value.exact is None or value.is_symbolic:
        return ()
    real, imaginary = value.real.fraction, value.imag.fraction
    if real is None or imaginary is None:
        return ()
    return real, imaginary


def _short_parts(value: Scalar) -> tuple[Fraction, ...] | None:
    """The real and the imaginary part as fractions short enough to write, even if the value was found in floats."""
    parts = _rational_parts(value)
    if value.exact is None and abs(value.approx) <= _LARGEST_SHOWN_NUMERATOR:
        near = complex(value)
        parts = tuple(Fraction(part).limit_denominator(LARGEST_SHOWN_DENOMINATOR) for part in (near.real, near.imag))
        if value != Scalar.of(parts[0]) + J * parts[1]:
            return None
    if parts and all(map(_is_short, parts)):
        return parts
    return None


def _is_short(part: Fraction) -> bool:
    return part.denominator <= LARGEST_SHOWN_DENOMINATOR and abs(part.numerator) <= _LARGEST_SHOWN_NUMERATOR
