#!/usr/bin/python3
"""Times an AHB iteration in the NumPy baseline and in Ahb.Solvers, one after the other, and prints the ratios.

Exits with 1 if a ratio or a warm start's error misses its target. Run it on an idle machine, with NumPy and SciPy.
"""
import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAM = HERE.parent / "artifacts/bin/Ahb.Benchmarks/release/Ahb.Benchmarks.dll"

# The baseline's workloads that are not in bench.py.
SCRIPTS = {"sparse_matrix": "matrices.py"}

# Our workload: (the baseline's workload, the least speed-up).
TARGETS = {
    "fredholm": ("fredholm", 50),
    "fredholm_scan": ("fredholm_scan", 7),
    "dense_matrix": ("fredholm", 1.3),
    "sparse_matrix": ("sparse_matrix", 1.3),
    "tomography": ("tomography", 4),
    "tomography_warm": ("tomography", 7),
    "elliptic": ("elliptic", 12),
    "elliptic_warm": ("elliptic", 25),
}

# How far the final error of a whole run with a warm start may be from that of the paper's cold sweeps.
WARM_TOLERANCE = 0.05


def report(*command) -> dict:
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def measure(name: str, rounds: int) -> tuple[float, float]:
    """The median seconds of the baseline and ours. They take turns, so a busy spell hits both."""
    theirs, baseline, ours = TARGETS[name][0], [], []
    script = HERE / "baseline" / SCRIPTS.get(theirs, "bench.py")
    for _ in range(rounds):
        baseline.append(report(sys.executable, script, theirs)[theirs])
        ours.append(report("dotnet", PROGRAM, "per-iteration", name)[name])
    return statistics.median(baseline), statistics.median(ours)


def warm_start_is_accurate(name: str) -> bool:
    """Prints the change of the final error at each of the paper's noise levels."""
    accurate = True
    for level, pair in report("dotnet", PROGRAM, "warm-start", name)[name].items():
        change = pair["Warm"]["Error"] / pair["Cold"]["Error"] - 1
        met = abs(change) <= WARM_TOLERANCE and all(run["Status"] == "Converged" for run in pair.values())
        accurate &= met
        label = f"  error against cold, noise {float(level):g}"
        print(f"{label:<42}{change:>+9.1%}{WARM_TOLERANCE:>9.0%}  {'met' if met else 'MISSED'}", flush=True)
    return accurate


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=f"{', '.join(TARGETS)}; all by default")
    parser.add_argument("--rounds", type=int, default=3, help="turns that each side takes (default 3)")
    parser.add_argument("--no-build", action="store_true", help="use the existing release build")
    parser.add_argument("--no-errors", action="store_true", help="skip the whole runs that check a warm start's error")
    args = parser.parse_args()
    if unknown := [name for name in args.workloads if name not in TARGETS]:
        parser.error(f"there is no workload '{unknown[0]}'; choose from {', '.join(TARGETS)}")
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not args.no_build:
        build = ["dotnet", "build", HERE / "Ahb.Benchmarks", "-c", "Release", "-v", "quiet", "-nodeReuse:false"]
        subprocess.run(build, check=True, stdout=sys.stderr)

    print(f"{'workload':<18}{'NumPy µs':>12}{'ours µs':>12}{'ratio':>9}{'target':>9}")
    missed = False
    for name in args.workloads or TARGETS:
        baseline, ours = measure(name, args.rounds)
        ratio, target = baseline / ours, TARGETS[name][1]
        missed |= ratio < target
        verdict = "met" if ratio >= target else "MISSED"
        print(f"{name:<18}{baseline * 1e6:>12.2f}{ours * 1e6:>12.2f}{ratio:>8.1f}×{target:>8}×  {verdict}", flush=True)
        if name.endswith("_warm") and not args.no_errors:
            missed |= not warm_start_is_accurate(name)
    return int(missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (subprocess.CalledProcessError, FileNotFoundError) as error:
        sys.exit(f"compare.py: {error}")
