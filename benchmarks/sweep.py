#!/usr/bin/python3
"""Times whole `ahb run` commands and prints each figure beside its target.

Usage: sweep.py AHB [CASE ...], where AHB is the built or installed tool. Every ratio comes from one run of this
script. Needs Debian's python3-distributed for the Dask baseline.
"""
import csv
import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
TINY = """name = "s"
repetitions = {repetitions}
problem = {{ kind = "fredholm", nodes = 16 }}
noise.absolute = {{ from = 0.01, to = 0.1, count = 10 }}
method = {{ kind = "ahb", mu0_fraction = {{ from = 0.1, to = 1, count = 10 }} }}
"""


class Measured(NamedTuple):
    seconds: float
    mebibytes: float
    rows: int


def run(ahb: str, study: str, *options: str) -> Measured:
    """Runs a study's text in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "s.toml").write_text(study)
        start = time.perf_counter()
        command = [ahb, "run", "s.toml", "--out", "out", *options]
        child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"{' '.join(command)} failed")
        with open(Path(folder, "out", "runs.csv"), newline="") as file:
            return Measured(seconds, usage.ru_maxrss / 1024, sum(1 for _ in csv.reader(file)) - 1)


@functools.cache
def dask_seconds() -> float:
    output = subprocess.check_output([sys.executable, HERE / "baseline" / "bench.py", "dask"], stderr=subprocess.DEVNULL)
    return json.loads(output)["dask"]


def tiny(ahb: str) -> None:
    dask = dask_seconds()
    for repetitions, limit in ((1000, 1024), (10_000, 4096)):
        result = run(ahb, TINY.format(repetitions=repetitions))
        each = result.seconds / result.rows
        print(f"{result.rows:,} tiny jobs: {result.seconds:.1f} s, {each * 1e6:.0f} µs each, {dask / each:.0f}x Dask's "
              f"{dask * 1e6:.0f} µs (target 10x), {result.mebibytes:.0f} MiB (limit {limit})")


CASES = {case.__name__: case for case in (tiny,)}

if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(f"{__doc__}Cases: {', '.join(CASES)}")
    for name in sys.argv[2:] or CASES:
        CASES[name](os.path.abspath(sys.argv[1]))
