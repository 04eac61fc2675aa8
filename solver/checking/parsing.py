"""Reads one side of a written line as the type of value that its name calls for."""

from __future__ import annotations

import re
from collections.abc import Callable

from solver.algebra import write
from solver.algebra.evaluate import free_symbols, symbols_of
from solver.algebra.formula import Applied, Formula, Group, Number, Symbol
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.values import Function, Region, Samples, Value, written
from solver.checking.attempts import Attempt
from solver.checking.formulas import FunctionAttempt, NumberAttempt, RatioAttempt, signal_points
from solver.checking.lists import ListAttempt, RegionAttempt, SequenceAttempt, WordAttempt
from solver.checking.names import Subject
from solver.errors import InputError
from solver.notation.plain import plain
from solver.reading.inequalities import region_bounds
from solver.reading.maths import read_formula, require_symbols
from solver.reading.readers import split_items, without_outer_brackets
from solver.reading.sequences import is_formula, read_listing
from solver.reading.spelling import respelled
from solver.reading.units import split_unit

Lookup = Callable[[str], Scalar | None]

_WORDS = {"infinite": "inf", "infinity": "inf", "I": "1", "II": "2", "III": "3", "IV": "4"}
_ANGLES = [Scalar.of(at) / 8 for at in range(1, 25)]


def value_of(subject: Subject, value: Value) -> Value:
    """The quantity's value, or the one sample of it that the subject names."""
    if subject.index is None:
        return value
    try:
        return value.at(subject.index) if isinstance(value, Samples | Function | Ratio) else None
    except Undefined:
        return None


def read_attempt(side: str, subject: Subject, lookup: Lookup, gate: str = "") -> Attempt:
    """Raises `InputError` if it cannot be read. `lookup` gives the values of quantities that the side names."""
    try:
        attempt = _Reader(subject, lookup).attempt(side, gate)
        _ = attempt.value
    except Undefined as error:
        raise InputError(f"this has no value ({error})") from None
    return attempt


class _Reader:
    def __init__(self, subject: Subject, lookup: Lookup) -> None:
        self.subject, self.lookup = subject, lookup
        self.target = value_of(subject, subject.quantity.value)
        self.is_computed = False

    def attempt(self, side: str, gate: str) -> Attempt:
        target, quantity = self.target, self.subject.quantity
        match target:
            case Ratio(variable):
                typed = read_formula(re.sub(r"x\s*(?=[(\[])", "x*", side))  # here x(...) is a product, not a signal
                return RatioAttempt(self._formula(typed, variable), variable, self.is_computed)
            case Function(variable) if variable != write.n:
                return FunctionAttempt(self._formula(read_formula(side), variable), variable, _ANGLES, self.is_computed)
            case Function() | Samples() if _is_signal(side):
                typed = read_formula(f"({side}) {gate}" if gate else side).replaced({write.k: write.n})
                formula = self._formula(typed, write.n)
                points = signal_points(
                    [formula, written(target)], quantity.is_one_sided, getattr(target, "indices", ())
                )
                if isinstance(target, Samples) and not re.search(r"u\s*[(\[]|delta", side + gate):
                    points = [Scalar.of(at) for at in target.indices]
                return FunctionAttempt(formula, write.n, points, self.is_computed)
            case Function() | Samples():
                listed, dots = re.subn(r"[,;\s]*\.\.\.", "", side)
                listing = read_listing(listed)
                items = [NumberAttempt(self._formula(item)) for item in listing.items]
                return SequenceAttempt(items, -(listing.origin or 0), bool(dots) or isinstance(target, Function))
            case tuple():
                typed_items = [] if side.lower() == "none" else split_items(side)
                return ListAttempt(
                    [self._number(half) for item in typed_items for half in both_signs(item)], bool(quantity.group)
                )
            case Region():
                if re.search(r"entire|whole|all z", side, re.IGNORECASE):
                    return RegionAttempt(None, None)
                return RegionAttempt(*(self._number(bound) if bound else None for bound in region_bounds(side)))
            case bool() | str():
                return WordAttempt(side)
        if target is None:
            raise InputError("the solution has no value there")
        return self._number(side)

    def _number(self, side: str) -> NumberAttempt:
        typed, unit, factor = split_unit(_WORDS.get(side, _WORDS.get(side.lower(), side)))
        formula, wanted = self._formula(read_formula(re.sub(r"(?<!\^)\*$", "^*", typed))), self.subject.quantity.unit
        formula = Group(formula) * factor if factor != 1 else formula
        if unit == "Hz" and wanted == "rad/s":
            formula = Group(formula) * 2 * write.pi
        elif unit == "dB" and wanted != "dB":
            formula = 10 ** (formula / 20)
        elif unit == "Hz" and wanted != "Hz":
            raise InputError(f"this quantity is {f'in {wanted}' if wanted else 'a plain number'}, not in Hz")
        return NumberAttempt(formula, self.is_computed)

    def _formula(self, formula: Formula, *variables: Symbol) -> Formula:
        allowed = {*variables, *symbols_of(self.target)}
        if isinstance(self.target, Region):
            allowed |= symbols_of(self.target.inner) | symbols_of(self.target.outer)

        def filled(node: Formula) -> Formula:
            is_name = isinstance(node, Symbol) and node not in allowed and node not in write.CONSTANTS
            if is_name or (isinstance(node, Applied) and not free_symbols(node.argument)):
                known = self.lookup(node.name if isinstance(node, Symbol) else respelled(plain(node)))
                if known is not None:
                    self.is_computed = True
                    return Number(known)
            return node.mapped(filled)

        result = filled(formula)
        require_symbols(result, allowed)
        return result


def _is_signal(side: str) -> bool:
    return (is_formula(side) or "k" in side) and len(split_items(without_outer_brackets(side))) == 1


def both_signs(item: str) -> list[str]:
    return [item.replace("±", sign) for sign in "+-"] if "±" in item else [item]
