"""From H(s) to H(z) by the bilinear transform, or by the backward difference."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.polynomial import UNITY, Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.write import s, z
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.iir.substitution import Substitution, work_substitution

_DIFFERENCE, _SUM = Polynomial.of([1, -1]), Polynomial.of([1, 1])


def bilinear(sheet: Sheet, analog: Quantity[Ratio], period: Quantity[Scalar], whole_up_to: int = 2) -> Ratio:
    with sheet.step("Apply the bilinear transform", weight=3):
        scale = 1 if sheet.slip("the factor 2 of 2/T was left out") else 2
        rule = Substitution(z, _DIFFERENCE, _SUM, scale / period.value)
        general = 2 / period * ((1 - z**-1) / (1 + z**-1))
        sheet.say("In {}, replace {} by", analog, s)
        sheet.equate(general, rule.written())
        result = work_substitution(sheet, analog.value, rule, whole_up_to=whole_up_to)
        sheet.confirm(write.eq(result.written_in_factors(), analog.at(general)))
        return result


def backward_difference(sheet: Sheet, analog: Quantity[Ratio], period: Quantity[Scalar], whole_up_to: int = 2) -> Ratio:
    with sheet.step("Replace the derivative by a backward difference", weight=3):
        rule = Substitution(z, _DIFFERENCE, UNITY, 1 / period.value)
        general = (1 - z**-1) / period
        sheet.say("The slope is taken from the last two samples, so in {} replace {} by", analog, s)
        sheet.equate(general, rule.written())
        result = work_substitution(sheet, analog.value, rule, whole_up_to=whole_up_to)
        sheet.confirm(write.eq(result.written_in_factors(), analog.at(general)))
        return result
