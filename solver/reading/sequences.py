"""Sequences: a list of samples with an origin, or a formula in n."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping

import sympy

from solver.algebra import write
from solver.algebra.assumptions import VARIABLES
from solver.algebra.evaluate import free_symbols
from solver.algebra.formula import Call, Formula, Listing, Symbol
from solver.algebra.to_signal import to_signal
from solver.algebra.values import Function, Samples
from solver.errors import InputError, LimitError
from solver.reading.containers import without_rounding_errors
from solver.reading.indices import in_n, refuse_sum_over_i_with_j
from solver.reading.maths import checked_length, constant, read_formula, require_symbols
from solver.reading.readers import LONGEST_LIST, as_items, as_text, split_numbers, without_outer_brackets
from solver.reading.schema import Reader
from solver.reading.shapes import is_list, shape_of, shift_in
from solver.reading.signal_habits import with_plain_cases, with_range_as_case, without_endless_zeros
from solver.reading.spelling import respelled
from solver.reading.words import signal_named, with_signal_names

_NAME = re.compile(r"^[\s$]*[A-Za-z]\w*\s*(?:[(\[]\s*[nkm]\s*[)\]])?\s*=")
_BORROWED = frozenset(map(Symbol, VARIABLES)) - {write.z}
_CASE = re.compile(r"\sfor\s.*(?:[<>≤≥=]|even|odd)")
_LAG = re.compile(r"(?<![A-Za-z_])l(?![A-Za-z_])")
_OTHER_VARIABLE = re.compile(r"(?<![A-Za-z_])(?:[zst]|omega)(?![\w])")
_ARROW = re.compile(r"(?:→|\\rightarrow)\s*")
_SWITCH = r"\s*[(\[]\s*[nkm]"
_STAR_BY_AN_IMPULSE = re.compile(
    rf"(?:u|delta){_SWITCH}[^)\]]*[)\]][\s)\]]*\*[\s(\[]*delta{_SWITCH}"
    rf"|delta{_SWITCH}[^)\]]*[)\]][\s)\]]*\*[^+,-]*u{_SWITCH}"
)
_ORIGIN = re.compile(r"^_|↑|_$")


def read_listing(text: str) -> Listing:
    """Samples between commas, semicolons or spaces; `_` or `↑` marks n = 0."""
    # Split before respelling, which puts spaces of its own before π and √.
    return _listing(
        split_numbers(
            re.sub(
                r"\\left|\\right(?!arrow)|\\[Bb]igg?[lr]?|\\(?=[{}])|\\[,; ]|\$",
                "",
                _ARROW.sub("↑", checked_length(text)),
            ).strip()
        )
    )


def _listing(typed: list[str]) -> Listing:
    if len(typed) > LONGEST_LIST:
        raise LimitError(f"the sequence is past the limit of {LONGEST_LIST} samples", "Shorten it.")
    items = list(map(respelled, typed))
    if not all(items):
        raise InputError("a sample is missing", "Write a value in every place, 0 where there is none.")
    if any("..." in item for item in items):
        raise InputError("the dots leave samples to be guessed", "Write every sample, or a formula in n.")
    marked = [index for index, item in enumerate(items) if _ORIGIN.search(item)]
    if len(marked) > 1:
        raise InputError("more than one sample is marked as n = 0", "Keep one mark.")
    samples = tuple(read_formula(_ORIGIN.sub("", item)) for item in items)
    return Listing(samples, "{}", marked[0] if marked else None)


def is_formula(text: str) -> bool:
    return bool(re.search(r"[nkm]", re.sub(r"sin|tan|ln|inf|con[jv]|[Oo]mega|gamma|lambda|sigma|Im", "", text)))


def read_sequence(raw: object) -> Samples | Function:
    """A list of samples, or a formula in n, which may hold other symbols."""
    if isinstance(raw, Samples | Function):
        return raw
    if isinstance(raw, Mapping) and shape_of(raw) == "sequence":
        return _started_at(shift_in(raw, "start"), read_sequence(as_items(raw)))
    raw = with_formula_typed(raw)
    if not isinstance(raw, str):
        listing = _listing(_sample_texts(as_items(raw)))
    else:
        typed = without_endless_zeros(with_plain_cases(_NAME.sub("", checked_length(raw), count=1)))
        typed = signal_named(typed) or typed
        if _CASE.search(text := with_range_as_case(respelled(typed))):
            from solver.reading.signal_cases import read_cases

            return Function(write.n, read_cases(with_signal_names(text)))
        if is_formula(text):
            return Function(write.n, in_n(_signal_formula(with_signal_names(text))))
        listing = read_listing(typed)
    return Samples(tuple(map(constant, listing.items)), -(listing.origin or 0))


def with_formula_typed(raw: object) -> object:
    """A signal in SymPy or in an answer's table, as text. Anything else is left as it is."""
    if isinstance(raw, sympy.Expr | sympy.Poly):
        if not {str(symbol) for symbol in raw.free_symbols} & set("nkmlzst"):
            return raw
    elif shape_of(raw) not in ("formula", "digital", "analog"):
        return raw
    text = respelled(as_text(raw))
    if not is_formula(text):
        text = _LAG.sub("n", text)
    if is_formula(text):
        return text
    if variable := _OTHER_VARIABLE.search(text):
        raise InputError(f"this is a function of {variable[0]}", "Give a list of samples, or a formula in n.")
    if isinstance(raw, Mapping) and "values" in raw and text != "0":
        return f"({text}) 1^n"  # a constant signal, which would otherwise read as one sample
    return as_text(raw)


def _sample_texts(items: list[object]) -> list[str]:
    if any(map(is_list, items)):
        raise InputError(
            "this has rows and columns, and a sequence has one dimension", "Give one flat list or array of samples."
        )
    return list(map(as_text, without_rounding_errors(items)))


def _started_at(start: int, samples: Samples | Function) -> Samples:
    if isinstance(samples, Function) or samples.start:
        raise InputError("both start and a mark say where n = 0 is", "Keep one of the two.")
    return Samples(samples.values, start)


def _signal_formula(text: str) -> Formula:
    refuse_sum_over_i_with_j(text)
    if re.search(r"u\s*[(\[]\s*[nkm][^)\]]*[)\]]\s*[)\]]?\s*\*[^+]*?(?<!- )(?<!-  )u\s*[(\[]\s*[nkm]", text):
        raise InputError(
            "* between two step signals has two readings: their product and their convolution",
            "Leave out the * for the product, or write conv(first, second).",
        )
    if _STAR_BY_AN_IMPULSE.search(text):
        # Not an error, since files of format 1 may mean the product by it.
        warnings.warn(
            "* beside an impulse is read as a product. For their convolution, write conv(first, second).", stacklevel=1
        )
    return read_formula(text if "conv" in text else without_outer_brackets(text))


def _read_numeric(raw: object, *also_allowed: Symbol) -> Samples | Function:
    sequence = read_sequence(raw)
    if isinstance(sequence, Function):
        require_symbols(sequence.body, {write.n, *also_allowed})
    return sequence


def _read_transformable(raw: object) -> Samples | Function:
    """A signal, or conv(first, second). Any symbol but z may stand in it, as ω does in cos(ωn)."""
    sequence = read_sequence(raw)
    if isinstance(sequence, Function):
        parts: tuple[Formula, ...] = (sequence.body,)
        if isinstance(sequence.body, Call) and sequence.body.function == "conv":
            parts = sequence.body.arguments
        for part in parts:
            require_symbols(part, free_symbols(part) & _BORROWED | {write.n})
    return sequence


def read_finite(raw: object) -> Samples:
    sequence = _read_numeric(raw)
    if isinstance(sequence, Samples):
        return sequence
    samples = to_signal(sequence.body).finite()
    if samples is None:
        raise InputError(
            "this sequence does not end", "List its samples, or cut it off with a pulse such as (u[n] - u[n-8])."
        )
    return samples


_TAKES = 'a list, "{1, _2, 3}" or a formula in n'
SEQUENCE = Reader(_read_numeric, _TAKES)
POINT_COUNT = Symbol("N")
DFT_SEQUENCE = Reader(lambda raw: _read_numeric(raw, POINT_COUNT), _TAKES)
SYMBOLIC_SEQUENCE = Reader(_read_transformable, _TAKES + ", which may hold symbols")
FINITE_SEQUENCE = Reader(read_finite, "a finite sequence")
