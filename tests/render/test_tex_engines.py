"""The LaTeX file compiles, as it is, with each of the three engines."""

import subprocess

import pytest
from pypdf import PdfReader

import solver
from solver.render.latex_text import can_set
from tests.support import DESIGN, needs, pdf_text

TEX_ENGINES = [
    pytest.param(name, marks=needs("pdflatex", name, "pdftotext")) for name in ("pdflatex", "xelatex", "lualatex")
]


def compiled(solution, engine, folder, show="solutions"):
    solution.save(folder / "my solution.tex", show=show)
    subprocess.run([engine, "-halt-on-error", "-interaction=batchmode", "my solution.tex"], cwd=folder)
    log = (folder / "my solution.log").read_text("utf-8", "replace")
    assert [line for line in log.splitlines() if line.startswith(("!", "Missing character", "Overfull"))] == []
    return folder / "my solution.pdf"


@pytest.mark.parametrize("engine", TEX_ENGINES)
def test_a_solution_has_its_figures_title_and_bookmarks(engine, tmp_path):
    path = compiled(solver.solve("iir-design", **DESIGN, title="Café at ω = π"), engine, tmp_path)
    reader, text = PdfReader(path), " ".join(pdf_text(path, "-layout").split())
    assert reader.metadata.title == "Café at ω = π" and "Café at ω = π" in text
    assert any("Place the poles" in mark.title for mark in reader.outline)
    assert sum(len(page["/Resources"].get("/XObject", {})) for page in reader.pages) == 3


@needs("greek-and-cyrillic-tex")
@pytest.mark.parametrize("engine", TEX_ENGINES)
def test_every_letter_that_we_pass_to_tex_is_printed(engine, tmp_path):
    letters = " ".join(letter for letter in map(chr, range(0xA1, 0x2300)) if can_set(letter))
    solution = solver.solve("dft", x=[1], title="Лекция και θέμα", statement=f"Привет Ωμέγα {letters}")
    assert "Привет Ωμέγα" in " ".join(pdf_text(compiled(solution, engine, tmp_path, "questions"), "-layout").split())
