"""The Chebyshev I prototype: an equiripple passband, with its poles on an ellipse."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Applied, Formula, Named, Symbol
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.values import Function
from solver.algebra.write import Omega, acosh, cos, cosh, j, sin, sqrt
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.plots import response_label
from solver.topics.iir import butterworth, other_routes, prototype
from solver.topics.iir.chebyshev_factors import factor_coefficients, followed_factors
from solver.topics.iir.chebyshev_polynomial import by_recursion, x
from solver.topics.iir.prototype import Target
from solver.topics.iir.prototype_check import confirm_law, confirm_same

MOVED_EDGE = Symbol("Omega_e")
_POLYNOMIAL = Symbol("C_N")
_HIGHEST_RECURSION = 12


def polynomial_at(argument: Formula) -> Formula:
    return Applied(_POLYNOMIAL, argument)


def of_order(formula: Formula, order: Named[Scalar]) -> Formula:
    """The formula with a value for C_N, so that it can be tested."""
    return formula.replaced({_POLYNOMIAL: Named(_POLYNOMIAL, Function(x, cosh(order * acosh(x))))})


def _law(epsilon: Formula, edge: Formula) -> Formula:
    return 1 / (1 + epsilon**2 * polynomial_at(Omega / edge) ** 2)


def design(sheet: Sheet, target: Target) -> tuple[Quantity[Scalar], Quantity[Ratio]]:
    """The order and the system function of the filter with |H|² = 1/(1 + ε² C_N²(Ω/Ω_p))."""
    epsilon, edge = target.epsilon, target.edge or target.passband
    assert epsilon and edge
    law = _law(epsilon, MOVED_EDGE if target.matches_stopband and target.stopband else edge)
    order = target.order or chebyshev_order(sheet, target, law)
    if target.matches_stopband and target.stopband:
        with sheet.step("Move the edge of the ripple"):
            sheet.say("To meet the stopband edge exactly, keep the ripple and let it run on to")
            edge = sheet.let("Omega_e", target.stopband / edge_ratio(target, order))
    law = of_order(law, order).replaced({MOVED_EDGE: edge})
    if order.value <= _HIGHEST_RECURSION:
        with sheet.step("Find the Chebyshev polynomial", on_request=("C_N",)):
            polynomial = by_recursion(sheet, int(order.value), worked=1)
            sheet.offer("C_N", polynomial, asks="the Chebyshev polynomial of the filter’s order")
    with sheet.step("Find the 3 dB frequency", on_request=("Omega_3dB",)):
        half_power = half_power_frequency(sheet, order, epsilon, edge)
        sheet.offer("Omega_3dB", half_power, asks="the 3 dB frequency {} of the analog low-pass filter")
    with sheet.step("Find the coefficients of the factors", weight=2, on_request=("y_N", "b_k", "c_k")):
        coefficients = factor_coefficients(sheet, order, epsilon, edge)
    poles = poles_on_ellipse(sheet, order, edge, *ellipse_axes(sheet, order, epsilon, edge))
    with sheet.step("Form the low-pass system function", weight=2):
        chosen = followed_factors(sheet, prototype.pair_poles(sheet, poles), coefficients)
        gain = prototype.equiripple_gain(sheet, order, epsilon, chosen)
        system = prototype.assemble(sheet, target, gain, chosen, edge)
    confirm_law(sheet, system, law, edge)
    confirm_same(sheet, law.replaced({Omega: half_power}), write.over(1, 2))
    return order, system


def chebyshev_order(sheet: Sheet, target: Target, law: Formula) -> Quantity[Scalar]:
    """N ≥ cosh⁻¹(λ/ε)/cosh⁻¹(Ω_s/Ω_p), rounded up, for either family, whose squared gain is `law`."""
    passband, stopband, epsilon, discrimination = target.known()
    with sheet.step("Find the order", weight=2):
        sheet.say(
            "The filter has {}. To meet both edges it needs an order of", write.eq(response_label(False) ** 2, law)
        )
        bound = acosh(discrimination / epsilon) / acosh(stopband / passband)
        slips = {
            "Butterworth’s formula was used for a Chebyshev filter": butterworth.order_bound(target),
            "ε² and λ² were used for ε and λ": acosh(discrimination**2 / epsilon**2) / acosh(stopband / passband),
        }
        reach = polynomial_at(stopband / passband)
        return prototype.find_order(sheet, target, bound, slips, lambda order: of_order(reach, order))


def edge_ratio(target: Target, order: Quantity[Scalar]) -> Formula:
    """The ratio of the two edges that a Chebyshev filter of this order really reaches."""
    _, _, epsilon, discrimination = target.known()
    return cosh(1 / order * acosh(discrimination / epsilon))


def half_power_frequency(
    sheet: Sheet, order: Quantity[Scalar], epsilon: Quantity[Scalar], edge: Named[Scalar]
) -> Quantity[Scalar]:
    """The highest Ω at which C_N(Ω/Ω_p) = 1/ε."""
    polynomial, level = polynomial_at(Omega / edge), 1 / epsilon
    sheet.say("The power is halved where {}.", write.eq(polynomial, level))
    if epsilon.value <= 1:
        formula = edge * cosh(1 / order * acosh(level))
    else:
        sheet.say("The ripple is deeper than 3 dB, so that happens inside the passband, last at")
        formula = edge * cos(1 / order * write.acos(level))
    unit = edge.unit if isinstance(edge, Quantity) else ""  # a normalized prototype has none
    found = sheet.let("Omega_3dB", formula, unit=unit, aliases=("omega_3dB",), also_called=("Omega_c", "Omega_3"))
    confirm_same(sheet, of_order(polynomial, order), level, {Omega: [found.value]})
    return found


def ellipse_parameter(epsilon: Formula) -> Formula:
    return 1 / epsilon + sqrt(1 + 1 / epsilon**2)


def ellipse_axes(
    sheet: Sheet, order: Quantity[Scalar], epsilon: Quantity[Scalar], edge: Named[Scalar]
) -> tuple[Quantity[Scalar], Quantity[Scalar]]:
    """a, b = Ω_p (μ^(1/N) ∓ μ^(-1/N))/2, where μ = 1/ε + √(1 + 1/ε²)."""
    with sheet.step("Find the axes of the pole ellipse", weight=2):
        slips = {
            "ε² was used for ε": 1 / epsilon**2 + sqrt(1 + 1 / epsilon**4),
            "ε² was put for 1/ε² under the root": 1 / epsilon + sqrt(1 + epsilon**2),
        }
        mu = sheet.let("mu", ellipse_parameter(epsilon), slips=slips, also_called=("alpha", "beta"))
        other_routes.ellipse_forms(sheet, mu.value, order.value)
        minor = _axis(sheet, "a", edge, (mu ** (1 / order) - mu ** (-1 / order)) / 2, ("r", "r_2"))
        major = _axis(sheet, "b", edge, (mu ** (1 / order) + mu ** (-1 / order)) / 2, ("R", "r_1"))
        return minor, major


def _axis(sheet: Sheet, name: str, edge: Formula, share: Formula, also_called: tuple[str, ...]) -> Quantity[Scalar]:
    others = {other_routes.NORMALISED: lambda: [evaluate(share)]}
    return sheet.let(name, edge * share, also_called=also_called, other_forms=others)


def poles_on_ellipse(
    sheet: Sheet, order: Quantity[Scalar], edge: Named[Scalar], minor: Named[Scalar], major: Named[Scalar]
) -> list[Quantity[Scalar]]:
    """s_k = a cos φ_k + j b sin φ_k."""
    with sheet.step("Place the poles", weight=2):
        sheet.say("The poles lie on the left half of that ellipse, at the angles")
        angles = prototype.pole_angles(sheet, order)
        poles = prototype.place_poles(
            sheet, len(angles), lambda at: minor * cos(angles[at]) + j * major * sin(angles[at]), edge, angles
        )
        prototype.draw_poles(sheet, poles, "ellipse", (minor.value, major.value))
        return poles
