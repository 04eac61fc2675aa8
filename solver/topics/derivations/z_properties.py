"""Proofs of the properties of the z-transform."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.formula import Derivative, Formula, Named, Symbol
from solver.algebra.polynomial import Polynomial
from solver.algebra.ratio import Ratio
from solver.algebra.values import Samples
from solver.algebra.write import inf, k, n, z
from solver.record.sheet import Sheet, named
from solver.topics.derivations.examples import Examples, Topic, conclude

m = Symbol("m")


def _pair(given: Examples, letter: str = "x") -> tuple[Named[Samples], Named[Ratio]]:
    signal = given.sequence(f"{letter}[n]", 3, start=-1)
    return signal, named(f"{letter.upper()}(z)", Ratio.of(z, [Polynomial.of(signal.value.values)], shift=-1))


def _over(index: Symbol, body: Formula) -> Formula:
    return write.summation(body, index, -inf, inf)


def _prove(
    sheet: Sheet, signal: Formula, how: tuple[str, *tuple[Formula, ...]], region: str, *sides: Formula
) -> Formula:
    with sheet.step("Work from the definition"):
        sheet.say(*how)
        conclude(sheet, _over(n, signal * z**-n), *sides)
        sheet.say(region)
    return write.relate(signal, "↔", sides[-1])


def linearity(sheet: Sheet, given: Examples) -> Formula:
    (x, x_z), (y, y_z), a, b = _pair(given), _pair(given, "y"), given.real("a"), given.real("b")
    sides = a * _over(n, x * z**-n) + b * _over(n, y * z**-n), a * x_z + b * y_z
    return _prove(
        sheet,
        a * x + b * y,
        ("Split the sum, and take the constants out.",),
        "It converges at least where both do.",
        *sides,
    )


def shift(sheet: Sheet, given: Examples) -> Formula:
    (x, x_z), delay = _pair(given), given.whole("k", 1, 3)
    sides = _over(m, x.at(m) * z ** -(m + delay)), z**-delay * _over(m, x.at(m) * z**-m), z**-delay * x_z
    return _prove(
        sheet,
        x.at(n - delay),
        ("Put {}.", write.eq(m, n - delay)),
        "The region is the same, but perhaps for the origin and infinity.",
        *sides,
    )


def scaling(sheet: Sheet, given: Examples) -> Formula:
    (x, x_z), a = _pair(given), given.real("a")
    return _prove(
        sheet,
        a**n * x,
        ("Gather the two powers.",),
        "The radii of the region are scaled by the size of the constant.",
        _over(n, x * (z / a) ** -n),
        x_z.at(z / a),
    )


def reversal(sheet: Sheet, given: Examples) -> Formula:
    x, x_z = _pair(given)
    sides = _over(m, x.at(m) * z**m), _over(m, x.at(m) * (z**-1) ** -m), x_z.at(z**-1)
    return _prove(
        sheet, x.at(-n), ("Put {}.", write.eq(m, -n)), "The radii of the region turn into their reciprocals.", *sides
    )


def differentiation(sheet: Sheet, given: Examples) -> Formula:
    x, x_z = _pair(given)
    sides = -z * _over(n, x * (-n) * z ** (-n - 1)), -z * _over(n, x * Derivative(z**-n, z)), -z * Derivative(x_z, z)
    return _prove(sheet, n * x, ("Each term holds the derivative of a power.",), "The region is the same.", *sides)


def convolution(sheet: Sheet, given: Examples) -> Formula:
    (x, x_z), (h, h_z) = _pair(given), _pair(given, "h")
    sides = (
        _over(k, x.at(k) * _over(m, h.at(m) * z ** -(m + k))),
        _over(k, x.at(k) * z**-k) * _over(m, h.at(m) * z**-m),
        x_z * h_z,
    )
    how = ("Exchange the sums, and put {}.", write.eq(m, n - k))
    return _prove(sheet, _over(k, x.at(k) * h.at(n - k)), how, "It converges at least where both do.", *sides)


def _topic(name: str) -> str:
    return f"State and prove the {name} property of the z-transform."


TOPICS = {
    "z-linearity": Topic(_topic("linearity"), linearity),
    "z-shift": Topic(_topic("time-shift"), shift, ("z time shift", "z delay")),
    "z-scaling": Topic(_topic("scaling"), scaling),
    "z-reversal": Topic(_topic("time-reversal"), reversal, ("z time reversal",)),
    "z-differentiation": Topic(_topic("differentiation"), differentiation, ("z multiplication by n",)),
    "z-convolution": Topic(_topic("convolution"), convolution),
}
