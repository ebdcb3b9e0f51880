#!/usr/bin/python3
"""Writes the files in this folder with NumPy, SciPy and h5py, so that the readers are tested against other writers.

Files named full*, thin*, symmetric*, skew* and pattern* hold the matrices of those names. bad* must be refused.
"""
import gzip
import os
import pickle
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import scipy.sparse as sparse

os.chdir(Path(__file__).parent)
FULL = np.array([[1, 2, 3, 4], [5, 0, 7, 8], [9, 10, 11, 12], [2, 1, 0, 3], [6, 5, 4, 100], [1, 1, 2, 7]], dtype=float)
THIN = np.zeros((8, 6))
THIN[[0, 1, 2, 3, 5, 7, 7], [0, 4, 1, 2, 3, 5, 0]] = [1.5, -2, 0.1, 4e-3, 1e5, 6, -7.25]
SYMMETRIC = np.array([[1.0, 2, 0], [2, 3, 4], [0, 4, 5]])
SKEW = np.array([[0.0, 2, -1], [-2, 0, 4], [1, -4, 0]])


def save_v73(name: str, variables: dict) -> None:
    """As MATLAB does: HDF5 behind a 512-byte header, with dimensions reversed."""

    def add(parent: h5py.Group, key: str, value) -> None:
        if isinstance(value, dict):
            item = parent.create_group(key)
            for field, inner in value.items():
                add(item, field, inner)
        elif sparse.issparse(value):
            item = parent.create_group(key)
            item.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
            item["data"], item["ir"], item["jc"] = value.data, value.indices.astype("u8"), value.indptr.astype("u8")
        else:
            item = parent.create_dataset(key, data=value.T, compression="gzip")
        item.attrs["MATLAB_class"] = np.bytes_("struct" if isinstance(value, dict) else "double")

    with h5py.File(name, "w", userblock_size=512) as file:
        for key, value in variables.items():
            add(file, key, value)
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


for name, matrix in ("full", FULL), ("thin", THIN):
    compressed = sparse.csc_matrix(matrix)
    np.save(f"{name}.npy", matrix)
    np.save(f"{name}-fortran-big.npy", np.asfortranarray(matrix).astype(">f8"))
    np.savez_compressed(f"{name}.npz", A=matrix)
    np.savetxt(f"{name}.txt", matrix, header="a comment")
    scipy.io.mmwrite(f"{name}-array.mtx", matrix)
    scipy.io.mmwrite(f"{name}.mtx", compressed)
    Path(f"{name}.mtx.gz").write_bytes(gzip.compress(Path(f"{name}.mtx").read_bytes(), mtime=0))
    for kind, value in ("dense", matrix), ("sparse", compressed):
        scipy.io.savemat(f"{name}-{kind}-v4.mat", {"A": value}, format="4")
        scipy.io.savemat(f"{name}-{kind}-v6.mat", {"A": value, "note": "text"})
        scipy.io.savemat(f"{name}-{kind}-v7.mat", {"s": {"t": {"A": value}}}, do_compression=True)
        save_v73(f"{name}-{kind}-v73.mat", {"s": {"A": value}})

for layout in "csr", "csc", "coo", "dia":
    sparse.save_npz(f"thin-{layout}.npz", sparse.coo_matrix(THIN).asformat(layout), compressed=layout != "csc")
sparse.save_npz("thin-bsr.npz", sparse.bsr_matrix(THIN, blocksize=(2, 3)))
for kind in "f2", "f4", "g", "i1", ">i2", "i4", "i8", "u1", "u2", ">u4", "u8":
    np.save(f"full-{kind.replace('>', 'big-')}.npy", FULL.astype(kind))
scipy.io.mmwrite("full-integer.mtx", sparse.coo_matrix(FULL.astype(int)))
scipy.io.savemat("full-int16.mat", {"A": FULL.astype("i2")})
save_v73("full-single-v73.mat", {"A": FULL.astype("f4")})
save_v73("full-int8-v73.mat", {"A": FULL.astype("i1")})
for name, matrix, symmetry in ("symmetric", SYMMETRIC, "symmetric"), ("skew", SKEW, "skew-symmetric"):
    np.save(f"{name}.npy", matrix)
    scipy.io.mmwrite(f"{name}-array.mtx", matrix, symmetry=symmetry)
    scipy.io.mmwrite(f"{name}.mtx", sparse.coo_matrix(matrix), symmetry=symmetry)
np.save("pattern.npy", THIN != 0)
scipy.io.mmwrite("pattern.mtx", sparse.coo_matrix(THIN), field="pattern")
scipy.io.savemat("pattern.mat", {"A": sparse.csc_matrix(THIN != 0)})

np.save("bad-complex.npy", FULL * 1j)
scipy.io.mmwrite("bad-complex.mtx", FULL * 1j)
scipy.io.savemat("bad-complex.mat", {"A": FULL * 1j})
save_v73("bad-complex-v73.mat", {"A": np.zeros((2, 2), [("real", "f8"), ("imag", "f8")])})
save_v73("full-big-endian-v73.mat", {"A": FULL.astype(">f8")})
np.save("bad-objects.npy", np.array([{}, 1]))
Path("bad-pickle.npy").write_bytes(pickle.dumps([1.0]))
np.save("bad-nan.npy", np.where(FULL == 7, np.nan, FULL))
sparse.save_npz("bad-inf.npz", sparse.csr_matrix(np.where(THIN == 6, np.inf, THIN)))
np.save("bad-cube.npy", np.ones((2, 3, 4)))
np.savez("bad-two.npz", A=FULL, b=FULL[:, 0])
scipy.io.savemat("bad-two.mat", {"A": FULL, "s": {"b": FULL[:, 0], "c": "text"}}, do_compression=True)

# True + true is true, and a stored false is no entry.
rows, columns = np.nonzero(THIN)
twice = sparse.coo_matrix((np.ones(14, bool), (np.tile(rows, 2), np.tile(columns, 2))), THIN.shape)
sparse.save_npz("pattern-repeated.npz", twice)
stored = sparse.csc_matrix(([True] * 7 + [False], ([*rows, 4], [*columns, 4])), THIN.shape)
scipy.io.savemat("pattern-stored-false.mat", {"A": stored})
Path("full-one-percent.mtx").write_bytes(Path("full.mtx").read_bytes()[1:])
np.savez("bad-dotted.npz", **{"a.b": FULL, "c": FULL})
