"""Bounded inputs whose outputs have a closed form that grows without limit."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import sympy

from solver.algebra import write
from solver.algebra.exactness import Exact
from solver.algebra.formula import Applied, Formula, Group, Iterated
from solver.algebra.from_sympy import from_sympy
from solver.algebra.scalar import Undefined
from solver.algebra.write import n
from solver.reading.system_rules import signals_in
from solver.topics.properties.runs import is_endless, with_signals
from solver.topics.properties.structure import STEPS, N, exact

_STRIDES = (1, 2, 12, 40)
_POWERS_AND_LOGS = (sympy.exp, sympy.log, sympy.Abs)


class Growth(NamedTuple):
    """The output is `closed` at `times`, and at all that follow them in equal steps."""

    given: Formula
    closed: Formula
    times: range


def growth_of(body: Formula, far: int) -> Growth | None:
    for given, side in _inputs(body):
        try:
            output = exact(_fed(body, given, side)).doit()
        except Undefined:
            continue
        for stride, phase in product(_STRIDES, (0, 1)):
            start = side * (-(-far // stride) * stride + phase)
            tail = output.subs(N, start + side * stride * STEPS)
            if _grows(tail):
                gates = {gate: gate.subs(N, start) for gate in output.atoms(sympy.Heaviside, sympy.KroneckerDelta)}
                times = range(start, start + 4 * side * stride, side * stride)
                return Growth(given, from_sympy(output.xreplace(gates)), times)
    return None


def _inputs(body: Formula) -> list[tuple[Formula, int]]:
    if is_endless(body):
        return [(write.step(n), 1), (write.step(-n), -1)]
    return list(product([write.number(1), write.number(2), 1 / (1 + n**2), Group(write.number(-1)) ** n], (1, -1)))


def _fed(body: Formula, given: Formula, side: int) -> Formula:
    if not is_endless(body):
        return with_signals(body, lambda signal: given.replaced({n: signal.argument}))
    return _under_step(body, side)


def _under_step(formula: Formula, side: int) -> Formula:
    """Far along u[side · n], each sample is 1 and an endless sum stops where the step does."""
    if not signals_in(formula):
        return formula
    if isinstance(formula, Applied):
        return _far_sample(exact(formula.argument))
    if not isinstance(formula, Iterated):
        return formula.mapped(lambda child: _under_step(child, side))
    counter, (signal, *others) = exact(formula.variable), signals_in(formula)
    index = exact(signal.argument)
    slope = index.diff(counter)
    limits = [formula.lower, formula.upper]
    if others or slope not in (1, -1):
        raise Undefined("the sum has no closed form")
    if slope != side:
        limits.reverse()
    if not exact(limits[0]).is_infinite or exact(limits[1]).is_infinite:
        raise Undefined("the sum does not stop where the step does")
    sample = _far_sample(index.subs(counter, exact(limits[1])))
    limits[0] = from_sympy(sympy.expand(counter - index / slope))
    if slope != side:
        limits.reverse()
    return write.summation(with_signals(formula.body, lambda _: sample), formula.variable, *limits)


def _far_sample(index: Exact) -> Formula:
    if not (index.diff(N).is_Integer and index.diff(N) > 0):
        raise Undefined("the index does not keep pace with n")
    return write.number(1)


def _grows(tail: Exact) -> bool:
    tail = tail.rewrite((sympy.sinh, sympy.cosh), sympy.exp)
    if not tail.has(STEPS) or tail.has(sympy.Sum, sympy.nan, sympy.zoo, sympy.Max, sympy.Min):
        return False
    if any(not isinstance(call, _POWERS_AND_LOGS) for call in tail.atoms(sympy.Function) if call.has(STEPS)):
        return False
    if any(power.exp.has(STEPS) and not power.base.is_positive for power in tail.atoms(sympy.Pow)):
        return False
    time = sympy.Dummy(positive=True)
    try:
        return sympy.limit(abs(tail.subs(STEPS, time)), time, sympy.oo) is sympy.oo
    except (NotImplementedError, sympy.PoleError):
        return False
