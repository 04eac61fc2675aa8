"""Finds overlapping words, words past the margin, and headings left at the foot of a page, in dspsolve's PDFs.

python -m tools.page_faults FILE.pdf ...
"""

import ctypes
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2
from pypdfium2 import raw

from solver.render.scene import Area

CM = 72 / 2.54
TEXT_WIDTH, TOP_MARGIN, BOTTOM_MARGIN = 16.6 * CM, 1.9 * CM, 2.1 * CM
SIDE_SLACK, END_SLACK = 2.5, 8  # points by which an overhanging or a tall letter may enter a margin
MOST_SHARED = 0.6  # of the narrower letter's width; the boxes of slanted neighbours share less
HIGHEST_SCRIPT, LEAST_GAP = 5.5, 0.5  # points from a baseline to its superscript's, and between two lines' ink


class Letter(NamedTuple):
    text: str
    box: Area
    baseline: float
    is_turned: bool
    font: bytes
    size: float
    index: int


class Fault(NamedTuple):
    page: int
    kind: str
    words: str


def letters_on(layer: pypdfium2.PdfTextPage) -> Iterator[Letter]:
    """Each box is that of the ink. Letters that lie off the paper are included."""
    font, x, y = ctypes.create_string_buffer(128), ctypes.c_double(), ctypes.c_double()
    units = "".join(chr(raw.FPDFText_GetUnicode(layer.raw, index)) for index in range(layer.count_chars()))
    # PDFium counts in UTF-16, where a mathematical italic letter takes two places.
    for match in re.finditer("[\ud800-\udbff].|\\S", units):
        index, text = match.start(), match[0].encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        raw.FPDFText_GetFontInfo(layer.raw, index, font, len(font), None)
        raw.FPDFText_GetCharOrigin(layer.raw, index, x, y)
        is_turned = raw.FPDFText_GetCharAngle(layer.raw, index) > 1
        size = raw.FPDFText_GetFontSize(layer.raw, index)
        yield Letter(text, Area(*layer.get_charbox(index)), y.value, is_turned, font.value, size, index)


def collide(first: Letter, second: Letter) -> bool:
    """Whether two letters whose boxes touch are a fault. On one line, kerning and subscripts may make them touch."""
    one, other = first.box, second.box
    if one == other or (first.is_turned and second.is_turned):
        return False  # the letters of a ligature, or of the name of a vertical axis
    if abs(first.baseline - second.baseline) > HIGHEST_SCRIPT:
        return True
    across = min(one.right, other.right) - max(one.left, other.left)
    return first.size == second.size and across > MOST_SHARED * min(one.width, other.width)


def overlapping(letters: list[Letter]) -> Iterator[Letter]:
    """Only letters and digits count, since signs such as ≠ and tall brackets are built by overprinting."""
    # TeX's extension font passes its large signs off as letters.
    plain = [letter for letter in letters if letter.text.isalnum() and b"Extension" not in letter.font]
    left, bottom, right, top = np.array([letter.box for letter in plain]).reshape(-1, 4).T
    reaches = (left[:, None] < right) & (bottom[:, None] < top + LEAST_GAP)
    for first, second in np.argwhere(reaches & reaches.T):
        if collide(plain[first], plain[second]):
            yield plain[first]


def outside(letters: list[Letter], width: float, height: float) -> Iterator[Letter]:
    side = (width - TEXT_WIDTH) / 2 - SIDE_SLACK
    allowed = Area(side, BOTTOM_MARGIN - END_SLACK, width - side, height - TOP_MARGIN + END_SLACK)
    return (letter for letter in letters if not all(map(allowed.holds, letter.box.corners())))


def stranded(letters: list[Letter]) -> Iterator[Letter]:
    """Only a heading or a warning begins a line in bold."""
    if letters:
        foot = min(letter.box.top for letter in letters)
        line = sorted((letter for letter in letters if letter.box.bottom <= foot + 3), key=lambda item: item.box.left)
        if b"Bold" in line[0].font and not "".join(letter.text for letter in line).startswith("Warning."):
            yield line[0]


def is_page_number(letter: Letter, width: float) -> bool:
    return (
        letter.text.isdigit() and letter.box.top < BOTTOM_MARGIN - END_SLACK and abs(letter.box.left - width / 2) < 12
    )


def page_faults(path: Path) -> list[Fault]:
    """The first fault of each kind on each page."""
    faults = []
    with pypdfium2.PdfDocument(path) as document:
        for number, page in enumerate(document, 1):
            width, height = page.get_size()
            layer = page.get_textpage()
            letters = [letter for letter in letters_on(layer) if not is_page_number(letter, width)]
            searches = {
                "overlap": overlapping(letters),
                "past the margin": outside(letters, width, height),
                "stranded heading": stranded(letters),
            }
            for kind, search in searches.items():
                if letter := next(search, None):
                    near = "".join(other.text for other in letters if abs(other.index - letter.index) < 25)
                    faults.append(Fault(number, kind, near))
    return faults


if __name__ == "__main__":
    found = [(name, fault) for name in sys.argv[1:] for fault in page_faults(Path(name))]
    for name, fault in found:
        print(f"{name}, page {fault.page}: {fault.kind}: {fault.words}")
    sys.exit(bool(found))
