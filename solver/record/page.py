"""The page of a solution as it is written: prose, equations, tables and the closing answer, each tested first."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from attrs import evolve

from solver.algebra import letters, write
from solver.algebra.formula import Formula, FormulaLike, Listing, Named, Relation, Style
from solver.errors import InputError, SelfCheckError
from solver.record.blocks import Block, Display, Figure, Paragraph, Step, Table, Text, text
from solver.record.figures import Chart, Drawing
from solver.record.provisos import provisos_of
from solver.record.tables import Column, Rows, table_of
from solver.record.verify import Where, is_claim, verify
from solver.record.views import View

Cell: TypeAlias = FormulaLike | str | Text
Filling: TypeAlias = FormulaLike | str | Text | View


def cell(content: Cell) -> Text:
    return content if isinstance(content, tuple) else text("{}", content)


class Page:
    """In a replay the values may be a student's, so nothing is tested and tables are not made."""

    def __init__(self, is_replay: bool) -> None:
        self.is_replay = is_replay
        self._question: list[Block] = []
        self._find: Text = ()
        self._tasks: list[Block] = []
        self._settings: list[Block] = []
        self._method = ""
        self._provisos: list[tuple[Relation, frozenset[str]]] = []
        self._unused: list[Block] = []
        self._caveats: list[Block] = []
        self._is_on_request = False
        self._title = ""
        self._steps: list[Step] = []
        self._blocks: list[Block] = self._question
        self._purpose: frozenset[str] = frozenset()
        self._results: list[tuple[Block, list[Named[Any]]]] = []
        self._tested: dict[int, Relation] = {}

    @contextmanager
    def step(
        self, title: str, weight: int = 1, only_for: Iterable[str] = (), on_request: Iterable[str] = ()
    ) -> Iterator[None]:
        """What is written before the first step is the question. A step in which nothing is written is dropped."""
        self._blocks, self._title = [], title
        self._steps.append(Step(title, (), weight))
        with self.only_for(*only_for), self.on_request(*on_request):
            yield
        self._steps[-1] = evolve(self._steps[-1], blocks=tuple(self._blocks))

    @contextmanager
    def check(self, title: str, only_for: Iterable[str] = ()) -> Iterator[None]:
        """A step that confirms the answer by another route. It earns no marks."""
        with self.step(title, 0, only_for):
            self._steps[-1] = evolve(self._steps[-1], is_check=True)
            yield

    @contextmanager
    def only_for(self, *answers: str) -> Iterator[None]:
        """A side branch: nothing but these answers needs what is written inside. The innermost one counts."""
        outer, self._purpose = self._purpose, frozenset(answers) or self._purpose
        try:
            yield
        finally:
            self._purpose = outer

    @contextmanager
    def on_request(self, *answers: str) -> Iterator[None]:
        """A side branch that is always worked, and printed only when a question asks for one of these answers."""
        outer, self._is_on_request = self._is_on_request, self._is_on_request or bool(answers)
        try:
            with self.only_for(*answers):
                yield
        finally:
            self._is_on_request = outer

    def task(self, template: str, *values: Filling) -> None:
        """The kind's whole question. A problem that says what to find has the `setting` in its place."""
        self.say(template, *values)
        self._tasks.append(self._blocks[-1])

    def setting(self, template: str, *values: Filling) -> None:
        """The situation and its data, with no task."""
        self.say(template, *values)
        self._settings.append(self._blocks[-1])

    def introduce(self, words: str) -> None:
        """A setting that only points to the data below it. A part whose data stand elsewhere goes without."""
        self.add(Paragraph((words,), is_introduction=True))
        self._settings.append(self._blocks[-1])

    def method(self, words: str) -> None:
        """How the question wants it done, such as "by long division"."""
        self._method = words

    def datum(self, key: str, formula: Formula) -> None:
        """Display, in the question, what the problem gave under this key."""
        self.add(Display(formula, key=key))

    def find(self, template: str, *values: Filling) -> None:
        self._find = self._prose(template, values)

    def say(self, template: str, *values: Filling) -> None:
        """Prose that teaches. Each relation in it is tested, unless it is a condition or a definition."""
        self.add(Paragraph(self._prose(template, values)))

    def conclude(self, template: str, *values: Filling) -> None:
        """Prose that states a finding, which even a brief solution needs."""
        self.add(Paragraph(self._prose(template, values), is_finding=True))

    def warn(self, template: str, *values: Filling) -> None:
        self.add(Paragraph(self._prose(template, values), is_warning=True, is_finding=True))

    def equate(
        self, *sides: FormulaLike, boxed: bool = False, unit: str = "", where: Where | None = None, tolerance: float = 0
    ) -> Relation:
        """Print a tested chain of equal sides, or one tested `Relation`."""
        relation = sides[0] if isinstance(sides[0], Relation) else write.eq(*sides)
        self.add(Display(self.confirm(relation, where, tolerance), unit, boxed))
        return relation

    def confirm(self, relation: Relation, where: Where | None = None, tolerance: float = 0) -> Relation:
        """Test a relation without printing it. It may then be printed anywhere."""
        if not self.is_replay and (where or id(relation) not in self._tested):
            verify(relation, where, tolerance)
            self._tested[id(relation)] = relation
        return relation

    def rule(
        self,
        left: Formula,
        arrow: str,
        right: Formula,
        meaning: Callable[[Formula], Formula],
        where: Where | None = None,
        tolerance: float = 0,
    ) -> Relation:
        """`left → right` or `left ↔ right`, tested as meaning(left) = right. Print it by `equate`, or in prose."""
        if not self.is_replay:
            verify(write.eq(meaning(left), right), where, tolerance)
        relation = write.relate(left, arrow, right)
        self._tested[id(relation)] = relation
        return relation

    def insist(self, holds: bool, claim: str) -> None:
        """Test a claim that is not a relation."""
        if not self.is_replay and not holds:
            raise SelfCheckError(f"it is false that {claim}")

    def state(self, formula: Formula) -> None:
        """A definition or a condition. It is not a claim, so there is nothing to test."""
        self.add(Display(formula))

    def table(self, *columns: Column, is_across: bool = False, is_teaching: bool = False) -> None:
        if not self.is_replay:
            self.add(evolve(self._table(columns, is_across), is_teaching=is_teaching))

    def compare(
        self, rows: Rows, routes: Mapping[str, Formula], tolerance: float = 1e-30, style: Style = "decimal"
    ) -> None:
        """Test that several routes give the same values, and print them, one route a line under its heading."""
        if not self.is_replay:
            self.confirm(write.eq(*routes.values()), {rows.variable: rows.points}, tolerance)
            columns = [rows.of(formula, style, heading) for heading, formula in routes.items()]
            self.table(rows.index(), *columns, is_across=True)

    def figure(
        self, caption: Cell, draw: Callable[[], Chart | Drawing], is_asked: bool = False, has_letters: bool = False
    ) -> None:
        """A problem in letters has only the figures that `has_letters` says can be drawn for it."""
        if has_letters or not letters.current().letters:
            self.add(Figure(cell(caption), draw, is_asked))

    def suppose(self, condition: Relation, reason: str = "") -> None:
        """Take a condition on the letters that the usual case needs, and say so, unless it is known."""
        if letters.decide_relation(condition):
            return
        for link in letters.comparisons(condition):
            letters.current().assume(link)
        if letters.current().contradiction():
            raise InputError("this contradicts a condition that the working needs", "Mend or remove it.", "assume")
        self._provisos.append((condition, self._purpose))
        words = text("Take {}{}.", condition, f", {reason}" if reason else "")
        place, last = len(self._blocks), self._blocks[-1:]
        if last and isinstance(last[0], Paragraph) and not str(last[0].text[-1]).endswith("."):
            place -= 1  # that sentence runs on into the next line
        self._blocks.insert(place, self._for_purpose(Paragraph(words, is_finding=True)))

    def caveat(self, words: Text, is_warning: bool = False) -> None:
        """A reservation about the answers of this branch. It is printed here, and again after the closing answer."""
        block = self._for_purpose(Paragraph(words, is_warning, is_finding=True))
        self._blocks.append(block)
        self._caveats.append(block)

    def unused(self, datum: str, reason: str) -> None:
        """Say, after the closing answer, that something which the problem gives has played no part, and why."""
        self._unused.append(Paragraph((f"{datum} is not used, since {reason}.",)))

    def _mind_divisors(self, block: Block) -> None:
        if letters.current().letters and self._steps:
            for proviso in provisos_of(block):
                self.suppose(proviso, "so that nothing is divided by zero")

    def add(self, block: Block) -> None:
        self._mind_divisors(block)
        self._blocks.append(self._for_purpose(block))

    def result_sentence(self, template: str, *views: View | Named[Any] | Relation) -> None:
        """A sentence of the closing answer. A quantity that is not in a view prints as its symbol."""
        sources = [view.source for view in views if isinstance(view, View)]
        self._close_with(Paragraph(self._prose(template, views)), sources)

    def result_table(self, *columns: Column, about: Sequence[Named[Any]] = ()) -> None:
        """A table of the closing answer, which gives the quantities that it is `about`."""
        if not self.is_replay:
            self._close_with(self._table(columns), list(about))

    def _close_with(self, block: Block, sources: list[Named[Any]]) -> None:
        self._mind_divisors(block)
        self._results.append((self._for_purpose(block), sources))

    def _for_purpose(self, block: Block) -> Block:
        if not self._purpose:
            return block
        return evolve(block, only_for=self._purpose, is_on_request=self._is_on_request)

    def _table(self, columns: Sequence[Column], is_across: bool = False) -> Table:
        for column in columns:
            for claim in column.claims:
                self.confirm(claim)
        return table_of(columns, is_across)

    def _prose(self, template: str, values: Iterable[Filling]) -> Text:
        fillings: list[FormulaLike | str | Text] = []
        for value in values:
            if isinstance(value, View):
                fillings.append(value.text)
            else:
                self._test_claims(value if isinstance(value, tuple) else (value,))
                fillings.append(value)
        return text(template, *fillings)

    def _test_claims(self, pieces: Iterable[object]) -> None:
        for piece in () if self.is_replay else pieces:
            if isinstance(piece, Listing):
                self._test_claims(piece.items)
            elif isinstance(piece, Relation) and is_claim(piece):
                self.confirm(piece)
