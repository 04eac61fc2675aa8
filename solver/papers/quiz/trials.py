"""The answers that a student may reach with rounded numbers, by each route that the solution shows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate
from typing import Any, TypeAlias

from solver.algebra.formula import Derivative, Evaluated, Formula, Iterated, Named, Number, Relation
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import J, Scalar
from solver.algebra.to_ratio import to_ratio
from solver.algebra.values import LONGEST_WRITTEN_SEQUENCE, Function, Samples, Value
from solver.errors import InputError, SelfCheckError
from solver.papers.quiz.facts import asked_frequencies
from solver.papers.quiz.rounding import Calculator, needs_rounding
from solver.papers.quiz.signals import FOURIER_KINDS
from solver.papers.quiz.subject import Subject
from solver.record.blocks import Display, Quantity
from solver.record.sheet import Sheet
from solver.record.slips import BREAKDOWNS, Revision

Answers: TypeAlias = Mapping[str, Value]
Route: TypeAlias = Callable[[Calculator], Value]

DEAD_ENDS = (*BREAKDOWNS, SelfCheckError)
_RECURSIVE_KINDS = ("inverse-z", "difference-equation", "system", "quantization", "analog-to-digital")
_EXACT_DFT_LENGTHS = (1, 2, 4)
_FROM_SPECTRUM: dict[str, Callable[[Scalar], Scalar]] = {
    "values": Scalar.inexact,
    "magnitude": abs,
    "phase": Scalar.angle,
}


def replays(subject: Subject, calculators: Sequence[Calculator]) -> Iterator[Answers]:
    """The answers of the solver when it is run again: first unrounded, and then rounding each named quantity."""
    problem = subject.problem
    if problem.common.values:
        problem = problem.with_values(problem.common.values)

    def run(changes: Mapping[str, Callable[[Value], Value]]) -> tuple[Mapping[str, Quantity[Value]], Answers]:
        sheet = Sheet(Revision("", changes))
        problem.run(sheet)
        record = sheet.record()
        answers = dict(record.answers)
        for name in set(subject.record.wanted) - answers.keys():
            with suppress(InputError):  # a replay does not declare every answer
                answers |= sheet.record([name]).answers
        return record.quantities, answers

    try:
        quantities, answers = run({})
    except DEAD_ENDS:
        return
    written = [key for key, quantity in quantities.items() if not _is_used_as_typed(quantity)]
    if all(calculators[0].rounded(quantities[key].value) == quantities[key].value for key in written):
        return
    undeclared = {name: value for name, value in subject.record.answers.items() if name not in answers}
    sources = {name: source for name, value in undeclared.items() if (source := _source(value, quantities))}
    for calculator in (None, *calculators):
        with suppress(*DEAD_ENDS):
            found, reached = run(dict.fromkeys(written, calculator.rounded)) if calculator else (quantities, answers)
            if found.keys() == quantities.keys():  # or else it took another branch, as when a double pole splits
                yield {**reached, **{name: read(found[key].value) for name, (key, read) in sources.items()}}


def _is_used_as_typed(quantity: Quantity[Value]) -> bool:
    """Data in decimals are copied with all their digits. Others, such as 0.2π or an earlier answer, are rounded."""

    def is_decimal(number: Scalar) -> bool:
        return number.fraction is not None and 10**12 % number.fraction.denominator == 0

    match quantity.value:
        case Scalar() as number:
            numbers: Sequence[Scalar] = (number,)
        case Samples(values):
            numbers = values
        case Ratio() as ratio:
            numbers = (*ratio.numerator.coefficients, *ratio.denominator.coefficients)
        case _:
            return False
    return quantity.is_given and all(map(is_decimal, numbers))


def _source(answer: Value, quantities: Mapping[str, Quantity[Value]]) -> tuple[str, Callable[[Any], Value]] | None:
    """The key of the last quantity that holds this answer, and how to read the answer from it."""
    for key, quantity in reversed(list(quantities.items())):
        readers: list[Callable[[Any], Value]] = [lambda value: value]
        if isinstance(answer, tuple) and isinstance(quantity.value, Ratio) and quantity.value.below:
            readers += [lambda ratio: with_repeats(ratio.poles), lambda ratio: with_repeats(ratio.zeros)]
        for read in readers:
            if read(quantity.value) == answer:
                return key, read
    return None


def last_steps(subject: Subject, answer: Value, name: str) -> Iterator[Route]:
    """Each way to finish this answer on a calculator, such as adding up the sections that a line shows."""
    yield lambda calculator: calculator.rounded(answer)
    if isinstance(answer, Samples):
        yield partial(_as_sums, subject, answer)
    elif isinstance(answer, Scalar):
        yield from (partial(Calculator.value, formula=form) for form in _printed_forms(subject, answer))
    elif isinstance(answer, Ratio):
        yield from (partial(_multiplied_out, form, answer) for form in _printed_forms(subject, answer))
    elif isinstance(answer, tuple) and name in _FROM_SPECTRUM:
        spectrum = subject.record.answers.get("response") or subject.record.answers.get("X")
        if isinstance(spectrum, Function):
            yield partial(_at_frequencies, subject, spectrum, _FROM_SPECTRUM[name], answer)


def _printed_forms(subject: Subject, answer: Value) -> Iterator[Formula]:
    """The sides of each line that begins with this answer, if they are short and need only arithmetic."""
    blocks = [*(block for step in subject.record.steps for block in step.blocks), *subject.record.working.values()]
    forms: list[Formula] = []
    for block in blocks:
        match block:
            case Display(Relation((Named(_, value), *sides), signs)) if set(signs) == {"="} and value == answer:
                forms += sides
    for form in dict.fromkeys(forms):
        nodes = list(form.walk())
        is_short = sum(isinstance(node, Number) for node in nodes) <= 4 * LONGEST_WRITTEN_SEQUENCE
        if is_short and not any(isinstance(node, Iterated | Derivative | Evaluated) for node in nodes):
            yield form


def _multiplied_out(form: Formula, answer: Ratio, calculator: Calculator) -> Ratio:
    return to_ratio(calculator.with_rounded_constants(form), answer.variable)


def _at_frequencies(
    subject: Subject,
    spectrum: Function,
    read: Callable[[Scalar], Scalar],
    answer: tuple[Value, ...],
    calculator: Calculator,
) -> Value:
    return tuple(
        read(spectrum.evaluate_at(frequency, calculator)) if isinstance(value, Scalar) and value else value
        for frequency, value in zip(asked_frequencies(subject), answer, strict=False)
    )


def _as_sums(subject: Subject, sequence: Samples, calculator: Calculator) -> Samples:
    """Each sample is a sum of rounded terms that are about as large as the largest sample.

    In a recursion only the earlier samples count. The page shows few of these sums, so they cannot be read from it.
    """
    has_twiddles = subject.kind in FOURIER_KINDS and len(sequence) not in _EXACT_DFT_LENGTHS
    if sequence.parameters or not (has_twiddles or any(map(needs_rounding, sequence.values))):
        return sequence
    sizes = [abs(complex(value)) for value in sequence.values]
    scales = list(accumulate(sizes, max)) if subject.kind in _RECURSIVE_KINDS else [max(sizes)] * len(sizes)
    direction = Scalar.of(1) if all(value.is_real for value in sequence.values) else (1 + J).inexact()
    errors = {scale: calculator.error(scale, "sum") * direction for scale in set(scales) if scale}
    values = (value.inexact() + errors.get(scale, 0) for value, scale in zip(sequence.values, scales, strict=True))
    return Samples(tuple(values), sequence.start)
