"""The peers of compare.py. Each function sets its work up, and returns a Peer that can be timed again and again.

Import it before NumPy, since it holds the BLAS to one thread.
"""
import os
import re
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

os.environ.update(dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"), "1"))
for pin in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):  # They would keep OpenBLAS from choosing its best kernels.
    os.environ.pop(pin, None)

import numpy as np  # noqa: E402
import scipy.linalg  # noqa: E402
from baseline import reference  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

Array = NDArray[np.float64]

INSTALL = "micromamba create -p PREFIX -c conda-forge python numpy scipy numba astra-toolbox"
TAU, BETA, NOISE = 1.05, 0.99, 1e-9
SIZE, VIEWS, RAYS = 256, 60, 367


class Peer(NamedTuple):
    """Work, and the number of iterations that one call of it stands for."""

    work: Callable[[], object]
    iterations: int

    def seconds(self) -> float:
        """The processor time of an iteration in the quickest of three calls. That leaves out any compiling."""
        return min(self._once() for _ in range(3)) / self.iterations

    def _once(self) -> float:
        start = time.process_time()
        self.work()
        return time.process_time() - start


def tuned_blas() -> str:
    """The file name of the BLAS that NumPy has loaded. Exits if it is not a tuned one."""
    files = {line.split(maxsplit=5)[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
    loaded = sorted(file for file in files if re.match(r"lib.*(blas|mkl_rt|blis)", Path(file).name))
    plain = [file for file in loaded if not re.search("openblas|mkl|blis", "/".join(Path(file).parts[-2:]))]
    if plain or not loaded:
        sys.exit(
            f"compare.py: this NumPy uses {f'the reference BLAS, {plain[0]}' if plain else 'no tuned BLAS'}, which would "
            f"flatter ahb several times over. Use the Python of:\n  {INSTALL}"
        )
    return Path(loaded[0]).name


@cache
def dense_matrix() -> Array:
    return np.random.default_rng(0).standard_normal((1000, 1000))


@cache
def scan() -> reference.Problem:
    return reference.tomography(SIZE, VIEWS, RAYS)


def ahb(problem: reference.Problem, iterations: int, step: Callable[[float, float], float], **options: Any) -> Peer:
    delta = NOISE * problem.norm_y(problem.data)
    data = problem.noisy(np.random.default_rng(0).standard_normal(problem.data.size), delta)

    def work() -> None:
        if reference.ahb(problem, data, delta, TAU, step, BETA, limit=iterations, **options).iterations != iterations:
            raise RuntimeError("the peer's run ended early")

    return Peer(work, iterations)


@cache
def numpy_dense() -> Peer:
    matrix, truth = dense_matrix(), np.ones(1000)
    problem = reference.Problem(matrix.__matmul__, matrix.T.__matmul__, truth, matrix @ truth)
    return ahb(problem, 300, reference.constant_step(1e-5))


@cache
def openblas_many_runs() -> Peer:
    """Only the two products, for 32 runs at once."""
    matrix, iterates = dense_matrix(), np.ones((1000, 32))

    def work() -> None:
        for _ in range(20):
            matrix.T @ (matrix @ iterates)

    return Peer(work, 20 * iterates.shape[1])


@cache
def scipy_svd() -> Peer:
    return Peer(lambda: scipy.linalg.svd(dense_matrix(), full_matrices=False, check_finite=False), 1)


@cache
def scipy_sparse() -> Peer:
    """The matrix and its stored transpose, both by compressed rows."""
    return ahb(scan(), 15, reference.adaptive_step(0.094, 100))


@cache
def astra_products() -> Peer:
    """Only the two products, in single precision, with the faster of ASTRA's projectors for a fan."""
    import astra

    # As in ahb's fan-flat: the source is 2 widths from the centre, and the outer rays are those of the curved fan.
    distance = 2 * SIZE
    spacing = 2 * (2 * distance) / 3 / (RAYS - 1)
    geometry = astra.create_proj_geom("fanflat", spacing, RAYS, np.radians(np.linspace(1, 360, VIEWS)), distance, distance)
    projector = astra.OpTomo(astra.create_projector("line_fanflat", geometry, astra.create_vol_geom(SIZE, SIZE)))
    image = reference.shepp_logan(SIZE).astype(np.float32)
    return Peer(lambda: [projector.BP(projector.FP(image)) for _ in range(3)], 3)


@cache
def numpy_tomography() -> Peer:
    return ahb(scan(), 4, reference.adaptive_step(0.094, 100), mirror=reference.tv_mirror((SIZE, SIZE), 1, 70))


@cache
def numpy_elliptic() -> Peer:
    mirror = reference.tv_mirror((127, 127), 10, 200)
    return ahb(reference.elliptic(), 4, reference.adaptive_step(0.0055, 80), mirror=mirror, sigma=0.05, eta=0.01)


def fused_fredholm(t: Array, w: Array, data: Array, truth: Array, delta: float, alpha: float, steps: int) -> tuple[float, float]:
    """AHB on the integral equation, in as few passes as its running sums allow. Returns the last residual and error."""
    n = t.size
    x, move, r, g = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    rising, falling, left, right = t * w, (1 - t) * w, 40 * (1 - t), 40 * t

    def integrate(values: Array, out: Array) -> None:
        below = above = 0.0
        for i in range(n):
            below += rising[i] * values[i]
            out[i] = left[i] * below
        for i in range(n - 1, -1, -1):
            out[i] += right[i] * above
            above += falling[i] * values[i]

    carried = move_square = residual = error_square = 0.0
    for _ in range(steps):
        integrate(x, r)
        square = overlap = 0.0
        for i in range(n):
            r[i] -= data[i]
            square += w[i] * r[i] * r[i]
        residual = np.sqrt(square)
        integrate(r, g)
        for i in range(n):
            overlap += w[i] * g[i] * move[i]
        gamma = move_square + carried
        beta = min(max(0.0, (alpha * overlap - gamma) / move_square), BETA) if move_square > 0 else 0.0
        carried = alpha * residual * (delta - residual) + beta * gamma
        move_square = error_square = 0.0
        for i in range(n):
            move[i] = beta * move[i] - alpha * g[i]
            x[i] += move[i]
            move_square += w[i] * move[i] * move[i]
            error_square += w[i] * (x[i] - truth[i]) ** 2
    return residual, np.sqrt(error_square)


@cache
def numba_fredholm() -> Peer:
    """Numba may reorder the sums. The loop is first held against the plain NumPy statement of the method."""
    import numba

    loop = numba.njit(fastmath=True)(fused_fredholm)
    problem, alpha = reference.fredholm(), 1e-3
    delta = NOISE * problem.norm_y(problem.data)
    arguments = (np.linspace(0, 1, problem.truth.size), problem.wx, problem.data, problem.truth, delta, alpha)
    plain = reference.ahb(problem, problem.data, delta, TAU, reference.constant_step(alpha), BETA, limit=30)
    np.testing.assert_allclose(loop(*arguments, 30), (plain.residuals[-2], plain.errors[-1]), rtol=1e-8)
    return Peer(lambda: loop(*arguments, 20_000), 20_000)
