"""Makes the script's random numbers depend on the job alone, and not on which child ran which jobs before."""

from __future__ import annotations

import contextlib
import random
from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any

import numpy as np
import numpy.random.bit_generator


class Generators:
    """Python's and NumPy's global generators, and those that the script keeps in global variables."""

    def __init__(self) -> None:
        # NumPy asks this function for the seed of each generator that is made without one, as by default_rng().
        self._entropy = random.Random()
        vars(numpy.random.bit_generator)["randbits"] = self._entropy.getrandbits
        self._all: list[Any] = [self._entropy, random, np.random]
        self.seed(0)
        self._after_import = self._states()

    def adopt(self, modules: Iterable[ModuleType]) -> None:
        kinds = (np.random.Generator, np.random.RandomState, random.Random)
        own = [value for module in modules for value in vars(module).values() if issubclass(type(value), kinds)]
        self._all += [generator for generator in own if not isinstance(generator, random.SystemRandom)]
        self._after_import = self._states()

    def seed(self, seed: int) -> None:
        for index, generator in enumerate(self._all):
            if isinstance(generator, np.random.Generator):
                generator.bit_generator.state = type(generator.bit_generator)([seed, index]).state
            elif hasattr(generator, "get_state"):
                generator.seed([seed >> 32, seed & 0xFFFFFFFF, index])
            else:
                generator.seed(f"{seed} {index}")

    @contextlib.contextmanager
    def as_after_import(self) -> Iterator[None]:
        """For building a problem, which must be the same one in every child and must not disturb a job's numbers."""
        states = self._states()
        self._restore(self._after_import)
        try:
            yield
        finally:
            self._restore(states)

    def _states(self) -> list[Any]:
        return [state_of(generator) for generator in self._all]

    def _restore(self, states: list[Any]) -> None:
        for index, generator in enumerate(self._all):
            if isinstance(generator, np.random.Generator):
                generator.bit_generator.state = states[index]
            elif hasattr(generator, "get_state"):
                generator.set_state(states[index])
            else:
                generator.setstate(states[index])


def state_of(generator: Any) -> Any:
    if isinstance(generator, np.random.Generator):
        return generator.bit_generator.state
    return generator.get_state() if hasattr(generator, "get_state") else generator.getstate()
