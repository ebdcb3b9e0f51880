#!/usr/bin/env python3
"""Measures what it costs to have an operator or a method in Python, by wall time. Run it on an idle machine with two cores.

The file is also the plugin that it gives to ahb. It exits with 1 if a target is missed.
"""

import argparse
import atexit
import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace

if __name__ == "__main__":
    # The plain loop gets the same terms as a child of ahb: one thread, and below, temporary arrays that stay mapped.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "python/src/ahb"))
    import plugin as ahb
else:
    import ahb

import numpy as np

SCRIPT = Path(__file__).resolve()
PRODUCT_SECONDS = 1e-3
ITERATIONS, JOBS_PER_SLOT = 100, 4
TINY_ITERATIONS = 4000
MOST_COST, LEAST_SPEED_UP, MOST_ROUND_TRIPS = 1.15, 1.7, 3

Product = Callable[[ahb.Array], ahb.Array]


def smoothing(form: str, side: int) -> Product:
    """A symmetric operator of norm 1. The vectors of the signal are small, and those of the image large."""
    if form == "signal":
        spectrum = 1 / (1 + np.arange(513.0)) ** (1 / side)

        def repeated(x: ahb.Array) -> ahb.Array:
            for _ in range(side):
                x = np.fft.irfft(spectrum * np.fft.rfft(x))
            return x

        return repeated
    damping = 1 / (1 + 400 * np.add.outer(np.fft.fftfreq(side) ** 2, np.fft.rfftfreq(side) ** 2))
    return lambda x: np.fft.irfft2(damping * np.fft.rfft2(x.reshape(side, side)), (side, side)).ravel()


def truth_of(form: str, side: int) -> ahb.Array:
    return np.random.default_rng(1).random(1024 if form == "signal" else (side, side))


@ahb.problem
def slow(form: str, side: int, log: str) -> ahb.Problem:
    """Notes when each product ends, so that a sweep's pace includes all between its jobs but not the tool's start."""
    product, truth, times = smoothing(form, side), truth_of(form, side), []
    atexit.register(lambda: times and np.save(f"{log}/{os.getpid()}.npy", times))

    def noted(x: ahb.Array) -> ahb.Array:
        result = product(x)
        times.append(time.monotonic())
        return result

    return ahb.Problem(SimpleNamespace(shape=(truth.size, truth.size), matvec=noted, rmatvec=noted), truth=truth)


@ahb.problem
def tiny() -> ahb.Problem:
    scale = np.geomspace(1, 1e-4, 8)
    return ahb.Problem(SimpleNamespace(shape=(8, 8), matvec=scale.__mul__, rmatvec=scale.__mul__), truth=np.ones(8))


@ahb.method
def copy(run: ahb.Run, step: float = 1.0) -> Iterator[ahb.Array]:
    x = run.initial
    while True:
        yield x
        x = x - step * run.adjoint(run.forward(x) - run.data)


def plain_iteration(form: str, side: int) -> float:
    """The seconds of a Landweber step with its residual and its error, which ahb computes too."""
    product, truth = smoothing(form, side), truth_of(form, side).ravel()
    data, jobs = product(truth), []
    for _ in range(JOBS_PER_SLOT):
        x, start = np.zeros(truth.size), time.monotonic()
        for _ in range(ITERATIONS):
            residual = product(x) - data
            np.linalg.norm(residual), np.linalg.norm(x - truth)
            x -= 0.9 * product(residual)
        jobs.append(time.monotonic() - start)
    return min(jobs) / ITERATIONS


def product_seconds(form: str, side: int) -> float:
    product, x, times = smoothing(form, side), truth_of(form, side).ravel(), []
    for _ in range(15):
        start = time.process_time()
        product(x)
        times.append(time.process_time() - start)
    return min(times)


def bare_round_trip() -> float:
    """One byte to cat and back."""
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as echo:
        assert echo.stdin and echo.stdout
        there, back, start = echo.stdin.fileno(), echo.stdout.fileno(), time.monotonic()
        for _ in range(4 * TINY_ITERATIONS):
            os.write(there, b"x")
            os.read(back, 1)
        return (time.monotonic() - start) / (4 * TINY_ITERATIONS)


def run_study(tool: str, folder: str, study: str, slots: int) -> list[dict[str, str]]:
    Path(folder, "s.toml").write_text(f"noise.relative = 0.01\nstop.rule = 'none'\n{study}")
    command = [tool, "run", "s.toml", "--plugin", str(SCRIPT), "--jobs", str(slots)]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, env=os.environ | {"AHB_PYTHON": sys.executable})
    with open(Path(folder, "results/s/runs.csv"), newline="") as file:
        return list(csv.DictReader(file))


def swept_iteration(tool: str, form: str, side: int, method: str, slots: int) -> float:
    """The seconds per iteration of a sweep, in the quickest stretch of one job's length with all of its slots at work."""
    with tempfile.TemporaryDirectory() as folder:
        problem = f"problem = {{ kind = 'slow', form = '{form}', side = {side}, log = '{folder}' }}"
        jobs = f"repetitions = {(JOBS_PER_SLOT + 1) * slots}\nstop.max_iterations = {ITERATIONS}"
        run_study(tool, folder, f"{problem}\n{jobs}\nmethod = {{ {method} }}", slots)
        children = [np.load(path)[2 * ITERATIONS :] for path in Path(folder).glob("*.npy")]
    start, end = max(times[0] for times in children), min(times[-1] for times in children)
    ends = np.sort(np.concatenate([times[(times >= start) & (times <= end)] for times in children]))
    products = min(slots * (2 * ITERATIONS + 1), ends.size - 1)
    return float((ends[products::products] - ends[:-products:products]).min() / products * (2 * ITERATIONS + 1) / ITERATIONS)


def small_steps(tool: str) -> dict[tuple[str, str], float]:
    """The seconds per iteration, by problem and method."""
    study = f"""
        repetitions = 3
        stop.max_iterations = {TINY_ITERATIONS}
        problem = {{ kind = ['tiny', 'fredholm'], nodes = 100 }}
        method = [{{ kind = 'landweber' }}, {{ kind = 'copy', step = 0.05 }}]
        """
    with tempfile.TemporaryDirectory() as folder:
        rows = run_study(tool, folder, study, slots=1)
    steps: dict[tuple[str, str], list[float]] = {}
    for row in rows:
        steps.setdefault((row["problem"], row["method"]), []).append(float(row["wall_seconds"]) / int(row["iterations"]))
    return {case: statistics.median(times) for case, times in steps.items()}


def measure(tool: str, sides: dict[str, int]) -> dict[str, float]:
    """One turn of each side. The adaptive step needs no estimate of the norm, which would look like iterations."""
    built_in = "kind = 'landweber', step = 'adaptive'"
    seconds = {}
    for form, side in sides.items():
        seconds[f"{form} plain"] = plain_iteration(form, side)
        seconds[f"{form} one"] = swept_iteration(tool, form, side, built_in, slots=1)
        seconds[f"{form} two"] = swept_iteration(tool, form, side, built_in, slots=2)
        seconds[f"{form} both"] = swept_iteration(tool, form, side, "kind = 'copy'", slots=1)
    seconds["pipe"] = bare_round_trip()
    return seconds | {" ".join(case): step for case, step in small_steps(tool).items()}


def report(seconds: dict[str, float], sides: dict[str, int]) -> bool:
    def line(what: str, time: float, ratio: float, of: str, is_met: bool | None = None) -> bool:
        verdict = {None: "", True: "met", False: "MISSED"}[is_met]
        print(f"  {what:<40}{1e6 * time:>9.1f} µs{ratio:>8.2f}× {of:<22}{verdict}".rstrip())
        return is_met is not False

    met = True
    for form, side in sides.items():
        plain, one, two, both = (seconds[f"{form} {case}"] for case in ("plain", "one", "two", "both"))
        print(f"An iteration on the {form} of {truth_of(form, side).size} values; the plain loop takes {1e6 * plain:.0f} µs")
        met &= line("built-in method, one slot", one, one / plain, "the plain loop", one / plain <= MOST_COST)
        met &= line("built-in method, two slots", two, one / two, "the pace of one", one / two >= LEAST_SPEED_UP)
        line("Python method, one slot", both, both / plain, "the plain loop")
    pipe, call, step = seconds["pipe"], seconds["tiny landweber"] / 2, seconds["fredholm copy"]
    print(f"Small vectors; a bare round trip through pipes takes {1e6 * pipe:.1f} µs")
    met &= line("a call of an operator with 8 values", call, call / pipe, "a round trip", call / pipe <= MOST_ROUND_TRIPS)
    line("a Python step on fredholm with 100 nodes", step, step / seconds["fredholm landweber"], "the built-in step")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ahb", help="the tool")
    parser.add_argument("--rounds", type=int, default=3, help="turns that each side takes (default 3)")
    args = parser.parse_args()
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")

    # Once a large block has been freed, glibc keeps temporary arrays instead of mapping them anew each time.
    np.empty(3 << 20)
    image_sides = (96, 128, 160, 192, 240, 256, 320, 384)
    sides = {
        "signal": max(1, round(20 * PRODUCT_SECONDS / product_seconds("signal", 20))),
        "image": min(image_sides, key=lambda side: abs(product_seconds("image", side) - PRODUCT_SECONDS)),
    }
    rounds = [measure(str(Path(args.ahb).resolve()), sides) for _ in range(args.rounds)]
    print(f"Python {sys.version.split()[0]}, NumPy {np.__version__}; the least of {args.rounds} rounds")

    # A virtual core can run at half speed for a second at a time, so each side counts at its quickest.
    return 0 if report({case: min(turn[case] for turn in rounds) for case in rounds[0]}, sides) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"python_plugin.py: ahb failed:\n{error.stderr.decode()}")
    except FileNotFoundError as error:
        sys.exit(f"python_plugin.py: {error}")
