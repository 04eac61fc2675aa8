"""A caller's arrays and matrices as the lists and tables that a file would hold. NumPy is not imported for it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy

from solver.reading.doubles import noise_floor, with_symmetry, without_noise


def unpacked(raw: Any) -> Any:
    """An answer of `exact` or `numeric` that knows more than its items, such as its start, says so by `as_key`."""
    if isinstance(raw, str | int):
        return raw
    if hasattr(raw, "as_key"):
        return unpacked(raw.as_key())
    if isinstance(raw, Mapping):
        return {str(name): unpacked(item) for name, item in raw.items()}
    if isinstance(raw, sympy.MatrixBase) and 1 in raw.shape:
        return list(raw)
    if isinstance(raw, sympy.MatrixBase | sympy.NDimArray):
        return raw.tolist()
    if isinstance(raw, list | tuple | sympy.Tuple):
        return list(map(unpacked, raw))
    if hasattr(raw, "dtype") and hasattr(raw, "tolist"):
        return _array(raw)
    return raw


def _array(array: Any) -> Any:
    if str(array.dtype) in ("float16", "float32", "complex64"):
        # By way of its shortest digits, since 0.1 in single precision is 0.10000000149 in double.
        array = array.astype(str).astype(complex if array.dtype.kind == "c" else float)
    return unpacked(array.tolist())


def without_rounding_errors(samples: list[object]) -> list[object]:
    """With 0 for the doubles that are only noise beside the largest, as an FFT leaves them."""
    doubles = [sample for sample in samples if isinstance(sample, float | complex)]
    floor = noise_floor([part for double in doubles for part in (double.real, double.imag)])

    def cleaned(sample: object) -> object:
        if isinstance(sample, complex):
            return complex(without_noise(sample.real, floor), without_noise(sample.imag, floor))
        if isinstance(sample, float):
            return without_noise(sample, floor)
        return sample

    return list(map(cleaned, with_symmetry(samples)))
