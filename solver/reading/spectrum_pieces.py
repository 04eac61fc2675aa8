"""A spectrum as it is typed: one formula in ω, or pieces such as `1 for |w| <= pi/4; 0 otherwise`."""

from __future__ import annotations

import re
from typing import cast

from attrs import frozen

from solver.algebra import write
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Call, Cases, Formula, Group, Iterated, Relation, Symbol
from solver.algebra.scalar import PI, Scalar
from solver.errors import InputError, LimitError
from solver.reading.maths import read_formula, require_symbols
from solver.reading.readers import as_text, split_outside_brackets, without_outer_brackets
from solver.reading.schema import Reader
from solver.reading.spelling import respelled

MOST_PIECES = 12
_NAME = re.compile(r"^[A-Z]\w*\s*(?:\([^=<>≤≥;]*\))?\s*=")
_OTHERWISE = re.compile(r"(?i)(?<![a-z])(?:otherwise|elsewhere|else)\b")
_BEFORE_RANGE = re.compile(r"(?i)(?<![a-z])(?:for|if|when)(?![a-z])")
_JOINING = re.compile(r"(?i)\s(?:and|or)\s")
_SIGN = re.compile("[<>≤≥]")
_EXAMPLE = 'Write pieces like "1 for |w| <= pi/4; 0 otherwise".'


@frozen
class SpectrumPiece:
    """With no range, the value holds wherever no other piece does."""

    value: Formula
    range: Relation | None = None


def written_spectrum(pieces: tuple[SpectrumPiece, ...]) -> Formula:
    ranged = [(piece.value, piece.range) for piece in pieces if piece.range]
    rest = next((piece.value for piece in pieces if not piece.range), write.number(0))
    if not ranged:
        return rest
    return write.cases(*ranged, (rest, None))


def read_pieces(raw: object, known: tuple[Symbol, ...] = ()) -> tuple[SpectrumPiece, ...]:
    """The `known` symbols may stand beside ω."""
    items = raw if isinstance(raw, list | tuple) else [raw]
    lines = [line for item in items for line in re.split(r"[;\n]", _unbraced(as_text(item)))]
    pieces = tuple(piece for line in lines for piece in _pieces(_spelled(line), known))
    pieces = tuple(part for piece in pieces for part in _by_cases(piece))
    if not pieces:
        raise InputError("this is empty", _EXAMPLE)
    if len(pieces) > MOST_PIECES:
        raise LimitError(f"this is past the limit of {MOST_PIECES} pieces", "Use fewer.")
    if sum(piece.range is None for piece in pieces) > 1:
        raise InputError("more than one piece has no range", _EXAMPLE)
    return pieces


def _by_cases(piece: SpectrumPiece) -> list[SpectrumPiece]:
    """A value that holds an earlier answer in cases, as a piece for each of them."""
    tables = {node for node in piece.value.walk() if isinstance(node, Cases)}
    if not tables:
        return [piece]
    if piece.range or len(tables) > 1:
        raise InputError("an answer in cases cannot be combined with other cases", "Write the pieces out.")
    (table,) = tables

    def with_row(node: Formula, value: Formula) -> Formula:
        return Group(value) if node == table else node.mapped(lambda child: with_row(child, value))

    return [
        SpectrumPiece(value if piece.value == table else with_row(piece.value, value), cast(Relation | None, condition))
        for value, condition in table.rows
    ]


def _unbraced(text: str) -> str:
    """Cases are printed between braces."""
    if text.startswith("{") and ";" in text:
        return without_outer_brackets(text)
    return text


def _spelled(line: str) -> str:
    text = _NAME.sub("", respelled(line).replace("Omega", "omega"))
    text = re.sub(r"(?:sgn|sign)\s*\(\s*(?:w|omega)\s*\)", "(w/|w|)", text)
    text = re.sub(r"w\s*(?=\()", "w*", text)  # a product, where the grammar would see a window w(n)
    return re.sub(r"(?:w|omega)c(?![a-z])", " omega_c", text)


def _pieces(line: str, known: tuple[Symbol, ...]) -> list[SpectrumPiece]:
    """Commas, `for` and `and` all part a value from its ranges, and one piece from the next."""
    marked = _OTHERWISE.sub(";otherwise;", _BEFORE_RANGE.sub(";", _JOINING.sub(";", line)))
    marked = re.sub(r"(?<!\d),|,(?!\d+(?![\d.]*\s*[<≤]))", ";", marked)
    pieces: list[SpectrumPiece] = []
    for part in filter(None, split_outside_brackets(marked, ";")):
        if part != "otherwise" and not _SIGN.search(part):
            pieces.append(SpectrumPiece(_in_omega(_one_period(read_formula(part)), known)))
        elif not pieces or (part == "otherwise" and pieces[-1].range):
            raise InputError(f'"{part[:40]}" has no value before it', _EXAMPLE)
        elif part != "otherwise":
            value = pieces[-1].value
            if pieces[-1].range is None:
                pieces.pop()
            pieces.append(SpectrumPiece(value, _range(part, known)))
    return pieces


def _one_period(formula: Formula) -> Formula:
    """A train of impulses 2π apart, as its term for k = 0."""
    formula = formula.mapped(_one_period)
    if isinstance(formula, Iterated) and (formula.lower, formula.upper) == (-write.inf, write.inf):
        return _central(formula.body, formula.variable)
    return formula


def _central(formula: Formula, index: Symbol) -> Formula:
    if isinstance(formula, Call) and formula.function == "delta":
        argument = evaluate(formula.arguments[0])
        first = evaluate(formula.arguments[0], {index: Scalar.of(0)})
        if (argument - first) / Scalar.symbol(index.name) in (2 * PI, -2 * PI):
            return write.impulse(write.add([write.omega, *_offset(first)]))
    elif write.omega not in free_symbols(formula) and index not in free_symbols(formula):
        return formula
    elif not isinstance(formula, Symbol | Call):
        return formula.mapped(lambda child: _central(child, index))
    raise InputError("this sum is not a train of impulses 2pi apart", "Give just the period from -pi to pi.")


def _offset(argument: Scalar) -> list[Scalar]:
    shift = argument - Scalar.symbol(write.omega.name)
    return [shift] if shift else []


def _in_omega(formula: Formula, known: tuple[Symbol, ...]) -> Formula:
    require_symbols(_without_conditions(formula), (write.omega, *known))
    return formula


def _without_conditions(formula: Formula) -> Formula:
    if isinstance(formula, Relation):
        return write.add(formula.parts)
    return formula.mapped(_without_conditions)


def _range(text: str, known: tuple[Symbol, ...]) -> Relation:
    """The inequality, turned so that it rises from left to right."""
    found = read_formula(text)
    if isinstance(found, Relation) and len(found.parts) <= 3:
        has_omega = [write.omega in free_symbols(_in_omega(part, known)) for part in found.parts]
        if has_omega in ([True, False], [False, True], [False, True, False]):
            if set(found.signs) <= set("<≤"):
                return found
            if set(found.signs) <= set(">≥"):
                return Relation(found.parts[::-1], tuple({">": "<", "≥": "≤"}[sign] for sign in found.signs[::-1]))
    raise InputError(f'"{text[:40]}" is not a range of w', _EXAMPLE)


SPECTRUM_PIECES = Reader(read_pieces, 'a formula in w, or pieces such as "1 for |w| <= pi/4; 0 otherwise"')
