"""What the letters before a bracket are: a name of the step or the impulse, a product, or an unknown word."""

from __future__ import annotations

import re
from itertools import accumulate

from solver.errors import InputError
from solver.reading.signal_habits import with_plain_products, with_windows_in_steps

_BRACKET = r"(?=\s*[(\[])"
_OF_THE_INDEX = r"(?=\s*[(\[][^()\[\]]*(?<![A-Za-z])[nkm](?![A-Za-z]))"
_SHIFTED_INDEX = r"\s*[(\[]\s*(?:-?\s*[nkm]\s*(?:[-+]\s*\w+\s*)?|\d+\s*-\s*[nkm]\s*)[)\]]"
_STEP = re.compile(
    rf"(?i:heaviside(?:theta)?|(?:unit[ _]?|(?<![a-z])u)?step){_BRACKET}"
    rf"|epsilon(?={_SHIFTED_INDEX})"
    # In a^mu(m) the m is the exponent.
    rf"|(?:U|u_?s|(?<![\^A-Za-z-])mu|mu(?=[(\[]\s*-?[nk])){_OF_THE_INDEX}"
)
_IMPULSE = re.compile(
    r"(?i:(?:dirac|kronecker|kron|discrete)[ _]?(?:delta)?|(?:unit[ _]?)?impulse|unit[ _]?sample)"
    rf"{_BRACKET}|(?:Delta|DELTA|(?<![A-Za-z])(?:imp|del)){_OF_THE_INDEX}"
)
_LETTER_D = re.compile(rf"(?<![A-Za-jlo-z_])d(?={_SHIFTED_INDEX})")
_DIGIT_ONE = re.compile(rf"(?<![\w.^/])(?<!\^-)1(?={_SHIFTED_INDEX})")
# Nobody brackets a lone n to multiply it, and r is the ramp's usual letter.
_LETTER_AS_SIGNAL = re.compile(
    rf"(?<![A-Za-jlo-z_^])r(?={_SHIFTED_INDEX})"
    rf"|(?<![A-Za-z_^])(?![uijnkm])[A-Za-z](?=\s*\(\s*[nkm]\s*\)|(?=\[){_SHIFTED_INDEX})"
)
_LETTERS_BEFORE_BRACKET = re.compile(rf"_[A-Za-z0-9]+|([A-Za-z]+)(?:_[A-Za-z0-9]+|\d+)?{_BRACKET}")
_FUNCTION = re.compile(r"(?i:(?:arc|a)?(?:sin|cos|tan)h?|cot|sqrt|exp|ln|log|lg|abs|conv|ceil|floor|arg$)|Re$|Im$")
_GREEK = re.compile(r"pi|Pi|PI|[Oo]mega|alpha|beta|gamma|[Dd]elta|epsilon|eps|lambda|sigma|theta|phi|tau|inf")
_PRODUCT = re.compile(r"(?:wc|[abejknrsuwzABCKLMNRTZ])*(?:hd|mu|[xyhvgXYHGWD])?")
_BARE_ARGUMENT = re.compile(r"[abjknmuwxzNT]*")
_NAMED_SIGNALS = {"step": "u[n]", "impulse": "delta[n]", "sample": "delta[n]", "delta": "delta[n]", "ramp": "n u[n]"}
_SIGNAL_BY_NAME = re.compile(rf"(?:an? |the )?(?:unit[ _-]?)?({'|'.join(_NAMED_SIGNALS)})(?: function| sequence)?")
_GAIN_OR_FUNCTION = re.compile(r"(?<![A-Za-z_])(?:[GCDg](?:_[A-Za-z0-9]+|\d+)?|H_?0)\s*(?=\()")
# In a signal's formula no capital names a function, unless its bracket holds the index alone.
_CAPITAL_BEFORE_BRACKET = re.compile(r"(?<![A-Za-z_])[GCD](?:_[A-Za-z0-9]+|\d+)?\s*(?=\((?!\s*[nkm]\s*\)))")
_HOLDS_A_SIGNAL = re.compile(r"(?:[uxy]|delta)\s*[(\[]")
_HOLDS_Z_OR_S = re.compile(r"[zs]|e\s*\^")
_WORDS_LIKE_PRODUCTS = ("sa", "si", "sq", "saw", "bar", "ker", "neg", "avg", "re", "im")


def signal_named(text: str) -> str | None:
    """The formula of a signal that is given by its name alone, such as "unit step"."""
    match = _SIGNAL_BY_NAME.fullmatch(text.strip().lower())
    return match and _NAMED_SIGNALS[match[1]]


def with_usual_names(text: str) -> str:
    """Respelled text in which the step is u and the impulse is delta, and a gain is not taken for a function."""
    return _GAIN_OR_FUNCTION.sub(_as_gain, _IMPULSE.sub(" delta", _STEP.sub(" u", text)))


def _as_gain(match: re.Match[str]) -> str:
    """G(z) and g(n - 1) are functions, but in G(1 - z⁻¹), G(x[n] + x[n-1]) and C(0.5)ⁿ the letter is a factor."""
    rest = match.string[match.end() :]
    depths = accumulate({"(": 1, ")": -1}.get(mark, 0) for mark in rest)
    end = next((at for at, depth in enumerate(depths) if depth == 0), len(rest))
    inside, is_raised = rest[1:end], rest[end + 1 :].lstrip().startswith("^")
    is_sum = bool(re.search(r"[\w)\]]\s*[-+]", _without_inner_brackets(inside)))
    if is_sum:
        is_factor = bool(_HOLDS_Z_OR_S.search(inside) or (match[0][0] != "g" and _HOLDS_A_SIGNAL.search(inside)))
    else:
        is_factor = is_raised and not re.search(r"[nkmzsw]|omega", inside)
    return f"{match[0]}*" if is_factor else match[0]


def _without_inner_brackets(text: str) -> str:
    depths = accumulate({"(": 1, "[": 1, ")": -1, "]": -1}.get(mark, 0) for mark in text)
    return "".join(mark for mark, depth in zip(text, depths, strict=True) if depth == 0)


def with_signal_names(text: str) -> str:
    """As `with_usual_names`, and with the short names that are safe only where a signal is expected."""
    text = _LETTER_D.sub(" delta", with_usual_names(with_windows_in_steps(with_plain_products(text))))
    text = re.sub(r"A(?=cos|sin)", "A ", text)  # an amplitude, where the grammar would see an inverse function
    text = _CAPITAL_BEFORE_BRACKET.sub(r"\g<0>*", text)
    if match := _LETTER_AS_SIGNAL.search(text):
        raise _unknown(match[0])
    has_gate = re.search(rf"(?:u|delta){_BRACKET}", text)
    if has_gate:
        return text
    return _DIGIT_ONE.sub(" u", text)


def refuse_unknown_words(text: str) -> None:
    if re.search(r"sinc(?![a-z])", text):  # even with no bracket, since it would read as the sine of c
        raise _unknown("sinc")
    for letters in _LETTERS_BEFORE_BRACKET.findall(text):
        if not _is_product(letters):
            raise _unknown(letters)


def _is_product(letters: str) -> bool:
    """Whether the letters are known names, with no more between them than the symbols that people multiply."""
    before, *arguments = _FUNCTION.split(_GREEK.sub(" ", letters))
    if not all(_BARE_ARGUMENT.fullmatch(argument.replace(" ", "")) for argument in arguments):
        return False
    if before.lower() in _WORDS_LIKE_PRODUCTS:
        return False
    return all(len(run) <= 2 or _PRODUCT.fullmatch(run) for run in before.split())


def _unknown(word: str) -> InputError:
    return InputError(
        f"{word[:40]} is not a function that is known here",
        "Write it out with u[n], delta[n], sin, cos, exp and powers. For a product, put * before the bracket.",
    )
