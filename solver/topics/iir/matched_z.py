"""From H(s) to H(z) by mapping each pole and zero through z = e^(sT)."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.formula import Symbol
from solver.algebra.functions import call
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import ONE, PI, ZERO, J, Scalar
from solver.algebra.write import s, z
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named


def matched_z(sheet: Sheet, analog: Quantity[Ratio], period: Quantity[Scalar]) -> Ratio:
    ratio, p = analog.value, Symbol("p")
    zeros, poles = with_repeats(ratio.zeros), with_repeats(ratio.poles)
    with sheet.step("Map the poles and zeros", weight=2):
        sheet.say("Each factor, above or below, is replaced by one whose root is {}:", write.exp(p * period))
        sheet.state(write.relate(s - p, "→", 1 - write.exp(p * period) * z**-1))
        rows = [
            (role, root, write.eq(write.exp(root * period.value), call("exp", root * period.value)))
            for role, found in (("zero", zeros), ("pole", poles))
            for root in found
        ]
        sheet.table(["", "in the s-plane", "in the z-plane"], rows)
        above, below = (_factors(found, period.value, ratio.is_real) for found in (zeros, poles))
        if len(poles) > len(zeros):
            sheet.say("Zeros at infinity are left out here; some books put them at {}.", write.eq(z, -1))
            if sheet.convention("the zeros at infinity put at z = -1"):
                above += [Polynomial.of([1, 1])] * (len(poles) - len(zeros))
        shape = sheet.derive("G(z)", mapped := Ratio.of(z, above, below), mapped.written_in_factors())
    with sheet.step("Match the gain"):
        if sheet.convention("the analog gain constant kept as it is"):
            return shape.value * ratio.gain
        if ZERO not in zeros + poles:
            sheet.say("Choose {} so that the two filters agree at zero frequency.", Symbol("K"))
            gain = sheet.let("K", analog.at(0) / shape.at(1))
        else:
            angle = next(PI / parts for parts in range(2, 99) if J * PI / parts / period.value not in zeros + poles)
            sheet.say(
                "There is a pole or zero at zero frequency, so match the size of the gain at {}.",
                write.eq(write.omega, angle),
            )
            gain = sheet.let("K", abs(analog.at(write.j * angle / period)) / abs(shape.at(write.exp(write.j * angle))))
        sheet.equate(named("H(z)", shape.value * gain.value), gain * shape)
        return shape.value * gain.value


def _factors(found: tuple[Scalar, ...], period: Scalar, is_real: bool) -> list[Polynomial]:
    factors = []
    for root in found:
        image = call("exp", root * period)
        if root.is_real or not is_real:
            factors.append(Polynomial.of([ONE, -image]))
        elif root.imag > 0:
            factors.append(Polynomial.of([ONE, -2 * image.real, call("exp", 2 * root.real * period)]))
    return factors
