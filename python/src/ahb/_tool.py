"""Finds the tool, runs one command, and turns its stderr and exit code into messages, warnings and exceptions."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ._errors import AhbError, BadInputError, warn

_BAD_INPUT = 2
_INTERRUPTED = 130
_OWN_INTERRUPT_SECONDS = 0.5
_ORDERLY_END_SECONDS = 20
_PLACE_IN_STDIN = re.compile(r"-:(\d+): ")
_REMEDIES_FOR_A_DICT = {
    r"Name a file in quotes\.": "Give a NumPy array or a file's name.",
    r"or name a file in quotes\.": "a NumPy array or a file's name.",
    r"(-[0-9a-f]{12}\.npy: .*)End its name with a slice": r"\1Take a slice",
    r"Write \[+\w+\]+ on a line of its own, with its keys below\.": "Give a dict with its keys.",
    r"Paths are relative to the study file\.": "Paths start at the current folder.",
}


@dataclass(frozen=True)
class Input:
    """A study for stdin, with the key that stands on each line. Messages name that key, since the user sees no lines."""

    text: str = ""
    keys: Sequence[str] = ()

    def locate(self, message: str) -> str:
        place = _PLACE_IN_STDIN.match(message) if self.text else None
        if place is None:
            return message
        key, words = self.keys[int(place[1]) - 1], message[place.end() :]
        for for_file, for_dict in _REMEDIES_FOR_A_DICT.items():
            words = re.sub(for_file, for_dict, words)
        return f"{key}: {words}" if key else words


@dataclass
class Reply:
    """What a command said, its warnings aside."""

    code: int = 0
    output: str = ""
    messages: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def failure(self) -> BaseException:
        if self.code == _INTERRUPTED:
            return AhbError("ahb was interrupted. The finished jobs are stored, and the same call goes on from there.")
        ending = f"ahb was ended by signal {-self.code}." if self.code < 0 else f"ahb ended with exit code {self.code}."
        message = "\n".join(self.errors or [ending, *self.messages[-10:]])
        return BadInputError(message) if self.code == _BAD_INPUT else AhbError(message)


class Tool:
    """The tool, in the folder that was current when this was made, so that relative paths keep their meaning."""

    def __init__(self) -> None:
        self._program = _find()
        self.folder = Path.cwd()

    def output(self, *arguments: str) -> str:
        """The stdout of a command that must succeed."""
        reply = self.call(arguments)
        if reply.code != 0:
            raise reply.failure()
        return reply.output

    def call(self, arguments: Sequence[str], stdin: Input | None = None, say: Callable[[str], None] | None = None) -> Reply:
        stdin, reply = stdin or Input(), Reply()

        def take(line: str) -> None:
            if line.startswith("error: "):
                reply.errors.append(stdin.locate(line.removeprefix("error: ")))
            elif line.startswith("warning: "):
                warn(stdin.locate(line.removeprefix("warning: ")))
            else:
                reply.messages.append(line)
                if say is not None:
                    say(line)

        # With files for the other two streams, stderr can be read without a thread and without a deadlock.
        with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
            source.write(stdin.text.encode())
            source.seek(0)
            with self._start(arguments, source.fileno(), sink.fileno()) as process:
                reply.code = _follow(process, take)
            sink.seek(0)
            reply.output = sink.read().decode(errors="replace")
        return reply

    def _start(self, arguments: Sequence[str], stdin: int, stdout: int) -> subprocess.Popen[str]:
        # A plugin then imports what the caller can, in a virtual environment that is not activated too.
        environment = {**os.environ, "AHB_PYTHON": os.environ.get("AHB_PYTHON") or sys.executable}
        try:
            return subprocess.Popen(
                [self._program, *arguments],
                cwd=self.folder,
                env=environment,
                stdin=stdin,
                stdout=stdout,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            raise AhbError(f"{self._program} cannot be started in {self.folder}: {error.strerror}.") from None


def options(**values: object) -> list[str]:
    """Keyword arguments as the tool's options. None and False leave one out, and a list repeats it."""
    words: list[str] = []
    for name, value in values.items():
        flag = "--" + name.replace("_", "-")
        for item in value if isinstance(value, list) else [value]:
            if item is True:
                words.append(flag)
            elif item is not None and item is not False:
                words += [flag, os.fspath(item) if isinstance(item, os.PathLike) else str(item)]
    return words


def _find() -> str:
    named = os.environ.get("AHB_TOOL")
    if found := shutil.which(os.path.expanduser(named or "ahb")):
        return os.path.abspath(found)
    if named:
        raise AhbError(f"AHB_TOOL is '{named}', which is not a program. Set it to the path of the ahb executable.")
    raise AhbError(
        "The ahb tool is not on the PATH. Install it as its README says and add ~/.dotnet/tools to the PATH, "
        "or set AHB_TOOL to the path of the executable."
    )


def _follow(process: subprocess.Popen[str], take: Callable[[str], None]) -> int:
    """Hands on each line of stderr. Whatever ends that, the tool is gone afterwards and its store is free."""
    lines: Iterable[str] = process.stderr or ()
    try:
        for line in lines:
            take(line.rstrip("\n"))
        return process.wait()
    except KeyboardInterrupt:
        # A terminal and Jupyter signal the tool too, and a second signal would cut its orderly end short.
        for line in _stop(process, _OWN_INTERRUPT_SECONDS).splitlines():
            take(line)
        raise KeyboardInterrupt from None
    except BaseException:
        _stop(process, 0)
        raise


def _stop(process: subprocess.Popen[str], seconds: float) -> str:
    """Asks the tool to end, unless it does so by itself in time, and returns the rest of its stderr."""
    try:
        try:
            return process.communicate(timeout=seconds)[1]
        except subprocess.TimeoutExpired:
            process.terminate()
        return process.communicate(timeout=_ORDERLY_END_SECONDS)[1]
    except subprocess.TimeoutExpired:
        return ""
    finally:
        process.kill()
        process.wait()
