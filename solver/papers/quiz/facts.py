"""Boxes for single numbers, short lists and words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from solver.algebra import write
from solver.algebra.formula import Applied, Symbol
from solver.algebra.scalar import PI, ZERO, Scalar, Undefined
from solver.algebra.values import Condition, Region, Value
from solver.papers.quiz.subject import Group, Subject
from solver.record.blocks import Text, text
from solver.render.moodle_cloze import Choice, Field
from solver.topics.common.bands import BAND_NAMES

_WINDOWS = ("rectangular", "bartlett", "hann", "hamming", "blackman", "raised-cosine", "kaiser")
# The label of each choice, and the words for each answer that it may have.
CHOICES: dict[str, tuple[str, dict[Any, str]]] = {
    "class": ("The signal is", {"energy": "an energy signal", "power": "a power signal", "neither": "neither"}),
    "band": ("The filter is", {**BAND_NAMES, "allpass": "all-pass", "other": "none of these"}),
    "phase_type": ("The system is", {name: f"{name} phase" for name in ("minimum", "maximum", "mixed")}),
    "window": ("The window:", {name: name.capitalize() for name in _WINDOWS}),
    "type": ("Its linear phase:", {1: "type I", 2: "type II", 3: "type III", 4: "type IV", None: "it has none"}),
}
# What stands for a number that is infinite or is not there. It is said whether or not it is needed.
STAND_INS = {
    "energy": ("The energy (−1 if it is infinite):", -1),
    "power": ("The average power (−1 if it is infinite):", -1),
    "period": ("The fundamental period (0 if there is none):", 0),
    "delay": ("The delay, in samples (0 if there is none):", 0),
    "constant": ("The constant term of the parallel form (0 if there is none):", 0),
    "shortest_length": ("The shortest length that meets the specification (0 if the first design meets it):", 0),
}
_WHOLE = ("N", "L", "M", "length", "shortest_length", "period", "bits", "bin", "alternations", "padded_N")
_UNITS = {
    "Hz": "nyquist_rate bandpass_rate filter_rate sample_rate resolution frequency negative_frequency frequencies",
    "seconds": "nyquist_interval duration T",
    "rad/s": "Omega_c Omega_p Omega_s Omega_3dB prewarped analog_edges",
    "rad/sample": "cutoff omega half_power",
    "radians": "phase phase_offset",
    "samples": "group_delay phase_delay",
}
_WHERE_UNDEFINED = {
    "magnitude": "Type −1 for an infinite magnitude, and 0 if there is no frequency response.",
    "phase": "Give a phase above −π and up to π, and 0 where it is not defined.",
    "group_delay": "At a pole or a zero, give the limit of the group delay.",
    "phase_delay": "Unwrap the phase from ω = 0, where the phase delay is its limit. Type 0 where it is not defined.",
    "values": "Type 0 for a value that is not finite.",
}
_LISTED = 3
_QUARTERS = tuple(PI * at / 4 for at in range(5))
_NUMBERED = {
    "k": ("k", 1),
    "c": ("c", 0),
    "frequencies": ("F", 1),
    "clear_band": ("F", 1),
    "half_power": ("omega", 1),
    "prewarped": ("Omega", 1),
    "analog_edges": ("Omega", 1),
}


def _wording(subject: Subject, name: str) -> Text:
    unit = next((f", in {unit}" for unit, names in _UNITS.items() if name.rstrip("12") in names.split()), "")
    return text("{}{}", subject.record.wordings.get(name, (name,)), unit)


def _label(words: Text) -> Text:
    first, *rest = words
    if isinstance(first, str):
        first = first[0].upper() + first[1:]
    return (first, *rest, ":")


def choice(name: str, value: Value) -> Iterator[Group]:
    label, words = CHOICES[name]
    chosen = int(value) if isinstance(value, Scalar) else value
    if chosen in words:
        yield (Field(name, (label,), Choice(tuple(words.values()), words[chosen])),)


def _yes_or_no(name: str, label: Text, is_so: bool) -> Group:
    return (Field(name, label, Choice(("yes", "no"), "yes" if is_so else "no")),)


def verdict(subject: Subject, name: str, value: bool | Condition) -> Group:
    if isinstance(value, Condition):
        value = all(map(subject.evaluator.holds, value.relations))
    if name == "exists_if":
        return _yes_or_no(name, ("Say whether its z-transform exists:",), value)
    return _yes_or_no(name, text("Say {}:", _wording(subject, name)), value)


def bands(served: Sequence[Value]) -> Iterator[Group]:
    for band, words in BAND_NAMES.items():
        yield _yes_or_no(band, (f"Can a filter of this type be {words}?",), band in served)


def number(subject: Subject, name: str, value: Scalar | None) -> Iterator[Group]:
    label = _label(_wording(subject, name))
    if name in STAND_INS:
        words, stand_in = STAND_INS[name]
        label = (words,)
        if value is None or subject.evaluator.scalar(value).is_infinite:
            value = Scalar.of(stand_in)
    if value is None:
        return
    found = subject.number(value)
    if name in _WHOLE or name.endswith(("_multiplications", "_additions")):
        yield (Field(name, label, round(found.real)),)
    elif found.imag or (subject.has_complex_data and name in ("X0", "x0", "X_half", "x_half", "sum")):
        real = Field(name, (*label[:-1], ", real part:"), found.real)
        yield real, Field(f"{name} imaginary", (*label[:-1], ", imaginary part:"), found.imag)
    else:
        yield (Field(name, label, found.real),)


def region(subject: Subject, roc: Region | None) -> Group:
    inner, outer = Symbol("r_1"), Symbol("r_2")
    note = text(
        "The region of convergence is {}. Type −1 for ∞, and 0 in both boxes if there is no region.",
        write.relate(inner, "<", abs(write.z), "<", outer),
    )
    radii = [ZERO, ZERO] if roc is None else [roc.inner, roc.outer]
    if radii[1].is_infinite:
        radii[1] = Scalar.of(-1)
    return subject.boxes("inner", inner, radii[0], note) + subject.boxes("outer", outer, radii[1], note)


def asked_frequencies(subject: Subject) -> Sequence[Scalar]:
    data: Any = subject.problem.data
    return [data.in_radians_per_sample(item, "at") for item in data.at] or _QUARTERS


def at_frequencies(subject: Subject, name: str, values: Sequence[Any]) -> Iterator[Group]:
    note = (_WHERE_UNDEFINED[name],)
    for rank, (frequency, value) in enumerate(zip(asked_frequencies(subject), values, strict=False)):
        if value is None or value.is_infinite:
            value = Scalar.of(-1) if name == "magnitude" and value is not None else ZERO
        if name == "values":
            label = Applied(Symbol("X"), write.e ** (write.j * write.number(frequency)))
            yield subject.boxes(f"{name} {rank}", label, value, note, is_complex=True)
            continue
        unit = {"phase": ", in radians", "magnitude": ""}.get(name, ", in samples")
        words = text("The {} at {}{}:", name.replace("_", " "), write.eq(write.omega, frequency), unit)
        with suppress(Undefined):
            yield (Field(f"{name} {rank}", words, subject.number(value).real, note),)


def per_value(subject: Subject, name: str, results: Value) -> Iterator[Group]:
    """One box for each number that is to be quantized."""
    listed: Any = results if isinstance(results, tuple) else (results,)
    words = {"quantized": "{} quantized:", "error": "The error for {} (quantized minus true):", "word": "{} as a word:"}
    note = ("Type a word with its sign bit, its binary point and all its bits, such as 0.101.",)
    for rank, (given, result) in enumerate(zip(subject.given("value"), listed, strict=True)):
        label = text(words[name], write.number(given))
        if isinstance(result, str):
            yield (Field(f"{name} {rank}", label, result, note),)
        else:
            yield (Field(f"{name} {rank}", label, subject.number(result).real),)


def short_list(subject: Subject, name: str, values: Sequence[Any]) -> Iterator[Group]:
    """Always as many boxes, however long the list is."""
    listed = [item for value in values for item in (value if isinstance(value, tuple) else (value,))]
    if not all(isinstance(item, Scalar) for item in listed):
        return
    order = "in order"
    if name not in ("k", "c"):
        listed.sort(key=lambda item: subject.number(item).real)
        order = "from the least up"
    if name == "clear_band":
        order = "by its edges in Hz, from the least up"
    note = text("Give {}, {}. Type 0 in any boxes left over.", _wording(subject, name), order)
    letter, first = _NUMBERED.get(name, ("", 1))
    if name not in ("prewarped", "analog_edges"):  # the question says how many edges there are
        listed = [*listed, *[ZERO] * _LISTED][:_LISTED]
    for rank, value in enumerate(listed, first):
        label: Text = (Symbol(f"{letter}_{rank}"), " =") if letter else (f"Value {rank}:",)
        yield (Field(f"{name} {rank}", label, subject.number(value).real, note),)
