"""Maths as LaTeX that needs only amsmath."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from solver.notation.boxes import GREEK, Atom, Box, Fence, Fraction, Grid, Marked, Radical, Row, Script, is_tall, parts
from solver.notation.lines import Line

CIRCLED_STAR = r"\mathbin{\bigcirc\mkern-13.5mu*\mkern4.5mu}"
_OTHER_GREEK = {
    "zeta": "ζ", "eta": "η", "iota": "ι", "kappa": "κ", "nu": "ν", "xi": "ξ", "upsilon": "υ", "chi": "χ", "psi": "ψ",
    "Gamma": "Γ", "Theta": "Θ", "Lambda": "Λ", "Xi": "Ξ", "Pi": "Π", "Sigma": "Σ", "Upsilon": "Υ", "Phi": "Φ",
    "Psi": "Ψ",
}  # fmt: skip
_NAMED_SYMBOLS = GREEK | _OTHER_GREEK
MATHS_GREEK = "".join(filter(str.isalpha, _NAMED_SYMBOLS.values()))  # the Greek letters that TeX's maths fonts have
_COMMANDS = {letter: f"\\{name} " for name, letter in _NAMED_SYMBOLS.items()} | {
    "ε": r"\varepsilon ", "∞": r"\infty ", "−": "-", "×": r"\times ", "∗": "*", "≤": r"\leq ", "≥": r"\geq ",
    "≈": r"\approx ", "≠": r"\neq ", "→": r"\rightarrow ", "↔": r"\longleftrightarrow ", "…": r"\cdots ",
    "∑": r"\sum ", "∏": r"\prod ", "∫": r"\int ", "′": r"\prime ", "{": r"\{", "}": r"\}", "⌈": r"\lceil ",
    "⊛": CIRCLED_STAR, "⌉": r"\rceil ", "⌊": r"\lfloor ", "⌋": r"\rfloor ", "·": r"\cdot ", "÷": r"\div ",
    "∠": r"\angle ", "°": r"{}^{\circ}", "±": r"\pm ", "∓": r"\mp ", "∈": r"\in ", "↑": r"\uparrow ",
    "↓": r"\downarrow ",
}  # fmt: skip
_OPERATORS = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "ln", "log", "min", "max", "arg", "lim")

_SYMBOL_IN_WORDS = re.compile(rf"(?P<mark>[_^])(?P<script>\([^()]*\)|\w+)|[{MATHS_GREEK}∞−′]")


def latex(box: Box) -> str:
    # The space that ends a command is needed only before a letter.
    return re.sub(
        r"(\\[A-Za-z]+) (?=[_^}/(\[])", r"\1", re.sub(" +", " ", _spell(box).replace(r"\,\,\,", r"\quad "))
    ).strip()


def _characters(text: str) -> str:
    return "".join(_COMMANDS.get(letter, letter) for letter in text)


def _words(text: str) -> str:
    """Words may name a symbol, as in "the Ω_c of part (a)". Its Greek and its scripts must be set as maths."""
    text = re.sub("[₀-₉]+", lambda digits: "_" + unicodedata.normalize("NFKC", digits[0]), text)
    return _SYMBOL_IN_WORDS.sub(_out_of_words, rf"\text{{{text}}}")


def _out_of_words(match: re.Match[str]) -> str:
    if match["mark"]:
        return rf"}}{match['mark']}{{{_words(match['script'].strip('()'))}}}\text{{"
    return rf"}}{_characters(match[0])}\text{{"


def _spell(box: Box) -> str:
    match box:
        case Atom("sign" | "relation", text):
            return f" {_characters(text)} "
        case Atom("comma", _):
            return r",\, "
        case Atom("gap", _):
            return r"\,"
        case Atom("word", text):
            if text in _OPERATORS:
                return f"\\{text} "
            return rf"\mathrm{{{text}}}"
        case Atom("text", text):
            return _words(text)
        case Atom("bracket", text):
            return rf"\Big{_characters(text)}"
        case Atom(_, text):
            return _characters(text)
        case Row(items):
            return "".join(map(_spell, items))
        case Fraction(top, bottom):
            return rf"\frac{{{latex(top)}}}{{{latex(bottom)}}}"
        case Script(base, below, above):
            scripts = (f"{mark}{{{latex(part)}}}" for mark, part in (("_", below), ("^", above)) if part is not None)
            return _spell(base) + "".join(scripts)
        case Radical(inner):
            return rf"\sqrt{{{latex(inner)}}}"
        case Fence(left, inner, right):
            if is_tall(inner) or not left:
                return rf"\left{_characters(left) or '.'}{_spell(inner)}\right{_characters(right)}"
            # Braces keep a minus after a bar from being spaced as a subtraction.
            if left == "|":
                return "|{" + latex(inner) + "}|"
            return _characters(left) + _spell(inner) + _characters(right)
        case Grid(rows, kind):
            name, style = ("cases", r"\displaystyle ") if kind == "cases" else ("bmatrix", "")
            skip = r" \\[1.5ex] " if any(is_tall(cell) for line in rows for cell in line) else r" \\ "
            body = skip.join(style + " & ".join(map(latex, line)) for line in rows)
            return rf"\begin{{{name}}} {body} \end{{{name}}}"
        case Marked(inner):
            return rf"\underset{{\uparrow}}{{{latex(inner)}}}"


def _tab(line: Line) -> str:
    if not line.is_continued:
        return " &"
    # The braces space a leading + or - as an operation, which the sign of a list's item is not.
    if parts(line.body)[0] == Atom("prefix", "−"):
        return r" &\qquad\mathopen{} "
    return r" &\qquad{} "


def latex_rows(lines: Iterable[Line]) -> list[str]:
    return [latex(line.head) + _tab(line) + latex(line.body) for line in lines]


def aligned_latex(lines: Iterable[Line]) -> str:
    return r"\begin{aligned} " + r" \\ ".join(latex_rows(lines)) + r" \end{aligned}"
