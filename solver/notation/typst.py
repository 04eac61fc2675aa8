"""Maths as Typst."""

from __future__ import annotations

from solver.notation.boxes import Atom, Box, Fence, Fraction, Grid, Marked, Radical, Row, Script, is_tall

COMMA = r"\, med"
BREAKING_COMMA = r'\, class("relation", "")'  # Typst breaks a line of maths only after an operator or a relation
_NAMES = {
    "(": r"\(", ")": r"\)", "[": r"\[", "]": r"\]", "{": r"\{", "}": r"\}", "/": r"\/", "…": "dots.c", "∑": "sum",
    "∏": "product", "∫": "integral", "′": "prime", "∗": "ast", "φ": "phi.alt", "|": r"\|", "⌈": r"\⌈", "⌉": r"\⌉",
    "⌊": r"\⌊", "⌋": r"\⌋", "↔": "<-->",
}  # fmt: skip


def typst(box: Box) -> str:
    match box:
        case Atom("comma", _):
            return COMMA
        case Atom("prefix", text):
            return f'class("unary", {text})'
        case Atom("gap", _):
            return "thin"
        case Atom("word", text):
            return f'op("{text}")'
        case Atom("text", text):
            return f'"{text}"'
        case Atom("bracket", text):
            return f'class("{"opening" if text in "([{" else "closing"}", stretch({_NAMES[text]}, size: #1.8em))'
        case Atom(_, text):
            return _NAMES.get(text, text)
        case Row(items):
            return " ".join(map(typst, items))
        case Fraction(top, bottom):
            return f"frac({typst(top)}, {typst(bottom)})"
        case Script(base, below, above):
            scripts = (f", {side}: {typst(part)}" for side, part in (("b", below), ("t", above)) if part is not None)
            return f"attach({typst(base)}{''.join(scripts)})"
        case Radical(inner):
            return f"sqrt({typst(inner)})"
        case Fence("|", inner, "|"):
            return f"abs({typst(inner)})"
        case Fence(left, inner, right):
            fenced = f"{_NAMES.get(left, '')} {typst(inner)} {_NAMES[right]}"
            return f"lr({fenced})" if is_tall(inner) or not left else f"lr({fenced}, size: #1em)"
        case Grid(rows, "cases"):
            return "cases(gap: #0.7em, " + ", ".join(f"display({typst(a)}) & quad {typst(b)}" for a, b in rows) + ")"
        case Grid(rows, _):
            body = "; ".join(", ".join(map(typst, line)) for line in rows)
            return f'mat(delim: "[", column-gap: #0.9em, row-gap: #0.4em, {body})'
        case Marked(inner):
            return f"attach(limits({typst(inner)}), b: arrow.t)"
