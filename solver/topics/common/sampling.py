"""The sampling period, and frequencies brought to rad/s or rad/sample."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from attrs import astuple, frozen

from solver.algebra import letters, write
from solver.algebra.assumptions import comparison
from solver.algebra.formula import Formula, Symbol
from solver.algebra.scalar import INFINITY, ONE, PI, ZERO, Scalar
from solver.algebra.write import pi
from solver.errors import InputError
from solver.reading.inequalities import Constraint
from solver.reading.schema import key
from solver.reading.units import PERIOD, RATE, Measure
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, Traits
from solver.topics.common.spec_names import aside

HERTZ_FOR_RADIANS = "hertz were used for rad/s, without the factor 2π"
_PERIOD_NAMES, _RATE_NAMES = ("T_s", "T_d"), ("f_s", "F", "F_T", "f_samp")
# The subscripts that other books give to each edge.
_OTHER_SUFFIXES = {
    "p": ("1", "pass"),
    "s": ("2", "r", "a", "st", "stop"),
    "c": ("0",),
    "l": ("1", "c1", "p1"),
    "u": ("2", "h", "c2", "p2"),
    "p1": ("l", "1", "pl"),
    "p2": ("u", "2", "pu"),
    "s1": ("1", "sl"),
    "s2": ("2", "su"),
    "c1": ("l", "1"),
    "c2": ("u", "2"),
}


def taken_as_rising(*frequencies: Scalar) -> bool:
    """Whether each is below the next. Letters that may be so are assumed to be, from here on."""
    for low, high in pairwise(frequencies):
        verdict = letters.decide(low, "<", high)
        if verdict is None:
            letters.current().assume(comparison(low.expression, "<", high.expression))
        elif not verdict:
            return False
    return True


@frozen(kw_only=True, slots=False)
class SamplingKeys:
    T: Scalar | None = key(PERIOD, "The sampling period.", default=None, aliases=("sampling_period",))
    sample_rate: Scalar | None = key(RATE, "Or the sampling rate.", default=None, aliases=("fs", "sampling_rate"))

    @property
    def period(self) -> Scalar | None:
        if self.T is not None and self.sample_rate is not None and self.T * self.sample_rate != 1:
            raise InputError("this disagrees with T", "Give one of the two.", "sample_rate")
        if self.sample_rate is None:
            return self.T
        return 1 / self.sample_rate

    def in_radians_per_sample(self, frequency: Measure, name: str) -> Scalar:
        """Any frequency in rad/sample. Beside a sampling rate, a bare number past 2π may as well be in hertz."""
        if frequency.value.is_symbolic:
            return self._converted(frequency, name)
        if not frequency.unit and self.period is not None and abs(frequency.value) > 2 * PI:
            typed = f"{float(frequency.value):g}"
            raise InputError(
                f"with a sampling rate, {typed} has two readings: {typed} Hz and {typed} rad/sample",
                f'Write its unit: "{typed} Hz", "{typed} rad/s" or "{typed} rad/sample".',
                name,
            )
        return self._converted(frequency, name)

    def _converted(self, frequency: Measure, name: str) -> Scalar:
        if frequency.unit not in ("Hz", "rad/s"):
            return frequency.value
        if self.period is None and frequency.value.is_symbolic:
            raise InputError(
                f"a digital problem can use {frequency.unit} only with a sampling rate", "Add sample_rate or T.", name
            )
        if self.period is None and (frequency.unit == "Hz" or abs(frequency.value) > PI):
            raise InputError(
                f"a digital problem can use {float(frequency.value):g} {frequency.unit} only with a sampling rate",
                "Add sample_rate or T, or give the frequency in rad/sample.",
                name,
            )
        return in_radians_per_second(frequency) * (self.period or ONE)

    def below_nyquist(self, frequency: Measure, name: str, may_touch: bool = False) -> Scalar:
        """The frequency in rad/sample, refused unless it lies between 0 and π."""
        omega = self._converted(frequency, name)
        if omega.is_symbolic:
            if not taken_as_rising(ZERO, omega, PI):
                raise InputError("this must lie between 0 and π rad/sample", "Change it, or assume.", name)
            return omega
        if omega > PI or (omega == PI and not may_touch):
            half_rate, mend = "", 'Lower it; for hertz, write a unit: "1 kHz".'
            if self.period and frequency.unit == "Hz":
                half_rate, mend = f", or {float(1 / self.period / 2):g} Hz", "Lower it, or raise the sampling rate."
            raise InputError(f"this is not below the Nyquist frequency (π rad/sample{half_rate})", mend, name)
        if omega < 0 or not (omega or may_touch):
            raise InputError("this must be above zero", "Give a positive frequency.", name)
        return omega

    @property
    def assumes_period(self) -> bool:
        """Many papers print a digital frequency in rad/s and give no rate."""
        return self.period is None and any(measure.unit == "rad/s" for measure in _measures_in(self))

    def mention_assumed_period(self, sheet: Sheet) -> None:
        if self.assumes_period:
            sheet.say("No sampling rate is given, so take T = 1 s. Then rad/s and rad/sample are the same.")

    def mention_unused_period(self, sheet: Sheet) -> None:
        """For a kind that needs the rate only to convert its frequencies."""
        if self.period is not None and not any(measure.unit in ("Hz", "rad/s") for measure in _measures_in(self)):
            name = "The sampling period" if self.sample_rate is None else "The sampling rate"
            sheet.unused(name, "no frequency is given in hertz or rad/s")

    def declare_period(self, sheet: Sheet, cancels: bool = False) -> Quantity[Scalar]:
        """T as a quantity: given, worked from the rate, or taken as 1. Where it `cancels`, any T may be taken."""
        self.mention_assumed_period(sheet)
        if self.sample_rate is not None:
            rate = sheet.given("F_s", self.sample_rate, unit="Hz", also_called=_RATE_NAMES)
            aside(sheet, "angularrate", 2 * PI * rate.value, "Omega_s", "omega_s", "omega_sf")
            return sheet.let("T", 1 / rate, unit="s", show=False, also_called=_PERIOD_NAMES)
        is_free = cancels and self.T is None and not self.assumes_period
        choice = (ZERO, INFINITY) if is_free else None
        period = sheet.given("T", self.T or ONE, unit="s", also_called=_PERIOD_NAMES, choice=choice)
        aside(sheet, "rate", 1 / period.value, "F_s", *_RATE_NAMES)
        return period


def _measures_in(value: object) -> Iterator[Measure]:
    if isinstance(value, Measure):
        yield value
    elif isinstance(value, tuple):
        for item in value:
            yield from _measures_in(item)
    elif isinstance(value, SamplingKeys | Constraint):
        yield from _measures_in(astuple(value, recurse=False))


def in_radians_per_second(frequency: Measure) -> Scalar:
    if frequency.unit == "Hz":
        return frequency.value * 2 * PI
    return frequency.value


def edge_traits(letter: str, suffix: str, unit: str) -> Traits:
    """Books swap ω and Ω, prime a prewarped edge, and may number a pair of edges from the top."""
    heads = ("f", "F") if unit == "Hz" else ("omega", "Omega")
    ends = (suffix, f"{suffix}'", *_OTHER_SUFFIXES.get(suffix, ()))
    group = f"{letter}_{suffix[0]} edges" if suffix[-1].isdigit() else ""
    return Traits(unit=unit, group=group, also_called=tuple(f"{head}_{end}" for head in heads for end in ends))


def declare_frequency(sheet: Sheet, suffix: str, typed: Measure, period: Quantity[Scalar] | None) -> Quantity[Scalar]:
    """ω if there is a period, else Ω. One typed in other units is given as typed and converted on the page."""
    scale: list[Formula]
    if period:
        name, traits, scale = f"omega_{suffix}", edge_traits("omega", suffix, "rad/sample"), [period]
    else:
        name, traits, scale = f"Omega_{suffix}", edge_traits("Omega", suffix, "rad/s"), []
    if typed.unit == "Hz":
        hertz = _given_edge(sheet, f"f_{suffix}", typed.value, edge_traits("f", suffix, "Hz"))
        slips = {HERTZ_FOR_RADIANS: write.multiply([hertz, *scale])}
        edge = sheet.let(name, write.multiply([write.number(2), pi, hertz, *scale]), slips=slips, **traits)
    elif typed.unit == "rad/s" and period:
        analog = sheet.given(f"W_{suffix}", typed.value, **edge_traits("W", suffix, "rad/s"))
        edge = sheet.let(name, analog * period, **traits)
    else:
        edge = _given_edge(sheet, name, typed.value, traits)
    if sheet.is_marking:
        _in_other_units(sheet, suffix, edge.value, period)
    return edge


def _given_edge(sheet: Sheet, name: str, value: Scalar, traits: Traits) -> Quantity[Scalar]:
    """A frequency that is a lone letter goes by that letter, and is no datum to list."""
    if value.is_symbolic and value.expression.is_Symbol:
        return Quantity(Symbol(value.expression.name), value, name)
    return sheet.given(name, value, **traits)


def _in_other_units(sheet: Sheet, suffix: str, edge: Scalar, period: Quantity[Scalar] | None) -> None:
    cycles = edge / (2 * PI)
    aside(sheet, f"cycles_{suffix}", cycles, f"f_{suffix}", f"F_{suffix}")
    if period and period.value != 1:
        aside(sheet, f"hertz_{suffix}", cycles / period.value, f"f_{suffix}", f"F_{suffix}")
        aside(sheet, f"unwarped_{suffix}", edge / period.value, f"Omega_{suffix}", f"omega_{suffix}")


def as_typed(frequency: Measure, is_digital: bool) -> tuple[Formula, str]:
    """The value and the unit, for a question's wording."""
    value = write.number(frequency.value, "exact")
    if frequency.unit in ("Hz", "rad/s"):
        return value, frequency.unit
    return value, "rad/sample" if is_digital else "rad/s"
