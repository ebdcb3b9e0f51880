"""Compares iterative methods for ill-posed inverse problems, by means of the ``ahb`` tool."""

from ._commands import load, run, tune
from ._errors import AhbError, AhbWarning, BadInputError
from ._results import Results
from .plugin import Array, File, Problem, Run, Sparse, method, problem

__all__ = [
    "AhbError",
    "AhbWarning",
    "Array",
    "BadInputError",
    "File",
    "Problem",
    "Results",
    "Run",
    "Sparse",
    "load",
    "method",
    "problem",
    "run",
    "tune",
]
