"""Displays and tables cut to the width of a page, the same way for every format."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from solver.algebra.formula import Number
from solver.notation.boxes import GAP, Atom, Box, Fence, is_tall, parts, row, width
from solver.notation.lines import INDENT, Line, display_lines, inline_box, split_runs
from solver.record.blocks import Display, Table, Text

PAGE_WIDTH = 41.0  # ems: 16.6 cm at 11 pt, less a margin of safety
LONG_TABLE = 26
TALLEST_BOX = 12  # lines of a display that may be kept together on one page
LONG_FORMULA = 12.0  # ems, past which a formula in a sentence may also break at its commas
LONGEST_UNBROKEN_WORD, WORD_PIECE = 25, 8  # letters
_COLUMN_GAP = 1.2
_MOST_FOLDS = 4


def unit_box(unit: str) -> Box | None:
    if not unit:
        return None
    return row(GAP, GAP, Atom("text", unit))


def lines_of(
    display: Display, digits: int, room: float = PAGE_WIDTH, measure: Callable[[Box], float] = width
) -> list[list[Line]]:
    return display_lines(display.formula, digits, room, unit_box(display.unit), measure)


def text_width(content: Text, digits: int) -> float:
    """Of a table's cell, where a fraction is slashed if it is a whole piece."""
    return sum(
        0.5 * len(piece) if isinstance(piece, str) else width(inline_box(piece, digits, isinstance(piece, Number)))
        for piece in content
    )


def lines_width(lines: list[Line]) -> float:
    return max(width(line.head) for line in lines) + max(
        width(line.body) + INDENT * line.is_continued for line in lines
    )


def page_pieces(lines: list[Line], room: float) -> list[list[Line]]:
    """A display that must shrink cannot break across pages, so a tall one is cut into several."""
    if lines_width(lines) <= room:
        return [lines]
    return [lines[at : at + TALLEST_BOX] for at in range(0, len(lines), TALLEST_BOX)]


def unbreakable_width(box: Box) -> float:
    """The width of the longest stretch of a formula in a sentence that neither PDF engine can break."""

    def opened(item: Box) -> list[Box]:
        if isinstance(item, Fence) and item.left not in ("", "|") and not is_tall(item):
            return [piece for inner in parts(item.inner) for piece in opened(inner)]
        return [item]

    def follows_sign(before: Box, _: Box) -> bool:
        return isinstance(before, Atom) and before.kind in ("sign", "relation", "comma")

    items = tuple(piece for item in parts(box) for piece in opened(item))
    return max((width(row(*run)) for run in split_runs(items, follows_sign)), default=0)


def table_width(table: Table, digits: int, gap: float = _COLUMN_GAP) -> float:
    columns = zip(table.header, *table.rows, strict=True)
    return sum(max(text_width(cell, digits) for cell in column) + gap for column in columns)


def fitted(table: Table, room: float, measure: Callable[[Text], float], gap: float = _COLUMN_GAP) -> list[Table]:
    """A wide table cut into several that repeat its first column; a long, narrow one folded side by side."""
    widths = [max(map(measure, column)) + gap for column in zip(table.header, *table.rows, strict=True)]
    if sum(widths) <= room:
        folds = min(int(room // sum(widths)), _MOST_FOLDS, ceil(len(table.rows) / LONG_TABLE * 1.5))
        if folds > 1:
            return _folded(table, folds)
        return [table]
    groups, used = [[0]], widths[0]
    for column, size in enumerate(widths[1:], 1):
        if used + size > room and len(groups[-1]) > 1:
            groups.append([0])
            used = widths[0]
        groups[-1].append(column)
        used += size
    return [
        Table(tuple(table.header[at] for at in group), tuple(tuple(line[at] for at in group) for line in table.rows))
        for group in groups
    ]


def _folded(table: Table, folds: int) -> list[Table]:
    blank: tuple[Text, ...] = ((),) * len(table.header)
    tables = []
    for start in range(0, len(table.rows), folds * LONG_TABLE):
        rows = table.rows[start : start + folds * LONG_TABLE]
        height = ceil(len(rows) / folds)
        used = ceil(len(rows) / height)
        padded = rows + (blank,) * (height * used - len(rows))
        tables.append(Table(table.header * used, tuple(sum(padded[at::height], ()) for at in range(height))))
    return tables
