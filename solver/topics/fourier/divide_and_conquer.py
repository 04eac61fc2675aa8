"""The DFT of N = L·M points from shorter ones."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from solver.algebra import write
from solver.algebra.formula import Named, Symbol, put_in
from solver.algebra.scalar import Scalar
from solver.algebra.sequences import LONGEST_PRECISE_TRANSFORM, transformed, twiddle
from solver.algebra.values import Samples
from solver.errors import InputError
from solver.record.blocks import Quantity
from solver.record.sheet import Cell, Sheet
from solver.topics.fourier.definition import twiddle_symbol

l, m, p, q = map(Symbol, "lmpq")  # noqa: E741


def factor_pair(count: int, rows: int | None, columns: int | None) -> tuple[int, int]:
    if rows is None and columns is None:
        rows = max(factor for factor in range(1, isqrt(count) + 1) if count % factor == 0)
        if rows == 1:
            raise InputError(
                f"{count} points cannot be split into factors", 'Pad to another N, or use method = "definition".', "N"
            )
    rows = rows or count // (columns or 1)
    if rows * (columns or count // rows) != count:
        raise InputError(
            f"L times M is not {count}", "Give factors of the number of points.", "L" if columns is None else "M"
        )
    return rows, count // rows


def _show(sheet: Sheet, array: Sequence[Sequence[Scalar]], down: Symbol, across: Symbol) -> None:
    header: list[Cell] = ["", *(write.eq(across, at) for at in range(len(array[0])))]
    sheet.table(
        header, ([write.eq(down, at), *(write.number(value, "exact") for value in row)] for at, row in enumerate(array))
    )


def divide_and_conquer(sheet: Sheet, source: Named[Samples], name: str, rows: int, columns: int) -> Quantity[Samples]:
    count = rows * columns
    with sheet.step("Store the samples by columns"):
        sheet.say(
            "Split {}, and put {} in row {} and column {}.",
            write.eq(count, write.multiply([put_in(rows), put_in(columns)])),
            source.at(l + rows * m),
            l,
            m,
        )
        is_shown = count <= LONGEST_PRECISE_TRANSFORM
        array = [source.value.values[at::rows] for at in range(rows)]
        if is_shown:
            _show(sheet, array, l, m)
        else:
            sheet.say(
                "The rows are transformed, multiplied by twiddle factors, and then the columns are transformed. Past "
                "{} points these arrays do not fit a page, so only the result is given.",
                LONGEST_PRECISE_TRANSFORM,
            )
    if not is_shown:
        return sheet.derive(name, transformed(source.value), show=False)
    with sheet.step("Transform each row", weight=2):
        sheet.say(
            "Each is a {}-point DFT, {}.",
            columns,
            write.summation(source.at(l + rows * m) * twiddle_symbol(columns) ** (m * q), m, 0, columns - 1),
        )
        array = _declare(sheet, "F", [transformed(Samples(row)).values for row in array])
        _show(sheet, array, l, q)
    with sheet.step("Multiply by the twiddle factors", weight=2):
        sheet.say("The entry in row {} and column {} is multiplied by {}.", l, q, twiddle_symbol(count) ** (l * q))
        array = _declare(
            sheet,
            "G",
            [
                tuple((value * twiddle(count, at * place)).tidy() for place, value in enumerate(row))
                for at, row in enumerate(array)
            ],
        )
        _show(sheet, array, l, q)
    with sheet.step("Transform each column, and read the result by rows", weight=2):
        array = list(zip(*(transformed(Samples(column)).values for column in zip(*array, strict=True)), strict=True))
        result = sheet.derive(name, Samples.of(value for row in array for value in row), show=False)
        sheet.say("Each is a {}-point DFT. Row {} and column {} then hold {}.", rows, p, q, result.at(columns * p + q))
        _show(sheet, array, p, q)
        cost = write.eq(count * write.add([put_in(columns), put_in(rows), put_in(1)]), count * (rows + columns + 1))
        sheet.say("This takes {} complex multiplications, against {} for the direct sum.", cost, count**2)
    return result


def _declare(sheet: Sheet, letter: str, array: list[tuple[Scalar, ...]]) -> list[tuple[Scalar, ...]]:
    return [
        sheet.derive(f"{letter}_{at}[k]", Samples(row), show=False, about=f"row {at}").value.values
        for at, row in enumerate(array)
    ]
