"""Plain NumPy/SciPy statement of the methods and test problems in docs/methods.md.

It is the speed baseline (what a researcher would write) and the source of tests/golden/.
It favours the formulas over speed; it is no model for the product's design.
Needs Debian's python3-numpy and python3-scipy, and so Debian's own python3.
"""
from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Callable

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as spla

Array = np.ndarray


@dataclass
class Problem:
    """F maps X to Y; wx and wy are the quadrature weights of their inner products."""

    forward: Callable[[Array], Array]
    adjoint: Callable[[Array], Array]  # L(x)* r at the x last given to forward
    truth: Array
    data: Array
    wx: Array | float = 1.0
    wy: Array | float = 1.0
    matrix: object = None

    def dot(self, a: Array, b: Array) -> float:
        return float(np.dot(self.wx * a, b))

    def norm_x(self, a: Array) -> float:
        return math.sqrt(self.dot(a, a))

    def norm_y(self, r: Array) -> float:
        return math.sqrt(float(np.dot(self.wy * r, r)))

    def noisy(self, direction: Array, delta: float) -> Array:
        return self.data + delta * direction / self.norm_y(direction)


@dataclass
class Run:
    x: Array
    residuals: list[float] = field(default_factory=list)
    errors: list[float] = field(default_factory=list)
    alphas: list[float] = field(default_factory=list)
    betas: list[float] = field(default_factory=list)

    @property
    def iterations(self) -> int:
        return len(self.residuals) - 1

    def record(self, p: Problem, x: Array, residual: float) -> None:
        self.x = x
        self.residuals.append(residual)
        self.errors.append(p.norm_x(x - p.truth))


def operator_norm(p: Problem) -> float:
    v = np.random.default_rng(0).random(p.truth.size)
    estimate = 0.0
    for _ in range(10_000):
        v = p.adjoint(p.forward(v / p.norm_x(v)))
        previous, estimate = estimate, p.norm_x(v)
        if abs(estimate - previous) <= 1e-15 * estimate:
            break
    return math.sqrt(estimate)


def constant_step(alpha: float) -> Callable[[float, float], float]:
    return lambda r2, g2: alpha


def adaptive_step(mu0: float, mu1: float) -> Callable[[float, float], float]:
    return lambda r2, g2: min(mu0 * r2 / g2, mu1)


def ahb(p, y, delta, tau, step, beta, mirror=lambda xi: xi, sigma=0.5, eta=0.0, limit=10**6) -> Run:
    """The adaptive heavy ball method; beta = 0 is the Landweber-type method."""
    xi = np.zeros(p.truth.size)
    m = np.zeros_like(xi)
    x = previous = mirror(xi)
    run, carried = Run(x), 0.0
    while True:
        r = p.forward(x) - y
        residual = p.norm_y(r)
        run.record(p, x, residual)
        if residual <= tau * delta or run.iterations >= limit:
            return run
        g = p.adjoint(r)
        alpha = step(residual**2, p.dot(g, g))
        b = 0.0
        if beta > 0:
            gamma = p.dot(m, x - previous) + carried
            m2 = p.dot(m, m)
            if m2 > 0:
                b = min(max(0.0, (alpha * p.dot(g, m) - 2 * sigma * gamma) / m2), beta)
            carried = alpha * residual * ((1 + eta) * delta - (1 - eta) * residual) + b * gamma
        run.alphas.append(alpha)
        run.betas.append(b)
        m = b * m - alpha * g
        xi = xi + m
        previous, x = x, mirror(xi)


def ahb_joint(p, y, delta, tau, beta=math.inf, mirror=lambda xi: xi, sigma=0.5, eta=0.0, limit=10**6) -> Run:
    """Step and momentum minimise the Bregman bound together."""
    xi = np.zeros(p.truth.size)
    m = np.zeros_like(xi)
    x = previous = mirror(xi)
    run, carried = Run(x), 0.0
    while True:
        r = p.forward(x) - y
        residual = p.norm_y(r)
        run.record(p, x, residual)
        if residual <= tau * delta or run.iterations >= limit:
            return run
        g = p.adjoint(r)
        gg, gm, mm = p.dot(g, g), p.dot(g, m), p.dot(m, m)
        gain = residual * ((1 - eta) * residual - (1 + eta) * delta)
        gamma = p.dot(m, x - previous) + carried
        determinant, b = gg * mm - gm * gm, 0.0
        if determinant > 1e-12 * gg * mm and gain * mm > gamma * gm:
            b = min(max(0.0, 2 * sigma * (gain * gm - gamma * gg) / determinant), beta)
        alpha = (2 * sigma * gain + b * gm) / gg
        carried = b * gamma - alpha * gain
        run.alphas.append(alpha)
        run.betas.append(b)
        m = b * m - alpha * g
        xi = xi + m
        previous, x = x, mirror(xi)


def nu_method(p, y, delta, tau, gamma, nu=3.0, limit=10**6) -> Run:
    x = previous = np.zeros(p.truth.size)
    run = Run(x)
    while True:
        r = p.forward(x) - y
        run.record(p, x, p.norm_y(r))
        n = run.iterations
        if run.residuals[-1] <= tau * delta or n >= limit:
            return run
        shared = (2 * n + 2 * nu + 1) / ((n + 2 * nu) * (2 * n + 4 * nu + 1))
        a = 4 * (n + nu) * shared
        b = n * (2 * n - 1) * shared / (2 * n + 2 * nu - 1) if n else 0.0
        previous, x = x, x - a * gamma * p.adjoint(r) + b * (x - previous)


def nesterov(p, y, delta, tau, step, shift=3.0, mirror=lambda xi: xi, limit=10**6) -> Run:
    xi = previous = np.zeros(p.truth.size)
    run = Run(xi)
    while True:
        x = mirror(xi)
        run.record(p, x, p.norm_y(p.forward(x) - y))
        n = run.iterations
        if run.residuals[-1] <= tau * delta or n >= limit:
            return run
        ahead = xi + (n - 1) / (n + shift) * (xi - previous)
        r = p.forward(mirror(ahead)) - y
        g = p.adjoint(r)
        previous, xi = xi, ahead - step(p.norm_y(r) ** 2, p.dot(g, g)) * g


def tv_mirror(shape: tuple[int, int], kappa: float, sweeps: int) -> Callable[[Array], Array]:
    """argmin |x - kappa xi|^2 / (2 kappa) + TV(x) by cold-started PDHG, periodic boundary."""

    def mirror(xi: Array) -> Array:
        z = kappa * xi.reshape(shape, order="F")
        x, u, v = z.copy(order="F"), np.zeros_like(z), np.zeros_like(z)
        for k in range(sweeps):
            t = 0.2 + 0.08 * k
            theta = (0.5 - 5 / (15 + k)) / t
            u += t / kappa * (np.roll(x, -1, 0) - x)
            v += t / kappa * (np.roll(x, -1, 1) - x)
            scale = np.maximum(1.0, np.sqrt(u * u + v * v))
            u /= scale
            v /= scale
            divergence = u - np.roll(u, 1, 0) + v - np.roll(v, 1, 1)
            x += theta * (z + kappa * divergence - x)
        return x.ravel(order="F")

    return mirror


def fredholm(nodes: int = 1000) -> Problem:
    t = np.linspace(0, 1, nodes)
    w = np.full(nodes, 1 / (nodes - 1))
    w[[0, -1]] /= 2
    a = 40 * np.minimum.outer(t, t) * (1 - np.maximum.outer(t, t)) * w
    truth = 4 * t * (1 - t) + np.sin(2 * np.pi * t)
    return Problem(a.__matmul__, a.__matmul__, truth, a @ truth, w, w, a)


ELLIPSES = [  # value, half-axes a and b, centre x and y, rotation in degrees
    (1, 0.69, 0.92, 0, 0, 0), (-0.8, 0.6624, 0.874, 0, -0.0184, 0),
    (-0.2, 0.11, 0.31, 0.22, 0, -18), (-0.2, 0.16, 0.41, -0.22, 0, 18),
    (0.1, 0.21, 0.25, 0, 0.35, 0), (0.1, 0.046, 0.046, 0, 0.1, 0),
    (0.1, 0.046, 0.046, 0, -0.1, 0), (0.1, 0.046, 0.023, -0.08, -0.605, 0),
    (0.1, 0.023, 0.023, 0, -0.606, 0), (0.1, 0.023, 0.046, 0.06, -0.605, 0),
]


def shepp_logan(n: int) -> Array:
    axis = np.linspace(-1, 1, n)
    x, y = np.meshgrid(axis, axis[::-1])
    image = np.zeros((n, n))
    for value, a, b, cx, cy, degrees in ELLIPSES:
        c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        along, across = (x - cx) * c + (y - cy) * s, (y - cy) * c - (x - cx) * s
        image[(along / a) ** 2 + (across / b) ** 2 <= 1] += value
    return np.maximum(image, 0)


def curved_fan(rays: int, radius: float = 2.0) -> Array:
    half = math.atan(1 / (2 * radius - 1))
    return np.linspace(-half, half, rays)


def flat_fan(rays: int, pitch: float, source_to_detector: float) -> Array:
    return np.arctan((np.arange(rays) - (rays - 1) / 2) * pitch / source_to_detector)


def fan_matrix(n: int, angles: Array, fan: Array, radius: float = 2.0) -> sp.csr_matrix:
    """Ray-pixel intersection lengths, in pixels; see docs/methods.md for the geometry."""
    lines = np.arange(n + 1) - n / 2
    blocks = []
    for angle in np.radians(angles):
        sx, sy = -radius * n * math.sin(angle), radius * n * math.cos(angle)
        heading = angle + fan
        dx, dy = np.sin(heading)[:, None], -np.cos(heading)[:, None]
        dx[abs(dx) < 1e-14], dy[abs(dy) < 1e-14] = 0, 0
        sx, sy = (0 if abs(c) < 1e-10 else c for c in (sx, sy))
        with np.errstate(divide="ignore", invalid="ignore"):
            t = np.sort(np.hstack([(lines - sx) / dx, (lines - sy) / dy]), axis=1)
            length, middle = np.diff(t), (t[:, 1:] + t[:, :-1]) / 2
            i, j = np.floor(sx + middle * dx + n / 2), np.floor(sy + middle * dy + n / 2)
            hit = (length > 1e-10) & (i >= 0) & (i < n) & (j >= 0) & (j < n)
        pixel = (i[hit] * n + n - 1 - j[hit]).astype(int)
        blocks.append(sp.csr_matrix((length[hit], (np.nonzero(hit)[0], pixel)), shape=(fan.size, n * n)))
    return sp.vstack(blocks).tocsr()


def tomography(n: int = 256, views: int = 60, rays: int = 367) -> Problem:
    a = fan_matrix(n, np.linspace(1, 360, views), curved_fan(rays))
    transposed = a.T.tocsr()
    truth = shepp_logan(n).ravel(order="F")
    return Problem(a.__matmul__, transposed.__matmul__, truth, a @ truth, matrix=a)


def elliptic(cells: int = 128) -> Problem:
    """Unknowns on the (cells - 1)^2 interior nodes; one sparse factorisation per forward call."""
    n, h = cells - 1, 1 / cells
    x, y = (g.ravel(order="F") for g in np.meshgrid(*2 * [np.arange(1, cells) * h]))
    disc = (x - 0.3) ** 2 + (y - 0.7) ** 2 <= 0.2**2 + 1e-12
    box = (abs(x - 0.7) <= 0.1 + 1e-12) & (abs(y - 0.35) <= 0.15 + 1e-12)
    truth, exact = 1.0 * disc + 0.5 * box, x + y
    second = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)) / h**2
    laplace = sp.kronsum(second, second).tocsc()
    load = laplace @ exact + truth * exact  # f = c (x + y), plus the boundary values
    state = {}

    def forward(c: Array) -> Array:
        state["lu"] = spla.splu((laplace + sp.diags(c)).tocsc(), permc_spec="MMD_AT_PLUS_A")
        state["u"] = state["lu"].solve(load)
        return state["u"]

    return Problem(forward, lambda r: -state["u"] * state["lu"].solve(r), truth, exact, h * h, h * h)
