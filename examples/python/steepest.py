"""A method of one's own: steepest descent, whose step minimizes the linearized residual along the gradient."""

from collections.abc import Iterator

import ahb


@ahb.method
def steepest(run: ahb.Run, damping: float = 1.0) -> Iterator[ahb.Array]:
    """Steepest descent, with a share of the exact step"""
    x = run.initial
    while True:
        yield x
        g = run.adjoint(run.forward(x) - run.data)
        Ag = run.derivative(g)
        x = x - damping * run.dot(g, g) / run.data_dot(Ag, Ag) * g
