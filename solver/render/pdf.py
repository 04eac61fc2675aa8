"""Runs a typesetter: an installed pdflatex, or else the Typst that comes with the package."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from solver.errors import OutputError
from solver.render.deadline import Deadline, run_until
from solver.render.document import Document, PageOptions
from solver.render.markup import Source
from solver.render.preambles import precompiled
from solver.render.typesetting import laid_out, source_date

TIME_LIMIT = 120  # seconds for all the runs of pdflatex on one document
FALLBACK_TIME_LIMIT = 10  # where Typst can take over; it leaves most of the web page's cap for solving and for Typst
_MOST_RUNS = 3
_LOST_LETTER = re.compile(r"^Missing character: There is no (.*?) in font (.*?)!", re.MULTILINE)


def as_pdf(document: Document, options: PageOptions) -> bytes:
    date = source_date()
    if options.engine == "latex" or (options.engine == "auto" and shutil.which("pdflatex")):
        from solver.render.latex import LatexMarkup

        markup = LatexMarkup(options)
        source = markup.render(document)
        # A department's own LaTeX template must not be dropped for another engine's.
        can_fall_back = options.engine == "auto" and not options.templates
        try:
            if options.engine == "latex" or not markup.unset_letters:
                pdf = _run_pdflatex(source, options, FALLBACK_TIME_LIMIT if can_fall_back else TIME_LIMIT)
                markup.report_unset_letters(document)
                return pdf
        except OutputError as error:
            if not can_fall_back:
                raise
            warnings.warn(f"{error} The built-in Typst engine was used instead.", stacklevel=2)
    from solver.render.typst_engine import run_typst

    return run_typst(document, options, date)


def _run_pdflatex(source: Source, options: PageOptions, seconds: float) -> bytes:
    run = partial(_pdflatex, deadline=Deadline.after(seconds))
    # Left to itself, pdflatex makes the file's id from the name of the temporary folder.
    first_line = rf"\pdftrailerid{{{hashlib.sha256(source.text.encode()).hexdigest()}}}\input{{main.tex}}"
    templates = options.templates
    # A user's own preamble may do what a format cannot hold.
    if options.store and not options.replaces("document.tex.j2"):
        with suppress(OutputError):  # not every TeX can make a format; a fault of the document shows again below
            rest, preamble = precompiled(source, templates, options.store, run)
            return _typeset(rest, templates, [f"-fmt={preamble}", first_line], run)
    return _typeset(source, templates, [first_line], run)


def _pdflatex(folder: Path, arguments: list[str], deadline: Deadline) -> str:
    """One run, and what it printed."""
    program = shutil.which("pdflatex")
    if program is None:
        raise OutputError("pdflatex is not installed. Install TeX Live, or use --engine typst.")
    # Paranoid mode keeps TeX to its own folder and its installed packages.
    environment = {**os.environ, "openin_any": "p", "openout_any": "p", "max_print_line": "1000"}
    if not environment.get("SOURCE_DATE_EPOCH"):
        environment.pop("SOURCE_DATE_EPOCH", None)  # pdflatex would take an empty one for 1970
    environment["FORCE_SOURCE_DATE"] = "1"  # so that a letterhead's \today follows it too
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-jobname=main", *arguments]
    try:
        status, log = run_until(deadline, command, folder, environment)
    except subprocess.TimeoutExpired:
        raise OutputError(f"pdflatex did not finish in {deadline.seconds:g} s. Try --engine typst.") from None
    if status:
        reason = re.search(r"^!\s*(.*)", log, re.MULTILINE)
        raise OutputError(f"pdflatex failed: {reason[1].rstrip('.') if reason else f'status {status}'}.")
    return log


def _typeset(
    source: Source, templates: Path | None, arguments: list[str], run: Callable[[Path, list[str]], str]
) -> bytes:
    with laid_out(source, "main.tex", templates) as main:
        for _ in range(_MOST_RUNS):
            if "Rerun" not in run(main.parent, arguments):
                break
        for letter, font in set(_LOST_LETTER.findall(main.with_suffix(".log").read_text("utf-8", "replace"))):
            warnings.warn(
                f"pdflatex left out {letter}, which the font {font} lacks. Change the template's font, "
                "or use --engine typst.",
                stacklevel=2,
            )
        return main.with_suffix(".pdf").read_bytes()
