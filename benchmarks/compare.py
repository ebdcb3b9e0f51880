#!/usr/bin/env python3
"""Times AHB iterations in sweeps of `ahb run --jobs 1` and in the strongest peers, in processor time, and prints the ratios.

`seconds` is the sum of that column of runs.csv over the sum of the iterations. `process` is the processor time of the whole
command, less that of a study with one step, so it includes each job's set-up, storing and reporting. `unshared` is `seconds`
with --no-sharing. The sides take turns, and the least time of each counts.

Exits with 1 if a ratio is below its floor. Run it on an idle machine, with NumPy on a tuned BLAS, SciPy, Numba and ASTRA.
For a quick look at one row: compare.py AHB sparse --quick
"""
import argparse
import csv
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

sys.dont_write_bytecode = True

import peers  # noqa: E402

# isort: split
import numpy as np  # noqa: E402
import scipy.sparse  # noqa: E402

# Beyond this factor between `process` and `seconds`, the row is marked: the column would not be what a user waits for.
AGREEMENT = 1.3

DENSE = 'kind = "matrix", file = "../dense.npy", truth = "../ones.npy"'
SPARSE = 'kind = "matrix", file = "../sparse.npz", truth = "../phantom.npy"'
INPUTS: dict[str, Callable[[Path], object]] = {
    "dense.npy": lambda file: np.save(file, peers.dense_matrix()),
    "ones.npy": lambda file: np.save(file, np.ones(1000)),
    "sparse.npz": lambda file: scipy.sparse.save_npz(file, peers.scan().matrix, compressed=False),
    "phantom.npy": lambda file: np.save(file, peers.scan().truth),
}


@dataclass(frozen=True)
class Sweep:
    """One job for each noise draw, all with the same number of iterations."""

    problem: str
    jobs: int
    iterations: int
    regularizer: str = "quadratic"
    step: str = "constant"
    can_share: bool = True

    def study(self) -> str:
        return (
            f"repetitions = {self.jobs}\nproblem = {{ {self.problem} }}\nregularizer.kind = '{self.regularizer}'\n"
            f"noise.relative = {peers.NOISE}\nstop = {{ tau = {peers.TAU}, max_iterations = {self.iterations} }}\n"
            f"method = {{ kind = 'ahb', beta = {peers.BETA}, step = '{self.step}' }}\n"
        )


class Rival(NamedTuple):
    name: str
    prepare: Callable[[], peers.Peer]
    floor: float | None = None


class Row(NamedTuple):
    sweep: Sweep
    rivals: list[Rival]
    counts_set_up: bool = False  # whether the floor is for the ratio of `process`


class Times(NamedTuple):
    seconds: float
    process: float


NUMPY = Rival("NumPy", peers.numpy_dense)
REDUCED = f"{DENSE}, reduce = true"
ROWS = {
    "dense": Row(Sweep(DENSE, 32, 200), [NUMPY._replace(floor=1.8), Rival("BLAS, 32 runs at once", peers.openblas_many_runs)]),
    "reduce": Row(Sweep(REDUCED, 1600, 1000, can_share=False), [NUMPY._replace(floor=50)], counts_set_up=True),
    "sparse": Row(Sweep(SPARSE, 16, 30, step="adaptive"), [Rival("SciPy", peers.scipy_sparse, 2.5)]),
    "projector": Row(
        Sweep('kind = "tomography", geometry = "fan-flat"', 16, 60, step="adaptive"),
        [Rival("ASTRA's two products", peers.astra_products, 25)],
    ),
    "fredholm": Row(Sweep('kind = "fredholm"', 32, 20_000, can_share=False), [Rival("Numba", peers.numba_fredholm, 1.5)]),
    "tomography": Row(Sweep('kind = "tomography"', 16, 20, "tv", "adaptive"), [Rival("NumPy", peers.numpy_tomography, 4)]),
    "elliptic": Row(
        Sweep('kind = "elliptic"', 16, 25, "tv", "adaptive", can_share=False), [Rival("NumPy", peers.numpy_elliptic, 12)]
    ),
}
REDUCTION = Rival("SciPy's SVD", peers.scipy_svd, 0.5)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Tool:
    """Runs each sweep with a new store, beside the input files that all of them share."""

    def __init__(self, path: str, folder: Path) -> None:
        self.path = str(Path(path).resolve()) if os.sep in path else path
        self.folder = folder

    def run(self, sweep: Sweep, *flags: str) -> Times:
        """The sum of the jobs' seconds, and the command's processor time."""
        for name, write in INPUTS.items():
            if name in sweep.problem and not (self.folder / name).exists():
                write(self.folder / name)
        with tempfile.TemporaryDirectory(dir=self.folder) as folder:
            Path(folder, "sweep.toml").write_text(sweep.study())
            command = [self.path, "run", "sweep.toml", "--jobs", "1", "--store", "store.db", "--out", "out", *flags]
            before = children_seconds()
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            process = children_seconds() - before
            if done.returncode != 0:
                sys.exit(f"compare.py: ahb failed:\n{done.stderr}")
            rows = list(csv.DictReader(Path(folder, "out/runs.csv").read_text(encoding="utf-8-sig").splitlines()))
        if [int(row["iterations"]) for row in rows] != sweep.jobs * [sweep.iterations]:
            sys.exit(f"compare.py: not all jobs took their {sweep.iterations} iterations in:\n{sweep.study()}")
        return Times(sum(float(row["seconds"]) for row in rows), process)

    def start_up(self, sweep: Sweep) -> float:
        """What a command takes whatever its jobs: starting, reading, and building or reducing the operator."""
        return self.run(replace(sweep, jobs=1, iterations=1)).process


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    scale, unit = (1e6, "µs") if abs(seconds) < 0.9995e-3 else (1e3, "ms") if abs(seconds) < 0.9995 else (1, "s")
    return f"{seconds * scale:.3g} {unit}"


def show(name: str, rival: Rival, theirs: float, ours: float, columns: list[float | None], note: str = "") -> bool:
    """Prints a line, and returns whether it meets its floor."""
    ratio = theirs / ours
    met = rival.floor is None or ratio >= rival.floor
    verdict = "" if rival.floor is None else f"{rival.floor:>7g}×  {'met' if met else 'MISSED'}"
    times = "".join(f"{duration(time):>10}" for time in [theirs, *columns])
    print(f"{name:12}{rival.name:23}{times}{ratio:>8.3g}×{verdict}{note}", flush=True)
    return met


def compare(tool: Tool, name: str, rounds: int, quick: bool) -> bool:
    sweep, rivals, counts_set_up = ROWS[name]
    theirs, ours, start_ups, unshared = [], [], [], []
    for turn in range(rounds):
        theirs.append([rival.prepare().seconds() for rival in rivals])
        ours.append(tool.run(sweep))
        if counts_set_up or not quick:
            start_ups.append(tool.start_up(sweep))
        if sweep.can_share and turn == 0 and not quick:
            unshared.append(tool.run(sweep, "--no-sharing").seconds)

    count = sweep.jobs * sweep.iterations
    seconds = min(times.seconds for times in ours) / count
    process = (min(times.process for times in ours) - min(start_ups)) / count if start_ups else None
    columns = [seconds, process, unshared[0] / count if unshared else None]
    is_apart = process is not None and not counts_set_up and not 1 / AGREEMENT < process / seconds < AGREEMENT
    note = "  (process and seconds disagree)" if is_apart else ""
    least = np.min(theirs, axis=0)
    if counts_set_up and process is not None:
        show(name, Rival(rivals[0].name, rivals[0].prepare), least[0], seconds, [seconds, None, None])
        return show("  + set-up", rivals[0], least[0], max(seconds, process), [None, process, None])
    return all([show(name, rival, time, seconds, columns, note) for rival, time in zip(rivals, least, strict=True)])


def compare_reduction(tool: Tool, rounds: int) -> bool:
    """What reduce = true adds to a command, compiling included. The adaptive step needs no norm on either side."""
    plain, reduced = (Sweep(problem, 1, 1, step="adaptive") for problem in (DENSE, REDUCED))
    turns = [(REDUCTION.prepare().seconds(), tool.start_up(plain), tool.start_up(reduced)) for _ in range(rounds)]
    theirs, without, with_it = np.min(turns, axis=0)
    if with_it <= without:
        print(f"{'reduction':12}lost in the variation of the start-up; take more rounds on an idle machine")
        return False
    return show("reduction", REDUCTION, theirs, with_it - without, [None, with_it - without, None])


def processor() -> str:
    text = Path("/proc/cpuinfo").read_text()
    name, family, model = (re.search(rf"^{key}\s*: (.*)", text, re.MULTILINE) for key in ("model name", "cpu family", "model"))
    vectors = "AVX-512" if " avx512f" in text else "AVX2" if " avx2" in text else "no AVX2"
    return f"{name[1]} (family {family[1]}, model {model[1]}), {vectors}" if name and family and model else vectors


def main() -> int:
    names = [*ROWS, "reduction"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ahb", help="the installed tool, or a release build of it")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(names)}; all by default")
    parser.add_argument("--rounds", type=int, default=2, help="turns that each side takes (default 2)")
    parser.add_argument("--quick", action="store_true", help="one round, and only the column that the ratio needs")
    args = parser.parse_args()
    if unknown := [name for name in args.rows if name not in names]:
        parser.error(f"there is no row '{unknown[0]}'; choose from {', '.join(names)}")
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")

    rounds = 1 if args.quick else args.rounds
    print(f"{processor()}; NumPy {np.__version__} on {peers.tuned_blas()}, SciPy {scipy.__version__}")
    with tempfile.TemporaryDirectory() as folder:
        tool = Tool(args.ahb, Path(folder))
        print(f"{'row':12}{'peer':23}{'its time':>10}{'seconds':>10}{'process':>10}{'unshared':>10}{'ratio':>9}{'floor':>8}")
        met = [
            compare(tool, name, rounds, args.quick) if name in ROWS else compare_reduction(tool, 2 * rounds)
            for name in args.rows or names
        ]
    return int(not all(met))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ModuleNotFoundError as error:
        sys.exit(f"compare.py: this Python has no {error.name}. Use that of:\n  {peers.INSTALL}")
    except OSError as error:
        sys.exit(f"compare.py: {error}")
