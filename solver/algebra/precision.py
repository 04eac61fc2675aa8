"""The working precision, and the removal of its rounding noise."""

from __future__ import annotations

from typing import Any, TypeAlias

import mpmath

Approx: TypeAlias = Any  # an mpf or mpc of `mp`; mpmath ships no types

# A context of our own, so that a caller's mpmath settings are neither used nor changed.
mp = mpmath.mp.clone()
mp.dps = 100

# What is 250 bits (75 digits) below its neighbours is rounding noise; the rest is guard digits.
NOISE_BITS = 250


def denoised(value: Approx, size: Any = None) -> Approx:
    """`value` without any part that is noise beside 2**size (by default, beside the value itself)."""
    if not hasattr(value, "_mpc_"):
        return mp.zero if size is not None and mp.mag(value) < size - NOISE_BITS else value
    real, imag = value.real, value.imag
    floor = (mp.mag(value) if size is None else size) - NOISE_BITS
    if mp.mag(real) < floor:
        real = mp.zero
    return real if not imag or mp.mag(imag) < floor else mp.mpc(real, imag)
