"""A nonlinear problem: find x on [0, 1] from F(x)(s) = the integral of x(s - t) x(t) over t from 0 to s."""

import numpy as np

import ahb


@ahb.problem
def autoconvolution(nodes: int = 200) -> ahb.Problem:
    """A signal from its convolution with itself"""
    t = (np.arange(nodes) + 0.5) / nodes

    def convolve(a: ahb.Array, b: ahb.Array) -> ahb.Array:
        return np.convolve(a, b)[:nodes] / nodes

    return ahb.Problem(
        forward=lambda x: convolve(x, x),
        derivative=lambda x, h: 2 * convolve(x, h),
        adjoint=lambda x, r: 2 * convolve(x, r[::-1])[::-1],
        truth=1 + 0.5 * np.sin(2 * np.pi * t),
        initial=np.ones(nodes),  # at 0 the derivative vanishes, and no method could start
        eta=0.1,
    )
