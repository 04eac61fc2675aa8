"""References such as `@a.Hz`: an earlier part's answer, put exactly into a later part's keys."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from typing import NamedTuple

from solver.algebra import write
from solver.algebra.closed_form import shifted_index
from solver.algebra.evaluate import free_symbols
from solver.algebra.formula import Applied, Elided, Formula, Group, Named, Number, Symbol
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar
from solver.algebra.to_signal import to_signal
from solver.algebra.values import Condition, Function, Region, Samples, Value
from solver.errors import DspsolveError, InputError, InputErrors, blaming
from solver.notation.plain import plain
from solver.reading.forms import literal
from solver.reading.held import Measured, holding
from solver.reading.maths import constant, read_formula, without_name
from solver.reading.names import folded
from solver.reading.signal_cases import without_cases
from solver.record.asks import Ask, keys_for
from solver.record.blocks import Quantity, Record

REFERENCE = re.compile(r"@([A-Za-z])\.([^\W\d]\w*)(?:\([zsnklt]\)|\[([^\[\]]+)\])?")
PROSE_KEYS = ("title", "statement", "answer", "figure", "figurealt")
_SPECTRA = ("X", "Y", "c")  # keys whose sequences are written in k
_LETTER_N = re.compile(r"(?<![A-Za-z_])(?:j|pi)?n(?![A-Za-z])")
_UNITS = ("Hz", "rad/s", "rad/sample", "s", "dB")
_STAR_IS_A_PRODUCT = "* between two sequences is read as a product. For their convolution, write conv(first, second)."
_EXAMPLE = "Write it like @a.Hz."


class Reference(NamedTuple):
    label: str
    answer: str
    position: str
    symbol: Formula
    unit: str = ""
    meaning: str = ""  # where the symbol alone would mislead, as for "the poles of the analog filter"

    @property
    def wording(self) -> str:
        if self.meaning and not self.position:
            return f"{self.meaning} from part ({self.label})"
        name = plain(self.symbol)
        if self.position:
            name = f"{name.partition('[')[0]}[{self.position}]"
        return f"the {name} of part ({self.label})"


class _Source(NamedTuple):
    """A reference as it was typed, the unit of its value, and the index of the maths that it stands in."""

    typed: str
    unit: str
    variable: Symbol


Lookup = Callable[[Reference], Value]


def quantity_of(record: Record, answer: str) -> Quantity[Value] | None:
    """The last quantity of the working that has this answer's very value."""
    value = record.answers[answer]
    if isinstance(value, bool | None):
        return record.quantities.get(answer)
    found = [quantity for quantity in record.quantities.values() if quantity.value is value and not quantity.is_aside]
    named = [quantity for quantity in found if folded(quantity.name).startswith(folded(answer))]
    return next(reversed(named or found), None)


def reference_in(match: re.Match[str], earlier: Mapping[str, Record]) -> Reference:
    label, name = match[1].lower(), match[2]
    if label not in earlier:
        mend = f"Refer to part {' or '.join(earlier)}." if earlier else "The first part must give its own data."
        raise InputError(f"{match[0]} refers to part ({label}), which does not come before this one", mend)
    record = earlier[label]
    asks = {key: Ask(quantity_of(record, key), "", 0) for key in record.answers}
    try:
        (answer,) = keys_for([name], asks)
    except InputError:
        mend = f"Its answers are {', '.join(asks)}." if asks else "It has none to refer to."
        raise InputError(f"{match[0]} is not an answer of part ({label})", mend) from None
    quantity, index = asks[answer].quantity, (match[3] or "").strip()
    if index in ("n", "k", "l"):
        index = ""
    symbol = quantity.symbol if quantity else Symbol(answer)
    meaning = _meaning(record, answer, has_symbol=quantity is not None)
    return Reference(label, answer, index, symbol, record.units.get(answer, ""), meaning)


def _meaning(record: Record, answer: str, has_symbol: bool) -> str:
    words = "".join(piece if isinstance(piece, str) else plain(piece) for piece in record.wordings.get(answer, ()))
    # A symbol says enough, unless the answer is only a piece of what it names, such as "one period of x[n]".
    opening = "one " if has_symbol else "the "
    return words if words.startswith(opening) else ""


def implied_region(table: Mapping[str, object], earlier: Mapping[str, Record]) -> dict[str, str]:
    """The key that keeps a system non-causal when a part takes its H(z) and gives no region of its own."""
    keys = {folded(typed): raw for typed, raw in table.items()}
    match = REFERENCE.fullmatch(str(table.get("H", "")).strip())
    if match and keys.get("kind") == "system" and "roc" not in keys and (record := earlier.get(match[1].lower())):
        region = record.answers.get("roc")
        if isinstance(region, Region) and not region.outer.is_infinite:
            return {"roc": f"@{match[1]}.roc"}
    return {}


class Filler:
    """Writes a mark for each exact value into a part's keys, which are then read inside `reading()`."""

    def __init__(self, earlier: Mapping[str, Record], lookup: Lookup) -> None:
        self._earlier, self._lookup = earlier, lookup
        self._held: dict[str, Formula] = {}
        self._typed: dict[str, str] = {}
        self.used: dict[str, list[Reference]] = {}

    def table(self, table: Mapping[str, object]) -> dict[str, object]:
        filled = dict(table)
        for key, raw in table.items():
            if folded(key) not in PROSE_KEYS:
                with blaming(key=key):
                    filled[key] = self._filled(raw, key)
        return filled

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            with holding(self._held):
                yield
        except InputError as error:
            for single in (error, *(error.errors if isinstance(error, InputErrors) else ())):
                for mark, typed in self._typed.items():
                    single.fault, single.mend = single.fault.replace(mark, typed), single.mend.replace(mark, typed)
            raise

    def _filled(self, raw: object, key: str) -> object:
        if isinstance(raw, Mapping):
            return {name: self._filled(item, key) for name, item in raw.items()}
        if isinstance(raw, list | tuple):
            items: list[object] = []
            for item in raw:
                filled = self._filled(item, key)
                items += filled if isinstance(item, str) and isinstance(filled, list) else [filled]
            return items
        if not isinstance(raw, str) or "@" not in raw:
            return raw
        if "@" in REFERENCE.sub("", raw):
            raise InputError(f'"{raw[:60]}" does not name a part and one of its answers', _EXAMPLE)
        if match := REFERENCE.fullmatch(raw.strip()):
            value, source = self._value(match, key, _index_for(key, raw))
            if isinstance(value, Ratio) and value.is_digital and folded(key) == "equation":
                return self._as_equation(value, source)
            return self._alone(value, source)
        index = _index_for(key, raw)
        maths = type(raw)(REFERENCE.sub(lambda match: self._in_maths(*self._value(match, key, index), match), raw))
        sequences = [match for match in REFERENCE.finditer(raw) if self._is_sequence(match)]
        if any(raw[left.end() : right.start()].strip() == "*" for left, right in pairwise(sequences)):
            warnings.warn(_STAR_IS_A_PRODUCT, stacklevel=1)
        return self._with_length_kept(maths, sequences, index) or maths

    def _whole(self, match: re.Match[str]) -> Value:
        return self._lookup(reference_in(match, self._earlier))

    def _is_sequence(self, match: re.Match[str]) -> bool:
        is_one_sample = bool(match[3]) and free_symbols(read_formula(match[3])).isdisjoint(write.SEQUENCE_INDICES)
        return not is_one_sample and _as_signal(self._whole(match)) is not None

    def _with_length_kept(self, maths: str, sequences: Sequence[re.Match[str]], index: Symbol) -> list[str]:
        """The N samples of maths on lists of N samples, or an empty list if the maths should stay a formula.

        A formula would lose the zeros at the end of a list, and so change the length of its DFT.
        """
        lists = list(map(self._whole, sequences))
        spans = {value.indices if isinstance(value, Samples) else None for value in lists}
        if len(spans) != 1 or not (span := spans.pop()) or span.start:
            return []
        with suppress(DspsolveError, ArithmeticError), holding(self._held):
            signal = to_signal(without_name(read_formula(maths)).replaced({index: write.n}))
            if index == write.n:
                samples = signal.finite()
                ends_in_zero = any(isinstance(value, Samples) and not value.values[-1] for value in lists)
                if not ends_in_zero or samples is None or samples.start < 0 or samples.indices.stop > span.stop:
                    return []
            return [self._mark(signal.at(at), _Source(sequences[0][0], "", index)) for at in span]
        return []

    def _value(self, match: re.Match[str], key: str, index: Symbol) -> tuple[Value, _Source]:
        reference = reference_in(match, self._earlier)
        self.used.setdefault(key, []).append(reference)
        value, source = self._lookup(reference), _Source(match[0], reference.unit, index)
        if reference.position:
            value = _indexed(value, read_formula(reference.position), match[0], repeats=index == write.k)
        return value, source

    def _alone(self, value: Value, source: _Source) -> object:
        """What a key would hold if the value were typed into it."""
        match value:
            case bool() | str():
                return value
            case Scalar() if value.is_integer and source.unit not in _UNITS:
                return int(value)
            case tuple():
                return [self._alone(item, source) for item in value]
            case Samples() if value.start == 0:
                return self._alone(value.values, source)
            case Samples():
                indices = range(min(value.start, 0), max(value.indices.stop, 1))
                marks = {at: self._mark(value.at(at), source) for at in indices}
                return "{" + ", ".join((marks | {0: f"_{marks[0]}"}).values()) + "}"
            case Region(inner, outer) if outer.is_infinite:
                return f"|z| > {self._mark(inner, source)}"
            case Region(inner, outer):
                return f"{self._mark(inner, source)} < |z| < {self._mark(outer, source)}"
            case Condition(relations):
                return [self._held_as(relation, source) for relation in relations]
        return self._mark(value, source)

    def _as_equation(self, system: Ratio, source: _Source) -> str:
        def side(signal: str, taps: Polynomial, lead: int) -> str:
            terms = ((lead - at, value) for at, value in enumerate(taps.coefficients) if value)
            return " + ".join(f"{self._mark(value, source)} {signal}[n{at:+}]" for at, value in terms)

        return f"{side('y', system.denominator, 0)} = {side('x', system.numerator, system.lead)}".replace("n+0", "n")

    def _in_maths(self, value: Value, source: _Source, match: re.Match[str]) -> str:
        if isinstance(value, tuple):
            return ", ".join(self._in_maths(item, source, match) for item in value)
        if not isinstance(value, Scalar) and match.string[match.end() :].startswith("("):
            raise InputError(
                f"the bracket after {match[0]} has two readings: a factor, and an argument",
                "Put * before a factor. A sequence takes its index in square brackets.",
            )
        return self._mark(value, source)

    def _mark(self, value: Value, source: _Source) -> str:
        match value:
            case Scalar() if source.unit in _UNITS:
                return self._held_as(Measured(value, unit=source.unit), source)
            case Scalar():
                return self._held_as(Number(value), source)
            case Ratio():
                return self._held_as(value.written_in_factors(), source, value.variable.name)
            case Samples() | Function() if (signal := _as_signal(value)) is not None:
                return self._held_as(signal.replaced({write.n: source.variable}), source, "n")
            case Function(variable, body):
                return self._held_as(_written_out(body), source, "z" if variable == write.z else "n")
            case None:
                raise InputError(f"{source.typed} has no value in this problem", "Refer to another answer.")
        fault = f"{source.typed} is not a number, a sequence or a function, so it cannot go here"
        raise InputError(fault, "Use another answer.")

    def _held_as(self, formula: Formula, source: _Source, variable: str = "") -> str:
        """Some readers choose by the letters in their text, so a function's mark has an n or a z in its name."""
        name = f"{variable}{len(self._held)}"
        self._held[name] = formula
        self._typed[literal(name)] = source.typed
        return f"({literal(name)})"


def _index_for(key: str, raw: str) -> Symbol:
    return write.k if key in _SPECTRA and not _LETTER_N.search(REFERENCE.sub(" ", raw)) else write.n


def _as_signal(value: Value) -> Formula | None:
    """A sequence as a formula in n, whatever its own index is. None for any other value."""
    if isinstance(value, Samples):
        return write.add(Number(value.at(at)) * write.impulse(shifted_index(at)) for at in value.indices)
    if isinstance(value, Function) and value.variable in write.SEQUENCE_INDICES:
        return without_cases(_written_out(value.body).replaced({value.variable: write.n}))
    return None


def _written_out(formula: Formula) -> Formula:
    """An answer as it could be typed: with no dots, and none of the names of its own working."""
    match formula:
        case Named(_, Scalar() as value):
            return Number(value)
        case Applied(Named(Symbol("delta"), _), argument):
            return write.impulse(argument)
        case Named(Applied(_, argument), Function(variable, body)) | Applied(
            Named(_, Function(variable, body)), argument
        ):
            return Group(_written_out(body).replaced({variable: argument}))
        case Elided(hidden):
            return Group(_written_out(hidden))
    return formula.mapped(_written_out)


def _indexed(value: Value, index: Formula, typed: str, repeats: bool) -> Value:
    """One sample or item, or a sequence at a formula in its index. A list that `repeats` is a DFT, of period N."""
    if not free_symbols(index).isdisjoint(write.SEQUENCE_INDICES) and (signal := _as_signal(value)) is not None:
        if write.n not in free_symbols(index):
            index = index.replaced(dict.fromkeys(write.SEQUENCE_INDICES, write.n))
        if repeats and isinstance(value, Samples) and value.start == 0:
            places = (constant(index.replaced({write.n: write.number(at)})) for at in value.indices)
            return Samples(tuple(value.at(int(at) % len(value)) if at.is_integer else Scalar.of(0) for at in places), 0)
        return Function(write.n, signal.replaced({write.n: index}))
    at = constant(index)
    if at.is_integer and isinstance(value, Samples | Function):
        return value.at(int(at))
    if at.is_integer and isinstance(value, tuple) and 0 <= at < len(value):
        return value[int(at)]
    raise InputError(f"{typed} is no sample or item of that answer", "The items of a list are counted from 0.")
