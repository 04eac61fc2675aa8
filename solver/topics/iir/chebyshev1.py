"""The Chebyshev I prototype: an equiripple passband, with its poles on an ellipse."""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import write
from solver.algebra.formula import Applied, Formula, FormulaLike, Named, Symbol
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.write import Omega, acosh, cos, cosh, j, k, pi, s, sin, sqrt
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.topics.common.plots import response_label
from solver.topics.iir import butterworth, prototype
from solver.topics.iir.chebyshev_polynomial import by_recursion
from solver.topics.iir.prototype import Target

_HIGHEST_RECURSION = 12


def chebyshev_order(sheet: Sheet, target: Target, law: Formula) -> Quantity[Scalar]:
    """The order of either Chebyshev family, whose squared gain is `law`."""

    def bound() -> tuple[Formula, dict[str, FormulaLike]]:
        passband, stopband, epsilon, discrimination = target.known()
        sheet.say(
            "The filter has {}. To meet both edges it needs an order of", write.eq(response_label(False) ** 2, law)
        )
        slips: dict[str, FormulaLike] = {
            "Butterworth’s formula was used for a Chebyshev filter": butterworth.order_bound(target),
            "ε² and λ² were used for ε and λ": acosh(discrimination**2 / epsilon**2) / acosh(stopband / passband),
        }
        return acosh(discrimination / epsilon) / acosh(stopband / passband), slips

    return prototype.find_order(sheet, target, bound)


def edge_ratio(target: Target, order: Quantity[Scalar]) -> Formula:
    """The ratio of the two edges that a Chebyshev filter of this order really reaches."""
    _, _, epsilon, discrimination = target.known()
    return cosh(1 / order * acosh(discrimination / epsilon))


def polynomial_at(argument: Formula) -> Formula:
    return Applied(Symbol("C_N"), argument)


def design(sheet: Sheet, target: Target) -> tuple[Quantity[Scalar], Quantity[Ratio]]:
    epsilon, edge = target.epsilon, target.edge or target.passband
    assert epsilon and edge
    order = chebyshev_order(sheet, target, 1 / (1 + epsilon**2 * polynomial_at(Omega / edge) ** 2))
    with sheet.step("Find the Chebyshev polynomial and the 3 dB frequency"):
        if target.matches_stopband and target.stopband:
            sheet.say("To meet the stopband edge exactly, keep the ripple and let it run on to")
            edge = sheet.let("Omega_e", target.stopband / edge_ratio(target, order))
        _polynomial_and_half_power(sheet, order, epsilon, edge)
    with sheet.step("Find the axes of the pole ellipse", weight=2):
        squared = {
            "ε² was used for ε": 1 / epsilon**2 + sqrt(1 + 1 / epsilon**4),
            "ε² was put for 1/ε² under the root": 1 / epsilon + sqrt(1 + epsilon**2),
        }
        mu = sheet.let("mu", 1 / epsilon + sqrt(1 + 1 / epsilon**2), slips=squared, aliases=("alpha",))
        minor = sheet.let("a", edge * ((mu ** (1 / order) - mu ** (-1 / order)) / 2), aliases=("r",))
        major = sheet.let("b", edge * ((mu ** (1 / order) + mu ** (-1 / order)) / 2), aliases=("R",))
    with sheet.step("Place the poles", weight=2):
        sheet.say("The poles lie on the left half of that ellipse, at the angles")
        angles = prototype.pole_angles(sheet, order)
        poles = prototype.place_poles(
            sheet, len(angles), lambda at: minor * cos(angles[at]) + j * major * sin(angles[at]), edge, angles
        )
        sheet.figure(
            prototype.pole_caption(", on their ellipse"),
            lambda: prototype.s_plane(poles, axes=(minor.value, major.value)),
        )
    with sheet.step("Form the low-pass system function", weight=2):
        factors = _by_coefficients(sheet, order, epsilon, edge, prototype.pair_poles(sheet, poles))
        gain = prototype.equiripple_gain(sheet, order, epsilon, factors)
        return order, prototype.assemble(sheet, target, gain, factors, edge)


def _polynomial_and_half_power(
    sheet: Sheet, order: Quantity[Scalar], epsilon: Quantity[Scalar], edge: Named[Scalar]
) -> None:
    if order.value <= _HIGHEST_RECURSION:
        by_recursion(sheet, int(order.value), worked=1)
    sheet.say("The power is halved where {}.", write.eq(polynomial_at(Omega / edge), 1 / epsilon))
    if epsilon.value <= 1:
        formula = edge * cosh(1 / order * acosh(1 / epsilon))
    else:
        sheet.say("The ripple is deeper than 3 dB, so that happens inside the passband, last at")
        formula = edge * cos(1 / order * write.acos(1 / epsilon))
    sheet.let("Omega_3dB", formula, aliases=("Omega_c", "omega_3dB", "Omega_3"))


def _by_coefficients(
    sheet: Sheet,
    order: Quantity[Scalar],
    epsilon: Quantity[Scalar],
    edge: Named[Scalar],
    factors: Sequence[Quantity[Ratio]],
) -> Sequence[Named[Ratio]]:
    """The same factors by the tabulated route, which needs no complex numbers."""
    pairs = int(order.value) // 2
    b_k, c_k = Symbol("b_k"), Symbol("c_k")
    sheet.say(
        "The same factors come without complex numbers as {}, where",
        s**2 + b_k * edge * s + c_k * edge**2 if pairs else s + Symbol("y_N") * edge,
    )
    y = sheet.let("y_N", write.sinh(1 / order * write.asinh(1 / epsilon)), aliases=("c_0", "y"))
    angle = (2 * k - 1) * pi / (2 * order)
    b, c = (
        [sheet.let(f"{letter}_{at}", formula.replaced({k: at}), show=at == 1) for at in range(1, pairs + 1)]
        for letter, formula in (("b", 2 * y * sin(angle)), ("c", y**2 + cos(angle) ** 2))
    )
    if pairs > 1:
        sheet.table([k, b_k, c_k], ((at + 1, b[at].value, c[at].value) for at in range(pairs)))
    polynomials = [Polynomial.of([c[at].value * edge.value**2, b[at].value * edge.value, 1]) for at in range(pairs)]
    polynomials += [Polynomial.of([y.value * edge.value, 1])] * (int(order.value) % 2)
    others = [
        named(factor.name, Ratio.of(s, [polynomial])) for factor, polynomial in zip(factors, polynomials, strict=True)
    ]
    for factor, other in zip(factors, others, strict=True):
        sheet.confirm(write.eq(factor, other))
    return others if sheet.is_revised([y, *b, *c]) and not sheet.is_revised(factors) else factors
