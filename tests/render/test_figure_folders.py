import re
import subprocess
from pathlib import Path

import pytest

import solver
from solver.render.output import figure_folder, stem_for
from tests.support import needs, pdf_text

STEMS = ["Лекция", "Экзамен", "week 1", "week-1", "week_1", "week.1", "week  1", "week#1%", "é", "è"]


def folder_of(name):
    return figure_folder(stem_for(Path(name), "tex"))


def test_different_names_have_different_folders():
    names = [*(f"{stem}.tex" for stem in STEMS), "week", "week.tex", "week.ltx", "week.TEX", "week.1", "week.tex.tex"]
    names += [f"{folder_of(name).replace('-figures', '')}.tex" for name in ("week 1.tex", "week")]
    folders = {folder_of(name).lower() for name in names}
    assert len(folders) == len(names) and all(re.fullmatch("[a-z0-9-]+", folder) for folder in folders)


def test_a_plain_name_has_a_plain_folder():
    assert folder_of("Week-1.tex") == "Week-1-figures"


@pytest.mark.parametrize("suffix", ["tex", "md"])
def test_no_document_overwrites_the_figures_of_another(suffix, tmp_path):
    solution = solver.solve("dft", x=[1, 2], given_as="figure")
    for stem in STEMS:
        solution.save(tmp_path / f"{stem}.{suffix}", show="questions")
    assert len(list(tmp_path.glob("*/figure-1.*"))) == len(STEMS)


@needs("pdflatex", "pdftotext")
def test_each_document_compiles_with_its_own_figure(tmp_path):
    samples = {"Лекция": 731, "Экзамен": 942}
    for stem, sample in samples.items():
        solver.solve("dft", x=[sample], given_as="figure").save(tmp_path / f"{stem}.tex", show="questions")
    for stem, sample in samples.items():
        subprocess.run(["pdflatex", "-interaction=batchmode", f"{stem}.tex"], cwd=tmp_path, check=True)
        assert str(sample) in pdf_text(tmp_path / f"{stem}.pdf")
