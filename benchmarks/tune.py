"""Compares 'ahb tune' with the whole grid: the share of the work, and the pick as the grid's own results judge it.

    python benchmarks/tune.py [--tool ahb] [--folder DIR] [--seeds 1 2 3] [PROBLEM ...]

It needs pandas. With --folder the stores are kept, so that a second run computes almost nothing.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

METHODS = """
[[method]]
kind = "ahb"
beta = [0.5, 0.8, 0.9, 0.95, 0.99, 0.999, inf]
mu0_fraction = [0.1, 0.2, 0.35, 0.5, 0.75, 0.99, 1.5, 2.5, 4, 8, 16, 32]

[[method]]
kind = "ahb-joint"
beta = [0.5, 0.9, 0.99, inf]

[[method]]
kind = ["landweber", "nesterov"]
mu0_fraction = [0.25, 0.5, 0.99, 2, 4, 8]
"""

TAUS = "tau = [1.03, 1.05, 1.1, 1.2, 1.5]"

# Each has 100 settings of the methods, times five of the shared keys.
PROBLEMS = {
    "fredholm": f"""
        problem = {{ kind = "fredholm", nodes = 100 }}
        noise.absolute = [0.01, 0.001]
        stop = {{ {TAUS}, max_iterations = 5000 }}""",
    "heat": f"""
        problem = {{ kind = "heat", nodes = 64 }}
        noise.relative = [0.05, 0.01]
        stop = {{ {TAUS}, max_iterations = 5000 }}""",
    "phillips-nonnegative": f"""
        problem = {{ kind = "phillips", nodes = 64 }}
        regularizer.kind = "nonnegative"
        noise.relative = 0.003
        stop = {{ {TAUS}, max_iterations = 5000 }}""",
    "tomography-tv": """
        problem = { kind = "tomography", size = 16, views = 16, rays = 23 }
        regularizer = { kind = "tv", kappa = [0.25, 0.5, 1, 2, 4], inner_iterations = 10 }
        noise.relative = 0.03
        stop.max_iterations = 500""",
    "elliptic": f"""
        problem = {{ kind = "elliptic", cells = 12 }}
        regularizer = {{ kind = "tv", kappa = 1, inner_iterations = 10 }}
        noise.absolute = 0.0005
        stop = {{ {TAUS}, max_iterations = 300 }}""",
}

# The hard case for a race: no choice is hopeless, and many are nearly alike.
ALIKE = """
problem = { kind = "deriv2", nodes = 48 }
noise.relative = [0.03, 0.01, 0.003]
stop = { tau = [1.02, 1.05, 1.1, 1.2, 1.4], max_iterations = 5000 }

[[method]]
kind = "ahb"
beta = [0.99, 0.995, 0.999, 0.9999, inf]
mu0_fraction = { from = 0.04, to = 0.99, step = 0.05 }
"""

STUDIES = {name: shared + METHODS for name, shared in PROBLEMS.items()} | {"deriv2-alike": ALIKE}

CHOICE = ["method", "beta", "mu0_fraction", "tau", "kappa"]


def call(tool: str, command: str, study: Path) -> tuple[dict[str, Any], pd.DataFrame]:
    out = study.parent / f"{study.stem}-{command}"
    arguments = [tool, command, str(study), "--store", str(study.with_suffix(".db")), "--out", str(out)]
    subprocess.run(arguments, check=True, capture_output=True)
    return json.loads((out / "recommendation.json").read_text()), pd.read_csv(out / "runs.csv", float_precision="round_trip")


def runs_of(choice: dict[str, Any], runs: pd.DataFrame) -> pd.DataFrame:
    for key in CHOICE:
        if key in choice:
            runs = runs[runs[key] == (choice[key] if key == "method" else float(choice[key]))]
    return runs


def compare(tool: str, folder: Path, name: str, seed: int) -> dict[str, Any]:
    study = folder / f"{name}-{seed}.toml"
    header = f"repetitions = 20\nseed = {seed}\noutput = {{ solutions = 'none', history = 'none' }}\n"
    study.write_text(header + STUDIES[name])
    tuned, raced = call(tool, "tune", study)
    whole, grid = call(tool, "run", study)
    pick, best = runs_of(tuned["recommended"], grid), runs_of(whole["recommended"], grid)
    factors = pick.groupby("noise")[["work", "error"]].median() / best.groupby("noise")[["work", "error"]].median()
    shares = raced.groupby("phase").work.sum() / grid.work.sum()
    return {
        "problem": name,
        "seed": seed,
        "work %": 100 * tuned["work"] / grid.work.sum(),
        **{f"{phase} %": 100 * shares.get(phase, 0) for phase in ("race", "confirmation", "margin")},
        "safe": bool((pick.status == "converged").all()),
        "same pick": tuned["recommended"] == whole["recommended"],
        "pick's work": factors.work.max(),
        "pick's error": factors.error.max(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=list(STUDIES))
    parser.add_argument("--tool", default="ahb")
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.folder or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        rows = [compare(options.tool, folder, name, seed) for name in options.problems for seed in options.seeds]
    print(pd.DataFrame(rows).round(2).to_string(index=False))


if __name__ == "__main__":
    main()
