"""Partial fractions, with each residue worked."""

from __future__ import annotations

from collections.abc import Iterable
from string import ascii_uppercase

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Derivative, Formula, Group, Named, Symbol
from solver.algebra.partial_fractions import Term, partial_fractions, pole_factor
from solver.algebra.polynomial import Polynomial, multiplied
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.systems import abridged

WORKED_IN_FULL = 4
_LONGEST_GENERAL_FORM = 8
_LONGEST_DERIVATIVE = 2


@frozen
class Fraction:
    """residue/(s - pole)^power or residue/(1 - pole z⁻¹)^power, with its quantities."""

    pole: Quantity[Scalar]
    power: int
    residue: Quantity[Scalar]

    @property
    def term(self) -> Term:
        return Term(self.pole.value, self.power, self.residue.value)


def _factor(variable: Symbol, pole: Formula) -> Formula:
    return 1 - pole * write.z**-1 if variable == write.z else variable - pole


def written_term(variable: Symbol, term: Term) -> Formula:
    return term.residue / pole_factor(variable, term.pole).written(variable) ** term.power


def pole_order(term: Term) -> tuple[float, float, bool, int]:
    """Real poles first, from the right; each conjugate pair together, upper half first."""
    pole = complex(term.pole)
    return float(f"{abs(pole.imag):.12g}"), -float(f"{pole.real:.12g}"), pole.imag < 0, term.power


def work_fractions(sheet: Sheet, function: Named[Ratio], tag: str = "") -> list[Fraction]:
    """Expand a strictly proper function. `tag` is the residues' letter in a second expansion."""
    ratio = function.value
    variable = ratio.variable
    terms = sorted(partial_fractions(ratio), key=pole_order)
    orders = {term.pole: term.power for term in terms}
    poles = {
        value: sheet.derive(
            f"{'q' if tag else 'p'}_{number}",
            value,
            show=False,
            group=f"poles{tag}",
            aliases=(f"s_{number}",) * (variable == write.s),
        )
        for number, value in enumerate(orders, 1)
    }
    if len(poles) <= _LONGEST_GENERAL_FORM:
        found = write.listing(write.eq(pole, pole.value) for pole in poles.values())
        sheet.say("The poles are {}." if len(poles) > 1 else "The pole is {}.", found)
    letter = tag or "A"
    general = [
        Symbol(f"{letter}_{at}") / _factor(variable, poles[term.pole]) ** term.power for at, term in enumerate(terms, 1)
    ]
    sheet.state(write.eq(function, write.add_abridged(general, _LONGEST_GENERAL_FORM - 3)))
    sheet.say("For each residue, cover up the pole’s own factor and put the pole into what is left.")
    if max(orders.values()) > 1:
        sheet.say(
            "At a repeated pole that gives the highest power’s residue. Each lower power takes one more derivative "
            "with respect to {}.",
            write.eq(Symbol("v"), write.z**-1) if variable == write.z else variable,
        )
    done: dict[tuple[Scalar, int], Fraction] = {}
    for number, term in enumerate(terms, 1):
        name, show = f"{letter}_{number}", number <= WORKED_IN_FULL
        aliases = () if tag else (f"c_{number}", f"r_{number}", *ascii_uppercase[number - 1 : min(number, 6)])
        twin = done.get((term.pole.conjugate(), term.power)) if ratio.is_real else None
        if twin is not None:
            residue = sheet.let(name, write.conj(twin.residue), show=show, aliases=aliases, group=f"residues{tag}")
        elif orders[term.pole] == 1 and show:
            formula = _covered(ratio, poles, orders, term.pole, poles[term.pole])
            cover = write.evaluated(_factor(variable, poles[term.pole]) * function, variable, poles[term.pole])
            residue = sheet.let(name, formula, lead=cover, aliases=aliases, group=f"residues{tag}")
        else:
            forms = _derivative_forms(ratio, poles, orders, term) if show else []
            residue = sheet.derive(
                name,
                term.residue,
                *forms,
                write.number(term.residue),
                show=show,
                aliases=aliases,
                group=f"residues{tag}",
            )
        done[term.pole, term.power] = Fraction(poles[term.pole], term.power, residue)
    fractions = list(done.values())
    if len(terms) > WORKED_IN_FULL:
        sheet.say("The others follow in the same way.")
        rows = ((at, part.pole.value, part.power, part.residue.value) for at, part in enumerate(fractions, 1))
        sheet.table([write.k, "pole", "power", Symbol(f"{letter}_k")], rows)
    sheet.equate(function, write.add(written_term(variable, part.term) for part in fractions if part.residue.value))
    return fractions


def _covered(
    ratio: Ratio, poles: dict[Scalar, Quantity[Scalar]], orders: dict[Scalar, int], pole: Scalar, point: Formula
) -> Formula:
    """What is left of the function without one pole's factor, at a point."""
    variable = ratio.variable
    others = (_factor(variable, poles[value]) ** order for value, order in orders.items() if value != pole)
    return (abridged(ratio.numerator.written(variable)) / write.multiply(others)).replaced({variable: point})


def _derivative_forms(
    ratio: Ratio, poles: dict[Scalar, Quantity[Scalar]], orders: dict[Scalar, int], term: Term
) -> list[Formula]:
    """A repeated pole's residues are derivatives of the covered-up function, in s or in v = z⁻¹."""
    order, is_digital = orders[term.pole] - term.power, ratio.is_digital
    x = Symbol("v") if is_digital else write.s
    others = (
        _in(pole_factor(ratio.variable, value), x) ** power for value, power in orders.items() if value != term.pole
    )
    left = _in(ratio.numerator, x) / write.multiply(others)
    point = write.number(1 / term.pole if is_digital else term.pole)
    if not order:
        return [write.evaluated(left, x, point)]
    scale = write.factorial(order) * Group(-write.number(term.pole)) ** order if is_digital else write.factorial(order)
    forms = [1 / scale * write.evaluated(Derivative(left, x, order), x, point)]
    top = ratio.numerator
    bottom = multiplied(
        pole_factor(ratio.variable, value) ** power for value, power in orders.items() if value != term.pole
    )
    if 0 < bottom.degree <= _LONGEST_DERIVATIVE:
        for done in range(1, order + 1):
            top = top.derivative() * bottom - top * bottom.derivative() * done
        forms.append(1 / scale * write.evaluated(_in(top, x) / _in(bottom, x) ** (order + 1), x, point))
    return forms


def _in(polynomial: Polynomial, variable: Symbol) -> Formula:
    terms = polynomial.terms(variable)
    return write.add(terms if variable == write.s else terms[::-1])


def real_sections(variable: Symbol, terms: Iterable[Term], is_real: bool = True) -> list[Ratio]:
    """One section for each term, with each conjugate pair added into a real one."""
    sections = []
    for term in terms:
        single = Ratio.of(variable, [], [pole_factor(variable, term.pole)] * term.power, term.residue)
        if term.residue and (term.pole.is_real or not is_real):
            sections.append(single)
        elif term.residue and term.pole.imag > 0:
            sections.append(with_conjugate(single))
    return sections


def with_conjugate(ratio: Ratio) -> Ratio:
    """A ratio with linear factors below, plus its conjugate."""
    mirrored = [Polynomial.of(map(Scalar.conjugate, factor.coefficients)) for factor in ratio.below]
    top = ratio.numerator
    for factor in mirrored:
        top = top * factor
    pairs = [_real_part(factor * twin) for factor, twin in zip(ratio.below, mirrored, strict=True)]
    return Ratio.of(ratio.variable, [_real_part(top) * 2], pairs)


def _real_part(polynomial: Polynomial) -> Polynomial:
    return Polynomial.of(value.real.tidy() for value in polynomial.coefficients)
