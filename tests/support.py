"""What the tests share."""

import os
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest
from hypothesis import strategies as st

import solver
from solver.algebra.evaluate import evaluate
from solver.reading.maths import read_formula
from solver.resources import folder
from tools.limited_tex import LEVEL_VARIABLE

PROBLEMS = folder("problems")
DESIGN = {
    "family": "chebyshev1",
    "method": "bilinear",
    "passband": "0.2pi",
    "stopband": "0.6pi",
    "passband_gain": 0.8,
    "stopband_gain": 0.2,
}


_TEX_FILES = {
    "pdflatex": ("booktabs.sty", "lmodern.sty", "geometry.sty"),
    "nbconvert-tex": ("tcolorbox.sty", "adjustbox.sty", "unicode-math.sty", "soul.sty", "ulem.sty", "rsfs10.tfm"),
    "greek-and-cyrillic-tex": ("lgrenc.def", "t2aenc.def", "grmn1095.pfb", "sfrm1000.pfb"),
    "lualatex": ("luaotfload.sty",),
}
_FURTHER_TEX = {*_TEX_FILES, "xelatex"} - {"pdflatex"}
_HIDDEN_TEX = {"basic": _FURTHER_TEX, "none": {*_FURTHER_TEX, "pdflatex"}}


@cache
def _is_installed(name):
    """A program, or a TeX with the packages that the manual lists for it."""
    if name not in _TEX_FILES:
        return bool(shutil.which(name))
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        return False
    found = subprocess.run(["kpsewhich", *_TEX_FILES[name]], capture_output=True, text=True).stdout
    return len(found.split()) == len(_TEX_FILES[name])


def needs(*programs):
    """Skips where a program is missing. CI must run everything, so it skips only for a TeX that it hid on purpose."""
    missing = [program for program in programs if not _is_installed(program)]
    if os.environ.get("CI"):
        missing = [program for program in missing if program in _HIDDEN_TEX.get(os.environ.get(LEVEL_VARIABLE), ())]
    return pytest.mark.skipif(bool(missing), reason=f"{' and '.join(missing)} not installed")


ENGINES = [pytest.param("typst", marks=needs("pdftotext")), pytest.param("latex", marks=needs("pdftotext", "pdflatex"))]


def answers(kind, **keys):
    return solver.solve(kind, **keys).answers


def page(kind, **keys):
    return " ".join(str(solver.solve(kind, **keys)).split())


def refusal(kind, **keys):
    with pytest.raises(solver.InputError) as caught:
        solver.solve(kind, **keys)
    return str(caught.value)


def printed_answer(solution):
    """The closing answer as the text page has it, on one line."""
    return " ".join(str(solution).rpartition("\nAnswer\n")[2].split())


def printed_tables(solution):
    """Each table of the steps as {heading: cells}; one that is laid across has its first row as the headings."""
    tables = [block for step in solution.steps for block in step["blocks"] if block["type"] == "table"]
    return [dict(zip(table["header"], zip(*table["rows"], strict=True), strict=False)) for table in tables]


def printed_number(text):
    return complex(evaluate(read_formula(text)))


def array(values):
    return np.array([complex(value["re"], value["im"]) if isinstance(value, dict) else value for value in values])


def assert_close(got, wanted, tolerance=1e-8):
    """Equal to within a share of the largest value; the shorter is padded with zeros."""
    got, wanted = array(got), np.asarray(wanted)
    size = max(len(got), len(wanted))
    got, wanted = (np.pad(side, (0, size - len(side))) for side in (got, wanted))
    np.testing.assert_allclose(got, wanted, rtol=0, atol=tolerance * max(np.abs(wanted).max(), 1e-300) + 1e-300)


def pdf_text(path, *options):
    return subprocess.run(["pdftotext", *options, path, "-"], capture_output=True, check=True, text=True).stdout


def tenths(low, high):
    return st.integers(low, high).map(lambda value: value / 10)


def sequences(least=1, most=8):
    return st.lists(st.integers(-9, 9), min_size=least, max_size=most).filter(any)


@st.composite
def denominators(draw, most=3):
    """Stable real polynomials in z⁻¹, with repeated and complex poles, as exact short decimals."""
    polynomial = np.array([1.0])
    for _ in range(draw(st.integers(1, most))):
        real, imaginary = draw(st.sampled_from([-0.6, -0.3, 0.2, 0.5, 0.7])), draw(st.sampled_from([0, 0, 0.4, 0.6]))
        polynomial = np.convolve(polynomial, [1, -2 * real, real**2 + imaginary**2] if imaginary else [1, -real])
    return [round(float(value), 10) for value in polynomial]


def in_z(coefficients):
    return " + ".join(f"({value})z^-{power}" for power, value in enumerate(coefficients))
