"""A document with its figures, and an exam's folder, are replaced completely or not at all."""

import errno
import os
import signal
from itertools import count
from pathlib import Path

import pytest

from solver.errors import OutputError
from solver.exam.folder import _move_in
from solver.render.output import Rendered, write_whole

IN_USE = PermissionError(errno.EACCES, "The file is being used by another process")
DOCUMENT = {"a.tex": "new", "a-figures/1.pdf": "new 1", "a-figures/2.pdf": "new 2", "logo.png": "new logo"}
OLD_DOCUMENT = {"a.tex": "old", "a-figures/1.pdf": "old 1"}
EXAM = {"key.csv": "new key", "variant-01-paper.tex": "new", "variant-01-paper-figures/1.pdf": "new 1"}
OLD_EXAM = {"key.csv": "old key", "variant-02-paper.pdf": "old", "variant-01-paper-figures/7.pdf": "old 7"}


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def contents(folder):
    """Hidden files and empty folders are included, so that nothing can be left behind unseen."""
    leaves = [path for path in folder.rglob("*") if path.is_file() or not any(path.iterdir())]
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_text() for path in leaves}


def save_document(folder):
    folder.mkdir(exist_ok=True)
    beside = {name: text.encode() for name, text in DOCUMENT.items()}
    write_whole(folder / "a.tex", Rendered(beside.pop("a.tex"), beside))


def save_exam(folder):
    _move_in(fill(folder.with_suffix(".staging"), EXAM), folder)


@pytest.fixture
def on_rename(monkeypatch):
    """Installs a function that is called in place of each rename, with its number and the real action."""
    real = os.replace

    def install(act):
        numbers = count(1)
        for name in ("replace", "rename"):
            monkeypatch.setattr(os, name, lambda *paths: act(next(numbers), lambda: real(*paths)))

    return install


def refuse(rename):
    raise IN_USE


def interrupt_before(rename):
    raise KeyboardInterrupt


def interrupt_after(rename):
    rename()
    raise KeyboardInterrupt


@pytest.mark.parametrize("fault", [refuse, interrupt_before, interrupt_after])
@pytest.mark.parametrize(
    ("save", "old", "new"),
    [
        (save_document, OLD_DOCUMENT, DOCUMENT),
        (save_document, {}, DOCUMENT),
        (save_exam, OLD_EXAM, EXAM),
        (save_exam, {}, EXAM),
    ],
)
def test_a_failure_at_any_rename_changes_nothing(save, old, new, fault, on_rename, tmp_path):
    for failing in count(1):
        folder = fill(tmp_path / str(failing), old)
        on_rename(lambda number, rename, failing=failing: fault(rename) if number == failing else rename())
        try:
            save(folder)
            break
        except KeyboardInterrupt:
            pass
        except OutputError as error:
            named, _, rest = str(error).partition(": cannot be written")
            assert any(name.startswith(Path(named).relative_to(folder).as_posix()) for name in old | new)
            assert "Close any program that has it open" in rest
        assert contents(folder) == old
    assert failing > len(new) and contents(folder) == new


def test_a_second_ctrl_c_does_not_stop_the_roll_back(on_rename, tmp_path):
    def press_from_the_fourth_on(number, rename):
        if number >= 4:
            signal.raise_signal(signal.SIGINT)
        rename()

    folder = fill(tmp_path / "out", OLD_EXAM)
    on_rename(press_from_the_fourth_on)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background run ignores Ctrl-C
    try:
        with pytest.raises(KeyboardInterrupt):
            save_exam(folder)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert contents(folder) == OLD_EXAM


def test_old_files_that_cannot_be_put_back_are_kept_and_named(on_rename, tmp_path):
    folder = fill(tmp_path / "out", OLD_EXAM)
    on_rename(lambda number, rename: refuse(rename) if number > 4 else rename())
    with pytest.raises(OutputError, match="could not be put back") as caught:
        save_exam(folder)
    (backup,) = folder.glob(".*")
    assert str(backup) in str(caught.value) and contents(backup) == OLD_EXAM


@pytest.mark.parametrize("obstacle", ["a-figures", "a-figures/1.pdf/notes.txt"])
def test_a_users_file_in_the_way_of_a_figure_is_kept(obstacle, tmp_path):
    old = {"a.tex": "old", obstacle: "mine"}
    with pytest.raises(OutputError, match="a-figures"):
        save_document(fill(tmp_path, old))
    assert contents(tmp_path) == old
