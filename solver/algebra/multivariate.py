"""Sums, products, lowest terms and factors of rational functions of many letters, within a limit on their size.

The results are those of SymPy's `expand`, `cancel` and `factor`. Those work on expression trees and dense polynomials,
whose cost grows steeply with the number of letters. Here the polynomials are sparse.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache, reduce
from math import prod
from random import Random
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy.polys.galoistools import gf_gcd, gf_strip

from solver.errors import LimitError

Exact: TypeAlias = Any  # a SymPy expression; SymPy ships no types
Sparse: TypeAlias = Any  # a SymPy `PolyElement` with whole coefficients

MOST_TERMS = 2000
MOST_PRODUCTS = 250_000
_PRIME = 2**61 - 1


class SizeError(LimitError):
    """An expression in letters is too large to work with."""


class _Quotient(NamedTuple):
    """In lowest terms."""

    top: Sparse
    bottom: Sparse


@lru_cache(maxsize=65536)
def is_rational(node: Exact) -> bool:
    """Whether it is made by the four operations from fractions, j, surds, letters, and their sines and cosines."""
    if node.is_Add or node.is_Mul:
        return all(map(is_rational, node.args))
    if node.is_Pow:
        return is_rational(node.base) if node.exp.is_Integer else _is_constant(node)
    if isinstance(node, sympy.sin | sympy.cos):
        return bool(node.args[0].as_coeff_Mul()[1].is_Symbol)
    return bool(node.is_Symbol or node.is_Rational) or _is_constant(node)


def _is_constant(node: Exact) -> bool:
    """j or a surd. Among polynomials it counts as one more letter, so its square is known only in an expression."""
    return node is sympy.I or bool(node.is_Pow and node.base.is_Integer and node.exp is sympy.S.Half)


def _has_constant(exact: Exact) -> bool:
    return any(map(_is_constant, _generators(exact)))


@lru_cache(maxsize=65536)
def divides_by_a_sum(node: Exact) -> bool:
    if node.is_Pow and node.exp.is_negative and node.base.is_Add:
        return True
    return any(map(divides_by_a_sum, node.args))


def expanded(exact: Exact, splits_exponents: bool = True) -> Exact:
    """As `sympy.expand`. Unless `splits_exponents`, a sum in an exponent stays there."""
    if not is_rational(exact) or divides_by_a_sum(exact):
        result = sympy.expand(exact, power_exp=splits_exponents)
        require_few_terms(len(result.args))
        return result
    top, bottom = _as_quotient(exact)
    ((lowest, divisor),) = bottom.items()
    return _as_expression(top, lowest, divisor)


def cancelled(exact: Exact) -> Exact:
    """As `sympy.cancel`."""
    if not is_rational(exact) or sympy.I in _generators(exact):
        return sympy.cancel(exact)
    try:
        if _has_constant(exact):
            top, bottom = map(expanded, exact.as_numer_denom())
            exact = sympy.Mul(top, sympy.Pow(bottom, -1, evaluate=False), evaluate=False)
        top, bottom = _as_quotient(exact)
    except ZeroDivisionError:
        return sympy.zoo
    if bottom.LC < 0:
        top, bottom = -top, -bottom
    return _as_expression(top) / _as_expression(bottom)


@lru_cache(maxsize=4096)
def factored(exact: Exact) -> Exact:
    """As `sympy.factor`."""
    if not (is_rational(exact) and exact.free_symbols) or _hides_a_constant(exact):
        return sympy.factor(exact)
    ring = _ring(_generators(exact))
    number, powers = sympy.S.One, []
    for part in sympy.Mul.make_args(exact):
        base, power = (part, 1) if _is_constant(part) else part.as_base_exp()
        for side, count in zip(_quotient(base, ring), (power, -power), strict=True):
            if not side:
                return sympy.S.Zero**count
            factors = [factor if factor.LC > 0 else -factor for factor in _irreducible_factors(side)]
            number *= sympy.Rational(side.LC, prod(factor.LC for factor in factors)) ** count
            powers += [_as_expression(factor) ** count for factor in factors]
    rest = sympy.Mul(*powers)
    if rest.is_Add and abs(number) != 1:
        return sympy.Mul(number, rest, evaluate=False)  # SymPy would multiply the bracket out
    return number * rest


def _hides_a_constant(product: Exact) -> bool:
    """Whether its factors depend on the square of j or of a surd."""
    if not _has_constant(product):
        return False
    bases = (part.as_base_exp()[0] for part in sympy.Mul.make_args(product))
    return product.has(sympy.I) or any(divides_by_a_sum(base) or expanded(base) != base for base in bases)


def coefficients_of(polynomial: Exact, letter: Exact) -> list[Exact]:
    """In rising powers of the letter. Empty if the expression is no polynomial in it."""
    if is_rational(polynomial) and not _has_constant(polynomial) and letter in (generators := _generators(polynomial)):
        top, bottom = _as_quotient(polynomial)
        if bottom.is_one and not any(other.has(letter) for other in generators - {letter}):
            at = top.ring.symbols.index(letter)
            return [_as_expression(top.coeff_wrt(at, power)) for power in range(max(top.degree(at), 0) + 1)]
    found = polynomial.as_poly(letter)
    return [] if found is None else list(found.all_coeffs()[::-1])


def share_no_factor(first: Sequence[Exact], second: Sequence[Exact]) -> bool:
    """Of two polynomials with these coefficients, from the highest power down. True is a proof, and False is none."""
    whole = sympy.Tuple(*first, *second)
    generators = sorted(_generators(whole), key=str)
    # Two generators in one letter, such as its sine and its cosine, cannot take values independently.
    if not all(map(is_rational, whole)) or _has_constant(whole) or len(generators) != len(whole.free_symbols):
        return False
    values = whole.xreplace(dict(zip(generators, map(sympy.Integer, _point(len(generators))), strict=True)))
    if not all(value.is_Rational and value.q % _PRIME for value in values):
        return False
    images = [value.p * pow(value.q, -1, _PRIME) % _PRIME for value in values]
    return _are_coprime(images[: len(first)], images[len(first) :])


def require_few_terms(count: int, most: int = MOST_TERMS) -> None:
    if count > most:
        raise _too_large(f"{most:,} terms")


def _too_large(limit: str) -> SizeError:
    return SizeError(f"an expression in letters is past the limit of {limit}", "Put numbers for some of the letters.")


@lru_cache(maxsize=65536)
def _generators(node: Exact) -> frozenset[Exact]:
    if node.is_Symbol or node.is_Function or _is_constant(node):
        return frozenset([node])
    return frozenset().union(*map(_generators, node.args))


@lru_cache(maxsize=1024)
def _ring(generators: frozenset[Exact]) -> Any:
    """With the generators in SymPy's own order, on which the sign of a denominator depends."""
    ordered = sympy.Poly(sympy.Add(*generators - {sympy.I} or [sympy.Dummy()])).gens
    return sympy.ring([*ordered, *generators & {sympy.I}], sympy.ZZ)[0]


def _as_quotient(exact: Exact) -> _Quotient:
    return _quotient(exact, _ring(_generators(exact)))


@lru_cache(maxsize=16384)
def _quotient(node: Exact, ring: Any) -> _Quotient:
    if node.is_Rational:
        return _Quotient(ring(node.p), ring(node.q))
    if node.is_Add:
        return _sum([_quotient(term, ring) for term in node.args], ring)
    if node.is_Mul:
        return reduce(_product, (_quotient(factor, ring) for factor in node.args))
    if not node.is_Pow or _is_constant(node):
        return _Quotient(ring.gens[ring.symbols.index(node)], ring.one)
    top, bottom = (_power(side, abs(int(node.exp))) for side in _quotient(node.base, ring))
    if node.exp > 0:
        return _Quotient(top, bottom)
    if not top:
        raise ZeroDivisionError
    return _Quotient(bottom, top)


def _sum(terms: list[_Quotient], ring: Any) -> _Quotient:
    tops: dict[Sparse, dict[tuple[int, ...], int]] = defaultdict(lambda: defaultdict(int))
    for term in terms:
        for monomial, coefficient in term.top.items():
            tops[term.bottom][monomial] += coefficient
    top, bottom = ring.zero, ring.one
    for other_bottom, coefficients in tops.items():
        _, other_top, other_bottom = _cofactors(ring.from_dict(coefficients), other_bottom)
        shared, own, other = _cofactors(bottom, other_bottom)
        # Both fractions are in lowest terms, so only what their denominators share can cancel.
        _, top, shared = _cofactors(_times(top, other) + _times(other_top, own), shared)
        bottom = _times(_times(own, other), shared)
    require_few_terms(len(top))
    return _Quotient(top, bottom if top else ring.one)


def _product(first: _Quotient, second: _Quotient) -> _Quotient:
    _, first_top, second_bottom = _cofactors(first.top, second.bottom)
    _, second_top, first_bottom = _cofactors(second.top, first.bottom)
    return _Quotient(_times(first_top, second_top), _times(first_bottom, second_bottom))


def _power(base: Sparse, count: int) -> Sparse:
    return base**count if len(base) == 1 else reduce(_times, [base] * count)


def _times(first: Sparse, second: Sparse) -> Sparse:
    if len(first) * len(second) > MOST_PRODUCTS:
        raise _too_large(f"{MOST_PRODUCTS:,} products of terms")
    product = first * second
    require_few_terms(len(product))
    return product


def _as_expression(polynomial: Sparse, lowest: tuple[int, ...] = (), divisor: int = 1) -> Exact:
    """The sum of its terms, each over the divisor and the monomial with the `lowest` exponents."""
    ring = polynomial.ring
    terms = []
    for monomial, coefficient in polynomial.items():
        exponents = ring.monomial_ldiv(monomial, lowest) if lowest else monomial
        powers = tuple((base, power) for base, power in zip(ring.symbols, exponents, strict=True) if power)
        terms.append(_term(coefficient, divisor, powers))
    return sympy.Add(*terms)


@lru_cache(maxsize=65536)
def _term(coefficient: int, divisor: int, powers: tuple[tuple[Exact, int], ...]) -> Exact:
    return sympy.Mul(sympy.Rational(coefficient, divisor), *(base**power for base, power in powers))


def _cofactors(first: Sparse, second: Sparse) -> tuple[Sparse, Sparse, Sparse]:
    """The greatest common divisor, and what is left of each."""
    if len(second) == 1 and second.is_one:
        return second, first, second
    if min(len(first), len(second)) <= 1:
        return first.cofactors(second)  # type: ignore[no-any-return]
    shared = _common_divisor([first, second])
    if shared.is_one:
        return shared, first, second
    return shared, first.exquo(shared), second.exquo(shared)


def _common_divisor(polynomials: Collection[Sparse]) -> Sparse:
    shared, *others = sorted(polynomials, key=len)
    for other in others:
        if shared.is_one:
            break
        shared = _divisor_of_two(shared, other)
    return shared


def _divisor_of_two(first: Sparse, second: Sparse) -> Sparse:
    """A divisor that lacks some generators divides each coefficient of their powers, and those are far smaller."""
    if min(len(first), len(second)) == 1:
        return first.gcd(second)
    images = enumerate(zip(_images(first), _images(second), strict=True))
    absent = [at for at, (one, other) in images if len(one) + len(other) > 2 and _are_coprime(one, other)]
    if absent:
        return _common_divisor([*_coefficients(first, absent), *_coefficients(second, absent)])
    return first.gcd(second) if second.rem(first) else first


def _images(polynomial: Sparse) -> list[list[int]]:
    """For each generator, the coefficients of its falling powers modulo a prime, with numbers put for the others."""
    point = _point(polynomial.ring.ngens)
    images = [[0] * (degree + 1) for degree in polynomial.degrees()]
    for monomial, coefficient in polynomial.items():
        value = coefficient * prod(map(pow, point, monomial))
        for image, power in zip(images, monomial, strict=True):
            image[-1 - power] += value
    return [[value % _PRIME for value in image] for image in images]


@lru_cache(maxsize=64)
def _point(count: int) -> list[int]:
    return Random(count).sample(range(2, 10_000), count)


def _are_coprime(first: list[int], second: list[int]) -> bool:
    """While the first image keeps its degree, so does the image of any common divisor. So True is a proof."""
    return bool(first[0]) and len(gf_gcd(first, gf_strip(second), _PRIME, sympy.ZZ)) == 1


def _coefficients(polynomial: Sparse, generators: Collection[int]) -> list[Sparse]:
    """Its coefficients as a polynomial in the generators at these places."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
    for monomial, coefficient in polynomial.items():
        rest = tuple(0 if at in generators else power for at, power in enumerate(monomial))
        groups[tuple(monomial[at] for at in generators)][rest] = coefficient
    return [polynomial.new(group) for group in groups.values()]


@lru_cache(maxsize=4096)
def _irreducible_factors(polynomial: Sparse) -> tuple[Sparse, ...]:
    """With repeats, and up to a constant. Those that are repeated or lack a generator come off without a search."""
    degrees = {at: degree for at, degree in enumerate(polynomial.degrees()) if degree}
    if not degrees:
        return ()
    polynomial = polynomial.primitive()[1]
    for at in sorted(degrees, key=degrees.__getitem__):
        content = _common_divisor(_coefficients(polynomial, [at]))
        if not content.is_ground:
            return _irreducible_factors(content) + _irreducible_factors(polynomial.exquo(content))
        if degrees[at] == 1 or _stays_irreducible(polynomial, at):
            return (polynomial,)
        repeated = _common_divisor([polynomial, polynomial.diff(at)])
        if not repeated.is_ground:
            return _irreducible_factors(repeated) + _irreducible_factors(polynomial.exquo(repeated))
    return tuple(factor for factor, count in polynomial.factor_list()[1] for _ in range(count))


def _stays_irreducible(polynomial: Sparse, at: int) -> bool:
    """Whether it keeps its degree in one generator, and has no factor, with numbers put for the others."""
    point = list(_point(polynomial.ring.ngens))
    point[at] = 1
    image = [0] * (polynomial.degree(at) + 1)
    for monomial, coefficient in polynomial.items():
        image[-1 - monomial[at]] += coefficient * prod(map(pow, point, monomial))
    return bool(image[0] and sympy.Poly(image, sympy.Dummy()).is_irreducible)
