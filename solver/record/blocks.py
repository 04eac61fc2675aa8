"""What a finished solution is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias, TypeVar

from attrs import evolve, field, frozen

from solver.algebra.formula import Formula, FormulaLike, Named, Relation, as_formula
from solver.algebra.scalar import Scalar
from solver.algebra.values import Value
from solver.record.figures import Chart, Drawing, Picture

V_co = TypeVar("V_co", covariant=True)

Text: TypeAlias = tuple[str | Formula, ...]


def text(template: str, *values: FormulaLike | str | Text) -> Text:
    """Prose with a formula, a number or more prose in place of each `{}`."""
    first, *rest = template.split("{}")
    pieces: list[str | Formula] = [first]
    for value, after in zip(values, rest, strict=True):
        if isinstance(value, tuple):
            pieces += [*value, after]
        else:
            pieces += [value if isinstance(value, str) else as_formula(value), after]
    return tuple(piece for piece in pieces if piece != "")


@frozen(eq=False)
class Quantity(Named[V_co]):
    """A named value of the working. In a formula it prints as its symbol.

    `key` is the name, made unique. Quantities of one `group`, such as the poles, may be numbered in any order.
    `other_forms` are other values that a writer may rightly mean by the name, under the convention named.
    A signal that `is_one_sided` is asked for only from n = 0 on.

    An alias means this quantity to nearly every writer; a name that it is `also_called` may mean something else. One
    that `is_aside` belongs to another route. Any value within `choice` is a right design. A residue's `partner` is
    the key of its pole.
    """

    name: str = ""
    key: str = ""
    about: str = ""
    unit: str = ""
    aliases: tuple[str, ...] = ()
    also_called: tuple[str, ...] = ()
    group: str = ""
    partner: str = ""
    choice: tuple[Scalar, Scalar] | None = None
    is_aside: bool = False
    is_given: bool = False
    is_one_sided: bool = False
    step: str = ""
    other_forms: Mapping[str, Callable[[], Iterable[Value]]] = field(factory=dict)


@frozen
class _Block:
    """One that is `only_for` some answers is a side branch, which the rest of the working does not build on.

    If it `is_on_request`, it is printed only when a question asks for one of them.
    """

    only_for: frozenset[str] = field(default=frozenset(), kw_only=True)
    is_on_request: bool = field(default=False, kw_only=True)


@frozen
class Paragraph(_Block):
    """A finding is part of the argument; other prose only explains it."""

    text: Text
    is_warning: bool = False
    is_finding: bool = False
    is_introduction: bool = False


@frozen
class Display(_Block):
    """In a question, `key` is the problem's key whose value it shows."""

    formula: Formula
    unit: str = ""
    is_boxed: bool = False
    key: str = ""


@frozen
class Table(_Block):
    """One that `is_teaching` spells out arithmetic that an examiner's model answer takes as read."""

    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    is_teaching: bool = False


@frozen
class Tableau(_Block):
    """Figures set out in columns as on paper, such as a long division. A rule is (below row, first, last column)."""

    rows: tuple[tuple[Text, ...], ...]
    rules: tuple[tuple[int, int, int], ...]


@frozen
class Figure(_Block):
    """`draw` is called only by a format that shows pictures. One that `is_asked` is itself an answer."""

    caption: Text
    draw: Callable[[], Chart | Drawing | Picture]
    is_asked: bool = False
    key: str = ""  # as for a display
    alt: str = ""  # a lecturer's own description of it


Block: TypeAlias = Paragraph | Display | Table | Tableau | Figure


@frozen
class Step:
    """`weight` is the step's share of the marks, against the other steps."""

    title: str
    blocks: tuple[Block, ...]
    weight: int = 1
    is_check: bool = False


@frozen
class Record:
    question: tuple[Block, ...]
    given: tuple[Display, ...]
    find: Text
    steps: tuple[Step, ...]
    results: tuple[Block, ...]
    answers: Mapping[str, Value]
    quantities: Mapping[str, Quantity[Value]]
    working: Mapping[str, Display]
    # Each variation, with how many quantities had been declared before it could make a difference.
    slips: Mapping[str, int]
    conventions: Mapping[str, int]
    # How a question words each answer, and the keys that this one asks for, if not all.
    wordings: Mapping[str, Text] = field(factory=dict)
    wanted: tuple[str, ...] = ()
    # The conditions on its letters that the working took to hold.
    provisos: tuple[Relation, ...] = ()
    has_caveats: bool = False
    units: Mapping[str, str] = field(factory=dict)  # of the answers that have one


def subject_of(block: Block | None) -> Formula | None:
    """The left side of a displayed relation."""
    if isinstance(block, Display) and isinstance(block.formula, Relation):
        return block.formula.parts[0]
    return None


def with_formulas(block: Block, change: Callable[[Formula], Formula]) -> Block:
    """The block with `change` applied to each formula of its prose, its display or its cells."""

    def changed(content: Text) -> Text:
        return tuple(piece if isinstance(piece, str) else change(piece) for piece in content)

    match block:
        case Display(formula):
            return evolve(block, formula=change(formula))
        case Paragraph(content):
            return evolve(block, text=changed(content))
        case Table(_, rows) | Tableau(rows):
            return evolve(block, rows=tuple(tuple(map(changed, row)) for row in rows))
    return block
