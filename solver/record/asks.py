"""What a question can ask for: each answer's name in its usual spellings, and how a question words it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver.algebra.formula import Named
from solver.algebra.values import Value
from solver.errors import InputError, nearest
from solver.record.blocks import Quantity, Text, text

# For each usual key, its wording and its other names.
_USUAL = {
    "Hz": ("the system function {}", "system function, transfer function, H"),
    "Hs": ("the analog system function {}", "Ha(s), Ha, H(s)"),
    "h": ("the impulse response {}", "impulse response, taps, coefficients"),
    "y": ("the output {}", "output, response, total response, complete response"),
    "x": ("the signal {}", "signal, sequence, inverse"),
    "X": ("the transform {}", "transform, spectrum, dft"),
    "N": ("the order {}", "order"),
    "Omega_c": ("the cutoff frequency {}", "cutoff, cutoff frequency, wc"),
    "roc": ("the region of convergence", "region, region of convergence"),
    "poles": ("the poles", "pole"),
    "zeros": ("the zeros", "zero, zeroes"),
    "equation": ("the difference equation", "difference equation"),
    "stable": ("whether it is stable", "stability, is stable, bibo"),
    "causal": ("whether it is causal", "causality"),
    "linear": ("whether it is linear", "linearity"),
    "time_invariant": ("whether it is time-invariant", "time invariance, shift invariant"),
    "memoryless": ("whether it is memoryless", "memory, static"),
    "invertible": ("whether it is invertible", "invertibility"),
    "exists": ("whether it exists", "existence"),
    "meets_spec": ("whether it meets the specification", "specification"),
    "step": ("the step response", "step response"),
    "response": ("the frequency response", "frequency response, H(e^jw), H(w)"),
    "magnitude": ("the magnitude", "magnitude response, gain"),
    "phase": ("the phase", "phase response, angle"),
    "zero_input": ("the zero-input response", "zero-input response, zir, natural response"),
    "zero_state": ("the zero-state response", "zero-state response, zsr, forced response"),
    "steady_state": ("the steady-state response", "steady-state response"),
    "energy_density": ("the energy density spectrum", "energy density spectrum, energy spectrum, esd"),
    "frequencies": ("the frequencies", "aliased frequency, aliased frequencies, apparent frequency, alias"),
    "period": ("the period", "fundamental period, periodic, periodicity"),
}


class Ask(NamedTuple):
    """`steps_before` is how many steps had begun when it was found. An offer is an answer only when asked for."""

    quantity: Named[Value] | None
    wording: str
    steps_before: int
    is_offer: bool = False


def wording_of(key: str, ask: Ask) -> Text:
    """Such as "the order N"."""
    template = ask.wording or _USUAL.get(key, (f"the {key.replace('_', ' ')}",))[0]
    if "{}" not in template:
        return (template,)
    if ask.quantity is None:
        return (template.replace(" {}", "").replace("{}", key),)
    return text(template, ask.quantity.symbol)


def request(keys: Sequence[str], asks: Mapping[str, Ask], method: str = "") -> Text:
    """The sentence that asks for these answers."""
    wordings = [wording_of(key, asks[key]) for key in keys]
    verdicts = [words for words in wordings if str(words[0]).startswith("whether")]
    things = [words for words in wordings if words not in verdicts]
    sentences = [text("Find {}{}.", _listed(things), f" {method}".rstrip())] if things else []
    if verdicts:
        sentences.append(text("Say {}.", _listed(verdicts)))
    return text(" ".join("{}" for _ in sentences), *sentences)


def _listed(items: Sequence[Text]) -> Text:
    if len(items) == 1:
        return items[0]
    return text(", ".join("{}" for _ in items[1:]) + " and {}", *items)


def _bare(name: str) -> str:
    """Without brackets, spaces or Greek letters, but in its own case: h is not H."""
    name = unicodedata.normalize("NFKC", name)
    for letter in set(name):
        if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
            name = name.replace(letter, greek[2].lower() if greek[1] == "SMALL" else greek[2].title())
    return re.sub(r"^the\s+|[\W_]", "", name.strip()).replace("omega", "w").replace("lamda", "lambda")


def _spellings(key: str, ask: Ask) -> list[str]:
    names = [ask.wording.replace("{}", ""), *_USUAL.get(key, ("", ""))[1].split(", ")]
    if isinstance(ask.quantity, Quantity):
        names += [ask.quantity.name, *ask.quantity.aliases]
    if len(key) == 1:
        names += [f"{key}[n]", f"{key}[k]", f"{key}(z)"]
    return list(filter(None, map(_bare, names)))


def keys_for(typed: Iterable[str], asks: Mapping[str, Ask]) -> list[str]:
    """The key that each name means. A key's own spelling wins, and then one in the same case."""
    spellings = [(_bare(key), key) for key in asks]
    spellings += [(name, key) for key, ask in asks.items() for name in _spellings(key, ask)]
    if "Hs" in asks:  # an analog design has no other system function
        spellings += [(_bare(name), "Hs") for name in _USUAL["Hz"][1].split(", ")]
    found = []
    for name in typed:
        matches = [key for spelling, key in spellings if spelling == _bare(name)]
        matches += [key for spelling, key in spellings if spelling.lower() == _bare(name).lower()]
        matches += [key for spelling, key in spellings if spelling.lower() == _bare(f"{name} response").lower()]
        if not matches:
            raise InputError(f'there is no answer called "{name[:60]}"', _choices(name, asks), "find")
        found.append(matches[0])
    return list(dict.fromkeys(found))


def _choices(name: str, asks: Mapping[str, Ask]) -> str:
    if not asks:
        return "This kind has no answers to choose from, so remove the key."
    listing = f"The answers are {', '.join(asks)}."
    close = nearest(name, asks)
    return f"Did you mean {close[0]}? {listing}" if close else listing
