"""A file of one problem or of a whole paper."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import frozen

from solver.errors import InputError, InputErrors, LimitError, blaming
from solver.papers.choices import Family, read_family
from solver.papers.pictures import with_pictures
from solver.papers.problem import taken
from solver.reading.files import read_toml
from solver.reading.names import folded
from solver.reading.readers import WORDS
from solver.reading.schema import key, read_data
from solver.reading.statements import PROSE
from solver.record.blocks import Text
from solver.render.document import Heading

FORMAT = 1
MOST_PROBLEMS = 200


@frozen(kw_only=True)
class PaperKeys:
    title: str = key(WORDS, "The paper's title.", default="")
    course: str = key(WORDS, "The course, above the title.", default="")
    date: str = key(WORDS, "The date, as it should be printed.", default="")
    instructions: tuple[Text, ...] = key(PROSE, "Printed before the first question.", default=())
    variant: str = key(WORDS, "Which variant this is; `dspsolve exam` sets it.", default="")

    def heading(self) -> Heading:
        instructions = tuple(piece for paragraph in self.instructions for piece in ("\n", *paragraph))[1:]
        return Heading(self.title, self.course, self.date, instructions, self.variant and f"Variant {self.variant}")


@frozen
class PaperFile:
    """`top` holds a paper's own keys as typed; it is None for a file of one problem."""

    top: Mapping[str, object] | None
    families: tuple[Family, ...]


def read_paper_file(path: Path) -> PaperFile:
    table: dict[str, object] = read_toml(path)
    with blaming(place=str(path)):
        version = taken(table, "format")
        if version not in (None, FORMAT):
            raise InputError(f"this release reads format {FORMAT}", "Remove the key, or upgrade dspsolve.", "format")
        if not any(folded(name) in ("problem", "problems") for name in table):
            return PaperFile(None, (_family(table, path, str(path)),))
        listed = taken(table, "problem") or taken(table, "problems")
        tables = [listed] if isinstance(listed, dict) else listed
        if not isinstance(tables, list) or not all(isinstance(item, dict) for item in tables):
            raise InputError("a paper's problems are tables", "Begin each with a line [[problem]].", "problem")
        if len(tables) > MOST_PROBLEMS:
            raise LimitError(f"the paper is past the limit of {MOST_PROBLEMS} problems", "Split it.", "problem")
        read_data(PaperKeys, table)
        return PaperFile(
            table, tuple(_family(item, path, f"{path}, problem {at}") for at, item in enumerate(tables, 1))
        )


def _family(table: Mapping[str, object], path: Path, place: str) -> Family:
    return read_family(with_pictures(table, path.parent, place), place)


def read_paper_files(paths: Sequence[Path]) -> tuple[PaperFile, list[InputError]]:
    """Several files as one paper, headed by the first that has a heading, and the errors of those that fail."""
    files, errors = [], []
    for path in paths:
        try:
            files.append(read_paper_file(path))
        except InputError as error:
            errors.append(error)
    if not files:
        raise InputErrors(errors)
    top = next((file.top for file in files if file.top), files[0].top if len(files) == 1 else {})
    return PaperFile(top, tuple(family for file in files for family in file.families)), errors
