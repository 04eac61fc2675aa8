"""Words and signs that a statement's maths may hold, though the grammar gives them no meaning."""

from __future__ import annotations

import re

from solver.algebra.formula import Formula, Symbol, Verbatim, Words
from solver.reading.forms import literal

_UPRIGHT = r"(?<![_^])(?<![_^]\{)\\(?:text|mathrm|operatorname)\s*\{(?P<upright>[A-Za-z0-9 ,.;:/()'-]+)\}"
_WORDS = "for|if|and|or|all|even|odd|b?mod|otherwise|else(?:where)?|where|when|with|is|integer|[kM]?Hz|dB|rad|ms"
_SIGNS = {
    "pm": "±", "mp": "∓", "in": "∈", "circledast": "⊛", "downarrow": "↓", "leftrightarrow": "↔", "int": "∫",
    "ldots": "…", "cdots": "…", "dots": "…", "angle": "∠", "uparrow": "↑",
}  # fmt: skip
_WITHOUT_MEANING = re.compile(
    rf"{_UPRIGHT}"
    rf"|(?<![A-Za-z_^{{])\\?(?P<word>{_WORDS})(?![A-Za-z])"
    r"|\\?log_?(?:\{(?P<base>2|10)\}|(?P<bare_base>2|10)(?![\d.]))"
    rf"|\\(?P<command>{'|'.join(_SIGNS)})(?![A-Za-z])|(?P<sign>[{''.join(_SIGNS.values())}]|\.\.\.)"
)


def set_aside(typed: str) -> tuple[str, dict[str, Formula]]:
    """The text with a mark for each such word or sign, and what to print for each mark."""
    printed: dict[str, Formula] = {}

    def mark(match: re.Match[str]) -> str:
        formula = _printed(match)
        if formula is None:
            return match[0]
        printed[name := f"aside{len(printed)}"] = formula
        return literal(name)

    return _WITHOUT_MEANING.sub(mark, typed), printed


def _printed(match: re.Match[str]) -> Formula | None:
    if match["upright"] or match["word"]:
        return Words(match["upright"] or match["word"].replace("bmod", "mod"))
    if base := match["base"] or match["bare_base"]:
        return Symbol(f"log_{base}")
    sign = _SIGNS.get(match["command"]) or match["sign"].replace("...", "…")
    if sign == "↑" and "," in match.string and "{" in match.string:  # it marks the origin of a sequence
        return None
    return Verbatim((sign,))
