"""The value of a formula in double precision, which is many times faster to get than its full value."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Mapping
from math import prod

from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Call, Formula, Group, Minus, Number, Numeral, Over, Plus, Power, Symbol, Times
from solver.algebra.functions import call
from solver.algebra.scalar import Scalar

_NOISE = 1e-14
_CONSTANTS = {"pi": cmath.pi, "j": 1j, "e": cmath.e}
_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    **{name: getattr(cmath, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "log10", "atan")},
    "abs": abs,
    "arg": cmath.phase,
}


def estimate(formula: Formula, point: Mapping[Symbol, complex], read: Callable[[Number], complex]) -> complex:
    """`read` gives the value to use for each number. Raises `ArithmeticError` or `ValueError` where there is none."""

    def value(node: Formula) -> complex:
        match node:
            case Number():
                return read(node)
            case Numeral(text):
                return float(text)
            case Symbol(name) if node in point or name in _CONSTANTS:
                return point[node] if node in point else _CONSTANTS[name]
            case Times(factors):
                return prod(map(value, factors))
            case Plus(terms):
                values = list(map(value, terms))
                total = sum(values)
                return total if abs(total) > _NOISE * max(map(abs, values)) else 0
            case Minus(operand):
                return 0 - value(operand)  # a plain minus would leave -0j, on the wrong side of a branch cut
            case Over(top, bottom):
                return value(top) / value(bottom)
            case Power(base, exponent):
                return complex(value(base)) ** value(exponent)
            case Group(inner):
                return value(inner)
            case Call(name, (argument,)) if name in _FUNCTIONS:
                return _FUNCTIONS[name](value(argument))
            case Call(name, arguments):
                return complex(call(name, *(Scalar.of(value(argument)) for argument in arguments)))
        return complex(evaluate(node, {name: Scalar.of(at) for name, at in point.items()}, exact=False))

    return value(formula)
