"""The squared gain of a real system, as a ratio of polynomials in cos ω."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

from solver.algebra import write
from solver.algebra.formula import Formula
from solver.algebra.polynomial import UNITY, Polynomial
from solver.algebra.precision import mp
from solver.algebra.ratio import Ratio
from solver.algebra.resonances import refined, resonances
from solver.algebra.scalar import ONE, Scalar, total
from solver.algebra.write import cos, omega
from solver.topics.common import plots

_GRID_POINTS = 504
_NOISE = 1e-9


class SquaredGain:
    """|H|² = above(c)/below(c) with c = cos ω. Samples in doubles show where to look for its peak and its edges."""

    def __init__(self, ratio: Ratio) -> None:
        self.above, self.below = _in_cosine(ratio.numerator), _in_cosine(ratio.denominator)
        level = plots.decibels(ratio)
        angles = [abs(cmath.phase(complex(root.value))) for root in ratio.poles + ratio.zeros]
        grid = refined(plots.grid(0, math.pi, _GRID_POINTS), resonances(ratio))
        frequencies = {round(x, 12): x for x in [*angles, *grid]}
        levels = {x: level(x) for x in sorted(frequencies.values())}
        top = max(levels.values())
        self.shares = {x: 10 ** ((value - top) / 10) for x, value in levels.items()}
        self.spread = top - min(levels.values())  # in dB
        self.is_flat = min(self.shares.values()) > 1 - _NOISE
        self.peak_cosine = self._peak_cosine()
        self.peak = self.at(self.peak_cosine)
        self._sampled_peak = float(mp.power(10, top / 10) / self.peak.approx)

    def at(self, cosine: Scalar) -> Scalar:
        return (self.above.at(cosine) / self.below.at(cosine)).tidy()

    def _peak_cosine(self) -> Scalar:
        xs = list(self.shares)
        for end, cosine in ((xs[0], ONE), (xs[-1], -ONE)):
            if self.shares[end] > 1 - _NOISE:
                return cosine
        at = xs.index(max(xs, key=self.shares.__getitem__))
        slope = self.above.derivative() * self.below - self.above * self.below.derivative()
        return cosine_between(slope, xs[at - 1], xs[at + 1])

    def sides(self, share: float) -> list[tuple[float, bool]]:
        """Whether each sample is above this share of the peak, but for those that are too near to tell."""
        gaps = {x: value * self._sampled_peak - share for x, value in self.shares.items()}
        return [(x, gap > 0) for x, gap in gaps.items() if abs(gap) > _NOISE / 10]

    def edges(self, share: float) -> list[tuple[float, float]]:
        return [(low, high) for (low, first), (high, second) in pairwise(self.sides(share)) if first != second]


def _correlation(taps: Polynomial) -> list[Scalar]:
    places = range(taps.lowest_power, taps.degree + 1)
    return [total(taps[at] * taps[at + lag] for at in places).tidy() for lag in range(len(places))]


def _in_cosine(taps: Polynomial) -> Polynomial:
    """r[0] + 2 Σ r[k] cos kω, by cos (k+1)ω = 2c cos kω - cos (k-1)ω."""
    first, *rest = _correlation(taps)
    result, before, wave = UNITY * first, UNITY, UNITY.shifted(1)
    for value in rest:
        result += wave * (2 * value)
        before, wave = wave, wave.shifted(1) * 2 - before
    return result.tidy()


def cosine_series(taps: Polynomial) -> Formula:
    first, *rest = _correlation(taps)
    return write.add([first, *(2 * value * cos(lag * omega) for lag, value in enumerate(rest, 1) if value)])


def cosine_between(polynomial: Polynomial, low: float, high: float) -> Scalar:
    """The root of a polynomial in cos ω that changes sign between two frequencies."""
    coefficients = [value.approx for value in reversed(polynomial.coefficients)]
    ends = (mp.cos(high), mp.cos(low))
    root = mp.findroot(lambda x: mp.polyval(coefficients, x), ends, solver="bisect", maxsteps=mp.prec, verify=False)
    return Scalar.of(mp.chop(root)).tidy()
