"""The `signal-operations` kind."""

from __future__ import annotations

from fractions import Fraction

from attrs import frozen

from solver.algebra import write
from solver.algebra.delays import apart
from solver.algebra.evaluate import evaluate, free_symbols, symbols_of
from solver.algebra.formula import Applied, Call, Cases, Formula
from solver.algebra.letters import current, declare_whole
from solver.algebra.scalar import ZERO, Scalar, Undefined
from solver.algebra.to_signal import affine
from solver.algebra.values import Function, Samples, written
from solver.algebra.write import n
from solver.errors import InputError, LimitError, blaming
from solver.reading.operations import OPERATION, signal_terms, with_terms
from solver.reading.readers import whole
from solver.reading.schema import key
from solver.reading.sequences import POINT_COUNT, SEQUENCE
from solver.record.sheet import Sheet
from solver.topics.signals.centres import with_centres
from solver.topics.signals.direct_samples import TypedSignal
from solver.topics.signals.reindexing import as_list, is_real, line_of, trimmed
from solver.topics.signals.stages import Stages, combine, draw, even_and_odd, listed, window_of

MOST_POINTS, LARGEST_FACTOR = 1024, 64
_MOST_CHECKED, _SHOWN_CHECKS = 64, 3
_LETTERED_INDICES = range(-16, 17)


@frozen(kw_only=True)
class Data:
    x: Samples | Function = key(SEQUENCE, "The signal.", aliases=("x1",))
    h: Samples | Function | None = key(SEQUENCE, "A second signal.", default=None, aliases=("x2",))
    y: Formula | None = key(OPERATION, "The signal to find. Left out, it is x.", default=None)
    N: int | None = key(
        whole(1, MOST_POINTS), "The N of a circular index. It makes the even and odd parts circular.", default=None
    )


@frozen
class Term:
    """signal[slope · n + intercept - delay], modulo `points` if that is not None. The delay is in letters."""

    signal: str
    slope: Fraction
    intercept: Fraction
    points: int | None
    delay: Scalar = ZERO


@frozen
class Givens:
    signals: dict[str, TypedSignal]
    rule: Formula | None
    terms: dict[Applied, Term]
    points: int | None


def pose(data: Data, sheet: Sheet) -> Givens:
    sheet.introduce("These signals are given." if data.h else "This signal is given.")
    verb = "Find" if current().letters else "Find and sketch"
    if data.y is None:
        sheet.task(f"{verb} the even and odd parts of this signal.")
    else:
        sheet.task(f"{verb} {{}}.", write.symbol_for("y[n]"))
    signals: dict[str, TypedSignal] = {}
    for name, value in (("x", data.x), ("h", data.h)):
        if value is not None:
            with blaming(key=name):
                signals[name] = sheet.given(f"{name}[n]", with_centres(value))
            sheet.datum(name, write.eq(signals[name].symbol, written(value, "exact")))
    if data.N:
        sheet.given("N", Scalar.of(data.N))
    if data.y is None:
        if data.h is not None:
            raise InputError("nothing is done with h", 'Give y, such as "x[n] h[n - 1]".', "h")
        return Givens(signals, None, {}, data.N)
    sheet.datum("y", write.eq(write.symbol_for("y[n]"), data.y))
    with blaming(key="y"):
        terms = {term: _term(term, signals, data.N) for term in signal_terms(data.y)}
        is_whole = all(
            not term.points and term.slope.denominator == term.intercept.denominator == 1 for term in terms.values()
        )
        if not is_whole and any(term.delay for term in terms.values()):
            raise InputError("with a shift in letters, an index must be whole and not circular", "Put a number for it.")
    for name in signals.keys() - {term.signal for term in terms.values()}:
        sheet.unused(f"The signal {name}[n]", "the formula for y[n] does not hold it")
    return Givens(signals, data.y, terms, data.N)


def _term(typed: Applied, signals: dict[str, TypedSignal], points: int | None) -> Term:
    name, index, modulus = getattr(typed.head, "name", ""), typed.argument, None
    if name not in signals:
        raise InputError(f"the signal {name} is not given", f"Add the key {name}.")
    if isinstance(index, Call) and index.function == "mod":
        index, count = index.arguments
        samples = as_list(signals[name].value)
        modulus = points or (samples.indices.stop if samples else 0)
        if count != POINT_COUNT:
            modulus = int(evaluate(count))
        _require_within(signals[name], modulus)
    delay = _delay_in(index)
    line = line_of(index.replaced(dict.fromkeys(symbols_of(delay), 0)))
    if line is None or (modulus and any(part.denominator > 1 for part in line)):
        raise InputError("an index must be an + b, in whole numbers if it is circular", "Write it like x[3 - 2n].")
    if max(abs(line[0].numerator), line[0].denominator, line[1].denominator) > LARGEST_FACTOR:
        raise LimitError(f"a scale factor is past the limit of {LARGEST_FACTOR}", "Use a smaller one.")
    return Term(name, *line, modulus, delay)


def _delay_in(index: Formula) -> Scalar:
    """The letters that are taken from an index, each of them a whole number."""
    letters = free_symbols(index) - {n}
    if not letters:
        return ZERO
    slope, intercept = affine(index)
    if slope.is_symbolic:
        raise InputError("a scale factor must be a number", "Write it like x[2n - N].")
    for letter in letters:
        declare_whole(letter.name)
    return -apart(intercept)[0]


def _require_within(x: TypedSignal, points: int) -> None:
    if points > MOST_POINTS:
        raise LimitError(f"a circular index is past the limit of {MOST_POINTS} points", "Use fewer.")
    samples = as_list(x.value)
    if samples is None or trimmed(samples).start < 0 or trimmed(samples).indices.stop > points:
        raise InputError(
            "a circular index needs a signal that lies in 0 ≤ n ≤ N - 1", "List it from n = 0, in N samples or fewer."
        )


def work(givens: Givens, sheet: Sheet) -> None:
    with sheet.step("Draw what is given", weight=0):
        signals = {name: listed(sheet, signal) for name, signal in givens.signals.items()}
        for signal in signals.values():
            if isinstance(signal.value, Function) and isinstance(signal.value.body, Cases):
                sheet.say("Where the formula gives 0/0, take its limit.")
                sheet.equate(signal, signal.value.body)
        if givens.rule is not None:
            draw(sheet, *signals.values())
    if givens.rule is None:
        sheet.answer("y", signals["x"], asks="the samples of {}")
        with sheet.on_request("y"):
            sheet.result(signals["x"])
        _split(sheet, signals["x"], "x", givens.points)
        return
    try:
        y = _operate(sheet, givens.rule, givens.terms, signals)
    except Undefined as error:
        raise InputError(f"this has no value at some n: {error}", "Mend the formula.", "y") from None
    _check_samples(sheet, y, givens.rule, givens)
    sheet.answer("y", y, asks="the signal {}")
    sheet.result(y)
    with sheet.on_request("even", "odd"):
        _split(sheet, y, "y", givens.points)


def _operate(sheet: Sheet, rule: Formula, terms: dict[Applied, Term], signals: dict[str, TypedSignal]) -> TypedSignal:
    stages, done = Stages(sheet), dict[Formula, TypedSignal]()

    def staged(node: Formula, name: str = "") -> Formula:
        if node in done:
            return done[node]
        match node:
            case Call("conj", (Applied() as inner,)):
                staged(inner)
                done[node] = stages.conjugate(done[inner], name)
            case Applied():
                term = terms[node]
                x = signals[term.signal]
                if term.points:
                    done[node] = stages.turned(x, int(term.slope), int(term.intercept), term.points, name)
                elif term.delay:
                    done[node] = stages.moved_by_letters(x, term.slope, term.intercept, term.delay, name)
                else:
                    done[node] = stages.moved(x, term.slope, term.intercept, name)
            case _:
                return node.mapped(staged)
        return done[node]

    formula = staged(rule, "y[n]")
    if rule in done and done[rule] not in signals.values():
        return done[rule]
    with sheet.step("Combine the signals, sample by sample", weight=2):
        y = combine(sheet, "y[n]", formula, {})
        draw(sheet, y, is_asked=True)
    return y


def _rule_at(rule: Formula, givens: Givens, at: int) -> Formula:
    """The rule at one n, in samples of the signals as they were typed."""
    samples: dict[Applied, Formula] = {}
    for typed, term in givens.terms.items():
        count = {POINT_COUNT: Scalar.of(term.points)} if term.points else {}
        index = evaluate(typed.argument, {n: Scalar.of(at), **count})
        samples[typed] = write.number(0)
        if index.is_integer and (not term.points or 0 <= at < term.points):
            samples[typed] = givens.signals[term.signal].at(index)
    return with_terms(rule, samples).replaced({n: at})


def _checked_indices(*signals: TypedSignal) -> list[int]:
    window = window_of(*signals)
    return sorted({*window[:: 1 + len(window) // _MOST_CHECKED], *window[:4], *window[-4:]})


def _values_at(y: TypedSignal, indices: list[int]) -> dict[int, Scalar]:
    values = {}
    for at in indices:
        try:
            values[at] = y.value.at(at).tidy()
        except Undefined:
            continue
    return values


def _check_samples(sheet: Sheet, y: TypedSignal, rule: Formula, givens: Givens) -> None:
    """Each sample is what the rule gives when that n is put straight into it."""
    if sheet.is_replay:
        return
    if any(term.delay for term in givens.terms.values()):
        typed = {at: givens.signals[term.signal].at(at.argument) for at, term in givens.terms.items()}
        sheet.confirm(write.eq(y, with_terms(rule, typed)), {n: _LETTERED_INDICES}, tolerance=1e-20)
        return
    values = _values_at(y, _checked_indices(y, *givens.signals.values()))
    shown = sorted(sorted((at for at, value in values.items() if value), key=abs)[:_SHOWN_CHECKS])
    with sheet.check("Check by putting indices into the rule", only_for=("y",)):
        for at, value in values.items():
            line = sheet.confirm(write.eq(y.at(at), _rule_at(rule, givens, at), value), tolerance=1e-20)
            if at in shown:
                sheet.equate(line)


def _split(sheet: Sheet, x: TypedSignal, letter: str, points: int | None) -> None:
    if points:
        with blaming(key="N"):
            _require_within(x, points)
    even, odd = even_and_odd(sheet, x, letter, points)
    with sheet.check("Check the parts", only_for=("even", "odd")):
        if not sheet.is_replay:
            _check_parts(sheet, x, even, odd, points)
    for name, part in (("even", even), ("odd", odd)):
        sheet.answer(name, part, asks=f"the {name} part {{}}")
        with sheet.only_for(name):
            sheet.result(part)


def _check_parts(sheet: Sheet, x: TypedSignal, even: TypedSignal, odd: TypedSignal, points: int | None) -> None:
    """Only one pair of signals has these symmetries and this sum."""
    index: Formula = -n
    indices = _checked_indices(x, even, odd)
    if points:
        index, indices = write.mod(-n, points), [at for at in indices if 0 <= at < points]
    mirrors = [part.at(index) for part in (even, odd)]
    if not is_real(x.value):
        mirrors = list(map(write.conj, mirrors))
    for left, right in ((mirrors[0], even), (mirrors[1], -odd), (even + odd, x)):
        sheet.equate(left, right, where={n: indices}, tolerance=1e-20)
