"""Standard output and error, on terminals that lack Unicode and in pipes that close early."""

from __future__ import annotations

import codecs
import errno
import io
import os
import re
import sys
import unicodedata

_SPELLED_OUT = "dspsolve-spelled-out"
_SIGNS = {
    "✓": "+", "✗": "x", "→": "->", "↔": "<->", "►": ">", "─": "-", "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=",
    "≠": "!=", "≈": "~=", "√": "sqrt", "∞": "inf", "∑": "sum", "∫": "integral", "∠": "angle ", "↑": "_", "’": "'",
    "⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")", "°": " deg", "λ": "lambda", "⋯": "...",
}  # fmt: skip
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏ]+")


def _ascii_for(letter: str) -> str:
    if letter in _SIGNS:
        return _SIGNS[letter]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return unicodedata.normalize("NFKD", letter).replace("−", "-").encode("ascii", "ignore").decode() or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """An error handler for encoding. A power is spelled whole, though the code page may have its ¹ or ²."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    if power := _RAISED.match(error.object, error.start):
        return "^" + "".join(map(_ascii_for, power[0])), power.end()
    return _ascii_for(error.object[error.start]), error.start + 1


def spell_out_missing_signs() -> None:
    """Have the terminal show `Omega` and `z^-1` if its encoding has no Ω or z⁻¹."""
    codecs.register_error(_SPELLED_OUT, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELLED_OUT)


def write_output(content: bytes, is_for_reading: bool = True) -> None:
    """Write UTF-8, or text to be read on a terminal in that terminal's encoding."""
    try:
        if is_for_reading and sys.stdout.isatty():
            sys.stdout.write(content.decode())
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if not isinstance(error, BrokenPipeError) and (sys.platform, error.errno) != ("win32", errno.EINVAL):
            raise
        # The reader, such as `head`, has all it wants. Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def write_coloured(text: str) -> None:
    """Write text with ANSI colour codes to the terminal. The classic Windows console needs help with them."""
    if sys.platform == "win32":
        import colorama

        colorama.just_fix_windows_console()
    write_output(text.encode())
