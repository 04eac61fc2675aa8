"""A problem's `assume` and `values`, and the steps that follow its working in letters."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

import sympy
from attrs import evolve

from solver.algebra import write
from solver.algebra.assumptions import Assumptions
from solver.algebra.evaluate import evaluate
from solver.algebra.formula import Formula, Number, Relation, Symbol
from solver.algebra.letters import comparisons
from solver.algebra.scalar import Scalar
from solver.errors import InputError, nearest
from solver.notation.plain import plain
from solver.reading.maths import read_formula, require_symbols
from solver.reading.readers import as_items, as_text, read_number, split_outside_brackets, without_outer_brackets
from solver.reading.schema import Reader
from solver.reading.units import with_subscripts
from solver.record.blocks import Block, Display, Paragraph, Record, Step, Table, text
from solver.record.narrowing import brief

MOST_LETTERS = 16
_MOST_SPECIAL_CASES = 2
_HARMLESS = re.compile(r"\w+ (?:is )?(?:real|(?:a )?(?:positive )?(?:integer|whole number))")


def _pieces(raw: object) -> list[str]:
    if isinstance(raw, str):
        listed = without_outer_brackets(raw) if raw.strip().startswith(("[", "{")) else raw
        return split_outside_brackets(re.sub(r"\band\b|,(?!\d)", ";", listed), ";")
    # SymPy settles a condition that its symbols already meet, such as a > 0 for a positive a.
    return [piece for item in as_items(raw) if item is not sympy.true for piece in _pieces(as_text(item))]


def _read_conditions(raw: object) -> tuple[Relation, ...]:
    conditions = []
    for typed in (piece for piece in _pieces(raw) if not _HARMLESS.fullmatch(piece)):
        relation = read_formula(typed)
        if not isinstance(relation, Relation) or not set(relation.signs) <= set("<≤=≠≥>"):
            raise InputError(f'"{typed[:60]}" is not a condition', 'Write it like "|a| < 1" or "a != b".')
        for side in relation.parts:
            require_symbols(side, ())
        conditions.append(relation)
    return tuple(conditions)


def _read_values(raw: object) -> dict[str, Scalar]:
    pairs = list(raw.items()) if isinstance(raw, Mapping) else [piece.partition("=")[::2] for piece in _pieces(raw)]
    values = {}
    for typed, number in pairs:
        letter, value = read_formula(with_subscripts(str(typed))), read_number(number)
        if not isinstance(letter, Symbol) or letter in write.CONSTANTS or value.is_symbolic or not value.is_real:
            raise InputError(f"{str(typed)[:40]} is not a letter with a real number", "Write it like { a = 0.5 }.")
        values[letter.name] = value
    return values


CONDITIONS = Reader(_read_conditions, 'a condition such as "|a| < 1", or a list')
VALUES = Reader(_read_values, "a table such as { a = 0.5 }")


def take_up(assumptions: Assumptions, conditions: Sequence[Relation], values: Mapping[str, Scalar]) -> None:
    """Add the conditions to what reading has found of the letters, and refuse what cannot be."""
    if len(assumptions.letters) > MOST_LETTERS:
        raise InputError(f"the problem is past the limit of {MOST_LETTERS} letters", "Give some of them numbers.")
    if unknown := [name for name in values if name not in assumptions.letters]:
        close = nearest(unknown[0], assumptions.letters)
        mend = f"Did you mean {close[0]}?" if close else "Remove it."
        raise InputError(f"the problem has no letter {unknown[0]}", mend, "values")
    for condition in conditions:
        for link in comparisons(condition):
            assumptions.assume(link)
    if assumptions.contradiction():
        listed = " and ".join(map(plain, conditions))
        raise InputError(
            f"no values were found that meet {listed}, which seem to contradict each other",
            "Mend or remove one.",
            "assume",
        )
    for condition in conditions:
        if _breaks_any([condition], values):
            raise InputError(f"these values contradict {plain(condition)}", "Mend one of the two.", "values")


def _equations(values: Mapping[str, Scalar]) -> Formula:
    return write.listing(write.eq(Symbol(name), Number(value, "exact")) for name, value in values.items())


def with_conditions(record: Record, conditions: Sequence[Relation], values: Mapping[str, Scalar]) -> Record:
    """The question states them as data, so they stay under a lecturer's own wording."""
    added: list[Block] = []
    if conditions:
        added += [Paragraph(("Assume that",)), Display(write.listing(conditions), key="assume")]
    if values:
        added += [Paragraph(("Work in letters, and then put in",)), Display(_equations(values), key="values")]
    return evolve(record, question=(*record.question, *added))


def with_numbers(record: Record, numeric: Record, values: Mapping[str, Scalar]) -> Record:
    """Values that the working in letters has ruled out cannot be put into its result, so they are worked afresh."""
    heading = _equations(values)
    lead = Paragraph(text("With {}:", heading), is_finding=True)
    step = Step("Put in the numbers", (lead, *_maths_of(numeric.results)))
    if _is_ruled_out(record, numeric, values):
        lead = Paragraph(text("That assumption fails for {}, where instead:", heading), is_finding=True)
        step = _fresh_start(numeric, heading)
    work = [item for item in record.steps if not item.is_check]
    checks = [item for item in record.steps if item.is_check]
    return evolve(
        record, steps=(*work, *checks, step), results=(*record.results, lead, *numeric.results), answers=numeric.answers
    )


def _is_ruled_out(record: Record, numeric: Record, values: Mapping[str, Scalar]) -> bool:
    """Whether the values break a stated condition, or cancel a pole that the working took to stay."""
    if _breaks_any(record.provisos, values):
        return True
    general, special = (found.answers.get("poles") for found in (record, numeric))
    if isinstance(general, tuple) and isinstance(special, tuple) and record.has_caveats:
        return len(special) < len(general)
    return record.answers.get("stable") is False and numeric.answers.get("stable") is True


def _breaks_any(conditions: Iterable[Relation], values: Mapping[str, Scalar]) -> bool:
    point = {name: float(value) for name, value in values.items()}
    links = (link for condition in conditions for link in comparisons(condition))
    return any(link.letters <= point.keys() and not link.holds_at(point) for link in links)


def _fresh_start(case: Record, heading: Formula) -> Step:
    """The brief working of a special case."""
    lines = [block for step in brief(case.steps, ()) for block in step.blocks]
    lead = Paragraph(text("The working above does not hold for {}, so start again.", heading), is_finding=True)
    return Step(f"The case {plain(heading)}", (lead, *lines))


def _maths_of(results: Sequence[Block]) -> Iterator[Block]:
    for block in results:
        if isinstance(block, Display):
            yield evolve(block, is_boxed=False)
        elif isinstance(block, Paragraph):
            yield evolve(block, is_finding=True)
        elif isinstance(block, Table):
            yield block


def special_cases(record: Record) -> list[dict[str, Scalar]]:
    """The values that the working left out. A letter at zero only removes a term, so it needs no case."""
    cases = []
    for proviso in (item for item in record.provisos if item.signs == ("≠",)):
        left, right = map(evaluate, proviso.parts)
        if left.is_symbolic and left.expression.is_Symbol and right:
            letter, value = (right, left) if right.expression.is_Symbol else (left, right)
            cases.append({letter.expression.name: value})
    return cases if len(cases) <= _MOST_SPECIAL_CASES else []


def with_case(record: Record, case: Record, values: Mapping[str, Scalar]) -> Record:
    heading = _equations(values)
    results = (*record.results, Paragraph(text("If instead {}:", heading)), *_maths_of(case.results))
    return evolve(record, steps=(*record.steps, _fresh_start(case, heading)), results=results)
