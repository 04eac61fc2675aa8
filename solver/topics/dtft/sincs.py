"""The DTFT of a sinc, shifted or modulated, as ideal bands."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from math import inf
from typing import TypeGuard

from solver.algebra import write
from solver.algebra.closed_form import polar
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Call, Formula, Over, Power
from solver.algebra.from_sympy import from_sympy
from solver.algebra.functions import call
from solver.algebra.scalar import ONE, PI, ZERO, J, Scalar, total
from solver.algebra.to_signal import affine, to_signal
from solver.algebra.values import Function
from solver.algebra.write import j, n, omega
from solver.errors import InputError, LimitError
from solver.record.sheet import Sheet
from solver.topics.dtft.spectra import OMEGA, Band, lag, linear, principal, products, scaled, times


def is_sinc(factors: Sequence[Formula]) -> bool:
    """Whether a product divides by n and has no step to end it."""
    is_gated = any(isinstance(node, Call) and node.function == "u" for factor in factors for node in factor.walk())
    return not is_gated and any(_is_divisor(part) for factor in factors for part in _unsquared(factor))


def sincs_apart(signal: Formula) -> tuple[list[list[Formula]], Formula]:
    """The factors of each term that is a sinc, and the sum of the other terms."""
    if not any(is_sinc(factors) for node in signal.walk() if isinstance(node, Over) for factors in products(node)):
        return [], signal
    terms = products(signal)
    return list(filter(is_sinc, terms)), write.add(write.multiply(term) for term in terms if not is_sinc(term))


def has_sinc(x: object) -> TypeGuard[Function]:
    """Whether a signal has a sine over a polynomial in n, which no step or impulse cuts off."""
    if not isinstance(x, Function) or not any(map(_divides_by_n, x.body.walk())):
        return False
    called = (
        {node.function for node in write.multiply(term).walk() if isinstance(node, Call)}
        for term in sincs_apart(x.body)[0]
    )
    return any("sin" in names and "delta" not in names for names in called)


def _divides_by_n(node: Formula) -> bool:
    if not (isinstance(node, Over) and _is_divisor(node)):
        return False
    with suppress(InputError):
        return any(piece.weight.degree for piece in to_signal(node.bottom).pieces)
    return False


def _is_divisor(factor: Formula) -> bool:
    if not isinstance(factor, Over) or n not in free_symbols(factor.bottom):
        return False
    return not (isinstance(factor.bottom, Power) and n in free_symbols(factor.bottom.exponent))


def _unsupported() -> InputError:
    return InputError(
        "a signal that divides by n must be one or two sincs, times constants or sinusoids",
        "Write it like cos(pi n/2) sin(pi (n-2)/4)/(pi (n-2)).",
    )


def transform_sinc(sheet: Sheet, factors: Sequence[Formula]) -> list[Band]:
    """sin(W(n - m))/(π(n - m)) is e^(-jωm) for |ω| ≤ W, and a factor e^(jθn) moves that band to θ."""
    rest = [part for factor in factors for part in _unsquared(factor)]
    divisors = [factor for factor in rest if isinstance(factor, Over) and _is_divisor(factor)]
    found = [_take_sinc(sheet, rest, divisor) for divisor in divisors]
    widths, delay = [width for width, _ in found], found[0][1]
    carrier = to_signal(write.multiply(rest))
    is_steady = all(not wave.weight.degree and abs(wave.ratio) == 1 and wave.first == -inf for wave in carrier.pieces)
    if len(found) > 2 or found[-1][1] != delay or not is_steady:
        raise _unsupported()
    for width in dict.fromkeys(widths):
        sheet.conclude(
            "An ideal band of height 1 on {} has the inverse transform", write.relate(abs(omega), "≤", width)
        )
        integral = 1 / (2 * write.pi) * write.integral(write.exp(j * omega * n), omega, -width, width)
        sheet.equate(integral, write.sin(times(width, n)) / (write.pi * n), where={n: [1, 2]})
    shape = [Band(ZERO, widths[0], ONE, delay)] if len(widths) == 1 else _convolved(sheet, widths, delay)
    if delay:
        sheet.conclude("By the time shift, a delay of {} multiplies the band by {}.", delay, lag(delay))
    bands = []
    for wave in carrier.pieces:
        centre, height = principal(polar(wave.ratio)[1]), wave.weight[0].tidy()
        if centre:
            factor = scaled(height, lag(-centre, Scalar.symbol("n")))
            sheet.conclude("By the frequency shift, the factor {} gives a copy centred on {}.", factor, centre)
        elif height != 1:
            sheet.conclude("By linearity the band is multiplied by {}.", height)
        for place in _images(sheet, centre, total(widths)):
            gain = (height * call("exp", J * place * delay)).tidy()
            for part in shape:
                level = gain * (part.height - part.slope * place)
                bands.append(Band(part.centre + place, part.width, level.tidy(), delay, gain * part.slope))
    return bands


def _unsquared(factor: Formula) -> list[Formula]:
    """The factors of a square, each written twice."""
    match factor:
        case Power(base, exponent) if n in free_symbols(base) and evaluate(exponent) == 2:
            terms = products(base)
            return terms[0] * 2 if len(terms) == 1 else [factor]
        case Over(_, Power(base, exponent)) if n in free_symbols(base) and evaluate(exponent) == 2:
            return products(1 / base)[0] * 2
    return [factor]


def _take_sinc(sheet: Sheet, factors: list[Formula], divisor: Over) -> tuple[Scalar, Scalar]:
    """Take sin(W(n - m))/(π(n - m)) out of the factors, and give W and m."""
    if isinstance(divisor.bottom, Power):
        raise _unsupported()
    slope, intercept = affine(divisor.bottom)
    delay = (-intercept / slope).tidy()
    sines = (factor for factor in factors if isinstance(factor, Call) and factor.function == "sin")
    sine = next((sine for sine in sines if not evaluate(sine.arguments[0], {n: delay}).tidy()), None)
    if sine is None:
        raise _unsupported()
    width = affine(sine.arguments[0])[0]
    if width.is_symbolic:
        sheet.suppose(write.relate(0, "<", width, "<", PI), "so that the band fits in one period")
    elif abs(width) > PI:
        raise LimitError("the cutoff of a sinc is past the limit of π", "Use a lower one.")
    elif width < 0:
        width, slope = -width, -slope
    factors.remove(sine)
    factors.remove(divisor)
    factors.append(write.number(PI / slope))
    return width, delay


def _convolved(sheet: Sheet, widths: Sequence[Scalar], delay: Scalar) -> list[Band]:
    """A product in time is 1/2π times the convolution of the bands: a trapezium, or a triangle if they are equal."""
    if any(width.is_symbolic for width in widths):
        raise InputError("a product of two sincs is worked only for cutoffs in numbers", "Give each a number.")
    narrow, wide = sorted(widths)
    foot = narrow + wide
    sheet.conclude(
        "By the multiplication property the two bands are convolved and divided by {}. The result has height {} "
        "at the centre, and falls in a straight line from {} to zero at {}.",
        2 * write.pi,
        narrow / PI,
        wide - narrow,
        foot,
    )
    sides = [Band(wide * side, narrow, foot / (2 * PI), delay, -side / (2 * PI)) for side in (-1, 1)]
    return [*sides, Band(ZERO, wide - narrow, narrow / PI, delay)]


def _images(sheet: Sheet, centre: Scalar, width: Scalar) -> list[Scalar]:
    """The centres of the copies, 2π apart, that reach into -π to π."""
    if centre == PI:
        return [PI, -PI]
    if (centre + width).is_symbolic:
        if centre:
            sheet.suppose(write.relate(abs(centre) + width, "<", PI), "so that the copy stays in one period")
        return [centre]
    return [place for turn in (-2, 0, 2) if abs(place := centre + PI * turn) - width < PI]


def edges_of(bands: Sequence[Band]) -> list[Scalar]:
    """Where a band of numbers begins or ends, from -π to π."""
    inside = [(band.centre + band.width * side).tidy() for band in bands for side in (-1, 1)]
    distinct = {round(float(edge), 12): edge for edge in [*inside, -PI, PI] if abs(edge) <= PI}
    return [distinct[place] for place in sorted(distinct)]


def written_bands(bands: Sequence[Band]) -> list[Formula]:
    """One table of cases where the edges are numbers, and one for each band where they are letters."""
    if any((band.centre + band.width).is_symbolic for band in bands) or len(bands) == 1:
        tests = (write.relate(abs(linear(OMEGA - band.centre)), "≤", band.width) for band in bands)
        return [write.cases((_level([band]), test), (0, None)) for band, test in zip(bands, tests, strict=True)]
    rows = []
    for low, high in pairwise(edges_of(bands)):
        level = _level([band for band in bands if abs((low + high) / 2 - band.centre) < band.width])
        if level != write.number(0):
            rows.append((level, write.relate(low, "≤", omega, "≤", high)))
    return [write.cases(*rows, (ZERO, None))] if rows else []


def _level(bands: Sequence[Band]) -> Formula:
    terms = []
    for delay in dict.fromkeys(band.delay for band in bands):
        alike = [band for band in bands if band.delay == delay]
        height, slope = total(band.height for band in alike).tidy(), total(band.slope for band in alike).tidy()
        if slope:
            terms.append(scaled(ONE, height + from_sympy((slope * OMEGA).expression), lag(delay)))
        elif height:
            terms.append(scaled(height, lag(delay)))
    return write.add(terms)
