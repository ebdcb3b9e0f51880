#!/usr/bin/env python3
"""Times `ahb run` on a measured scan, from the raw file to the report, against 100 iterations of ASTRA's SIRT on the processor.

The scan is TomoPy's tooth.h5 at 640 x 640 pixels. ahb is told neither the centre nor the noise level. ASTRA is given the
corrected sinogram and the centre, and only its iterations are timed, with the fastest of its projectors.
Exits with 1 unless ahb takes less time. It needs astra-toolbox and h5py, such as conda-forge's.
"""
import argparse
import csv
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import astra
import h5py
import numpy as np
from numpy.typing import NDArray

ITERATIONS, PROJECTORS = 100, ("linear", "line", "strip")
LEAST_CORRELATION = 0.98
STUDY = """\
name = "tooth"
regularizer.kind = "nonnegative"
method.kind = "ahb-joint"

[problem]
kind = "tomography"
geometry = "parallel"
angles = {angles}
center = "auto"
size = {size}
pixel_size = {pixel_size}
ray_spacing = 1

[data]
file = {data}
flat = {flat}
dark = {dark}
"""

Array = NDArray[np.float64]


class Timed(NamedTuple):
    seconds: float
    processor_seconds: float
    image: Array


def read_scan(file: Path) -> tuple[Array, Array]:
    with h5py.File(file) as scan:
        counts, flat, dark = (scan[f"exchange/{name}"][:, 0].astype(float) for name in ("data", "data_white", "data_dark"))
        return -np.log((counts - dark.mean(0)) / (flat.mean(0) - dark.mean(0))), np.radians(scan["exchange/theta"][:])


def processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_ahb(tool: str, file: Path, size: int, rays: int) -> tuple[Timed, dict[str, str]]:
    parts = {"angles": "theta", "data": "data[:, 0, :]", "flat": "data_white[:, 0, :]", "dark": "data_dark[:, 0, :]"}
    names = {key: json.dumps(f"{file}#/exchange/{part}") for key, part in parts.items()}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "tooth.toml").write_text(STUDY.format(size=size, pixel_size=rays / size, **names))
        start, used = time.perf_counter(), processor_seconds_of_children()
        done = subprocess.run([tool, "run", "tooth.toml"], cwd=folder, capture_output=True, text=True)
        seconds, used = time.perf_counter() - start, processor_seconds_of_children() - used
        results = Path(folder, "results/tooth")
        if done.returncode != 0 or not (results / "report.html").exists():
            sys.exit(f"scan.py: ahb failed:\n{done.stderr}")
        (row,) = csv.DictReader((results / "runs.csv").read_text(encoding="utf-8-sig").splitlines())
        return Timed(seconds, used, np.load(results / f"solutions/{row['job']}.npy")), row


def run_sirt(sinogram: Array, angles: Array, center: float, size: int, projector: str, iterations: int) -> Timed:
    rays = sinogram.shape[1]
    scan = astra.geom_postalignment(astra.create_proj_geom("parallel", 1, rays, angles), (rays - 1) / 2 - center)
    volume = astra.create_vol_geom(size, size, -rays / 2, rays / 2, -rays / 2, rays / 2)
    settings = astra.astra_dict("SIRT") | {
        "ProjectorId": astra.create_projector(projector, scan, volume),
        "ProjectionDataId": astra.data2d.create("-sino", scan, sinogram),
        "ReconstructionDataId": astra.data2d.create("-vol", volume, 0),
        "option": {"MinConstraint": 0},
    }
    algorithm = astra.algorithm.create(settings)
    start, used = time.perf_counter(), time.process_time()
    astra.algorithm.run(algorithm, iterations)
    return Timed(time.perf_counter() - start, time.process_time() - used, astra.data2d.get(settings["ReconstructionDataId"]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ahb", help="the installed tool")
    parser.add_argument("--data", default=os.environ.get("AHB_TEST_DATA"), help="the folder with tooth.h5 (AHB_TEST_DATA)")
    parser.add_argument("--size", type=int, default=640, help="pixels along a side (default 640)")
    parser.add_argument("--rounds", type=int, default=1, help="turns that each side takes (default 1)")
    args = parser.parse_args()
    file = Path(args.data or ".", "tooth.h5").resolve()
    if not file.exists():
        parser.error(f"there is no {file}; name its folder with --data")
    if min(args.size, args.rounds) < 1:
        parser.error("--size and --rounds must be at least 1")

    tool = str(Path(args.ahb).resolve()) if os.sep in args.ahb else args.ahb
    sinogram, angles = read_scan(file)
    projector = min(PROJECTORS, key=lambda name: run_sirt(sinogram, angles, 0.5 * sinogram.shape[1], args.size, name, 2)[1])
    ours, theirs = [], []
    for _ in range(args.rounds):
        timed, row = run_ahb(tool, file, args.size, sinogram.shape[1])
        ours.append(timed)
        theirs.append(run_sirt(sinogram, angles, float(row["center_used"]), args.size, projector, ITERATIONS))

    print(f"{'':44}{'elapsed':>9}{'processor':>11}")
    sides = {"ahb, from the raw file to the report": ours, f"ASTRA {astra.__version__}, {ITERATIONS} SIRT, {projector}": theirs}
    for name, turns in sides.items():
        elapsed = statistics.median(turn.seconds for turn in turns)
        used = statistics.median(turn.processor_seconds for turn in turns)
        print(f"{name:44}{elapsed:>7.1f} s{used:>9.1f} s")
    ratio = statistics.median(other.seconds / own.seconds for own, other in zip(ours, theirs, strict=True))
    correlation = np.corrcoef(ours[0].image.ravel(), theirs[0].image.ravel())[0, 1]
    level = float(row["delta_used"]) / np.linalg.norm(sinogram)
    print(f"centre {row['center_used']}, relative level {level:.4f}, {row['status']} after {row['iterations']} iterations")
    met = ratio > 1 and row["status"] == "converged" and correlation >= LEAST_CORRELATION
    print(f"{ratio:.2f}× as fast, and the pictures' correlation is {correlation:.3f}: {'met' if met else 'MISSED'}")
    return int(not met)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except FileNotFoundError as error:
        sys.exit(f"scan.py: {error}")
