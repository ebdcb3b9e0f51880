"""Writes a dict as a study for the tool, which does all the checking."""

from __future__ import annotations

import hashlib
import json
import numbers
import os
import re
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from . import _arrays
from ._errors import BadInputError
from ._images import with_numpy_order
from ._tool import Input


class StudyWriter:
    """One key to a line, so that the line of a fault tells its key."""

    def __init__(self, array_folder: Path, list_kinds: Callable[[], str]) -> None:
        self._array_folder = array_folder
        self._list_kinds = list_kinds

    def write(self, given: Mapping[str, Any]) -> Input:
        study = with_numpy_order(_nested(given))
        problem = study.get("problem")
        problem_kinds = _kinds_in(problem) if isinstance(problem, Mapping) else set()
        top = {name: value for name, value in study.items() if not _tables(name, value)}
        # A fault of the whole study is reported for the first line.
        lines = [("", "# Written by the Python package."), *self._lines("", top, problem_kinds)]
        for name, value in study.items():
            for place, header, table in _tables(name, value):
                lines += [(place, header), *self._lines(place, table, problem_kinds | _kinds_in(table))]
        if "name" not in study:
            # Under one name, each study would take the place of the last, and of what its Results have yet to read.
            lines.insert(1, ("name", f'name = "study-{hashlib.sha256(repr(lines).encode()).hexdigest()[:8]}"'))
        return Input("".join(f"{text}\n" for _, text in lines), [place for place, _ in lines])

    def _lines(self, table_place: str, table: Mapping[str, Any], kinds: set[str]) -> list[tuple[str, str]]:
        places = {name: f"{table_place}.{name}" if table_place else name for name in table if table[name] is not None}
        return [(place, f"{_key(name)} = {self._value(table[name], place, kinds)}") for name, place in places.items()]

    def _value(self, value: Any, place: str, kinds: set[str]) -> str:
        if _arrays.is_array(value):
            if self._is_file(value, place, kinds):
                return _text(_arrays.save(value, place, self._array_folder).as_posix())
            value = _arrays.dense(value).tolist()
        if isinstance(value, Mapping):
            return "{ " + ", ".join(text for _, text in self._lines(place, value, kinds)) + " }"
        if isinstance(value, list | tuple | range):
            return "[" + ", ".join(self._value(item, f"{place}[{at}]", kinds) for at, item in enumerate(value)) + "]"
        return _scalar(value, place)

    def _is_file(self, array: Any, place: str, kinds: set[str]) -> bool:
        """A vector is one value as a truth, and an axis as noise levels. Only the tool knows which a key takes."""
        if _arrays.is_sparse(array):
            return True
        key = re.sub(r"\[\d+\]", "", place)
        uses = [(kind, takes_array) for kind, name, takes_array in self._known_keys if name == key]
        answers = [takes_array for kind, takes_array in uses if kind in kinds] or [takes_array for _, takes_array in uses]
        return any(answers) if answers else _arrays.dense(array).dtype.kind not in "OSU"

    @cached_property
    def _known_keys(self) -> list[tuple[str, str, bool]]:
        listing = json.loads(self._list_kinds())
        return [(_plain(kind["name"]), key["key"], key["takes_array"]) for kind in listing for key in kind["keys"]]


def _nested(given: Mapping[str, Any]) -> dict[str, Any]:
    """Moves a key such as "noise.relative" into its table, as TOML does, and leaves out what is None."""
    study = {str(name): value for name, value in given.items() if value is not None}
    for dotted in [name for name in study if "." in name]:
        name, _, key = dotted.partition(".")
        table = study.get(name, {})
        if not isinstance(table, Mapping) or key in table:
            raise BadInputError(f"{dotted}: It clashes with what '{name}' holds. Give it once, inside '{name}'.")
        study[name] = {**table, key: study.pop(dotted)}
    return study


def _tables(name: str, value: Any) -> list[tuple[str, str, Mapping[str, Any]]]:
    """The place, the header and the keys of each table that a top-level value stands for."""
    if isinstance(value, Mapping) and name != "seed":  # a mapping there is a range
        return [(name, f"[{_key(name)}]", value)]
    if name == "method" and isinstance(value, list | tuple) and all(isinstance(table, Mapping) for table in value):
        return [(f"method[{at}]", "[[method]]", table) for at, table in enumerate(value)]
    return []


def _kinds_in(table: Mapping[str, Any]) -> set[str]:
    kinds = table.get("kind")
    return {_plain(str(kind)) for kind in (kinds if isinstance(kinds, list | tuple | np.ndarray) else [kinds])}


def _plain(kind: str) -> str:
    return kind.strip().lower().replace("_", "-")


def _scalar(value: Any, place: str) -> str:
    value = np.asarray(value).item() if hasattr(value, "__array__") else value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))  # TOML spells inf and nan as Python does
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, os.PathLike):
        return _text(Path(value).as_posix())
    if callable(value) or hasattr(value, "matvec"):
        raise BadInputError(
            f"{place}: A study cannot hold code. Define it in a file with @ahb.problem or @ahb.method, pass that file in "
            "plugins, and give the function's name as the kind."
        )
    seen = "None" if value is None else f"a value of the type {type(value).__name__}"
    raise BadInputError(f"{place}: A study cannot hold {seen}. Use a number, a string, a path, an array or a list of them.")


def _key(name: object) -> str:
    return str(name) if re.fullmatch(r"[A-Za-z0-9_-]+", str(name)) else _text(str(name))


def _text(text: str) -> str:
    return '"' + re.sub(r'["\\\x00-\x1f\x7f]', lambda found: f"\\u{ord(found[0]):04x}", text) + '"'
