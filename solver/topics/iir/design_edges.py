"""The band edges of a design, carried over to its analog filter."""

from __future__ import annotations

from collections.abc import Callable

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.formula import Formula, Named
from solver.algebra.scalar import Scalar
from solver.algebra.write import Omega, omega
from solver.reading.units import Measure
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet, named
from solver.topics.common.bands import Specification, suffixes
from solver.topics.common.sampling import declare_frequency, edge_traits
from solver.topics.iir import other_routes
from solver.topics.iir.design_keys import Givens


@frozen
class Edges:
    """Band edges, and the period that goes with them if the filter is to be digital."""

    passband: list[Quantity[Scalar]]
    stopband: list[Quantity[Scalar]]
    cutoff: list[Quantity[Scalar]]
    period: Quantity[Scalar] | None

    def mapped(self, change: Callable[[Quantity[Scalar]], Quantity[Scalar]], period: Quantity[Scalar]) -> Edges:
        passband, stopband, cutoff = (list(map(change, found)) for found in (self.passband, self.stopband, self.cutoff))
        return Edges(passband, stopband, cutoff, period)


def analog_edges(sheet: Sheet, givens: Givens) -> Edges:
    """The edges in rad/s that the analog filter must have."""
    if givens.period is None:
        with sheet.step("Bring the frequencies to rad/s"):
            return declare_edges(sheet, givens.spec, None)
    if givens.method == "bilinear":
        with sheet.step("Prewarp the frequencies"):
            digital = declare_edges(sheet, givens.spec, givens.period)
            edges = prewarp(sheet, digital, givens.period)
            _offer_edges(sheet, edges, "prewarped", "prewarped")
            return edges
    with sheet.step("Map the frequencies to the analog filter"):
        digital, period = declare_edges(sheet, givens.spec, givens.period), givens.period
        if givens.scale_by_T is not False:
            period = _or_unit_period(sheet, period)
        edges = map_in_proportion(sheet, digital, period)
        _offer_edges(sheet, edges, "analog_edges", "analog")
        return edges


def _offer_edges(sheet: Sheet, edges: Edges, key: str, adjective: str) -> None:
    """Each edge under its own name, and all of them under `key`."""
    every = []
    for what, found in (("passband edge", edges.passband), ("stopband edge", edges.stopband), ("cutoff", edges.cutoff)):
        for edge in found:
            sheet.offer(edge.name, edge, asks=f"the {adjective} {what} {{}}")
            with sheet.on_request(key, edge.name):
                sheet.result(edge)
            every.append(edge.value)
    sheet.offer(key, named("Omega", tuple(every), "rad/s"), asks=f"the {adjective} frequencies")


def declare_edges(sheet: Sheet, spec: Specification, period: Quantity[Scalar] | None) -> Edges:
    """Each edge in rad/sample if there is a period, else in rad/s."""

    def declared(letter: str, typed: tuple[Measure, ...]) -> list[Quantity[Scalar]]:
        pairs = zip(suffixes(letter, len(typed)), typed, strict=True)
        return [declare_frequency(sheet, suffix, edge, period) for suffix, edge in pairs]

    return Edges(declared("p", spec.passband), declared("s", spec.stopband), declared("c", spec.cutoff), period)


def prewarp(sheet: Sheet, digital: Edges, period: Quantity[Scalar]) -> Edges:
    """Ω = (2/T) tan(ω/2)."""
    sheet.say("The bilinear transform will bend the frequency axis, so bend the edges the other way first.")
    period = _or_unit_period(sheet, period)
    if sheet.convention("T = 2, so that Ω = tan(ω/2)"):
        period = evolve(period, value=Scalar.of(2))
    other_routes.frequency_rules(sheet, "bilinear", period)

    def analog(edge: Quantity[Scalar]) -> Quantity[Scalar]:
        return _analog_edge(sheet, edge, _warped(edge, period), {"prewarping was forgotten": edge / period})

    return digital.mapped(analog, period)


def map_in_proportion(sheet: Sheet, digital: Edges, period: Quantity[Scalar]) -> Edges:
    """Ω = ω/T."""
    rule = write.eq(omega, Omega * period)
    sheet.say("Impulse invariance maps frequencies in proportion, as {}.", rule)
    other_routes.frequency_rules(sheet, "impulse-invariance", period)

    def analog(edge: Quantity[Scalar]) -> Quantity[Scalar]:
        slips = {"the edges were prewarped, which only the bilinear transform needs": _warped(edge, period)}
        found = _analog_edge(sheet, edge, edge / period, slips)
        sheet.confirm(rule, {omega: [edge.value], Omega: [found.value]})
        return found

    return digital.mapped(analog, period)


def _or_unit_period(sheet: Sheet, period: Quantity[Scalar]) -> Quantity[Scalar]:
    """Once the edges are in rad/sample, T cancels out of H(z)."""
    if period.value != 1 and sheet.convention("T = 1 for the analog filter, as T cancels"):
        return evolve(period, value=Scalar.of(1))
    return period


def _warped(edge: Named[Scalar], period: Named[Scalar]) -> Formula:
    return 2 / period * write.tan(edge / 2)


def _analog_edge(sheet: Sheet, edge: Quantity[Scalar], formula: Formula, slips: dict[str, Formula]) -> Quantity[Scalar]:
    suffix = edge.name.removeprefix("omega_")
    return sheet.let(f"Omega_{suffix}", formula, slips=slips, **edge_traits("Omega", suffix, "rad/s"))
