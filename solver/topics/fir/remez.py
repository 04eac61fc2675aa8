"""The Remez exchange, in doubles."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.topics.fir.gains import Array

_GRID_DENSITY = 64
_MOST_ITERATIONS = 60
_SETTLED = 1e-7
_AT_PEAK = 1e-3
_ROUNDING = 1e-14
_LONGEST_EVEN_START = 24


class Band(NamedTuple):
    low: float
    high: float
    desired: float
    weight: float


class Iteration(NamedTuple):
    """`delta` is the signed error at the first trial frequency; `peak` is the largest error anywhere."""

    frequencies: list[float]
    delta: float
    peak: float


class Exchange(NamedTuple):
    coefficients: list[float]
    iterations: list[Iteration]
    alternations: list[tuple[float, float]]
    errors: list[tuple[list[float], list[float]]]


class _Problem:
    def __init__(self, multiples: Sequence[float], bands: Sequence[Band]) -> None:
        self.multiples, self.bands = np.array(multiples), bands
        step = sum(band.high - band.low for band in bands) / (_GRID_DENSITY * (len(multiples) + 1))
        # Half-whole cosines all vanish at π, so that point can never be one of the extremes.
        top = np.pi - step if multiples[0] else np.pi
        self.grids = [
            np.linspace(min(band.low, top), min(band.high, top), 3 + int((band.high - band.low) / step))
            for band in bands
        ]

    def targets(self, frequencies: Array) -> tuple[Array, Array]:
        which = np.searchsorted([band.low - 1e-12 for band in self.bands[1:]], frequencies)
        desired, weights = np.array([(band.desired, band.weight) for band in self.bands]).T
        return desired[which], weights[which]

    def cosines(self, frequencies: Array) -> Array:
        return np.asarray(np.cos(np.outer(frequencies, self.multiples)), dtype=np.float64)

    def error(self, coefficients: Array, frequencies: Array) -> Array:
        desired, weights = self.targets(frequencies)
        errors: Array = weights * (desired - self.cosines(frequencies) @ coefficients)
        return errors

    def start(self) -> Array:
        """Evenly spread for a short filter, as by hand. For a long one that gives a δ lost in rounding."""
        grid, count = np.concatenate(self.grids), len(self.multiples) + 1
        if count <= _LONGEST_EVEN_START:
            even: Array = grid[np.linspace(0, len(grid) - 1, count).round().astype(int)]
            if len(set(self.targets(even)[0])) == len({band.desired for band in self.bands}):
                return even
        # Approximate Fekete points: keep taking the grid point whose cosines are least like those taken so far.
        rows, chosen = np.cos(np.outer(grid, np.arange(count))), []
        for _ in range(count):
            chosen.append(int(np.argmax((rows**2).sum(axis=1))))
            direction = rows[chosen[-1]] / np.linalg.norm(rows[chosen[-1]])
            rows -= np.outer(rows @ direction, direction)
        return np.asarray(np.sort(grid[chosen]), dtype=np.float64)

    def level(self, frequencies: Array) -> tuple[Array, float]:
        """The coefficients whose error is ±δ in turn at these frequencies."""
        desired, weights = self.targets(frequencies)
        signs = (-1.0) ** np.arange(len(frequencies))
        solution = np.linalg.solve(np.column_stack([self.cosines(frequencies), signs / weights]), desired)
        solution[np.abs(solution) < _ROUNDING * np.abs(solution).max()] = 0
        return solution[:-1], float(solution[-1])

    def with_symmetry(self, coefficients: Array) -> Array:
        """The best filter is unique, so if the bands mirror about π/2 it does too, and every other coefficient is 0.

        The exchange finds those zeros only as nearly as it has converged.
        """
        own = np.array(self.bands)
        lows, highs, desired, weights = own[::-1].T
        mirrors = np.column_stack([np.pi - highs, np.pi - lows, weights])
        if self.multiples[0] or not np.allclose(own[:, [0, 1, 3]], mirrors, rtol=_ROUNDING, atol=_ROUNDING):
            return coefficients
        exact, sums = coefficients.copy(), own[:, 2] + desired
        if np.array_equal(own[:, 2], desired):
            exact[1::2] = 0
        elif np.allclose(sums, sums[0], rtol=_ROUNDING, atol=0):
            exact[0], exact[2::2] = sums[0] / 2, 0
        return exact

    def peaks(self, coefficients: Array) -> Array:
        """Band edges and turning points of the error; the latter are refined with a parabola."""
        found = []
        for grid in self.grids:
            error = self.error(coefficients, grid)
            before, after = error[1:-1] - error[:-2], error[2:] - error[1:-1]
            turns = np.flatnonzero((before * after <= 0) & (before != after))
            shift = (before[turns] + after[turns]) / (2 * (before[turns] - after[turns]))
            found += [grid[0], *(grid[turns + 1] + shift * (grid[1] - grid[0])), grid[-1]]
        return np.unique(found)


def _alternating(frequencies: Array, errors: Array, least: float) -> list[tuple[float, float]]:
    """Of each run of errors with one sign, the largest."""
    kept: list[tuple[float, float]] = []
    for frequency, error in zip(frequencies.tolist(), errors.tolist(), strict=True):
        if abs(error) >= least and kept and kept[-1][1] * error > 0:
            kept[-1] = max(kept[-1], (frequency, error), key=lambda point: abs(point[1]))
        elif abs(error) >= least:
            kept.append((frequency, error))
    return kept


def _trimmed(points: list[tuple[float, float]], count: int) -> list[tuple[float, float]]:
    """Drop the smallest errors, an end alone or an inner one with a neighbour, so that the signs still alternate."""
    points = list(points)
    while len(points) > count:
        sizes = [abs(error) for _, error in points]
        at = sizes.index(min(sizes))
        if len(points) == count + 1 or at in (0, len(points) - 1):
            del points[0 if sizes[0] < sizes[-1] else -1]
        else:
            first = at - 1 if sizes[at - 1] < sizes[at + 1] else at
            del points[first : first + 2]
    return points


def exchange(multiples: Sequence[float], bands: Sequence[Band]) -> Exchange | None:
    """The minimax coefficients of cos(multiple·ω); None if the exchange does not settle."""
    problem, count = _Problem(multiples, bands), len(multiples) + 1
    trial, iterations = problem.start(), []
    for _ in range(_MOST_ITERATIONS):
        try:
            coefficients, delta = problem.level(trial)
        except np.linalg.LinAlgError:
            return None
        candidates = np.union1d(problem.peaks(coefficients), trial)
        errors = problem.error(coefficients, candidates)
        peak = float(np.abs(errors).max())
        iterations.append(Iteration(trial.tolist(), delta, peak))
        if peak - abs(delta) <= _SETTLED * peak + 1e-14:
            curves = [(grid.tolist(), problem.error(coefficients, grid).tolist()) for grid in problem.grids]
            alternations = _alternating(candidates, errors, peak * (1 - _AT_PEAK))
            if len(alternations) < count:
                return None
            return Exchange(problem.with_symmetry(coefficients).tolist(), iterations, alternations, curves)
        points = _trimmed(_alternating(candidates, errors, abs(delta) * (1 - _AT_PEAK)), count)
        if len(points) < count:
            return None
        trial = np.array([frequency for frequency, _ in points])
    return None
