"""No words overlap or pass the margin, and no heading is left at the foot of a page."""

import shutil
from functools import cache

import pytest
import tomli_w
import typst

import solver
from solver.algebra import write
from solver.algebra.formula import Words
from solver.reading.maths import read_formula
from solver.record.blocks import Display, Figure, Paragraph, Table
from solver.record.figures import Chart, Curve, Panel
from solver.render.document import Document, Heading, PageOptions, Part, Section
from solver.render.output import render
from solver.render.page_fit import PAGE_WIDTH, lines_of, lines_width
from solver.topics.derivations.derivation import TOPICS
from tests.support import ENGINES, PROBLEMS, needs
from tools import limited_tex
from tools.page_faults import page_faults

EXAMPLES = sorted({path.relative_to(PROBLEMS).parts[0] for path in PROBLEMS.rglob("*.toml")})
LONG_SUM = " + ".join(f"{power}.123 z^-{power}" for power in range(1, 22))
LONG_LIST = ", ".join(str(1000 + at) for at in range(40))
LARGE_PROBLEMS = [
    *({"kind": "derivation", "topic": topic} for topic in TOPICS),
    {
        "kind": "iir-design",
        "method": "impulse",
        "order": 10,
        "cutoff": 1,
        "realize": ["parallel", "lattice"],
        "digits": 8,
    },
    {
        "kind": "iir-design",
        "family": "elliptic",
        "method": "bilinear",
        "band": "bandstop",
        "order": 10,
        "cutoff": [1, 2],
        "passband_loss": 1,
        "stopband_loss": 70,
    },
    {"kind": "dft", "x": "cos(n)", "N": 128},
    {
        "kind": "inverse-z",
        "X": "1/(1 + 0.123z^-1 + 0.456z^-3 - 0.0789z^-6)",
        "roc": "causal",
        "method": "long-division",
    },
]
WIDE_PROBLEMS = {
    "complex answer": {
        "kind": "convolution",
        "x": "(0.3+0.4j)^n u[n] + (0.2-0.7j)^n u[n]",
        "h": "(0.13-0.6j)^n (u[n] - u[n-7])",
        "digits": 10,
    },
    "list in a sentence": {"kind": "dft", "x": [1], "statement": f"Take $x[n] = {{{LONG_LIST}}}$."},
    "root in a sentence": {"kind": "dft", "x": [1], "statement": f"Take $y = sqrt({LONG_SUM})$ here."},
    "long word": {"kind": "dft", "x": [1], "statement": "w" * 150, "title": "m" * 80},
}


@pytest.fixture(scope="module")
def basic_tex(tmp_path_factory):
    if not shutil.which("dpkg-query") or not set(limited_tex.BASIC_PACKAGES) <= set(limited_tex.tex_packages()):
        return {}
    return limited_tex.environment("basic", tmp_path_factory.mktemp("tex"))


@pytest.fixture(autouse=True)
def with_only_basic_tex(basic_tex, monkeypatch, tmp_path):
    """Where TeX comes from Debian's packages, these tests see only those that the manual requires."""
    for name, value in basic_tex.items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)


@needs("pdflatex")
def test_the_further_tex_packages_are_really_hidden(basic_tex):
    if not basic_tex:
        pytest.skip("this TeX does not come from Debian's packages")
    with pytest.raises(solver.OutputError, match=r"lgrenc\.def"):
        solver.solve("dft", x=[1], title="Θέμα").save("p.pdf", engine="latex")


@cache
def example(name):
    return solver.load(*sorted((PROBLEMS / name).rglob("*.toml")) or [PROBLEMS / name])


def paper_of(tables, folder):
    (folder / "p.toml").write_text(tomli_w.dumps({"problem": tables}))
    return solver.load(folder / "p.toml")


def faults_of(sections, engine, folder):
    document = Document(Heading(), tuple(sections))
    (folder / "p.pdf").write_bytes(render(document, "pdf", PageOptions(engine=engine)).content)
    return page_faults(folder / "p.pdf")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example(name, engine):
    assert page_faults(example(name).save("p.pdf", engine=engine)) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_derivations_and_large_problems(engine, tmp_path):
    assert page_faults(paper_of(LARGE_PROBLEMS, tmp_path).save("p.pdf", engine=engine)) == []


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", WIDE_PROBLEMS)
def test_content_that_is_wider_than_a_line(name, engine, tmp_path):
    paper = paper_of([WIDE_PROBLEMS[name]], tmp_path)
    for show in ("solutions", "answers"):
        assert page_faults(paper.save("p.pdf", engine=engine, show=show)) == []


@pytest.mark.parametrize("factor", ["({}) u[n - 7]", "3 ({})^2", "({})^n u[n]"])
def test_a_long_bracket_is_broken_and_not_shrunk(factor):
    (lines,) = lines_of(Display(read_formula(factor.format(LONG_SUM))), 4)
    assert len(lines) > 1 and lines_width(lines) <= PAGE_WIDTH


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("count", [4, 90])
def test_a_display_of_many_lines_that_cannot_be_broken(count, engine, tmp_path):
    display = Display(write.eq(write.z, *(Words(f"{'a long line ' * 11}{at}") for at in range(count))))
    assert faults_of([Section("", (Part("answer", "", (display,)),), 4)], engine, tmp_path) == []


SENTENCE = Paragraph(("Apply the property, giving the figure.",))
CHART = Figure(("A line.",), lambda: Chart([Panel([Curve([0, 1], [0, 1])])]))
EQUATION = Display(write.eq(write.z, write.number(1)))
OPENINGS = {
    "subheadings": (Part("question", "(a)", ()), Part("step", "Step 1", (SENTENCE, EQUATION))),
    "figure": (Part("question", "", (CHART,)),),
    "floating figure": (Part("step", "Step 1", (CHART, SENTENCE, EQUATION)),),
    "long table": (Part("answer", "Answer", (Table((("n" * 20,),) * 3, ((("1",),) * 3,) * 28),)),),
    "two sentences": (Part("question", "", (SENTENCE,)), Part("question", "", (SENTENCE,))),
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("opening", OPENINGS)
def test_a_heading_at_any_height_on_the_page(opening, engine, tmp_path):
    sections = []
    for count in range(60):
        sections.append(Section("Filler", (Part("question", "", (EQUATION,) * (1 + count * 7 % 23)),), 4))
        sections.append(Section("Question", OPENINGS[opening], 4))
    assert faults_of(sections, engine, tmp_path) == []


@pytest.mark.parametrize(
    ("source", "kinds"),
    [
        ("= Heading\nA fine office, and $V_1 (e^(j omega)) != f_j^2$.", []),
        ("See Figure 2.#block(spacing: 0pt)[The energy is the sum]", ["overlap"]),
        ("Marks#h(-2em)Heading", ["overlap"]),
        ("$x y$#h(-0.9em)$a b$", ["overlap"]),
        ("#place(dx: 16cm)[Margin]", ["past the margin"]),
        ("#place(dx: 25cm)[Off the paper]", ["past the margin"]),
        ("#place(dy: 26cm)[Too low]", ["past the margin"]),
        ("Text\n= Question 2\n#pagebreak()\nText", ["stranded heading"]),
    ],
)
def test_the_sweep_finds_planted_faults(source, kinds, tmp_path):
    page = '#set page(margin: 2.2cm, numbering: "1")\n#set text(font: "New Computer Modern")\n'
    (tmp_path / "p.pdf").write_bytes(typst.compile((page + source).encode(), ignore_system_fonts=True))
    assert [fault.kind for fault in page_faults(tmp_path / "p.pdf")] == kinds
