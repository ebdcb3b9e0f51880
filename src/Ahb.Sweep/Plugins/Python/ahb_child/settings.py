"""A function's parameters as the settings of a kind, and a job's settings as the function's arguments."""

from __future__ import annotations

import inspect
import math
import pathlib
import re
import types
import typing
from collections.abc import Callable
from typing import Any

import numpy as np

from ahb.plugin import Sparse

from .faults import ScriptError, place_of

FILES = ("array", "sparse", "file")
SCALARS = {bool: "flag", int: "whole", float: "number", str: "text"}


def describe_kind(role: str, function: Callable[..., Any]) -> dict[str, Any]:
    parameters = list(inspect.signature(function).parameters.values())
    if role == "method":
        if not parameters or parameters[0].kind in (inspect.Parameter.KEYWORD_ONLY, inspect.Parameter.VAR_KEYWORD):
            raise ScriptError(f"A method gets the run first. Write def {function.__name__}(run, ...).", place_of(function))
        del parameters[0]
    named = [parameter for parameter in parameters if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)]
    settings = [describe_setting(parameter, function) for parameter in named]
    return {
        "role": role,
        "name": function.__name__,
        "help": (inspect.getdoc(function) or "").partition("\n")[0].rstrip("."),
        "settings": [setting for setting in settings if setting],
    }


def describe_setting(parameter: inspect.Parameter, function: Callable[..., Any]) -> dict[str, Any] | None:
    """None for a parameter that no study can give, such as one whose default is a function. It keeps its default."""
    annotation = without_none(evaluated(parameter.annotation, function))
    default = parameter.default.item() if isinstance(parameter.default, np.generic) else parameter.default
    required = default is parameter.empty
    choices = typing.get_args(annotation) if typing.get_origin(annotation) is typing.Literal else ()
    form = "choice" if choices and all(isinstance(word, str) for word in choices) else form_of(annotation, default)
    if form is None:
        return None
    if form in FILES and isinstance(default, (str, pathlib.PurePath)):
        raise ScriptError(
            f"The file setting '{parameter.name}' cannot have a default, which no job's id would cover. Name it in the study.",
            place_of(function),
        )
    return {
        "name": parameter.name,
        "form": form,
        "required": required,
        "choices": choices if form == "choice" else [],
        "default": None if form in FILES else encoded(default),
    }


def form_of(annotation: Any, default: object) -> str | None:
    if annotation == Sparse:
        return "sparse"
    if annotation is pathlib.Path:
        return "file"
    if np.ndarray in (annotation, origin_of(annotation)):
        return "array"
    if isinstance(annotation, type) and annotation in SCALARS:
        return SCALARS[annotation]
    if isinstance(default, pathlib.PurePath):
        return "file"

    # step=1 does not mean that 0.5 is wrong.
    if type(default) is int:
        return "whole or number"
    return "any" if default is None or default is inspect.Parameter.empty else SCALARS.get(type(default))


def origin_of(annotation: Any) -> Any:
    """The class behind NDArray[...], which NumPy has declared in several ways."""
    origin = typing.get_origin(annotation) or annotation
    return origin_of(origin.__value__) if hasattr(origin, "__value__") else origin


def evaluated(annotation: Any, function: Callable[..., Any]) -> Any:
    if not isinstance(annotation, str):
        return annotation
    try:
        # Python 3.9 cannot evaluate the bar.
        return eval(re.sub(r"\|\s*None\b|\bNone\s*\|", "", annotation).strip(), inspect.unwrap(function).__globals__)
    except Exception:
        return inspect.Parameter.empty


def without_none(annotation: Any) -> Any:
    if typing.get_origin(annotation) not in (typing.Union, getattr(types, "UnionType", typing.Union)):
        return annotation
    others = [member for member in typing.get_args(annotation) if member is not type(None)]
    return others[0] if len(others) == 1 else annotation


def encoded(default: object) -> dict[str, object] | None:
    if isinstance(default, bool):
        return {"flag": default}
    if isinstance(default, (int, float)) and not math.isnan(default):
        # JSON has no infinity.
        return {"number": repr(float(default)).replace("inf", "Infinity")}
    return {"text": default} if isinstance(default, str) else None


def arguments_of(given: dict[str, Any], parts: list[bytearray]) -> dict[str, Any]:
    return {name: decoded(value, parts) for name, value in given.items()}


def decoded(value: dict[str, Any], parts: list[bytearray]) -> Any:
    if "whole" in value:
        return int(float(value["whole"]))
    if "number" in value:
        return float(value["number"])
    if "file" in value:
        return pathlib.Path(value["file"])
    if "dense" in value:
        rows, columns = value["shape"]
        values = np.frombuffer(parts[value["dense"]], np.float64)
        return values if columns == 1 else values.reshape(rows, columns)
    if "sparse" in value:
        from scipy.sparse import csr_matrix

        entries, indices, starts = parts[value["sparse"] : value["sparse"] + 3]
        content = np.frombuffer(entries, np.float64), np.frombuffer(indices, np.int32), np.frombuffer(starts, np.int32)
        return csr_matrix(content, shape=tuple(value["shape"]))
    return value["plain"]
