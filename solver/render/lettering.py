"""A figure's words and maths, set by Matplotlib once for each process."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any, NamedTuple

from fontTools import agl
from matplotlib.cbook import is_math_text
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.mathtext import MathTextParser, VectorParse
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

EM = TextToPath.FONT_SCALE  # the size at which everything is set, before it is scaled
_ASCENT, _DESCENT = 0.705, 0.206  # of a line with no tall or deep letter, in ems
# Glyphs of TeX's fonts that the Adobe Glyph List lacks, or takes for a look-alike such as the micro sign.
_TEX_GLYPHS = {
    "Delta": "Δ", "Omega": "Ω", "mu": "μ", "epsilon1": "ε", "prime": "′", "bardbl": "‖", "circlecopyrt": "◯",
    "floorleft": "⌊", "floorright": "⌋", "ceilingleft": "⌈", "ceilingright": "⌉",
    "emdash": "−",  # the numbers on an axis use it for their minus sign
}  # fmt: skip


@lru_cache(maxsize=32)
def _font(size: float) -> FontProperties:
    return FontProperties(family=["cmr10"], size=size, math_fontfamily="cm")


@lru_cache(maxsize=4096)
def _parsed(markup: str) -> VectorParse:
    return MathTextParser("path").parse(markup, TextToPath.DPI, _font(EM))


class _Parser:
    """Matplotlib's own parser keeps only its last few results."""

    def parse(self, markup: str, *_: object) -> VectorParse:
        return _parsed(markup)


_SETTER: Any = TextToPath()
_SETTER.mathtext_parser = _Parser()


class Extent(NamedTuple):
    width: float
    ascent: float
    descent: float


@lru_cache(maxsize=4096)
def extent(markup: str, size: float) -> Extent:
    width, height, descent = _SETTER.get_text_width_height_descent(markup, _font(size), is_math_text(markup))
    return Extent(float(width), max(float(height - descent), _ASCENT * size), max(float(descent), _DESCENT * size))


class Glyph(NamedTuple):
    font_file: str
    number: int
    letter: str
    size: float
    x: float
    y: float


@lru_cache(maxsize=4096)
def glyphs_of(markup: str) -> list[Glyph]:
    """At size `EM`."""
    if not markup:
        return []
    placed: list[Any] = _parsed(markup).glyphs
    glyphs = []
    for face, size, code, *given, x, y in placed:
        # Only the later releases of Matplotlib give the glyph's number.
        number = given[0] if given else face.get_char_index(code)
        glyphs.append(Glyph(str(face.fname), number, _letter(face.get_glyph_name(number)) or chr(code), size, x, y))
    return glyphs


def _letter(glyph_name: str) -> str:
    """The text of a glyph. Its code is no guide, since TeX's fonts keep π at the code of ¼."""
    name = re.sub("(?:[Bb]igg?|text|display|wide|wider|widest)$", "", glyph_name)
    return _TEX_GLYPHS.get(name) or str(agl.toUnicode(name))


class Outlines(NamedTuple):
    """At size `EM`: each glyph's name in `GLYPHS`, its place and its scale, and the rules of fractions and roots."""

    glyphs: list[tuple[str, float, float, float]]
    rules: list[Path]


GLYPHS: dict[str, tuple[Any, Any]] = {}


@lru_cache(maxsize=4096)
def outlines(markup: str) -> Outlines:
    if is_math_text(markup):
        glyphs, shapes, rules = _SETTER.get_glyphs_mathtext(_font(EM), markup, GLYPHS, True)
    else:
        face = get_font(findfont(_font(EM)))
        face.set_size(EM, TextToPath.DPI)
        glyphs, shapes, rules = _SETTER.get_glyphs_with_font(face, markup, GLYPHS, True)
    GLYPHS.update(shapes)
    return Outlines(glyphs, [Path(*rule) for rule in rules])
