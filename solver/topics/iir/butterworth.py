"""The Butterworth prototype: maximally flat, with its poles on a circle."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.formula import Formula, FormulaLike, Named, Symbol
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.write import Omega, cos, j, log10, sin
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.plots import response_label
from solver.topics.iir import prototype
from solver.topics.iir.prototype import Target


def order_bound(target: Target) -> Formula:
    passband, stopband, epsilon, discrimination = target.known()
    return log10(discrimination / epsilon) / log10(stopband / passband)


def design(sheet: Sheet, target: Target) -> tuple[Quantity[Scalar], Quantity[Ratio]]:
    def bound() -> tuple[Formula, dict[str, FormulaLike]]:
        law = write.eq(response_label(False) ** 2, 1 / (1 + (Omega / Symbol("Omega_c")) ** (2 * Symbol("N"))))
        sheet.say("A Butterworth filter has {}. To meet both edges it needs an order of", law)
        return order_bound(target), {
            "a factor 2 was lost between the squared and the plain form": order_bound(target) * 2
        }

    order = prototype.find_order(sheet, target, bound)
    cutoff = target.edge or _cutoff(sheet, target, order)
    sheet.answer("Omega_c", cutoff)
    with sheet.step("Place the poles", weight=2):
        sheet.say("The poles lie on the left half of a circle of radius {}, at the angles", cutoff)
        angles = prototype.pole_angles(sheet, order)
        poles = prototype.place_poles(
            sheet, len(angles), lambda at: cutoff * cos(angles[at]) + j * cutoff * sin(angles[at]), cutoff, angles
        )
        sheet.figure(
            prototype.pole_caption(", on their circle"),
            lambda: prototype.s_plane(poles, axes=(cutoff.value, cutoff.value)),
        )
    with sheet.step("Form the low-pass system function", weight=2):
        factors = prototype.pair_poles(sheet, poles)
        sheet.say("The gain is 1 at zero frequency, so the numerator is")
        gain = sheet.let("K", cutoff**order, aliases=("gain",))
        return order, prototype.assemble(sheet, target, gain, factors, cutoff)


def _cutoff(sheet: Sheet, target: Target, order: Quantity[Scalar]) -> Named[Scalar]:
    with sheet.step("Find the cutoff frequency"):
        edge, ripple = (
            (target.stopband, target.discrimination) if target.matches_stopband else (target.passband, target.epsilon)
        )
        assert edge and ripple
        met, other = ("stopband", "passband") if target.matches_stopband else ("passband", "stopband")
        sheet.say("Meet the {} edge exactly, which leaves any margin to the {}. Some books do the reverse.", met, other)
        slips = {
            "ε² was used for ε": edge / ripple ** (2 / order),
            "the exponent 1/2N was used for 1/N": edge / ripple ** (1 / (2 * order)),
        }
        unit = "rad/s" if target.name == "H_a(s)" else ""
        return sheet.let("Omega_c", edge / ripple ** (1 / order), unit=unit, slips=slips, aliases=("omega_c",))
