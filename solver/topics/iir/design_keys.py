"""The keys of the `iir-design` kind, and which of them a design needs."""

from __future__ import annotations

from attrs import evolve, frozen

from solver.algebra.scalar import Scalar
from solver.errors import InputError, LimitError
from solver.reading.inequalities import UNEVEN_PASSBAND
from solver.reading.readers import FLAG, choice, whole
from solver.reading.schema import key
from solver.reading.units import read_frequency
from solver.record.blocks import Quantity
from solver.record.sheet import Sheet
from solver.topics.common.bands import BAND_NAMES, EDGE_ORDER, BandKeys, Specification, suffixes
from solver.topics.iir.methods import METHOD_SPELLINGS
from solver.topics.iir.prototype import HIGHEST_ORDER
from solver.topics.structures.forms import FORMS

FAMILY_NAMES = {
    "butterworth": "Butterworth",
    "chebyshev1": "Chebyshev I",
    "chebyshev2": "Chebyshev II",
    "elliptic": "elliptic",
}
_FAMILY = choice(
    {
        "butterworth": ("butter", "maximally flat"),
        "chebyshev1": ("chebyshev", "chebyshev i", "cheby1", "cheby", "cheb1", "chebychev", "tchebyshev"),
        "chebyshev2": ("chebyshev ii", "cheby2", "cheb2", "inverse chebyshev"),
        "elliptic": ("ellip", "cauer", "elliptical"),
    },
    filler="type|filter",
)
_METHOD = choice(
    {
        "analog": ("analogue", "continuous"),
        **{name: METHOD_SPELLINGS[name] for name in ("bilinear", "impulse-invariance")},
    },
    filler="method|transformation|transform",
)
_EDGE = choice({"passband": ("pass",), "stopband": ("stop",)}, filler="edges?")
_MOST_POLES_IN_LETTERS = {"analog": 10, "bilinear": 4}
# The tolerances that shape each family when its order is given.
_SHAPED_BY = {"butterworth": (), "chebyshev1": ("pass",), "chebyshev2": ("stop",), "elliptic": ("pass", "stop")}


@frozen(kw_only=True)
class Givens:
    """What a design starts from. A choice that the problem leaves open is None, and an analog filter has no period."""

    spec: Specification
    family: str
    method: str
    order: int | None
    match: str | None
    center: str | None
    scale_by_T: bool | None
    realize: tuple[str, ...]
    period: Quantity[Scalar] | None
    # The edges under "p", "s" and "c" in rad/s or rad/sample, converted apart from the working, for its check.
    radians: dict[str, list[Scalar]]

    @property
    def edges(self) -> list[Scalar]:
        return [edge for found in self.radians.values() for edge in found]

    @property
    def has_letters(self) -> bool:
        return any(edge.is_symbolic for edge in self.edges)


@frozen(kw_only=True)
class Data(BandKeys):
    family: str = key(_FAMILY, "The approximation.", default="butterworth")
    method: str = key(_METHOD, "An analog filter, or the way to a digital one.", default="analog")
    order: int | None = key(
        whole(1, HIGHEST_ORDER), "The prototype's order, if it is given.", default=None, aliases=("N",)
    )
    match: str | None = key(_EDGE, "The edge that is met exactly; the passband's if left out.", default=None)
    center: str | None = key(
        _EDGE, "The edges that centre a two-edged band; the passband's if left out.", default=None, aliases=("centre",)
    )
    scale_by_T: bool | None = key(FLAG, "Impulse invariance: h[n] = T h_a(nT). True if left out.", default=None)
    realize: tuple[str, ...] = key(
        FORMS, "Structures to draw for the digital filter.", default=(), aliases=("realise",)
    )

    def with_cutoff(self) -> Data:
        """Given an order and no frequency at all, the cutoff is a letter."""
        if self.order is None or self.cutoff or self.passband or self.stopband or self.spec:
            return self
        letter = "Omega" if self.method == "analog" else "omega"
        ends = suffixes("c", len(EDGE_ORDER[self.band or "lowpass"]) // 2)
        return evolve(self, cutoff=tuple(read_frequency(f"{letter}_{end}") for end in ends))

    def _check_letters(self, spec: Specification) -> None:
        if self.order is None or not any(edge.value.is_symbolic for edge in spec.cutoff):
            return
        if self.method == "impulse-invariance":
            raise InputError(
                "a design by impulse invariance needs a number here", 'Give one, or use method = "bilinear".', "cutoff"
            )
        limit = _MOST_POLES_IN_LETTERS[self.method] // len(spec.cutoff)
        if self.order > limit:
            raise LimitError(
                f"with a letter for the cutoff, order {self.order} is past the limit of {limit}",
                "Give a number for cutoff, or a lower order.",
                "order",
            )

    def validated(self) -> Specification:
        if any(line.is_about_one for line in self.spec):
            raise InputError(UNEVEN_PASSBAND, "Scale the bounds so that it is.", "spec")
        spec = self.specification(self.method != "analog")
        self._check_letters(spec)
        for name in ("T", "sample_rate", "realize"):
            if self.method == "analog" and getattr(self, name):
                raise InputError("an analog filter has no use for this", 'Remove it, or set method = "bilinear".', name)
        if self.method == "impulse-invariance" and spec.band in ("highpass", "bandstop"):
            raise aliasing_error(f"a {BAND_NAMES[spec.band]} response")
        if spec.cutoff and self.order is None:
            raise InputError(
                "a cutoff needs an order", "Add order, or give band edges and tolerances instead.", "order"
            )
        roles = self._needed_roles(spec)
        for role in ("pass", "stop"):
            has_tolerance = getattr(spec, f"{role}_tolerance") is not None
            if role in roles and not spec.cutoff and not getattr(spec, f"{role}band"):
                raise InputError("this key is missing", "Give both band edges, or order with cutoff.", f"{role}band")
            if role in roles and not has_tolerance:
                raise InputError("this key is missing", f"Add it in dB, or {role}band_gain.", f"{role}band_loss")
            if role not in roles and has_tolerance:
                raise InputError(
                    "this design has no use for a tolerance here",
                    "Remove it, or give the band edges.",
                    f"{role}band_loss",
                )
        return spec

    def mention_unused(self, sheet: Sheet, spec: Specification) -> None:
        if self.center and (spec.cutoff or len(spec.passband) < 2):
            sheet.unused("The choice of centre", "the filter is not designed from two pairs of edges")
        if self.match and spec.cutoff:
            sheet.unused("The choice of the exact edge", "the cutoff is given")
        if self.scale_by_T is not None and self.method != "impulse-invariance":
            sheet.unused("The choice of scaling by T", "the method is not impulse invariance")

    def _needed_roles(self, spec: Specification) -> tuple[str, ...]:
        if spec.cutoff:
            return _SHAPED_BY[self.family]
        has_passband_alone = self.order is not None and spec.passband and not spec.stopband
        is_all_pole = self.family in ("butterworth", "chebyshev1")
        if has_passband_alone and is_all_pole and spec.band == "lowpass" and self.match != "stopband":
            return ("pass",)
        return ("pass", "stop")


def aliasing_error(what: str) -> InputError:
    return InputError(
        f"impulse invariance cannot give {what}. It does not die away at high frequency, and sampling adds up shifted "
        "copies of it, so aliasing would swamp the whole band",
        'Use method = "bilinear".',
        "method",
    )
