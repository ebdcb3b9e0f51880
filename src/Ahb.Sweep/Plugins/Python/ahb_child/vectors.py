"""Checks the arrays that a script hands to ahb. NumPy would broadcast or cast many a wrong one in silence."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ahb.plugin import Array

from .faults import ScriptError

DOUBLE = np.dtype(np.float64)


def real_array(value: object, what: str) -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.dtype.kind == "c":
        raise ScriptError(f"{what} is complex. Take its .real, or stack the real and imaginary parts.")
    if array.dtype.kind not in "fiub":
        found = "None" if value is None else f"a {type(value).__name__}"
        raise ScriptError(f"{what} is {found}, and must be an array of numbers.")
    return array


def flat(value: Any, size: int, image: tuple[int, ...] | None, what: str) -> Array:
    """The value as a vector of this size. Data, which have no ``image``, may come in any shape."""
    if type(value) is np.ndarray and value.dtype is DOUBLE and value.shape == (size,):
        return value
    array = real_array(value, what)
    if array.size != size or (image is not None and array.squeeze().ndim > 1 and array.shape != image):
        also = f" or {image}" if image is not None and len(image) > 1 else ""
        raise ScriptError(f"{what} has the shape {array.shape}, and must have the shape ({size},){also}.")
    return array.astype(np.float64, copy=False).ravel()
