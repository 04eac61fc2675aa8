"""A problem's `vary` table: the choices it offers, and the problem with one set of them filled in."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from math import prod
from string import ascii_lowercase
from typing import cast

from attrs import frozen

from solver.errors import InputError, blaming
from solver.papers.part_tables import key_spellings
from solver.papers.problem import COMMON_NAMES, taken
from solver.reading.arithmetic import FilledIn, is_filled_in
from solver.reading.containers import unpacked
from solver.reading.names import folded, known_key
from solver.reading.readers import as_text
from solver.reading.statements import MATHS_IN_PROSE

_PROSE_KEYS = ("title", "statement", "answer", "figurealt")
_FILLED_IN = "filled_in"
_IN_PROSE = re.compile(r"\$\{([^{}$]+)\}")
_KEY_OF_A_PART = re.compile(r"([a-z])\.(.+)")


@frozen
class Family:
    """A problem and its variants, which are numbered from 0."""

    table: Mapping[str, object]
    choices: Mapping[str, Sequence[object]]
    requirements: tuple[str, ...]
    place: str

    @property
    def size(self) -> int:
        return prod(map(len, self.choices.values()))

    def chosen(self, number: int) -> dict[str, object]:
        picks = {}
        for name, options in self.choices.items():
            number, index = divmod(number, len(options))
            picks[name] = options[index]
        return picks

    def variant(self, number: int) -> dict[str, object]:
        return self._filled(self.chosen(number))

    def as_written(self) -> dict[str, object]:
        """The problem's own values, and the first choice wherever it has none."""
        picks = self.chosen(0)
        for name in self.choices:
            holder, typed = _holder(self.table, name, self._key_for(name))
            if typed in holder:
                picks[name] = holder[typed]
        return self._filled(picks)

    def _key_for(self, name: str) -> str:
        """The key that a choice sets; empty for a `$name` that is used only inside other keys or in the wording."""
        if name in self.table:
            return name
        if _placeholder(name, is_prose=False).search(_maths_in(self.table)):
            return ""
        if _placeholder(name, is_prose=True).search(_prose_in(self.table)) and not _takes_key(self.table, name):
            return ""
        return next((typed for typed in self.table if len(name) > 1 and folded(typed) == folded(name)), name)

    def _filled(self, picks: Mapping[str, object]) -> dict[str, object]:
        table = dict(self.table)
        for typed in filter(_is_parts_key, self.table):
            table[typed] = deepcopy(table[typed])
        with blaming("vary", self.place):
            for name, value in picks.items():
                holder, typed = _holder(table, name, self._key_for(name))
                if typed:
                    cast(dict[str, object], holder)[typed] = value
            return _substituted_table(table, picks)


def _is_parts_key(typed: str) -> bool:
    return folded(typed) in ("part", "parts")


def _parts_in(table: Mapping[str, object]) -> list[Mapping[str, object]]:
    listed = next((value for typed, value in table.items() if _is_parts_key(typed)), [])
    return [part for part in (listed if isinstance(listed, list | tuple) else [listed]) if isinstance(part, Mapping)]


def _holder(table: Mapping[str, object], name: str, typed: str) -> tuple[Mapping[str, object], str]:
    """The table and the key that a choice sets. "b.at" is the key `at` of part (b)."""
    if match := _KEY_OF_A_PART.fullmatch(name):
        return _parts_in(table)[ascii_lowercase.index(match[1])], match[2]
    return table, typed


def _maths_in(table: Mapping[str, object]) -> str:
    own = (str(value) for typed, value in table.items() if folded(typed) not in (*_PROSE_KEYS, "part", "parts"))
    return " ".join((*own, *map(_maths_in, _parts_in(table))))


def _prose_in(table: Mapping[str, object]) -> str:
    own = (str(value) for typed, value in table.items() if folded(typed) in _PROSE_KEYS)
    return " ".join((*own, *map(_prose_in, _parts_in(table))))


def _takes_key(table: Mapping[str, object], name: str) -> bool:
    """Whether the problem, or one of its parts, is of a kind that has this key."""
    known = set(COMMON_NAMES)
    for holder in (table, *_parts_in(table)):
        # An unknown kind is reported when the problem is read.
        with suppress(InputError):
            known.update(key_spellings(taken(dict(holder), "kind")))
    return known_key(name, known) is not None


def _substituted_table(table: Mapping[str, object], picks: Mapping[str, object]) -> dict[str, object]:
    return {typed: _substituted(value, picks, folded(typed) in _PROSE_KEYS) for typed, value in table.items()}


def with_filled_keys_listed(table: Mapping[str, object]) -> dict[str, object]:
    """The table for a variant's own file. It names the keys that were filled in, so that it prints as its paper did."""
    own = _with_parts_changed(table, with_filled_keys_listed)
    filled = [typed for typed, value in table.items() if not _is_parts_key(typed) and is_filled_in(value)]
    return own | {_FILLED_IN: filled} if filled else own


def _with_filled_keys_marked(table: Mapping[str, object]) -> dict[str, object]:
    own = _with_parts_changed(table, _with_filled_keys_marked)
    filled = own.pop(_FILLED_IN, [])
    if not isinstance(filled, list) or not all(isinstance(typed, str) for typed in filled):
        raise InputError("this is not a list of keys", "Remove it.", _FILLED_IN)
    return own | {typed: _marked(own[typed]) for typed in filled if typed in own}


def _with_parts_changed(
    table: Mapping[str, object], change: Callable[[Mapping[str, object]], object]
) -> dict[str, object]:
    own = dict(table)
    for typed, parts in table.items():
        if _is_parts_key(typed) and isinstance(parts, list):
            own[typed] = [change(part) if isinstance(part, Mapping) else part for part in parts]
    return own


def _marked(value: object) -> object:
    if isinstance(value, Mapping):
        return {name: _marked(item) for name, item in value.items()}
    if isinstance(value, list):
        return list(map(_marked, value))
    return FilledIn(value) if isinstance(value, str) else value


def _placeholder(name: str, is_prose: bool) -> re.Pattern[str]:
    """In prose a bare dollar opens maths, so there the braces are needed."""
    braced = rf"\$\{{{re.escape(name)}\}}"
    if is_prose:
        return re.compile(braced)
    return re.compile(rf"{braced}|\${re.escape(name)}(?![A-Za-z0-9_])")


def _substituted(value: object, picks: Mapping[str, object], is_prose: bool) -> object:
    if isinstance(value, Mapping):
        return _substituted_table(value, picks)
    if isinstance(value, list):
        return [_substituted(item, picks, is_prose) for item in value]
    if is_prose and isinstance(value, str):
        return _filled_prose(value, picks)
    for name, pick in picks.items():
        pattern = _placeholder(name, is_prose=False)
        if isinstance(value, str) and pattern.search(value):
            if pattern.fullmatch(value.strip()):
                return pick
            typed = _typed(pick)
            first, *rest = pattern.split(value)
            for after in rest:
                first += typed + after if _stands_alone(first, typed, after) else f"({typed}){after}"
            value = FilledIn(first)
    return value


def _typed(pick: object) -> str:
    return ", ".join(map(as_text, pick)) if isinstance(pick, list) else as_text(pick)


def _filled_prose(prose: str, picks: Mapping[str, object]) -> str:
    """Between dollar signs a value gets the brackets that keep it whole, as -0.5 needs in ${c}^n."""
    places = [match for match in _IN_PROSE.finditer(prose) if match[1] in picks]
    blanked = _IN_PROSE.sub(lambda match: "x" * len(match[0]), prose)
    stretches = [match.span(1) for match in MATHS_IN_PROSE.finditer(blanked)]
    filled = prose
    for match in reversed(places):
        pick, (start, end) = picks[match[1]], match.span()
        typed = _typed(pick)
        for opening, closing in stretches:
            is_in_maths = opening <= start < closing and not isinstance(pick, list)
            if is_in_maths and not _prints_whole(blanked[opening:start].rstrip(), typed, blanked[end:closing].lstrip()):
                typed = f"({typed})"
        filled = filled[:start] + typed + filled[end:]
    return filled


def _prints_whole(before: str, typed: str, after: str) -> bool:
    """Whether a value reads as one quantity, with no brackets, between this maths before it and after it."""
    opens = not before or before[-1] in "=<>≤≥,([{+"
    if re.fullmatch(r"\d+\.?\d*", typed):
        return not (before[-1:].isalnum() and not re.search(r"\\[a-z]+$", before)) and not after[:1].isdigit()
    if re.fullmatch(r"-\d+\.?\d*", typed):
        return (opens or before[-1] == "-") and not re.match(r"[\d^]", after)
    return opens and bool(re.match(r"$|[-+=<>≤≥,)\]}]|\\(?:\}|le|ge|text|right)", after))


def _stands_alone(before: str, typed: str, after: str) -> bool:
    """Whether a value can go into maths without brackets: 0.5 in `1 - $a z^-1`, but not in `2$a`."""
    is_item = before.rstrip()[-1:] in ("", "{", "[", ",", "_", "=") and after.lstrip()[:1] in ("", "}", "]", ",")
    touches_digit = re.search(r"[\d.]\s*$", before) or re.match(r"\s*[\d.]", after)
    return is_item or (bool(re.fullmatch(r"\d+\.?\d*", typed)) and not touches_digit and not before[-1:].isalpha())


def _with_parts_named(vary: Mapping[str, object], labels: str) -> dict[str, object]:
    """TOML reads b.at = [...] as a table b, which is here made the one name "b.at"."""
    flat: dict[str, object] = {}
    for name, options in vary.items():
        if labels and isinstance(options, dict):
            flat |= {f"{name}.{typed}": listed for typed, listed in options.items()}
        else:
            flat[name] = options
    for name in flat:
        if (match := _KEY_OF_A_PART.fullmatch(name)) and match[1] not in labels:
            raise InputError(f"there is no part ({match[1]}) for {name[:60]}", "Name one of the parts.", "vary")
    return flat


def read_family(table: Mapping[str, object], place: str) -> Family:
    with blaming(place=place):
        own = _with_filled_keys_marked(unpacked(table))
        vary, require = taken(own, "vary") or {}, taken(own, "require") or []
        if isinstance(vary, dict):
            vary = _with_parts_named(vary, ascii_lowercase[: len(_parts_in(own))])
        if not isinstance(vary, dict) or not all(isinstance(options, list) and options for options in vary.values()):
            raise InputError(
                "each entry needs a list of choices", 'Write it like passband = ["0.2pi", "0.25pi"].', "vary"
            )
        requirements = [require] if isinstance(require, str) else require
        if not isinstance(requirements, list) or not all(isinstance(line, str) for line in requirements):
            raise InputError("this is not a list of conditions", 'Write it like ["N == 3", "meets_spec"].', "require")
    choices = {
        name.removeprefix("$"): list({repr(item): item for item in options}.values()) for name, options in vary.items()
    }
    return Family(own, choices, tuple(requirements), place)
