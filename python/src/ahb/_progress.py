"""Shows what the tool says while a study runs."""

import re
import sys

_COUNT = re.compile(r"[^:]+: ([\d,]+) of ([\d,]+) jobs?\b")
_BAR_WIDTH = 20


class Progress:
    """In a notebook or a terminal, one line with a bar that is written over. Anywhere else, the tool's plain lines."""

    def __init__(self) -> None:
        # A notebook shows stderr in red.
        in_notebook = "ipykernel" in sys.modules
        self._stream = sys.stdout if in_notebook else sys.stderr
        self._overwrites = in_notebook or self._stream.isatty()
        self._open_width = 0

    def say(self, line: str) -> None:
        count = _COUNT.match(line) if self._overwrites else None
        if count is None:
            self.close()
            print(line, file=self._stream, flush=True)
            return
        done, jobs = (int(number.replace(",", "")) for number in count.groups())
        line = f"{'#' * (_BAR_WIDTH * done // max(jobs, 1)):.<{_BAR_WIDTH}} {line}"
        print(f"\r{line:<{self._open_width}}", end="", file=self._stream, flush=True)
        self._open_width = len(line)
        if done == jobs:
            self.close()

    def close(self) -> None:
        """Ends the bar's line."""
        if self._open_width:
            print(file=self._stream, flush=True)
            self._open_width = 0
