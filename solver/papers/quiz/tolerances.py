"""The tolerance of each box, measured by working the problem again with rounded numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import TypeAlias

from attrs import evolve, frozen

from solver.algebra.evaluate import Evaluator
from solver.algebra.formula import Symbol
from solver.algebra.scalar import Scalar
from solver.algebra.values import LONGEST_WRITTEN_SEQUENCE, Samples
from solver.papers.quiz.rounding import ERROR_SCALE, Calculator
from solver.papers.quiz.shapes import Offer, groups_for
from solver.papers.quiz.subject import Subject
from solver.papers.quiz.trials import DEAD_ENDS, Answers, last_steps, replays
from solver.render.moodle_cloze import WORKING_DIGITS, Field

# How far rounding moves the key of each box, by the name of the box.
_Errors: TypeAlias = dict[str, float]

_TRIALS = 6
_TRIALS_IF_LONG = 2
_MARGIN = 1.5
_LEAST_TOLERANCE = 0.01
_LEAST_TOLERANCE_AT_ZERO = 0.0005
# This still refuses 0, the wrong sign, and a factor of 2 or √2 either way.
_WIDEST_TOLERANCE = 0.25
_CALCULATOR_DIGITS = 10
_JUMP = 1e-3


@frozen
class _Trial(Subject):
    """The same question with other answers, which are evaluated on the `calculator`."""

    original: Subject
    calculator: Evaluator

    @property
    def letter_values(self) -> dict[Symbol, Scalar]:
        return self.original.letter_values

    @property
    def evaluator(self) -> Evaluator:
        return self.calculator


def _numeric_fields(offer: Offer) -> Iterator[tuple[Field, float]]:
    return ((field, field.key) for _, group in offer for field in group if isinstance(field.key, float))


def _largest_key(offer: Offer) -> float:
    return max((abs(key) for _, key in _numeric_fields(offer)), default=0)


def _reworked(subject: Subject, name: str, answers: Answers, calculator: Evaluator) -> Offer:
    record = evolve(subject.record, answers={**subject.record.answers, **answers})
    with suppress(*DEAD_ENDS):
        return list(groups_for(_Trial(subject.problem, record, subject, calculator), name))
    return []


def _largest_errors(true: Offer, trials: Iterable[Offer]) -> _Errors:
    keys = {(field.name, field.label): key for field, key in _numeric_fields(true)}
    errors: _Errors = {}
    for trial in trials:
        moves = {
            field.name: abs(key - keys[field.name, field.label])
            for field, key in _numeric_fields(trial)
            if (field.name, field.label) in keys
        }
        # A jump, such as a phase that goes from π to −π, comes from a decision and not from rounding.
        if max(moves.values(), default=0) <= _JUMP * (_largest_key(true) or 1):
            errors |= {name: max(errors.get(name, 0), move / ERROR_SCALE) for name, move in moves.items()}
    return errors


def _finishing_trials(subject: Subject, name: str, calculators: list[Calculator]) -> Iterator[Offer]:
    answers = subject.record.answers
    answer = answers.get(name)
    for route in last_steps(subject, answer, name):
        for calculator in calculators:
            with suppress(*DEAD_ENDS):
                reached = route(calculator)
                changed = {key: reached for key, value in answers.items() if value is answer}
                yield _reworked(subject, name, changed, calculator)


def _is_long(subject: Subject) -> bool:
    """A long sequence is slow to work again, and only its few parameters are rounded."""
    answers = subject.record.answers.values()
    return any(isinstance(answer, Samples) and len(answer) > LONGEST_WRITTEN_SEQUENCE for answer in answers)


def _rounding_errors(subject: Subject, offers: Mapping[str, Offer]) -> dict[str, _Errors]:
    """For each answer, the error that the earlier steps carry into it, plus the error of its own last step."""
    numeric = [name for name, offer in offers.items() if any(_numeric_fields(offer))]
    errors: dict[str, _Errors] = {name: {} for name in offers}
    if not numeric:
        return errors
    calculators = [Calculator(subject.letter_values, seed) for seed in range(_TRIALS)]
    replayed = list(replays(subject, calculators[:_TRIALS_IF_LONG] if _is_long(subject) else calculators))
    for name in numeric:
        trials = [_reworked(subject, name, answers, subject.evaluator) for answers in replayed]
        carried = _largest_errors(trials[0], trials[1:]) if trials else {}
        own = _largest_errors(offers[name], _finishing_trials(subject, name, calculators))
        errors[name] = {box: carried.get(box, 0) + own.get(box, 0) for box in carried | own}
    return errors


def _markable(offer: Offer, errors: _Errors, digits: int) -> Offer:
    """The boxes with their tolerances, except those in which rounding could hide a plainly wrong answer."""
    sizes = [abs(key) for _, key in _numeric_fields(offer) if key]
    # A key of 0 has no size of its own, so its tolerance must be small beside the other keys.
    beside_others = min(_LEAST_TOLERANCE * max(sizes), _WIDEST_TOLERANCE * min(sizes)) if sizes else math.inf
    widest_at_zero = max(beside_others, _LEAST_TOLERANCE_AT_ZERO)

    def with_tolerance(field: Field) -> Field:
        if not isinstance(field.key, float):
            return field
        error = _MARGIN * errors.get(field.name, 0) / 10 ** (digits - WORKING_DIGITS)
        return field._replace(tolerance=max(error, _LEAST_TOLERANCE * abs(field.key) or _LEAST_TOLERANCE_AT_ZERO))

    def is_decisive(field: Field) -> bool:
        if not isinstance(field.key, float):
            return True
        return field.tolerance <= (_WIDEST_TOLERANCE * abs(field.key) or widest_at_zero)

    groups = [(place, tuple(map(with_tolerance, group))) for place, group in offer]
    return [(place, group) for place, group in groups if all(map(is_decisive, group))]


def _digits_needed(offer: Offer, errors: _Errors) -> int:
    """Four, unless that leaves only zeros to ask for. Then it is as many as every box of the answer needs."""
    if not _largest_key(offer) or _largest_key(_markable(offer, errors, WORKING_DIGITS)):
        return WORKING_DIGITS
    more = range(WORKING_DIGITS + 1, _CALCULATOR_DIGITS)
    return next((digits for digits in more if len(_markable(offer, errors, digits)) == len(offer)), _CALCULATOR_DIGITS)


def with_tolerances(subject: Subject, offers: Mapping[str, Offer]) -> tuple[list[Offer], int]:
    """The boxes of each answer that can be marked fairly, and the significant digits that a student must carry."""
    errors = _rounding_errors(subject, offers)
    digits = max((_digits_needed(offers[name], errors[name]) for name in offers), default=WORKING_DIGITS)
    return [_markable(offers[name], errors[name], digits) for name in offers], digits
