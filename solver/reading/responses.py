"""A frequency response in e^(jω), read as the function of z that it is on the unit circle."""

from __future__ import annotations

from solver.algebra import write
from solver.algebra.evaluate import free_symbols
from solver.algebra.formula import Call, Formula, Group, Power
from solver.algebra.scalar import J
from solver.algebra.to_signal import polynomial_in
from solver.algebra.write import omega, z
from solver.errors import InputError


def in_z(response: Formula) -> Formula:
    """e^(-j2ω) is z⁻², and cos ω is (z + z⁻¹)/2."""
    if omega not in free_symbols(response):
        return response
    match response:
        case Power(base, exponent) if base == write.e:
            return _power_of_z(exponent)
        case Call("exp", (exponent,)):
            return _power_of_z(exponent)
        case Call("cos", (angle,)):
            return Group(_power_of_z(write.j * angle) + _power_of_z(-write.j * angle)) / 2
        case Call("sin", (angle,)):
            return Group(_power_of_z(write.j * angle) - _power_of_z(-write.j * angle)) / (2 * write.j)
    if response == omega:
        raise _not_rational()
    return response.mapped(in_z)


def _power_of_z(exponent: Formula) -> Formula:
    line = polynomial_in(exponent, omega)
    if line is None or line.degree > 1:
        raise _not_rational()
    start, power = line[0], (line[1] / J).tidy()
    if power.is_symbolic or not power.is_integer:
        raise _not_rational()
    if start:
        return write.exp(write.number(start)) * z ** int(power)
    return z ** int(power)


def _not_rational() -> InputError:
    return InputError(
        "this frequency response is not a ratio of sums of whole powers of e^(jω)",
        "Write it like 1/(1 - 0.5e^(-jw)), or use the inverse-dtft kind.",
    )
