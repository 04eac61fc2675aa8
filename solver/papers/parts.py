"""A question in parts, (a), (b), ..., which share data and build on each other's answers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from attrs import evolve

from solver.errors import InputError, blaming
from solver.papers.concealing import concealed, reading_of
from solver.papers.part_tables import PartTable, split_parts
from solver.papers.problem import COMMON_NAMES, Problem
from solver.papers.references import Filler, Lookup, Reference, implied_region
from solver.papers.solution import Solution
from solver.papers.words import read_single, read_words
from solver.record.blocks import Block, Display, Paragraph, Record, Step
from solver.render.document import Part, Section, Show, marks_label, parts_of, question_blocks
from solver.render.terminal import block_lines

if TYPE_CHECKING:
    from solver.render.moodle import Asked


def _reading(step: Step) -> tuple[str, ...]:
    """Whatever is boxed, since that depends on what the part asks for."""
    blocks = (evolve(block, is_boxed=False) if isinstance(block, Display) else block for block in step.blocks)
    return (step.title, *map(reading_of, blocks))


class PartSolution(Solution):
    """One part. Its `label` is its letter, such as "a"."""

    def __init__(self, source: PartTable, earlier: Mapping[str, Record], digits: int | None) -> None:
        self.label, self._source, self._earlier = source.label, source, earlier
        source.table.update(implied_region(source.table, earlier))
        self._references: Mapping[str, list[Reference]] = {}
        super().__init__(self._posed(lambda reference: earlier[reference.label].answers[reference.answer]), digits)

    def _posed(self, lookup: Lookup) -> Problem:
        """The problem, with these values for the earlier answers."""
        filler = Filler(self._earlier, lookup)
        with blaming(place=self._source.place):
            table = filler.table(self._source.table)
        self._references = filler.used
        with filler.reading():
            return read_single(table, self._source.place)

    @cached_property
    def _as_asked(self) -> Record:
        if not self._references:
            return self._printed
        return concealed(
            self._printed, self._source, self._references, self._earlier, lambda lookup: self._posed(lookup).work()
        )

    @property
    def _subject(self) -> object:
        """Equal for two parts that ask different things about the same problem."""
        keys = {self._source.names.get(typed, typed): value for typed, value in self._source.table.items()}
        return self.kind, {name: value for name, value in keys.items() if name not in (*COMMON_NAMES, "kind")}

    def _go_on_from(self, earlier: Iterable[PartSolution]) -> None:
        """Leave out the steps that an earlier part of the same problem has worked, and given marks for."""
        done = {_reading(step) for part in earlier if part._subject == self._subject for step in part._record.steps}
        if fresh := tuple(step for step in self._record.steps if _reading(step) not in done):
            self._record = evolve(self._record, steps=fresh)

    def _is_shared(self, block: Block) -> bool:
        shared = {self._source.names[typed] for typed in self._source.shared}
        return not isinstance(block, Paragraph) and getattr(block, "key", "") in shared

    def _carried_in(self) -> Iterator[Part]:
        """The earlier answers as this part uses them."""
        asked = set(map(reading_of, self._as_asked.question))
        withheld = [block for block in self._printed.question if reading_of(block) not in asked]
        if displays := tuple(block for block in withheld if isinstance(block, Display)):
            yield Part("given", "", (Paragraph(("From the earlier working:",)), *displays))

    def _entry(self, show: Show) -> dict[str, Any]:
        return {"label": self.label, **super()._entry(show)}


class PartsSolution(Solution):
    """The whole question. Its `answers` are flat, such as "a.Hz", and its steps are those of every part."""

    def __init__(self, table: Mapping[str, object], place: str, digits: int | None) -> None:
        opening, sources = split_parts(table, place)
        super().__init__(read_words(opening, place), digits)
        self.kind = "parts"
        self._opening = self._record.question
        self._parts: list[PartSolution] = []
        for source in sources:
            if self._problem.common.digits and "digits" not in map(str.lower, source.table):
                source.table["digits"] = self._problem.common.digits
            latest = PartSolution(source, {part.label: part._record for part in self._parts}, digits)
            latest._go_on_from(self._parts)
            self._parts.append(latest)
        self.parts = tuple(self._parts)
        for solution in (self, *self.parts):
            solution._typed = table
        self._marks = self._total(place)
        answers = {f"{part.label}.{key}": value for part in self._parts for key, value in part._record.answers.items()}
        steps = (
            evolve(step, title=f"({part.label}) {step.title}") for part in self._parts for step in part._record.steps
        )
        self._record = evolve(self._record, answers=answers, steps=tuple(steps))

    def _total(self, place: str) -> Fraction | None:
        total = sum((part._marks or Fraction(0) for part in self._parts), Fraction(0))
        if total and self._marks and total != self._marks:
            fault = f"the parts have {marks_label(total)} in all, and not {float(self._marks):g}"
            raise InputError(fault, "Mend the parts' marks, or remove this key.", "marks", place)
        return total or self._marks

    @cached_property
    def _wordings(self) -> tuple[tuple[Block, ...], list[Record]]:
        """The opening, which shows each shared datum, and what is then left for each part to say."""
        shared: list[Block] = []
        records, before = [], set()
        for part in self._parts:
            record = part._as_asked
            shown = {getattr(block, "key", "") for block in shared}
            shared += [
                block for block in filter(part._is_shared, record.question) if getattr(block, "key", "") not in shown
            ]
            own = [block for block in record.question if not part._is_shared(block)]
            said = set(map(reading_of, (*own, *record.given)))
            if part._source.shared and all(isinstance(block, Paragraph) for block in own):
                own = [*(block for block in own[:-1] if reading_of(block) not in before), *own[-1:]]
            if all(isinstance(block, Paragraph) for block in own):
                own = [block for block in own if not (isinstance(block, Paragraph) and block.is_introduction)]
            records.append(evolve(record, question=tuple(own)))
            before = said
        return (*self._own_statement, *self._opening, *shared), records

    @property
    def statement(self) -> str:
        """The opening and every part's question, as one line of text."""
        opening, records = self._wordings
        lines = [line for block in opening for line in block_lines(block, self._digits)]
        for part, record in zip(self._parts, records, strict=True):
            blocks = question_blocks(record, part._own_statement)
            lines += [f"({part.label})", *(line for block in blocks for line in block_lines(block, part._digits))]
        return " ".join(line.strip() for line in lines)

    def _pieces(self, show: Show) -> Iterator[tuple[PartSolution, tuple[Part, ...]]]:
        """Each part as it stands below the opening, under its label."""
        records = [part._printed for part in self._parts] if show == "answers" else self._wordings[1]
        for part, record in zip(self._parts, records, strict=True):
            first, *rest = parts_of(record, part._own_statement, part._marks, show)
            if show in ("solutions", "brief"):
                rest = [*part._carried_in(), *rest]
            heading = f"({part.label}) {part._problem.common.title or ''}".strip()
            yield part, (first._replace(heading=heading, marks=marks_label(part._marks)), *rest)

    def _opening_parts(self, show: Show) -> tuple[Part, ...]:
        if show == "answers" or not self._wordings[0]:
            return ()
        return (Part("question", "", self._wordings[0]),)

    def _section(self, show: Show, heading: str) -> Section:
        pieces = (piece for _, own in self._pieces(show) for piece in own)
        digits = max(part._digits for part in self._parts)
        return Section(heading, (*self._opening_parts(show), *pieces), digits, marks_label(self._marks))

    def _entry(self, show: Show) -> dict[str, Any]:
        return {**super()._entry(show), "parts": [part._entry(show) for part in self._parts]}

    def _quiz_wording(self) -> list[Asked]:
        from solver.papers.quiz.asking import asked
        from solver.render.moodle import Asked

        wording = [Asked(Section("", self._opening_parts("questions"), self._digits))]
        for part, own in self._pieces("questions"):
            wording.append(asked(Section("", own, part._digits), part._problem, part._record))
        return wording

    def _quiz_feedback(self, show: Show) -> Section:
        pieces = [
            piece
            for _, (first, *rest) in self._pieces(show)
            for piece in (first._replace(blocks=()), *(item for item in rest if item.role in ("step", "answer")))
        ]
        return Section("", tuple(pieces), self._digits)

    def __repr__(self) -> str:
        return f"<Solution in parts: {', '.join(part.kind for part in self._parts)}>"
