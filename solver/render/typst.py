"""A document as Typst, for the embedded PDF engine."""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise

from solver.notation.boxes import Box, Fraction, parts, row, width
from solver.notation.lines import Line
from solver.notation.speech import spoken
from solver.notation.typst import BREAKING_COMMA, COMMA, typst
from solver.record.blocks import Figure, Table, Tableau, Text
from solver.record.figures import Picture
from solver.render.descriptions import description
from solver.render.document import Element, PageOptions
from solver.render.figures import content_bytes
from solver.render.markup import Markup
from solver.render.page_fit import (
    LONG_FORMULA,
    LONG_TABLE,
    LONGEST_UNBROKEN_WORD,
    PAGE_WIDTH,
    TALLEST_BOX,
    WORD_PIECE,
    lines_width,
    page_pieces,
    table_width,
    unbreakable_width,
)
from solver.render.pictures import has_words, picture_bytes, width_on_page

_WORD_BREAK = "#box();"  # a zero-width space would be copied out with the text
_CONTINUED = 'wide "" '  # the empty string keeps a leading sign binary


def quoted(prose: str) -> str:
    """A string literal, in which nothing is markup."""
    kept = "".join(letter for letter in prose if letter == "\t" or unicodedata.category(letter) not in ("Cc", "Cs"))
    return '"' + kept.replace("\\", "\\\\").replace('"', '\\"').replace("\t", " ") + '"'


def _breakable(line: str) -> str:
    """The line as text, in which a very long word may break."""
    long_words = re.finditer(rf"[^ \t]{{{LONGEST_UNBROKEN_WORD + 1},}}", line)
    cuts = [at for word in long_words for at in range(*word.span(), WORD_PIECE)[1:] if line[at].isalnum()]
    return _WORD_BREAK.join(f"#{quoted(line[start:end])};" for start, end in pairwise([0, *cuts, len(line)]))


def _equation(source: str, meaning: Box, is_block: bool = False) -> str:
    return f"math.equation(block: {str(is_block).lower()}, alt: {quoted(spoken(meaning))}, ${source}$.body)"


class TypstMarkup(Markup):
    suffix = "typ"

    def __init__(self, options: PageOptions, figure_folder: str = "figures") -> None:
        super().__init__(options, figure_folder)
        self.has_words_in_pictures = False
        self._image_settings = ""

    def escaped(self, prose: str) -> str:
        return "#linebreak();".join(map(_breakable, re.split(r"[ \t]*\n\s*", prose)))

    def maths(self, box: Box, in_cell: bool = False) -> str:
        is_large = in_cell and any(isinstance(part, Fraction) and width(part) > 2.5 for part in parts(box))
        source = f"display({typst(box)})" if is_large else typst(box)
        if in_cell or width(box) <= LONG_FORMULA:
            return f"#{_equation(source, box)};"
        if unbreakable_width(box) > PAGE_WIDTH:
            return f"#box[{self._displayed([Line(row(), box)], False, PAGE_WIDTH)}];"
        return f"#{_equation(source.replace(COMMA, BREAKING_COMMA), box)};"

    def aligned(self, lines: list[Line], is_boxed: bool, room: float) -> str:
        is_boxed = is_boxed and len(lines) <= TALLEST_BOX
        return "\n".join(self._displayed(piece, is_boxed, room) for piece in page_pieces(lines, room))

    def _displayed(self, lines: list[Line], is_boxed: bool, room: float) -> str:
        rows = [f"{typst(line.head)} & {_CONTINUED if line.is_continued else ''}{typst(line.body)}" for line in lines]
        body = typst(row(*lines[0][:2])) if len(lines) == 1 else " \\\n  ".join(rows)
        equation = _equation(body, row(*(box for line in lines for box in line[:2])), is_block=True)
        if len(lines) > 2 and not is_boxed and lines_width(lines) <= room:
            return f"#{equation}"
        return f"#shown({self._at_most(lines_width(lines))}boxed: {str(is_boxed).lower()}, {equation})"

    def _at_most(self, estimate: float) -> str:
        """A safe bound on a width, which spares Typst from measuring it. A user's own functions do not take one."""
        if self.options.replaces("document.typ.j2"):
            return ""
        return f"at-most: {1.2 * estimate + 4:.0f}em, "

    def _row(self, cells: tuple[Text, ...]) -> str:
        return "".join(f"[{cell}], " for cell in self.cells(cells))

    def table(self, table: Table) -> str:
        rows = "\n  ".join(map(self._row, table.rows))
        estimate = table_width(table, self.digits)
        is_long = str(len(table.rows) > LONG_TABLE and estimate <= PAGE_WIDTH).lower()
        bound = self._at_most(estimate)
        return f"#ruled({bound}long: {is_long}, ({self._row(table.header)}),\n  {rows}\n)"

    def tableau(self, tableau: Tableau) -> str:
        rules = "".join(
            f"table.hline(y: {at + 1}, start: {first}, end: {last + 1}), " for at, first, last in tableau.rules
        )
        top, *rest = map(self._row, tableau.rows)
        rows = "\n  ".join([f"table.header({top}),", *rest])
        return f"#tableau({len(tableau.rows[0])}, {rules}\n  {rows}\n)"

    def picture(self, figure: Figure) -> str:
        content = figure.draw()
        self._image_settings = f"alt: {quoted(description(figure, self.digits, content))}"
        if isinstance(content, Picture):
            # It goes in as it is: PDF/UA-1 bars an embedded PDF, and Typst drops the words of an SVG inside another.
            suffix, image = content.suffix, content.content
            self._image_settings += f", width: {width_on_page(content):.3f}pt"
            if has_words(content):
                picture_bytes(content, "pdf")  # refuses letters that no font has
                self.has_words_in_pictures = True
        else:
            suffix, image = "svg", content_bytes(content, self.digits, "svg")
        path = f"{self.figure_folder}/figure-{self.figure_count}.{suffix}"
        self.files[path] = image
        return path

    def block(self, block: Element, digits: int) -> str:
        source = super().block(block, digits)
        if isinstance(block, Figure):
            # As a rule around the macro, it reaches the image in a user's own macro too.
            return f"#[\n#set image({self._image_settings})\n{source}]"
        return source
