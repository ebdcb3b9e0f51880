"""A study's results."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import AhbError
from ._tables import read_table
from ._tool import Tool, options
from .plugin import Array

if TYPE_CHECKING:
    import pandas as pd


class Results:
    """What ``ahb.run``, ``ahb.tune`` and ``ahb.load`` return. It prints as the tool's comparison and recommendation.

    Attributes:
        name: The study's name in the store.
        runs: One row for each job, with the columns of runs.csv.
        summary: One row for each setting, with the columns of summary.csv.
        recommendation: The content of recommendation.json.
        folder: The output folder, with report.html; None after ``ahb.load`` without ``out``.
    """

    __module__ = "ahb"

    def __init__(self, tool: Tool, folder: Path, text: str, source: Sequence[str], plugins: Sequence[str]) -> None:
        # These are read at once, since the next run writes over them.
        self.runs: pd.DataFrame = read_table(folder / "runs.csv")
        self.summary: pd.DataFrame = read_table(folder / "summary.csv")
        self.recommendation: dict[str, Any] = json.loads((folder / "recommendation.json").read_bytes())
        self.name: str = self.recommendation["study"]
        self.folder: Path | None = folder
        self._jobs = frozenset(self.runs["job"])
        self._finished: bool = self.recommendation["finished"]
        self._tool, self._text, self._source, self._plugins = tool, text, source, plugins

    def __repr__(self) -> str:
        return self._text.rstrip()

    @cached_property
    def history(self) -> pd.DataFrame:
        """One row for each recorded iteration of the jobs that keep a history. It is read from the store on first use."""
        self._require_same_study()
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "history.csv")
            self._ask("export", options(table="history", out=path))
            return read_table(path)

    def solution(self, job: str | None = None, **where: object) -> Array:
        """One job's solution, in the image's own shape. If the study did not keep it, it is computed again.

        Args:
            job: An id from the column ``job``, or its first digits. By default, the recommended choice's at the lowest noise.
            where: Values of columns of ``runs`` that narrow the default, such as ``noise=0.01`` or ``method="ahb"``.
        """
        if job is None:
            self._require_same_study()
        conditions = [f"{column}={_alternatives(value)}" for column, value in where.items()]
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "solution.npy")
            self._ask("solution", [*options(where=conditions, out=path), *self._plugins], *([] if job is None else [job]))
            solution: Array = np.load(path)
        return solution

    def _ask(self, command: str, own_options: Sequence[str], *arguments: str) -> str:
        return self._tool.output(command, *own_options, *self._source, "--", self.name, *arguments)

    def _require_same_study(self) -> None:
        stored = frozenset(self._ask("export", options(columns="job")).split()[1:])
        if not (stored == self._jobs if self._finished else stored >= self._jobs):
            raise AhbError(
                f"The study {self.name} has since run with other settings or another plugin, and the store shows that one. "
                "Run this one again, which takes its rows from the store, or give each a name of its own."
            )


def _alternatives(value: Any) -> str:
    values = value if isinstance(value, list | tuple | range) else np.atleast_1d(value).tolist()
    return ",".join("" if item is None else str(item).lower() if isinstance(item, bool) else str(item) for item in values)
