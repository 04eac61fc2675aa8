"""The sparse arithmetic in letters gives SymPy's own forms, and refuses what is too large."""

from random import Random

import pytest
import sympy

from solver.algebra.multivariate import cancelled, coefficients_of, expanded, factored, share_no_factor
from solver.errors import LimitError

a, b, c, d = sympy.symbols("a b c_1 theta", real=True)
GENERATORS = (a, b, c, sympy.cos(d), sympy.Symbol("T", positive=True))


def bracket(random):
    weights = (1, -1, 2, -3, sympy.Rational(1, 2))
    terms = (sympy.Mul(*random.choices(GENERATORS, k=size)) for size in random.sample((0, 1, 2, 3), 2))
    return sum(random.choice(weights) * term for term in terms)


@pytest.mark.parametrize("seed", range(20))
def test_the_forms_are_those_of_sympy(seed):
    random = Random(seed)
    p, q, r, s = (bracket(random) for _ in range(4))
    product = sympy.expand(p * q**2 * r)
    quotient = product / sympy.expand(q * s) + r / s
    assert expanded(p * q**2 / (3 * a) - r) == sympy.expand(p * q**2 / (3 * a) - r)
    assert cancelled(quotient) == sympy.cancel(quotient)
    for exact in (p, product, product / s, 1 / p + 1 / q):
        assert factored(exact) == sympy.factor(exact)
    assert coefficients_of(product, a) == sympy.Poly(product, a).all_coeffs()[::-1]


@pytest.mark.parametrize("seed", range(10))
def test_j_and_surds_keep_their_squares(seed):
    random = Random(seed)
    p, q, r = (bracket(random) for _ in range(3))
    first, second = p + sympy.sqrt(2) * q, r - sympy.sqrt(2) * a
    assert expanded((p + sympy.I * q) ** 3 * second) == sympy.expand((p + sympy.I * q) ** 3 * second)
    assert cancelled(first * second / (p * second + 1)) == sympy.cancel(first * second / (p * second + 1))
    for exact in (first * second, sympy.expand(first * second * r) / first, sympy.sqrt(2) * p):
        assert factored(exact) == sympy.factor(exact)


def test_factors_that_hold_every_letter_are_found():
    assert factored(a**4 - b**4) == (a - b) * (a + b) * (a**2 + b**2)


def test_a_hidden_zero_divisor_gives_no_value():
    assert cancelled(1 / ((a + 1) ** 2 - a**2 - 2 * a - 1)) is sympy.zoo


def test_polynomials_are_called_coprime_only_if_they_are():
    one = sympy.S.One
    assert share_no_factor([one, -a - b, a * b], [one, -c])
    assert not share_no_factor([one, -a - b, a * b], [1 / c, -b / c])
    assert not share_no_factor([one, sympy.sin(d) ** 2], [one, 1 - sympy.cos(d) ** 2])


def test_a_product_of_too_many_terms_is_refused():
    with pytest.raises(LimitError, match=r"limit of .* terms"):
        expanded(sympy.Mul(*(1 + letter for letter in sympy.symbols("a:p"))))
