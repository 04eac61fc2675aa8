"""A kind's keys, declared once for validation, `dspsolve kinds` and the docs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar, cast, overload

import attrs

from solver.algebra.scalar import Undefined
from solver.errors import InputError, InputErrors, blaming
from solver.reading.arithmetic import reading_key
from solver.reading.names import known_key, unknown_keys

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


@attrs.frozen
class Reader(Generic[T_co]):
    """Turns what a file or a caller gave into a value, or raises `InputError`. `takes` is for the docs.

    `beside` names another key, and makes from its value the reader that is used when that key is given too.
    A reader of names lists them in `choices`, and `takes_several` if a list of them will do.
    """

    read: Callable[[object], T_co]
    takes: str
    beside: tuple[str, Callable[[Any], Reader[T_co]]] | None = None
    choices: tuple[str, ...] = ()
    takes_several: bool = False


@attrs.frozen
class Key:
    name: str
    reader: Reader[object]
    about: str
    default: object
    aliases: tuple[str, ...]
    changes_task: bool

    @property
    def is_required(self) -> bool:
        return self.default is attrs.NOTHING


@overload
def key(reader: Reader[T], about: str, *, aliases: tuple[str, ...] = ()) -> T: ...
@overload
def key(
    reader: Reader[T], about: str, *, default: None, aliases: tuple[str, ...] = (), changes_task: bool = False
) -> T | None: ...
@overload
def key(reader: Reader[T], about: str, *, default: T, aliases: tuple[str, ...] = ()) -> T: ...
def key(
    reader: Reader[Any],
    about: str,
    *,
    default: Any = attrs.NOTHING,
    aliases: tuple[str, ...] = (),
    changes_task: bool = False,
) -> Any:
    """A field of a kind's `@attrs.frozen(kw_only=True)` data class. With no default it is required.

    A key that `changes_task` makes the kind ask something else, so a part does not take it from its neighbours' data.
    """
    return attrs.field(default=default, metadata={"key": (reader, about, default, aliases, changes_task)})


def keys_of(schema: type) -> list[Key]:
    return [Key(field.name, *field.metadata["key"]) for field in attrs.fields(schema) if "key" in field.metadata]


def read_data(schema: type[T], table: Mapping[str, object], also_known: tuple[str, ...] = ()) -> T:
    """Read every key of a problem, reporting all its faults together."""
    keys = {entry.name: entry for entry in keys_of(schema)}
    spellings = {alias: entry.name for entry in keys.values() for alias in (entry.name, *entry.aliases)}
    values: dict[str, object] = {}
    typed_as: dict[str, str] = {}
    meant = {typed: spellings[spelling] for typed in table if (spelling := known_key(typed, spellings))}
    errors = unknown_keys((typed for typed in table if typed not in meant), keys, (*spellings, *also_known))
    for typed, name in sorted(meant.items(), key=lambda item: _companion(keys[item[1]], meant) is not None):
        try:
            with blaming(key=typed):
                if name in typed_as:
                    raise InputError(f"this says the same as {typed_as[name]}", "Keep one of the two.")
                typed_as[name] = typed
                reader, companion = keys[name].reader, _companion(keys[name], meant)
                if companion is None:
                    values[name] = _read(reader, table[typed])
                elif reader.beside and companion in values:
                    values[name] = _read(reader.beside[1](values[companion]), table[typed])
        except InputError as error:
            errors.append(error)
    has_unknown_key = len(typed_as) < len(table)
    for entry in keys.values():
        if entry.is_required and entry.name not in typed_as and not has_unknown_key:
            errors.append(InputError("this key is missing", f"Add it, as {entry.reader.takes}.", entry.name))
    if errors:
        raise InputErrors(errors)
    return cast(Callable[..., T], schema)(**values)


def _companion(entry: Key, meant: Mapping[str, str]) -> str | None:
    """The given key that must be read before this one."""
    if entry.reader.beside and entry.reader.beside[0] in meant.values():
        return entry.reader.beside[0]
    return None


def _read(reader: Reader[object], raw: object) -> object:
    try:
        with reading_key(raw):
            return reader.read(raw)
    except Undefined as error:
        raise InputError(f"this has no value ({error})", f"Give {reader.takes}.") from error
