"""Cancelling what a numerator and a denominator share, with the working shown."""

from __future__ import annotations

from collections import Counter
from itertools import product

from solver.algebra import write
from solver.algebra.formula import Formula, Named
from solver.algebra.letters import decide
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.record.blocks import Text, text
from solver.record.sheet import Sheet
from solver.topics.common.system_forms import abridged, in_factors

_MOST_LISTED = 2


def cancel_common_factors(sheet: Sheet, function: Named[Ratio]) -> Ratio:
    """The function in its lowest terms. Nothing is printed unless something cancels."""
    ratio = function.value
    lowest = ratio.cancelled()
    if lowest.denominator.degree == ratio.denominator.degree:
        return ratio
    variable = ratio.variable
    common = divmod(ratio.denominator, lowest.denominator)[0].tidy()
    factor = abridged(common.written(variable))
    if ratio.reduced().denominator.degree == lowest.denominator.degree and len(ratio.below) > 1:
        shared = (Counter(ratio.above) & Counter(ratio.below)).elements()
        sheet.say(
            "The numerator and the denominator share the factor {}, which cancels.",
            write.multiply(part.written(variable) for part in shared),
        )
        sheet.equate(function, abridged(in_factors(ratio)), abridged(in_factors(lowest)))
        return lowest
    top = abridged(write.add(lowest.numerator.terms(variable, shift=-lowest.lead)))
    sheet.confirm(write.eq(ratio.denominator.written(variable), _times(lowest.denominator, factor, ratio)))
    sheet.say("The numerator and the denominator share the factor {}, which cancels.", factor)
    sheet.equate(
        function,
        write.multiply([top, factor]) / _times(lowest.denominator, factor, ratio),
        abridged(lowest.written()),
    )
    return lowest


def _times(denominator: Polynomial, factor: Formula, ratio: Ratio) -> Formula:
    if denominator.degree == 0:
        return factor
    return write.multiply([abridged(denominator.written(ratio.variable)), factor])


def rule_out_cancellation(sheet: Sheet, ratio: Ratio) -> None:
    """A function of z is in lowest terms for most values of its letters. Say so if some would cancel a pole."""
    if not sheet.is_replay and (caveat := _cancellation_caveat(ratio)):
        sheet.caveat(caveat)


def _cancellation_caveat(ratio: Ratio) -> Text:
    pairs: list[tuple[Polynomial, Polynomial]] = []
    for top, bottom in product(ratio.above, ratio.below):
        if _may_share_a_root(top, bottom):
            pairs.append((top, bottom))
            if len(pairs) > _MOST_LISTED or top.degree + bottom.degree > 2:
                return text("It is assumed that no zero cancels a pole.")
    if not pairs:
        return ()
    roots = (sorted(map(_root, pair), key=lambda root: not root.is_symbolic) for pair in pairs)
    conditions = dict.fromkeys(write.relate(first, "≠", second) for first, second in roots)
    return text("It is assumed that no zero cancels a pole: {}.", write.listing(conditions))


def _root(linear: Polynomial) -> Scalar:
    """The root in z of a factor of first order in z⁻¹."""
    return (-linear[1] / linear[0]).tidy()


def _may_share_a_root(first: Polynomial, second: Polynomial) -> bool:
    if not (first.is_symbolic or second.is_symbolic):
        return False
    low, high = sorted((first, second), key=lambda factor: factor.degree)
    return low.degree > 1 or not decide(high.reversed().at(_root(low)), "≠", 0)
