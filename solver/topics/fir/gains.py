"""What an FIR filter really achieves, measured in doubles on a fine grid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.topics.fir.windows import COSINE_WEIGHTS

Array: TypeAlias = NDArray[np.float64]

_POINTS_PER_TAP = 64


class Band(NamedTuple):
    """`allowed` is how far the gain may stray from `ideal`; infinite where the problem sets no limit."""

    low: float
    high: float
    ideal: float
    allowed: float


def gains_at(taps: Array, frequencies: Sequence[float]) -> Array:
    return np.abs(np.exp(-1j * np.outer(frequencies, np.arange(len(taps)))) @ taps)


def worst_points(taps: Array, bands: Sequence[Band]) -> list[tuple[float, float]]:
    """In each band, the frequency where the gain strays furthest from the ideal, and how far."""
    size = 1 << (len(taps) * _POINTS_PER_TAP).bit_length()
    gains, frequencies = np.abs(np.fft.rfft(taps, size)), np.linspace(0, np.pi, size // 2 + 1)
    found = []
    for band in bands:
        inside = (band.low <= frequencies) & (frequencies <= band.high)
        strays = np.abs(np.append(gains[inside], gains_at(taps, band[:2])) - band.ideal)
        found.append((float(np.append(frequencies[inside], band[:2])[strays.argmax()]), float(strays.max())))
    return found


def past_transitions(taps: Sequence[float], bands: Sequence[Band]) -> list[Band]:
    """Bands that reach to the cutoffs, narrowed to the first minimum of the error on the way in from each cutoff."""
    size = 1 << (len(taps) * _POINTS_PER_TAP).bit_length()
    gains, frequencies = np.abs(np.fft.rfft(taps, size)), np.linspace(0, np.pi, size // 2 + 1)
    narrowed = []
    for band in bands:
        inside = np.flatnonzero((band.low <= frequencies) & (frequencies <= band.high))
        if inside.size:
            errors = np.abs(gains[inside] - band.ideal)
            first = _end_of_descent(errors) if band.low > 0 else 0
            last = len(inside) - 1 - (_end_of_descent(errors[::-1]) if band.high < np.pi else 0)
            low, high = sorted(frequencies[inside[[first, last]]].tolist())
            band = band._replace(low=low, high=high)
        narrowed.append(band)
    return narrowed


def _end_of_descent(errors: Array) -> int:
    return int(np.append(np.diff(errors) > 0, True).argmax())


def meets(taps: Array, bands: Sequence[Band]) -> bool:
    # A filter nearly always fails at an edge or at the first ripple beside it, and looking there is cheap.
    for steps, band in product((np.zeros(1), np.arange(1, 16) * np.pi / (4 * len(taps))), bands):
        near = np.clip(np.append(band.low + steps, band.high - steps), band.low, band.high)
        if np.abs(gains_at(taps, list(near)) - band.ideal).max() > band.allowed:
            return False
    return all(stray <= band.allowed for band, (_, stray) in zip(bands, worst_points(taps, bands), strict=True))


def windowed(band: str, cutoffs: Sequence[float], window: str, shape: float, length: int) -> Array:
    """The taps are symmetric, so those up to the centre are worked, and then mirrored."""
    offsets = np.arange((length + 1) // 2) - (length - 1) / 2
    lowpasses = [cutoff / np.pi * np.sinc(cutoff * offsets / np.pi) for cutoff in cutoffs]
    ideal = lowpasses[-1]
    if len(cutoffs) == 2:
        ideal = ideal - lowpasses[0]
    if band in ("highpass", "bandstop"):
        ideal = np.sinc(offsets) - ideal
    place = offsets / -offsets[0]
    if window == "kaiser":
        weights = np.i0(shape * np.sqrt(1 - place**2)) / np.i0(shape)
    elif window == "bartlett":
        weights = 1 - np.abs(place)
    else:
        terms = np.array(COSINE_WEIGHTS.get(window, (shape, 1 - shape)), dtype=np.float64)
        weights = np.cos(np.pi * np.outer(place, np.arange(len(terms)))) @ terms
    half = np.asarray(ideal * weights, dtype=np.float64)
    return np.concatenate([half, half[: length // 2][::-1]])


def shortest_length(design: Callable[[int], Array], bands: Sequence[Band], lengths: range) -> int | None:
    """Every length is tried, since a longer filter is not always a better one."""
    return next((length for length in lengths if meets(design(length), bands)), None)
