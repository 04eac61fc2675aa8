"""Chooses a format, and writes files whole or not at all."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from solver.errors import InputError, OutputError, nearest
from solver.render.replacement import replace_all, temporary_name, writing_to

if TYPE_CHECKING:
    from solver.render.document import Document, PageOptions

_SUFFIXES = {
    ".txt": "text", ".json": "json", ".tex": "tex", ".pdf": "pdf", ".html": "html", ".htm": "html", ".md": "md",
    ".xml": "moodle",
}  # fmt: skip


class Rendered(NamedTuple):
    """A file's content, and the files that must lie beside it."""

    content: bytes
    beside: Mapping[str, bytes] = {}

    def files(self, path: Path) -> dict[Path, bytes]:
        """Every file to write, when the document itself goes to `path`."""
        return {path: self.content, **{path.parent / name: content for name, content in self.beside.items()}}


def format_for(path: Path | None, chosen: str | None) -> str:
    if chosen or path is None:
        return chosen or "text"
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(
            "the suffix does not say which format to write",
            f"End the name in {', '.join(_SUFFIXES)}, or give --format.",
            place=str(path),
        )
    return _SUFFIXES[path.suffix.lower()]


def check_templates(templates: Path | None) -> None:
    """A misnamed template would be passed over in silence, so it is refused."""
    if templates is None:
        return
    from solver.resources import folder

    known = sorted(path.name for path in folder("templates").glob("*.j2"))
    found = sorted(path.name for path in templates.glob("*.j2"))
    if not set(found) & set(known):
        close = nearest(found[0], known) if found else []
        mend = f"Did you mean {close[0]}?" if close else "Name one like letterhead.tex.j2."
        raise InputError("there is no template here that replaces a built-in one", mend, "--template", str(templates))


def stem_for(path: Path, kind: str) -> str:
    """What a document's figure folder is named after. Only the format's usual suffix may be left out of it."""
    if path.suffix == f".{kind}":
        return path.stem
    return f"{path.name}/"  # no stem has a slash, so `notes` differs from `notes.tex`


def figure_folder(stem: str) -> str:
    """A name that is safe in LaTeX and in a link, and that no other stem shares."""
    words = re.findall("[A-Za-z0-9-]+", stem)
    if words == [stem]:
        return f"{stem}-figures"
    # The digest comes last, where it cannot be mistaken for a part of a plain stem.
    return "-".join([*words, "figures", hashlib.sha256(os.fsencode(stem)).hexdigest()[:10]])


def render(document: Document, kind: str, options: PageOptions, stem: str = "solution") -> Rendered:
    """Any page format. `stem` names the folder of figures that LaTeX and Markdown keep beside the file."""
    check_templates(options.templates)
    if kind == "text":
        from solver.render.terminal import as_text

        return Rendered(as_text(document).encode(errors="replace"))
    from solver.render.pdf import as_pdf
    from solver.render.typesetting import template_assets

    if kind == "pdf":
        return Rendered(as_pdf(document, options))
    from solver.render.latex import LatexMarkup
    from solver.render.markdown import MarkdownMarkup
    from solver.render.markup import Markup
    from solver.render.web import WebMarkup

    markups: dict[str, Callable[[PageOptions, str], Markup]] = {
        "tex": LatexMarkup,
        "html": WebMarkup,
        "md": MarkdownMarkup,
    }
    if kind not in markups:
        raise InputError(f"{kind} is not a format for this document", "Use text, json, tex, pdf, html or md.", "format")
    markup = markups[kind](options, figure_folder(stem))
    source = markup.render(document)
    if isinstance(markup, LatexMarkup):
        markup.report_unset_letters(document)
    assets = {name: content for name, content in template_assets(options.templates).items() if name in source.text}
    return Rendered(source.text.encode(errors="replace"), {**assets, **source.files})


def write_whole(path: Path, rendered: Rendered) -> None:
    """Write a document and the files beside it. After a failure, all of them are as they were."""
    with writing_to(path):
        if path.exists() and not path.is_file():
            path.write_bytes(rendered.content)  # a pipe or a device cannot be replaced
            return
    staged: dict[Path, Path] = {}
    try:
        for name, content in rendered.files(path).items():
            with writing_to(name):
                target = Path(os.path.realpath(name))
                if target.is_dir():
                    raise OutputError(f"{name}: this is a folder, not a file. Move it, or choose another name.")
                # A new figure folder is made only when its files move in.
                folder = target.parent if name == path or target.parent.is_dir() else path.parent
                staged[target] = folder / temporary_name("part")
                staged[target].write_bytes(content)
        if rendered.beside:
            replace_all(staged)
        else:
            with writing_to(path):
                staged[target].replace(target)  # one rename is atomic already
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()
