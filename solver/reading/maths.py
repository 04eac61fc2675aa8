"""Text to formula. User text is never run: it reaches nothing but this grammar."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from solver.algebra.assumptions import VARIABLES, current
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Applied, Call, Formula, Iterated, Listing, Minus, Number, Numeral, Relation, Symbol
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.trains import is_train
from solver.errors import InputError, LimitError
from solver.notation.plain import plain
from solver.reading.arithmetic import as_set
from solver.reading.held import with_held
from solver.reading.spelling import grouped, respelled, with_decimal_points
from solver.reading.words import refuse_unknown_words, with_usual_names

if TYPE_CHECKING:
    from lark import Lark

    from solver.reading.formula_builder import Builder

LONGEST_TEXT = 100_000
MOST_TOKENS = 20_000
DEEPEST_NESTING = 40
# Most problems hold nothing but these, and building the parser would take a tenth of the whole run.
_PLAIN_NUMBER = re.compile(r"(-?)([0-9]{1,30}(?:\.[0-9]{1,30})?)( ?pi)?")
_LONG_DECIMAL = re.compile(r"(?<![\d.])(?=\d*\.)[0.]*[1-9][\d.]{12}")
_TOKEN = re.compile(r"[\d.]+|delta|\S")
_CLOSING = {"(": ")", "[": "]", "{": "}", "⟦": "⟧"}
# Kept with the bytecode, which is trusted alike. Lark builds them again if they are stale, damaged or missing.
_TABLES = Path(__file__).with_name("__pycache__") / "maths.lark.tables"


def parser_with(builder: Builder) -> Lark:
    from lark import Lark

    grammar = Path(__file__).with_name("maths.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=builder, cache=str(_TABLES))


@cache
def _parser() -> Lark:
    from solver.reading.formula_builder import Builder

    return parser_with(Builder())


def checked_length(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise LimitError(f"the text is past the limit of {LONGEST_TEXT} characters", "Shorten it.")
    return text


def read_formula(text: str) -> Formula:
    """As `read_as_typed`. A double's digits all count, but the page will print them as it does any other value."""
    formula = read_as_typed(text)
    if _LONG_DECIMAL.search(text):
        return _with_long_decimals_as_values(formula)
    return formula


def read_as_typed(text: str) -> Formula:
    """One formula or relation; a comma between digits is a decimal comma."""
    spelled = with_usual_names(respelled(checked_length(text)))
    refuse_unknown_words(spelled)
    if "conv" in spelled:
        return parse(spelled)
    return parse(with_decimal_points(spelled))


def _with_long_decimals_as_values(formula: Formula) -> Formula:
    if isinstance(formula, Numeral) and _LONG_DECIMAL.search(formula.text):
        return Number(Scalar.of(formula.text))
    return formula.mapped(_with_long_decimals_as_values)


def parse(spelled: str) -> Formula:
    """Respelled text in which every comma separates items."""
    return with_held(as_set(_parsed(spelled)))


@lru_cache(maxsize=1024)
def _parsed(spelled: str) -> Formula:
    if match := _PLAIN_NUMBER.fullmatch(spelled):
        size = Numeral(match[2]) * Symbol("pi") if match[3] else Numeral(match[2])
        return Minus(size) if match[1] else size
    require_few_tokens(spelled)
    return parse_grouped(grouped(spelled))


def require_few_tokens(spelled: str) -> None:
    if len(_TOKEN.findall(spelled)) > MOST_TOKENS:
        raise LimitError(f"the maths is past the limit of {MOST_TOKENS} numbers, letters and signs", "Shorten it.")


def parse_grouped(text: str, parser: Lark | None = None) -> Formula:
    """Text in the grammar's own characters, with its bars paired."""
    from lark import UnexpectedInput

    from solver.reading.formula_builder import Ambiguous

    _check_brackets(text)
    try:
        formula = cast(Formula, (parser or _parser()).parse(text))
    except UnexpectedInput as error:
        raise _unreadable(text, error.pos_in_stream, getattr(error, "token", None)) from None
    except Ambiguous as error:
        _check_depth(error.readings[0])
        below, beside = map(plain, error.readings)
        raise InputError(f"this has two readings: {below} and {beside}", "Add brackets to say which.") from None
    except RecursionError:
        raise _too_deep() from None
    _check_depth(formula)
    return formula


def _unreadable(text: str, position: int | None, token: object) -> InputError:
    shown = text.translate(str.maketrans("⟦⟧↑", "||_"))
    if getattr(token, "type", "") == "$END" or position is None:
        return InputError(f'the maths ends too early: "{shown[-40:]}"', "Complete it.")
    return InputError(
        f'the maths cannot be read from "{shown[position : position + 20]}" on',
        "Write it like 1/(1 - 0.5z^-1), 0.2pi or 1 - j2.",
    )


def _too_deep() -> LimitError:
    return LimitError(f"the nesting is past the limit of {DEEPEST_NESTING} levels", "Write it more simply.")


def _check_brackets(text: str) -> None:
    expected: list[str] = []
    for mark in re.findall(r"[()\[\]{}⟦⟧]", text):
        if mark in _CLOSING:
            expected.append(_CLOSING[mark])
            if len(expected) > DEEPEST_NESTING:
                raise _too_deep()
        elif not expected or expected.pop() != mark:
            raise InputError(f"the bracket {mark.replace('⟧', '|')} closes nothing", "Match the brackets.")
    if expected:
        raise InputError("a bracket is never closed", f"Add the missing {expected[-1].replace('⟧', '|')}.")


def _check_depth(formula: Formula) -> None:
    level = [formula]
    for _ in range(3 * DEEPEST_NESTING):
        level = [child for node in level for child in node.children()]
    if level:
        raise _too_deep()


def without_name(formula: Formula) -> Formula:
    """The right-hand side of `X(z) = ...`, or the formula itself."""
    is_named = (
        isinstance(formula, Relation) and formula.signs == ("=",) and isinstance(formula.parts[0], Applied | Symbol)
    )
    if isinstance(formula, Relation) and is_named:
        return formula.parts[1]
    return formula


def require_symbols(formula: Formula, allowed: Collection[Symbol]) -> None:
    """Refuse a formula that is not an expression in the allowed symbols, and in letters where the kind takes them."""
    for node in formula.walk():
        if is_train(node):
            continue
        if isinstance(node, Applied | Relation | Listing | Iterated) or (
            isinstance(node, Call) and node.function == "conv"
        ):
            raise InputError(f"{plain(node)[:60]} is not a plain expression", "Write one expression here.")
    others = free_symbols(formula) - set(allowed)
    if current().takes_letters:
        current().letters.update(symbol.name for symbol in others if symbol.name not in VARIABLES)
        others = frozenset(symbol for symbol in others if symbol.name in VARIABLES)
    if unknown := sorted(map(plain, others)):
        wanted = f"a function of {' or '.join(sorted(map(plain, allowed)))}" if allowed else "a number"
        raise InputError(f"the symbol {unknown[0]} has no value", f"Write {wanted}.")


def constant(formula: Formula) -> Scalar:
    """The finite value of a formula that has no symbols."""
    require_symbols(formula, ())
    try:
        if Symbol("inf") in formula.walk():
            raise Undefined("it is infinite")
        return evaluate(formula)
    except Undefined as error:
        raise InputError(f"{plain(formula)[:60]} has no value: {error}", "Give a finite number.") from None
