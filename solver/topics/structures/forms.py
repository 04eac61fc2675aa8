"""The filter structures by name, and working several of them for one system."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from solver.algebra.formula import Named
from solver.algebra.ratio import Ratio
from solver.errors import blaming
from solver.reading.readers import choice, list_of
from solver.record.sheet import Sheet
from solver.topics.common.bands import listed

FORMS = list_of(
    choice(
        {
            "direct-1": ("direct i", "df1", "dfi"),
            "direct-2": ("direct ii", "df2", "dfii", "canonical", "canonic", "direct"),
            "transposed-2": (
                "transposed",
                "transposed ii",
                "transposed direct 2",
                "transposed direct ii",
                "direct ii transposed",
                "direct 2 transposed",
                "df2t",
                "tdf2",
            ),
            "transposed-1": ("transposed i", "transposed direct 1", "transposed direct i", "df1t", "tdf1"),
            "cascade": ("cascaded", "series", "sos", "biquad"),
            "parallel": (),
            "lattice": ("lattice-ladder", "ladder"),
            "linear-phase": ("folded",),
            "frequency-sampling": (),
        },
        filler="form|structure|reali[sz]ation",
    )
)


def ask_for_structures(sheet: Sheet, forms: Sequence[str]) -> None:
    """The sentence of a design's question that names the structures which its solution draws."""
    if forms:
        known = import_module("solver.topics.structures.realizations").FORMS
        titles = listed(known[form].title for form in dict.fromkeys(forms))
        sheet.setting(f"It is realized in {titles}.")
        sheet.task(f"Realize it in {titles}.")


def realize_all(sheet: Sheet, system: Named[Ratio], forms: Sequence[str], key: str) -> None:
    """Work each form. Most designs ask for none, so the structures are loaded only here."""
    if forms:
        with blaming(key=key):
            import_module("solver.topics.structures.realizations").work_forms(sheet, system, list(dict.fromkeys(forms)))
