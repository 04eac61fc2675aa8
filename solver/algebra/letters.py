"""Questions about the letters of the problem at hand."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from solver.algebra.assumptions import comparison, current
from solver.algebra.cells import Comparison
from solver.algebra.evaluate import COMPARISONS, evaluate
from solver.algebra.formula import Relation, Symbol
from solver.algebra.scalar import Scalar, ScalarLike

__all__ = [
    "comparisons",
    "current",
    "decide",
    "decide_relation",
    "declare_whole",
    "is_whole",
    "round_values",
    "sample_values",
]


def decide(left: ScalarLike, sign: str, right: ScalarLike) -> bool | None:
    """Whether the comparison holds for all the allowed values of the letters, or none. None if neither is proved."""
    first, second = Scalar.of(left), Scalar.of(right)
    if not (first.is_symbolic or second.is_symbolic):
        return COMPARISONS[sign](first, second)
    if first.is_infinite or second.is_infinite:
        return COMPARISONS[sign](*(side if side.is_infinite else Scalar.of(0) for side in (first, second)))
    return current().decide(comparison(first.expression, sign, second.expression))


def decide_relation(relation: Relation) -> bool | None:
    links = zip(pairwise(map(evaluate, relation.parts)), relation.signs, strict=True)
    verdicts = [decide(left, sign, right) for (left, right), sign in links]
    if False in verdicts:
        return False
    return None if None in verdicts else True


def comparisons(relation: Relation) -> list[Comparison]:
    links = zip(pairwise(map(evaluate, relation.parts)), relation.signs, strict=True)
    finite = [(left, sign, right) for (left, right), sign in links if not (left.is_infinite or right.is_infinite)]
    return [comparison(left.expression, sign, right.expression) for left, sign, right in finite]


def declare_whole(name: str) -> None:
    current().declare_whole(name)


def is_whole(name: str) -> bool:
    return name in current().whole


def sample_values() -> list[dict[Symbol, Scalar]]:
    """Two sets of values of the letters that meet the assumptions. The second has negative ones, if they may be."""
    return [{Symbol(name): Scalar.of(value) for name, value in row.items()} for row in current().samples()]


def round_values(symbols: Iterable[Symbol]) -> dict[Symbol, Scalar]:
    """Values that a lecturer would pick within the assumptions, for a printed table or a figure."""
    row = current().round_sample(symbol.name for symbol in symbols)
    return {Symbol(name): Scalar.of(value) for name, value in row.items()}
