"""A document as LaTeX for stock pdflatex."""

from __future__ import annotations

import re

from pylatex import LongTable, NoEscape, Tabular

from solver.notation.boxes import Box, Fraction, is_tall, parts, row, width
from solver.notation.latex import latex, latex_rows
from solver.notation.lines import Line, inline_box
from solver.record.blocks import Figure, Table, Tableau, Text
from solver.render import latex_text, missing_letters
from solver.render.document import Document, PageOptions, Part
from solver.render.figures import content_bytes
from solver.render.markup import Markup
from solver.render.page_fit import (
    LONG_FORMULA,
    LONG_TABLE,
    PAGE_WIDTH,
    TALLEST_BOX,
    lines_width,
    page_pieces,
    table_width,
    unbreakable_width,
)


class LatexMarkup(Markup):
    suffix = "tex"

    def __init__(self, options: PageOptions, figure_folder: str = "figures") -> None:
        super().__init__(options, figure_folder)
        self.encodings: set[str] = set()
        self.unset_letters: set[str] = set()
        self._is_in_greek_text = False

    def text(self, content: Text | str, in_cell: bool = False) -> str:
        # A short word between two formulas, such as και, does not show by itself that it is a word.
        prose = "".join(piece for piece in content if isinstance(piece, str))
        self._is_in_greek_text = "LGR" in latex_text.encodings_for(prose)
        return super().text(content, in_cell)

    def escaped(self, prose: str) -> str:
        self.encodings |= latex_text.encodings_for(prose)
        self.unset_letters |= latex_text.unset_letters(prose)
        return latex_text.escaped(prose, self._is_in_greek_text)

    def pdf_string(self, prose: str) -> str:
        """For a title or a bookmark, as hexadecimal digits that neither TeX nor PDF can take for markup."""
        return f"<FEFF{latex_text.hexadecimal(' '.join(prose.split()))}>"

    def report_unset_letters(self, document: Document) -> None:
        mend = "Use --engine typst with a font for it installed, or reword the text."
        missing_letters.report(self.unset_letters, document, "pdflatex has no font for", mend)

    def maths(self, box: Box, in_cell: bool = False) -> str:
        is_large = in_cell and any(isinstance(part, Fraction) and width(part) > 2.5 for part in parts(box))
        if is_large:
            return rf"\tall{{{latex(box)}}}"
        if in_cell or width(box) <= LONG_FORMULA:
            return f"${latex(box)}$"
        if unbreakable_width(box) > PAGE_WIDTH:
            return rf"\fitmath{{{latex(box)}}}"
        return "$" + re.sub(r"(?<!\\),\\, ?", r"\g<0>\\allowbreak ", latex(box)) + "$"

    def aligned(self, lines: list[Line], is_boxed: bool, room: float) -> str:
        is_boxed = is_boxed and len(lines) <= TALLEST_BOX
        return "\n".join(self._displayed(piece, is_boxed, room) for piece in page_pieces(lines, room))

    def _displayed(self, lines: list[Line], is_boxed: bool, room: float) -> str:
        body = " \\\\\n  ".join(latex_rows(lines))
        too_wide = lines_width(lines) > room
        if len(lines) > 1 and not is_boxed and not too_wide:
            return f"\\begin{{align*}}\n  {body}\n\\end{{align*}}"
        body = latex(row(*lines[0][:2])) if len(lines) == 1 else f"\\begin{{aligned}}\n  {body}\n\\end{{aligned}}"
        if is_boxed:
            body = rf"\boxed{{{body}}}"
        if too_wide:
            return rf"\[ \fitmath{{{body}}} \]"
        return rf"\[ {body} \]"

    def _row(self, cells: tuple[Text, ...]) -> list[NoEscape]:
        return [NoEscape(cell) for cell in self.cells(cells)]

    def table(self, table: Table) -> str:
        too_wide = table_width(table, self.digits) > PAGE_WIDTH
        is_long = len(table.rows) > LONG_TABLE and not too_wide
        built = (LongTable if is_long else Tabular)("c" * len(table.header), booktabs=True)
        built.add_row(self._row(table.header))
        built.add_hline()
        if is_long:
            built.end_table_header()
        for cells in table.rows:
            built.add_row(self._row(cells))
            if any(
                not isinstance(piece, str) and is_tall(inline_box(piece, self.digits))
                for cell in cells
                for piece in cell
            ):
                built.append(NoEscape(r"\addlinespace[2pt]"))
        source = str(built.dumps()).replace("%\n", "\n")
        if is_long:
            return source
        return f"\\centred{{%\n{source}}}"

    def opens_with_long_table(self, parts: tuple[Part, ...]) -> bool:
        first = next((block for part in parts for block in part.blocks), None)
        return isinstance(first, Table) and len(first.rows) > LONG_TABLE

    def tableau(self, tableau: Tableau) -> str:
        built = Tabular("@{}" + "r@{\\;}" * len(tableau.rows[0]), width=len(tableau.rows[0]))
        for at, cells in enumerate(tableau.rows):
            built.add_row(self._row(cells))
            for _, first, last in (rule for rule in tableau.rules if rule[0] == at):
                built.add_hline(first + 1, last + 1)
        return f"\\centred{{%\n{built.dumps()}}}"

    def picture(self, figure: Figure) -> str:
        path = f"{self.figure_folder}/figure-{self.figure_count}.pdf"
        self.files[path] = content_bytes(figure.draw(), self.digits, "pdf")
        return path
