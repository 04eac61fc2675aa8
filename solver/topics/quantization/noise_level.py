"""The step of a quantizer, the power of its error, and the signal-to-noise ratio."""

from __future__ import annotations

from fractions import Fraction

from solver.algebra import write
from solver.algebra.evaluate import evaluate, symbols_of
from solver.algebra.formula import Formula, Named, Symbol
from solver.algebra.scalar import ONE, Scalar
from solver.errors import LimitError
from solver.record.blocks import Quantity, text
from solver.record.sheet import Sheet
from solver.topics.common.side_values import note, note_loosely
from solver.topics.systems.lettered_powers import in_brackets

MOST_BITS = 32
_TWO, _TEN = write.number(2), write.number(10)


def find_step(sheet: Sheet, bits: Named[Scalar], span: Named[Scalar] | None) -> Quantity[Scalar]:
    """Δ = R/2^(b+1), which is 2^-b for the range from -1 to 1."""
    if span is None:
        sheet.say("The step is the weight of the last bit.")
        formula, doubled = _TWO**-bits, _TWO ** -(bits - 1)
    else:
        sheet.say("With the sign bit there are {} levels, which share the range.", _TWO ** (bits + 1))
        formula, doubled = span / _TWO ** (bits + 1), span / _TWO**bits
    slips = {"counted the sign bit among the bits after the point": doubled}
    step = sheet.let("Delta", formula, slips=slips, aliases=("step", "q"))
    note_loosely(sheet, "wordlength", bits.value + 1, "b", "B", "m", "n", "N")
    note(sheet, "levels", Scalar.of(2) ** (bits.value + 1), also_called=("L", "M"))
    note_loosely(sheet, "halfstep", step.value / 2, "e_max", "error", "e_q")
    sheet.confirm(write.eq(step * Scalar.of(2) ** (bits.value + 1), span or 2))
    return step


def noise_divisor(mode: str, code: str) -> int:
    """The error spreads over one step, or over two when its sign follows that of the number."""
    return 12 if mode == "round" or code == "twos-complement" else 3


def find_noise_power(sheet: Sheet, step: Named[Scalar], mode: str, code: str) -> Quantity[Scalar]:
    """The variance of an error that is uniform over its range."""
    floors = mode == "truncate" and code == "twos-complement"
    low: Formula = -step
    high: Formula = step
    if mode == "round":
        low, high = -step / 2, step / 2
    elif floors:
        high = write.number(0)
    sheet.say("Take the error to be white, and uniform between {} and {}.", low, high)
    if floors:
        sheet.conclude("The error has the mean {}. Its power about that mean is", -step / 2)
    variance = step**2 / noise_divisor(mode, code)
    power = sheet.let("P_e", variance, aliases=("noise_power", "sigma_e^2", "sigma_e2"))
    sheet.let("sigma_e", write.sqrt(power), show=False, is_aside=True)
    error = Symbol("v")
    spread = write.integral((error - (low + high) / 2) ** 2, error, low, high) / (high - low)
    sheet.confirm(write.eq(spread / power, 1))
    return power


def sinusoid_power(sheet: Sheet, amplitude: Named[Scalar] | None, span: Named[Scalar] | None) -> Quantity[Scalar]:
    """P = A²/2. With no amplitude, the sinusoid fills the range."""
    if amplitude is None:
        sheet.conclude("Take the signal to be a sinusoid that fills the range.")
        amplitude = sheet.let("A", 1 if span is None else span / 2, aliases=("amplitude",))
    return sheet.let("P_x", amplitude**2 / 2, aliases=("signal_power",))


def find_snr(sheet: Sheet, signal: Named[Scalar], noise: Named[Scalar]) -> Quantity[Scalar]:
    """SNR = 10 log(P_x/P_e)."""
    slips = {"took 20 log of a ratio of powers": 20 * write.log10(signal / noise)}
    formula, aliases = 10 * write.log10(signal / noise), ("snr", "SQNR")
    if noise.value.is_symbolic:
        line = _straight_line(formula, *symbols_of(noise.value))
        filled = 10 * write.log10(in_brackets(evaluate(signal / noise).tidy()))
        snr = sheet.derive("SNR", evaluate(line), formula, filled, line, unit="dB", aliases=aliases)
    else:
        snr = sheet.let("SNR", formula, slips=slips, unit="dB", aliases=aliases)
    sheet.say("Each further bit halves the step, and so adds about 6 dB.")
    sheet.confirm(write.eq(noise * _TEN ** (snr / 10) / signal, 1))
    return snr


def warn_of_overload(
    sheet: Sheet, amplitude: Named[Scalar] | None, power: Named[Scalar] | None, span: Named[Scalar] | None
) -> None:
    """No signal's peak is below its rms value, so either of them may show that it leaves the range."""
    limit = ONE if span is None else span.value / 2
    if amplitude is not None:
        name, size = "amplitude", amplitude.value
    elif power is not None:
        name, size = "rms value", power.value ** Fraction(1, 2)
    else:
        return
    if size > limit:
        words = (
            "The signal’s {}, {}, exceeds the converter’s limit of {} on each side of zero, so the converter overloads "
            "and clips it. The ratio found here leaves that distortion out, and will not be reached."
        )
        sheet.caveat(text(words, name, size, limit), is_warning=True)


def _straight_line(ratio: Formula, bits: Symbol) -> Formula:
    """The ratio in decibels grows in step with the bits."""
    start, later = (evaluate(ratio, {bits: Scalar.of(count)}, exact=False) for count in (0, 1))
    return write.number(later - start, "decimal") * bits + write.number(start, "decimal")


def find_bits(
    sheet: Sheet, wanted: Named[Scalar], signal: Named[Scalar], span: Named[Scalar] | None, divisor: int
) -> Quantity[Scalar]:
    """The largest step whose noise is low enough, and the fewest bits that give it."""
    sheet.say("The ratio bounds the power of the error, and so the step.")
    noise = sheet.let("P_max", signal / _TEN ** (wanted / 10))
    step = sheet.let("Delta_max", write.sqrt(divisor * noise))
    least = sheet.let("b_min", write.log2((span or 2) / step) - 1)
    if least.value > MOST_BITS:
        raise LimitError(f"this needs more than the limit of {MOST_BITS} bits", "Ask for a lower ratio.", "snr")
    formula = write.ceil(least) if least.value > 0 else write.maximum(write.ceil(least), 0)
    bits = sheet.let("b", formula, aliases=("bits",))
    sheet.conclude("With the sign bit, the word has {} bits.", bits.value + 1)
    return bits


def confirm_bits(sheet: Sheet, bits: Named[Scalar], snr: Named[Scalar], wanted: Named[Scalar]) -> None:
    """These bits reach the ratio, and one fewer would not."""
    sheet.conclude("The ratio is reached, since {}.", write.relate(snr, "≥", wanted))
    if bits.value:
        sheet.confirm(write.relate(snr - 10 * write.log10(4), "<", wanted))
