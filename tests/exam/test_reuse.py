"""What is made once for a whole class must give each paper what it would have had alone."""

import pytest

import solver
from solver.errors import OutputError
from solver.exam.worked import worked_once
from solver.record.figures import Picture
from solver.render import pdf
from solver.render.document import PageOptions
from solver.render.output import render
from solver.render.typst import TypstMarkup
from tests.support import needs


@pytest.fixture
def document(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    return solver.solve("convolution", x=[1, 2], h=[1, 1], title="Две точки")._document("solutions")


def test_a_question_is_worked_once_for_each_table_and_digits():
    table = {"kind": "convolution", "x": [1, 2], "h": [1, 1]}
    assert worked_once(table, "", None) is worked_once(dict(table), "", None)
    assert worked_once(table | {"h": [1, 3]}, "", None).answers["y"]["values"] == [1, 5, 6]
    assert worked_once(table, "", 7)._digits == 7


def test_pictures_of_one_name_are_told_apart():
    tables = [{"kind": "dft", "x": [1], "figure": Picture("a.svg", "svg", content)} for content in (b"1", b"2")]
    assert worked_once(tables[0], "", None) is not worked_once(tables[1], "", None)


@needs("pdflatex", "greek-and-cyrillic-tex")
def test_a_compiled_preamble_gives_the_same_pdf(document, tmp_path, monkeypatch):
    options = PageOptions(engine="latex")
    alone, run, runs = render(document, "pdf", options), pdf._pdflatex, []
    monkeypatch.setattr(
        pdf, "_pdflatex", lambda place, words, deadline: runs.append(words[0][:4]) or run(place, words, deadline)
    )
    assert [render(document, "pdf", options._replace(store=tmp_path)) for _ in range(2)] == [alone, alone]
    assert runs == ["-ini", "-fmt", "-fmt"]


@needs("pdflatex", "greek-and-cyrillic-tex")
def test_a_tex_that_makes_no_format_still_typesets(document, tmp_path, monkeypatch):
    def refuse(*_):
        raise OutputError("no formats")

    monkeypatch.setattr(pdf, "precompiled", refuse)
    assert render(document, "pdf", PageOptions(engine="latex", store=tmp_path)).content.startswith(b"%PDF")


def test_a_users_own_typst_functions_are_given_no_bound(document, tmp_path):
    (tmp_path / "document.typ.j2").write_text("<< body >>")
    assert "#shown(at-most" in TypstMarkup(PageOptions()).render(document).text
    assert "at-most" not in TypstMarkup(PageOptions(templates=tmp_path)).render(document).text
