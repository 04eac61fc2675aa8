"""Maths as English words, for a screen reader to say."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from solver.notation.boxes import Atom, Box, Fence, Fraction, Grid, Marked, Radical, Row, Script, parts, row

_SIGNS = {
    "+": "plus", "−": "minus", "±": "plus or minus", "∓": "minus or plus", "×": "times", "·": "times", "/": "over",
    "∗": "convolved with", "⊛": "circularly convolved with", "=": "equals", "≈": "is about", "≠": "is not equal to",
    "<": "is less than", ">": "is greater than", "≤": "is at most", "≥": "is at least", "→": "goes to",
    "↔": "transforms to", "⇒": "implies", "∈": "is in", "∞": "infinity", "…": "and so on", "′": "prime",
    "!": "factorial", "∠": "angle", "°": "degrees", "%": "per cent", "∑": "the sum", "∏": "the product",
    "∫": "the integral", "(": "open bracket", ")": "close bracket", "[": "open bracket", "]": "close bracket",
    "{": "open brace", "}": "close brace", "λ": "lambda", "÷": "divided by",
}  # fmt: skip
_WORDS = {
    "sin": "sine", "cos": "cosine", "tan": "tangent", "cot": "cotangent", "sinh": "hyperbolic sine",
    "cosh": "hyperbolic cosine", "tanh": "hyperbolic tangent", "ln": "natural log", "exp": "exponential",
    "Re": "real part", "Im": "imaginary part", "arg": "angle", "sgn": "sign", "dB": "decibels", "Hz": "hertz",
    "kHz": "kilohertz", "MHz": "megahertz", "rad": "radians", "rad/s": "radians per second",
    "rad/sample": "radians per sample", "s": "seconds", "ms": "milliseconds",
}  # fmt: skip
_ENCLOSURES = {"|": "magnitude", "⌈": "ceiling", "⌊": "floor"}
_POWERS = {"2": "squared", "3": "cubed", "∗": "conjugate"}
_FUNCTION_LETTERS = "xyhuvwgδXYHGWPQABCDEFIKNRSTZ"


def spoken(box: Box) -> str:
    return _joined([_words(box)]).strip(", ")


def _joined(phrases: Iterable[str]) -> str:
    said = " ".join(" ".join(phrases).split()).replace(" ,", ",")
    while ",," in said:
        said = said.replace(",,", ",")
    return said


def _words(box: Box) -> str:
    match box:
        case Atom():
            return _atom(box)
        case Row(items):
            return _joined(map(_in_row, (None, *items), items))
        case Fraction(top, bottom):
            if _is_short(top) and _is_short(bottom):
                return f"{_words(top)} over {_words(bottom)},"
            return f"the fraction {_words(top)}, over {_words(bottom)}, end fraction,"
        case Script():
            return _scripted(box)
        case Radical(inner):
            return _enclosed("square root", inner)
        case Fence():
            return _fenced(box)
        case Grid(rows, "cases"):
            cases = (
                f"{spoken(value)}, for {spoken(when)}".replace("for otherwise", "otherwise") for value, when in rows
            )
            return f"by cases: {'; '.join(cases)}; end cases,"
        case Grid(rows, _):
            lines = (f"row {at}: {', '.join(map(spoken, line))}" for at, line in enumerate(rows, 1))
            return f"the {len(rows)} by {len(rows[0])} matrix, {'; '.join(lines)}; end matrix,"
        case Marked(inner):
            return f"{_words(inner)} at the origin"


def _atom(atom: Atom) -> str:
    if atom.kind in ("word", "text"):
        return _WORDS.get(atom.text.strip(), atom.text)
    if atom.text in _SIGNS:
        return _SIGNS[atom.text]
    if len(atom.text) == 1 and (name := unicodedata.name(atom.text, "")).startswith("GREEK"):
        letter = name.split()[-1].lower()
        return f"capital {letter}" if atom.text.isupper() else letter
    return atom.text


def _is_short(box: Box) -> bool:
    """Whether a listener can tell where it ends without being told."""
    items = parts(box)
    if len(items) == 1 and isinstance(box, Script):
        return box.above is None and isinstance(box.base, Atom)
    if not all(isinstance(item, Atom) for item in items):
        return False
    kinds = [item.kind for item in items if isinstance(item, Atom)]
    return kinds in (["number"], ["letter"], ["word"], ["prefix", "number"], ["prefix", "letter"])


def _in_row(before: Box | None, item: Box) -> str:
    fence = item.base if isinstance(item, Script) else item
    if before is None or not isinstance(fence, Fence) or not _is_operand(before):
        return _words(item)
    if fence is not item or fence.left not in ("(", "[", "{") or not _is_function(before, fence):
        return f"times {_words(item)}"
    if _is_short(fence.inner):
        return f"of {_words(fence.inner)},"
    return f"of {_words(fence)}"


def _is_operand(box: Box) -> bool:
    if isinstance(box, Script):
        return _is_operand(box.base)
    return not isinstance(box, Atom) or (box.kind in ("number", "letter", "word") and box.text not in ("/", "∠"))


def _is_function(head: Box, arguments: Fence) -> bool:
    """A letter before round brackets may be a factor. In doubt it is not called a function."""
    base = head.base if isinstance(head, Script) else head
    if not isinstance(base, Atom) or base.kind == "number":
        return False
    if base.kind == "word" or (arguments.left != "(" and _is_short(arguments.inner)):
        return True
    is_sum = any(isinstance(item, Atom) and item.kind == "sign" for item in parts(arguments.inner))
    if is_sum and arguments.left == "(":
        return base.text in "xyhuδXYH"
    return base.text in _FUNCTION_LETTERS or arguments.left == "["


def _enclosed(name: str, inner: Box) -> str:
    if _is_short(inner):
        return f"the {name} of {_words(inner)},"
    return f"the {name} of {_words(inner)}, end {name},"


def _fenced(fence: Fence) -> str:
    if fence.left in _ENCLOSURES:
        return _enclosed(_ENCLOSURES[fence.left], fence.inner)
    if not fence.left:
        return _words(fence.inner)
    return f"{_SIGNS[fence.left]} {_words(fence.inner)} {_SIGNS[fence.right]},"


def _scripted(script: Script) -> str:
    base, below, above = script
    lower = spoken(below or row())
    if isinstance(base, Atom) and base.kind == "big":
        if above is not None:
            return f"{_words(base)} from {lower} to {spoken(above)}, of"
        return f"{_words(base)} over {lower}, of"
    if base == Atom("word", "lim"):
        return f"the limit as {lower}, of"
    if isinstance(base, Fence) and not base.left:
        return f"{_words(base)}, evaluated where {lower},"
    if isinstance(base, Atom) and base.kind == "word" and above is not None and spoken(above) == "minus 1":
        return f"inverse {_words(base)}"
    said = [spoken(base)]
    if below is not None:
        said.append(f"sub {lower}")
    if above is not None:
        said.append(_power(above))
    return _joined(said)


def _power(above: Box) -> str:
    if isinstance(above, Atom) and above.text in _POWERS:
        return _POWERS[above.text]
    if set(parts(above)) == {Atom("letter", "′")}:
        return _words(above)
    if _is_short(above):
        return f"to the power {_words(above)},"
    return f"to the power {_words(above)}, end power,"
