"""Saves the arrays of a study as files that the tool reads."""

from __future__ import annotations

import hashlib
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import AhbError, BadInputError


def is_sparse(value: object) -> bool:
    # Whoever has a sparse matrix has imported SciPy, and nobody else needs it.
    scipy_sparse = sys.modules.get("scipy.sparse")
    return scipy_sparse is not None and bool(scipy_sparse.issparse(value))


def is_array(value: object) -> bool:
    """Whether it is a sparse matrix, or anything with dimensions that NumPy can read, such as a pandas Series."""
    return is_sparse(value) or (hasattr(value, "__array__") and np.ndim(value) > 0)


def dense(value: Any) -> np.ndarray[Any, Any]:
    # np.asarray alone would drop a mask, and the hidden values would count as data.
    return np.asarray(value.astype(float).filled(np.nan) if np.ma.is_masked(value) else value)


def save(value: Any, key: str, folder: Path) -> Path:
    """Names the file after its key and its values, so that a study never finds other values under the same name."""
    parts = _sparse_parts(value) if is_sparse(value) else {"data": dense(value)}
    if parts["data"].dtype.kind not in "biuf":
        raise BadInputError(f"{key}: The array has the dtype {parts['data'].dtype}. Give real numbers.")
    digest = hashlib.sha256()
    for part in parts.values():
        digest.update(f"{part.dtype.str}{part.shape}".encode())
        digest.update(np.ascontiguousarray(part).data)
    stem = re.sub(r"\W+", "-", key.rpartition(".")[2]).strip("-")
    path = folder / f"{stem}-{digest.hexdigest()[:12]}.{'npz' if is_sparse(value) else 'npy'}"
    try:
        _write(parts, path)
    except OSError as error:
        raise AhbError(f"{key}: The array cannot be saved in {folder}: {error.strerror}. Give another folder as out.") from None
    return path


def _sparse_parts(matrix: Any) -> dict[str, Any]:
    """The members of a file from ``scipy.sparse.save_npz``."""
    rows = (matrix if matrix.ndim == 2 else matrix.reshape(-1, 1)).tocsr()
    shape = np.array(rows.shape)
    return {"format": np.array(b"csr"), "shape": shape, "indptr": rows.indptr, "indices": rows.indices, "data": rows.data}


def _write(parts: dict[str, Any], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # Another run may be reading the file, so it appears in one step.
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, path.name)
        if path.suffix == ".npz":
            np.savez(draft, **parts)
        else:
            np.save(draft, parts["data"])
        os.replace(draft, path)
