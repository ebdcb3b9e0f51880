"""What a script given to ``--plugin`` uses to define problems and methods. It needs NumPy alone."""

from __future__ import annotations

import pathlib
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Any, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Array", "File", "Problem", "Run", "Sparse", "method", "problem"]

Array = NDArray[np.float64]
"""An array of doubles. A setting with this annotation names an array file, and the function gets its values."""

Sparse = Annotated[Any, "ahb.Sparse"]
"""A setting with this annotation names an array file, and the function gets a ``scipy.sparse.csr_matrix``."""

File = pathlib.Path
"""A setting with this annotation names any file, and the function gets the path of a copy."""


class Problem:
    """The equation F(x) = y, without its data. All vectors are flat, and an image is in the order of ``ravel()``.

    Args:
        operator: A linear F: an array, a sparse matrix, or anything with ``shape``, ``matvec`` and ``rmatvec``.
        forward: A nonlinear F, as ``forward(x)``.
        derivative: ``derivative(x, h)`` is F'(x) h.
        adjoint: ``adjoint(x, r)`` is the transpose of F'(x), applied to r.
        truth: The exact solution. Without one, the study gives a truth or measured data.
        initial: The first iterate; zero by default.
        shape: The rows and columns of the unknown, if it is an image; by default the truth's.
        eta: The constant of the tangential cone condition; by default 0 if F is linear, and else 0.01.
    """

    def __init__(
        self,
        operator: Any = None,
        *,
        forward: Callable[[Array], ArrayLike] | None = None,
        derivative: Callable[[Array, Array], ArrayLike] | None = None,
        adjoint: Callable[[Array, Array], ArrayLike] | None = None,
        truth: ArrayLike | None = None,
        initial: ArrayLike | None = None,
        shape: int | Sequence[int] | None = None,
        eta: float | None = None,
    ) -> None:
        functions = {"forward": forward, "derivative": derivative, "adjoint": adjoint}
        missing = [name for name, function in functions.items() if not callable(function)]
        if operator is not None and any(function is not None for function in functions.values()):
            raise TypeError("Give ahb.Problem either an operator, or forward, derivative and adjoint, but not both.")
        if operator is None and missing:
            raise TypeError(
                f"ahb.Problem has no function for {' and '.join(missing)}. Give forward(x), derivative(x, h) and "
                "adjoint(x, r), or a linear operator such as scipy.sparse.linalg.LinearOperator."
            )
        if eta is not None and not 0 <= eta < 1:
            raise ValueError(f"eta cannot be {eta}. Use a number from 0 up to, but not including, 1.")
        self.operator = operator
        self.forward = forward
        self.derivative = derivative
        self.adjoint = adjoint
        self.truth = truth
        self.initial = initial
        self.shape = shape
        self.eta = eta


class Run(Protocol):
    """What a method sees of one run. Each product that it asks for counts as work."""

    @property
    def initial(self) -> Array:
        """A new array with the first iterate, before ``mirror``."""

    @property
    def data(self) -> Array:
        """The noisy data, read-only."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the unknown: ``x.reshape(run.shape)`` is the image or the signal."""

    @property
    def norm(self) -> float:
        """The operator's norm, or the bound of its derivative at the start."""

    @property
    def delta(self) -> float:
        """The noise level that the method is told."""

    @property
    def tau(self) -> float:
        """The run ends at a residual of ``tau * delta``."""

    @property
    def sigma(self) -> float:
        """The regularizer's constant of strong convexity."""

    @property
    def eta(self) -> float:
        """The problem's measure of nonlinearity."""

    def forward(self, x: ArrayLike) -> Array:
        """F(x). At a yielded point, one evaluation serves both the method and the stopping rule."""

    def derivative(self, h: ArrayLike) -> Array:
        """F'(x) h, at the x of the last ``forward``."""

    def adjoint(self, r: ArrayLike) -> Array:
        """F'(x)* r in the spaces' inner products, at the x of the last ``forward``."""

    def mirror(self, xi: ArrayLike) -> Array:
        """The regularizer's map from the dual iterate to the primal one."""

    def dot(self, a: ArrayLike, b: ArrayLike) -> float:
        """The inner product of two vectors like x."""

    def data_dot(self, r: ArrayLike, s: ArrayLike) -> float:
        """The inner product of two vectors like the data."""


_Builder = TypeVar("_Builder", bound=Callable[..., Problem])
_Stepper = TypeVar("_Stepper", bound=Callable[..., Iterator[Any]])

# By role, module and name, so that a definition that runs again takes the place of the earlier one.
_kinds: dict[tuple[str, str, str], Callable[..., Any]] = {}


def problem(function: _Builder) -> _Builder:
    """Makes a function that returns a ``Problem`` a kind of problem. Its parameters are the kind's settings."""
    _kinds["problem", function.__module__, function.__name__] = function
    return function


def method(function: _Stepper) -> _Stepper:
    """Makes a generator of iterates a kind of method. It gets a ``Run``, and its other parameters are its settings."""
    _kinds["method", function.__module__, function.__name__] = function
    return function
