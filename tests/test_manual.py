"""The manual's examples are run as they stand."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import solver
from solver.topics.registry import KINDS
from tests.support import PROBLEMS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, code in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
        if not code.startswith("python tasks.py")
    ]


@pytest.mark.parametrize("code", examples("sh"))
def test_commands(code, command, tmp_path):
    shutil.copytree(PROBLEMS, tmp_path / "problems")
    for line in code.replace("\\\n", "").splitlines():
        typed, _, target = line.partition(" > ")
        words = shlex.split(typed)[1:]
        status, output, message = command(*words)
        assert status == ("problems/work/" in line), message
        assert Path(words[words.index("-o") + 1]).exists() if "-o" in words else output
        if target:
            Path(target).write_text(output, "utf-8")


@pytest.mark.parametrize("code", examples("toml"))
def test_files(code, tmp_path):
    (tmp_path / "p.toml").write_text(code, "utf-8")
    solutions = solver.load(tmp_path / "p.toml")
    worked = [part for solution in solutions for part in solution.parts or [solution] if part.answers]
    assert len(worked) == code.count("kind =") - code.count('kind = "text"')


@pytest.mark.parametrize("code", examples("python"))
def test_scripts(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert len(list(tmp_path.iterdir())) == code.count(".save(")


def test_the_readme_needs_no_posix_shell():
    commands = "".join(re.findall(r"```sh\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL))
    assert {line.split()[0] for line in commands.splitlines()} == {"python", "dspsolve"}
    assert not set(commands) & set("\\>#'$|&;")


def test_the_readme_shows_the_real_report_and_count():
    readme = PAGES[0].read_text("utf-8")
    work = (PROBLEMS / "work" / "chebyshev-order-3.txt").read_text("utf-8")
    report = solver.check(solver.load(PROBLEMS / "iir" / "chebyshev-order-3.toml"), work)
    assert re.search(r"```text\n(.*?)```", readme, re.DOTALL)[1] in str(report)
    assert f"{len(KINDS)} kinds" in readme


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for path, heading in re.findall(r"\]\(([\w/.]+)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        assert (page.parent / path).is_file()
        assert not heading or f"#-{heading}\n" in (page.parent / path).read_text("utf-8").lower().replace(" ", "-")
