#!/usr/bin/env python3
"""Writes the files in this folder with NumPy, SciPy, h5py, tifffile, Pillow, openpyxl and libtiff's tiffcp.

Files named cube* hold CUBE, and slices.txt has what NumPy cuts from it. Files named page* hold PAGE.
"""
import datetime
import os
import struct
import subprocess
import zlib
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import scipy.io
import tifffile
from PIL import Image

os.chdir(Path(__file__).parent)
CUBE = np.arange(5 * 20 * 18, dtype="u2").reshape(5, 20, 18) * 17 + 1
PAGE = CUBE[0] % 101
COLOUR = np.stack([PAGE, 2 * PAGE, 255 - PAGE], axis=-1).astype("u1")
SLICES = [
    "[:, 0, :]", "[-1]", "[..., 17]", "[2, 3:19:5, -4:]", "[::-1, 16, ::-3]", "[1:2, ::-2, 15:2:-4]", "[4, 19, 17]",
    "[:, 7, 16]", "[3, ..., 1::7]", "[-99:99, -20, 5:]", "[0, 99:-99:-19]", "[ 1 , 2 , ]",
]


def tiffcp(source: str, target: str, options: str) -> None:
    subprocess.run(["tiffcp", *options.split(), source, target], check=True)


def packed(name: str, bits: int) -> None:
    """Two big-endian rows of three values, each row filled up to whole bytes."""
    width = (3 * bits + 7) // 8
    rows = (1, 2**bits - 1, 300), (7, 8, 2049)
    data = b"".join(((a << 2 * bits | b << bits | c) << 8 * width - 3 * bits).to_bytes(width, "big") for a, b, c in rows)
    tags = {256: 3, 257: 2, 258: bits, 259: 1, 262: 1, 273: 122, 277: 1, 278: 2, 279: len(data)}
    entries = b"".join(struct.pack(">HHIHH", tag, 3, 1, value, 0) for tag, value in tags.items())
    Path(name).write_bytes(b"MM" + struct.pack(">HIH", 42, 8, len(tags)) + entries + bytes(4) + data)


with open("slices.txt", "w") as lines:
    for text in SLICES:
        cut = np.atleast_1d(eval(f"CUBE{text}").squeeze())
        print(text, len(cut), " ".join(map(str, cut.ravel("F"))), sep="|", file=lines)

np.save("cube.npy", CUBE)
np.save("cube-fortran-big.npy", np.asfortranarray(CUBE).astype(">i4"))
np.savez_compressed("cube.npz", data=CUBE)
scipy.io.savemat("cube.mat", {"data": CUBE}, do_compression=True)
with h5py.File("cube-v73.mat", "w", userblock_size=512) as file:
    file.create_dataset("data", data=CUBE.T, chunks=(7, 8, 2), compression="gzip").attrs["MATLAB_class"] = np.bytes_("uint16")
with open("cube-v73.mat", "r+b") as header:
    header.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

for name, version, options in (
    ("plain", "earliest", {}),
    ("big", "earliest", {"dtype": ">f4", "chunks": (2, 7, 18), "compression": "gzip", "fillvalue": 3}),
    ("shuffled", "v110", {"chunks": (2, 8, 7), "compression": "gzip", "shuffle": True, "fletcher32": True}),
    ("growing", "v110", {"chunks": (1, 16, 16), "maxshape": (None, 20, 18), "dtype": "i4"}),
    ("tree", "v114", {"chunks": (3, 7, 7), "maxshape": (None, None, 18), "compression": "gzip"}),
):
    with h5py.File(f"cube-{name}.h5", "w", libver=version) as file:
        file.create_dataset("exchange/data", data=CUBE, **options)
with h5py.File("too-new.h5", "w", libver="v200") as file:
    file.create_dataset("data", data=PAGE, compression="gzip")
with h5py.File("cube-link.h5", "w", userblock_size=1024) as file:
    file["entry/frames"] = h5py.ExternalLink("cube-shuffled.h5", "/exchange/data")
with h5py.File("scan.h5", "w") as file:
    file["exchange/theta"], file["exchange/x[0]"], file["title"], file["energy"] = [0.0, 45, 90], [7, 8], "a scan", 2.5
    file["exchange/again"], file["gone"] = h5py.SoftLink("/exchange/theta"), h5py.ExternalLink("none.h5", "/data")
    file["mask"], file["complex"], file["half"] = [True, False], [1j], np.array([0.5, -2], "f2")
    file.create_dataset("exchange/stopped", (4, 3), "i2", chunks=(1, 3), fillvalue=-1)[:2] = 5
    file.create_dataset("lzf", data=np.ones(300), compression="lzf")
    file.create_dataset("vast", (2000, 2000, 2000), "u2", chunks=(1, 100, 100))
    file.create_dataset("vast-chunk", (4,), "f8", chunks=(400_000_000,), maxshape=(None,))
    bomb = file.create_dataset("bomb", (4,), "u1", compression="gzip")
    bomb.id.write_direct_chunk((0,), zlib.compress(bytes(1_000_000)))
    layout = h5py.VirtualLayout((2, 18), "u2")
    layout[:] = h5py.VirtualSource("cube-plain.h5", "exchange/data", CUBE.shape)[0, :2]
    file.create_virtual_dataset("virtual", layout)

tifffile.imwrite("cube.tif", CUBE)
tifffile.imwrite("cube-bigtiff-tiles.tif", CUBE.astype("f4"), bigtiff=True, tile=(16, 16), compression="zlib")
tifffile.imwrite("cube-imagej-unlisted.tif", CUBE, imagej=True, byteorder=">", truncate=True)
tifffile.imwrite("cube-truncated.tif", CUBE, truncate=True)
tifffile.imwrite("cube-planes.tif", CUBE, photometric="minisblack", planarconfig="separate", rowsperstrip=7)
tifffile.imwrite("cube-big-tiles.tif", CUBE, byteorder=">", tile=(16, 32))
tiffcp("cube.tif", "cube-lzw-predictor.tif", "-B -c lzw:2 -r 3")
for kind in "u1", "i1", ">i2", "u4", ">i4", "u8", "f2", ">f4", "f8":
    tifffile.imwrite(f"page-{kind.replace('>', 'big-')}.tif", PAGE.astype(kind))
tiffcp("page-u1.tif", "page-packbits.tif", "-c packbits")
tiffcp("page-u4.tif", "page-zip-predictor.tif", "-B -c zip:2")
tiffcp("page-big-f4.tif", "page-float-predictor.tif", "-L -c zip:3")
tiffcp("page-u1.tif", "zstd.tif", "-c zstd")
tifffile.imwrite("page-grey-rgb.tif", np.stack([PAGE] * 3, axis=-1), photometric="rgb")
tints = np.stack([np.arange(256), np.zeros(256), np.arange(256)[::-1]]).astype("u2") * 257
tifffile.imwrite("page-imagej-tinted.tif", PAGE.astype("u1"), imagej=True, colormap=tints)
tifffile.imwrite("page-grey-palette.tif", (255 - PAGE).astype("u1"), colormap=tints[[2, 2, 2]])
with tifffile.TiffWriter("page-preview.tif") as writer:
    writer.write(PAGE[::2, ::2], subfiletype=1)
    writer.write(PAGE)
with tifffile.TiffWriter("unlike.tif") as writer:
    writer.write(PAGE[:2, :3])
    writer.write(PAGE)
tifffile.imwrite("big-bigtiff.tif", PAGE, bigtiff=True, byteorder=">")
packed("12-bit.tif", 12)
packed("24-bit.tif", 24)
tifffile.imwrite("times.tif", CUBE[:2, :6].reshape(2, 3, 6, 6), photometric="minisblack")
tifffile.imwrite("times-imagej.tif", CUBE[:2, :6].reshape(2, 3, 6, 6), imagej=True)
tifffile.imwrite("white.tif", PAGE, photometric="miniswhite")
tifffile.imwrite("turned.tif", PAGE, extratags=[(274, "H", 1, 4, True)])
tifffile.imwrite("negative.tif", -PAGE.astype("i2"))
tifffile.imwrite("nan.tif", np.where(PAGE == 18, np.nan, PAGE).astype("f4"))
tifffile.imwrite("colour.tif", COLOUR)
tifffile.imwrite("colour-planes.tif", COLOUR.transpose(2, 0, 1), photometric="rgb", planarconfig="separate")
tiffcp("colour.tif", "jpeg.tif", "-c jpeg:100 -r 32")
indexed = Image.fromarray(PAGE.astype("u1"))
indexed.putpalette([level for index in range(101) for level in (index, 2 * index, 255 - index)])
indexed.save("colour-palette.tif")
Image.fromarray(PAGE > 50).save("bits.tif", compression="group4")

Image.fromarray(PAGE.astype("u1")).save("page.png")
Image.fromarray(PAGE.astype("u1")).convert("RGBA").save("page-grey-rgba.png")
Image.fromarray(PAGE.astype("u1")).convert("LA").save("page-opaque.png")
Image.fromarray(CUBE[4]).save("deep.png")
Image.fromarray(PAGE > 50).save("bits.png")
Image.fromarray(COLOUR).save("colour.png")
indexed.save("colour-palette.png")
Image.fromarray(np.stack([PAGE, PAGE + 100], axis=-1).astype("u1")).save("clear.png")
Image.fromarray(PAGE.astype("u1")).save("moving.png", save_all=True, append_images=[Image.new("L", (18, 20))])


def workbook(name: str, **sheets: list[list[object]]) -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.remove(book["Sheet"])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return book


workbook("page.xlsx", About=[["No numbers here"]], Page=PAGE.tolist())
day = datetime.date(2024, 3, 1)
book = workbook(
    "book.xlsx",
    Scan=[["Scan 7 of the tooth"], [], ["view", "angle\n[deg]", "x[0]"], ["a", 0, 1.234], ["b # c", 45.5, 1e-20],
          ["d 1 # e", 90, -3], ["Mean", 45.2, 0]],
    Margin=[[], [None, "t", "y"], [None, 0.5, 2], [None, 1.5, 4]],
    Typed=[["y"], [1.234], ["2,5"], [" 3.5 "]],
    Unsure=[["y"], [1.5], ["1,234"], [2.5]],
    Dated=[["day", "y"], [day, 1.5], [day, 2.5]],
    Gaps=[["x", "y"], [1.5, 2], [2.5, "#DIV/0!"], [3.5, None], [4.5, 5]],
    Hidden=[[1.5], [2.5], [3.5]],
    Counted=[[1, 5.5], [2, 6.5], [3, 7.5]],
    Shown=[[1, 5.5], [2, 6.5], [3, 7.5]],
)
book["Hidden"].row_dimensions[2].hidden = True
book["Shown"]["A1"].number_format = "0.0"
book.save("book.xlsx")
workbook("formulas.xlsx", Sums=[[1.5, "=A1*2"], [2.5, "=A2*2"]])
book = workbook("far.xlsx", Far=[[1]])
book["Far"]["XFD1048576"] = 2
book.save("far.xlsx")
