"""Numbers that hold letters: their factors, their square roots, and their real and imaginary parts."""

from __future__ import annotations

from functools import lru_cache

import sympy

from solver.algebra.exactness import Exact
from solver.algebra.multivariate import cancelled, expanded, factored
from solver.algebra.scalar import J, Scalar


def square_root(value: Scalar) -> Scalar | None:
    """A root of a number times a perfect square, such as ja for -a²; None of anything else."""
    number, rest = factored(value.expression).as_independent(*value.expression.free_symbols, as_Add=False)
    root = Scalar.of(number) ** Scalar.of("1/2")
    for factor in sympy.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if factor != 1 and not (power.is_even or base.is_positive):
            return None
        root = root * Scalar.of(base ** (power / 2))
    return root


def rectangular(value: Scalar) -> tuple[Scalar, Scalar]:
    """The real and the imaginary part, each in lowest terms. A letter's e^(jθ) becomes cos θ + j sin θ."""
    real, imaginary = _rectangular(value.expression)
    return Scalar.of(real), Scalar.of(imaginary)


def in_rectangular_form(value: Scalar) -> Scalar:
    if not value.is_symbolic or not value.expression.has(sympy.I):
        return value
    real, imaginary = rectangular(value)
    return Scalar.of(real.expression + J.expression * imaginary.expression)


@lru_cache(maxsize=512)
def _rectangular(exact: Exact) -> tuple[Exact, Exact]:
    turns = {power: _by_euler(power.exp) for power in exact.atoms(sympy.exp) if power.has(sympy.I)}
    top, bottom = sympy.fraction(sympy.together(sympy.expand_trig(exact.xreplace(turns))))
    (a, b), (c, d) = (_parts(side) for side in (top, bottom))
    if d == 0:
        return _lowest(a, c), _lowest(b, c)
    return _lowest(a * c + b * d, c * c + d * d), _lowest(b * c - a * d, c * c + d * d)


def _by_euler(exponent: Exact) -> Exact:
    growth, angle = sympy.expand(exponent).as_independent(sympy.I, as_Add=True)
    angle = sympy.expand(angle / sympy.I)
    return sympy.exp(growth) * (sympy.cos(angle) + sympy.I * sympy.sin(angle))


def _parts(polynomial: Exact) -> tuple[Exact, Exact]:
    real, imaginary = _without_squared_sines(polynomial).as_independent(sympy.I, as_Add=True)
    return real, imaginary.xreplace({sympy.I: sympy.S.One})


def _without_squared_sines(polynomial: Exact) -> Exact:
    """With 1 - cos² for sin², equal polynomials in a sine and a cosine look alike."""
    whole = expanded(polynomial)
    powers = (power for power in whole.atoms(sympy.Pow) if isinstance(power.base, sympy.sin) and power.exp.is_Integer)
    fewer = {
        power: power.base ** (power.exp % 2) * (1 - sympy.cos(*power.base.args) ** 2) ** (power.exp // 2)
        for power in powers
    }
    return expanded(whole.xreplace(fewer))


def _lowest(top: Exact, bottom: Exact) -> Exact:
    top, bottom = sympy.fraction(cancelled(_without_squared_sines(top) / _without_squared_sines(bottom)))
    for cosine in bottom.atoms(sympy.cos):
        sine = sympy.sin(*cosine.args)
        # Cancelling may have taken one half of (1 - cos)(1 + cos) away.
        for half in (1, -1):
            while bottom != 0 and expanded(bottom.xreplace({cosine: sympy.Integer(half)})) == 0:
                other = 1 + half * cosine
                top, bottom = top * other, cancelled(bottom / (1 - half * cosine)) * sine**2
                top, bottom = sympy.fraction(cancelled(top / bottom))
    return factored(top / bottom)
