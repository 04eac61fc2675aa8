import pytest

import solver
from solver.notation.boxes import Atom
from solver.notation.latex import MATHS_GREEK, latex
from solver.render.latex_text import escaped


def source(tmp_path, **keys):
    return solver.solve("dft", x=[1], **keys).save(tmp_path / "p.tex", show="questions").read_text(encoding="utf-8")


def test_greek_letters_are_joined_to_each_other_and_to_nothing_else():
    assert r"\ensuremath{-}\inscript{LGR}{πώ}" in escaped("−πώ")


@pytest.mark.parametrize("prose", ["at ω = π", "2πΔω", "a 50 \u2126 load", MATHS_GREEK])
def test_greek_symbols_need_no_greek_font(prose, tmp_path):
    assert "LGR" not in source(tmp_path, title=prose, statement=prose)


def test_greek_symbols_in_the_words_of_a_formula_are_maths():
    assert latex(Atom("text", f"for {MATHS_GREEK}")).isascii()


def test_every_word_of_a_greek_sentence_is_in_the_text_font(tmp_path):
    text = source(tmp_path, statement="Βρείτε $x$ και $y$.")
    assert r"\inscript{LGR}{και}" in text and "[LGR,T1]" in text
