import io

import numpy as np
import pytest
from PIL import Image
from scipy import signal

import solver
from solver.papers.pictures import read_picture, with_copies, with_pictures
from solver.record.blocks import Figure
from solver.record.figures import Label, Marks, Stems
from tests.support import ENGINES

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><script>go()</script><circle r="20"/></svg>'


def raster(kind):
    buffer = io.BytesIO()
    Image.new("RGB", (60, 20), "gray").save(buffer, kind)
    return buffer.getvalue()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    inside = tmp_path / "paper"
    inside.mkdir()
    for name, content in {"a.png": raster("png"), "a.jpg": raster("jpeg"), "a.svg": SVG}.items():
        (inside / name).write_bytes(content)
    monkeypatch.chdir(inside)
    return inside


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.svg"])
@pytest.mark.parametrize("engine", ENGINES)
def test_a_picture_is_typeset(folder, name, engine):
    solver.solve("dft", x=[1, 2], figure=name).save("out.pdf", show="questions", engine=engine)
    solver.solve("dft", x=[1, 2]).save("bare.pdf", show="questions", engine=engine)
    assert (folder / "out.pdf").stat().st_size > (folder / "bare.pdf").stat().st_size


def test_a_web_page_holds_the_picture_but_not_its_script(folder):
    solver.solve("dft", x=[1, 2], figure="a.svg").save("out.html", show="questions")
    page = (folder / "out.html").read_text()
    assert "data:image/svg+xml;base64," in page
    assert "go()" not in page


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("gone.png", "no file"),
        ("../out.png", "outside"),
        ("link.png", "outside"),
        ("words.png", "not a PNG"),
        ("cut.png", "cannot be read"),
        ("huge.png", "limit"),
    ],
)
def test_a_bad_picture_is_refused(folder, name, fault):
    (folder.parent / "out.png").write_bytes(raster("png"))
    (folder / "link.png").symlink_to(folder.parent / "out.png")
    (folder / "words.png").write_text("words")
    (folder / "cut.png").write_bytes(raster("png")[:40])
    (folder / "huge.png").write_bytes(bytes(11 * 2**20))
    with pytest.raises(solver.InputError, match=f"figure: .*{fault}") as caught:
        solver.solve("dft", x=[1, 2], figure=name)
    assert name in str(caught.value)


def test_a_written_problem_takes_its_pictures_along(folder):
    table = with_pictures({"part": [{"figure": "a.svg"}]}, folder, "")
    assert table["part"][0]["figure"] == read_picture("a.svg", folder)
    written, copies = with_copies([table], "pictures")
    assert copies == {written[0]["part"][0]["figure"]: SVG}


def drawn(kind, **keys):
    solution = solver.solve(kind, given_as="figure", **keys)
    figure = next(block for block in solution._record.question if isinstance(block, Figure))
    return solution, figure.draw().panels


def test_a_sequence_is_drawn_with_its_values_and_not_printed():
    solution, (panel,) = drawn("dft", x=[7, -2, 13])
    stems = next(layer for layer in panel.layers if isinstance(layer, Stems))
    assert (list(stems.xs), stems.ys) == ([0, 1, 2], [7, -2, 13])
    assert [layer.caption.value for layer in panel.layers if isinstance(layer, Label)] == [7, -2, 13]
    assert "13" not in solution.statement


def test_a_complex_spectrum_is_drawn_in_two_parts():
    _, panels = drawn("idft", X="{6, 1+j, -4, 1-j}")
    assert [panel.layers[0].ys for panel in panels] == [[6, 1, -4, 1], [0, 1, 0, -1]]


def test_a_pole_zero_plot_agrees_with_scipy():
    b, a = [6, 3, 0], [2, -2, 1]
    solution, (panel,) = drawn("realize", b=b, a=a, form="direct-2")
    zeros, poles, gain = signal.tf2zpk(b, a)
    marks = {layer.shape: np.sort_complex(layer.points) for layer in panel.layers if isinstance(layer, Marks)}
    assert marks["zero"] == pytest.approx(np.sort_complex(zeros))
    assert marks["pole"] == pytest.approx(np.sort_complex(poles))
    assert f"is {gain:g}." in solution.statement


@pytest.mark.parametrize(("kind", "x"), [("z-transform", "0.5^n u[n]"), ("dft", [1] * 32)])
def test_data_that_cannot_be_read_from_a_drawing_are_refused(kind, x):
    with pytest.raises(solver.InputError, match="given_as"):
        solver.solve(kind, x=x, given_as="figure")
