#!/usr/bin/env python3
"""Times a blur of 512 x 512 pixels in SciPy and in Ahb.Solvers, by processor time on one thread, and compares the values.

Exits with 1 if SciPy's best way is faster than our product or its adjoint. Use a current SciPy, such as conda-forge's.
"""
import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy  # type: ignore[import-untyped]
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
PROGRAM = HERE.parent / "artifacts/bin/Ahb.Benchmarks/release/Ahb.Benchmarks.dll"
SIDE, KERNEL_SIDE, WIDTH = 512, 31, 4
MODES = {"periodic": "wrap", "zero": "constant", "reflect": "reflect"}
SECONDS_PER_PEER = 0.15

Image = NDArray[np.float64]
Blur = Callable[[Image], Image]


def by_fourier(psf: Image, boundary: str) -> Blur:
    """Keeps the kernel's transform, and the array that the image is extended into, at the least fast size."""
    radius = psf.shape[0] // 2
    margin = radius if boundary == "reflect" else 0
    side = scipy.fft.next_fast_len(SIDE + (0 if boundary == "periodic" else radius) + margin, real=True)
    extended = np.zeros((side, side))
    spectrum = scipy.fft.rfft2(np.roll(np.pad(psf, (0, side - psf.shape[0])), (-radius, -radius), (0, 1)))
    inner = slice(margin, margin + SIDE)

    def extend(image: Image) -> Image:
        extended[inner, inner] = image
        for view in (extended, extended.T) if margin else ():
            view[:margin] = view[margin : 2 * margin][::-1]
            view[SIDE + margin : SIDE + 2 * margin] = view[SIDE : SIDE + margin][::-1]
        return extended

    def blur(image: Image) -> Image:
        transform = scipy.fft.rfft2(image if boundary == "periodic" else extend(image))
        transform *= spectrum
        # In two steps the first can work in place, and the second can leave out the rows of the margin.
        rows = scipy.fft.ifft(transform, axis=0, overwrite_x=True)[inner]
        return np.asarray(scipy.fft.irfft(rows, side, axis=1, overwrite_x=True)[:, inner])

    return blur


def peers(kernel: str, boundary: str, psf: Image) -> dict[str, Blur]:
    mode, out, between = MODES[boundary], np.empty((SIDE, SIDE)), np.empty((SIDE, SIDE))
    if kernel == "general":
        return {"fft": by_fourier(psf, boundary), "convolve": lambda x: scipy.ndimage.convolve(x, psf, out, mode)}
    bell = np.exp(-0.5 * (np.arange(-4 * WIDTH, 4 * WIDTH + 1) / WIDTH) ** 2)
    bell /= bell.sum()
    along = scipy.ndimage.convolve1d
    return {
        "fft": by_fourier(np.outer(bell, bell), boundary),
        "gaussian_filter": lambda x: scipy.ndimage.gaussian_filter(x, WIDTH, output=out, mode=mode),
        "convolve1d": lambda x: along(along(x, bell, 0, between, mode), bell, 1, out, mode),
    }


def median_seconds(blur: Blur, image: Image, expected: Image) -> float:
    times: list[float] = []
    while sum(times) < SECONDS_PER_PEER:
        start = time.thread_time()
        result = blur(image)
        times.append(time.thread_time() - start)
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-13 * np.abs(expected).max())
    return statistics.median(times)


def measure(folder: Path) -> dict[str, dict[str, float]]:
    """One turn of each side. An array read by rows is the transpose of ours, as is the kernel, so the values agree."""
    environment = os.environ | {"AHB_BLUR_ARRAYS": str(folder)}
    output = subprocess.run(["dotnet", PROGRAM, "blur"], check=True, stdout=subprocess.PIPE, env=environment).stdout
    seconds: dict[str, dict[str, float]] = json.loads(output)
    image, psf = np.fromfile(folder / "image").reshape(SIDE, SIDE), np.fromfile(folder / "psf").reshape(KERNEL_SIDE, -1)
    for case, times in seconds.items():
        kernel, boundary = case.split("_")
        ours = np.fromfile(folder / case).reshape(SIDE, SIDE)
        times |= {name: median_seconds(blur, image, ours) for name, blur in peers(kernel, boundary, psf).items()}
    return seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="turns that each side takes (default 3)")
    parser.add_argument("--no-build", action="store_true", help="use the existing release build")
    args = parser.parse_args()
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not args.no_build:
        build = ["dotnet", "build", str(HERE / "Ahb.Benchmarks"), "-c", "Release", "-v", "quiet", "-nodeReuse:false"]
        subprocess.run(build, check=True, stdout=sys.stderr)

    # Once a large block has been freed, glibc keeps SciPy's temporary arrays instead of mapping them anew each time.
    np.empty(3 << 20)
    with tempfile.TemporaryDirectory() as folder:
        rounds = [measure(Path(folder)) for _ in range(args.rounds)]

    print(f"{'case':<19}{'ours ms':>8}{'adjoint':>9}{'ratio':>8}{'':9}SciPy {scipy.__version__}, ms")
    missed = False
    for case, names in rounds[0].items():
        ms = {name: 1e3 * statistics.median(turn[case][name] for turn in rounds) for name in names}
        forward, adjoint = ms.pop("Forward"), ms.pop("Adjoint")
        ratio = min(ms.values()) / max(forward, adjoint)
        missed |= ratio < 1
        theirs = ", ".join(f"{name} {value:.2f}" for name, value in ms.items())
        print(f"{case:<19}{forward:>8.2f}{adjoint:>9.2f}{ratio:>7.2f}×  {'met' if ratio >= 1 else 'MISSED':<7}{theirs}")
    return int(missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (subprocess.CalledProcessError, FileNotFoundError) as error:
        sys.exit(f"blur.py: {error}")
