"""HTML that comes through Moodle's editor, filters and themes unharmed."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable

from solver.notation.boxes import Box
from solver.notation.latex import aligned_latex, latex
from solver.notation.lines import Line
from solver.record.blocks import Figure, Table, Tableau, Text
from solver.render.descriptions import description
from solver.render.document import Document, Heading, Section
from solver.render.figures import content_bytes
from solver.render.html import HtmlMarkup, without_controls

# What a site turns into pictures unless it is told not to, in maths as well as in prose.
_EMOTICON = re.compile(
    r"\((?:[nyh ]|grr|heart|martin)\)|:-[()/DPpIX]|:o?\)|:\(|[;B^8]-\)|[V8|]-\.|8-[o\[]|P-\||xx-P|\}-\]"
)
_WORDS_OR_EMOTICON = re.compile(rf"\\text\w*\{{[^{{}}]*\}}|({_EMOTICON.pattern})")
_PADDING = "padding:0.2em 0.7em;text-align:right"
_RULE = "border-bottom:1px solid"


def _spaced(match: re.Match[str]) -> str:
    """TeX ignores a space in maths, but not in words."""
    if match[1] is None:
        return match[0]
    return f"{match[0][:-1]} {match[0][-1]}"


def _without_emoticons(markup: str) -> str:
    while _EMOTICON.search(markup):
        markup = _EMOTICON.sub(lambda match: f"{match[0][:-1]}&#{ord(match[0][-1])};", markup)
    return markup


def _table(rows: Iterable[Iterable[str]]) -> str:
    body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in rows)
    return f'<div style="overflow-x:auto"><table style="border-collapse:collapse;margin:0.7em 0">{body}</table></div>'


class MoodleMarkup(HtmlMarkup):
    """Moodle's editor may strip MathML and inline SVG, so maths goes to its MathJax filter and figures are files."""

    def escaped(self, prose: str) -> str:
        # A student may copy a number into a box, and Moodle reads only the keyboard's minus.
        prose = re.sub(r"−(?=\d)", "-", prose)
        # Braces would open a cloze field, and dollars, backslashes and brackets would wake a filter.
        guarded = re.sub(r"([\\$\[{@])", lambda match: f"<span>&#{ord(match[0])};</span>", super().escaped(prose))
        guarded = guarded.replace("}", "&#125;")
        return _EMOTICON.sub(lambda match: f"{match[0][:-1]}<span>{match[0][-1]}</span>", guarded)

    def maths(self, box: Box, in_cell: bool = False) -> str:
        return self._tex(latex(box))

    def aligned(self, lines: list[Line], is_boxed: bool, room: float) -> str:
        body = aligned_latex(lines)
        if is_boxed:
            body = rf"\boxed{{{body}}}"
        return "<p>" + self._tex(rf"\displaystyle {body}") + "</p>"

    def _tex(self, source: str) -> str:
        source = _WORDS_OR_EMOTICON.sub(_spaced, source)
        return r"\(" + html.escape(source, quote=False).replace("{#", "{ #") + r"\)"

    def table(self, table: Table) -> str:
        header = [f'<th scope="col" style="{_PADDING};{_RULE}">{cell}</th>' for cell in self.cells(table.header)]
        rows = ([f'<td style="{_PADDING}">{cell}</td>' for cell in self.cells(row)] for row in table.rows)
        return _table([header, *rows])

    def tableau(self, tableau: Tableau) -> str:
        ruled = f"{_PADDING};{_RULE}"
        styles = {(at, column): ruled for at, first, last in tableau.rules for column in range(first, last + 1)}
        return _table(
            [
                f'<td style="{styles.get((at, column), _PADDING)}">{cell}</td>'
                for column, cell in enumerate(self.cells(row))
            ]
            for at, row in enumerate(tableau.rows)
        )

    def picture(self, figure: Figure) -> str:
        name = f"figure-{self.figure_count}.svg"
        content = figure.draw()
        self.files[name] = content_bytes(content, self.digits, "svg")
        words = html.escape(without_controls(description(figure, self.digits, content)))
        alt = re.sub(r"[\\$\[{}@]", lambda match: f"&#{ord(match[0])};", words)
        return f'<img src="@@PLUGINFILE@@/{name}" alt="{alt}" style="max-width:100%">'

    def section(self, section: Section) -> str:
        return _without_emoticons(self.render(Document(Heading(), (section._replace(marks=""),)), "moodle").text)

    def phrase(self, content: Text) -> str:
        return _without_emoticons(self.text(content))
