"""Whether some comparisons of real letters can hold together, proved by the Z3 theorem prover.

Z3 decides any system of polynomial equations and inequalities exactly. Any other function becomes a new variable that
is tied to its argument by true facts, such as sin² + cos² = 1. That allows more solutions and never fewer, so "no
solution" is always a proof. A solution of the relaxed system is only a candidate, which the caller must test.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, reduce
from threading import Lock
from typing import Any, NamedTuple, TypeAlias

import sympy
import z3

from solver.algebra.cells import Comparison, Point
from solver.algebra.exactness import Exact

Term: TypeAlias = Any  # an expression of Z3, which ships no types

# The limit on Z3's steps gives the same verdict on any machine. The one on time catches work that it does not count.
_MOST_STEPS = 300_000
_MOST_MILLISECONDS = 3000
_DIGITS = 40
_HIGHEST_POWER = 64
_ODD_AND_RISING = (sympy.atan, sympy.sinh, sympy.tanh, sympy.asinh)
_ONE_AT_A_TIME = Lock()


class Search(NamedTuple):
    """If it is not proved that there is no solution, there may be a candidate for one."""

    is_impossible: bool
    candidate: Point | None = None


def search(conditions: Sequence[Comparison], whole: Collection[str]) -> Search:
    """The `whole` letters are positive whole numbers, and the others real."""
    with _ONE_AT_A_TIME:  # Z3 is not safe for threads
        return _search(conditions, whole)


def _search(conditions: Sequence[Comparison], whole: Collection[str]) -> Search:
    """Over the real numbers first, where the prover is complete."""
    problem = _Translation(whole, [bound for condition in conditions for bound in _bounds_in(condition)])
    facts = [*map(problem.comparison, conditions), *problem.facts]
    found = _solved(z3.Tactic("qfnra-nlsat", _context()).solver(), facts, problem)
    if found.is_impossible or not (problem.letters.keys() & whole):
        return found
    return _solved(z3.SimpleSolver(_context()), [*facts, *problem.integrality], problem)


def _bounds_in(condition: Comparison) -> Iterator[tuple[Exact, Exact]]:
    """The letter and the number of a condition such as a < π/4 or |a| > 1."""
    number, rest = condition.difference.as_independent(*condition.difference.free_symbols, as_Add=True)
    scale, letter = rest.as_coeff_Mul()
    letter = letter.args[0] if isinstance(letter, sympy.Abs) else letter
    if letter.is_Symbol and number != 0:
        yield letter, -number / scale


@cache
def _context() -> Any:
    return z3.Context()


def _solved(prover: Any, facts: list[Term], problem: _Translation) -> Search:
    prover.set(rlimit=_MOST_STEPS, timeout=_MOST_MILLISECONDS, ctrl_c=False)
    prover.add(*facts)
    verdict = prover.check()
    if verdict != z3.sat:
        return Search(verdict == z3.unsat)
    model = prover.model()
    values = {name: model.eval(letter, model_completion=True) for name, letter in problem.letters.items()}
    return Search(False, {name: float(value.as_decimal(20).rstrip("?")) for name, value in values.items()})


class _Complex(NamedTuple):
    """The imaginary part is the Python 0 where the value is known to be real."""

    real: Term
    imag: Term = 0

    @property
    def is_real(self) -> bool:
        return isinstance(self.imag, int)


def _sum(a: _Complex, b: _Complex) -> _Complex:
    return _Complex(a.real + b.real, a.imag + b.imag)


def _product(a: _Complex, b: _Complex) -> _Complex:
    if a.is_real and b.is_real:
        return _Complex(a.real * b.real)
    return _Complex(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)


def _same_sign(first: Term, second: Term) -> Term:
    return z3.And((first > 0) == (second > 0), (first < 0) == (second < 0))


class _Translation:
    """SymPy expressions as polynomials, with the facts that hold of the variables that this brings in."""

    def __init__(self, whole: Collection[str], bounds: Sequence[tuple[Exact, Exact]]) -> None:
        self._whole, self._bounds = whole, bounds
        self._known: dict[Exact, _Complex] = {}
        self._turns: dict[Exact, _Complex] = {}
        self._exponentials: list[tuple[Term, Term]] = []
        self.letters: dict[str, Term] = {}
        self.facts: list[Term] = []
        self.integrality: list[Term] = []

    def comparison(self, claim: Comparison) -> Term:
        """As in `cells.sign_at`, a value that is not real counts as positive."""
        value = self.of(claim.difference)
        zero, negative = z3.And(value.real == 0, value.imag == 0), z3.And(value.real < 0, value.imag == 0)
        holds = {"=": zero, "<": negative, "≤": z3.Or(zero, negative)}
        opposite = {"≠": "=", "≥": "<", ">": "≤"}
        return holds[claim.sign] if claim.sign in holds else z3.Not(holds[opposite[claim.sign]])

    def of(self, expression: Exact) -> _Complex:
        if expression not in self._known:
            self._known[expression] = self._translated(expression)
        return self._known[expression]

    def _fresh(self) -> Term:
        return z3.FreshReal("value", _context())

    def _number(self, value: object) -> Term:
        return z3.RealVal(Fraction(str(value)), _context())

    def _translated(self, node: Exact) -> _Complex:
        if node.is_Symbol:
            return _Complex(self._letter(node.name))
        if node.is_Rational or node.is_Float:
            return _Complex(self._number(node if node.is_Rational else node.evalf(_DIGITS)))
        if node is sympy.I:
            return _Complex(self._number(0), self._number(1))
        if node.is_Add or node.is_Mul:
            return reduce(_sum if node.is_Add else _product, map(self.of, node.args))
        value = self._power(*node.args) if node.is_Pow else self._function(node)
        return value if node.free_symbols else self._constant(node, value)

    def _letter(self, name: str) -> Term:
        letter = self.letters[name] = z3.Real(name, _context())
        if name in self._whole:
            self.facts.append(letter >= 1)
            self.integrality.append(z3.IsInt(letter))
        return letter

    def _constant(self, node: Exact, value: _Complex) -> _Complex:
        """An irrational number lies in a narrow interval."""
        with suppress(ValueError):
            real, imaginary = node.evalf(_DIGITS + 10).as_real_imag()
            for part, near in ((value.real, real), (value.imag, imaginary)):
                if not isinstance(part, int):
                    middle, margin = self._number(near), self._number(abs(near) / 10**_DIGITS)
                    self.facts += [middle - margin <= part, part <= middle + margin]
            if imaginary == 0:
                return _Complex(value.real)
        return value

    def _function(self, node: Exact) -> _Complex:
        arguments = [self.of(argument) for argument in node.args]
        match node, arguments:
            case sympy.Abs(), [inner] if inner.is_real:
                return _Complex(z3.If(inner.real < 0, -inner.real, inner.real))
            case sympy.Abs(), [inner]:
                size = self._fresh()
                self.facts += [size >= 0, size * size == inner.real * inner.real + inner.imag * inner.imag]
                return _Complex(size)
            case sympy.re() | sympy.im(), [inner]:
                return _Complex(self._number(0) + (inner.real if isinstance(node, sympy.re) else inner.imag))
            case sympy.exp(), [inner] if not inner.is_real:
                return self._complex_exponential(node.exp, inner)
        if all(argument.is_real for argument in arguments):
            return self._real_function(node, [argument.real for argument in arguments])
        return _Complex(self._fresh(), self._fresh())

    def _complex_exponential(self, exponent: Exact, inner: _Complex) -> _Complex:
        size = self._fresh()
        self.facts.append(self._is_exponential(size, inner.real))
        growth, turning = sympy.expand(exponent).as_independent(sympy.I, as_Add=True)
        angle = sympy.expand(turning / sympy.I)
        if self.of(growth).is_real and self.of(angle).is_real:
            return _product(_Complex(size), self._turn(angle))
        cosine, sine = self._fresh(), self._fresh()
        self.facts += [cosine * cosine + sine * sine == 1, z3.Implies(inner.imag == 0, cosine == 1)]
        return _Complex(size * cosine, size * sine)

    def _at_bounds(self, argument: Exact) -> list[Exact]:
        """The numbers that an argument in one letter takes at the bounds on that letter."""
        found = (argument.subs(letter, bound) for letter, bound in self._bounds if {letter} == argument.free_symbols)
        return [value for value in found if value.is_real]

    def _real_function(self, node: Exact, arguments: list[Term]) -> _Complex:
        value = self._fresh()
        match node:
            case sympy.Max() | sympy.Min():
                side = 1 if isinstance(node, sympy.Max) else -1
                self.facts += [side * value >= side * other for other in arguments]
                self.facts.append(z3.Or(*(value == other for other in arguments)))
            case sympy.cos() | sympy.sin():
                turn = self._turn(node.args[0])
                return _Complex(turn.real if isinstance(node, sympy.cos) else turn.imag)
            case sympy.tan():
                turn = self._turn(node.args[0])
                self.facts.append(value * turn.real == turn.imag)
            case sympy.exp():
                for end in self._at_bounds(node.exp):
                    self._exponentials.append((self.of(end).real, self.of(sympy.exp(end)).real))
                self.facts.append(self._is_exponential(value, arguments[0]))
            case sympy.log():
                angle = self._fresh()
                self.facts.append(z3.Implies(arguments[0] > 0, z3.And(angle == 0, _same_sign(value, arguments[0] - 1))))
                return _Complex(value, angle)
            case sympy.cosh():
                self.facts.append(value >= 1)
            case _ if isinstance(node, _ODD_AND_RISING):
                self.facts.append(_same_sign(value, arguments[0]))
            case _:
                return _Complex(value, self._fresh())
        return _Complex(value)

    def _is_exponential(self, value: Term, exponent: Term) -> Term:
        """The exponential is positive, lies above its tangent at 0, and rises."""
        rises = [_same_sign(value - other, exponent - power) for power, other in [(0, 1), *self._exponentials]]
        self._exponentials.append((exponent, value))
        return z3.And(value > 0, value >= 1 + exponent, *rises)

    def _turn(self, angle: Exact) -> _Complex:
        """cos + j sin, with the sign of each in the half turns around zero. The cosine falls from 0 to π."""
        if angle.could_extract_minus_sign():
            mirrored = self._turn(-angle)
            return _Complex(mirrored.real, -mirrored.imag)
        if angle not in self._turns:
            cosine, sine = self._turns[angle] = _Complex(self._fresh(), self._fresh())
            at, pi = self.of(angle).real, self.of(sympy.pi).real
            self.facts.append(cosine * cosine + sine * sine == 1)
            for half in range(-2, 3):
                side = 1 if half % 2 == 0 else -1
                for wave, gap in ((sine, at - half * pi), (cosine, at - half * pi + pi / 2)):
                    self.facts.append(z3.Implies(z3.And(-pi < gap, gap < pi), _same_sign(side * wave, gap)))
            for end in (abs(value) for value in self._at_bounds(angle) if abs(value) <= sympy.pi):
                size = z3.If(at < 0, -at, at)
                falls = _same_sign(self.of(sympy.cos(end)).real - cosine, size - self.of(end).real)
                self.facts.append(z3.Implies(size <= pi, falls))
            if not (half_turns := sympy.expand(angle / sympy.pi)).has(sympy.pi):
                self.integrality.append((sine == 0) == z3.IsInt(self.of(half_turns).real))
        return self._turns[angle]

    def _power(self, base: Exact, exponent: Exact) -> _Complex:
        inner = self.of(base)
        if exponent.is_negative:
            inverse, divisor = self._fresh(), self.of(base**-exponent)
            if divisor.is_real:
                self.facts.append(inverse * divisor.real == 1)
                return _Complex(inverse)
            self.facts.append(inverse * (divisor.real * divisor.real + divisor.imag * divisor.imag) == 1)
            return _Complex(inverse * divisor.real, -inverse * divisor.imag)
        if exponent.is_Integer and exponent <= _HIGHEST_POWER:
            return reduce(_product, [inner] * int(exponent))
        if inner.is_real and exponent.is_Rational and exponent.q == 2:
            return self._root(inner.real) if exponent.p == 1 else _product(self.of(base ** (exponent - 1)), inner)
        value, power = _Complex(self._fresh(), self._fresh()), self.of(exponent)
        if inner.is_real and power.is_real:
            squared = value.real * value.real + value.imag * value.imag
            grows = _same_sign(squared - 1, (inner.real * inner.real - 1) * power.real)
            self.facts.append(z3.Implies(inner.real != 0, z3.And(squared > 0, grows)))
            self.facts.append(z3.Implies(z3.And(inner.real == 0, power.real > 0), squared == 0))
            self.facts.append(z3.Implies(inner.real > 0, z3.And(value.real > 0, value.imag == 0)))
        return value

    def _root(self, radicand: Term) -> _Complex:
        real, imaginary = self._fresh(), self._fresh()
        self.facts += [real >= 0, imaginary >= 0, real * imaginary == 0]
        self.facts.append(real * real - imaginary * imaginary == radicand)
        return _Complex(real, imaginary)
