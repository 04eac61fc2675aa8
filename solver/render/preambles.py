"""The start of a LaTeX preamble, compiled once for a run of many documents. Loading it is half of pdflatex's work."""

from __future__ import annotations

import gzip
import hashlib
import os
from collections.abc import Callable
from pathlib import Path

from solver.render.markup import Source
from solver.render.typesetting import laid_out

# The lines before this only load packages. Those from here on write to the PDF, which a format cannot hold.
_FIRST_OWN_WORDS = "% Each engine has its own commands for writing to the PDF."
# Each document would load converters for EPS and MetaPost, though no such picture is ever laid beside it.
_LAST_LINE = r"\def\DoNotLoadEpstopdf{}\expandafter\let\csname GPT@LoadSuppPdf\endcsname\relax\dump"
_GZIP_MARK = b"\x1f\x8b"


def precompiled(
    source: Source, templates: Path | None, store: Path, pdflatex: Callable[[Path, list[str]], str]
) -> tuple[Source, Path]:
    """The rest of the source, and the format in `store` that stands for its start."""
    start, words, rest = source.text.partition(_FIRST_OWN_WORDS)
    kept = store / f"{hashlib.sha256(start.encode()).hexdigest()[:32]}.fmt"
    if not kept.exists():
        with laid_out(Source(start + _LAST_LINE, {}), "main.tex", templates) as main:
            pdflatex(main.parent, ["-ini", "&pdflatex", main.name])
            content = main.with_suffix(".fmt").read_bytes()
            # It takes its name only when it is whole, since another process may be looking for it.
            partial = kept.with_suffix(f".{os.getpid()}")
            # TeX Live reads it either way, and would unpack it again for each document.
            partial.write_bytes(gzip.decompress(content) if content.startswith(_GZIP_MARK) else content)
            partial.replace(kept)
    return source._replace(text=words + rest), kept
