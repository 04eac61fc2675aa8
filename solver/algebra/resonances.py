"""The frequencies at which a response changes too fast for an even grid to follow."""

from __future__ import annotations

from cmath import phase
from collections.abc import Iterable, Iterator, Sequence
from math import remainder, tau
from typing import NamedTuple

from solver.algebra.ratio import Ratio

_MOST_ZEROS = 40
_ON_THE_AXIS = 1e-13
# In widths, on each side of the centre.
_OFFSETS = (0.125, 0.25, 0.375, 0.5, *(0.75 * 1.35**step for step in range(16)))


class Resonance(NamedTuple):
    """A root's place along the frequency axis, and its distance from that axis, which is the width of its peak."""

    centre: float
    width: float

    @staticmethod
    def in_z_plane(root: complex) -> Resonance:
        return Resonance(phase(root), abs(1 - abs(root)))


def resonances(ratio: Ratio) -> list[Resonance]:
    """Those of the poles, and of any zeros that may hide one. The sharpest is first."""
    roots = list(ratio.poles)
    if ratio.below and sum(factor.degree for factor in ratio.above) <= _MOST_ZEROS:
        roots += ratio.zeros
    places = [complex(root.value) for root in roots if root.value]
    found = [Resonance.in_z_plane(at) if ratio.is_digital else Resonance(at.imag, abs(at.real)) for at in places]
    return sorted((item for item in found if item.width > _ON_THE_AXIS), key=lambda item: item.width)


def refined(grid: Sequence[float], peaks: Iterable[Resonance], is_periodic: bool = True) -> list[float]:
    """A rising grid, with more points around each peak that is too narrow for it."""
    spacing = (grid[-1] - grid[0]) / len(grid)
    added = (at for peak in peaks if _ON_THE_AXIS < peak.width < 4 * spacing for at in _around(peak))
    if is_periodic:
        added = (remainder(at, tau) for at in added)
    return sorted({*grid, *(at for at in added if grid[0] <= at <= grid[-1])})


def _around(peak: Resonance) -> Iterator[float]:
    yield peak.centre
    for offset in _OFFSETS:
        yield from (peak.centre - offset * peak.width, peak.centre + offset * peak.width)
