"""One run of a script's method. ahb asks for each iterate, and the method asks ahb for each product."""

from __future__ import annotations

import contextlib
import math
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ahb.plugin import Array

from .channel import (
    ADJOINT,
    DERIVATIVE,
    DONE,
    FORWARD,
    INPUT,
    ITERATE,
    MIRROR,
    NORM,
    OUTPUT,
    RESUME,
    STOP,
    VALUE,
    YIELD,
    Channel,
)
from .faults import ScriptError, place_of
from .vectors import flat

Wait = Callable[[], "tuple[int, float]"]


class RunEnded(BaseException):
    """Unwinds a method whose run is over in the middle of a step."""


class Run:
    """See ``ahb.Run``. ``wait`` serves the script's operator until ahb has a message for the method."""

    def __init__(self, channel: Channel, wait: Wait, facts: dict[str, Any], parts: list[bytearray]) -> None:
        self._initial, self.data, self._weights, self._data_weights = (np.frombuffer(part, np.float64) for part in parts[:4])
        self.data.flags.writeable = False
        self.shape = tuple(facts["shape"])
        self.delta, self.tau, self.sigma, self.eta = (float(facts[name]) for name in ("delta", "tau", "sigma", "eta"))
        self._is_quadratic = facts["quadratic"]
        self._is_linear = facts["linear"]
        self._size = math.prod(self.shape)
        self._channel = channel
        self._wait = wait
        self._lock = threading.Lock()
        self._norm: float | None = None
        self._has_yielded = False
        self._has_point = False
        self._has_ended = False

        # Whether the latest forward was served here, at the iterate. ahb learns it with the next message.
        self._moved_to_iterate = False

    @property
    def initial(self) -> Array:
        return self._initial.copy()

    @property
    def norm(self) -> float:
        if self._norm is None:
            with self._lock:
                self._norm = self._exchange(NORM)
        return self._norm

    def forward(self, x: ArrayLike) -> Array:
        point = flat(x, self._size, self.shape, "The argument of run.forward")
        slots = self._channel.slots
        self._has_point = True
        if self._has_yielded and not np.count_nonzero(point != slots[ITERATE][: self._size]):
            self._moved_to_iterate = True
            return slots[VALUE][: self.data.size].copy()
        return self._ask(FORWARD, point, self.data.size)

    def derivative(self, h: ArrayLike) -> Array:
        self._require_point()
        return self._ask(DERIVATIVE, flat(h, self._size, self.shape, "The argument of run.derivative"), self.data.size)

    def adjoint(self, r: ArrayLike) -> Array:
        self._require_point()
        return self._ask(ADJOINT, flat(r, self.data.size, None, "The argument of run.adjoint"), self._size)

    def mirror(self, xi: ArrayLike) -> Array:
        dual = flat(xi, self._size, self.shape, "The argument of run.mirror")
        return dual.copy() if self._is_quadratic else self._ask(MIRROR, dual, self._size)

    def dot(self, a: ArrayLike, b: ArrayLike) -> float:
        what = "An argument of run.dot"
        return weighted_dot(self._weights, flat(a, self._size, self.shape, what), flat(b, self._size, self.shape, what))

    def data_dot(self, r: ArrayLike, s: ArrayLike) -> float:
        what = "An argument of run.data_dot"
        return weighted_dot(self._data_weights, flat(r, self.data.size, None, what), flat(s, self.data.size, None, what))

    def _require_point(self) -> None:
        if not (self._is_linear or self._has_point):
            raise ScriptError("The problem is nonlinear, so call run.forward(x) first to say where the derivative is taken.")

    def _ask(self, code: int, vector: Array, size: int) -> Array:
        with self._lock:
            self._require_running()
            self._channel.slots[INPUT][: vector.size] = vector
            self._exchange(code)
            return self._channel.slots[OUTPUT][:size].copy()

    def _exchange(self, code: int) -> float:
        self._require_running()
        self._channel.send(code, self._moved_to_iterate)
        self._moved_to_iterate = False
        answer, number = self._wait()
        if answer == STOP:
            self._has_ended = True
            raise RunEnded
        return number

    def _require_running(self) -> None:
        if self._has_ended:
            raise RunEnded("This run is over. Use the one that the method was given.")

    def _yield(self, x: object) -> None:
        self._channel.slots[ITERATE][: self._size] = flat(x, self._size, self.shape, "What the method yields")
        self._has_yielded = True
        with self._lock:
            self._exchange(YIELD)


def weighted_dot(weights: Array, a: Array, b: Array) -> float:
    """The result is NumPy's kind of float, so that dividing by a zero gives a diverged run and not an exception."""
    product: float = weights[0] * a.dot(b) if weights.size == 1 else (weights * a).dot(b)
    return product


def drive(function: Callable[..., Any], arguments: dict[str, Any], run: Run) -> None:
    """Passes the method's iterates to ahb until one of the two has had enough."""
    steps: Any = None
    run._channel.send(DONE)
    try:
        if run._wait()[0] == RESUME:
            steps = function(run, **arguments)
            pass_on(steps, run, function)
    except RunEnded:
        if not run._has_ended:
            raise
    finally:
        run._has_ended, run._has_yielded = True, False
        with contextlib.suppress(RunEnded):
            getattr(steps, "close", lambda: None)()


def pass_on(steps: object, run: Run, function: Callable[..., Any]) -> None:
    if isinstance(steps, Iterator):
        for x in steps:
            try:
                run._yield(x)
            except ScriptError as error:
                frame = getattr(steps, "gi_frame", None)
                error.place = (frame.f_code.co_filename, frame.f_lineno) if frame else place_of(function)
                raise
    if not (run._has_yielded or run._has_ended):
        raise ScriptError(f"{function.__name__} yielded nothing. Write 'yield x' for each iterate.", place_of(function))
