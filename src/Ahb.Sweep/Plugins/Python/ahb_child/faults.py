"""Puts an exception into one line: the script's own place, and the exception's own words."""

from __future__ import annotations

import traceback
from types import CodeType

from .sources import Sources

LONGEST_TEXT = 1000


class ScriptError(Exception):
    """A fault of the script that ahb noticed, such as a result of the wrong shape.

    ``place`` is a file and a line, for a fault that shows only when the script's function is no longer on the stack.
    """

    def __init__(self, message: str, place: tuple[str, int] | None = None) -> None:
        super().__init__(message)
        self.place = place


def place_of(function: object) -> tuple[str, int] | None:
    """Where a function is defined."""
    code = getattr(getattr(function, "__wrapped__", function), "__code__", None)
    return (code.co_filename, code.co_firstlineno) if isinstance(code, CodeType) else None


def describe(error: BaseException, sources: Sources) -> dict[str, str]:
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        places.append((error.filename, error.lineno))
    if isinstance(error, ScriptError) and error.place:
        places.append(error.place)
    local = [(path, line) for path, line in places if path in sources.texts]
    message = words_of(error)
    if local:
        path, line = local[-1]
        code = b"".join(sources.texts[path].splitlines()[line - 1 : line]).decode(errors="replace").strip()
        shown = "" if code.startswith(("@", "def ")) else f" ({code})"
        message = f"{sources.name_of(path)}, line {line}{shown}: {message}"
    elif places and not places[-1][0].startswith("<"):
        # A library's operator, which ahb called directly.
        message = f"{places[-1][0]}, line {places[-1][1]}: {message}"
    details = "".join(traceback.format_exception(type(error), error, error.__traceback__))
    return {"message": printable(" ".join(message.split())[:LONGEST_TEXT]), "details": printable(details)}


def words_of(error: BaseException) -> str:
    if isinstance(error, ScriptError):
        return str(error)
    if isinstance(error, SystemExit):
        return f"The script called exit({'' if error.code is None else repr(error.code)})."
    try:
        words = str(error.msg if isinstance(error, SyntaxError) else error).strip()
    except Exception:
        words = ""
    sentence = f"{type(error).__name__}: {words}" if words else type(error).__name__
    return sentence if sentence.endswith((".", "!", "?", ":")) else f"{sentence}."


def printable(text: str) -> str:
    return text.encode(errors="replace").decode()
