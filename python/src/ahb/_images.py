"""NumPy flattens an image by rows, and the tool by columns. The wrong order would scramble or mirror an image in silence."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import is_array
from ._errors import warn

_UNKNOWNS = ["problem.truth", "problem.initial"]
_VECTORS = [*_UNKNOWNS, "data.file", "data.weights", "data.flat", "data.dark", "noise.direction"]


def with_numpy_order(study: dict[str, Any]) -> dict[str, Any]:
    """A matrix from memory works on ``ravel()``, unless the study says otherwise. Without an image the order is moot."""
    problem = study.get("problem")
    if not isinstance(problem, Mapping):
        return study
    kinds = {str(kind).lower() for kind in _axis(problem.get("kind"))}
    vectors = [(key, array) for key in _VECTORS for array in _arrays(study, key)]
    has_image = _has_two_sides(problem.get("shape")) or any(_is_image(array) for _, array in vectors)
    images = _UNKNOWNS if "tomography" in kinds else []
    if "elliptic" in kinds or ("blur" in kinds and has_image):
        images = [*_UNKNOWNS, "data.file", "data.weights"]
    for key in dict.fromkeys(key for key, array in vectors if key in images and not _is_image(array)):
        warn(f"{key}: A flat array is taken as an image stacked by columns, which ravel() is not. Give it in 2-D.")
    in_memory = all(is_array(matrix) for matrix in _axis(problem.get("file")))
    if "matrix" in kinds and in_memory and has_image and problem.get("order") is None:
        return {**study, "problem": {**problem, "order": "rows"}}
    return study


def _axis(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _arrays(study: dict[str, Any], key: str) -> list[Any]:
    table, _, name = key.partition(".")
    given = study[table].get(name) if isinstance(study.get(table), Mapping) else None
    return [value for value in _axis(given) if is_array(value)]


def _is_image(array: Any) -> bool:
    return len([side for side in np.shape(array) if side > 1]) > 1


def _has_two_sides(shape: Any) -> bool:
    sides = _axis(shape.tolist() if isinstance(shape, np.ndarray) else shape)
    if all(isinstance(side, int | float | np.number) for side in sides):
        return len(sides) == 2 and 1 not in sides
    return any(_has_two_sides(one) for one in sides if isinstance(one, list | tuple | np.ndarray))
