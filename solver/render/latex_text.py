"""Any text as LaTeX that prints it, runs none of it, and copies back out of the PDF unchanged."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from pylatex.utils import escape_latex

from solver.notation.boxes import Atom
from solver.notation.latex import MATHS_GREEK, latex
from solver.render.missing_letters import stand_in
from solver.render.page_fit import LONGEST_UNBROKEN_WORD, WORD_PIECE

_NAMED = {
    "'": r"\textquotesingle{}", "`": r"\textasciigrave{}", '"': r"\textquotedbl{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "^": r"\textasciicircum{}", "\u00a0": "~",
}  # fmt: skip
_IN_MATHS = "−≤≥≈≠→↔∞∑∏∫"
_MORE_MATHS = {"√": r"\surd", "′": "{}'", "⁻": "{}^{-}", "∈": r"\in", "∠": r"\angle", "←": r"\leftarrow"} | {
    digit: f"{{}}{mark}{{{value}}}"
    for mark, digits in (("^", "⁰¹²³⁴⁵⁶⁷⁸⁹"), ("_", "₀₁₂₃₄₅₆₇₈₉"))
    for value, digit in enumerate(digits)
}
_PUNCTUATION = "–—‘’‚“”„†‡•…‰‹›€™"
_UNSEEN = ("Cc", "Cf")
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"
_SCRIPTS = {"LGR": re.compile("[ΆΈ-ΊΌΎ-ΡΣ-ώ]"), "T2A": re.compile("[Ѐ-џҐґ]")}


def encodings_for(prose: str) -> set[str]:
    """The font encodings, besides T1, that the text needs.

    Symbols such as ω and π need none, since the maths fonts have them. Text in the Greek language is recognized by
    the letters that those fonts lack: accented vowels, the final sigma, and those that look like Latin ones.
    """
    words = re.sub(f"[{MATHS_GREEK}]", "", unicodedata.normalize("NFC", prose))
    return {encoding for encoding, letters in _SCRIPTS.items() if letters.search(words)}


def _script_of(letter: str) -> str | None:
    return next((encoding for encoding, letters in _SCRIPTS.items() if letters.match(letter)), None)


def can_set(letter: str) -> bool:
    is_latin = letter < "ƀ" and letter not in _NOT_IN_T1
    return is_latin or letter in _PUNCTUATION + _IN_MATHS + "ȘșȚț" or letter in _MORE_MATHS or bool(_script_of(letter))


def unset_letters(prose: str) -> set[str]:
    letters = set(unicodedata.normalize("NFC", prose))
    return {letter for letter in letters if not can_set(letter) and unicodedata.category(letter) not in _UNSEEN}


def hexadecimal(prose: str) -> str:
    return prose.encode("utf-16-be", "replace").hex().upper()


def escaped(prose: str, is_greek: bool = False) -> str:
    """If the prose is part of a text that `is_greek`, all its Greek letters are set in the text font."""
    is_greek = is_greek or "LGR" in encodings_for(prose)
    prose = unicodedata.normalize("NFC", prose)
    words = re.sub(r"[^ \t\n]+", lambda match: _word(match[0], is_greek), prose)
    return re.sub(r"[ \t]*\n\s*", r"\\par ", words)


@lru_cache(maxsize=4096)
def _word(word: str, is_greek: bool) -> str:
    if len(word) > LONGEST_UNBROKEN_WORD:
        return r"\allowbreak{}".join(
            _word(word[at : at + WORD_PIECE], is_greek) for at in range(0, len(word), WORD_PIECE)
        )
    # Pairs such as -- and ,, would otherwise print as one sign.
    spelled = re.sub(r"([-,])(?=\1)", r"\1{}", "".join(_letter(letter, is_greek) for letter in word))
    if all(letter.isascii() or letter in _PUNCTUATION + "\u00a0" for letter in word):
        return spelled
    for encoding, letters in _SCRIPTS.items():
        spelled = re.sub(rf"(?<={letters.pattern})\}}\\inscript\{{{encoding}\}}\{{", "", spelled)
    return rf"\copyas{{{hexadecimal(word)}}}{{{spelled}}}"


def _letter(letter: str, is_greek: bool) -> str:
    if unicodedata.category(letter) in _UNSEEN:
        return ""
    if letter in _NAMED:
        return _NAMED[letter]
    if letter.isascii():
        if letter == "-":
            return letter
        return str(escape_latex(letter))
    if letter in _IN_MATHS or letter in _MORE_MATHS or (letter in MATHS_GREEK and not is_greek):
        return rf"\ensuremath{{{_MORE_MATHS.get(letter) or latex(Atom('letter', letter))}}}"
    if encoding := _script_of(letter):
        return rf"\inscript{{{encoding}}}{{{letter}}}"
    if can_set(letter):
        return letter
    return f"{{{stand_in(letter)}}}"
