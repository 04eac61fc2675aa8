"""Starts, watches and stops the processes that do the work."""

from __future__ import annotations

import asyncio
import math
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import Callable
from contextlib import suppress
from typing import Any, cast

import psutil

from solver.web.janitor import kill_with_children
from solver.web.worker_main import LENGTH

_WATCH_INTERVAL = 0.05  # seconds
# There is a worker for each core already.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def _apart_from_terminal(shows_errors: bool) -> dict[str, Any]:
    """Options for a process that Ctrl-C, or closing the terminal, does not stop before the server has tidied up."""
    if sys.platform == "win32":
        own_console = 0 if shows_errors else subprocess.CREATE_NO_WINDOW
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | own_console}
    return {"start_new_session": True}


async def _start(module: str, *arguments: str, **environment: str) -> Process:
    """A fresh interpreter, since a fork would hang on Typst's threads."""
    shows_errors = bool(os.environ.get("DSPSOLVE_DEBUG"))
    return await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", module, *arguments),
        stdin=PIPE,
        stdout=PIPE,
        # A warning or a traceback may quote a visitor's problem.
        stderr=None if shows_errors else DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), **environment},
        **_apart_from_terminal(shows_errors),
    )


def _input_of(process: Process) -> asyncio.StreamWriter:
    return cast(asyncio.StreamWriter, process.stdin)


class Worker:
    """One process, with a temporary folder that goes when it does."""

    def __init__(self, process: Process, scratch: str) -> None:
        self._process, self._scratch = process, scratch
        self._interpreter_pid = process.pid

    async def warm_up(self, job: Callable[[], object]) -> None:
        # In a virtual environment on Windows, the process that was started is a launcher, whose child does the work.
        self._interpreter_pid = await self.call(os.getpid, (), math.inf)
        await self.call(job, (), math.inf)

    @property
    def is_alive(self) -> bool:
        return self._process.returncode is None

    @property
    def megabytes(self) -> float:
        """Resident memory. Address space is no measure, as libraries reserve far more than they use."""
        with suppress(psutil.Error):
            return float(psutil.Process(self._interpreter_pid).memory_info().rss) / 2**20
        return 0

    async def call(self, function: Callable[..., Any], arguments: tuple[object, ...], most_megabytes: float) -> Any:
        """Raises the job's own error, MemoryError, or EOFError if the worker dies."""
        job = pickle.dumps((function, arguments))
        _input_of(self._process).write(LENGTH.pack(len(job)) + job)
        reply = asyncio.create_task(self._reply())
        try:
            while not reply.done():
                if self.megabytes > most_megabytes:
                    raise MemoryError
                await asyncio.wait([reply], timeout=_WATCH_INTERVAL)
        finally:
            reply.cancel()
        result, error = reply.result()
        if error is not None:
            raise error
        return result

    async def _reply(self) -> tuple[object, Exception | None]:
        output = cast(asyncio.StreamReader, self._process.stdout)
        try:
            header = await output.readexactly(LENGTH.size)
            result, error = pickle.loads(await output.readexactly(*LENGTH.unpack(header)))
        except Exception as fault:
            return None, fault
        return result, error

    def kill(self) -> None:
        kill_with_children(self._process.pid)

    async def ended(self) -> None:
        await self._process.wait()
        self.kill()  # whatever it had started
        shutil.rmtree(self._scratch, ignore_errors=True)


class Processes:
    """Starts workers, and tells the janitor of each."""

    async def open(self) -> None:
        self._workers: set[Worker] = set()
        self._scratch = tempfile.mkdtemp(prefix="dspsolve-serve-")
        self._janitor = await _start("solver.web.janitor", self._scratch)

    async def start_worker(self) -> Worker:
        scratch = tempfile.mkdtemp(dir=self._scratch)
        process = await _start("solver.web.worker_main", TMPDIR=scratch, **_ONE_THREAD)
        _input_of(self._janitor).write(b"%d\n" % process.pid)
        worker = Worker(process, scratch)
        self._workers.add(worker)
        return worker

    async def remove_once_ended(self, worker: Worker) -> None:
        await worker.ended()
        self._workers.discard(worker)

    async def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        await asyncio.gather(*(worker.ended() for worker in self._workers))
        _input_of(self._janitor).close()
        await self._janitor.wait()
