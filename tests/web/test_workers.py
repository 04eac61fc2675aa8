import asyncio
import os
import sys
import tempfile
from pathlib import Path

import psutil
import pytest

from solver.errors import InputErrors
from solver.web.workers import Caps, JobFailed, PastCap, Workers
from tests.web import stand_ins
from tests.web.stand_ins import wait_for, wait_until_ground_away


def with_workers(scene, cores=1, **caps):
    async def play():
        async with Workers(stand_ins.warm_up, Caps(**caps), cores) as workers:
            await scene(workers)

    asyncio.run(play())


async def begun(workers, job, note, **options):
    task = asyncio.create_task(workers.run(job, note, **options))
    await asyncio.to_thread(wait_for, note.exists)
    return task


async def warm_id(workers, **options):
    pid, warmed = await workers.run(stand_ins.whoami, **options)
    assert warmed == [pid] != [os.getpid()]
    return pid


def test_results_and_errors_come_back_and_cost_no_worker():
    async def scene(workers):
        first = await warm_id(workers, is_quick=True)
        assert await workers.run(bytes.upper, b"ab" * 10**6) == b"AB" * 10**6
        with pytest.raises(InputErrors) as refusal:
            await workers.run(stand_ins.refuse, is_quick=True)
        assert [(error.key, error.mend) for error in refusal.value.errors] == [("N", "Make it even."), ("x", "")]
        with pytest.raises(JobFailed, match="Please report it") as failure:
            await workers.run(stand_ins.stumble, is_quick=True)
        assert "secret" not in str(failure.value)
        assert await warm_id(workers, is_quick=True) == first

    with_workers(scene, quick_seconds=60)


def test_a_job_past_its_time_is_stopped_with_its_program_and_its_files(tmp_path):
    async def scene(workers):
        with pytest.raises(PastCap, match="limit of 2 seconds") as stop:
            await workers.run(stand_ins.grind, tmp_path / "note", is_quick=True)
        assert stop.value.status == 422
        await asyncio.to_thread(wait_until_ground_away, tmp_path / "note")
        await warm_id(workers, is_quick=True)

    with_workers(scene, quick_seconds=2)


def test_memory_is_capped_and_what_a_job_leaves_does_not_count_against_the_next():
    async def scene(workers):
        for job in ((stand_ins.hoard,), (bytes, sys.maxsize // 2)):
            with pytest.raises(PastCap, match="limit of 200 MB"):
                await workers.run(*job)
        leaky = await workers.run(stand_ins.leak)
        assert await warm_id(workers) != leaky

    with_workers(scene, megabytes=200)


@pytest.mark.skipif(sys.platform == "win32", reason="every virtual environment has a real launcher there")
def test_memory_is_measured_behind_a_launcher(tmp_path, monkeypatch):
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))

    async def scene(workers):
        with pytest.raises(PastCap, match="limit of 200 MB"):
            await workers.run(stand_ins.hoard)

    with_workers(scene, megabytes=200)


def test_others_are_served_while_every_core_has_a_slow_job(tmp_path):
    async def scene(workers):
        notes = [tmp_path / str(number) for number in range(4)]
        held = [await begun(workers, stand_ins.hold, note) for note in notes[:3]]
        assert await asyncio.gather(*(workers.run(abs, -number) for number in range(30))) == list(range(30))
        held.append(await begun(workers, stand_ins.hold, notes[3]))
        await warm_id(workers, is_quick=True)
        assert not any(task.done() for task in held)
        for note in notes:
            note.unlink()
        assert await asyncio.gather(*held) == ["let go"] * 4

    with_workers(scene, cores=3, seconds=120)


@pytest.mark.skipif(sys.platform == "win32", reason="a program that a killed worker started runs to its end there")
def test_a_worker_that_dies_loses_only_its_own_job(tmp_path):
    async def scene(workers):
        doomed = await begun(workers, stand_ins.grind, tmp_path / "doomed")
        spared = await begun(workers, stand_ins.hold, tmp_path / "spared")
        queued = asyncio.create_task(warm_id(workers))
        psutil.Process(int((tmp_path / "doomed").read_text().split()[0])).kill()
        with pytest.raises(JobFailed, match="stopped unexpectedly"):
            await doomed
        idle = await queued
        await asyncio.to_thread(wait_until_ground_away, tmp_path / "doomed")
        folder = Path(await workers.run(tempfile.gettempdir))
        psutil.Process(idle).kill()
        await asyncio.to_thread(wait_for, lambda: not folder.exists())
        assert await warm_id(workers) != idle
        (tmp_path / "spared").unlink()
        assert await spared == "let go"

    with_workers(scene)


def test_the_queue_is_bounded_and_a_caller_who_leaves_gives_up_the_place(tmp_path):
    async def scene(workers):
        held = [await begun(workers, stand_ins.hold, tmp_path / name) for name in "ab"]
        leaver = asyncio.create_task(workers.run(os.mkdir, tmp_path / "unwanted"))
        stayer = asyncio.create_task(workers.run(abs, -1))
        await asyncio.sleep(0)
        with pytest.raises(PastCap, match="busy") as refusal:
            await workers.run(abs, -2)
        assert refusal.value.status == 503
        for task in (leaver, *held):
            task.cancel()
        latecomer = asyncio.create_task(workers.run(abs, -3))
        for name in "ab":
            (tmp_path / name).unlink()
        assert [await stayer, await latecomer] == [1, 3]
        assert not (tmp_path / "unwanted").exists()

    with_workers(scene, waiting=2)


def test_nobody_waits_for_ever(tmp_path):
    async def scene(workers):
        await begun(workers, stand_ins.grind, tmp_path / "note")
        with pytest.raises(PastCap, match="busy"):
            await asyncio.gather(*(workers.run(stand_ins.hold, tmp_path / name) for name in "ab"))

    with_workers(scene, waiting_seconds=0.1)
    wait_until_ground_away(tmp_path / "note")


def test_a_worker_that_cannot_warm_up_is_an_error():
    with pytest.raises(JobFailed, match="could not start: KeyError"):
        asyncio.run(Workers(stand_ins.stumble).__aenter__())
