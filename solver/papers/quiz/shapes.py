"""The boxes that each answer can be asked in."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from solver.algebra import write
from solver.algebra.ratio import Ratio, with_repeats
from solver.algebra.scalar import Scalar
from solver.algebra.values import Condition, Function, Region, Samples
from solver.papers.quiz import facts, filters, signals
from solver.papers.quiz.subject import Group, Subject
from solver.render.moodle_cloze import Field

# The boxes that one answer could fill, the most telling first, each with its place on the page.
Offer: TypeAlias = list[tuple[int, Group]]

_ROOTS = ("poles", "zeros", "digital_poles", "digital_zeros", "poles_cascade")
_AT_FREQUENCIES = ("magnitude", "phase", "group_delay", "phase_delay")
# Their H(z) may be advanced, or hold common factors, so it has no one set of coefficients.
_ANALYSED = ("system", "difference-equation", "z-transform", "equalizer")


def groups_for(subject: Subject, name: str) -> Iterable[tuple[int, Group]]:
    """The most telling first, each with its place on the page."""
    answers: Any = subject.record.answers
    value, words = answers.get(name), subject.record.wordings.get(name, (name,))
    if "forms" in answers and name in (*filters.COUNTS, "forms", "diagram", "counts"):
        return filters.counts(subject, (name,) if name in filters.COUNTS else filters.COUNTS)
    if subject.kind.startswith("fir-") and name in ("h", "hd", "w", "Hz"):
        name = name.replace("Hz", "h")
        return signals.taps(subject, name, answers[name]) if isinstance(answers[name], Samples) else ()
    if (subject.kind, name) == ("realize", "coefficients") and {"k", "sections"} & answers.keys():
        return groups_for(subject, "k" if "k" in answers else "sections")
    if name in ("equation", "diagram") or (subject.kind, name) == ("realize", "coefficients"):
        system = answers.get("Hz")
        if not isinstance(system, Ratio):
            return ()
        return filters.coefficients(subject, name, system, ("the system function",))
    if isinstance(value, Ratio) and subject.kind not in _ANALYSED and name != "C_N":
        return filters.coefficients(subject, name, value, words)
    if isinstance(value, Samples) or (isinstance(value, Function) and value.variable in write.SEQUENCE_INDICES):
        return signals.samples(subject, name, value)
    if value is None and (subject.kind, name) in (("convolution", "y"), ("correlation", "r")):
        return signals.samples(subject, name, None)
    return enumerate(_in_page_order(subject, name, value))


def _in_page_order(subject: Subject, name: str, value: Any) -> Iterable[Group]:
    match subject.kind, name, value:
        case "z-transform", "X", _:
            return signals.point_values(subject, name, value, "z")
        case "dtft", "X", None:
            return signals.point_values(subject, name, None, "omega")
        case _, _, Ratio() | Function():
            return signals.point_values(subject, name, value, "x" if name == "C_N" else value.variable.name)
        case _, "roc", Region() | None:
            return [facts.region(subject, value)]
        case _ if name in facts.CHOICES:
            return facts.choice(name, value)
        case "quantization", "quantized" | "error" | "word", _:
            return facts.per_value(subject, name, value)
        case _, _, bool() | Condition():
            return [facts.verdict(subject, name, value)]
        case _, _, Scalar() | None:
            return facts.number(subject, name, value)
        case _, _, tuple():
            return _of_list(subject, name, value)
    return ()


def _of_list(subject: Subject, name: str, items: tuple[Any, ...]) -> Iterable[Group]:
    system = subject.record.answers.get("Hz")
    if name in _ROOTS:
        return filters.roots(subject, name, items, subject.record.wordings[name])
    if name in ("sections", "sos") and isinstance(system, Ratio):
        return _of_sections(subject, name, system.filled(subject.evaluator))
    if name in (*_AT_FREQUENCIES, "values"):
        return facts.at_frequencies(subject, name, items)
    if name == "components":
        return [group for rank, item in enumerate(items) for group in _of_component(subject, rank, item)]
    if name == "regions":
        return [(Field(name, ("The number of possible regions of convergence:",), len(items)),)]
    if name == "bands":
        return facts.bands(items)
    if name == "coefficients":
        return filters.chebyshev_terms(subject, items)
    return facts.short_list(subject, name, items)


def _of_sections(subject: Subject, name: str, system: Ratio) -> Iterable[Group]:
    """Sections may be paired and scaled in many ways, but their roots are always the same."""
    if system.below:
        return filters.roots(subject, name, with_repeats(system.poles), ("the poles of all the sections",))
    return filters.roots(subject, f"{name} zeros", with_repeats(system.zeros), ("the zeros of all the sections",))


def _of_component(subject: Subject, rank: int, component: Ratio) -> Iterable[Group]:
    return signals.point_values(subject, f"E_{rank}", component, "z")
