"""A small process that stops the workers and removes their files once the server has gone, however it went.

A worker cannot see to that itself, for it may be deep in a calculation that no thread or handler interrupts.
"""

from __future__ import annotations

import os
import shutil
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from solver.render.deadline import kill_tree

_REMOVAL_ATTEMPTS = 30


def kill_with_children(pid: int) -> None:
    if sys.platform == "win32":
        kill_tree(pid)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def _remove(folder: Path) -> None:
    """Windows cannot remove a file until the killed process that had it open has quite gone."""
    for _ in range(_REMOVAL_ATTEMPTS):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(0.1)


def main(scratch: str) -> None:
    """Standard input gives each worker's id on a line, and ends when the server does."""
    workers: list[psutil.Process] = []
    for line in sys.stdin:
        with suppress(psutil.Error):
            workers = [*filter(psutil.Process.is_running, workers), psutil.Process(int(line))]
    # is_running tells a worker from a later process that has the same id.
    for worker in filter(psutil.Process.is_running, workers):
        kill_with_children(worker.pid)
    _remove(Path(scratch))


if __name__ == "__main__":
    main(sys.argv[1])
