"""Invertibility: proved by a rule that gives the input back, or refuted by two inputs with one output."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import inf

from solver.algebra import write
from solver.algebra.closed_form import closed_form
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Applied, Call, Formula, Group, Iterated, Minus, Over, Plus, Power, Times
from solver.algebra.letters import decide
from solver.algebra.roots import roots
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.to_signal import to_signal
from solver.algebra.values import Function
from solver.algebra.write import n
from solver.errors import InputError, LimitError
from solver.reading.indices import in_n
from solver.reading.operations import with_terms
from solver.reading.system_rules import X, Y, negated, signals_in
from solver.record.sheet import Sheet, named
from solver.topics.properties import evidence
from solver.topics.properties.counterexamples import is_complex, shifted, takes_levels
from solver.topics.properties.runs import Run, is_endless, landmarks, with_signals
from solver.topics.properties.verdicts import undecided
from solver.topics.signals.reindexing import line_of, written_line

_LONGEST_PERIOD = 8  # of a sinusoid that a moving average may remove
_COMMON_PERIOD = 24  # a multiple of the periods of the usual sinusoids
_INVERSES = {"exp": "ln", "ln": "exp", "sinh": "asinh", "asinh": "sinh", "tanh": "atanh", "atan": "tan"}
_TIMES = range(-2, 3)
_LARGEST_TRUSTED = 10**60  # beside a larger output, the input is lost in rounding
_OUTPUT = Applied(Y, n, "[]")


def invertibility(sheet: Sheet, body: Formula) -> bool | None:
    """Different inputs give different outputs."""
    sheet.say("An invertible system gives different outputs for different inputs.")
    if (inverse := _inverse_of(body)) is not None:
        sheet.conclude("Solve the rule for the input.")
        sheet.state(write.eq(Applied(X, n, "[]"), inverse))
        _confirm_inverse(sheet, evidence.in_numbers(body), inverse.replaced(evidence.sample_letters(body)))
        sheet.conclude("The output settles every sample of the input, so the system is invertible.")
        return True
    if not is_endless(body) and not free_symbols(body) - {n}:
        for inputs in _trial_pairs(body):
            if (output := _shared_output(body, inputs)) is not None:
                _show_shared_output(sheet, body, inputs, output)
                return False
    undecided(sheet, "invertible")
    return None


def _inverse_of(body: Formula) -> Formula | None:
    """x[n] in terms of y, where the rule holds the input once, and every sample of it comes through."""
    samples = signals_in(body, X)
    if len(samples) != 1:
        return None
    (sample,) = samples
    if isinstance(body, Iterated):
        is_running_sum = (body.body, sample.argument, body.upper) == (sample, body.variable, n)
        return _OUTPUT - Applied(Y, n - 1, "[]") if is_running_sum and body.lower == -write.inf else None
    line, undone = line_of(sample.argument), _undone(body, _OUTPUT)
    if line is None or undone is None or any((part / line[0]).denominator > 1 for part in (1, line[1])):
        return None
    time = written_line(1 / line[0], -line[1] / line[0])
    return with_signals(undone.replaced({n: time}), _with_plain_index)


def _with_plain_index(sample: Applied) -> Formula:
    line = line_of(sample.argument)
    return Applied(sample.head, written_line(*line), "[]") if line else sample


def _undone(side: Formula, other: Formula) -> Formula | None:
    """From side = other, the one input sample in `side`: each operation on it is undone, from the outside in."""
    match side:
        case Applied():
            return other
        case Group(inner):
            return _undone(inner, other)
        case Minus(operand):
            return _undone(operand, -other)
        case Plus(parts) | Times(parts):
            carrier = next(part for part in parts if signals_in(part, X))
            rest = [part for part in parts if part is not carrier]
            if isinstance(side, Plus):
                return _undone(carrier, write.add([other, *map(negated, rest)]))
            if _is_never_zero(gain := write.multiply(rest)):
                return _undone(carrier, other / gain)
        case Over(top, bottom) if _is_never_zero(bottom):
            return _undone(top, bottom * other)
        case Call(function, (argument,)) if function in _INVERSES and not is_complex(argument):
            return _undone(argument, Call(_INVERSES[function], (other,)))
        case Power(base, exponent) if not is_complex(side):
            return _undone_power(base, exponent, other)
    return None


def _undone_power(base: Formula, exponent: Formula, other: Formula) -> Formula | None:
    """Of a real input, an exponential and an odd power are one-to-one."""
    if base == write.e:
        return _undone(exponent, Call("ln", (other,)))
    fixed = base if signals_in(exponent) else exponent
    if free_symbols(fixed):
        return None
    value = evaluate(fixed)
    if fixed is base:
        return _undone(exponent, Call("ln", (other,)) / Call("ln", (base,))) if value > 0 and value != 1 else None
    if value.is_integer and value > 0 and int(value) % 2:
        return _undone(base, Call("sgn", (other,)) * abs(other) ** write.over(1, value))
    return None


def _is_never_zero(gain: Formula) -> bool:
    """True of a polynomial with no whole root times aⁿ, and of a short periodic gain with no zero sample."""
    if signals_in(gain):
        return False
    with suppress(InputError, Undefined):
        pieces = to_signal(gain).pieces
        if any((piece.first, piece.last) != (-inf, inf) for piece in pieces):
            return False
        if len(pieces) == 1 and not pieces[0].weight.degree:
            return all(decide(value, "≠", 0) for value in (pieces[0].weight[0], pieces[0].ratio))
        if len(pieces) == 1:
            return not free_symbols(gain) - {n} and not _whole_zeros(gain)
        if pieces and all(not piece.weight.degree and piece.ratio**_COMMON_PERIOD == 1 for piece in pieces):
            return all(decide(evaluate(gain, {n: Scalar.of(at)}).tidy(), "≠", 0) for at in range(_COMMON_PERIOD))
    return False


def _whole_zeros(gain: Formula) -> list[int]:
    """The whole roots of the polynomials in a gain."""
    with suppress(InputError, Undefined):
        weights = (piece.weight for piece in to_signal(gain).pieces if not piece.weight.is_symbolic)
        return [int(root.value) for weight in weights for root in roots(weight) if root.value.is_integer]
    return []


def _confirm_inverse(sheet: Sheet, body: Formula, inverse: Formula) -> None:
    """Run on the system's output, the inverse gives the input back."""
    if sheet.is_replay:
        return
    run = Run(body, evidence.general_signal("x[n]", body, 1).value.body)
    for time in _TIMES:
        at_time = inverse.replaced({n: time})
        try:
            outputs = {y: run.at(int(evaluate(y.argument))) for y in signals_in(at_time)}
            back = evaluate(with_terms(at_time, {y: write.number(value) for y, value in outputs.items()}), exact=False)
        except (Undefined, LimitError):
            continue
        if all(abs(value) < _LARGEST_TRUSTED for value in outputs.values()):
            sheet.confirm(write.eq(1 + back, 1 + run.input_at(Scalar.of(time))), tolerance=evidence.SERIES_TOLERANCE)


def _trial_pairs(body: Formula) -> Iterator[tuple[Formula, Formula]]:
    zero, one = write.number(0), write.number(1)
    far = (sign * (size + step) for size in landmarks(body)[-1:] for step in (0, 1) for sign in (1, -1))
    nulls = (at for node in body.walk() if isinstance(node, Plus) and not signals_in(node) for at in _whole_zeros(node))
    yield from ((zero, write.impulse(shifted(n, place))) for place in dict.fromkeys([0, 1, -1, *far, *nulls]))
    later, earlier = (write.impulse(shifted(n, place)) for place in (1, -1))
    yield from ((later, earlier), (zero, later + earlier), (write.impulse(n), -write.impulse(n)))
    if takes_levels(body):
        yield from ((one, -one), (one, write.number(2)), (zero, 2 * write.pi), (zero, Group(-one) ** n))
        yield write.number("0.2"), write.number("0.4")  # for a rule that rounds
        yield from ((zero, write.cos(2 * write.pi * n / period)) for period in range(3, _LONGEST_PERIOD + 1))


def _shared_output(body: Formula, inputs: tuple[Formula, Formula]) -> Formula | None:
    """The output, if it is the same at every n for both inputs."""
    with suppress(InputError, Undefined):
        first, second = (to_signal(in_n(_fed(body, given))) for given in inputs)
        difference = (first + second * -1).finite()
        if difference is not None and not any(difference.values):
            return closed_form(first.disjoint())
    return None


def _fed(body: Formula, given: Formula) -> Formula:
    return with_signals(body, lambda sample: Group(given.replaced({n: Group(sample.argument)})))


def _show_shared_output(sheet: Sheet, body: Formula, inputs: tuple[Formula, Formula], output: Formula) -> None:
    evidence.state_inputs(sheet, list(inputs))
    sheet.equate(named("y_1[n]", Function(n, output)), named("y_2[n]", Function(n, output)), output)
    for given in () if sheet.is_replay else inputs:
        run = Run(body, given)
        for time in _TIMES:
            sheet.confirm(write.eq(1 + output.replaced({n: time}), 1 + run.at(time)), tolerance=1e-20)
    sheet.conclude("Two inputs give one output, so the system is not invertible.")
