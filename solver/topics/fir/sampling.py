"""The `fir-frequency-sampling` kind."""

from __future__ import annotations

from attrs import frozen

from solver.algebra import write
from solver.algebra.scalar import ONE, ZERO, Scalar
from solver.algebra.values import Samples
from solver.algebra.write import k
from solver.errors import InputError
from solver.reading.readers import FLAG, REAL, numbers_of, whole
from solver.reading.schema import key
from solver.reading.sequences import FINITE_SEQUENCE
from solver.reading.units import FREQUENCIES, Measure
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.bands import (
    BAND,
    BAND_NAMES,
    BandKeys,
    Specification,
)
from solver.topics.common.sampling import SamplingKeys
from solver.topics.fir.sampled_response import (
    Grid,
    check_samples,
    inverse_by_cosines,
    mirrored_gains,
    with_linear_phase,
)
from solver.topics.fir.taps import (
    MOST_TAPS,
    close_with_response,
    close_with_taps,
    declare_system,
    require_odd_length,
)
from solver.topics.structures.forms import FORMS, ask_for_structures, realize_all


@frozen(kw_only=True)
class Data(SamplingKeys):
    length: int = key(whole(2, MOST_TAPS), "The number of taps and of samples.", aliases=("N",))
    samples: Samples | None = key(FINITE_SEQUENCE, "The gains at 2πk/N: all, or k = 0 up to the middle.", default=None)
    band: str | None = key(BAND, "Or an ideal band; low-pass if left out.", default=None)
    cutoff: tuple[Measure, ...] = key(FREQUENCIES, "Its cutoff, or two of them.", default=())
    transition: tuple[Scalar, ...] = key(
        numbers_of(REAL), "Gains for the stopband samples next to each cutoff.", default=()
    )
    offset: bool = key(FLAG, "Sample at 2π(k + ½)/N instead.", default=False)
    realize: tuple[str, ...] = key(FORMS, "Structures to draw.", default=(), aliases=("realise",))


@frozen
class Givens:
    length: Quantity[Scalar]
    grid: Grid
    half: list[Scalar]  # the gains from k = 0 to the middle
    forms: tuple[str, ...]


def pose(data: Data, sheet: Sheet) -> Givens:
    grid = Grid(data.length, shift=1 if data.offset else 0)
    half = _from_band(data, sheet, grid) if data.samples is None else _from_samples(data, sheet, data.samples, grid)
    data.mention_assumed_period(sheet)
    data.mention_unused_period(sheet)
    ask_for_structures(sheet, data.realize)
    return Givens(
        sheet.given("N", Scalar.of(data.length), aliases=("length",), also_called=("M", "L")),
        grid,
        half,
        data.realize,
    )


def work(givens: Givens, sheet: Sheet) -> None:
    with sheet.step("Sample the response", weight=2):
        gains = mirrored_gains(sheet, givens.half, givens.grid)
        delay = sheet.let("tau", (givens.length - 1) / 2, also_called=("alpha",))
        spectrum = with_linear_phase(sheet, gains, givens.length, givens.grid)
        sheet.offer("H_k", spectrum, asks="the frequency samples {}")
    with sheet.step("Fold the inverse DFT into cosines", weight=3):
        taps = inverse_by_cosines(sheet, gains, spectrum, givens.length, delay, givens.grid)
    system, amplitude = declare_system(sheet, taps)
    close_with_taps(sheet, taps, system)
    with sheet.on_request("response"):
        close_with_response(sheet, taps, system, amplitude)
    realize_all(sheet, system, givens.forms, "realize")
    with sheet.check("Check the gain at the sample frequencies"):
        check_samples(sheet, system, spectrum, givens.half, givens.grid)


def _from_samples(data: Data, sheet: Sheet, samples: Samples, grid: Grid) -> list[Scalar]:
    count, values = data.length, list(samples.values)
    if data.cutoff or data.band or data.transition:
        raise InputError("the samples say it all", "Remove band, cutoff and transition, or remove samples.", "samples")
    if (
        len(values) not in (count, len(grid.half), (count + 1) // 2)
        or samples.start
        or not all(value.is_real for value in values)
    ):
        raise InputError(
            f"length {count} needs {count} real samples from k = 0, or the first {(count + 1) // 2}",
            "Count them again.",
            "samples",
        )
    for at in range(len(grid.half), len(values)):
        if abs(values[at]) != abs(values[grid.partner(at)]):
            raise InputError(
                f"real taps need the gains at k = {at} and k = {grid.partner(at)} to be equal",
                "Give only the first half.",
                "samples",
            )
    half = [*values, ZERO][: len(grid.half)]
    if grid.has_forced_zero and half[-1]:
        raise InputError(
            f"with an even length the gain at π (k = {count // 2}) is always zero",
            "Set it to 0, or use an odd length.",
            "samples",
        )
    gains = "gains at {}, from {} up, are {}."
    fillings = (count, grid.frequency, write.eq(k, 0), samples.written("exact"))
    sheet.setting(f"A linear-phase FIR filter has length {{}}, and its {gains}", *fillings)
    sheet.task(f"Design a linear-phase FIR filter of length {{}} whose {gains}", *fillings)
    return half


def _from_band(data: Data, sheet: Sheet, grid: Grid) -> list[Scalar]:
    if not data.cutoff:
        raise InputError("this key is missing", "Give samples, or a cutoff.", "samples")
    spec: Specification = BandKeys(band=data.band, cutoff=data.cutoff, T=data.period).specification(is_digital=True)
    require_odd_length(spec.band, data.length, "length")
    edges = [data.below_nyquist(edge, "cutoff") for edge in data.cutoff]

    def passes(angle: Scalar) -> bool:
        low, high = edges[0], edges[-1]
        return {
            "lowpass": angle <= low,
            "highpass": angle >= low,
            "bandpass": low <= angle <= high,
            "bandstop": not low < angle < high,
        }[spec.band]

    passing = [at for at in grid.half if passes(grid.angle(at))]
    if not passing:
        raise InputError("no sample falls in the passband", "Use a longer filter, or a wider band.", "length")
    levels = dict(enumerate([ONE, *data.transition]))
    distances = (min(abs(at - other) for other in passing) for at in range((data.length + 1) // 2))
    (template, values), *_ = spec.wording()
    what = f"linear-phase {BAND_NAMES[spec.band]} FIR filter of length {{}}"
    sheet.setting(f"A {what}, designed by frequency sampling, is to have {template}.", data.length, *values)
    sheet.task(f"Design by frequency sampling a {what}, with {template}.", data.length, *values)
    if grid.shift:
        sheet.say("Take the samples at {}.", grid.frequency)
    if data.transition:
        sheet.say("Next to the passband, use the transition samples {}.", write.listing(data.transition))
    gains = [levels.get(distance, ZERO) for distance in distances]
    if grid.has_forced_zero:
        gains.append(ZERO)
    return gains
