"""What solutions, papers and reports share: they can be saved, printed, and shown in Jupyter."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.papers.paper_file import FORMAT
from solver.render.document import Document, PageOptions, Show, shown_at
from solver.render.output import Rendered, format_for, render, stem_for, write_whole
from solver.render.terminal import as_text


def _one_of(name: str, value: str, options: Sequence[str]) -> Any:
    if value not in options:
        raise InputError(f'"{value}" is not one of the choices', f"Choose from {', '.join(options)}.", name)
    return value


class Printable(ABC):
    """Anything that can be saved in each format, printed, or shown in Jupyter."""

    @abstractmethod
    def _document(self, show: Show) -> Document: ...

    @abstractmethod
    def _data(self, show: Show) -> dict[str, Any]: ...

    def _rendered(self, kind: str, show: Show, options: PageOptions, stem: str = "solution") -> Rendered:
        if kind == "json":
            text = json.dumps({"format": FORMAT, **self._data(show)}, ensure_ascii=False, indent=1, allow_nan=False)
            return Rendered(f"{text}\n".encode(errors="replace"))
        return render(self._document(show), kind, options, stem)

    def save(
        self,
        path: str | PathLike[str],
        *,
        format: str | None = None,
        show: str = "solutions",
        detail: str = "full",
        engine: str = "auto",
        paper: str = "a4",
        template: str | PathLike[str] | None = None,
    ) -> Path:
        """Write the document, whole or not at all.

        Args:
            path: The file to write or replace. LaTeX and Markdown keep their figures in a folder beside it.
            format: "text", "json", "tex", "pdf", "html", "md", or "moodle" (not for a report). If it is left
                out, the suffix decides: .txt, .json, .tex, .pdf, .html, .md or .xml.
            show: "solutions" for the full working, "questions" for a question paper, or "answers" for a key.
            detail: "full" teaches. "brief" is an examiner's model answer: the lines that earn marks, and no more.
            engine: What sets a PDF: "latex", "typst", or "auto" for LaTeX where it can and Typst otherwise.
            paper: The page size, "a4" or "letter".
            template: A folder of templates that replace the built-in ones of the same names.

        Returns:
            The path of the file.

        Raises:
            InputError: An option is not one of its choices, the suffix names no format, or a template is faulty.
            OutputError: The typesetter failed, or the file cannot be written.

        Example:
            >>> import solver
            >>> solver.solve("dft", x=[1, 2, 3, 4]).save("question.md", show="questions").name
            'question.md'
        """
        target = Path(path)
        options = PageOptions(
            _one_of("paper", paper, ("a4", "letter")),
            Path(template) if template else None,
            _one_of("engine", engine, ("auto", "latex", "typst")),
        )
        shown = shown_at(
            _one_of("show", show, ("solutions", "questions", "answers")), _one_of("detail", detail, ("full", "brief"))
        )
        kind = format_for(target, format)
        write_whole(target, self._rendered(kind, shown, options, stem_for(target, kind)))
        return target

    def __str__(self) -> str:
        return as_text(self._document("solutions"))

    def _ipython_display_(self) -> None:
        """IPython calls this in place of `_repr_html_`, whose MathML an untrusted notebook would strip."""
        from solver.render.notebook import show_in_notebook

        show_in_notebook(self._document("solutions"), repr(self))

    def _repr_html_(self) -> str:
        from solver.render.web import WebMarkup

        return WebMarkup(PageOptions()).render(self._document("solutions"), "fragment").text
