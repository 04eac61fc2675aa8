import io
import math
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure as MatplotlibFigure
from PIL import Image
from pypdf import PdfReader
from scipy.ndimage import maximum_filter

import solver
from solver.record.blocks import Figure
from solver.record.figures import Chart, Curve, Label, Marks, Panel, Shade, Stems, Tick
from solver.render.charts import draw_chart, draw_for_phone
from solver.render.figures import content_bytes
from solver.render.scales import scales
from solver.render.scene import Scene, Words, beside
from solver.render.scene_pdf import as_pdf
from tests.support import PROBLEMS, needs

HEIGHTS = st.lists(st.integers(-(10**6), 10**6).map(lambda value: value / 100), min_size=1, max_size=12)


def charts_of(kind):
    record = solver.load(PROBLEMS / "kinds" / f"{kind}.toml")[0]._record
    drawn = [block.draw() for step in record.steps for block in step.blocks if isinstance(block, Figure)]
    return [content for content in drawn if isinstance(content, Chart)]


def words_of(scene):
    return {item.markup: item for item in scene.items if isinstance(item, Words)}


def inked(image):
    """Rows of pixels from the bottom up, with 1 for black."""
    return 1 - np.asarray(Image.open(io.BytesIO(image)).convert("L"))[::-1] / 255


def darkness(svg):
    """At four pixels to the point."""
    source = b'#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg")'
    png = typst.compile(source, format="png", ppi=288, sys_inputs={"svg": svg.decode()}, ignore_system_fonts=True)
    return inked(png)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(HEIGHTS, st.booleans())
def test_the_view_is_the_one_that_matplotlib_would_choose(ys, has_stems):
    xs = list(range(-2, len(ys) - 2))
    axes = MatplotlibFigure().add_subplot()
    axes.plot(xs, ys)
    axes.update_datalim([(xs[0], 0)])
    if has_stems:
        axes.margins(0.06, 0.12)
    across, up = scales(Panel([(Stems if has_stems else Curve)(xs, ys)]), 4, False)
    assert (*across[:2], *up[:2]) == pytest.approx((*axes.get_xlim(), *axes.get_ylim()))
    assert len(up.ticks) > 1
    assert all(float(label.replace("{", "-")) == pytest.approx(place) for place, label in up.ticks)


def test_a_point_is_drawn_level_with_its_ticks_and_every_label_has_ink():
    chart = Chart([Panel([Marks([3 + 20j], "dot")], "$n$", "gain", (0, 5), (0, 50))])
    words = words_of(draw_chart(chart, 4))
    pixels = darkness(content_bytes(chart, 4, "svg"))
    across, up = words["3"].area, words["20"].area
    x, y = round(2 * (across.left + across.right)), round(2 * (up.bottom + up.top)) + 4
    assert (pixels[y, x], pixels[y + 20, x], pixels[y, x + 20]) == (1, 0, 0)
    for item in words.values():
        left, bottom, right, top = (round(4 * edge) for edge in item.area)
        assert pixels[bottom:top, left:right].mean() > 0.05


@pytest.mark.parametrize(
    "layer",
    [
        Curve([], []),
        Stems([], []),
        Marks([], "pole"),
        Shade([]),
        Stems([0], [0]),
        Curve([0, 1, 2, 3, 4], [1, math.inf, math.nan, -1e300, 2]),
        Stems([0, 1], [math.inf, 1]),
    ],
    ids=range(7),
)
def test_empty_and_endless_data_are_drawn(layer):
    chart = Chart([Panel([layer], "n", "level", y_range=(-1, 3))])
    svg = content_bytes(chart, 4, "svg")
    assert ElementTree.fromstring(svg).tag.endswith("svg") and b"nan" not in svg and b"inf" not in svg
    assert "level" in PdfReader(io.BytesIO(content_bytes(chart, 4, "pdf"))).pages[0].extract_text()


def test_words_that_collide_or_are_cut_off_are_not_legible():
    first = beside("gain", 10, 30 + 20j)
    verdicts = [Scene(100, 40, [first, beside("loss", 10, at)]).is_legible() for at in (70 + 20j, 36 + 22j, 99 + 20j)]
    assert verdicts == [True, False, False]


@pytest.mark.parametrize("kind", ["iir-design", "convolution", "sampling", "dtft"])
def test_no_label_collides_or_is_cut_off(kind):
    charts = charts_of(kind)
    assert charts and all(draw_chart(chart, 4).is_legible() for chart in charts)


def test_long_numbers_leave_room_for_the_name_of_their_axis():
    assert draw_chart(Chart([Panel([Stems([0, 1], [-0.00025, 0.0001])], "n", "$|X[k]|$")]), 4).is_legible()


def test_a_long_legend_wraps():
    curves = [Curve([0, 1], [0, at], name=f"the response of filter {at}") for at in range(5)]
    scene = draw_chart(Chart([Panel(curves)]), 4)
    assert scene.is_legible() and {curve.name for curve in curves} <= set(words_of(scene))


def test_a_phone_gets_panels_one_above_the_other():
    chart = Chart([Panel([Curve([0, 1], [0, 1])], name) for name in ("first", "second")], columns=2)
    scene = draw_for_phone(chart, 4)
    words = words_of(scene)
    assert scene.width < 300 and words["first"].area.bottom > words["second"].area.top + 100


def test_a_crowded_chart_keeps_its_width_on_a_phone():
    places = range(12)
    labelled = Panel([Stems(places, [1] * 12), *(Label(complex(at, 1), "0.12345", 1j) for at in places)])
    ticked = Panel([Curve([0, 11], [0, 1])], x_ticks=[Tick(at, "0.12345") for at in places])
    for panel in (labelled, ticked):
        assert draw_chart(Chart([panel._replace(y_range=(0, 2))]), 4).is_legible()
        assert draw_for_phone(Chart([panel._replace(y_range=(0, 2))]), 4) is None


@needs("pdftoppm")
def test_the_pdf_shows_what_the_svg_does():
    layers = [Shade([0, 1, 1 + 1j], "band"), Curve([0, 2, 9], [0, 1, 3], "dashed", "limit"), Stems([1, 2], [1, -1])]
    chart = Chart([Panel([*layers, Marks([1.5], "zero")], r"$\omega/\pi$", r"$\sqrt{\frac{x_1}{2}}$", (0, 3))])
    pdf = content_bytes(chart, 4, "pdf")
    run = subprocess.run(["pdftoppm", "-gray", "-r", "288"], input=pdf, capture_output=True, check=True)
    printed, shown = inked(run.stdout), darkness(content_bytes(chart, 4, "svg"))
    assert not run.stderr
    for first, second in ((printed, shown), (shown, printed)):
        near = maximum_filter(second, 5)[:800]
        assert (first > 0.5).sum() > 10_000 and not (first[:800] > near + 0.5).any()
    assert "limit" in PdfReader(io.BytesIO(pdf), strict=True).pages[0].extract_text()


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        (r"$0.2\pi$", "0.2π"),
        (r"$-1, \omega/2$", "−1,ω/2"),
        (r"$|H(e^{j\Omega})| \leq \infty$", "|H(ejΩ)|≤∞"),
        (r"$\left(\frac{\mu}{\Delta}\right) \times \lfloor x^{\prime} \rfloor$", "(μΔ)×⌊x′⌋"),
        (r"$\sum \sqrt{\varepsilon}$", "∑√ε"),
        ("gain (dB): {1.5", "gain(dB):−1.5"),
    ],
)
def test_the_text_of_a_figure_copies_out_of_its_pdf(markup, text):
    pdf = as_pdf(Scene(200, 40, [beside(markup, 10, 100 + 20j)]))
    assert "".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split()) == text
