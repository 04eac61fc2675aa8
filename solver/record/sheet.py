"""The sheet that a solver writes on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TypedDict, TypeVar, Unpack, cast

from solver.algebra import write
from solver.algebra.evaluate import Evaluator, evaluate
from solver.algebra.formula import Applied, Formula, FormulaLike, Named, Relation, Style, Symbol, as_formula
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.values import Condition, Function, Region, Samples, Value, written
from solver.errors import InputError
from solver.record import narrowing
from solver.record.asks import Ask, keys_for, request, wording_of
from solver.record.blocks import Display, Paragraph, Quantity, Record, text
from solver.record.page import Page
from solver.record.provisos import bears_on
from solver.record.slips import DEGREE_MODE, Reached, Revision, has_angle, in_degree_mode
from solver.record.substitution import worked_line
from solver.record.verify import Where, verify

V = TypeVar("V", bound=Value)
_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<", "=": "≠", "≠": "="}


class Traits(TypedDict, total=False):
    """The optional fields of a `Quantity`."""

    about: str
    unit: str
    aliases: tuple[str, ...]
    also_called: tuple[str, ...]
    group: str
    partner: str
    choice: tuple[Scalar, Scalar] | None
    is_aside: bool
    other_forms: Mapping[str, Callable[[], Iterable[Value]]]
    is_one_sided: bool


def named(name: str, value: V, unit: str = "") -> Named[V]:
    """A value under a name, for use in formulas, that is no result of the working and so is not marked."""
    symbol = write.symbol_for(name)
    return Quantity(symbol, value, unit=unit) if unit else Named(symbol, value)


class Sheet(Page):
    """A page whose values are named quantities. The answers, the self-check and the marking all come from them.

    A solver must go on from the `.value` of the quantity that it gets back, never from what it passed in. The
    checker replays the solver on a sheet with a `Revision`, and there that value may be the student's own.
    """

    def __init__(self, revision: Revision | None = None) -> None:
        super().__init__(is_replay=revision is not None)
        self._revision = revision
        self.is_marking = revision is not None and revision.is_marking
        self._given: list[Display] = []
        self._asks: dict[str, Ask] = {}
        self._on_demand: dict[str, Callable[[], None]] = {}
        self._declared_after: dict[Named[Value] | None, int] = {}
        self._quantities: dict[str, Quantity[Value]] = {}
        self._working: dict[str, Display] = {}
        self._slips: dict[str, int] = {}
        self._conventions: dict[str, int] = {}

    def record(self, find: Sequence[str] = ()) -> Record:
        """With names to `find`, just the question, the steps and the closing answer for those."""
        wanted = keys_for(find, self._asks)
        for key in filter(self._on_demand.__contains__, wanted):
            self._on_demand.pop(key)()
        left_out = self._tasks if wanted else self._settings
        question = [block for block in self._question if not any(block is other for other in left_out)]
        if wanted:
            question.append(Paragraph(request(wanted, self._asks, self._method)))
            steps = narrowing.steps_for(wanted, self._steps, self._asks)
            results = narrowing.results_for(wanted, self._results, self._asks)
        else:
            steps = narrowing.usual_steps(self._steps)
            results = [block for block, _ in self._results if not block.is_on_request]
        steps, results = narrowing.boxed_once(steps, results)
        steps, results = narrowing.with_caveats(steps, results, self._caveats)
        results += self._unused
        provisos = [item for item, purpose in self._provisos if not (purpose and wanted) or purpose & set(wanted)]
        provisos = [item for item in provisos if bears_on(item, results)]
        if provisos:
            results.append(Paragraph(text("This holds for {}.", write.listing(provisos))))
        answers = {key: ask.quantity for key, ask in self._asks.items() if not ask.is_offer or key in wanted}
        return Record(
            tuple(question),
            tuple(self._given),
            () if wanted else self._find,
            tuple(step for step in steps if step.blocks),
            tuple(results),
            {key: answer.value if answer else None for key, answer in answers.items()},
            self._quantities,
            self._working,
            self._slips,
            self._conventions,
            {key: wording_of(key, ask) for key, ask in self._asks.items()},
            tuple(wanted),
            tuple(provisos),
            bool(self._caveats),
            {key: answer.unit for key, answer in answers.items() if isinstance(answer, Quantity)},
        )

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
            verify(line)
            self._working[f"{sequence.key}@{index}"] = Display(line)
            if show:
                self.add(Display(line))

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

    def judge(self, name: str, test: Relation, yes: str = "", no: str = "", **traits: Unpack[Traits]) -> Quantity[bool]:
        """Whether a comparison of two numbers holds. Prints `yes` or `no`, with the true comparison at its `{}`."""
        holds = Evaluator({}, exact=False).holds(test)
        if template := yes if holds else no:
            found = test if holds else Relation(test.parts, (_OPPOSITE[test.signs[0]],))
            self.conclude(template, *[found] * template.count("{}"))
        return self.derive(name, holds, show=False, **traits)

    def answer(self, key: str, quantity: Named[Value] | None, asks: str = "") -> None:
        """An entry of `answers`; None where there is no such thing. A question `asks` for "the order {}", say."""
        self._asks[key] = Ask(quantity, asks, self._declared_after.get(quantity, len(self._steps)))

    def offer(self, key: str, quantity: Named[Value] | None, asks: str = "") -> None:
        """Something that is an answer only when a question asks for it."""
        self.answer(key, quantity, asks)
        self._asks[key] = self._asks[key]._replace(is_offer=True)

    def offer_on_demand(self, key: str, work: Callable[[], None], asks: str = "") -> None:
        """An offer that is too costly to work unasked. `work` makes it. A script may hold it, so a replay works it."""
        self.offer(key, None, asks)
        if self.is_replay:
            with suppress(InputError, Undefined):
                work()
        else:
            self._on_demand[key] = work

    def result(self, content: Named[Value] | Relation) -> None:
        """A line of the closing answer, which an answer key also prints: a quantity, or a relation that is tested."""
        if isinstance(content, Relation):
            subject = content.parts[0]
            self._close_with(Display(self.confirm(content)), [subject] if isinstance(subject, Named) else [])
            return
        unit = content.unit if isinstance(content, Quantity) else ""
        if isinstance(content, Quantity) and content.key in self._working:
            final = cast(Relation, self._working[content.key].formula).parts[-1]
        else:
            final = written(content.value)
        self._close_with(Display(self._subject_line(content, [final]), unit), [content])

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
        self._declared_after[quantity] = len(self._steps)
        return quantity

    def _subject_line(self, quantity: Named[Value], forms: list[Formula]) -> Relation:
        if isinstance(quantity.value, Region | Condition):
            return Relation((quantity, forms[-1]), (":",))
        return write.eq(quantity, *forms)

    def _chain(self, quantity: Quantity[Value], forms: list[Formula], where: Where | None = None) -> Relation:
        line = self._subject_line(quantity, forms)
        is_own_body = isinstance(quantity.value, Function) and forms == [quantity.value.body]
        has_numbers = (
            not isinstance(quantity.value, Region | Condition | bool | str | dict | None) and quantity.value != ()
        )
        if has_numbers and not is_own_body:
            self.confirm(line, where)
        return line

    def _work(self, quantity: Quantity[Value], line: Relation, show: bool, boxed: bool) -> None:
        self._working[quantity.key] = display = Display(line, quantity.unit, boxed)
        if show:
            self.add(display)


def replay(work: Callable[[Sheet], None], revision: Revision) -> Quantity[Value] | None:
    """The revision's target as the working reaches it, unchecked; None if it is never reached."""
    try:
        work(Sheet(revision))
    except Reached as reached:
        return reached.quantity
    return None
