"""Answers ahb's requests, one at a time."""

from __future__ import annotations

import functools
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from ahb import plugin

from .channel import (
    ADJOINT,
    BUILD,
    DERIVATIVE,
    DONE,
    ERROR,
    FORWARD,
    INPUT,
    IS_ON_LOAN,
    IS_SINGLE,
    LOAD,
    LOAN,
    MAP,
    OUTPUT,
    SEED,
    START,
    Channel,
)
from .faults import ScriptError, describe, place_of
from .methods import Run, drive
from .problems import BuiltProblem
from .seeding import Generators
from .settings import arguments_of, decoded, describe_kind
from .sources import Sources


class Server:
    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._generators = Generators()
        self._sources: Sources
        self._kinds: dict[tuple[str, str], Callable[..., Any]] = {}
        self._problems: dict[int, BuiltProblem] = {}
        self._handlers: dict[int, Callable[[int], None]] = {
            LOAD: self._load,
            MAP: self._map,
            SEED: self._seed,
            BUILD: self._build,
            START: self._start,
            **{code: functools.partial(self._apply, code) for code in (FORWARD, DERIVATIVE, ADJOINT)},
        }

    def serve(self) -> tuple[int, float]:
        """Returns at the first message that is meant for a running method."""
        while True:
            code, argument, number = self._channel.receive()
            handler = self._handlers.get(code)
            if handler is None:
                return code, number
            try:
                handler(argument)
            except BaseException as error:
                self._channel.send_document(ERROR, describe(error, self._sources))

    def _load(self, is_first: int) -> None:
        request, _ = self._channel.take_document()
        sources = self._sources = Sources(request["script"], request["texts"])
        sources.run_script()
        self._generators.adopt(sources.modules)
        self._kinds = {(role, name): function for (role, _, name), function in plugin._kinds.items()}
        reply: dict[str, object] = {"hash": sources.hash()}
        if is_first:
            reply["texts"] = {path: text.decode("latin-1") for path, text in sources.texts.items()}
            reply["versions"] = sources.versions()
            reply["kinds"] = [describe_kind(role, function) for (role, _, _), function in plugin._kinds.items()]
        self._channel.send_document(DONE, reply)

    def _map(self, _: int) -> None:
        self._channel.map(self._channel.take_document()[0]["path"])
        self._channel.send(DONE)

    def _seed(self, _: int) -> None:
        self._generators.seed(self._channel.take_document()[0]["seed"])
        self._channel.send(DONE)

    def _build(self, place: int) -> None:
        request, parts = self._channel.take_document()
        function = self._kinds["problem", request["kind"]]
        self._problems.pop(place, None)
        like = decoded(request["like"], parts) if request["like"] else None
        try:
            with self._generators.as_after_import():
                problem = BuiltProblem(function(**arguments_of(request["arguments"], parts)), like)
            facts, arrays = problem.describe()
        except ScriptError as error:
            error.place = error.place or place_of(function)
            raise
        if problem.form in ("linear", "nonlinear"):
            self._problems[place] = problem
        self._channel.send_document(DONE, facts, arrays)

    def _apply(self, code: int, argument: int) -> None:
        """A large vector is used where it is. If the script then keeps it, or a view of it, ahb leaves that slot alone."""
        slots, problem = self._channel.slots, self._problems[argument & ~IS_ON_LOAN]
        if not argument & IS_ON_LOAN:
            is_single = problem.apply(code, slots[INPUT][: problem.input_size(code)].copy(), slots[OUTPUT])
            self._channel.send(DONE, IS_SINGLE * is_single)
            return
        vector = np.frombuffer(slots[LOAN].data, np.float64, problem.input_size(code))
        loan = weakref.ref(vector)
        is_single = problem.apply(code, vector, slots[OUTPUT])
        del vector
        self._channel.send(DONE, IS_SINGLE * is_single | IS_ON_LOAN * (loan() is not None))

    def _start(self, _: int) -> None:
        request, parts = self._channel.take_document()
        run = Run(self._channel, self.serve, request, parts)
        drive(self._kinds["method", request["kind"]], arguments_of(request["arguments"], parts), run)
        self._channel.send(DONE)


def main(requests: int, replies: int) -> None:
    Server(Channel(requests, replies)).serve()
