#!/usr/bin/env python3
"""Draws the sample files of the templates scan and photo. It needs NumPy, SciPy, h5py and Pillow."""
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
from scipy.ndimage import gaussian_filter

HERE = Path(__file__).resolve().parent
RAYS, CENTER, DEAD_RAY = 128, 66.3, 41

# x, y, radius and attenuation, in rays: a disc with a dense core and a spiral of holes that shrink.
DISCS = [(3.0, -2.0, 52.0, 0.012), (-4.0, 3.0, 9.0, 0.018)] + [
    (3 + 34 * np.cos(0.75 * k), -2 + 34 * np.sin(0.75 * k), 10 * 0.78**k, -0.012) for k in range(8)
]


def line_integrals(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """Exact, and averaged over each ray's width."""
    theta = np.radians(degrees)[:, None, None]
    offsets = np.arange(RAYS)[:, None] - CENTER + np.linspace(-0.4, 0.4, 5)
    chords = [
        2 * value * np.sqrt(np.maximum(radius**2 - (offsets - x * np.cos(theta) - y * np.sin(theta)) ** 2, 0))
        for x, y, radius, value in DISCS
    ]
    return np.asarray(np.sum(chords, axis=0).mean(axis=2))


def make_scan(random: np.random.Generator) -> None:
    theta = np.arange(0, 180, 2.0)
    dark = 100 + 5 * random.standard_normal((2, RAYS))
    beam = 20_000 * (1 - 0.3 * np.linspace(-1, 1, RAYS) ** 2) * (1 + 0.03 * random.standard_normal((2, RAYS)))
    frames = {
        "data": dark + beam * np.exp(-line_integrals(theta))[:, None, :],
        "data_white": np.tile(dark + beam, (10, 1, 1)),
        "data_dark": np.tile(dark, (5, 1, 1)),
    }
    with h5py.File(HERE / "scan/scan-sample.h5", "w") as file:
        file["exchange/theta"] = theta
        for name, expected in frames.items():
            counts = random.poisson(expected).astype(np.uint16)
            if name == "data":
                counts[::7, 0, DEAD_RAY] = 0
            file[f"exchange/{name}"] = counts


def make_photo(random: np.random.Generator) -> None:
    """The scene is larger than the picture, as it is for a camera."""
    scene = Image.new("L", (200, 160), 200)
    draw = ImageDraw.Draw(scene)
    draw.rectangle((0, 112, 200, 160), fill=90)
    draw.ellipse((150, 28, 170, 48), fill=240)
    draw.rectangle((36, 74, 86, 120), fill=150)
    draw.polygon([(30, 74), (61, 50), (92, 74)], fill=50)
    for left in (43, 66):
        draw.rectangle((left, 83, left + 12, 97), fill=25)
    for left in range(98, 200, 9):
        draw.rectangle((left, 96, left + 3, 124), fill=30)
    draw.text((98, 54), "ahb", fill=20, font=ImageFont.load_default(30))
    blurred = gaussian_filter(np.asarray(scene, dtype=float), 2)[20:-20, 20:-20]
    noisy = np.round(blurred + random.standard_normal(blurred.shape))
    Image.fromarray(noisy.astype(np.uint8)).save(HERE / "photo/photo-sample.png", optimize=True)


if __name__ == "__main__":
    make_scan(np.random.default_rng(1))
    make_photo(np.random.default_rng(2))
