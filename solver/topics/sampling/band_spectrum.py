"""Sampling a signal that is known by its spectrum: the rates that serve, the copies, and what is rebuilt."""

from __future__ import annotations

from fractions import Fraction

from solver.algebra import write
from solver.algebra.formula import Applied, Formula, Named, Relation, Symbol
from solver.algebra.precision import mp
from solver.algebra.scalar import ONE, PI, ZERO, Scalar
from solver.algebra.spectrum import Band, Spectrum, overlaps, united
from solver.algebra.values import Function, Samples
from solver.algebra.write import k, n, pi
from solver.errors import InputError, LimitError
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.record.tables import Rows
from solver.record.views import stated, worded
from solver.topics.common import plots
from solver.topics.sampling.band_charts import copies_chart, rebuilt_chart

MOST_WIDTHS_UP = 5000
MOST_OVERLAPS = 8
_MOST_RANGES = 8
_F, _M = Symbol("F"), Symbol("m")
_ANALOG, _SAMPLED = Applied(Symbol("X_a"), _F), Applied(Symbol("X_s"), _F)


def _in_hertz(spectrum: Spectrum) -> Spectrum:
    if spectrum.unit == "rad/sample":
        raise InputError("an analog spectrum is not in rad/sample", "Write Hz, kHz or rad/s.", "spectrum")
    if not spectrum.unit and spectrum.highest.expression.has(PI.expression):
        raise InputError("a frequency with π has two readings: Hz and rad/s", "Write its unit.", "spectrum")
    return spectrum.scaled(stretch=1 / (2 * PI) if spectrum.unit == "rad/s" else ONE, unit="Hz")


def _written(spectrum: Spectrum, variable: Symbol) -> Formula:
    """An even spectrum, piece by piece."""
    size, rows = abs(variable), []
    for piece in spectrum.cut(ZERO, spectrum.highest).segments:
        start, slope = piece.at(ZERO), piece.slope
        terms: list[Formula] = [write.number(start, "exact")] if start else []
        if slope:
            run = write.number(1 / abs(slope), "exact")
            term = size / run if run.value.is_integer else write.number(abs(slope), "exact") * size
            terms.insert(0 if slope > 0 > start else len(terms), term if slope > 0 else -term)
        rows.append((write.add(terms), _within((piece.low, piece.high), variable)))
    return write.cases(*rows, (0, None))


def _within(band: Band, variable: Symbol = _F) -> Relation:
    low, high = (write.number(edge, "exact") for edge in band)
    if low.value:
        return write.relate(low, "<", abs(variable), "<", high)
    return write.relate(abs(variable), "<", high)


def pose_spectrum(sheet: Sheet, spectrum: Spectrum) -> None:
    hertz = _in_hertz(spectrum)
    if hertz.highest > (hertz.highest - hertz.lowest) * MOST_WIDTHS_UP:
        raise LimitError(f"the band lies past the limit of {MOST_WIDTHS_UP} times its width", "Widen it.", "spectrum")
    is_angular = spectrum.unit == "rad/s"
    variable = write.Omega if is_angular else _F
    subject = Applied(Symbol("X_a"), plots.ON_AXIS) if is_angular else _ANALOG
    rates = "the Nyquist rate and the least band-pass rate" if hertz.lowest else "the Nyquist rate"
    sheet.task("Find {} of the signal below, and sketch what sampling does to its spectrum.", rates)
    sheet.say("A real analog signal has this spectrum, with {} in {}.", variable, spectrum.unit or "Hz")
    sheet.datum("spectrum", write.eq(subject, _written(spectrum, variable)))


def sample_spectrum(sheet: Sheet, spectrum: Spectrum, rate: Quantity[Scalar] | None) -> None:
    hertz = _in_hertz(spectrum)
    with sheet.step("Find the Nyquist rate", weight=2):
        if spectrum.unit == "rad/s":
            sheet.say("Work in hertz, with {}.", write.eq(_F, write.Omega / (2 * pi)))
        sheet.say("The Nyquist rate is twice the highest frequency in the signal.")
        top = sheet.let("F_H", hertz.highest, unit="Hz", also_called=("f_H", "F_max", "f_max", "f_m", "F_m", "F_2"))
        nyquist = sheet.let(
            "F_N",
            2 * top,
            unit="Hz",
            aliases=("nyquist_rate",),
            also_called=("f_N", "F_Nyquist", "f_Nyquist"),
            slips={"the highest frequency is not doubled": top},
        )
    sheet.answer("nyquist_rate", nyquist, asks="the Nyquist rate")
    sheet.result(nyquist)
    with sheet.on_request(*(() if hertz.lowest else ("bandpass_rate",))):
        least = _bandpass_rate(sheet, hertz, top)
        (sheet.answer if hertz.lowest else sheet.offer)("bandpass_rate", least, asks="the least band-pass rate")
        sheet.result(least)
    if rate is not None:
        _sample(sheet, hertz, rate, top)
    elif not sheet.is_replay:
        _check_least_rate(sheet, hertz, least)


def _bandpass_rate(sheet: Sheet, spectrum: Spectrum, top: Quantity[Scalar]) -> Quantity[Scalar]:
    """The copies miss each other just when 2F_H/m ≤ F_s ≤ 2F_L/(m - 1), for a whole m up to F_H/B."""
    with sheet.step("Find the least band-pass rate", weight=3, only_for=("bandpass_rate",)):
        bottom = sheet.let("F_L", spectrum.lowest, unit="Hz", also_called=("f_L", "F_1", "f_1"))
        width = sheet.let("B", top - bottom, unit="Hz", also_called=("W", "BW"))
        sheet.say(
            "The copies fit into the gap below the band if the band lies between two neighbouring multiples of half "
            "the rate. So for some whole {},",
            _M,
        )
        slowest, fastest = 2 * top / _M, 2 * bottom / (_M - 1)
        sheet.state(write.relate(slowest, "≤", Symbol("F_s"), "≤", fastest))
        sheet.say("The largest that leaves any room gives the least rate.")
        count = sheet.let("m_max", write.floor(top / width), also_called=("m", "k", "k_max", "n", "r"))
        least = sheet.let(
            "F_min",
            2 * top / count,
            unit="Hz",
            aliases=("bandpass_rate",),
            also_called=("f_min", "F_smin", "f_smin", "F_s", "f_s"),
            slips={"twice the bandwidth is taken, wherever the band lies": 2 * width},
        )
        if not sheet.is_replay and count.value > 1:
            rows = Rows(_M, range(int(count.value), 1, -1)[:_MOST_RANGES])
            sheet.say("Not every higher rate serves. Below the Nyquist rate, the lowest ranges that do are these.")
            sheet.table(rows.index(), rows.of(slowest, "auto", "from {} (Hz)"), rows.of(fastest, "auto", "to {} (Hz)"))
    return least


def _overlap(spectrum: Spectrum, rate: Scalar) -> list[Band]:
    """Within half the rate of zero, where copies lie on each other."""
    half = rate / 2
    return overlaps(copy.cut(-half, half) for copy in spectrum.copies(rate, half).values())


def _check_least_rate(sheet: Sheet, spectrum: Spectrum, least: Named[Scalar]) -> None:
    with sheet.check("Check by laying out the copies"):
        sheet.insist(not _overlap(spectrum, least.value), "the copies miss each other at the least rate")
        slower = least.value * Fraction(999_999, 1_000_000)
        sheet.insist(bool(_overlap(spectrum, slower)), "the copies overlap just below the least rate")
        sheet.say("At {} Hz the copies touch but do not overlap. At a slightly lower rate they do.", least.value)
        sheet.figure(
            "The spectrum, and its copies (dashed) at the least rate.",
            lambda: copies_chart(spectrum, least.value, with_sum=False),
        )


def _clear_bands(spectrum: Spectrum, rate: Scalar) -> list[Band]:
    """The parts of the signal's own band, on the positive side, that no other copy reaches."""
    low, high = spectrum.lowest, spectrum.highest
    centre = (low + high) / 2
    near = spectrum.shifted(-centre).copies(rate, high - centre)
    taken = united(band for count in near if count for band in spectrum.shifted(rate * count).cut(low, high).bands)
    edges = [low, *(edge for band in taken for edge in band), high]
    gaps = zip(edges[::2], edges[1::2], strict=True)
    return [band for start, end in gaps if start < end for band in spectrum.cut(start, end).bands]


def _sample(sheet: Sheet, spectrum: Spectrum, rate: Quantity[Scalar], top: Named[Scalar]) -> None:
    if spectrum.highest - spectrum.lowest > rate.value * MOST_OVERLAPS:
        raise LimitError(
            f"the band is wider than the limit of {MOST_OVERLAPS} times the sampling rate",
            "Check the units, or raise the rate.",
            "spectrum",
        )
    half = rate.value / 2
    with sheet.step("Lay out the copies", weight=3):
        sheet.say("Sampling repeats the spectrum at each multiple of the rate, and scales it by the rate.")
        copies = write.summation(Applied(Symbol("X_a"), _F - k * rate), k, -write.inf, write.inf)
        sheet.state(write.eq(_SAMPLED, rate * copies))
        sheet.say("The samples’ transform is the same, with {}.", write.eq(write.omega, 2 * pi * _F / rate))
        sheet.figure(
            "The spectrum; its copies, shaded where they overlap; and their sum, which is the samples’ transform.",
            lambda: copies_chart(spectrum, rate.value),
            is_asked=True,
        )
    folded = spectrum.repeated(rate.value, half)
    period = folded.scaled(rate.value, 2 * PI / rate.value)
    with sheet.step("Add the copies", on_request=("spectrum",)):
        sheet.say("Over one period, {}, the sum is this.", write.relate(abs(write.omega), "<", pi))
        transform = sheet.derive("X(omega)", Function(write.omega, _written(period, write.omega)))
        sheet.result(transform)
        sheet.result_sentence("That is one period, and it repeats every 2π.")
    sheet.offer("spectrum", transform, asks="the spectrum {} of the samples, with a sketch")
    with sheet.step("Look for aliasing", weight=2, only_for=("aliased", "clear_band")):
        aliased = sheet.derive("aliased", bool(_overlap(spectrum, rate.value)), show=False)
        bands = _clear_bands(spectrum, rate.value)
        _explain_overlap(sheet, spectrum, rate, top, bands)
        clear = named("clear_band", tuple(bands), "Hz")
    sheet.answer("aliased", aliased, asks="whether there is aliasing")
    sheet.answer("clear_band", clear, asks="the band that stays free of aliases")
    sheet.result_sentence("There is {}.", worded(aliased, {True: "aliasing", False: "no aliasing"}))
    with sheet.only_for("clear_band"):
        if bands:
            listed = " and ".join("{}" for _ in bands)
            sheet.result_sentence(f"The signal is free of aliases for {listed} Hz.", *map(_within, bands))
        else:
            sheet.result_sentence("No part of the signal’s band is free of aliases.")
    with sheet.step("Rebuild the signal", weight=2, only_for=("rebuilt",)):
        sheet.say("The ideal converter keeps {}, and divides by the rate.", write.relate(abs(_F), "<", rate / 2))
        rebuilt = sheet.derive("X_r(F)", Function(_F, _written(folded, _F)))
        if spectrum.highest <= half:
            sheet.conclude("Only the central copy passes, so the signal comes back unchanged.")
        elif aliased.value:
            sheet.conclude("What lay above {} Hz is folded down, so this is not the signal that was sampled.", half)
        else:
            sheet.conclude("This is the band moved down. A band-pass filter over its own place returns the signal.")
        sheet.figure("What the ideal converter returns.", lambda: rebuilt_chart(folded, half))
    sheet.answer("rebuilt", rebuilt, asks="the spectrum {} that an ideal reconstruction returns")
    sheet.result(rebuilt)
    if not sheet.is_replay:
        _check_samples(sheet, spectrum, folded, rate.value)


def _explain_overlap(
    sheet: Sheet, spectrum: Spectrum, rate: Named[Scalar], top: Named[Scalar], clear: list[Band]
) -> None:
    is_whole = clear == spectrum.cut(ZERO, spectrum.highest).bands
    sheet.insist(is_whole != bool(_overlap(spectrum, rate.value)), "all is clear just when no copies overlap")
    if rate.value >= 2 * spectrum.highest:
        sheet.conclude("With {} Hz, at or above the Nyquist rate, the copies do not overlap.", stated(rate))
    elif is_whole:
        sheet.conclude(
            "{} Hz is below the Nyquist rate, but each copy falls into a gap, and none overlap.", stated(rate)
        )
    else:
        sheet.conclude("With {} Hz, below the Nyquist rate, the copies overlap.", stated(rate))
        if clear == [(ZERO, rate.value - spectrum.highest)]:
            sheet.say("The first copy reaches down to this frequency, and leaves what is below it clear.")
            sheet.let("F_clear", rate - top, unit="Hz", also_called=("F_c", "f_c"))


def _signal_at(spectrum: Spectrum, time: Scalar) -> Scalar:
    """∫ X(F) cos(2πFt) dF, by parts on each piece."""
    if not time:
        return spectrum.area
    turn, value = 2 * mp.pi * time.approx, mp.zero
    for piece in spectrum.segments:
        for sign, edge, height in ((-1, piece.low, piece.first), (1, piece.high, piece.last)):
            angle = turn * edge.approx
            value += sign * (height.approx * mp.sin(angle) / turn + piece.slope.approx * mp.cos(angle) / turn**2)
    return Scalar.of(mp.chop(value, 1e-40))


def _check_samples(sheet: Sheet, spectrum: Spectrum, folded: Spectrum, rate: Scalar) -> None:
    with sheet.check("Check by the samples"):
        sheet.say("Aliased or not, the rebuilt signal passes through the samples. Invert both spectra at those times.")
        indices = range(5)
        routes: dict[str, Formula] = {
            heading: named("x[n]", Samples.of(_signal_at(each, at / rate) for at in indices)).at(n)
            for heading, each in (("the signal", spectrum), ("the rebuilt signal", folded))
        }
        sheet.compare(Rows(n, indices), routes, tolerance=1e-25)
