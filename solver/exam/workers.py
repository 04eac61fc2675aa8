"""One worker process for each core."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

from solver.errors import show_warnings_plainly

Job = TypeVar("Job")
Result = TypeVar("Result")


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(50_000)
    show_warnings_plainly()


class Workers:
    """The parent alone answers Ctrl-C. Workers are never killed: they finish the job in hand, and tidy up after it."""

    def __init__(self) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
        # A forked worker would hang on Typst's threads.
        self._executor = ProcessPoolExecutor(cores, multiprocessing.get_context("spawn"), _start_worker)

    def map(self, function: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
        # Workers start here, and must be deaf to Ctrl-C even before their first line runs.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            return self._executor.map(function, jobs)
        finally:
            signal.signal(signal.SIGINT, handler)

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)
