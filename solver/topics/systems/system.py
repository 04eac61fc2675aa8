"""The `system` kind: one linear time-invariant system, asked anything."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from math import inf

from attrs import evolve, frozen

from solver.algebra import write
from solver.algebra.assumptions import assuming, current
from solver.algebra.formula import Named, Relation
from solver.algebra.letters import decide
from solver.algebra.ratio import Ratio
from solver.algebra.scalar import Scalar, Undefined
from solver.algebra.to_signal import to_signal
from solver.algebra.values import Function, Region, Samples, written
from solver.errors import InputError, LimitError, blaming
from solver.notation.plain import plain
from solver.reading.equations import DifferenceEquation
from solver.reading.inequalities import ROC
from solver.reading.readers import POSITIVE
from solver.reading.schema import key, keys_of
from solver.reading.sequences import SEQUENCE
from solver.reading.systems import SystemKeys, Transfer
from solver.reading.transfers import holds_letter_delay
from solver.record.blocks import Quantity
from solver.record.figures import Chart
from solver.record.sheet import Sheet, named
from solver.topics.common import plots
from solver.topics.common.cancelling import cancel_common_factors
from solver.topics.common.side_values import note_given
from solver.topics.common.system_checks import confirm_system
from solver.topics.common.systems import GivenSystem, find_system_function, pose_system, recursion
from solver.topics.common.trains import show_harmonics
from solver.topics.dtft.sincs import has_sinc
from solver.topics.systems.band import find_band
from solver.topics.systems.constraints import CONSTRAINTS, meet_constraints
from solver.topics.systems.identification import identify_system
from solver.topics.systems.inverse_system import invert_system
from solver.topics.systems.noise import pass_noise
from solver.topics.systems.output import find_output, find_step_response
from solver.topics.systems.phase_split import split_by_phase
from solver.topics.systems.side_answers import offer_memory, offer_response
from solver.topics.systems.verdicts import (
    find_region,
    find_roots,
    has_known,
    judge_causality,
    judge_length,
    judge_stability,
)
from solver.topics.ztransform.inversion import invert_transform

Sequence = Samples | Function

_DIGITS = 12
_EXTRAS = (
    (find_band, ("band", "half_power")),
    (split_by_phase, ("phase_type", "Hmin", "Hap")),
    (invert_system, ("inverse",)),
    (find_step_response, ("step",)),
)


@frozen(kw_only=True)
class Data(SystemKeys):
    x: Sequence | None = key(SEQUENCE, "An input.", default=None, aliases=("input",))
    y: Sequence | None = key(SEQUENCE, "The output for x, in place of a system.", default=None, aliases=("output",))
    roc: Region | str | None = key(ROC, "The region; if left out, causal or what h, x and y imply.", default=None)
    noise: Scalar | None = key(POSITIVE, "The variance of a white input.", default=None)
    such_that: tuple[Relation, ...] = key(CONSTRAINTS, "Conditions that fix the system's letters.", default=())


@frozen
class Givens:
    """`source` is the system, or an input with its output. `implied` is the region that a given h[n] settles."""

    source: GivenSystem | tuple[Sequence, Sequence]
    asked: Region | str | None
    implied: Region | None
    x: Sequence | None
    noise: Scalar | None
    constraints: tuple[Relation, ...]


def pose(data: Data, sheet: Sheet) -> Givens | Callable[[Sheet], None]:
    if holds_letter_delay(data.equation, data.H, data.h, data.x):
        from solver.topics.systems.delayed_system import pose_delayed_system

        return pose_delayed_system(sheet, data, data.x, data.roc, _unusual_keys(data))
    if has_sinc(data.h) and data.system_key == "h":
        from solver.topics.systems.ideal_system import pose_ideal_system

        return pose_ideal_system(sheet, data.h, data.x, [*_unusual_keys(data), *(["roc"] if data.roc else [])])
    if isinstance(data.H, Transfer) and data.H.response and data.roc is None:
        data = evolve(data, roc="stable")  # only a stable system has a frequency response
    _ask(sheet, data)
    _suppose_overlap(sheet, data.h)
    source: GivenSystem | tuple[Sequence, Sequence]
    x, implied = data.x, None
    if data.y is None:
        source = pose_system(sheet, data, needs_beginning=False)
        implied = data.region()
    else:
        source, x = _pair(data, data.y), None
    for name, signal in (("x", data.x), ("y", data.y)):
        if signal is not None:
            sheet.datum(name, write.eq(write.symbol_for(f"{name}[n]"), written(signal, "exact")))
            note_given(sheet, f"{name}[n]", signal)
    if data.such_that:
        sheet.datum("such_that", write.listing(data.such_that))
    if data.noise is not None:
        sheet.say("White noise of variance {} is put in.", write.number(data.noise, "exact"))
    return Givens(source, data.roc, implied, x, data.noise, data.such_that)


def _suppose_overlap(sheet: Sheet, h: Sequence | None) -> None:
    """A two-sided impulse response in letters has a system function only if its two tails converge together."""
    if not isinstance(h, Function) or not h.parameters:
        return
    with blaming(key="h"):
        pieces = to_signal(h.body).disjoint().pieces
    right, left = ([abs(piece.ratio) for piece in pieces if end in (piece.first, piece.last)] for end in (inf, -inf))
    for inner, outer in product(right, left):
        if decide(inner, "<", outer) is None:
            sheet.suppose(write.relate(inner, "<", outer), "so that the system function exists")


def _unusual_keys(data: Data) -> list[str]:
    return [name for name in ("y", "noise", "such_that") if getattr(data, name)]


def _pair(data: Data, y: Sequence) -> tuple[Sequence, Sequence]:
    if data.x is None:
        raise InputError("an output alone does not settle a system", "Give its input too.", "x")
    for entry in keys_of(SystemKeys):
        if getattr(data, entry.name) != entry.default:
            raise InputError("the system is also given by x and y", "Remove this key, or y.", entry.name)
    return data.x, y


def _ask(sheet: Sheet, data: Data) -> None:
    noun = "linear time-invariant system"
    if isinstance(data.roc, str):
        noun = f"{data.roc} {noun}"
    how = "is given below" if data.y is None else "turns the input below into the output below"
    if data.roc is None and data.y is None and data.h is None:
        how += ", and its impulse response is right-sided"
    article = "An" if noun.startswith("a") else "A"
    sheet.setting(f"{article} {noun} {how}.")
    wanted = "its system function, poles and zeros, region of convergence and impulse response"
    if data.such_that:
        wanted = f"the values that meet the conditions, then {wanted}"
    if data.x is not None and data.y is None:
        wanted += ", and its output for this input"
    sheet.task(f"{article} {noun} {how}. Find {wanted}. Say whether it is causal, stable and FIR.")
    if isinstance(data.roc, Region):
        sheet.say("Its system function converges for {}.", data.roc.written("exact"))


def work(givens: Givens | Callable[[Sheet], None], sheet: Sheet) -> None:
    if not isinstance(givens, Givens):
        givens(sheet)
        return
    system, implied = _settle_system(sheet, givens)
    sheet.answer("Hz", system)
    sheet.result(system)
    is_given = isinstance(givens.source, GivenSystem) and isinstance(givens.source.source, DifferenceEquation)
    with sheet.on_request(*(["equation"] if is_given and not givens.constraints else [])):
        write_equation(sheet, system)
    with _if_it_can_be_had(sheet, "zeros", "poles"):
        find_roots(sheet, system)
    if has_known(system.value, "poles") or givens.asked not in (None, "causal") or implied:
        region = find_region(sheet, system, givens.asked, implied).value
    else:
        region = Region()  # of a right-sided system, the verdicts need only know that it reaches infinity
        sheet.answer("roc", None)
    judge_causality(sheet, system, region)
    stable = None
    with _if_it_can_be_had(sheet, "stable", refusals=(LimitError,)):
        stable = judge_stability(sheet, system, region)
    if stable is None:
        sheet.answer("stable", None)
    judge_length(sheet, system)
    offer_memory(sheet, system)
    if stable is not None:
        offer_response(sheet, system, stable)
    with _if_it_can_be_had(sheet, "h"), sheet.only_for("h"):
        response = _impulse_response(sheet, system, region, givens)
        sheet.answer("h", response)
        sheet.result(response)
    if givens.x is not None:
        with blaming(key="x"):
            with sheet.only_for("y", "steady_state", "transient"):
                show_harmonics(sheet, "x[n]", givens.x)
            find_output(sheet, system, region, givens.x, stable is None or stable.value is not False)
    if givens.noise is not None:
        with blaming(key="noise"):
            pass_noise(sheet, system, region, givens.noise)
    for piece, answers in _EXTRAS:
        with sheet.on_request(*answers), _if_it_can_be_had(sheet, *answers), assuming(current().copy()):
            piece(sheet, system, region)


def _settle_system(sheet: Sheet, givens: Givens) -> tuple[Quantity[Ratio], tuple[Region, ...]]:
    """H(z) in lowest terms with the conditions met, and the regions that its own must overlap."""
    implied: tuple[Region, ...] = (givens.implied,) if givens.implied else ()
    if isinstance(givens.source, GivenSystem):
        system = find_system_function(sheet, givens.source)
    else:
        system, implied = identify_system(sheet, *givens.source)
    if givens.constraints:
        with blaming(key="such_that"):
            system, implied = meet_constraints(sheet, system, givens.constraints, givens.asked, implied)
    with sheet.step("Cancel the common factor"):
        lowest = cancel_common_factors(sheet, system)
        if lowest != system.value:
            system = sheet.derive("H(z)", lowest, show=False)
    return system, implied


def write_equation(sheet: Sheet, system: Quantity[Ratio]) -> None:
    """A(z) Y(z) = B(z) X(z), where each z⁻¹ is a delay of one sample."""
    with sheet.only_for("equation"):
        with sheet.step("Write the difference equation", weight=0):
            sheet.say("Cross-multiply, and read each {} as a delay of one sample.", write.z**-1)
            line = recursion(sheet, system.value)
        sheet.answer("equation", named("equation", plain(line, _DIGITS)))
        sheet.result(line)


def _impulse_response(sheet: Sheet, system: Quantity[Ratio], region: Region, givens: Givens) -> Named[Sequence]:
    """The inverse of H(z) in its region, unless it was given."""
    given = givens.source
    if isinstance(given, GivenSystem) and isinstance(given.source, Samples | Function) and not givens.constraints:
        return named("h[n]", given.source)
    if system.value.below:
        return invert_transform(sheet, system, [region], "h[n]")[0]
    with sheet.step("Read off the impulse response"):
        sheet.say("The coefficient of each power of {} is one sample.", write.z**-1)
        response = sheet.derive("h[n]", Samples(system.value.numerator.coefficients, -system.value.lead))
        sheet.figure("The impulse response.", lambda: Chart([plots.sample_stems(response.symbol, response.value)]))
    confirm_system(sheet, system, response.value)
    return response


@contextmanager
def _if_it_can_be_had(
    sheet: Sheet, *answers: str, refusals: tuple[type[Exception], ...] = (InputError, Undefined)
) -> Iterator[None]:
    """Work that is refused leaves these answers empty, with the reason, and the rest of the solution stands."""
    try:
        yield
    except refusals as error:
        reason = str(error).rstrip(".").replace("{", "(").replace("}", ")")
        for answer in answers:
            sheet.offer(answer, None)
            with sheet.only_for(answer):
                sheet.result_sentence(f"The answer {answer} is not worked: {reason}.")
