"""Replaces a set of files as one transaction: either all of them change, or none does."""

from __future__ import annotations

import errno
import os
import shutil
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.errors import OutputError

_IN_USE = "Close any program that has it open, check that you may change it and its folder, and try again."
_REMEDIES = {
    errno.EACCES: _IN_USE,  # Windows reports an open file in this way
    errno.EPERM: _IN_USE,
    errno.EBUSY: _IN_USE,
    errno.ENOSPC: "Free some space on the disk, and try again.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
}


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn a failure of the file system into an error that names `path` and a remedy."""
    try:
        yield
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Check the folder and its permissions.")
        raise OutputError(f"{path}: cannot be written ({error.strerror or error}). {remedy}") from error


def temporary_name(suffix: str) -> str:
    return f".dspsolve-{os.urandom(6).hex()}.{suffix}"


def replace_all(changes: Mapping[Path, Path | None]) -> None:
    """Move each finished file or folder to its target, which is the key. A target whose value is None is removed.

    After an error or Ctrl-C, every target is as it was. A source must be on the same file system as its target.
    """
    transaction = _Transaction()
    try:
        # All the old files go before any new one comes, so that even a power cut cannot mix the two.
        for target in changes:
            with writing_to(target):
                transaction.set_aside(target)
        for target, source in changes.items():
            if source is not None:
                with writing_to(target):
                    transaction.move(source, target)
    except BaseException as cause:
        with _interrupts_deferred():
            transaction.roll_back(cause)
        raise
    with _interrupts_deferred():
        transaction.commit()


class _Transaction:
    """Each action is logged before it is taken, because Ctrl-C may come between the two."""

    def __init__(self) -> None:
        self._backup_name = temporary_name("old")
        self._moves: list[tuple[Path, Path]] = []
        self._new_folders: list[Path] = []

    def set_aside(self, target: Path) -> None:
        if os.path.lexists(target):
            self.move(target, target.parent / self._backup_name / target.name)

    def move(self, source: Path, destination: Path) -> None:
        if not destination.parent.is_dir():
            self._new_folders.append(destination.parent)
            destination.parent.mkdir()
        self._moves.append((source, destination))
        source.replace(destination)

    def commit(self) -> None:
        for folder in self._backups():
            shutil.rmtree(folder, ignore_errors=True)

    def roll_back(self, cause: BaseException) -> None:
        for source, destination in reversed(self._moves):
            if not os.path.lexists(source):
                with suppress(OSError):
                    destination.replace(source)
        for folder in reversed(self._new_folders):
            with suppress(OSError):
                folder.rmdir()  # only if it is empty, so that no old file is ever lost
        if kept := self._backups():
            raise OutputError(
                f"{cause} Some earlier files could not be put back. Move them out of {' and '.join(map(str, kept))}, "
                "into the folder above.".lstrip()
            ) from cause

    def _backups(self) -> list[Path]:
        return [folder for folder in self._new_folders if folder.name == self._backup_name and folder.exists()]


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Hold Ctrl-C and SIGTERM back until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Python runs signal handlers only in the main thread
        return
    received: list[int] = []
    handlers = {
        number: signal.signal(number, lambda caught, _: received.append(caught))
        for number in (signal.SIGINT, signal.SIGTERM)
        if signal.getsignal(number) is not None  # a handler that was not set from Python cannot be restored
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])
