#!/usr/bin/python3
"""Times whole `ahb run` commands and prints each figure beside its target.

Usage: sweep.py AHB [CASE ...], where AHB is the built or installed tool. Every ratio comes from one run of this
script. Needs Debian's python3-distributed for the Dask baseline.
"""
import csv
import functools
import json
import os
import statistics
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


SCAN = """name = "s"
repetitions = {jobs}
problem = {{ kind = "tomography", size = {size}, views = {views}, rays = {rays} }}
noise.relative = 0.001
stop = {{ rule = "none", max_iterations = {iterations} }}
method.kind = "ahb"
"""


MATRIX = """problem = { kind = "matrix", file = "A.mtx", truth = "x.npy" }
noise.relative = 0.01
method.kind = "ahb"
"""


ONE_JOB = """problem.kind = "fredholm"
noise.absolute = 0.01
method.kind = "ahb"
"""


class Measured(NamedTuple):
    seconds: float
    mebibytes: float
    rows: int
    solving: float


def job_seconds(output: Path) -> list[float]:
    with open(output / "runs.csv", newline="") as file:
        return [float(row["seconds"]) for row in csv.DictReader(file)]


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
        times = job_seconds(Path(folder, "out"))
        return Measured(seconds, usage.ru_maxrss / 1024, len(times), sum(times))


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


def cores(ahb: str) -> None:
    study = SCAN.format(jobs=2, size=256, views=60, rays=367, iterations=1500)
    pairs = [[run(ahb, study, "--jobs", jobs) for jobs in "12"] for _ in range(3)]
    solving = statistics.median(2 * one.solving / two.solving for one, two in pairs)
    whole = statistics.median(one.seconds / two.seconds for one, two in pairs)
    print(f"Tomography on two cores: {solving:.2f}x the rate of one (target 1.7x), {whole:.2f}x with start-up")


def sizes(ahb: str) -> None:
    for size, views in ((256, 60), (512, 120), (1024, 180)):
        result = run(ahb, SCAN.format(jobs=1, size=size, views=views, rays=round(367 * size / 256), iterations=10))
        print(f"Size {size}, {views} views: {result.solving * 100:.0f} ms per iteration, {result.seconds:.1f} s in all, "
              f"{result.mebibytes:.0f} MiB")


def report(ahb: str) -> None:
    for settings in (100, 10_000, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            study = TINY.format(repetitions=100_000 // settings)
            study = study.replace("to = 1, count = 10", f"to = 1, count = {settings // 10}")
            Path(folder, "s.toml").write_text(study + 'output.solutions = "none"\n')
            subprocess.run([ahb, "run", "s.toml"], cwd=folder, check=True, capture_output=True)
            start = time.perf_counter()
            subprocess.run([ahb, "report", "s"], cwd=folder, check=True, capture_output=True)
            seconds, size = time.perf_counter() - start, Path(folder, "results/s/report.html").stat().st_size
        print(f"100,000 jobs in {settings:,} settings: `ahb report` takes {seconds:.1f} s (limit 15), "
              f"{size / 1e6:.1f} MB (limit 15)")


def reading(ahb: str) -> None:
    import numpy
    import scipy.io
    import scipy.sparse

    for entries in (1_250_000, 5_000_000):
        with tempfile.TemporaryDirectory() as folder:
            places = numpy.random.default_rng(1).integers(50_000, size=(2, entries))
            values = numpy.random.default_rng(2).normal(size=entries)
            scipy.io.mmwrite(f"{folder}/A.mtx", scipy.sparse.csr_matrix((values, places), shape=(50_000, 50_000)))
            numpy.save(f"{folder}/x.npy", numpy.ones(50_000))
            Path(folder, "s.toml").write_text(MATRIX)
            start = time.perf_counter()
            subprocess.run([ahb, "plan", "s.toml"], cwd=folder, check=True, capture_output=True)
            middle = time.perf_counter()
            scipy.io.mmread(f"{folder}/A.mtx")
            ours, theirs = middle - start, time.perf_counter() - middle
        print(f"{entries:,} Matrix Market entries: the whole `ahb plan` takes {ours:.1f} s, "
              f"SciPy {scipy.__version__}'s mmread {theirs:.1f} s")


def start(ahb: str) -> None:
    def seconds(*arguments: str) -> float:
        begin = time.perf_counter()
        subprocess.run([ahb, *arguments], check=True, capture_output=True)
        return time.perf_counter() - begin

    for arguments in (["--help"], ["plan", "momentum"], ["plan", "tomography"]):
        print(f"ahb {' '.join(arguments)}: {statistics.median(seconds(*arguments) for _ in range(9)):.2f} s (limit 0.3)")
    print(f"A run of one job: {statistics.median(run(ahb, ONE_JOB).seconds for _ in range(5)):.2f} s (limit 2)")


CASES = {case.__name__: case for case in (start, tiny, cores, sizes, report, reading)}

if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(f"{__doc__}Cases: {', '.join(CASES)}")
    for name in sys.argv[2:] or CASES:
        CASES[name](os.path.abspath(sys.argv[1]))
