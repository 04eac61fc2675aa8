"""A real, even spectrum, typed as the corners of its positive side."""

from __future__ import annotations

from itertools import groupby, pairwise

from solver.algebra import write
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Cases, Formula, Relation, Symbol
from solver.algebra.scalar import PI, ZERO, Scalar
from solver.algebra.spectrum import Spectrum
from solver.algebra.to_signal import polynomial_in
from solver.errors import InputError, LimitError
from solver.reading.held import held_alone
from solver.reading.readers import as_items, read_real
from solver.reading.schema import Reader
from solver.reading.units import Measure, Unit, read_frequency

MOST_CORNERS = 12
_EXAMPLE = 'Write corners like [[0, 1], ["5 kHz", 0]] or [[0, 1], ["pi/3", 0]].'


def _corner(raw: object) -> tuple[Measure, Scalar]:
    pair = as_items(raw)
    if len(pair) != 2:
        raise InputError("a corner is a pair: a frequency and a height", _EXAMPLE)
    frequency, height = pair[0] if isinstance(pair[0], Measure) else read_frequency(pair[0]), read_real(pair[1])
    if frequency.value.is_symbolic or height.is_symbolic:
        raise InputError("a corner cannot be a letter", "Give numbers, such as 1 for the peak.")
    if frequency.value < 0:
        raise InputError("a frequency is negative", "Give the positive side only: the other is its mirror image.")
    return frequency, height


def _corners_of(answer: Formula) -> list[object]:
    """Those of an earlier answer that is a spectrum of straight pieces, in rad/sample or in hertz."""
    variable = Symbol("F") if Symbol("F") in free_symbols(answer) else write.omega
    unit: Unit = "rad/sample" if variable == write.omega else "Hz"
    rows = answer.rows if isinstance(answer, Cases) else ((answer, write.relate(abs(variable), "≤", PI)),)
    corners: list[tuple[Scalar, Scalar]] = []
    for value, condition in rows:
        if condition is None and not evaluate(value):
            continue
        line = polynomial_in(_on_the_positive_side(value, variable), variable)
        if (
            not (isinstance(condition, Relation) and abs(variable) in condition.parts)
            or line is None
            or line.degree > 1
        ):
            raise InputError("this answer is not an even spectrum of straight pieces", _EXAMPLE)
        low, high = ZERO if len(condition.parts) == 2 else evaluate(condition.parts[0]), evaluate(condition.parts[-1])
        if corners and corners[-1][0] != low:
            corners += [(corners[-1][0], ZERO), (low, ZERO)]
        corners += [(edge, line.at(edge).tidy()) for edge in (low, high)]
    return [[Measure(edge, unit), height] for (edge, height), _ in groupby(corners)]


def _on_the_positive_side(formula: Formula, variable: Symbol) -> Formula:
    return (
        variable if formula == abs(variable) else formula.mapped(lambda child: _on_the_positive_side(child, variable))
    )


def _read_spectrum(raw: object) -> Spectrum:
    answer = held_alone(raw)
    items = as_items(raw) if answer is None else _corners_of(answer)
    if len(items) > MOST_CORNERS:
        raise LimitError(f"this is past the limit of {MOST_CORNERS} corners", "Use fewer.")
    typed = list(map(_corner, items))
    units = {frequency.unit for frequency, _ in typed if frequency.value}
    if len(units) > 1 and units != {"Hz", "rad/s"}:
        raise InputError("the frequencies are not all in one unit", "Write the unit on each one that is not zero.")
    unit = min(units, default="")
    corners = [
        (frequency.value / (2 * PI) if frequency.unit == "rad/s" and unit == "Hz" else frequency.value, height)
        for frequency, height in typed
    ]
    if any(high < low for (low, _), (high, _) in pairwise(corners)):
        raise InputError("the frequencies do not rise", "List the corners from left to right.")
    spectrum = Spectrum.even(corners, unit)
    if not spectrum:
        raise InputError("this spectrum is zero everywhere", _EXAMPLE)
    return spectrum


SPECTRUM = Reader(_read_spectrum, "the corners [frequency, height] of the positive side, rising; it is 0 outside them")
