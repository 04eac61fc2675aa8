"""Signals that are sums of sincs: their energy, and what they do as filters."""

from __future__ import annotations

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.closed_form import closed_form
from solver.algebra.formula import Named
from solver.algebra.polar import polar
from solver.algebra.scalar import PI, ZERO, Scalar
from solver.algebra.signal import Signal
from solver.algebra.to_signal import to_signal
from solver.algebra.values import Function, Samples
from solver.algebra.write import j, n, omega
from solver.errors import InputError, blaming
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.topics.common.trains import show_harmonics
from solver.topics.dtft.forward_checks import confirm_integral
from solver.topics.dtft.sincs import has_sinc, sincs_apart, transform_sinc, written_bands
from solver.topics.dtft.spectra import Band, Spectrum, principal, scaled
from solver.topics.dtft.spectrum_chart import spectrum_chart
from solver.topics.signals.centres import with_centres
from solver.topics.signals.mean_correlation import is_steady

_NUDGE = Scalar.of("1e-12")


@frozen
class Ideal:
    """A signal, and the bands that make up its transform."""

    signal: Function
    transform: Quantity[Function]
    bands: list[Band]


def transform_ideal(sheet: Sheet, signal: Function, letter: str) -> Ideal:
    sincs, rest = sincs_apart(signal.body)
    impulses = to_signal(rest).finite()
    if impulses is None or any(impulses.values[1:]):
        raise InputError("beside its sincs, this signal may hold only one impulse", "Use the dtft kind.")
    with sheet.step(f"Find the spectrum of {letter}[n]", weight=3):
        bands = [band for factors in sincs for band in transform_sinc(sheet, factors)]
        if height := impulses.values[0]:
            sheet.conclude("The impulse is a band that fills the whole period.")
            bands.append(Band(ZERO, PI, height, Scalar.of(impulses.start)))
        spectrum = Spectrum(tuple(written_bands(bands)))
        transform = sheet.derive(f"{letter.upper()}(omega)", Function(omega, spectrum.ordinary))
        sheet.figure("The magnitude and the phase over one period.", lambda: spectrum_chart(transform.symbol, spectrum))
    if bands:
        confirm_integral(sheet, signal.body, spectrum.ordinary, bands)
    return Ideal(signal, transform, bands)


def convolve_ideally(sheet: Sheet, x: Samples | Function, h: Samples | Function) -> Quantity[Function]:
    """Either signal may be the sinc."""
    for letter, signal, other_letter, other in (("h", h, "x", x), ("x", x, "h", h)):
        if has_sinc(signal):
            with blaming(key=letter):
                ideal = transform_ideal(sheet, signal, letter)
            with blaming(key=other_letter):
                return filter_ideally(sheet, ideal, other, other_letter)
    raise InputError("neither signal is a sinc")


def filter_ideally(sheet: Sheet, h: Ideal, x: Samples | Function, letter: str = "x") -> Quantity[Function]:
    """Y(ω) = H(ω) X(ω), for sinusoids or for one sinc."""
    if has_sinc(x):
        return _narrower(sheet, h, transform_ideal(sheet, x, letter))
    if not is_steady(named("x[n]", x)) or not isinstance(x, Function):
        raise InputError(
            "an ideal filter is worked for everlasting sinusoids, an impulse train or a sinc",
            "For the spectrum of any other output, give conv(x, h) to the dtft kind.",
        )
    show_harmonics(sheet, f"{letter}[n]", x)
    waves = to_signal(x.body).disjoint().pieces
    with sheet.step("Find the gain at each frequency of the input", weight=2):
        sheet.say(
            "A sinusoid is scaled by the magnitude of {} at its frequency, and shifted by its angle.", h.transform
        )
        frequencies = [principal(polar(wave.ratio)[1]) for wave in waves]
        gains = [_gain(h.transform, frequency) for frequency in frequencies]
        for frequency, gain in sorted(zip(frequencies, gains, strict=True), key=lambda pair: float(pair[0])):
            if frequency >= 0 or (-frequency, gain.conjugate()) not in zip(frequencies, gains, strict=True):
                sheet.equate(h.transform.at(write.number(frequency, "fraction")), gain)
    with sheet.step("Write the output", weight=2):
        output = Signal.of(evolve(wave, weight=wave.weight * gain) for wave, gain in zip(waves, gains, strict=True))
        y = sheet.derive("y[n]", Function(n, closed_form(output)), boxed=True)
    terms = [(wave.weight[0] * write.exp(j * at * n), at) for wave, at in zip(waves, frequencies, strict=True)]
    sheet.confirm(write.eq(x.body, write.add(term for term, _ in terms)), {n: range(-3, 4)}, 1e-12)
    sheet.confirm(write.eq(y, write.add(term * h.transform.at(at) for term, at in terms)), {n: range(-3, 4)}, 1e-12)
    return y


def _gain(response: Named[Function], frequency: Scalar) -> Scalar:
    if frequency.is_symbolic:
        raise InputError("the gain of an ideal filter hangs on a frequency in letters", "Give it a number.")
    below, above = (response.value.at(principal(frequency + side * _NUDGE * 100)) for side in (-1, 1))
    if not (below - above).is_symbolic and abs(below - above) > _NUDGE * 10**6:
        raise InputError("a frequency of the input lies on a band edge, where the gain jumps", "Move it a little.")
    return response.value.at(frequency).tidy()


def _narrower(sheet: Sheet, h: Ideal, x: Ideal) -> Quantity[Function]:
    """Two low-pass bands multiply to the narrower, with the heights multiplied and the delays added."""
    bands = [*h.bands, *x.bands]
    if len(h.bands) != 1 or len(x.bands) != 1 or any(band.centre or band.slope for band in bands):
        raise InputError("two sincs are convolved only if each is one low-pass band", "Give conv(x, h) to dtft.")
    first, second = bands
    band = Band(ZERO, min(first.width, second.width), (first.height * second.height).tidy(), first.delay + second.delay)
    with sheet.step("Multiply the spectra", weight=2):
        sheet.say("A convolution in time is a product in frequency, so only the narrower band is left.")
        (product,) = written_bands([band])
        sheet.derive("Y(omega)", Function(omega, product), x.transform * h.transform, product)
    with sheet.step("Invert the band", weight=2):
        since = n - band.delay if band.delay else n
        body = scaled(band.height, write.sin(write.number(band.width, "fraction") * since) / (write.pi * since))
        centred = with_centres(Function(n, body))
        y = sheet.derive("y[n]", centred if isinstance(centred, Function) else Function(n, body), boxed=True)
    confirm_integral(sheet, body, product, [band])
    return y
