"""What every FIR design ends with: H(z), the amplitude as a cosine series, the figures and the structures."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from solver.algebra import write
from solver.algebra.formula import Formula, Named
from solver.algebra.ratio import Ratio
from solver.algebra.values import Function, Samples
from solver.algebra.write import j, n, omega
from solver.errors import InputError
from solver.record.blocks import Quantity, Table
from solver.record.figures import Chart
from solver.record.sheet import Sheet, cell
from solver.topics.common import plots
from solver.topics.common.bands import BAND_NAMES
from solver.topics.common.systems import abridged, expanded
from solver.topics.structures.forms import realize_all

MOST_TAPS = 2001
LONGEST_LISTED = 64


def require_odd_length(band: str, length: int, key: str) -> None:
    if band in ("highpass", "bandstop") and length % 2 == 0:
        raise InputError(
            f"a {BAND_NAMES[band]} filter needs an odd length. With {length} symmetric taps the gain at π is always "
            f"zero",
            f"Use length {length + 1}, which is order {length}.",
            key,
        )


def amplitude_terms(taps: Samples, is_symmetric: bool = True) -> list[Formula]:
    """The terms of A(ω): each pair of taps about the centre gives one cosine, or one sine."""
    centre, wave = Fraction(len(taps) - 1, 2), write.cos if is_symmetric else write.sin
    terms: list[Formula] = [write.number(taps.values[int(centre)])] if centre.denominator == 1 and is_symmetric else []
    pairs = reversed(list(enumerate(taps.values[: len(taps) // 2])))
    return terms + [2 * value * wave(write.number(centre - at) * omega) for at, value in pairs if value]


def declare_system(sheet: Sheet, taps: Quantity[Samples]) -> Quantity[Ratio]:
    with sheet.step("Write the system function and the frequency response", weight=2):
        ratio = Ratio.digital(taps.value.values)
        if not ratio.gain:
            raise InputError("every tap comes out as zero", "Use a longer filter, or ask for some gain.", "length")
        system = sheet.derive("H(z)", ratio, expanded(ratio))
        sheet.say("Taps that lie equally far from the centre pair up into cosines, leaving a pure delay.")
        series = abridged(write.add(amplitude_terms(taps.value)))
        amplitude = sheet.derive("A(omega)", Function(omega, series), show=False, aliases=("H_r(omega)",))
        delay = write.exp(-(j * write.number(Fraction(len(taps.value) - 1, 2)) * omega))
        sheet.equate(system.at(plots.ON_CIRCLE), delay * amplitude, delay * series, boxed=len(taps.value) < 16)
        sheet.derive("H(omega)", Function(omega, delay * series), show=False, aliases=("H(e^jw)",))
        sheet.figure(
            "The impulse response.", lambda: Chart([plots.sample_stems(taps.symbol, taps.value)], panel_height=1.5)
        )
    return system


def conclude(sheet: Sheet, taps: Quantity[Samples], system: Named[Ratio], forms: Sequence[str]) -> None:
    sheet.answer("length", len(taps.value))
    sheet.answer("h", taps)
    sheet.answer("Hz", system)
    if len(taps.value) <= LONGEST_LISTED:
        sheet.result(write.eq(taps, taps.value.written("decimal")))
    else:
        sheet.result(
            (
                "The first half of the taps; the rest are their mirror image, ",
                write.eq(taps, taps.at(len(taps.value) - 1 - n)),
                ".",
            )
        )
        rows = tuple((cell(at), cell(write.number(taps.value.at(at), "decimal"))) for at in first_half(taps.value))
        sheet.result(Table((cell(n), cell(taps)), rows))
    realize_all(sheet, system, forms, "realize")


def first_half(taps: Samples) -> range:
    return range((len(taps) + 1) // 2)


def tabulate_halves(sheet: Sheet, columns: Sequence[Quantity[Samples]]) -> None:
    """Symmetric sequences side by side. Of long ones, only the ends of the first half."""
    length, half = len(columns[0].value), list(first_half(columns[0].value))
    sheet.say(
        "The taps are symmetric, {}, so each row serves two of them.",
        write.eq(columns[-1], columns[-1].at(length - 1 - n)),
    )
    if length > LONGEST_LISTED:
        sheet.say("Only the outermost and the innermost rows are shown here; the answer lists them all.")
        half[5:-5] = []
    rows = (
        [
            write.listing(sorted({at, length - 1 - at})),
            *(write.number(column.value.at(at), "decimal") for column in columns),
        ]
        for at in half
    )
    sheet.table([n, *columns], rows)
