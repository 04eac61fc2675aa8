"""Brings maths as people type or paste it (Unicode, LaTeX, Python) to the grammar's own characters."""

from __future__ import annotations

import re
import unicodedata

from solver.errors import InputError

_GREEK = {
    "π": "pi", "ω": "omega", "Ω": "Omega", "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "Δ": "Delta",
    "ε": "epsilon", "λ": "lambda", "μ": "mu", "σ": "sigma", "θ": "theta", "φ": "phi", "τ": "tau", "∞": "inf",
}  # fmt: skip
_CHARACTERS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("⋅∙•", "·")
    | dict.fromkeys("\u200b\u2060\ufeff\u2061\u2062$", "")
    | {"∕": "/", "⁄": "/", "√": " sqrt ", "⩽": "≤", "⩾": "≥", "≦": "≤", "≧": "≥", "∣": "|", "≅": "≈"}
    | {"Σ": "∑"}
)
_ARITHMETIC = str.maketrans("∗×·÷", "***/")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏʲⁱ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₖₘₙₚₛ"
_COMMANDS = {
    "cdot": "·", "times": "×", "ast": "∗", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠",
    "approx": "≈", "lt": "<", "gt": ">", "to": "→", "infty": "inf", "varepsilon": "epsilon", "varphi": "phi",
    "frac": "⟋", "dfrac": "⟋", "tfrac": "⟋", "lvert": "|", "rvert": "|", "vert": "|",
    "uparrow": "↑", "sum": "∑", "Sigma": "∑", "angle": "∠",
    "left": "", "right": "", "big": "", "Big": "", "quad": " ", "qquad": " ", "displaystyle": "",
    "limits": "",
}  # fmt: skip
_PLAIN_COMMANDS = re.compile(rf"(?:arc)?(?:sin|cos|tan)h?|cot|sqrt|exp|ln|log|{'|'.join(_GREEK.values())}")
_SYMBOLS = {"**": "^", "<=": "≤", ">=": "≥", "=<": "≤", "!=": "≠", "==": "=", "~=": "≈", "->": "→"}
# In a double-quoted TOML or Python string, the backslash of \frac or \tan has become a control character.
_SWALLOWED = {"\f": "f", "\b": "b", "\t": "t", "\r": "r", "\a": "a", "\v": "v"}
_SWALLOWED_COMMAND = re.compile(
    r"""\f(?=rac) | \x08(?=eta|ig) | \t(?=an|imes|heta|au|ext|frac)
    | \r(?=ight) | \a(?=lpha|pprox) | \v(?=ar)""",
    re.VERBOSE,
)
_EXPONENT_OF_E = re.compile(
    r"(?<![A-Za-df-ik-z])(e\s*\^\s*)(?!-?a(?:bs|r[cg]|sin|cos|tan))"
    r"(-?(?:[\d.]+| ?pi| ?omega(?:_\d+)?|[jiwTnka]|m(?!u[(\[]\s*n))+)(/?)"
)


def restore_backslashes(text: str) -> str:
    return _SWALLOWED_COMMAND.sub(lambda match: "\\" + _SWALLOWED[match[0]], text)


def respelled(text: str, keeps_signs: bool = False) -> str:
    """The text with plain characters, Greek letters as names, and no LaTeX. It `keeps_signs` such as × and ·."""
    text = _without_latex(restore_backslashes(text))
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda match: f"^({match[0]})", text)
    text = re.sub(f"[{_SUBSCRIPTS}]+", lambda match: f"_{match[0]} ", text)
    text = re.sub(r"(\d*)([¼-¾⅐-⅞])", lambda match: f"({match[1] + '+' if match[1] else ''}{match[2]})", text)
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).translate(_CHARACTERS)
    if not keeps_signs:
        text = text.translate(_ARITHMETIC)
    text = re.sub(f"[{''.join(_GREEK)}]", lambda match: f" {_GREEK[match[0]]}", text)
    text = re.sub(r"\*\*|<=|>=|=<|!=|==|~=|->", lambda match: _SYMBOLS[match[0]], text)
    text = re.sub(r"[Ss]um(?=\s*_\s*[({]\s*\w\s*=)", "∑", text)
    text = re.sub(r"(?<=[A-Za-z])\s*_\{\s*(\w+)\s*\}", r"_\1 ", text)
    return text.strip()


def _without_latex(text: str) -> str:
    if "\\" not in text and "{,}" not in text:
        return text
    text = re.sub(r"\\(?:text|mathrm|mathit|operatorname)\s*\{([^{}]*)\}", r" \1 ", text.replace("{,}", ","))
    text = re.sub(r"\\underset\s*\{\s*\\uparrow\s*\}|\\underline", "↑", text)
    text = re.sub(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})", "°", text)
    text = re.sub(r"\\([dt]?frac)\s*(\d)\s*(\d)", r"\\\1{\2}{\3}", text)
    text = re.sub(r"\\sqrt\s*\[(\w+)\]\s*\{((?:[^{}]|\{[^{}]*\})*)\}", r"((\2)^(1/\1))", text)
    text = re.sub(r"\\[,;:! ]|\\[()\[\]]", " ", text).replace("\\{", "{").replace("\\}", "}")
    return re.sub(r"\\([A-Za-z]+)", _command, text)


def _command(match: re.Match[str]) -> str:
    name = match[1]
    if name in _COMMANDS:
        return _COMMANDS[name]
    if _PLAIN_COMMANDS.fullmatch(name):
        return " " + name
    raise InputError(f"the LaTeX command \\{name} is not maths that can be read", "Write it without that command.")


def grouped(text: str) -> str:
    """Respelled text with what the eye groups made explicit: 1.2×10^-3, the exponent in e^jw, and |bars|."""
    text = re.sub(
        r"(?<![\^\d.])(?<!\^-)(\d+\.\d*)\s*[*x×]\s*10\s*\^\s*(?:[({]\s*([+-]?\d+)\s*[)}]|([+-]?\d+)(?![.\d]))",
        _scientific,
        text,
    )
    text = re.sub(r"\^\s*(?:[*∗]|\{\s*[*∗]\s*\})", "†", text)
    text = _EXPONENT_OF_E.sub(_exponent_of_e, text)
    if match := re.search(r"(?<![a-z])[^\s+*(-]{1,12}\^-?\d+([nk])\b", text):
        raise InputError(
            f"{match[0]} has two readings: {match[1]} is in the exponent, or multiplies the power", "Add brackets."
        )
    return _paired_bars(text)


def _scientific(match: re.Match[str]) -> str:
    return f"{match[1]}e{match[2] or match[3]} "


def _exponent_of_e(match: re.Match[str]) -> str:
    head, exponent, slash = match.groups()
    if slash and "j" in exponent:
        raise InputError(
            f"e^{exponent}/... has two readings: e^({exponent}/...) and (e^({exponent}))/...", "Add brackets."
        )
    return f"{head}({exponent}){slash}"


def _paired_bars(text: str) -> str:
    pieces, depth = text.split("|"), 0
    result = pieces[0]
    for piece in pieces[1:]:
        opens = depth == 0 or result.rstrip()[-1] in "+-*∗/×·÷^([{⟦"
        depth += 1 if opens else -1
        result += ("⟦" if opens else "⟧") + piece
    return result


def with_decimal_points(text: str) -> str:
    """Decimal commas as points, where no list is expected. A comma that might mark thousands is refused."""
    if match := re.search(r"(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?![\d])", text):
        typed = match[0]
        if typed.count(",") > 1 or text[match.end() : match.end() + 1] == ".":
            return with_decimal_points(text[: match.start()] + typed.replace(",", "") + text[match.end() :])
        raise InputError(
            f"the comma in {typed} has two readings: {typed.replace(',', '')} and {typed.replace(',', '.')}",
            "Write the one you mean without a comma.",
        )
    return re.sub(r"(?<=\d),(?=\d)", ".", text)
