"""Messages to and from ahb. They go through pipes, and the vectors of a run through shared memory."""

from __future__ import annotations

import json
import mmap
import os
import struct
import sys
from collections.abc import Sequence
from time import process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ahb.plugin import Array

# PythonMessage.cs has the same codes and slots, and says what they mean.
DONE, ERROR, LOAD, MAP, SEED, BUILD, FORWARD, DERIVATIVE, ADJOINT, START, RESUME, YIELD, MIRROR, NORM, ANSWER, STOP = range(16)
INPUT, OUTPUT, ITERATE, VALUE, LOAN = SLOTS = range(5)
IS_SINGLE, IS_ON_LOAN = 1 << 8, 1 << 9

GREETING = b"\0ahb\0"
HEADER = struct.Struct("=hhid")
LENGTH = struct.Struct("=q")


class Channel:
    def __init__(self, requests: int, replies: int) -> None:
        self._requests = requests
        self._replies = replies
        self._parts: list[bytearray] = []
        self.slots: list[Array] = []
        os.register_at_fork(after_in_child=self._close)
        os.write(replies, GREETING)

    def receive(self) -> tuple[int, int, float]:
        """The code, the argument and the number of the next message."""
        header = os.read(self._requests, HEADER.size)
        if not header:
            sys.exit(0)
        code, parts, argument, number = HEADER.unpack(header)
        if parts:
            self._parts = [self._read(LENGTH.unpack(self._read(LENGTH.size))[0]) for _ in range(parts)]
        return code, argument, number

    def take_document(self) -> tuple[Any, list[bytearray]]:
        """What came with the last message: its JSON, and the bytes of its arrays."""
        parts, self._parts = self._parts, []
        return json.loads(parts[0]), parts[1:]

    def send(self, code: int, argument: int = 0) -> None:
        os.write(self._replies, HEADER.pack(code, 0, argument, process_time()))

    def send_document(self, code: int, document: object, arrays: Sequence[NDArray[Any]] = ()) -> None:
        parts = [memoryview(json.dumps(document).encode()), *(array.ravel().view(np.uint8).data for array in arrays)]
        os.write(self._replies, HEADER.pack(code, len(parts), 0, process_time()))
        for part in parts:
            os.write(self._replies, LENGTH.pack(len(part)))
            while len(part):
                part = part[os.write(self._replies, part) :]

    def map(self, path: str) -> None:
        with open(path, "r+b") as file:
            os.unlink(path)
            self.slots = list(np.frombuffer(mmap.mmap(file.fileno(), 0), np.float64).reshape(len(SLOTS), -1))

    def _read(self, count: int) -> bytearray:
        content = bytearray(count)
        rest = memoryview(content)
        while len(rest):
            rest = rest[os.readv(self._requests, [rest]) or sys.exit(0) :]
        return content

    def _close(self) -> None:
        """A process that the script forks must neither speak to ahb nor hide this one's end from it."""
        for pipe in {self._requests, self._replies} - {-1}:
            os.close(pipe)
        self._requests = self._replies = -1
