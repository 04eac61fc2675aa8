"""Runs a typesetter: an installed pdflatex, or else the Typst that comes with the package."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import OutputError
from solver.render.document import Document, PageOptions
from solver.render.markup import Source

TIME_LIMIT = 120  # seconds for one run of pdflatex
_MOST_RUNS = 3
_BEYOND_BUILT_IN_FONTS = re.compile("[\u0530-\u1dff\u2c00-\U0010ffff]")


def as_pdf(document: Document, options: PageOptions) -> bytes:
    if options.engine == "latex" or (options.engine == "auto" and shutil.which("pdflatex")):
        from solver.render.latex import LatexMarkup

        markup = LatexMarkup(options)
        source = markup.render(document)
        try:
            if options.engine == "latex" or markup.sets_every_letter:
                return _run_pdflatex(source, options.templates)
        except OutputError as error:
            # A department's own LaTeX template must not be dropped for another engine's.
            if options.engine == "latex" or options.templates:
                raise
            warnings.warn(f"{error} The built-in Typst engine was used instead.", stacklevel=2)
    from solver.render.typst import TypstMarkup

    return _run_typst(TypstMarkup(options).render(document), options.templates)


def template_assets(templates: Path | None) -> dict[str, bytes]:
    """The logos and other pictures that lie beside a user's templates."""
    paths = templates.iterdir() if templates else ()
    pictures = (".pdf", ".png", ".jpg", ".jpeg", ".svg", ".sty", ".cls")
    return {path.name: path.read_bytes() for path in paths if path.suffix.lower() in pictures and path.is_file()}


@contextmanager
def _laid_out(source: Source, name: str, templates: Path | None) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix="dspsolve-") as folder:
            for path, content in {**template_assets(templates), **source.files, name: source.text.encode()}.items():
                Path(folder, path).parent.mkdir(exist_ok=True)
                Path(folder, path).write_bytes(content)
            yield Path(folder, name)
    except OSError as error:
        raise OutputError(f"the typesetter could not be run: {error}.") from error


def _run_pdflatex(source: Source, templates: Path | None) -> bytes:
    program = shutil.which("pdflatex")
    if program is None:
        raise OutputError("pdflatex is not installed. Install TeX Live, or use --engine typst.")
    # Paranoid mode keeps TeX to its own folder and its installed packages.
    environment = {**os.environ, "openin_any": "p", "openout_any": "p", "max_print_line": "1000"}
    with _laid_out(source, "main.tex", templates) as main:
        command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", main.name]
        for _ in range(_MOST_RUNS):
            try:
                run = subprocess.run(
                    command,
                    cwd=main.parent,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=TIME_LIMIT,
                )
            except subprocess.TimeoutExpired:
                raise OutputError(f"pdflatex did not finish in {TIME_LIMIT} s. Try --engine typst.") from None
            log = run.stdout.decode(errors="replace")
            if run.returncode:
                reason = re.search(r"^!\s*(.*)", log, re.MULTILINE)
                raise OutputError(
                    f"pdflatex failed: {reason[1].rstrip('.') if reason else f'status {run.returncode}'}."
                )
            if "Rerun" not in log:
                break
        return main.with_suffix(".pdf").read_bytes()


def _run_typst(source: Source, templates: Path | None) -> bytes:
    import typst

    # Scanning the system's fonts is slow, so it is done only when something may need them.
    needs_fonts = templates is not None or bool(_BEYOND_BUILT_IN_FONTS.search(source.text))
    with _laid_out(source, "main.typ", templates) as main:
        try:
            return bytes(
                typst.compile(str(main), root=str(main.parent), format="pdf", ignore_system_fonts=not needs_fonts)
            )
        except (typst.TypstError, RuntimeError) as error:
            raise OutputError(f"Typst failed: {error}.") from None
