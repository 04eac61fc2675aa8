"""Warm worker processes, with caps on a job's time and memory and on the queue."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any, Self, TypeVar, cast

from solver.errors import DspsolveError
from solver.web.processes import Processes, Worker

Result = TypeVar("Result")

OWN_FAULT = "dspsolve itself failed here, and your input is not to blame. Please report it with the problem."
_WARM_AT_FIRST = 3  # more are started when all are busy
_RETRY_SECONDS = 2


@dataclass(frozen=True)
class Caps:
    seconds: float = 30
    quick_seconds: float = 5
    megabytes: int = 1000
    waiting: int = 200
    waiting_seconds: float = 90


class PastCap(DspsolveError):
    """A job was stopped or turned away. `status` is the HTTP status to reply with."""

    def __init__(self, message: str, status: int = HTTPStatus.SERVICE_UNAVAILABLE) -> None:
        super().__init__(message)
        self.status = int(status)


class JobFailed(DspsolveError):
    """A job raised something unexpected, or its worker died."""


def _too_large(cap: str) -> PastCap:
    return PastCap(
        f"This was stopped at the server's limit of {cap}. Try a smaller problem, or the dspsolve command.",
        HTTPStatus.UNPROCESSABLE_ENTITY,
    )


def _too_busy() -> PastCap:
    return PastCap("The server is busy with other visitors. Try again in a minute.")


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Lane:
    """Workers that share a queue and a cap on time."""

    def __init__(self, most: int, seconds: float) -> None:
        self.most, self.seconds = most, seconds
        self.size = self.waiting = 0
        self.idle: asyncio.Queue[Worker] = asyncio.LifoQueue()  # the last one used has the warmest caches


class Workers:
    """Use it with `async with`, which returns once a solve and a preview can each be taken."""

    def __init__(self, warm_up: Callable[[], object], caps: Caps | None = None, cores: int | None = None) -> None:
        self._warm_up, self._caps = warm_up, caps or Caps()
        # With one to spare, a slow job on every core still leaves a worker for everyone else.
        self._slow = _Lane((cores or _cores()) + 1, self._caps.seconds)
        self._quick = _Lane(2, self._caps.quick_seconds)
        self._processes = Processes()
        self._tasks: set[asyncio.Task[Any]] = set()

    async def __aenter__(self) -> Self:
        await self._processes.open()
        try:
            lanes = (self._slow, self._quick)
            workers = await asyncio.gather(*(self._begin(self._warm_worker()) for _ in lanes))
        except BaseException:
            await self.__aexit__()
            raise
        for lane, worker in zip(lanes, workers, strict=True):
            self._grow(lane, worker)
        for _ in range(_WARM_AT_FIRST - 1):
            self._grow(self._slow)
        return self

    async def __aexit__(self, *_: object) -> None:
        while self._tasks:
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks)
        await self._processes.close()

    async def run(self, function: Callable[..., Result], *arguments: object, is_quick: bool = False) -> Result:
        """Call a top-level function in a worker. A quick job has a shorter cap, and waits behind no slow one.

        A caller that is cancelled leaves the queue. A job already begun runs on, so that its worker stays warm.
        """
        lane = self._quick if is_quick else self._slow
        worker = await self._take(lane)
        result, error = await asyncio.shield(self._begin(self._work(lane, worker, function, arguments)))
        if error is not None:
            raise error
        return cast(Result, result)

    async def _take(self, lane: _Lane) -> Worker:
        if lane.waiting >= self._caps.waiting:
            raise _too_busy()
        if lane.idle.empty():
            self._grow(lane)
        lane.waiting += 1
        try:
            async with asyncio.timeout(self._caps.waiting_seconds):
                while not (worker := await lane.idle.get()).is_alive:
                    pass
                return worker
        except TimeoutError:
            raise _too_busy() from None
        finally:
            lane.waiting -= 1

    async def _work(
        self, lane: _Lane, worker: Worker, function: Callable[..., object], arguments: tuple[object, ...]
    ) -> tuple[object, DspsolveError | None]:
        """The error is returned and not raised, since the caller may have left."""
        result, error, is_sound = None, None, False
        try:
            async with asyncio.timeout(lane.seconds):
                result = await worker.call(function, arguments, self._caps.megabytes)
            is_sound = True
        except DspsolveError as raised:
            error, is_sound = raised, True
        except TimeoutError:
            error = _too_large(f"{lane.seconds:g} seconds")
        except MemoryError:
            error = _too_large(f"{self._caps.megabytes:,} MB of memory")
        except EOFError:
            error = JobFailed("The process that was working on this stopped unexpectedly. Try again.")
        except Exception:
            error, is_sound = JobFailed(OWN_FAULT), True
        # Memory that one job leaves behind must not count against the next.
        if is_sound and worker.megabytes < self._caps.megabytes / 2:
            lane.idle.put_nowait(worker)
        else:
            worker.kill()
        return result, error

    def _begin(self, work: Coroutine[Any, Any, Result]) -> asyncio.Task[Result]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def _grow(self, lane: _Lane, worker: Worker | None = None) -> None:
        if lane.size < lane.most:
            lane.size += 1
            self._begin(self._keep_filled(lane, worker))

    async def _keep_filled(self, lane: _Lane, worker: Worker | None) -> None:
        """Hold one place in the lane, and put a warm worker in it whenever the last has ended."""
        while True:
            try:
                worker = worker or await self._warm_worker()
            except (JobFailed, OSError):
                # A machine that is short of memory now may have it again soon.
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            lane.idle.put_nowait(worker)
            await self._processes.remove_once_ended(worker)
            worker = None

    async def _warm_worker(self) -> Worker:
        worker = await self._processes.start_worker()
        try:
            await worker.warm_up(self._warm_up)
        except Exception as error:
            worker.kill()
            await self._processes.remove_once_ended(worker)
            raise JobFailed(f"a worker could not start: {error}") from error
        return worker
