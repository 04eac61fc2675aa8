"""The one sample of a sinc that its formula leaves as 0/0."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.evaluate import Evaluator, evaluate
from solver.algebra.formula import Formula, Over, Power
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.values import Function, Samples
from solver.algebra.write import n
from solver.errors import InputError
from solver.topics.signals.reindexing import line_of

_AWAY = 101


def with_centres(x: Samples | Function) -> Samples | Function:
    """With a case for each whole n at which a divisor is zero and the formula has a finite limit."""
    if isinstance(x, Samples):
        return x
    _require_values(x)
    divisors = (node.bottom for node in x.body.walk() if isinstance(node, Over))
    places = sorted({place for divisor in divisors for place in _whole_zeros(divisor)})
    rows = [(value, write.eq(n, place)) for place in places if (value := _limit_at(x, place)) is not None]
    if not rows:
        return x
    return Function(n, write.cases(*rows, (x.body, None)))


def _require_values(x: Function) -> None:
    if x.parameters or not any(isinstance(node, Over) and n in node.bottom.walk() for node in x.body.walk()):
        return
    for side in (-1, 1):
        try:
            evaluate(x.body, {n: Scalar.of(side * _AWAY)}, exact=False)
        except Undefined as error:
            raise InputError(f"this has no value at n = {side * _AWAY}: {error}", "Mend the formula.") from None


def _whole_zeros(divisor: Formula) -> list[int]:
    if isinstance(divisor, Power):
        return _whole_zeros(divisor.base)
    if line := line_of(divisor):
        place = -line[1] / line[0]
        return [int(place)] if place.denominator == 1 else []
    return [place for factor in divisor.children() for place in _whole_zeros(factor)]


def _limit_at(x: Function, place: int) -> Scalar | None:
    """None where the formula has a value already, or has no finite limit."""
    try:
        evaluate(x.body, {n: Scalar.of(place)})
    except Undefined:
        return x.limit_at(Scalar.of(place), Evaluator({}, exact=True))
    return None
