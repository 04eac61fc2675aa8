"""The `dspsolve` command. Heavy imports wait until a command needs them."""

from __future__ import annotations

import gc
import glob
import os
import re
import signal
import sys
import warnings
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import click

from solver.errors import InputError, OutputError, SelfCheckError, show_warnings_plainly
from solver.resources import folder
from solver.streams import spell_out_missing_signs, write_coloured, write_output
from solver.topics.registry import is_kind, kind_named, kinds_by_topic

if TYPE_CHECKING:
    from solver.papers.paper import Paper
    from solver.papers.printable import Printable

F = TypeVar("F", bound=Callable[..., Any])

NOT_CORRECT, BAD_INPUT, OUTPUT_FAILED, OWN_FAULT, INTERRUPTED = 1, 2, 3, 4, 130
_PAGE_FORMATS = ("text", "json", "tex", "pdf", "html", "md")
_PATH = click.Path(path_type=Path)


def _choice(*names: str) -> click.Choice[str]:
    return click.Choice(names, case_sensitive=False)


_DETAIL = click.option(
    "--detail", type=_choice("full", "brief"), default="full", help="Teach, or give an examiner's model answer."
)


def _page_options(command: F) -> F:
    options = (
        click.option("--engine", type=_choice("auto", "latex", "typst"), default="auto", help="What sets a PDF."),
        click.option("--paper", type=_choice("a4", "letter"), default="a4", help="The page size."),
        click.option("--template", type=_PATH, metavar="DIR", help="Templates that replace the built-in ones."),
        click.option("--digits", type=click.IntRange(2, 30), metavar="N", help="Significant digits to print [4]."),
    )
    for option in reversed(options):
        command = option(command)
    return command


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="dspsolve")
def main() -> None:
    """Work a DSP problem step by step, check every line, and typeset it."""


@main.command()
@click.argument("what", nargs=-1, required=True, metavar="FILE... | KIND key=value...")
@click.option("-o", "--output", type=_PATH, help="The file to write; its suffix sets the format.")
@click.option("--format", "kind", type=_choice(*_PAGE_FORMATS, "moodle"))
@click.option("--show", type=_choice("solutions", "questions", "answers"), default="solutions")
@_DETAIL
@_page_options
def solve(what: tuple[str, ...], output: Path | None, kind: str | None, digits: int | None, **page: Any) -> None:
    """Work the problems of some files, or one problem given as keys."""
    _emit(_worked(what, digits), output, kind, [Path(name) for name in what], **page)


def _worked(what: tuple[str, ...], digits: int | None) -> Paper:
    from solver.papers.paper import load_paper, work_paper

    first, *rest = what
    has_keys = any("=" in word and not Path(word[:200]).is_file() for word in rest)
    if not has_keys and (Path(first).is_file() or not is_kind(first)):
        return load_paper([Path(name) for name in what], digits)
    table: dict[str, object] = {"kind": first}
    for word in rest:
        name, equals, value = word.partition("=")
        if not equals or not name:
            raise InputError(f'"{word}" is not key=value', 'Put quotes round a value with spaces: passband="1 kHz".')
        if name in table:
            raise InputError("this key is given twice", "Keep one.", name)
        # A list as a file would have it, ["0.3pi", "0.5pi"], loses its inner quotes.
        table[name] = re.sub("[\"']", "", value) if value.startswith("[") and name != "spec" else value
    return work_paper(None, [(table, "")], digits)


def _emit(
    result: Printable,
    output: Path | None,
    kind: str | None,
    inputs: list[Path],
    show: Any = "solutions",
    detail: str = "full",
    **page: Any,
) -> None:
    from solver.render.document import PageOptions, shown_at
    from solver.render.output import format_for

    if output is not None:
        _keep_inputs(output, inputs)
        result.save(output, format=kind, show=show, detail=detail, **page)
        return
    if kind == "pdf" and sys.stdout.isatty():
        raise InputError("a PDF cannot be shown in a terminal", "Name a file with -o.", "--format")
    rendered = result._rendered(
        format_for(None, kind), shown_at(show, detail), PageOptions(page["paper"], page["template"], page["engine"])
    )
    if rendered.beside:
        warnings.warn("figures are files beside the document, and are written only with -o.", stacklevel=1)
    write_output(rendered.content, is_for_reading=kind in (None, "text"))


def _print_or_save(content: bytes, output: Path | None, inputs: list[Path]) -> None:
    if output is None:
        write_output(content)
        return
    from solver.render.output import Rendered, write_whole

    _keep_inputs(output, inputs)
    write_whole(output, Rendered(content))


def _keep_inputs(output: Path, inputs: list[Path]) -> None:
    if any(os.path.realpath(path) == os.path.realpath(output) for path in inputs):
        raise InputError("this is also an input, and would be lost", "Choose another name.", "-o", str(output))


@main.command()
@click.argument("problem", type=_PATH)
@click.argument("work", type=_PATH, required=False)
@click.option("--blank", is_flag=True, help="Print a work file to fill in.")
@click.option("--question", type=click.IntRange(1), metavar="N", help="Which question of a paper the work answers.")
@click.option("-o", "--output", type=_PATH, help="The file to write; its suffix sets the format.")
@click.option("--format", "kind", type=_choice(*_PAGE_FORMATS))
@_page_options
def check(
    problem: Path,
    work: Path | None,
    blank: bool,
    question: int | None,
    output: Path | None,
    kind: str | None,
    digits: int | None,
    **page: Any,
) -> int:
    """Mark hand work, and find the first wrong line."""
    if blank == (work is not None):
        raise click.UsageError("Give either a WORK file or --blank.")
    from solver.checking.blank import blank_work
    from solver.checking.report import check_work
    from solver.errors import blaming
    from solver.papers.paper import load_paper
    from solver.reading.files import read_text

    paper = load_paper([problem], digits)
    if question is not None and question > len(paper):
        raise InputError(
            f"there is no question {question}", f"Give one from 1 to {len(paper)}.", "--question", str(problem)
        )
    if work is None:
        _print_or_save(blank_work(paper, question).encode(), output, [problem])
        return 0
    with blaming(place=str(work)):
        report = check_work(paper, read_text(work), question)
        if not report.lines:
            raise InputError("there is no line of work to mark", "Write your working in it, such as N = 4.")
    if output is None and kind in (None, "text") and sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
        write_coloured(report._coloured())
    else:
        _emit(report, output, kind, [problem, work], **page)
    return 0 if report.is_correct else NOT_CORRECT


@main.command()
@click.argument("file", type=_PATH)
@click.option("--variants", type=int, required=True, metavar="N", help="How many papers to make.")
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same papers.")
@click.option("--format", "kind", type=_choice("pdf", "tex", "html", "md", "moodle"), default="pdf")
@click.option("-o", "--output", type=_PATH, required=True, metavar="DIR", help="The folder to write.")
@_DETAIL
@_page_options
def exam(file: Path, variants: int, seed: int, kind: str, output: Path, digits: int | None, **page: Any) -> None:
    """Make a paper, a solution and a problem file for each student, and one key."""
    from solver.exam.folder import build_exam
    from solver.render.document import PageOptions, counted

    build_exam(
        file,
        variants,
        seed,
        kind,
        output,
        PageOptions(page["paper"], page["template"], page["engine"], page["detail"]),
        digits,
    )
    click.echo(f"Wrote {counted(variants, 'variant')} to {output}", err=True)


@main.command()
@click.argument("paper", type=_PATH, required=False)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, metavar="N", help="0 picks a free one [8000].")
@click.option("--host", default="127.0.0.1", metavar="H", help="0.0.0.0 lets the whole network in [127.0.0.1].")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def serve(paper: Path | None, port: int, host: str, no_browser: bool) -> None:
    """Open a web page that solves and checks. With a PAPER, each visitor practises on a variant of it."""
    from solver.web import server

    gc.set_threshold(2000)  # this is no short run
    server.serve(paper, host, port, opens_browser=not no_browser)


@main.command()
@click.argument("kind", required=False)
@click.option("-o", "--output", type=_PATH, help="The file to write.")
def kinds(kind: str | None, output: Path | None) -> None:
    """List the kinds of problem by topic, or print one's commented example file."""
    if kind is None:
        # The topic is a column and not a heading, so that every line still begins with a kind.
        rows = ((entry, topic) for topic, entries in kinds_by_topic().items() for entry in entries)
        content = "".join(f"{entry.name:<24}{entry.title:<45}{topic}\n" for entry, topic in rows).encode()
    else:
        content = (folder("problems") / "kinds" / f"{kind_named(kind).name}.toml").read_bytes()
    _print_or_save(content, output, [])


def _fail(message: object, status: int) -> int:
    click.echo(f"dspsolve: {message}", err=True)
    return status


def status_of(arguments: list[str]) -> int:
    """Run a command, and turn every failure into a message and an exit status."""
    try:
        return int(main(arguments, "dspsolve", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted; nothing was left half-written.", INTERRUPTED)
    except InputError as error:
        return _fail(error, BAD_INPUT)
    except (OutputError, OSError) as error:
        return _fail(error, OUTPUT_FAILED)
    except Exception as error:
        if os.environ.get("DSPSOLVE_DEBUG"):
            raise
        what = "a self-check failed" if isinstance(error, SelfCheckError) else type(error).__name__
        return _fail(
            f"internal error, so nothing was written. Please report it with the problem. {what}: {error}", OWN_FAULT
        )


def with_wildcards_expanded(arguments: list[str]) -> list[str]:
    """Expand `*` and `?` in the names of input files, which the shells of Windows leave to the program.

    Click's own expansion is not used, since it would also rewrite maths that holds `*`, `[n]`, `$`, `%` or `~`.
    """
    expanded = []
    for before, word in pairwise(["", *arguments]):
        is_pattern = re.search(r"[*?]", word) and not re.match(r"-|[^\\/]*=", word) and before not in ("-o", "--output")
        matches = glob.glob(word.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207 (it may be absolute)
        expanded += sorted(matches) or [word]
    return expanded


def run() -> NoReturn:
    # Importing SymPy makes many objects and little garbage, and a short run gains nothing from freeing them.
    gc.set_threshold(500_000)
    # The matrices are small, and NumPy's idle threads would spin for as long as it takes to load.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    show_warnings_plainly()
    spell_out_missing_signs()
    status = status_of(with_wildcards_expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:])
    gc.freeze()
    sys.exit(status)
