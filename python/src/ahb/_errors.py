"""How the tool's errors and warnings reach Python."""

import inspect
import warnings


class AhbError(RuntimeError):
    """The tool failed, or cannot be started. The message is the tool's own."""

    __module__ = "ahb"


class BadInputError(AhbError, ValueError):
    """A study or an option was refused."""

    __module__ = "ahb"


class AhbWarning(UserWarning):
    """A warning of the tool, or word of failed jobs."""

    __module__ = "ahb"


def warn(message: str) -> None:
    """Warns at the caller's line outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, AhbWarning, stacklevel=level)
