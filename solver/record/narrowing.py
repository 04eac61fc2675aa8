"""The part of a solution that its question needs: everything, just some answers, or an examiner's brief form."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from attrs import evolve

from solver.algebra import write
from solver.algebra.formula import Formula, Named, Relation
from solver.algebra.values import Condition, Region, written
from solver.record.asks import Ask, wording_of
from solver.record.blocks import Block, Display, Figure, Paragraph, Step, Table, Text, subject_of, text

Result = tuple[Block, Sequence[Named[Any]]]


def usual_steps(steps: Sequence[Step]) -> list[Step]:
    return [evolve(step, blocks=tuple(block for block in step.blocks if not block.is_on_request)) for step in steps]


def steps_for(wanted: Collection[str], steps: Sequence[Step], asks: Mapping[str, Ask]) -> list[Step]:
    """The main line as far as the last wanted answer, and the side branches that serve one."""

    def serves(block: Block) -> bool:
        return not block.only_for.isdisjoint(wanted)

    branches = [at for at, step in enumerate(steps, 1) if not step.is_check and any(map(serves, step.blocks))]
    last = max([*branches, *(asks[key].steps_before for key in wanted)])
    kept = []
    for at, step in enumerate(steps, 1):
        is_main = at <= last and not step.is_check
        blocks = (block for block in step.blocks if serves(block) or (is_main and not block.only_for))
        kept.append(evolve(step, blocks=tuple(blocks)))
    return kept


def results_for(wanted: Sequence[str], results: Sequence[Result], asks: Mapping[str, Ask]) -> list[Block]:
    """The closing lines that are about these answers alone, and a plain line for each that has none."""
    kept: list[Block] = []
    covered: set[str] = set()
    for block, sources in results:
        about = {key for key, ask in asks.items() if ask.quantity in sources}
        if block.only_for.intersection(wanted) or (about and about <= set(wanted)):
            kept.append(block)
            covered |= about | block.only_for
    return [*kept, *(line for key in wanted if key not in covered for line in _plain_result(key, asks[key]))]


def _plain_result(key: str, ask: Ask) -> Iterator[Block]:
    first, *rest = wording_of(key, ask)
    label = (first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest)
    if ask.quantity is None:
        yield Paragraph(text("{}: none.", label))
    elif isinstance(value := ask.quantity.value, dict):
        yield from (Paragraph(text("{}: {}.", name, written(item))) for name, item in value.items())
    elif isinstance(value, bool | str | tuple | Region | Condition | None):
        yield Paragraph(text("{}: {}.", label, written(value)))
    else:
        yield Display(write.eq(ask.quantity, written(value)), getattr(ask.quantity, "unit", ""))


def boxed_once(steps: Sequence[Step], results: Sequence[Block]) -> tuple[list[Step], list[Block]]:
    """A box moves to the closing answer. A line that only restates its result just before that is dropped."""
    answered = [subject for subject in map(subject_of, results) if isinstance(subject, Named)]
    boxes = [
        subject_of(block) for step in steps for block in step.blocks if isinstance(block, Display) and block.is_boxed
    ]
    last = max((at for at, step in enumerate(steps) if step.blocks and not step.is_check), default=0)
    plain = []
    for at, step in enumerate(steps):
        blocks: list[Block] = []
        for block in step.blocks:
            if not (isinstance(block, Display) and block.is_boxed and subject_of(block) in answered):
                blocks.append(block)
            elif at != last or _has_working(block) or (blocks and isinstance(blocks[-1], Paragraph)) or len(steps) == 1:
                blocks.append(evolve(block, is_boxed=False))
        plain.append(evolve(step, blocks=tuple(blocks)))
    moved = [
        evolve(block, is_boxed=True) if isinstance(block, Display) and subject_of(block) in boxes else block
        for block in results
    ]
    return plain, moved


def with_caveats(
    steps: Sequence[Step], results: Sequence[Block], caveats: Sequence[Block]
) -> tuple[list[Step], list[Block]]:
    """Each caveat that these steps hold stays where it first stands, and follows the closing answer too."""
    said: dict[Text, Block] = {}

    def is_new(block: Block) -> bool:
        if isinstance(block, Paragraph) and any(block is caveat for caveat in caveats):
            return said.setdefault(block.text, block) is block
        return True

    steps = [evolve(step, blocks=tuple(filter(is_new, step.blocks))) for step in steps]
    return steps, [*results, *said.values()]


def _has_working(display: Display) -> bool:
    return isinstance(display.formula, Relation) and len(display.formula.parts) > 2


def brief(steps: Sequence[Step], results: Sequence[Block]) -> list[Step]:
    """Without teaching prose, cross-checks, unasked figures, and last lines that the closing answer repeats."""
    closing = [block.formula for block in results if isinstance(block, Display)]
    shortened = []
    for step in steps:
        blocks = () if step.is_check else tuple(filter(_earns_marks, step.blocks))
        if not blocks and step.weight:  # its argument is all in words
            blocks = tuple(block for block in step.blocks if isinstance(block, Paragraph))
        if step.is_check:
            blocks = tuple(block for block in step.blocks if isinstance(block, Paragraph) and block.is_warning)
        while len(blocks) > 1 and isinstance(blocks[-2], Display | Table) and _is_among(blocks[-1], closing):
            blocks = blocks[:-1]
        if blocks:
            shortened.append(evolve(step, blocks=blocks))
    return shortened


def _is_among(block: Block, formulas: Sequence[Formula]) -> bool:
    return isinstance(block, Display) and block.formula in formulas


def _earns_marks(block: Block) -> bool:
    if isinstance(block, Paragraph):
        return block.is_finding
    if isinstance(block, Table):
        return not block.is_teaching
    return block.is_asked if isinstance(block, Figure) else True


def asked_figures(steps: Sequence[Step]) -> list[Figure]:
    return [block for step in steps for block in step.blocks if isinstance(block, Figure) and block.is_asked]
