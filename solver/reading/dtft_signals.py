"""A signal whose DTFT is wanted: any sequence, a constant, a sinc, or a formula in a signal that is not specified."""

from __future__ import annotations

import re

from solver.algebra import write
from solver.algebra.formula import Applied, Call, Formula, Group
from solver.algebra.values import Function, Samples
from solver.errors import InputError
from solver.reading.indices import in_n
from solver.reading.maths import checked_length, read_formula, require_symbols
from solver.reading.schema import Reader
from solver.reading.sequences import read_sequence, with_formula_typed
from solver.reading.signal_cases import has_cases, read_cases
from solver.reading.signal_habits import with_plain_cases

_NAME = re.compile(r"^\s*[A-Za-z]\w*\s*[(\[]\s*n\s*[)\]]\s*=")
_LIST = re.compile(r"^[\s$]*(?:\\left|\\)*[\[{_]|[↑→]|\\u(?:nder|parrow)|[,;_]\W*$")
_CUTOFF = re.compile(r"(?<![A-Za-z])[wω]c")
_SINC = re.compile(r"sinc\s*\(((?:[^()]|\([^()]*\))*)\)")
_UNSPECIFIED = r"(?<![A-Za-mo-z_])([ghvxy](?:_?\d)?)"
_INDEX = r"\s*[(\[]([^()\[\]]*n[^()\[\]]*)[)\]]"
_STAR_BETWEEN = re.compile(rf"{_UNSPECIFIED}{_INDEX}\s*\*\s*{_UNSPECIFIED}")


def convolved(body: Formula) -> tuple[Formula, ...]:
    """The signals that a convolution convolves; any other signal stands alone."""
    if isinstance(body, Call) and body.function == "conv":
        return body.arguments
    return (body,)


def _sinc_written_out(match: re.Match[str]) -> str:
    if re.search(r"pi|π", match[1]):
        raise InputError("books differ on whether sinc(t) is sin(πt)/(πt) or sin(t)/t", "Write it out with sin.")
    return f"(sin(pi ({match[1]}))/(pi ({match[1]})))"


def _opened(formula: Formula) -> Formula:
    if isinstance(formula, Applied):
        return Group(formula.argument)
    return formula.mapped(_opened)


def _read_text(typed: str) -> Samples | Function:
    text = _SINC.sub(_sinc_written_out, _CUTOFF.sub(" w_c ", _NAME.sub("", with_plain_cases(checked_length(typed)))))
    text = re.sub(rf"{_UNSPECIFIED}\^?\*{_INDEX}", r" (\1[\2])^* ", text)
    text = re.sub(rf"conj\s*\({_UNSPECIFIED}{_INDEX}\)", r" (\1[\2])^* ", text)
    if has_cases(text):
        return Function(write.n, read_cases(text, takes_limits=True))
    if _STAR_BETWEEN.search(text):
        raise InputError("* between two signals has two readings", "Write conv(first, second) for a convolution.")
    if re.search(_UNSPECIFIED + _INDEX, text):
        return Function(write.n, in_n(read_formula(text)))
    signal = read_sequence(text)
    if isinstance(signal, Samples) and len(signal) == 1 and not _LIST.search(text):
        return Function(write.n, read_formula(text))  # one value that is not written as a list is a constant
    return signal


def _read(raw: object) -> Samples | Function:
    raw = with_formula_typed(raw)
    signal = _read_text(raw) if isinstance(raw, str) else read_sequence(raw)
    if isinstance(signal, Function):
        if write.omega in signal.parameters:
            raise InputError("ω is the variable of the transform", "Call the signal's own frequency w0.")
        for part in convolved(signal.body):
            require_symbols(_opened(part), {write.n})
    return signal


DTFT_SIGNAL = Reader(_read, 'a list, "{1, _2, 3}" or a formula in n, which may hold letters, sinc or a signal g[n]')
