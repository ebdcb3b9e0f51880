"""Your problems and methods. A function's name is its kind in the study, and its keyword arguments are its settings.

'ahb list --plugin model.py' shows them, and 'ahb check STUDY --plugin model.py' tests the adjoint. It needs NumPy alone.
"""

from collections.abc import Iterator

import numpy as np

import ahb


@ahb.problem
def my_problem(nodes: int = 100, width: float = 0.03) -> ahb.Problem:
    """A Gaussian blur of a signal"""
    t = np.linspace(0, 1, nodes)
    # YOUR OPERATOR goes here: an array, a sparse matrix, or anything with shape, matvec and rmatvec.
    # A nonlinear one is ahb.Problem(forward=f, derivative=df, adjoint=adj, ...), with f(x), df(x, h) and adj(x, r).
    operator = np.exp(-0.5 * ((t[:, None] - t) / width) ** 2) / nodes
    # YOUR SOLUTION goes here. It can be an image, and the operator then works on its ravel().
    truth = np.sin(np.pi * t) + (abs(t - 0.3) < 0.1)
    return ahb.Problem(operator, truth=truth)


@ahb.method
def my_method(run: ahb.Run, momentum: float = 0.5) -> Iterator[ahb.Array]:
    """Gradient steps with a fixed momentum"""
    x = previous = run.initial
    while True:
        yield x  # ahb stops the run, and measures the error and the work
        # YOUR STEP goes here.
        gradient = run.adjoint(run.forward(x) - run.data)
        x, previous = x - gradient / run.norm**2 + momentum * (x - previous), x
