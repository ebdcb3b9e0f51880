"""A linear problem without a matrix: an image that was smeared along its rows, as a SciPy LinearOperator."""

import numpy as np
from scipy.ndimage import convolve1d, correlate1d
from scipy.sparse.linalg import LinearOperator

import ahb


@ahb.problem
def smear(length: int = 7) -> ahb.Problem:
    """Motion blur along the rows of an image"""
    image = np.zeros((32, 48))
    image[4:14, 6:30] = 1
    image[18:28, 24:40] = 0.5
    trail = np.linspace(1, 0.5, length)
    trail /= trail.sum()
    operator = LinearOperator(
        (image.size, image.size),
        matvec=lambda x: convolve1d(x.reshape(image.shape), trail, mode="wrap").ravel(),
        rmatvec=lambda r: correlate1d(r.reshape(image.shape), trail, mode="wrap").ravel(),
        dtype=float,
    )
    return ahb.Problem(operator, truth=image)
