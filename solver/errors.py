"""The exceptions that dspsolve raises on purpose."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class DspsolveError(Exception):
    """The base of every error that dspsolve raises on purpose."""


class InputError(DspsolveError, ValueError):
    """Something the user gave cannot be used. Says where, which key, what is wrong and the mend."""

    def __init__(self, fault: str, mend: str = "", key: str = "", place: str = "") -> None:
        super().__init__(fault)
        self.fault, self.mend, self.key, self.place = fault, mend, key, place

    def __str__(self) -> str:
        fault = self.fault if self.fault.endswith((".", "?", "\n")) else self.fault + "."
        return ": ".join(part for part in (self.place, self.key, f"{fault} {self.mend}".strip()) if part)


class LimitError(InputError):
    """The input is past one of the stated limits."""


class InputErrors(InputError):
    """Several input errors, reported together, one a line."""

    def __init__(self, errors: Iterable[InputError]) -> None:
        self.errors: list[InputError] = [single for error in errors for single in _singles(error)]
        first = self.errors[0]
        super().__init__(first.fault, first.mend, first.key, first.place)

    def __reduce__(self) -> tuple[type[InputErrors], tuple[list[InputError]]]:
        return InputErrors, (self.errors,)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class OutputError(DspsolveError):
    """A typesetter or the file system failed."""


class SelfCheckError(DspsolveError):
    """A line of our own working is false. It is a fault in dspsolve, and no page is written."""


def _singles(error: InputError) -> list[InputError]:
    return error.errors if isinstance(error, InputErrors) else [error]


@contextmanager
def blaming(key: str = "", place: str = "") -> Iterator[None]:
    """Name the key and the place in input errors raised inside that do not name their own."""
    try:
        yield
    except InputError as error:
        for single in (error, *_singles(error)):
            single.key, single.place = single.key or key, single.place or place
        raise


def nearest(word: str, known: Iterable[str], count: int = 1) -> list[str]:
    """The known words that look most like `word`, ignoring case."""
    by_lower = {name.lower(): name for name in known}
    return [by_lower[match] for match in get_close_matches(word.lower(), by_lower, count, 0.6)]


def show_warnings_plainly() -> None:
    """For the command, whose users have no use for a source line."""
    warnings.formatwarning = lambda message, *_, **__: f"dspsolve: {message}\n"
