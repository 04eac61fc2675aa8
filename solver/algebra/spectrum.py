"""A spectrum that is drawn with a ruler: real, made of straight pieces, and zero outside them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import floor
from typing import NamedTuple, TypeAlias

from attrs import frozen

from solver.algebra.scalar import ZERO, Scalar, ScalarLike, total

Corner: TypeAlias = tuple[Scalar, Scalar]
Band: TypeAlias = tuple[Scalar, Scalar]


class Segment(NamedTuple):
    """A straight piece, with its heights at the two ends."""

    low: Scalar
    high: Scalar
    first: Scalar
    last: Scalar

    @property
    def slope(self) -> Scalar:
        return (self.last - self.first) / (self.high - self.low)

    def at(self, frequency: Scalar) -> Scalar:
        return self.first + self.slope * (frequency - self.low)


@frozen
class Spectrum:
    """The segments rise in frequency, on both sides of zero. `unit` is Hz, rad/s, rad/sample, or empty if untold."""

    segments: tuple[Segment, ...]
    unit: str = ""

    @staticmethod
    def even(corners: Sequence[Corner], unit: str = "") -> Spectrum:
        """From the positive side's corners, rising. Two at one frequency make a jump."""
        right = [Segment(low, high, first, last) for (low, first), (high, last) in pairwise(corners) if low != high]
        left = [Segment(-high, -low, last, first) for low, high, first, last in reversed(right)]
        return Spectrum(_joined(left + right), unit)

    @staticmethod
    def sum(spectra: Iterable[Spectrum]) -> Spectrum:
        """From left to right, each segment's line joins a running total at its lower end and leaves at its upper."""
        terms = list(spectra)
        changes: dict[Scalar, list[tuple[Scalar, Scalar]]] = defaultdict(list)
        for piece in (piece for term in terms for piece in term.segments):
            changes[piece.low].append((piece.first, slope := piece.slope))
            changes[piece.high].append((-piece.last, -slope))
        sums, height, slope = [], ZERO, ZERO
        for low, high in pairwise(sorted(changes, key=float)):
            first = total([height, *(jump for jump, _ in changes[low])])
            slope = total([slope, *(turn for _, turn in changes[low])])
            height = first + slope * (high - low)
            sums.append(Segment(low, high, first, height))
        return Spectrum(_joined(sums), terms[0].unit if terms else "")

    def __bool__(self) -> bool:
        return bool(self.segments)

    @property
    def highest(self) -> Scalar:
        """The frequency past which it is zero."""
        return self.segments[-1].high if self else ZERO

    @property
    def lowest(self) -> Scalar:
        """The frequency, not negative, below which it is zero."""
        return next((max(piece.low, ZERO) for piece in self.segments if piece.high > 0), ZERO)

    @property
    def bands(self) -> list[Band]:
        """Where it is not zero."""
        return united((piece.low, piece.high) for piece in self.segments)

    @property
    def corners(self) -> list[Corner]:
        """The outline from left to right, starting and ending at height zero."""
        points: list[Corner] = []
        for low, high in self.bands:
            inside = (piece for piece in self.segments if low <= piece.low < high)
            ends = (end for piece in inside for end in ((piece.low, piece.first), (piece.high, piece.last)))
            for point in ((low, ZERO), *ends, (high, ZERO)):
                if point not in points[-1:]:
                    points.append(point)
        return points

    @property
    def area(self) -> Scalar:
        return total((high - low) * (first + last) / 2 for low, high, first, last in self.segments)

    def at(self, frequency: ScalarLike) -> Scalar:
        """At a jump, the mean of the two sides."""
        place = Scalar.of(frequency)
        sides = [piece for piece in self.segments if piece.low < place <= piece.high]
        sides += [piece for piece in self.segments if piece.low <= place < piece.high]
        return total(piece.at(place) for piece in sides) / 2

    def scaled(self, gain: ScalarLike = 1, stretch: ScalarLike = 1, unit: str | None = None) -> Spectrum:
        """Each height times `gain`, and each frequency times a positive `stretch`."""
        pieces = (
            Segment(low * stretch, high * stretch, first * gain, last * gain)
            for low, high, first, last in self.segments
        )
        return Spectrum(_joined(pieces), self.unit if unit is None else unit)

    def shifted(self, offset: ScalarLike) -> Spectrum:
        pieces = (piece._replace(low=piece.low + offset, high=piece.high + offset) for piece in self.segments)
        return Spectrum(tuple(pieces), self.unit)

    def cut(self, low: Scalar, high: Scalar) -> Spectrum:
        """Zero outside the band."""
        spans = ((piece, max(low, piece.low), min(high, piece.high)) for piece in self.segments)
        kept = (Segment(start, end, piece.at(start), piece.at(end)) for piece, start, end in spans if start < end)
        return Spectrum(_joined(kept), self.unit)

    def copies(self, spacing: Scalar, reach: Scalar) -> dict[int, Spectrum]:
        """By k, each copy moved up by k times the spacing, with just those of its segments that reach into ±reach."""
        most = floor(float((reach + max(self.highest, *(-piece.low for piece in self.segments), ZERO)) / spacing))
        spans = [(piece, float(piece.low), float(piece.high)) for piece in self.segments]
        step, end = float(spacing), float(reach) * (1 - 1e-12)
        found = {}
        for count in range(-most, most + 1):
            seen = tuple(piece for piece, low, high in spans if low + count * step < end and high + count * step > -end)
            if seen:
                found[count] = Spectrum(seen, self.unit).shifted(spacing * count)
        return found

    def repeated(self, spacing: Scalar, reach: Scalar) -> Spectrum:
        """The sum of all the copies, over ±reach."""
        cuts = [copy.cut(-reach, reach) for copy in self.copies(spacing, reach).values()]
        return Spectrum.sum([Spectrum((), self.unit), *cuts])


def united(bands: Iterable[Band]) -> list[Band]:
    """Rising, with those that touch or overlap made one."""
    found: list[Band] = []
    for low, high in sorted(bands, key=lambda band: float(band[0])):
        if found and low <= found[-1][1]:
            found[-1] = (found[-1][0], max(high, found[-1][1]))
        else:
            found.append((low, high))
    return found


def overlaps(spectra: Iterable[Spectrum]) -> list[Band]:
    """Where two or more of them are not zero."""
    shared, reach = [], None
    for low, high in sorted((band for spectrum in spectra for band in spectrum.bands), key=lambda band: float(band[0])):
        if reach is not None and low < reach:
            shared.append((low, min(high, reach)))
        reach = high if reach is None else max(high, reach)
    return united(shared)


def _joined(segments: Iterable[Segment]) -> tuple[Segment, ...]:
    """Without the pieces that are zero, and with those that lie in one line made one."""
    found: list[Segment] = []
    for piece in segments:
        if found and (found[-1].high, found[-1].last, found[-1].slope) == (piece.low, piece.first, piece.slope):
            found[-1] = found[-1]._replace(high=piece.high, last=piece.last)
        elif piece.first or piece.last:
            found.append(piece)
    return tuple(found)
