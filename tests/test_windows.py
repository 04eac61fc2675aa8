"""What dspsolve does differently on Windows. These run anywhere, with stand-ins for what only Windows has."""

import asyncio
import errno
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import AsyncMock, Mock, call

import pytest

from solver import cli, streams
from solver.web import janitor, processes


@pytest.fixture
def arguments_on_windows(tmp_path, monkeypatch):
    """The arguments that the command acts on, in a folder with a few files."""
    monkeypatch.chdir(tmp_path)
    for name in ("b.toml", "a.toml", "week[1]/c.toml", "N=4/d.toml", "x=2n", "x=un"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()
    monkeypatch.setattr(cli, "status_of", lambda arguments: arguments)
    for name in ("gc", "signal", "show_warnings_plainly", "spell_out_missing_signs"):
        monkeypatch.setattr(cli, name, Mock())

    def received(*words):
        monkeypatch.setattr(cli, "sys", SimpleNamespace(platform="win32", argv=["dspsolve", *words], exit=Mock()))
        cli.run()
        return cli.sys.exit.call_args.args[0]

    return received


def test_wildcards_name_files_in_order(arguments_on_windows):
    found = arguments_on_windows("solve", "*.toml", "week[1]/?.toml", "./N=4/*.toml")
    assert list(map(Path, found)) == list(map(Path, ["solve", "a.toml", "b.toml", "week[1]/c.toml", "N=4/d.toml"]))


@pytest.mark.parametrize(
    "words", ["x=2*n", "x=u[n]", "title=$PATH%PATH%", "~", "none*.toml", "-o *.toml", "--output=*"]
)
def test_maths_options_and_unmatched_patterns_are_left_alone(arguments_on_windows, words):
    assert arguments_on_windows(*words.split()) == words.split()


def test_an_example_is_saved_without_the_shell(command):
    assert command("kinds", "inverse-z", "-o", "mine.toml") == (0, "", "")
    assert Path("mine.toml").read_text("utf-8") == command("kinds", "inverse-z")[1]


def test_the_console_is_prepared_before_colours_are_written(monkeypatch):
    console = Mock()
    monkeypatch.setitem(sys.modules, "colorama", console.colorama)
    monkeypatch.setattr(streams, "sys", SimpleNamespace(platform="win32", stdout=console.stdout))
    streams.write_coloured("\x1b[31mwrong")
    console.stdout.write.assert_called_once_with("\x1b[31mwrong")
    assert console.mock_calls[0] == call.colorama.just_fix_windows_console()


def test_a_closed_pipe_is_no_error_but_a_full_disk_is(monkeypatch, tmp_path):
    with (tmp_path / "out").open("wb") as file:
        stdout = Mock(fileno=file.fileno)
        stdout.flush.side_effect = [OSError(errno.EINVAL, "closed"), OSError(errno.ENOSPC, "full")]
        monkeypatch.setattr(streams, "sys", SimpleNamespace(platform="win32", stdout=stdout))
        streams.write_output(b"text")
        with pytest.raises(OSError, match="full"):
            streams.write_output(b"text")


def test_the_janitor_gets_neither_ctrl_c_nor_the_closing_of_the_console(monkeypatch):
    start = AsyncMock()
    monkeypatch.delenv("DSPSOLVE_DEBUG", raising=False)
    monkeypatch.setattr(asyncio, "create_subprocess_exec", start)
    monkeypatch.setattr(processes, "sys", SimpleNamespace(platform="win32", executable="python", path=[]))
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x8000000, raising=False)
    asyncio.run(processes._start("solver.web.janitor"))
    assert start.call_args.kwargs["creationflags"] == 0x8000200


def test_the_janitor_waits_for_a_file_that_is_still_open(monkeypatch, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    attempts = iter([Mock(), shutil.rmtree])
    monkeypatch.setattr(janitor, "shutil", Mock(rmtree=lambda folder, **_: next(attempts)(folder)))
    monkeypatch.setattr(sys, "stdin", [])
    janitor.main(str(scratch))
    assert not scratch.exists()
