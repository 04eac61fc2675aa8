"""Long division in powers of z⁻¹, set out as on paper."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.formula import Elided, Formula, Named, Plus, Words
from solver.algebra.polynomial import Polynomial, monomial
from solver.algebra.precision import mp
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import ZERO, Scalar
from solver.algebra.write import z
from solver.errors import LimitError
from solver.record.blocks import Tableau, Text
from solver.record.sheet import Sheet, named
from solver.topics.common.systems import abridged

_WIDEST_TABLEAU = 10
_MOST_CANCELLED_DIGITS = 40


@frozen
class Division:
    """Coefficients by power of z⁻¹."""

    quotient: dict[int, Scalar]
    remainder: dict[int, Scalar]


def in_powers(coefficients: dict[int, Scalar]) -> Formula:
    return write.add(monomial(write.number(value), z, -power) for power, value in coefficients.items() if value)


def divide(sheet: Sheet, ratio: Ratio, rising: bool, count: int) -> Division:
    """`count` steps of dividing the numerator by the denominator, from the lowest power of z⁻¹ or the highest."""
    direction = 1 if rising else -1
    top = {power - ratio.lead: value for power, value in enumerate(ratio.numerator.coefficients) if value}
    bottom = list(enumerate(ratio.denominator.coefficients))[::direction]
    start = (min if rising else max)(top)
    powers = [start + direction * at for at in range(max(count + len(bottom) - 1, max(top) - min(top) + 1))]
    remainder, quotient = dict(top), {}
    lines: list[tuple[dict[int, Scalar], int | None]] = []
    for at, power in enumerate(powers[:count]):
        step = (remainder.get(power, ZERO) / bottom[0][1]).tidy()
        quotient[power - bottom[0][0]] = step
        if step:
            product = {power - bottom[0][0] + lag: step * value for lag, value in bottom}
            remainder = remainder | {place: remainder.get(place, ZERO) - value for place, value in product.items()}
            lines += [(product, at), (remainder, None)] if len(powers) <= _WIDEST_TABLEAU else []
    if len(powers) <= _WIDEST_TABLEAU:
        sheet.add(_tableau(powers, dict(bottom), top, quotient, lines))
    else:
        sheet.say("The division is too wide to set out on a page; its result follows.")
    division = Division(quotient, {power: value for power, value in remainder.items() if value})
    sheet.confirm(
        write.eq(named("X(z)", ratio), in_powers(quotient) + in_powers(division.remainder) / in_powers(dict(bottom)))
    )
    return division


def _cells(terms: list[tuple[int, Scalar]]) -> list[Text]:
    """A term in each column, each after the first with its sign."""
    cells: list[Text] = []
    for power, value in terms:
        term = monomial(write.number(value), z, -power)
        cells.append(() if not value else (Plus((Words(""), term)),) if any(cells) else (term,))
    return cells if any(cells) else [*cells[:-1], (write.number(0),)]


def _tableau(
    powers: list[int],
    bottom: dict[int, Scalar],
    top: dict[int, Scalar],
    quotient: dict[int, Scalar],
    lines: list[tuple[dict[int, Scalar], int | None]],
) -> Tableau:
    def line(terms: dict[int, Scalar], left: Text = ()) -> tuple[Text, ...]:
        return (left, *_cells([(power, terms.get(power, ZERO)) for power in powers]))

    above = _cells([*quotient.items(), *[(0, ZERO)] * (len(powers) - len(quotient))])
    rows = [((), *above), line(top, (in_powers(bottom), " )")), *(line(terms) for terms, _ in lines)]
    rules = [(row, at + 1, at + len(bottom)) for row, (_, at) in enumerate(lines, 2) if at is not None]
    return Tableau(tuple(rows), ((0, 1, len(powers)), *rules))


def as_series(division: Division, ratio: Ratio) -> Formula:
    """The quotient so far, with dots for what the remainder would add."""
    rest = in_powers(division.remainder) / ratio.denominator.written(z)
    return in_powers(division.quotient) + Elided(rest) if division.remainder else in_powers(division.quotient)


def split_off_polynomial(sheet: Sheet, function: Named[Ratio]) -> tuple[Polynomial, Ratio]:
    """The polynomial part and the strictly proper part of a causal function, with the division shown."""
    ratio = function.value
    excess = ratio.numerator.degree - ratio.denominator.degree
    if any(excess * mp.log10(abs(pole.value.approx)) < -_MOST_CANCELLED_DIGITS for pole in ratio.poles if pole.value):
        raise LimitError(
            "the numerator is so much longer than the denominator that the terms cancel past the limit of the "
            "working precision",
            "Shorten the numerator.",
        )
    whole, rest = divmod(ratio.numerator, ratio.denominator)
    proper = Ratio.of(z, [rest], ratio.below)
    if whole and ratio.below:
        sheet.say("The numerator’s degree is not below the denominator’s, so divide first, highest powers leading.")
        divide(sheet, ratio, rising=False, count=whole.degree + 1)
        sheet.equate(function, abridged(whole.written(z)) + proper.written())
    return whole.tidy(), proper
