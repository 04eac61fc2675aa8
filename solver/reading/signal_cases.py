"""A signal by cases, such as `a^n for 0 <= n < N; 0 otherwise`, as one formula in steps and impulses."""

from __future__ import annotations

import re
from itertools import pairwise

from attrs import evolve

from solver.algebra import write
from solver.algebra.delays import written_place
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Cases, Formula, Group, Relation
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.to_signal import affine
from solver.errors import InputError
from solver.reading.indices import in_n
from solver.reading.maths import read_formula
from solver.reading.readers import read_number, without_outer_brackets

_RANGED = re.compile(r"(.+?)(?:,?\s(?:for|if|when)\s|,)((?:[^,]*[<>≤≥≠]|\s*[nk]\s*=|[\snkis]*(?:even|odd)).*)")
_OTHERWISE = re.compile(r"[,;]\s*(?:and\s)?0,?\s*(?:otherwise|elsewhere|else)\s*$")
_ONE_APART = re.compile(r"([^;]+)\sfor [nk] ==? ([^;,]+);([^;]+)\sotherwise")
_PARITY = re.compile(r"(?:[nk]\s+(?:is\s+)?)?(even|odd)(?:\s+[nk])?")
_PLACES = re.compile(r"[nk]\s*==?(.+)")
_ALL_BUT = re.compile(r"[nk]\s*≠(.+)")
_RUN = re.compile(r"(-?\d+)\s*,\s*(?:(-?\d+)\s*,\s*)(?:-?\d+\s*,\s*)*\.\.\.(?:\s*,\s*([^,]+))?")
_NUDGE, _TOLERANCE = Scalar.of("1e-25"), Scalar.of("1e-12")


def has_cases(text: str) -> bool:
    inner = without_outer_brackets(text)
    return bool(_ONE_APART.fullmatch(inner) or _RANGED.fullmatch(_OTHERWISE.sub("", text)))


def read_cases(text: str, takes_limits: bool = False) -> Formula:
    """Where the working `takes_limits`, a sinc needs no case for its centre."""
    inner = without_outer_brackets(text)
    if (match := _ONE_APART.fullmatch(inner)) and match[3].strip() != "0":
        value, place, rest = in_n(read_formula(match[1])), read_number(match[2]), in_n(read_formula(match[3]))
        if takes_limits and _is_limit(value, place, rest):
            return rest
        return _with_one_apart(value, place, rest)
    return write.add(map(_gated, _OTHERWISE.sub("", inner).split(";")))


def without_cases(formula: Formula) -> Formula:
    """A signal with each table of cases in n as steps and impulses. A sinc needs no case for its centre."""
    formula = formula.mapped(without_cases)
    if not isinstance(formula, Cases):
        return formula
    rest = next((value for value, condition in formula.rows if condition is None), write.number(0))
    rows = [(value, condition) for value, condition in formula.rows if isinstance(condition, Relation)]
    for value, condition in rows:
        if condition.signs == ("≠",):
            rows, rest = [(rest, evolve(condition, signs=("=",)))], value
    terms: list[Formula] = []
    outside: list[Formula] = []
    for value, condition in rows:
        if condition.signs != ("=",):
            gate = write.multiply(_steps(condition))
            terms.append(value * gate)
            outside.append(Group(1 - gate))
        elif not _is_limit(value, place := _place(condition), rest):
            rest = Group(_with_one_apart(value, place, rest))
    return Group(write.add([*terms, write.multiply([rest, *outside])]))


def _place(equation: Relation) -> Scalar:
    slope, intercept = affine(equation.parts[0] - equation.parts[1])
    return -intercept / slope


def _with_one_apart(value: Formula, place: Scalar, rest: Formula) -> Formula:
    gap = Scalar.symbol("n") - place
    after, before = (rest * write.step(written_place(side - 1)) for side in (gap, -gap))
    return before + value * write.impulse(written_place(gap)) + after


def _is_limit(value: Formula, place: Scalar, rest: Formula) -> bool:
    letters = sorted(free_symbols(value + rest + place) - {write.n}, key=lambda letter: letter.name)
    point = {letter: Scalar.of(2 * at + 3) / 7 for at, letter in enumerate(letters)}
    try:
        point[write.n] = evaluate(write.number(place), point) + _NUDGE
        return abs(evaluate(rest - value, point, exact=False)) < _TOLERANCE
    except Undefined:
        return False


def _gated(piece: str) -> Formula:
    """`a^n for 0 <= n < N`, with steps in place of its range."""
    match = _RANGED.fullmatch(piece)
    if match is None:
        raise _unranged()
    gates = [gate for clause in re.split(r"\sand\s|,(?=\s*[nk]\s|\s*even|\s*odd)", match[2]) for gate in _gates(clause)]
    return write.multiply([in_n(read_formula(match[1])), *gates])


def _gates(clause: str) -> list[Formula]:
    """Factors whose product is 1 where the clause holds, and 0 elsewhere."""
    if parity := _PARITY.fullmatch(clause.strip()):
        swing = Group(write.number(-1)) ** write.n
        return [Group(1 + swing) / 2 if parity[1] == "even" else Group(1 - swing) / 2]
    if places := _PLACES.fullmatch(clause.strip()):
        return _gates_at(places[1].strip())
    if places := _ALL_BUT.fullmatch(clause.strip()):
        return [Group(1 - write.multiply(_gates_at(places[1].strip())))]
    return _steps(in_n(read_formula(clause)))


def _steps(condition: Formula) -> list[Formula]:
    """The steps whose product is 1 on a range of n."""
    if not (isinstance(condition, Relation) and set(condition.signs) <= set("<≤>≥")):
        raise _unranged()
    steps = []
    for (left, right), sign in zip(pairwise(condition.parts), condition.signs, strict=True):
        low, high = (left, right) if sign in "<≤" else (right, left)
        margin = 1 if sign in "<>" else 0
        if low == abs(write.n):
            gaps = [high + write.n, high - write.n]
        elif write.n in (low, high):
            gaps = [high - low]
        else:
            raise _unranged()
        steps += [write.step(written_place(evaluate(gap) - margin)) for gap in gaps]
    return steps


def _gates_at(places: str) -> list[Formula]:
    """Of `-2, 0, 1`, or of a run such as `0, 1, ..., N-1`."""
    if run := _RUN.fullmatch(places):
        if int(run[2]) != int(run[1]) + 1:
            raise _unranged()
        return _gates(f"{run[1]} ≤ n ≤ {run[3]}" if run[3] else f"n ≥ {run[1]}")
    gaps = dict.fromkeys(Scalar.symbol("n") - read_number(place) for place in places.split(","))
    return [write.add(write.impulse(written_place(gap)) for gap in gaps)]


def _unranged() -> InputError:
    return InputError("a range of n cannot be read", 'Write it like "1 for 0 <= n <= 4; 2 for n > 4".')
