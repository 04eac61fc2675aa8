"""`dspsolve exam`: every variant's paper, solution and problem file, and one key."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import tomli_w
from tqdm import tqdm

from solver.errors import InputError, LimitError, OutputError
from solver.exam.class_key import key_file, key_row
from solver.exam.variants import MOST_VARIANTS, draw_papers
from solver.exam.worked import worked_once
from solver.exam.workers import Workers
from solver.papers.choices import Family, with_filled_keys_listed
from solver.papers.paper import work_paper
from solver.papers.paper_file import FORMAT, read_paper_file
from solver.papers.pictures import with_copies
from solver.reading.names import folded
from solver.render import moodle
from solver.render.document import PageOptions, Show, shown_at
from solver.render.output import Rendered, check_templates
from solver.render.replacement import replace_all, writing_to

KEY_FILE, QUIZ_FILE, PICTURES = "key.csv", "quiz.xml", "variant-pictures"
_WORTH_A_STORE = 6  # variants: with fewer, compiling LaTeX's preamble costs more than it saves
_OWN_NAME = re.compile(
    rf"variant-\d+(?:\.toml|-(?:paper|solutions)(?:\.\w+|-figures))|{KEY_FILE}|{QUIZ_FILE}|{PICTURES}"
)


class _Job(NamedTuple):
    label: str
    top: Mapping[str, object] | None
    families: Sequence[Family]
    numbers: Sequence[int]
    kind: str
    options: PageOptions
    digits: int | None
    folder: Path


def _build_variant(job: _Job) -> tuple[dict[str, str], list[moodle.Question]]:
    chosen = list(zip(job.families, job.numbers, strict=True))
    tables = [family.variant(number) for family, number in chosen]
    top = {name: value for name, value in (job.top or {}).items() if folded(name) != "variant"} | {"variant": job.label}
    placed = zip(tables, (family.place for family in job.families), strict=True)
    paper = work_paper(top, placed, job.digits, work=worked_once)
    stem = f"variant-{job.label}"
    written, pictures = with_copies([with_filled_keys_listed(table) for table in tables], PICTURES)
    problem_file = tomli_w.dumps({"format": FORMAT, **top, "problem": written})
    _stage(job.folder, f"{stem}.toml", Rendered(problem_file.encode(), pictures))
    row = key_row(job.label, paper, [family.chosen(number) for family, number in chosen])
    if job.kind == "moodle":
        return row, paper._quiz_questions(job.options, job.label)
    documents: dict[str, Show] = {
        f"{stem}-paper": "questions",
        f"{stem}-solutions": shown_at("solutions", job.options.detail),
    }
    for name, show in documents.items():
        _stage(job.folder, f"{name}.{job.kind}", paper._rendered(job.kind, show, job.options, name))
    return row, []


def build_exam(
    path: Path, count: int, seed: int, kind: str, folder: Path, options: PageOptions, digits: int | None
) -> None:
    """Everything is built in a folder beside the real one, and moved in only when it is all there."""
    if not 1 <= count <= MOST_VARIANTS:
        raise LimitError(
            f"{count} is past the limit of 1 to {MOST_VARIANTS}", "Ask for a number in that range.", "--variants"
        )
    file = read_paper_file(path)
    check_templates(options.templates)
    if _OWN_NAME.fullmatch(path.name) and path.resolve().parent == folder.resolve():
        raise InputError("this file would be replaced by a variant", "Choose another folder.", "-o", str(path))
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder}: this is a file, not a folder. Choose another name.")
    with tempfile.TemporaryDirectory(prefix="dspsolve-") as store, closing(Workers()) as workers:
        if count >= _WORTH_A_STORE:
            options = options._replace(store=Path(store))
        papers = draw_papers(file.families, count, seed, workers.map, str(path))
        with _staging_folder(folder) as name:
            staging, width = Path(name), max(len(str(count)), 2)
            jobs = [
                _Job(f"{at:0{width}}", file.top, file.families, numbers, kind, options, digits, staging)
                for at, numbers in enumerate(papers, 1)
            ]
            try:
                built = list(tqdm(workers.map(_build_variant, jobs), "Building", count, unit="variant", disable=None))
            finally:
                workers.close()  # before the folder that they write in is removed
            _stage(staging, KEY_FILE, Rendered(key_file(row for row, _ in built)))
            if kind == "moodle":
                title = next((str(value) for key, value in (file.top or {}).items() if folded(key) == "title"), "")
                _stage(staging, QUIZ_FILE, Rendered(moodle.quiz([questions for _, questions in built], title)))
            _move_in(staging, folder)


def _stage(staging: Path, name: str, rendered: Rendered) -> None:
    """The staging folder is discarded after a failure, so its files need no protection of their own."""
    for path, content in rendered.files(staging / name).items():
        with writing_to(path):
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)


def _staging_folder(folder: Path) -> tempfile.TemporaryDirectory[str]:
    """A temporary folder on the same file system as `folder`."""
    with writing_to(folder):
        parent = folder if folder.is_dir() else folder.resolve().parent
        parent.mkdir(parents=True, exist_ok=True)
        return tempfile.TemporaryDirectory(prefix=".dspsolve-", dir=parent, ignore_cleanup_errors=True)


def _move_in(staging: Path, folder: Path) -> None:
    """An earlier run's variants go, since they would not match the new key. Every other file stays."""
    with writing_to(folder):
        present = sorted(folder.iterdir()) if folder.is_dir() else []
    old = [path for path in present if _OWN_NAME.fullmatch(path.name)]
    replace_all({**dict.fromkeys(old), **{folder / new.name: new for new in sorted(staging.iterdir())}})
