"""The four types of linear-phase FIR filter."""

from __future__ import annotations

from solver.algebra.values import Samples

TYPE_NAMES = {1: "I", 2: "II", 3: "III", 4: "IV"}


def linear_phase_type(samples: Samples) -> int | None:
    """1 or 2 if symmetric, 3 or 4 if antisymmetric; the odd numbers go with an odd length."""
    values, is_even = samples.values, len(samples) % 2 == 0
    if values == values[::-1]:
        return 1 + is_even
    return 3 + is_even if values == tuple(-value for value in reversed(values)) else None
