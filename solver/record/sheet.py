"""The sheet that a solver writes on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeAlias, TypedDict, TypeVar, Unpack, cast

from solver.algebra import write
from solver.algebra.evaluate import evaluate, free_symbols
from solver.algebra.formula import Applied, Formula, FormulaLike, Named, Relation, Style, Symbol, as_formula
from solver.algebra.scalar import Scalar
from solver.algebra.values import Function, Region, Samples, Value, written
from solver.errors import SelfCheckError
from solver.record.blocks import Block, Display, Figure, Paragraph, Quantity, Record, Step, Table, Text, text
from solver.record.figures import Chart, Drawing
from solver.record.slips import DEGREE_MODE, Reached, Revision, has_angle, in_degree_mode
from solver.record.substitution import worked_line
from solver.record.verify import Where, verify

V = TypeVar("V", bound=Value)
_LONGEST_PRECISE_SEQUENCE = 64  # longer ones may have been worked in doubles
Cell: TypeAlias = FormulaLike | str | Text


class Traits(TypedDict, total=False):
    """The optional fields of a `Quantity`."""

    about: str
    unit: str
    aliases: tuple[str, ...]
    group: str
    other_forms: Mapping[str, Callable[[], Iterable[Value]]]
    is_one_sided: bool


def cell(content: Cell) -> Text:
    return content if isinstance(content, tuple) else text("{}", content)


def named(name: str, value: V) -> Named[V]:
    """A value under a name, for use in formulas, that is no result of the working and so is not marked."""
    return Named(write.symbol_for(name), value)


class Sheet:
    """Collects the record, and checks each relation as it is written.

    A solver must go on from the `.value` of the quantity that it gets back, never from what it passed in. The
    checker replays the solver on a sheet with a `Revision`, and there that value may be the student's own.
    """

    def __init__(self, revision: Revision | None = None) -> None:
        self._revision = revision
        self._question: list[Block] = []
        self._given: list[Display] = []
        self._find: Text = ()
        self._title = ""
        self._steps: list[Step] = []
        self._blocks: list[Block] = self._question
        self._results: list[Block] = []
        self._answers: dict[str, Value] = {}
        self._quantities: dict[str, Quantity[Value]] = {}
        self._working: dict[str, Display] = {}
        self._slips: dict[str, int] = {}
        self._conventions: dict[str, int] = {}

    def record(self) -> Record:
        return Record(
            tuple(self._question),
            tuple(self._given),
            self._find,
            tuple(self._steps),
            tuple(self._results),
            self._answers,
            self._quantities,
            self._working,
            self._slips,
            self._conventions,
        )

    @contextmanager
    def step(self, title: str, weight: int = 1) -> Iterator[None]:
        """What is written before the first step is the question. A step in which nothing is written is dropped."""
        self._blocks, self._title = [], title
        yield
        if self._blocks:
            self._steps.append(Step(title, tuple(self._blocks), weight))

    def find(self, template: str, *values: FormulaLike | str) -> None:
        self._find = text(template, *values)

    def given(self, name: str, value: V, **traits: Unpack[Traits]) -> Quantity[V]:
        """A datum of the problem. Numbers are listed under Given; anything larger is displayed in the question."""
        quantity = self._declare(name, value, traits, is_given=True)
        if isinstance(value, Scalar):
            self._given.append(Display(write.eq(quantity, written(value, "exact")), quantity.unit))
        return quantity

    def let(
        self,
        name: str,
        formula: FormulaLike,
        *,
        lead: Formula | None = None,
        show: bool = True,
        boxed: bool = False,
        style: Style = "auto",
        slips: Mapping[str, FormulaLike] | None = None,
        **traits: Unpack[Traits],
    ) -> Quantity[Scalar]:
        """A number, printed as symbol = `lead` = formula = formula with numbers put in = value."""
        formula = self._slipped(as_formula(formula), slips)
        quantity = self._declare(name, evaluate(formula, exact=self._revision is None).tidy(), traits)
        if self._revision is None:
            line = worked_line(quantity, formula, quantity.value, style, lead)
            self._work(quantity, line, show, boxed)
            verify(line if show else write.eq(quantity, formula))
        return quantity

    def derive(
        self,
        name: str,
        value: V,
        *forms: Formula,
        show: bool = True,
        boxed: bool = False,
        where: Where | None = None,
        **traits: Unpack[Traits],
    ) -> Quantity[V]:
        """The result of a named operation, printed as symbol = each form. With no forms, the value is written out."""
        quantity = self._declare(name, value, traits)
        if self._revision is None:
            self._work(quantity, self._chain(quantity, list(forms) or [written(value)], where), show, boxed)
        return quantity

    def tabulate(
        self,
        name: str,
        formula: Formula,
        indices: range,
        slips: Mapping[str, FormulaLike] | None = None,
        exact: bool = False,
        **traits: Unpack[Traits],
    ) -> Quantity[Samples]:
        """The sequence of a formula's values, where the index is the one in the name. It prints nothing."""
        formula, symbol = self._slipped(formula, slips), write.symbol_for(name)
        index = cast(Symbol, cast(Applied, symbol).argument)
        values = (evaluate(formula, {index: Scalar.of(at)}, exact=exact).tidy() for at in indices)
        quantity = self._declare(name, Samples(tuple(values), indices.start), traits)
        self._work(quantity, write.eq(quantity, formula), show=False, boxed=False)
        return quantity

    def work_sample(
        self, sequence: Quantity[Samples], index: int, formula: Formula, style: Style = "auto", show: bool = True
    ) -> None:
        """Print how one sample of a sequence is worked, and check it against the sequence."""
        if self._revision is None:
            line = worked_line(sequence.at(index), formula, sequence.value.at(index), style)
            verify(line, tolerance=0 if len(sequence.value) <= _LONGEST_PRECISE_SEQUENCE else 1e-9)
            self._working[f"{sequence.key}@{index}"] = Display(line)
            self._blocks += [Display(line)] * show

    def slip(self, description: str) -> bool:
        """Whether to make this known slip: false, except when the checker tries it as an explanation."""
        self._slips.setdefault(description, len(self._quantities))
        return self._revision is not None and description in self._revision.variations

    def convention(self, description: str) -> bool:
        """Whether to follow this other textbook's convention: false, except when the checker tries it."""
        self._conventions.setdefault(description, len(self._quantities))
        return self._revision is not None and description in self._revision.variations

    def is_revised(self, quantities: Iterable[Quantity[Value]]) -> bool:
        """Whether the writer gave any of these. Of two routes to one result, a solver then follows theirs."""
        return self._revision is not None and any(quantity.key in self._revision.changes for quantity in quantities)

    def say(self, template: str, *values: FormulaLike | str) -> None:
        """Prose. A relation in it that has no free symbol is checked."""
        self._blocks.append(Paragraph(self._checked(text(template, *values))))

    def warn(self, template: str, *values: FormulaLike | str) -> None:
        self._blocks.append(Paragraph(self._checked(text(template, *values)), is_warning=True))

    def equate(
        self, *sides: FormulaLike, boxed: bool = False, unit: str = "", where: Where | None = None, tolerance: float = 0
    ) -> None:
        """A checked chain of equal sides, or one checked `Relation`."""
        relation = sides[0] if isinstance(sides[0], Relation) else write.eq(*sides)
        self.confirm(relation, where, tolerance)
        self._blocks.append(Display(relation, unit, boxed))

    def confirm(self, relation: Relation, where: Where | None = None, tolerance: float = 0) -> None:
        """Check a relation without printing it."""
        if self._revision is None:
            verify(relation, where, tolerance)

    def insist(self, holds: bool, claim: str) -> None:
        """Check a claim that is not a relation."""
        if self._revision is None and not holds:
            raise SelfCheckError(f"it is false that {claim}")

    def state(self, formula: Formula) -> None:
        """A definition or a condition. It is not a claim, so there is nothing to check."""
        self._blocks.append(Display(formula))

    def table(self, header: Sequence[Cell], rows: Iterable[Sequence[Cell]]) -> None:
        if self._revision is None:
            body = tuple(tuple(self._checked(cell(content)) for content in row) for row in rows)
            self._blocks.append(Table(tuple(map(cell, header)), body))

    def figure(self, caption: Cell, draw: Callable[[], Chart | Drawing]) -> None:
        self._blocks.append(Figure(cell(caption), draw))

    def add(self, block: Block) -> None:
        self._blocks.append(block)

    def answer(self, key: str, value: Value | Named[Value] | int) -> None:
        """An entry of the solution's `answers`."""
        is_count = isinstance(value, int) and not isinstance(value, bool)
        self._answers[key] = (
            value.value if isinstance(value, Named) else Scalar.of(value) if is_count else cast(Value, value)
        )

    def result(self, content: Quantity[Value] | Block | Cell) -> None:
        """A line of the closing answer, which is also what an answer key prints."""
        if isinstance(content, Quantity):
            working = self._working.get(content.key)
            final = cast(Relation, working.formula).parts[-1] if working else written(content.value)
            self._results.append(Display(write.eq(content, final), content.unit))
        elif isinstance(content, Formula):
            self._results.append(Display(content))
        else:
            self._results.append(content if isinstance(content, Block) else Paragraph(self._checked(cell(content))))

    def _slipped(self, formula: Formula, slips: Mapping[str, FormulaLike] | None) -> Formula:
        for description, wrong in (slips or {}).items():
            formula = as_formula(wrong) if self.slip(description) else formula
        return in_degree_mode(formula) if has_angle(formula) and self.slip(DEGREE_MODE) else formula

    def _declare(self, name: str, value: V, traits: Traits, is_given: bool = False) -> Quantity[V]:
        key = name
        while key in self._quantities:
            key += "+"
        revision = self._revision
        if revision is not None and key != revision.target and key in revision.changes:
            value = cast(V, revision.changes[key](value))
        quantity = Quantity(write.symbol_for(name), value, name, key, is_given=is_given, step=self._title, **traits)
        if revision is not None and key == revision.target:
            raise Reached(quantity)
        self._quantities[key] = quantity
        return quantity

    def _chain(self, quantity: Quantity[Value], forms: list[Formula], where: Where | None = None) -> Relation:
        if isinstance(quantity.value, Region):
            return Relation((quantity, forms[-1]), (":",))
        line = write.eq(quantity, *forms)
        is_own_body = isinstance(quantity.value, Function) and forms == [quantity.value.body]
        if not is_own_body and not isinstance(quantity.value, bool | str | None) and quantity.value != ():
            self.confirm(line, where)
        return line

    def _work(self, quantity: Quantity[Value], line: Relation, show: bool, boxed: bool) -> None:
        self._working[quantity.key] = display = Display(line, quantity.unit, boxed)
        if show:
            self._blocks.append(display)

    def _checked(self, content: Text) -> Text:
        for piece in content:
            if isinstance(piece, Relation) and not free_symbols(piece):
                self.confirm(piece)
        return content


def replay(work: Callable[[Sheet], None], revision: Revision) -> Quantity[Value] | None:
    """The revision's target as the working reaches it, unchecked; None if it is never reached."""
    try:
        work(Sheet(revision))
    except Reached as reached:
        return reached.quantity
    return None
