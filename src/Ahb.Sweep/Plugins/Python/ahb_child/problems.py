"""A script's problem: what ahb is told about it, and the products that ahb asks for."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ahb.plugin import Array, Problem

from .channel import ADJOINT, DERIVATIVE, FORWARD
from .faults import ScriptError, place_of
from .vectors import flat, real_array

MOST_BYTES = 2**31 - 64
SINGLE = np.dtype(np.float32)


class BuiltProblem:
    """``like`` is the study's own truth or first iterate, which gives the unknown's shape if the script does not."""

    def __init__(self, problem: object, like: Array | None) -> None:
        if not isinstance(problem, Problem):
            found = "None" if problem is None else f"a {type(problem).__name__}"
            raise ScriptError(f"The function returned {found}. Return ahb.Problem(operator, truth=x).")
        self._problem = problem
        self._operator = problem.operator
        self.form = form_of(problem.operator)
        if self.form == "dense":
            self._operator = real_array(problem.operator, "The operator")
        given = {name: getattr(problem, name) for name in ("truth", "initial") if getattr(problem, name) is not None}
        arrays = {name: real_array(value, name) for name, value in given.items()}
        self._shape = self._shape_of([*arrays.values(), *([] if like is None else [like])])
        self._unknowns = math.prod(self._shape)
        self._vectors = {name: finite(flat(array, self._unknowns, self._shape, name), name) for name, array in arrays.items()}
        self._point = np.zeros(self._unknowns)
        self._products = self._products_of(problem)
        self._data_size = self._count_data(like) if self.form == "nonlinear" else int(self._operator.shape[0])

    def describe(self) -> tuple[dict[str, Any], list[NDArray[Any]]]:
        """A matrix goes along, and ahb then needs no more of this process."""
        rows, columns = (*self._shape, 1)[:2]
        facts = {"form": self.form, "rows": rows, "columns": columns, "data": self._data_size, "vectors": list(self._vectors)}
        facts["eta"] = None if self._problem.eta is None else float(self._problem.eta)
        matrix = self._dense() if self.form == "dense" else self._sparse() if self.form == "sparse" else []
        if any(array.nbytes > MOST_BYTES for array in matrix):
            raise ScriptError("The matrix has more than 2 GB. Wrap it with scipy.sparse.linalg.aslinearoperator.")
        return facts, [*self._vectors.values(), *matrix]

    def input_size(self, code: int) -> int:
        return self._data_size if code == ADJOINT else self._unknowns

    def apply(self, code: int, vector: Array, target: Array) -> bool:
        """Returns whether the result was in single precision. The function may keep or overwrite what it gets."""
        function, what = self._products[code]
        back = code == ADJOINT
        if self.form == "linear":
            result = function(vector)
        elif code == FORWARD:
            self._point = vector.copy()
            result = function(vector)
        else:
            result = function(self._point.copy(), vector)
        size = self._unknowns if back else self._data_size
        try:
            target[:size] = flat(result, size, self._shape if back else None, what)
        except ScriptError as error:
            error.place = place_of(function)
            raise
        return getattr(result, "dtype", None) is SINGLE

    def _products_of(self, problem: Any) -> dict[int, tuple[Callable[..., Any], str]]:
        if self.form in ("dense", "sparse"):
            return {}
        owner = problem if self.form == "nonlinear" else problem.operator
        names = ("forward", "derivative", "adjoint") if self.form == "nonlinear" else ("matvec", "matvec", "rmatvec")
        codes = {FORWARD: names[0], DERIVATIVE: names[1], ADJOINT: names[2]}
        return {code: (getattr(owner, name), f"The result of {name}") for code, name in codes.items()}

    def _shape_of(self, examples: list[NDArray[Any]]) -> tuple[int, ...]:
        columns = None if self.form == "nonlinear" else columns_of(self._operator)
        shapes = [array.shape for array in examples if columns in (None, array.size)]
        if self._problem.shape is not None:
            stated = tuple(int(side) for side in np.atleast_1d(self._problem.shape))
        elif shapes:
            images = [shape for shape in shapes if math.prod(shape) == math.prod(shapes[0]) > max(shape, default=1)]
            stated = (images or shapes)[0]
        elif columns is not None:
            stated = (columns,)
        else:
            raise ScriptError("The size of the unknown is not known. Give ahb.Problem a truth, an initial or a shape.")
        shape = tuple(side for side in stated if side != 1) or (1,)
        if len(shape) > 2 or min(shape) < 1:
            raise ScriptError(f"The unknown has the shape {stated}, and must be a signal or an image. Flatten it with ravel().")
        if columns not in (None, math.prod(shape)):
            raise ScriptError(f"shape is {stated}, but the operator has {columns} columns. Give one pixel for each.")
        return shape

    def _count_data(self, like: Array | None) -> int:
        fitting = like.ravel() if like is not None and like.size == self._unknowns else self._point
        function, what = self._products[FORWARD]
        with np.errstate(all="ignore"):
            size = real_array(function(next(iter(self._vectors.values()), fitting).copy()), what).size
        if size == 0:
            raise ScriptError(f"{what} is empty.", place_of(function))
        return size

    def _dense(self) -> list[NDArray[Any]]:
        """Column by column, for an image that is stacked by columns."""
        by_pixel = finite(self._operator, "The matrix").reshape(self._data_size, *self._shape)
        return [np.ascontiguousarray(by_pixel.T, np.float64)]

    def _sparse(self) -> list[NDArray[Any]]:
        matrix = self._operator.tocsr()
        places = np.arange(self._unknowns).reshape(self._shape[::-1]).T.ravel()
        entries = finite(real_array(matrix.data, "The matrix"), "The matrix").astype(np.float64)
        moved = type(matrix)((entries, places[matrix.indices], matrix.indptr.copy()), shape=matrix.shape)
        moved.sum_duplicates()
        moved.eliminate_zeros()
        return [moved.data, moved.indices.astype(np.int32), moved.indptr.astype(np.int32)]


def form_of(operator: object) -> str:
    if operator is None:
        return "nonlinear"
    if hasattr(operator, "tocsr") and not hasattr(operator, "rmatvec"):
        return "sparse"
    if hasattr(operator, "matvec") or callable(operator):
        if missing := [name for name in ("shape", "matvec", "rmatvec") if not hasattr(operator, name)]:
            raise ScriptError(
                f"The operator has no {' or '.join(missing)}. Use scipy.sparse.linalg.LinearOperator(shape, matvec, rmatvec)."
            )
        return "linear"
    return "dense"


def columns_of(operator: Any) -> int:
    shape = tuple(operator.shape)
    if len(shape) != 2 or np.ndim(shape[0]) or np.ndim(shape[1]) or min(shape) < 1:
        raise ScriptError(f"The operator has the shape {shape}. Give it a row for each data value, a column for each unknown.")
    return int(shape[1])


def finite(array: NDArray[Any], what: str) -> NDArray[Any]:
    if not np.isfinite(array).all():
        raise ScriptError(f"{what} has a value that is NaN or infinite.")
    return array
