"""A formula in n, taken apart into the pieces of a `Signal`."""

from __future__ import annotations

from functools import reduce
from itertools import pairwise
from math import inf
from operator import mul

from solver.algebra import write
from solver.algebra.evaluate import degree_in, evaluate, free_symbols
from solver.algebra.formula import Call, Formula, Group, Iterated, Minus, Over, Plus, Power, Symbol, Times
from solver.algebra.functions import call
from solver.algebra.polynomial import UNITY, Polynomial
from solver.algebra.scalar import ONE, J, Scalar, ScalarLike
from solver.algebra.signal import (
    MOST_PIECES,
    MOST_SPREAD_PIECES,
    Piece,
    Signal,
)
from solver.algebra.train_terms import in_harmonics
from solver.algebra.trains import is_train
from solver.algebra.values import Function, Samples
from solver.errors import InputError, LimitError

FARTHEST_SHIFT = 8192
HIGHEST_POWER_OF_N = 12


def polynomial_in(formula: Formula, variable: Symbol = write.n) -> Polynomial | None:
    """The polynomial that a formula writes, if it writes one. Its form gives the degree, and its values the rest."""
    degree = degree_in(formula, variable)
    if degree is None or degree > HIGHEST_POWER_OF_N:
        return None
    differences = [evaluate(formula, {variable: Scalar.of(at)}) for at in range(degree + 1)]
    found, binomial = Polynomial(()), UNITY
    for order in range(degree + 1):  # Newton's forward-difference formula
        found += binomial * differences[0]
        binomial = binomial * Polynomial.of([-order, 1]) / (order + 1)
        differences = [after - before for before, after in pairwise(differences)]
    return found


def affine(formula: Formula, variable: Symbol = write.n) -> tuple[Scalar, Scalar]:
    """The slope and the intercept of a formula that is linear in the variable."""
    line = polynomial_in(formula, variable)
    if line is None or line.degree > 1:
        raise _unsupported()
    return line[1].tidy(), line[0]


def gate_range(gate: Call) -> tuple[float, float]:
    """The range of n on which a step or an impulse is 1; it may be empty."""
    slope, intercept = affine(gate.arguments[0])
    if slope.is_symbolic or intercept.is_symbolic or not (slope and slope.is_real and intercept.is_real):
        raise InputError("a step or an impulse must be at a known, real place", "Write it like u[n-2] or u[-n-1].")
    edge = -intercept / slope
    if abs(edge) > FARTHEST_SHIFT:
        raise LimitError(f"a shift is past the limit of {FARTHEST_SHIFT} samples", "Use a smaller one.")
    above, below = int(call("ceil", edge)), int(call("floor", edge))
    if gate.function == "delta":
        return above, below
    if slope > 0:
        return (above, inf)
    return (-inf, below)


def _unsupported() -> InputError:
    return InputError(
        "this signal is not a sum of terms n^k a^n, cosines and sines, with steps and impulses",
        "Write it in those terms, or list its samples.",
    )


def _constant(value: ScalarLike, ratio: Scalar = ONE) -> Signal:
    return Signal.of([Piece(Polynomial.of([value]), ratio)])


def to_signal(formula: Formula) -> Signal:
    """The signal that a formula in n writes."""
    if write.n not in free_symbols(formula):
        return _constant(evaluate(formula))
    if isinstance(formula, Iterated) and is_train(formula):
        return to_signal(in_harmonics(formula))
    if halves := split_at_magnitude(formula):
        return to_signal(halves)
    match formula:
        case Symbol():
            return Signal((Piece(Polynomial.of([0, 1])),))
        case Group(inner):
            return to_signal(inner)
        case Minus(operand):
            return to_signal(operand) * -1
        case Plus(terms):
            return _sum(terms)
        case Times(factors):
            return _product(formula, factors)
        case Over(top, bottom):
            return _product(formula, (top, bottom**-1))
        case Power(base, exponent):
            return _power(base, exponent)
        case Call("exp", (argument,)):
            return _power(write.e, argument)
        case Call("cos" | "sin", (argument,)):
            rising, falling = (_power(write.e, sign * argument) for sign in (J, -J))
            if formula.function == "cos":
                return (rising + falling) * (ONE / 2)
            return (rising + falling * -1) * (-J / 2)
        case Call("cosh" | "sinh", (argument,)):
            sign = 1 if formula.function == "cosh" else -1
            return (_power(write.e, argument) + _power(write.e, -argument) * sign) * (ONE / 2)
        case Call("u" | "delta"):
            return Signal.of([Piece(UNITY, ONE, *gate_range(formula))])
    raise _unsupported()


def split_at_magnitude(formula: Formula) -> Formula | None:
    """A power or product that holds |n - m|, as one term for each side of m."""
    if isinstance(formula, Plus | Minus | Group):
        return None
    bars = (node for node in formula.walk() if isinstance(node, Call) and node.function == "abs")
    found = next((node for node in bars if write.n in free_symbols(node)), None)
    if found is None:
        return None
    inside = found.arguments[0]
    first, last = gate_range(Call("u", (inside,)))

    def opened(node: Formula, replacement: Formula) -> Formula:
        if node == found:
            return replacement
        return node.mapped(lambda child: opened(child, replacement))

    other_side = write.step(int(first) - 1 - write.n if last == inf else write.n - int(last) - 1)
    return opened(formula, inside) * write.step(inside) + opened(formula, -inside) * other_side


def _sum(terms: tuple[Formula, ...]) -> Signal:
    pieces: list[Piece] = []
    spread = 0
    for term in terms:
        added = to_signal(term).pieces
        pieces += added
        # Each of these may be cut at the ends of every other, which impulses are not.
        spread += len([piece for piece in added if piece.first < piece.last])
        if spread > MOST_SPREAD_PIECES:
            raise LimitError(
                f"the signal is past the limit of {MOST_SPREAD_PIECES} terms besides impulses", "List its samples."
            )
    return Signal.of(pieces)


def _product(formula: Formula, factors: tuple[Formula, ...]) -> Signal:
    """A factor of any other kind is allowed where the rest cut the signal off, for then it can be sampled."""
    result, refusal = _constant(1), None
    for factor in factors:
        try:
            result *= to_signal(factor)
        except LimitError:
            raise
        except InputError as error:
            refusal = error
    if refusal is None:
        return result
    first, last = result.support
    # Where the rest is zero throughout, as sin(πn) is, the factor may still have a pole that it cancels.
    if last - first > MOST_PIECES or not result.pieces:
        raise refusal
    values = map(Function(write.n, formula).at, range(int(first), int(last) + 1))
    return Signal.from_samples(Samples.of(values, int(first)))


def _power(base: Formula, exponent: Formula) -> Signal:
    if write.n not in free_symbols(base):
        slope, intercept = affine(exponent)
        if not evaluate(base):
            raise _unsupported()
        return _constant(evaluate(base**intercept), evaluate(base**slope).tidy())
    power = evaluate(exponent)
    if not power.is_integer:
        raise _unsupported()
    signal = to_signal(base)
    if power < 0:
        piece = signal.pieces[0] if len(signal.pieces) == 1 else None
        if piece is None or piece.weight.degree or (piece.first, piece.last) != (-inf, inf):
            raise _unsupported()
        return _constant(piece.weight[0] ** power, piece.ratio**power)
    if power * max([1, *(piece.weight.degree for piece in signal.pieces)]) > HIGHEST_POWER_OF_N:
        raise LimitError(f"a power of a signal is past the limit of {HIGHEST_POWER_OF_N}", "Use a lower one.")
    return reduce(mul, [signal] * int(power), _constant(1))
