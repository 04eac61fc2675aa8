"""Boxes for a sequence or a function: its values at places that the question states."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal

from solver.algebra import write
from solver.algebra.formula import Applied, Formula, Symbol
from solver.algebra.functions import call
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import ZERO, J, Scalar, Undefined
from solver.algebra.values import Function, Region, Samples
from solver.papers.quiz.subject import Group, Subject
from solver.record.blocks import Text, text

_ONE_SIDED = (0, 1, 2, 3, 4, 5)
_TWO_SIDED = (0, 1, -1, 2, -2, 3, -3)
_LEFT_SIDED = (-1, 0, -2, -3, -4, -5)
_FARTHEST_START = 64
_TWO_SIDED_KINDS = ("signal-operations", "correlation", "inverse-dtft")
_ONE_SIDED_KINDS = ("difference-equation", "quantization", "analog-to-digital", "sampling", "circular-convolution")
FOURIER_KINDS = ("dft", "idft", "dft-property", "fourier-series")
_ALWAYS_REAL = ("magnitude", "phase", "amplitude", "frequencies", "reconstruction", "ha", "C_N")
_MAY_DIVERGE = ("convolution", "correlation", "z-transform", "dtft")
# Seldom a pole, the edge of a band or the place of an impulse.
_POINTS = {
    "z": ("2.5", "-1.5", "3.5"),
    "s": ("0.7", "1.3", "2.9"),
    "omega": ("0.2", "0.9", "1.7", "2.8"),
    "t": ("0.00013", "0.0017", "0.0231"),
    "x": ("0.3", "0.9", "1.2"),
}
_SYMBOLS = {
    "Hz": "H",
    "Hmin": "H_min",
    "Hap": "H_ap",
    "inverse": "H_inv",
    "response": "H",
    "amplitude": "A",
    "spectrum": "X",
    "step": "s",
    "zero_input": "y_zi",
    "zero_state": "y_zs",
    "steady_state": "y_ss",
    "transient": "y_tr",
    "even": "x_e",
    "odd": "x_o",
    "hd": "h_d",
    "ha": "h_a",
    "H_k": "H",
    "reconstruction": "y_a",
    "phase": "phi",
    "frequencies": "f",
}
_REMARKS = {
    "z": ", from its formula, even at a point outside the region of convergence",
    "omega": ", with ω in rad/sample",
    "t": ", with t in seconds",
}


def _label(subject: Subject, name: str, argument: Formula, brackets: Literal["()", "[]"]) -> Formula:
    if name == "magnitude":
        return abs(_label(subject, {"fourier-series": "c", "idft": "x"}.get(subject.kind, "X"), argument, brackets))
    return Applied(Symbol(_SYMBOLS.get(name, name)), argument, brackets)


def _note(subject: Subject, name: str, remark: str = "") -> Text:
    if name == "phase":
        remark += ", in radians, above −π and up to π (0 where the magnitude is 0)"
    if name == "frequencies":
        remark += ", in Hz"
    note = text("Give these values of {}{}.", subject.record.wordings.get(name, (name,)), remark)
    if subject.kind in _MAY_DIVERGE and not all(isinstance(subject.given(key), Samples | None) for key in "xhy"):
        return (*note, " Type 0 in each box if it does not exist.")
    return note


def _is_complex(subject: Subject, name: str) -> bool:
    if name in _ALWAYS_REAL:
        return False
    return subject.kind in (*FOURIER_KINDS, "inverse-dtft") or name == "H_k" or subject.has_complex_data


def _value(subject: Subject, function: Samples | Function | Ratio | None, at: int | str) -> Scalar:
    if function is None:
        return ZERO
    return function.evaluate_at(Scalar.of(at), subject.evaluator)


def _begins_early(subject: Subject, signal: object) -> bool:
    if not isinstance(signal, Samples | Function):
        return False
    return any(subject.number(_value(subject, signal, at)) for at in range(-4, 0))


def _indices(subject: Subject, name: str, signal: Samples | Function | None) -> Sequence[int]:
    """The most telling first. They follow from the data, and not from the answer."""
    if subject.given("property") == "real-symmetry" and name == "X" and isinstance(signal, Samples):
        return range(len(subject.given("X")), len(signal))
    if isinstance(signal, Samples) and (subject.kind in (*FOURIER_KINDS, "circular-convolution") or name == "H_k"):
        return range(min(len(signal), 8))
    if subject.kind == "signal-operations" and subject.gives("N"):
        return range(min(subject.given("N"), 8))
    if subject.gives("initial") and name != "h":
        first = max(-1, *(at for _, at in subject.given("initial"))) + 1
        return [first + at for at in _ONE_SIDED]
    if subject.kind in FOURIER_KINDS:
        return range(min(int(subject.letter_values.get(Symbol("N"), 4)), 4))
    if subject.kind in _ONE_SIDED_KINDS:
        return _ONE_SIDED
    roc = subject.given("roc")
    if roc == "anticausal" or (isinstance(roc, Region) and not roc.inner and not roc.outer.is_infinite):
        return _LEFT_SIDED
    is_outside = roc in (None, "causal") or (isinstance(roc, Region) and roc.outer.is_infinite)
    if subject.kind in _TWO_SIDED_KINDS or not is_outside:
        return _TWO_SIDED
    if any(_begins_early(subject, subject.given(key)) for key in "xhy"):
        return _TWO_SIDED
    return _ONE_SIDED


def _moved_onto(subject: Subject, signal: Samples | Function | None, indices: Sequence[int]) -> Sequence[int]:
    """A row of zeros would test nothing, so a signal that lies elsewhere is asked for where it lies."""
    if signal is None or subject.kind in FOURIER_KINDS or any(_value(subject, signal, at) for at in indices):
        return indices
    reach = max(_FARTHEST_START, getattr(signal, "reach", 0))
    places = range(max(indices), reach) if subject.kind in _ONE_SIDED_KINDS else sorted(range(-reach, reach), key=abs)
    nearest = next((at for at in places if _value(subject, signal, at)), None)
    if nearest is None:
        return indices
    direction = 1 if nearest > 0 else -1
    return [nearest + direction * rank for rank in range(len(indices))]


def samples(subject: Subject, name: str, signal: Samples | Function | None) -> Iterator[tuple[int, Group]]:
    note, is_complex = _note(subject, name), _is_complex(subject, name)
    for rank, at in enumerate(_moved_onto(subject, signal, _indices(subject, name, signal))):
        label = _label(subject, name, write.number(at), "[]")
        yield at, subject.boxes(f"{name} {rank}", label, _value(subject, signal, at), note, is_complex)


def taps(subject: Subject, name: str, filter_taps: Samples) -> Iterator[tuple[int, Group]]:
    """From the middle on, where they are largest. A length that is to be found does not show in the labels."""
    middle, is_known = filter_taps.start + len(filter_taps) // 2, subject.gives("length", "order")
    remark = "" if is_known else ", where c is half the length, rounded down"
    note = _note(subject, name, f"{remark} (0 past the last)")
    for offset in range(4):
        place: Formula = write.number(middle + offset)
        if not is_known:
            place = Symbol("c") + offset if offset else Symbol("c")
        label = _label(subject, name, place, "[]")
        yield offset, subject.boxes(f"{name} {offset}", label, filter_taps.at(middle + offset), note)


def point_values(subject: Subject, name: str, function: Function | Ratio | None, variable: str) -> list[Group]:
    note = _note(subject, name, _REMARKS.get(variable, ""))
    is_complex = _is_complex(subject, name) or (variable == "omega" and name not in _ALWAYS_REAL)
    points = ("0.5", "1", "2") if name == "ha" else _POINTS.get(variable, ())
    groups: list[Group] = []
    for point in points:
        place: Formula = write.number(point, "decimal")
        if variable == "omega" and name not in ("amplitude", "phase"):
            place = write.e ** (write.j * place)
        with suppress(Undefined):
            value = _value(subject, function, point)
            if name == "phase":
                value = _principal(subject, value)
            label = _label(subject, name, place, "()")
            groups.append(subject.boxes(f"{name} {len(groups)}", label, value, note, is_complex))
    if function is not None and not any(field.key for group in groups for field in group):
        return []  # such as a spectrum of impulses, which values at points would not test
    return list(islice(groups, 2 if variable in ("z", "s") else None))


def _principal(subject: Subject, angle: Scalar) -> Scalar:
    return call("exp", J * subject.evaluator.scalar(angle)).angle()
