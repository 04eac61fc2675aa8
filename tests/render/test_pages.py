import re
from html import unescape

import pytest

import solver
from solver.render import pdf
from tests.support import DESIGN, ENGINES, PROBLEMS, needs, pdf_text

AWKWARD_LATIN = r"""50% & x_1 #2 ~ ^ \input{secret} -- <b> 'q' "d" [x] *y* @z //c café"""
AWKWARD = AWKWARD_LATIN + " Ωμέγα Привет"


@needs("pdflatex", "pdftotext")
def test_both_engines_give_the_same_content(tmp_path):
    solution = solver.solve("iir-design", **DESIGN)
    texts = [pdf_text(solution.save(tmp_path / f"{engine}.pdf", engine=engine)) for engine in ("latex", "typst")]
    first, second = (set(re.findall(r"\d\.\d{3,4}|Step \d+\. \w+", text)) for text in texts)
    assert first == second and "1.348" in first


@needs("pdftotext")
@pytest.mark.parametrize(
    ("engine", "prose"),
    [
        ("typst", AWKWARD),
        ("auto", AWKWARD),
        pytest.param("latex", AWKWARD_LATIN, marks=needs("pdflatex")),
        pytest.param("latex", AWKWARD, marks=needs("pdflatex", "greek-and-cyrillic-tex")),
    ],
)
def test_user_text_reads_back_unchanged(engine, prose, tmp_path):
    solution = solver.solve("z-transform", x="u[n]", title="a_b & c", statement=prose + " costs $5 or $6.")
    text = " ".join(pdf_text(solution.save(tmp_path / "p.pdf", engine=engine), "-layout").split())
    assert prose in text and "a_b & c" in text and "$5 or $6" in text


def test_user_text_stays_text_in_html_and_markdown(tmp_path):
    solution = solver.solve("z-transform", x="u[n]", title="<script>alert(1)</script>", statement=AWKWARD)
    html, markdown = (solution.save(tmp_path / f"p.{suffix}").read_text(encoding="utf-8") for suffix in ("html", "md"))
    assert "<script>alert" not in html and "<b>" not in html and AWKWARD in unescape(html)
    assert r"\<b\>" in markdown and r"\*y\*" in markdown and AWKWARD in re.sub(r"\\(.)", r"\1", markdown)
    assert (tmp_path / re.search(r"!\[.*?\]\((.*?)\)", markdown)[1]).is_file()


def test_statement_maths_is_read_by_the_grammar(tmp_path):
    solution = solver.solve("z-transform", x="u[n]", statement=r"Use $X(z) = \sum_{n=0}^{\infty} x[n] z^{-n}$.")
    assert r"\sum_{n = 0}^{\infty}" in solution.save(tmp_path / "p.tex").read_text(encoding="utf-8")
    with pytest.raises(solver.InputError, match=r"statement: .*\\input"):
        solver.solve("z-transform", x="u[n]", statement=r"$\input{secret}$")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_letterhead_and_letter_paper(engine, tmp_path):
    paper = solver.load(PROBLEMS / "final-exam.toml")
    path = paper.save(
        tmp_path / "p.pdf", show="questions", engine=engine, paper="letter", template=PROBLEMS / "letterhead"
    )
    assert "electrical engineering" in pdf_text(path).lower() and 'width="612.0' in pdf_text(path, "-bbox")


def test_a_broken_or_misnamed_template_is_bad_input(tmp_path):
    solution = solver.solve("chebyshev-polynomial", order=2)
    for name, content, words in (
        ("leterhead.tex.j2", "", "letterhead.tex.j2"),
        ("letterhead.tex.j2", "<% if %>", "line 1"),
    ):
        (tmp_path / name).write_text(content)
        with pytest.raises(solver.InputError, match=words):
            solution.save(tmp_path / "p.tex", template=tmp_path)


def test_with_no_tex_the_embedded_engine_is_used(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    solution = solver.solve("chebyshev-polynomial", order=2)
    assert b"Typst" in solution.save(tmp_path / "p.pdf").read_bytes()
    with pytest.raises(solver.OutputError, match="not installed"):
        solution.save(tmp_path / "p.pdf", engine="latex")


@needs("pdflatex")
@pytest.mark.parametrize(
    ("content", "words"),
    [
        (r"\def\x{\x}\x", "did not finish"),
        (r"\nonsense", "Undefined control sequence"),
        (r"\ifnum\pdfshellescape=0 \errmessage{shell is off}\fi", "shell is off"),
    ],
)
def test_a_failing_tex_run_leaves_the_old_file(content, words, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "TIME_LIMIT", 3 if "finish" in words else pdf.TIME_LIMIT)
    (tmp_path / "letterhead.tex.j2").write_text(content)
    (tmp_path / "old").write_text("old")
    with pytest.raises(solver.OutputError, match=words):
        solver.solve("derivation", topic="z-shift").save(tmp_path / "old", format="pdf", template=tmp_path)
    assert (tmp_path / "old").read_text() == "old"


def test_objects_show_themselves_in_jupyter():
    solution = solver.solve("iir-design", **DESIGN)
    assert (
        "<math" in solution._repr_html_()
        and "<svg" in solution._repr_html_()
        and "<script" not in solution._repr_html_()
    )
    assert 'class="wrong"' in solver.check(solution, "N = 1")._repr_html_()
