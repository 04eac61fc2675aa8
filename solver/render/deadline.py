"""Runs a program until a deadline, and then stops it together with every process that it started."""

from __future__ import annotations

import subprocess
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_LONGEST_OUTPUT = 2**20  # bytes that are read, from the end


class Deadline(NamedTuple):
    seconds: float
    end: float

    @classmethod
    def after(cls, seconds: float) -> Deadline:
        return cls(seconds, time.monotonic() + seconds)


def run_until(deadline: Deadline, command: list[str], folder: Path, environment: Mapping[str, str]) -> tuple[int, str]:
    """Return the program's exit status and its output, or raise `subprocess.TimeoutExpired`."""
    # A pipe would stay open for as long as any child of the program lived.
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL
        )
        try:
            status = process.wait(max(deadline.end - time.monotonic(), 0))
        finally:
            if process.poll() is None:
                kill_tree(process.pid)
                process.wait()
        output.seek(max(output.seek(0, 2) - _LONGEST_OUTPUT, 0))
        return status, output.read().decode(errors="replace")


def kill_tree(pid: int) -> None:
    """For a program with no process group of its own. A typesetter has none, so that it dies with a web worker."""
    import psutil

    with suppress(psutil.Error):
        process = psutil.Process(pid)
        with suppress(psutil.Error):
            process.suspend()  # so that it starts no child after they have been listed
        for child in process.children():
            kill_tree(child.pid)
        process.kill()
