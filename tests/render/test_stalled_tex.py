import os
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

import solver
from solver.render import pdf
from solver.render.document import PageOptions
from solver.render.output import render
from solver.web.workers import Caps

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for pdflatex is a shell script")

# Like a pdflatex that waits for a font to be made, it has a child and a grandchild.
STALLS = """#!/bin/sh
sh -c 'sleep 600 & echo $PPID $$ $! > "$0.part"; mv "$0.part" "$0"; wait' "$0.pids" &
wait
"""


@pytest.fixture
def stall(tmp_path, monkeypatch):
    """Makes pdflatex hang, and ends the wait for it with an error once all its processes run."""
    (tmp_path / "pdflatex").write_text(STALLS)
    (tmp_path / "pdflatex").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    wait, pids, processes, timeouts = subprocess.Popen.wait, tmp_path / "pdflatex.pids", [], []

    def install(error):
        def wait_briefly(process, timeout=None):
            if timeout is None or "pdflatex" not in process.args[0]:
                return wait(process, timeout)
            while not pids.exists():
                with suppress(subprocess.TimeoutExpired):
                    wait(process, 0.01)
            processes.extend(psutil.Process(int(pid)) for pid in pids.read_text().split())
            pids.unlink()
            timeouts.append(timeout)
            raise error

        monkeypatch.setattr(subprocess.Popen, "wait", wait_briefly)
        return processes, timeouts

    yield install
    for process in survivors(processes):
        process.kill()


def survivors(processes):
    """A process that was killed may take a moment to end, and may then wait for its new parent to collect it."""
    alive = list(processes)
    for _ in range(100):
        alive = psutil.wait_procs(alive, timeout=0.1)[1]
        with suppress(psutil.NoSuchProcess):
            alive = [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]
    return alive


def test_typst_takes_over_well_within_the_web_pages_cap(stall, tmp_path):
    processes, timeouts = stall(subprocess.TimeoutExpired("pdflatex", 0))
    with pytest.warns(UserWarning, match="did not finish.*Typst engine was used"):
        path = solver.solve("dft", x=[1]).save(tmp_path / "p.pdf", show="questions")
    assert b"Typst" in path.read_bytes() and sum(timeouts) < Caps().seconds / 2
    assert len(processes) == 3 and not survivors(processes)


def test_ctrl_c_leaves_no_process(stall, tmp_path):
    processes, _ = stall(KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        solver.solve("dft", x=[1]).save(tmp_path / "p.pdf", show="questions")
    assert len(processes) == 3 and not survivors(processes)


def test_all_the_runs_for_a_document_share_one_deadline(stall, tmp_path, monkeypatch):
    deadlines = []

    def time_out(deadline, command, *_):
        deadlines.append(deadline)
        raise subprocess.TimeoutExpired(command, 0)

    monkeypatch.setattr(pdf, "run_until", time_out)
    with pytest.warns(UserWarning, match="did not finish"):
        render(solver.solve("dft", x=[1])._document("questions"), "pdf", PageOptions(store=tmp_path))
    assert len(deadlines) == 2 and len(set(deadlines)) == 1
