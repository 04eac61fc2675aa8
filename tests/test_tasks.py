"""tasks.py, with the programs that it would start replaced by a list of them."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import tasks


@pytest.fixture
def task(tmp_path, monkeypatch):
    def started(name, platform="linux", failing=""):
        commands = []

        def call(words, cwd):
            commands.append(" ".join(Path(word).as_posix().replace(f"{tmp_path.as_posix()}/", "") for word in words))
            return 5 if failing and failing in commands[-1] else 0

        monkeypatch.setattr(subprocess, "call", call)
        monkeypatch.setattr(sys, "argv", ["tasks.py", name, "--venv", str(tmp_path)])
        monkeypatch.setattr(tasks, "sys", SimpleNamespace(**vars(sys) | {"platform": platform}))
        tasks.main()
        return commands

    return started


@pytest.mark.parametrize(("platform", "folder"), [("linux", "bin"), ("darwin", "bin"), ("win32", "Scripts")])
def test_the_demo_installs_and_then_solves(task, platform, folder):
    create, install, solve = task("demo", platform)
    assert "-m venv" in create
    assert install.startswith(f"{folder}/python -m pip install")
    assert solve.startswith(f"{folder}/dspsolve solve")


def test_it_installs_again_only_when_the_requirements_are_newer(task, tmp_path):
    assert task("test")[1].endswith(".[dev]")
    assert len(task("test")) == len(task("demo")) == 1
    os.utime(tmp_path / "installed-dev", (0, 0))
    assert task("test")[1].endswith(".[dev]")


def test_a_failed_installation_stops_the_task_and_is_tried_again(task):
    with pytest.raises(SystemExit, match="5"):
        task("lint", failing="pip")
    assert "pip install" in task("lint")[1]
