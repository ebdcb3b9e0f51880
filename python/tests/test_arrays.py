import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ahb
from ahb._images import with_numpy_order

RANDOM = np.random.default_rng(1)
MATRIX = np.eye(14, 12) + 0.2 * RANDOM.random((14, 12))
IMAGE = RANDOM.random((3, 4))
REST = {"noise": {"relative": 1e-9}, "method": {"kind": "cgls"}}


def test_a_matrix_from_memory_works_on_ravel_whatever_the_arrays_layout():
    study = {
        "problem": {"kind": "matrix", "file": np.asfortranarray(MATRIX), "truth": np.asfortranarray(IMAGE)},
        "data": {"file": (MATRIX @ IMAGE.ravel()).reshape(2, 7)},
    }

    results = ahb.run(study | REST, progress=False)

    np.testing.assert_allclose(results.solution(), IMAGE, atol=1e-7)
    assert results.runs.relative_error[0] < 1e-7


def test_lists_of_arrays_are_axes_and_every_form_of_a_matrix_has_the_job_of_its_file():
    np.savez("system.npz", A=MATRIX)
    x = IMAGE.ravel()
    forms = [MATRIX, scipy.sparse.coo_matrix(MATRIX), scipy.sparse.csc_array(MATRIX), pd.DataFrame(MATRIX), "system.npz#A"]
    problem = {"kind": "matrix", "file": [*forms, Path("system.npz"), 2 * MATRIX], "truth": [pd.Series(x), x[::-1]]}

    results = ahb.run({"problem": problem, "together": []} | REST, progress=False)

    assert len(results.runs) == 4
    assert [np.array_equal(np.load(file), x) for file in results.runs.truth.unique()] == [True, False]
    recommended = ahb.run(results.folder / "recommended.toml", progress=False)
    assert list(recommended.runs.job) == list(results.runs.job)


@pytest.mark.parametrize(
    ("problem", "order"),
    [
        ({"file": MATRIX, "truth": IMAGE}, "rows"),
        ({"file": [MATRIX, scipy.sparse.csr_matrix(MATRIX)], "initial": [IMAGE]}, "rows"),
        ({"file": MATRIX, "truth": IMAGE.ravel(), "shape": IMAGE.shape}, "rows"),
        ({"file": MATRIX, "truth": IMAGE.ravel(), "shape": [[12], np.array([3, 4])]}, "rows"),
        ({"file": MATRIX, "truth": IMAGE, "order": "columns"}, "columns"),
        ({"file": MATRIX, "truth": IMAGE.reshape(12, 1), "shape": (12, 1)}, None),
        ({"file": "system.mat", "truth": IMAGE}, None),
    ],
)
def test_the_order_is_numpys_only_for_an_image_and_a_matrix_from_memory(problem, order):
    assert with_numpy_order({"problem": {"kind": "matrix"} | problem})["problem"].get("order") == order


@pytest.mark.parametrize(
    ("study", "warns"),
    [
        ({"problem": {"kind": "tomography", "truth": np.ones(16)}}, True),
        ({"problem": {"kind": "tomography", "truth": np.ones((4, 4))}, "data": {"file": np.ones(16)}}, False),
        ({"problem": {"kind": "blur", "shape": (4, 4)}, "data": {"file": np.ones(16)}}, True),
        ({"problem": {"kind": "blur", "truth": np.ones(16)}}, False),
    ],
)
def test_a_flat_array_for_a_built_in_image_gives_a_warning(study, warns):
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        with_numpy_order(study)

    assert ["stacked by columns" in str(warning.message) for warning in seen] == [True] * warns


def test_lists_of_arrays_go_together():
    matrices = [np.diag([1.0, 2.0]), np.diag([1.0, 2.0, 3.0])]
    runs = ahb.run(
        {
            "together": [("problem.file", "problem.truth", "noise.relative")],
            "problem": {"kind": "matrix", "file": matrices, "truth": [np.ones(2), np.ones(3)]},
            "noise": {"relative": np.array([0.1, 0.01])},
            "method": {"kind": "cgls"},
        }
    ).runs

    assert list(zip(runs["noise"], runs["status"], strict=True)) == [(0.1, "converged"), (0.01, "converged")]
