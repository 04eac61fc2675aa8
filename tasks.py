"""Install dspsolve in a virtual environment and run a task there. It needs only Python, on any operating system."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
# The commands of each task, which are programs of the virtual environment.
TASKS = {
    "install": [],
    "demo": ["dspsolve solve problems/iir/chebyshev-bilinear.toml -o solution.pdf"],
    "install-dev": [],
    "test": ["python -m pytest -q -n auto"],
    "lint": ["ruff check .", "ruff format --check .", "lint-imports", "mypy"],
}


def run(program: Path | str, *arguments: str) -> None:
    """Stop at the first command that fails, with its exit status."""
    print(Path(program).name, *arguments, flush=True)
    if status := subprocess.call([program, *arguments], cwd=ROOT):
        sys.exit(status)


def programs_of(environment: Path) -> Path:
    return environment / ("Scripts" if sys.platform == "win32" else "bin")


def install(environment: Path, needs_tools: bool) -> None:
    """A marker file records each installation, so that it is repeated only after pyproject.toml has changed."""
    marker = environment / ("installed-dev" if needs_tools else "installed")
    if marker.exists() and marker.stat().st_mtime >= (ROOT / "pyproject.toml").stat().st_mtime:
        return
    if not any(programs_of(environment).glob("pip*")):
        run(sys.executable, "-m", "venv", str(environment))
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    run(programs_of(environment) / "python", *pip, "--editable", ".[dev]" if needs_tools else ".")
    marker.touch()
    (environment / "installed").touch()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("--venv", default=".venv", metavar="DIR", help="the virtual environment (default: .venv)")
    options = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"dspsolve needs Python 3.11 or later, and this is {sys.version.split()[0]}. Use a newer one.")
    environment = ROOT / options.venv
    install(environment, needs_tools=options.task not in ("install", "demo"))
    for command in TASKS[options.task]:
        program, *arguments = command.split()
        run(programs_of(environment) / program, *arguments)
    if options.task == "demo":
        print("Wrote solution.pdf")


if __name__ == "__main__":
    main()
