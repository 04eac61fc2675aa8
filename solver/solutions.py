"""A worked problem and a worked paper, as the Python API hands them out."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from solver.errors import InputError, InputErrors
from solver.exam.paper_file import FORMAT, PaperKeys, read_paper_files
from solver.notation.layout import DEFAULT_DIGITS
from solver.problem import Problem, read_problem
from solver.reading.schema import read_data
from solver.record.blocks import Block, Paragraph
from solver.render.data import as_data, step_data
from solver.render.document import Document, Heading, PageOptions, Section, Show, marks_label, parts_of
from solver.render.output import Rendered, format_for, render, write_whole
from solver.render.terminal import as_text, block_lines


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
        engine: str = "auto",
        paper: str = "a4",
        template: str | PathLike[str] | None = None,
    ) -> Path:
        """Write the document, whole or not at all. The format follows the suffix unless it is given."""
        target = Path(path)
        options = PageOptions(
            _one_of("paper", paper, ("a4", "letter")),
            Path(template) if template else None,
            _one_of("engine", engine, ("auto", "latex", "typst")),
        )
        shown = _one_of("show", show, get_args(Show))
        write_whole(target, self._rendered(format_for(target, format), shown, options, target.stem))
        return target

    def __str__(self) -> str:
        return as_text(self._document("solutions"))

    def _repr_html_(self) -> str:
        from solver.render.html import HtmlMarkup

        return HtmlMarkup(PageOptions()).render(self._document("solutions"), "fragment").text


class Solution(Printable):
    """One worked problem. `answers` and `steps` have the shapes of the JSON."""

    def __init__(self, problem: Problem, digits: int | None = None) -> None:
        self._problem, self._record = problem, problem.work()
        self._digits = digits or problem.common.digits or DEFAULT_DIGITS
        self.kind: str = problem.kind.name
        self.title: str = problem.common.title or problem.kind.title

    @cached_property
    def answers(self) -> Mapping[str, Any]:
        return {name: as_data(value) for name, value in self._record.answers.items()}

    @cached_property
    def steps(self) -> list[dict[str, Any]]:
        return [step_data(step, self._digits) for step in self._record.steps]

    @property
    def statement(self) -> str:
        blocks = self._own_statement or self._record.question
        return " ".join(line.strip() for block in blocks for line in block_lines(block, self._digits))

    @property
    def _own_statement(self) -> tuple[Block, ...]:
        return tuple(map(Paragraph, self._problem.common.statement or ()))

    def _section(self, show: Show, heading: str) -> Section:
        marks = self._problem.common.marks
        return Section(
            heading, parts_of(self._record, self._own_statement, marks, show), self._digits, marks_label(marks)
        )

    def _document(self, show: Show) -> Document:
        section = self._section(show, "")
        return Document(Heading(self.title, marks=section.marks), (section,))

    def _entry(self, show: Show) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "title": self.title,
            "statement": self.statement,
            "steps": self.steps if show == "solutions" else [],
            "answers": self.answers if show != "questions" else {},
        }

    def _data(self, show: Show) -> dict[str, Any]:
        return {"solutions": [self._entry(show)]}

    def _rendered(self, kind: str, show: Show, options: PageOptions, stem: str = "solution") -> Rendered:
        return (
            Paper([self], None)._rendered(kind, show, options, stem)
            if kind == "moodle"
            else super()._rendered(kind, show, options, stem)
        )

    def __repr__(self) -> str:
        return f"<Solution {self.kind}: {len(self._record.steps)} steps>"


class Paper(Printable):
    """The solutions of a file, in order. It can be indexed and iterated over."""

    def __init__(self, solutions: Iterable[Solution], heading: Heading | None) -> None:
        self.solutions: tuple[Solution, ...] = tuple(solutions)
        self._heading = heading

    def __len__(self) -> int:
        return len(self.solutions)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    def __getitem__(self, index: int) -> Solution:
        return self.solutions[index]

    def _document(self, show: Show) -> Document:
        if self._heading is None:
            return self.solutions[0]._document(show)
        sections = []
        for number, solution in enumerate(self.solutions, 1):
            title = solution._problem.common.title
            sections.append(solution._section(show, f"Question {number}. {title}" if title else f"Question {number}"))
        total = sum((solution._problem.common.marks or Fraction(0) for solution in self.solutions), Fraction(0))
        purpose = {"solutions": "Worked solutions", "answers": "Answer key", "questions": ""}[show]
        top = self._heading
        label = " · ".join(filter(None, (top.label, top.title and purpose)))
        heading = top._replace(title=top.title or purpose or "Questions", label=label, marks=marks_label(total))
        return Document(heading, tuple(sections))

    def _data(self, show: Show) -> dict[str, Any]:
        return {"solutions": [solution._entry(show) for solution in self.solutions]}

    def _rendered(self, kind: str, show: Show, options: PageOptions, stem: str = "solution") -> Rendered:
        if kind != "moodle":
            return super()._rendered(kind, show, options, stem)
        from solver.exam.moodle import questions_of, quiz

        return Rendered(quiz([questions_of(self, options)], self._heading.title if self._heading else ""))

    def __repr__(self) -> str:
        return f"<Paper of {len(self)} problem{'s' * (len(self) != 1)}>"


def work_paper(
    top: Mapping[str, object] | None,
    tables: Iterable[tuple[Mapping[str, object], str]],
    digits: int | None = None,
    errors: Iterable[InputError] = (),
) -> Paper:
    """Work each (table, place). Every bad problem is reported, together with any earlier `errors`."""
    solutions, faults = [], list(errors)
    for table, place in tables:
        try:
            solutions.append(Solution(read_problem(table, place), digits))
        except InputError as error:
            faults.append(error)
    if faults:
        raise InputErrors(faults)
    return Paper(solutions, None if top is None else read_data(PaperKeys, top).heading())


def load_paper(paths: Sequence[Path], digits: int | None = None) -> Paper:
    file, errors = read_paper_files(paths)
    return work_paper(file.top, ((family.as_written(), family.place) for family in file.families), digits, errors)
