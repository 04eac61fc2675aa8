"""Keys and choices as people spell them."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from solver.errors import InputError, nearest


def folded(name: str) -> str:
    """A name without case, accents, spaces or punctuation: `IIR Design` and `iir-design` fold alike."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", name).casefold() if letter.isalnum())


def match_key(typed: str, known: Iterable[str], also_known: Iterable[str] = ()) -> str:
    """The known key that was meant. Case counts only where two keys differ by nothing else, as H and h do."""
    names = list(known)
    if typed in names:
        return typed
    matches = [name for name in names if folded(name) == folded(typed)]
    if matches:
        return min(matches, key=lambda name: name[0] != typed.strip()[0])
    close = nearest(typed, [*names, *also_known])
    raise InputError("unknown key", f"Did you mean {close[0]}?" if close else f"The keys are {', '.join(names)}.")
