"""Which answers a quiz asks for, and how they share its boxes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from solver.algebra import write
from solver.algebra.scalar import Undefined
from solver.algebra.values import Region
from solver.papers.problem import Problem
from solver.papers.quiz.conventions import conventions
from solver.papers.quiz.shapes import Offer, groups_for
from solver.papers.quiz.subject import Subject
from solver.papers.quiz.tolerances import with_tolerances
from solver.record.blocks import Record, Text, text
from solver.render.document import Section
from solver.render.moodle import Asked
from solver.render.moodle_cloze import WORKING_DIGITS, Field

MOST_BOXES = 8

# What is asked without `find`: the first line of answers of which the problem has any.
MAIN_RESULTS = {
    "signal": ["energy power class period"],
    "signal-operations": ["y", "even odd"],
    "correlation": ["r"],
    "convolution": ["y"],
    "system-properties": ["linear time_invariant causal memoryless stable"],
    "system": ["causal stable Hz h y output_power"],
    "z-transform": ["X roc"],
    "inverse-z": ["regions x"],
    "difference-equation": ["y"],
    "frequency-response": ["magnitude phase group_delay"],
    "equalizer": ["Hz delay stable"],
    "dtft": ["values", "X"],
    "inverse-dtft": ["x"],
    "fourier-series": ["c"],
    "circular-convolution": ["y"],
    "dft": ["X"],
    "idft": ["x"],
    "dft-property": ["Y", "energy", "X0 x0 X_half x_half sum sum_of_squares", "X", "y"],
    "dft-plan": ["N sample_rate duration resolution frequency bin direct_multiplications fft_multiplications"],
    "sampling": ["nyquist_rate bandpass_rate aliased frequencies x", "H"],
    "multirate": ["L M cutoff gain y Y aliased components"],
    "quantization": [
        "quantized error word",
        "y dead_band",
        "Hz input_noise roundoff_noise",
        "bits step noise_power snr",
    ],
    "iir-design": ["N Hz Hs"],
    "analog-to-digital": ["Hz"],
    "frequency-transform": ["Hz", "Hs"],
    "chebyshev-polynomial": ["coefficients"],
    "fir-window": ["window length h"],
    "fir-frequency-sampling": ["h"],
    "fir-least-squares": ["h error"],
    "fir-equiripple": ["h ripple"],
    "linear-phase": ["type delay"],
    "realize": ["forms k c sections"],
    "lattice-to-direct": ["Hz"],
    "derivation": [],
}
# The keys of a problem that hand an answer to the student.
_GIVEN_BY = {
    "system": {"Hz": "H b zeros poles sections", "h": "h", "y": "y", "zeros": "zeros", "poles": "poles"},
    "frequency-response": {"zeros": "zeros", "poles": "poles"},
    "difference-equation": {"Hz": "H b", "h": "h"},
    "realize": {"Hz": "H b", "sections": "sections"},
    "dft-property": {"x": "x", "X": "X"},
    "dft-plan": {name: name for name in ("N", "sample_rate", "duration", "resolution", "frequency", "bin")},
    "inverse-z": {"regions": "roc"},
    "fourier-series": {"period": "N"},
    "quantization": {"bits": "bits"},
    "iir-design": {"N": "order"},
    "analog-to-digital": {"T": "T"},
    "fir-window": {"window": "window", "length": "length order", "beta": "beta"},
    "fir-frequency-sampling": {"length": "length"},
    "fir-least-squares": {"length": "length"},
    "fir-equiripple": {"length": "length"},
}


def _is_given(subject: Subject, name: str) -> bool:
    roc = subject.given("roc")
    if name == roc or (name == "roc" and isinstance(roc, Region)):
        return True
    if (name == "Hz" and subject.gives("blocks")) or (name, subject.given("property")) == ("X", "real-symmetry"):
        return False
    if name == "equation":
        return subject.gives("equation")
    return subject.gives(*_GIVEN_BY.get(subject.kind, {}).get(name, "").split())


def _main_results(subject: Subject) -> list[str]:
    answers = subject.record.answers
    if subject.gives("such_that"):  # the conditions give values of H and h away
        return [name for name in answers if name in subject.problem.assumptions.letters]
    forms = set(subject.given("form") or ()) if subject.kind == "realize" else set()
    left_out = set()
    if "Hz" in answers:
        left_out.add("Hs")
    if subject.kind == "signal-operations" and not subject.gives("y"):
        left_out.add("y")
    if forms - {"cascade", "parallel"}:  # their counts need the boxes
        left_out.add("sections")
    for line in MAIN_RESULTS.get(subject.kind, ()):
        if held := [name for name in line.split() if name in answers and name not in left_out]:
            return [*held, "constant"] if "parallel" in forms else held
    return []


def _groups(subject: Subject, name: str) -> Offer:
    try:
        return list(groups_for(subject, name))
    except Undefined:  # such as the transform of a signal that is not specified
        return []


def _shared_out(offers: Sequence[Offer]) -> list[Field]:
    """The answers take boxes in turn, until there are no more."""
    taken: dict[str, tuple[int, int, Field]] = {}
    for turn in zip_longest(*offers):
        for rank, offer in enumerate(turn):
            if offer and len(taken) + len(offer[1]) <= MOST_BOXES:
                taken |= {field.name: (rank, offer[0], field) for field in offer[1]}
    return [field for *_, field in sorted(taken.values(), key=lambda entry: entry[:2])]


def asked(section: Section, problem: Problem, record: Record) -> Asked:
    subject = Subject(problem, record)
    names = [name for name in record.wanted or _main_results(subject) if not _is_given(subject, name)]
    offers, digits = with_tolerances(subject, {name: _groups(subject, name) for name in names})
    fields = _shared_out(offers)
    notes: list[Text] = []
    if fields and (stated := conventions(subject, names)):
        notes.append((stated,))
    if fields and subject.letter_values:
        values = write.listing(write.eq(letter, value) for letter, value in subject.letter_values.items())
        notes.append(text("For the boxes, put {} into your answer.", values))
    if fields and digits > WORKING_DIGITS:
        notes.append((f"Rounding errors grow in this problem. Carry at least {digits} significant digits throughout.",))
    return Asked(section, notes, fields, problem.common.marks)
