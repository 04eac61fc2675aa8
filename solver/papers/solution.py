"""A worked problem, as the Python API hands it out."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from solver.notation.enough_digits import with_enough_digits
from solver.notation.layout import DEFAULT_DIGITS
from solver.papers.printable import Printable
from solver.papers.problem import Problem
from solver.record.blocks import Block, Paragraph, Record, Text
from solver.render.data import as_data, step_data
from solver.render.document import (
    Document,
    Heading,
    PageOptions,
    Section,
    Show,
    marks_label,
    parts_of,
    shown_at,
    steps_shown,
)
from solver.render.output import Rendered
from solver.render.terminal import block_lines

if TYPE_CHECKING:
    from solver.render.moodle import Asked, Question


class Solution(Printable):
    """One worked problem. Get one from `solver.solve`, or from a `Paper`; the constructor is private.

    It prints as text, shows itself in Jupyter, and writes any format with `save`.

    Attributes:
        kind: The name of the problem's kind, such as "dft".
        title: The problem's own title, or else its kind's.
        statement: The question, as text.
        steps: The working, as plain data.
        answers: The results by name, as plain data.
        exact: The same results in SymPy.
        numeric: The same results as numbers, NumPy arrays and (b, a) pairs.
        parts: For a question in parts, a solution for each, which also has a `label` such as "a". Otherwise empty.

    Example:
        >>> import solver
        >>> solution = solver.solve("dft", x=[1, 1], title="Two points")
        >>> solution.kind, solution.title, solution.answers["X"]["values"]
        ('dft', 'Two points', [2, 0])
    """

    def __init__(self, problem: Problem, digits: int | None = None) -> None:
        self._problem, self._record = problem, problem.work()
        self._digits = digits or problem.common.digits or DEFAULT_DIGITS
        self._marks = problem.common.marks
        self._typed = problem.typed
        self.parts: tuple[Solution, ...] = ()
        self.kind: str = problem.kind.name
        self.title: str = problem.common.title or problem.kind.title

    @cached_property
    def answers(self) -> Mapping[str, Any]:
        """The results by name, in full double precision whatever `digits` is.

        docs/kinds.md names each kind's answers, and docs/interface.md gives their shapes, which are the JSON's.
        """
        return {name: as_data(value) for name, value in self._record.answers.items()}

    @cached_property
    def exact(self) -> Mapping[str, Any]:
        """The results by name, in SymPy. A number that the working does not hold exactly is a `Float`.

        Symbols are plain, so your own `sympy.Symbol("z")` matches. A finite sequence is a list with a `start`, and a
        region is an inequality in `Abs(z)`. docs/interface.md has the whole table. Any key takes these back.

        Example:
            >>> import solver, sympy
            >>> transform = solver.solve("z-transform", x="(1/3)^n u[n]").exact
            >>> transform["X"].subs(sympy.Symbol("z"), 1), transform["roc"]
            (3/2, Abs(z) > 1/3)
            >>> solver.solve("inverse-z", X=transform["X"], roc=transform["roc"]).exact["x"]
            Heaviside(n, 1)/3**n
        """
        from solver.render.exact import as_exact

        typed = str(self._typed)
        return {name: as_exact(value, typed) for name, value in self._record.answers.items()}

    @cached_property
    def numeric(self) -> Mapping[str, Any]:
        """The results by name, as Python numbers, NumPy arrays, and pairs (b, a) that `scipy.signal` takes.

        A sequence is an array with a `start`, and can be called at any n. An answer in letters stays as it is in
        `exact`. docs/interface.md has the whole table. Any key takes these back.

        Example:
            >>> import solver
            >>> solver.solve("system", equation="y[n] = 0.5y[n-1] + x[n]").numeric["Hz"]
            DigitalPair(b=array([1.]), a=array([ 1. , -0.5]))
            >>> spectrum = solver.solve("dft", x=[1, 2, 3, 4]).numeric["X"]
            >>> complex(spectrum[1])
            (-2+2j)
            >>> solver.solve("idft", X=spectrum).numeric["x"]
            SampleArray([1., 2., 3., 4.], start=0)
        """
        from solver.render.numeric import as_numeric

        typed = str(self._typed)
        return {name: as_numeric(value, typed) for name, value in self._record.answers.items()}

    @cached_property
    def steps(self) -> list[dict[str, Any]]:
        """The working in order. Each step has a "title" and "blocks": text, warnings, equations, tables, figures."""
        return [step_data(step, self._digits) for step in self._printed.steps]

    @property
    def statement(self) -> str:
        """The question as one line of text: the problem's own `statement`, or else one written from its data."""
        blocks = self._own_statement or self._as_asked.question
        return " ".join(line.strip() for block in blocks for line in block_lines(block, self._digits))

    @cached_property
    def _printed(self) -> Record:
        """The record with the digits that its lines need. Only a page needs this, and the answers do not."""
        return with_enough_digits(self._record, self._digits)

    @cached_property
    def _as_asked(self) -> Record:
        """The printed record, with its question as a student may see it."""
        return self._printed

    @property
    def _own_statement(self) -> tuple[Block, ...]:
        return tuple(map(Paragraph, self._problem.common.statement or ()))

    def _section(self, show: Show, heading: str) -> Section:
        parts = parts_of(self._as_asked, self._own_statement, self._marks, show)
        return Section(heading, parts, self._digits, marks_label(self._marks))

    def _document(self, show: Show) -> Document:
        section = self._section(show, "")
        return Document(Heading(self.title, marks=section.marks), (section,))

    def _steps_at(self, show: Show) -> list[dict[str, Any]]:
        if show not in ("solutions", "brief"):
            return []
        return [step_data(step, self._digits) for step in steps_shown(self._printed, show)]

    def _entry(self, show: Show) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "title": self.title,
            "statement": self.statement,
            "steps": self._steps_at(show),
            "answers": self.answers if show != "questions" else {},
        }

    def _data(self, show: Show) -> dict[str, Any]:
        return {"solutions": [self._entry(show)]}

    def _quiz_question(self, number: int, options: PageOptions, variant: str = "", instructions: Text = ()) -> Question:
        from solver.render.moodle import question

        name = f"Q{number}. {self.title}"
        if variant:
            name += f", variant {variant}"
        feedback = self._quiz_feedback(shown_at("solutions", options.detail))
        return question(name, instructions, self._quiz_wording(), feedback, self._marks, options)

    def _quiz_wording(self) -> list[Asked]:
        from solver.papers.quiz.asking import asked

        return [asked(self._section("questions", ""), self._problem, self._record)]

    def _quiz_feedback(self, show: Show) -> Section:
        worked = self._section(show, "")
        return worked._replace(parts=tuple(part for part in worked.parts if part.role in ("step", "answer")))

    def _rendered(self, kind: str, show: Show, options: PageOptions, stem: str = "solution") -> Rendered:
        if kind != "moodle":
            return super()._rendered(kind, show, options, stem)
        from solver.render.moodle import quiz

        if show == "brief":
            options = options._replace(detail="brief")
        return Rendered(quiz([[self._quiz_question(1, options)]], ""))

    def __repr__(self) -> str:
        return f"<Solution {self.kind}: {len(self._record.steps)} steps>"
