"""Finds the quantities that a written name may mean."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from attrs import frozen

from solver.algebra.ratio import Ratio
from solver.algebra.values import Function, Samples, Value
from solver.errors import nearest
from solver.record.blocks import Quantity

_SPELLINGS = (
    (r"^(?:var)?eps(?:ilon)?", "epsilon"),
    (r"^lam(?:b?da)?$", "lambda"),
    (r"^w(?=[pscrlu0]\d?$|3dB$)", "omega"),
    (r"^W(?=[pscr0]\d?$|3dB$)", "Omega"),
    (r"(?<=Delta)w$", "omega"),
    (r"\[(?:w|e\^\[?j(?:w|omega)\]?)\]$", "[omega]"),
)
_ELEMENT = re.compile(r"(.+?)(?:\[(-?\d{1,6})\]|(\d{1,6}))")


@frozen
class Subject:
    """A quantity, or with `index` one sample of it."""

    quantity: Quantity[Value]
    index: int | None = None

    @property
    def name(self) -> str:
        return self.quantity.name if self.index is None else f"{head(self.quantity.name)}[{self.index}]"

    @property
    def identity(self) -> tuple[str, int | None]:
        return self.quantity.key, self.index


def head(name: str) -> str:
    return re.split(r"[(\[]", name)[0]


def canonical(name: str) -> str:
    """A name without its spaces, underscores and kinds of bracket: Ω_c, `Omega c` and `Wc` come out alike."""
    bare = re.sub(r"[\s_]", "", name)
    bare = bare.translate(str.maketrans("(){}", "[][]")).replace("[k]", "[n]")
    for pattern, usual in _SPELLINGS:
        bare = re.sub(pattern, usual, bare)
    return bare


class Names:
    def __init__(self, quantities: Iterable[Quantity[Value]]) -> None:
        self.quantities = list(quantities)
        self.spelled: dict[str, list[Quantity[Value]]] = defaultdict(list)
        self.loosely: dict[str, list[Quantity[Value]]] = defaultdict(list)
        for quantity in self.quantities:
            for name in dict.fromkeys(map(canonical, (quantity.name, *quantity.aliases))):
                self.spelled[name].append(quantity)
                for loose in dict.fromkeys((name, head(name), re.sub(r"[\[\]]", "", name))):
                    self.loosely[loose.lower()].append(quantity)

    def subjects(self, typed: str, is_bound: bool = False) -> list[Subject]:
        """What the name may mean, likeliest first. `is_bound` asks for the value before rounding, as in N ≥ 3.37."""
        name = canonical(typed)
        if is_bound:
            return [Subject(quantity) for quantity in self.spelled.get(name + "≥", ())]
        own = self.spelled.get(name)
        element = _ELEMENT.fullmatch(name)
        if not own and element:
            own = self._numbered(element[1]) if element[3] else None
            if not own and (samples := self._elements(element[1], int(element[2] or element[3]))):
                return samples
        found = sorted(own or self._loose(name), key=lambda quantity: canonical(quantity.name) != name)
        groups = {quantity.group for quantity in found} - {""}
        return [
            Subject(item)
            for item in found + [other for other in self.quantities if other.group in groups and other not in found]
        ]

    def _loose(self, name: str) -> list[Quantity[Value]]:
        """In another case, or with no argument. The same case is preferred, since x[n] is not X[k]."""
        found = [quantity for quantity in self.loosely.get(name.lower(), ()) if not quantity.is_given or len(name) > 1]
        return [quantity for quantity in found if quantity.name[0] == name[0]] or found

    def _numbered(self, letters: str) -> list[Quantity[Value]]:
        """Some books count the poles from 0."""
        return [quantity for quantity in self.spelled.get(letters + "1", ()) if quantity.group]

    def _elements(self, letters: str, index: int) -> list[Subject]:
        functions = [item for item in self.quantities if isinstance(item.value, Samples | Function | Ratio)]
        for fold in (str, str.lower):
            found = [
                item
                for item in functions
                if fold(letters) in {fold(head(canonical(name))) for name in (item.name, *item.aliases)}
            ]
            sequences = [item for item in found if not isinstance(item.value, Ratio)]
            if found:
                return [Subject(item, index) for item in sequences or found]
        return []

    def close_to(self, typed: str) -> list[str]:
        names = {
            canonical(name): name.rstrip("≥")
            for item in self.quantities
            if not item.is_given
            for name in (item.name, *item.aliases)
        }
        close = [names[name] for name in nearest(canonical(typed)[:60], names, 3)]
        return list(dict.fromkeys(close or [item.name for item in self.quantities if not item.is_given][:6]))
