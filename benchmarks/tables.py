#!/usr/bin/python3
"""Times the loading of text tables beside numpy.loadtxt, and exits with 1 if one is slower.

Usage: tables.py AHB [CASE ...], where AHB is the installed tool. Our time is the processor time that 20 MB add to a whole
`ahb plan` of the table's first rows, so it includes checking and hashing the values. NumPy's is that of the call alone, and
NumPy is told the layout. Both leave out their start: importing NumPy, and compiling our reader, which the last column gives.
Each time is the least of five rounds.
"""
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

BYTES = 20_000_000
ROUNDS = 5
STUDY = """problem = {{ kind = "matrix", file = "{file}", truth = "x.npy" }}
noise.relative = 0.01
method.kind = "ahb"
"""
RANDOM = np.random.default_rng(0)


class Case(NamedTuple):
    row: Callable[[], str]
    options: dict[str, Any]
    header: str = ""
    name: str = ""


def whole(count: int, below: int, between: str) -> str:
    return between.join(map(str, RANDOM.integers(0, below, count)))


def real(count: int, form: str, between: str) -> str:
    return between.join(form % value for value in RANDOM.normal(size=count))


CASES = {
    "zeros-and-ones": Case(lambda: whole(1000, 2, ","), {"delimiter": ","}),
    "counts": Case(lambda: whole(1000, 65536, "\t"), {}),
    "savetxt": Case(lambda: real(1000, "%.18e", " "), {}),
    "shortest": Case(lambda: real(100, "%s", ","), {"delimiter": ","}),
    "aligned": Case(lambda: real(8, "%16.7E", ""), {}),
    "wide": Case(lambda: real(100_000, "%.4f", ","), {"delimiter": ","}),
    "one-column": Case(lambda: real(1, "%.6f", ""), {}),
    "two-counts": Case(lambda: whole(2, 1000, ","), {"delimiter": ",", "skiprows": 1}, "t,y\n"),
    "row-names": Case(lambda: '"r",' + real(20, "%.6f", ","), {"delimiter": ",", "usecols": range(1, 21)}),
    "dates-and-notes": Case(
        lambda: f"01.02.2024;{whole(4, 1000, ';')};lamp on",
        {"delimiter": ";", "skiprows": 1, "usecols": 2}, "day;a;b;c;d;note\n", "#b"),
    "remarks": Case(lambda: real(4, "%.6f", " ") + " # fine", {}),
    "blocks": Case(lambda: "\n".join(real(3, "%.6f", " ") for _ in range(10)) + "\n\n# next scan", {}),
}


def plan_seconds(ahb: str, folder: Path, file: str, columns: int) -> float:
    np.save(folder / "x.npy", np.ones(columns))
    (folder / "s.toml").write_text(STUDY.format(file=file))
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([ahb, "plan", "s.toml"], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(ahb: str, folder: Path, case: Case) -> tuple[float, float, float]:
    """NumPy's seconds, ours, and those of starting our reader."""
    block = ""
    while len(block) < BYTES / 20:
        block += case.row() + "\n"
    (folder / "A.txt").write_text(case.header + block * round(BYTES / len(block)))
    (folder / "start.txt").write_text(case.header + block[:block.index("\n", 1000) + 1])
    np.save(folder / "tiny.npy", np.eye(2))
    theirs, ours, short, idle = [], [], [], []
    for _ in range(ROUNDS):
        start = time.process_time()
        columns = np.loadtxt(folder / "A.txt", ndmin=2, **case.options).shape[1]
        theirs.append(time.process_time() - start)
        ours.append(plan_seconds(ahb, folder, "A.txt" + case.name, columns))
        short.append(plan_seconds(ahb, folder, "start.txt" + case.name, columns))
        idle.append(plan_seconds(ahb, folder, "tiny.npy", 2))
    return min(theirs), min(ours) - min(short), min(short) - min(idle)


def main() -> int:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(CASES):
        print(f"{__doc__}\nThe cases are {', '.join(CASES)}.", file=sys.stderr)
        return 2
    met = True
    print(f"{'':<18}{'loadtxt':>9}{'ahb':>9}{'ratio':>8}{'start':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[2:] or CASES:
            theirs, ours, start = measure(str(Path(sys.argv[1]).resolve()), Path(folder), CASES[name])
            met &= ours <= theirs
            verdict = "met" if ours <= theirs else "MISSED"
            print(f"{name:<18}{theirs:>8.3f}s{ours:>8.3f}s{theirs / ours:>7.1f}x{start:>8.3f}s  {verdict}", flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
