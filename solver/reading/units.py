"""Frequencies, periods, losses and gains, with their units."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, TypeAlias

from attrs import frozen

from solver.algebra import write
from solver.algebra.evaluate import degree_in, evaluate
from solver.algebra.formula import Formula, Numeral, Symbol
from solver.algebra.scalar import Scalar
from solver.algebra.to_signal import affine
from solver.errors import InputError, LimitError
from solver.reading.held import Measured
from solver.reading.lists import split_frequencies
from solver.reading.maths import read_formula, without_name
from solver.reading.readers import as_items, as_text, read_real, require_positive
from solver.reading.schema import Reader
from solver.reading.spelling import respelled

Unit: TypeAlias = Literal["", "Hz", "rad/s", "rad/sample", "dB", "s", "samples"]

LARGEST_LOSS = 400
SMALLEST_SIZE, LARGEST_SIZE = Fraction(1, 10**15), 10**15

_SIMPLEST = 32  # the largest numerator or denominator of a multiple such as 2, 3/2 or 1.05
_PER = r"\s*(?:/|per)\s*"
_RUN_ON_EDGE = re.compile(r"(?<![A-Za-z_])(w|W|omega|Omega|f|F)_?([cpslu][12]?|\d)(?!\w)")
_EDGE_LETTERS = {"w": "omega", "W": "Omega"}
_UNITS: list[tuple[str, Unit, Fraction | int]] = [
    (r"k\s*hz", "Hz", 10**3),
    (r"(?-i:m)hz", "Hz", Fraction(1, 10**3)),
    (r"mhz", "Hz", 10**6),
    (r"ghz", "Hz", 10**9),
    (rf"hz|hertz|samples{_PER}s(?:ec(?:ond)?)?|sps", "Hz", 1),
    (rf"krad{_PER}s(?:ec)?", "rad/s", 10**3),
    (rf"rad(?:ian)?s?{_PER}samples?|rad(?:ian)?s?", "rad/sample", 1),
    (rf"rad(?:ian)?s?{_PER}s(?:ec(?:ond)?)?|rad\s*\*?s\^\(?-1\)?", "rad/s", 1),
    (r"db|decibels?", "dB", 1),
    (r"samples?|taps?", "samples", 1),
    (r"ms(?:ec)?", "s", Fraction(1, 10**3)),
    (r"m?us(?:ec)?", "s", Fraction(1, 10**6)),
    (r"s(?:ec(?:ond)?s?)?", "s", 1),
]


@frozen
class Measure:
    value: Scalar
    unit: Unit = ""


def split_unit(text: str) -> tuple[str, Unit, Fraction | int]:
    """The maths, the base unit and the prefix's factor of a text such as `1.3 kHz`."""
    spelled = re.sub(r"\s*(?:degrees?|deg)$", "°", respelled(text))
    for pattern, unit, factor in _UNITS if spelled[-1:].isalpha() or "rad" in spelled else ():
        match = re.search(rf"(?:(?<=[\d\s)}}.])|(?<=pi))(?:{pattern})$", spelled[-40:], re.IGNORECASE)
        if match and match[0] == "mhz":
            raise InputError("mhz has two readings: mHz (millihertz) and MHz (megahertz)", "Write mHz or MHz.")
        if match:
            return spelled[: -len(match[0])].strip(), unit, factor
    return spelled, "", 1


def with_subscripts(text: str) -> str:
    """wc and w_c are ω_c, and Wc is Ω_c."""
    return _RUN_ON_EDGE.sub(lambda match: f"{_EDGE_LETTERS.get(match[1], match[1])}_{match[2]}", text)


def _measure(raw: object, allowed: tuple[Unit, ...], takes_letters: bool = False) -> Measure:
    text, unit, factor = split_unit(as_text(raw))
    if unit and unit not in allowed:
        raise InputError(f"{unit} is the wrong unit here", f"Use {' or '.join(allowed) or 'a plain number'}.")
    value = read_real(with_subscripts(text)) * factor
    if not unit:
        unit = _held_unit(without_name(read_formula(with_subscripts(text))), allowed)
    if value.is_symbolic:
        if not takes_letters:
            raise InputError("this cannot be a letter", "Give a number.")
        return Measure(value, unit)
    if value and not SMALLEST_SIZE <= abs(value) <= LARGEST_SIZE:
        raise LimitError("the size of this value is past the limit of 10^±15", "Check its unit and exponent.")
    return Measure(value, unit)


def _held_unit(formula: Formula, allowed: tuple[Unit, ...]) -> Unit:
    """Earlier answers give their unit to their sums, simple multiples and geometric mean. Other factors convert it."""
    units = {node.unit for node in formula.walk() if isinstance(node, Measured)}
    unit: Unit = next((name for name in allowed if {name} == units), "")
    if isinstance(formula, Measured) and not unit:
        raise InputError(f"this answer is in {formula.unit}, the wrong unit here", f"Convert it to {allowed[0]}.")
    return unit if unit and _keeps_unit(formula) else ""


def _keeps_unit(formula: Formula) -> bool:
    held = dict.fromkeys(node for node in formula.walk() if isinstance(node, Measured))
    names = {node: Symbol(f"held_{at}") for at, node in enumerate(held)}

    def in_names(node: Formula) -> Formula:
        return names[node] if isinstance(node, Measured) else node.mapped(in_names)

    general = in_names(formula)
    if degree_in(general, *names.values()) == 1:
        factors = (affine(general, name)[0].fraction for name in names.values())
        return all(item is not None and max(abs(item.numerator), item.denominator) <= _SIMPLEST for item in factors)
    doubled = {name: 2 * node.value for node, name in names.items()}
    has_factor = any(isinstance(node, Numeral) or node == write.pi for node in formula.walk())
    return not has_factor and evaluate(general, doubled) == 2 * evaluate(formula)


def read_frequency(raw: object) -> Measure:
    text = as_text(raw)
    if isinstance(raw, str) and len(items := split_frequencies(text)) > 1:
        raise InputError(f"this is a list of {len(items)} frequencies", "Give one, with * for a product.")
    return _measure(text, ("Hz", "rad/s", "rad/sample"), takes_letters=True)


def _frequency_items(raw: object) -> list[object]:
    if not isinstance(raw, str):
        return as_items(raw)
    *first, last = split_frequencies(as_text(raw))
    unit = _typed_unit(last)
    if unit and not any(map(_typed_unit, first)):  # "1, 2 kHz": the one unit serves every item
        first = [f"({item}) {unit}" for item in first]
    return as_items([*first, last])


def _typed_unit(text: str) -> str:
    maths, unit, _ = split_unit(text)
    if unit:
        return respelled(text).removeprefix(maths)
    return "°" if maths.endswith("°") else ""


def _read_frequencies(raw: object) -> tuple[Measure, ...]:
    """An item may be a list in its turn, as each band is in a list of bands."""
    found: list[object] = []
    for item in _frequency_items(raw):
        found += _frequency_items(item) if isinstance(item, Iterable) else [item]
    return tuple(map(read_frequency, as_items(found)))


def _read_loss(raw: object) -> Scalar:
    loss = require_positive(abs(_measure(raw, ("dB",)).value))
    if loss > LARGEST_LOSS:
        raise LimitError(f"the loss is past the limit of {LARGEST_LOSS} dB", "Ask for less.")
    return loss


def _read_gain(raw: object) -> Scalar:
    measure = _measure(raw, ("dB",))
    if measure.unit or not 0 < measure.value < 1:
        raise InputError("a gain is a plain number between 0 and 1", "For decibels, use the key that ends in _loss.")
    return measure.value


def _read_period_or_letter(raw: object) -> Scalar:
    period = _measure(raw, ("s",), takes_letters=True).value
    if period == Scalar.symbol("T"):
        return period
    if period.is_symbolic:
        raise InputError("the only letter for a period is T", 'Write T = "T", or give a number.')
    return require_positive(period)


FREQUENCY = Reader(read_frequency, "a frequency")
FREQUENCIES = Reader(_read_frequencies, "a frequency, or a list of them")
LOSS = Reader(_read_loss, "a loss in dB, of either sign")
GAIN = Reader(_read_gain, "a gain between 0 and 1")
PERIOD = Reader(lambda raw: require_positive(_measure(raw, ("s",)).value), "a time in s, ms or µs")
RATE = Reader(lambda raw: require_positive(_measure(raw, ("Hz",)).value), "a rate in Hz or kHz")
PERIOD_OR_SYMBOL = Reader(_read_period_or_letter, "a time, or the symbol T")
