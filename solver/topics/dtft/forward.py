"""The `dtft` kind: X(ω) = Σ x[n] e^(-jωn), by the sum and by named properties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

import sympy
from attrs import frozen

from solver.algebra import write
from solver.algebra.closed_form import closed_form
from solver.algebra.delays import split_by_delay
from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Applied, Formula, Named, Symbol
from solver.algebra.letters import decide
from solver.algebra.scalar import ONE, Scalar, Undecided, Undefined
from solver.algebra.signal import Signal
from solver.algebra.to_sympy import to_sympy
from solver.algebra.train_combs import comb_of
from solver.algebra.values import Function, Samples, written
from solver.algebra.write import n, omega
from solver.errors import InputError, LimitError, blaming
from solver.notation.plain import plain
from solver.reading.dtft_signals import DTFT_SIGNAL, convolved
from solver.reading.schema import key
from solver.reading.units import FREQUENCIES, Measure
from solver.record.sheet import Sheet
from solver.record.tables import Rows, items
from solver.record.views import worded
from solver.topics.common.plots import ON_CIRCLE
from solver.topics.common.sampling import SamplingKeys
from solver.topics.common.side_values import note_given
from solver.topics.common.trains import show_harmonics
from solver.topics.dtft.exponentials import judge_growth, lasts, transform_parts
from solver.topics.dtft.forward_checks import confirm_integral, confirm_sum, defining_sum
from solver.topics.dtft.parseval import offer_integrals, peaks_of
from solver.topics.dtft.polar_form import offer_polar_form
from solver.topics.dtft.sincs import sincs_apart, transform_sinc, written_bands
from solver.topics.dtft.spectra import OMEGA, Spectrum, principal, scaled
from solver.topics.dtft.spectrum_chart import spectrum_chart
from solver.topics.dtft.trains import transform_train
from solver.topics.dtft.unspecified import confirm_on_trial, signals_in, transform_unspecified

MOST_FREQUENCIES = 64
_TRANSFORM_ANSWERS = ("X", "values", "magnitude", "phase", "energy_density")


@frozen(kw_only=True, slots=False)
class Data(SamplingKeys):
    x: Samples | Function = key(DTFT_SIGNAL, "The signal; conv(first, second) convolves two.", aliases=("h",))
    at: tuple[Measure, ...] = key(FREQUENCIES, "Frequencies at which to work out the transform.", default=())


@frozen
class Givens:
    signal: Formula
    letter: str
    frequencies: tuple[Scalar, ...]


def pose(data: Data, sheet: Sheet) -> Givens:
    if len(data.at) > MOST_FREQUENCIES:
        raise LimitError(f"this is past the limit of {MOST_FREQUENCIES} frequencies", "Give fewer.", "at")
    frequencies = tuple(data.in_radians_per_sample(item, "at") for item in data.at)
    signal = data.x.body if isinstance(data.x, Function) else closed_form(Signal.from_samples(data.x))
    others = signals_in(signal)
    if others and frequencies:
        raise InputError("the transform of an unspecified signal has no values", "Remove this key.", "at")
    letter = next(letter for letter in "xyf" if letter not in others)
    for name in others:
        sequence, transform = Applied(Symbol(name), n, "[]"), Applied(Symbol(name.capitalize()), omega)
        sheet.say("The signal {} has the transform {}.", sequence, transform)
    sheet.introduce("Consider this signal.")
    if frequencies:
        at = write.eq(omega, write.listing(frequencies))
        sheet.task("Find the discrete-time Fourier transform of this signal, and its value at {}.", at)
    else:
        sheet.task("Find the discrete-time Fourier transform of this signal.")
    sheet.datum("x", write.eq(write.symbol_for(f"{letter}[n]"), written(data.x, "exact")))
    data.mention_assumed_period(sheet)
    data.mention_unused_period(sheet)
    if not others:
        note_given(sheet, "x[n]", data.x, aliases=("h[n]",))
    return Givens(signal, letter, frequencies)


def work(givens: Givens, sheet: Sheet) -> None:
    capital = givens.letter.upper()
    with blaming(key="x"):
        spectrum = transform_signal(sheet, givens.signal, givens.letter)
    exists = sheet.derive("exists", spectrum is not None, show=False)
    sheet.answer("exists", exists, asks="whether its Fourier transform exists")
    verdict = worded(exists, {True: "exists", False: "does not exist"})
    if spectrum is None:
        sheet.answer("X", None, asks="its Fourier transform")
        if givens.frequencies:
            sheet.answer("values", None, asks="the values of its transform")
        sheet.result_sentence("The Fourier transform {}.", verdict)
        return
    with sheet.on_request("exists"):
        sheet.result_sentence("The Fourier transform {}.", verdict)
    with sheet.step("State the transform", only_for=_TRANSFORM_ANSWERS):
        body = spectrum.written()
        low, high, period = -write.pi, write.pi, 2 * write.pi
        sheet.confirm(write.eq(low + period, high))
        sheet.conclude("Over {}, and repeating with period {},", write.relate(low, "<", omega, "≤", high), period)
        transform = sheet.derive(f"{capital}(omega)", Function(omega, body), boxed=True, aliases=("H(omega)",))
        sheet.answer("X", transform, asks="its Fourier transform {}")
        with sheet.only_for("X"):
            sheet.result(transform)
            if not signals_in(givens.signal):
                stems = " A stem is an impulse, marked with its area." if spectrum.impulses else ""
                caption = f"The magnitude and the phase over one period.{stems}"
                sheet.figure(caption, lambda: spectrum_chart(transform.symbol, spectrum, peaks_of(givens.signal)))
    if spectrum.terms and not (spectrum.impulses or signals_in(givens.signal)):
        offer_polar_form(sheet, givens.signal, transform)
    if not signals_in(givens.signal):
        offer_integrals(sheet, givens.signal, transform, spectrum)
    if givens.frequencies:
        with sheet.step("Put in the frequencies"), blaming(key="at"):
            _tabulate(sheet, transform, spectrum, givens.frequencies)


def transform_signal(sheet: Sheet, signal: Formula, letter: str = "x") -> Spectrum | None:
    """The transform, worked and checked; None where the signal grows. That of a convolution is a product."""
    with sheet.step("Start from the definition", weight=0):
        head = Symbol(letter.upper())
        sheet.say("The transform, which many books write as {}, is", Applied(head, ON_CIRCLE))
        sheet.state(write.eq(Applied(head, omega), defining_sum(sheet, letter)))
    numbers = count(1)
    spectra = [_transform_factor(sheet, factor, numbers) for factor in convolved(signal)]
    if len(spectra) == 1:
        return spectra[0]
    factors = [spectrum.ordinary for spectrum in spectra if spectrum is not None and not spectrum.impulses]
    if len(factors) < len(spectra):
        raise InputError("a convolution is worked only for signals that die away", "Convolve them first.")
    with sheet.step("Multiply the transforms"):
        sheet.conclude("By the convolution property, the transforms of the two signals multiply.")
    bands = tuple(band for spectrum in spectra if spectrum is not None for band in spectrum.bands)
    return Spectrum((scaled(ONE, *factors),), bands=bands)


def _transform_factor(sheet: Sheet, signal: Formula, numbers: Iterator[int]) -> Spectrum | None:
    if signals_in(signal):
        spectrum = transform_unspecified(sheet, signal)
        confirm_on_trial(sheet, signal, spectrum.ordinary)
        return spectrum
    if (comb := comb_of(signal)) and not decide(abs(next(iter(comb.feedback.values()))), "≥", 1):
        return transform_train(sheet, signal, comb)
    show_harmonics(sheet, "x[n]", Function(n, signal))
    sincs, rest = sincs_apart(signal)
    parts = split_by_delay(rest)
    with sheet.step("See whether the sum converges"):
        if sincs and rest == write.number(0):
            sheet.conclude("A sinc has finite energy, so its sum converges in the mean square.")
        elif sincs:
            sheet.conclude("A sinc has finite energy, so it has a transform. Set it aside, and take the rest.")
        if not (sincs and rest == write.number(0)) and not judge_growth(sheet, parts):
            return None
    with sheet.only_for(*_TRANSFORM_ANSWERS):
        spectrum = transform_parts(sheet, parts, numbers)
    confirm_sum(sheet, rest, spectrum)
    if spectrum.impulses:
        sheet.insist(lasts(parts), "a signal whose transform has impulses does not die away")
    if not sincs:
        return spectrum
    with sheet.step("Recognise the ideal bands", weight=2, only_for=(*_TRANSFORM_ANSWERS, "energy")):
        bands = [band for factors in sincs for band in transform_sinc(sheet, factors)]
    ideal = Spectrum(tuple(written_bands(bands)), bands=tuple(bands))
    if bands:
        confirm_integral(sheet, write.add(map(write.multiply, sincs)), ideal.ordinary, bands)
    return spectrum + ideal


def _tabulate(sheet: Sheet, transform: Named[Function], spectrum: Spectrum, frequencies: Sequence[Scalar]) -> None:
    values = tuple(_value_at(spectrum, principal(frequency)) for frequency in frequencies)
    listed = Named(transform.symbol, values)
    if None not in values:
        sheet.derive("values", values, show=False)
    sheet.answer("values", listed, asks=f"its transform at ω = {plain(write.listing(frequencies))}")
    for frequency, value in zip(frequencies, values, strict=True):
        if value is None:
            sheet.conclude("At {} the transform has no finite value.", write.eq(omega, frequency))
        else:
            sheet.conclude("At {} the transform is {}.", write.eq(omega, frequency), value)
    columns = [Rows(omega, frequencies).index(), items(listed, none="infinite")]
    if not any(value and value.is_symbolic for value in values):
        sizes = Named(abs(transform.symbol), tuple(value and abs(value).tidy() for value in values))
        angles = Named(Symbol("phi"), tuple(value.angle() if value else None for value in values))
        columns += [items(sizes, none="infinite"), items(angles, heading="phase (rad)", none="undefined")]
    sheet.result_table(*columns, about=[listed])


def _value_at(spectrum: Spectrum, frequency: Scalar) -> Scalar | None:
    """None at an impulse or a pole, and the limit where a ratio of sines is 0/0."""
    if any(place == frequency for place, _ in spectrum.impulses):
        return None
    try:
        return evaluate(spectrum.ordinary, {omega: frequency}).tidy()
    except Undecided:
        raise
    except Undefined:
        expression = to_sympy(Function(omega, spectrum.ordinary))
    if expression.has(sympy.Piecewise):
        raise InputError("the transform has no plain value at this frequency", "Leave it out.")
    limit = sympy.limit(expression, OMEGA.expression, frequency.expression)
    return None if limit.has(sympy.oo, -sympy.oo, sympy.zoo) else Scalar.of(limit).tidy()
