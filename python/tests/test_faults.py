from pathlib import Path

import numpy as np
import pytest
import scipy.sparse.linalg

import ahb

STUDY = {"problem": {"kind": "shaw", "nodes": 16}, "noise": {"relative": 0.1}, "method": [{"kind": "cgls"}]}


def test_every_fault_comes_with_its_key_and_the_tools_words():
    study = STUDY | {
        "problem": {"kind": "matrix", "file": np.eye(3), "truth": np.ma.masked_equal([1, 2, 3], 2)},
        "stop": {"tau": np.nan},
        "data": {"file": [1.0], "flat": np.ones((2, 3, 4))},
        "output": "all",
        "method": [{"kind": "cgls"}, {"kind": "ahb", "betta": 0.5}],
    }

    with pytest.raises(ahb.BadInputError) as refusal:
        ahb.run(study)

    faults = dict(line.split(": ", 1) for line in str(refusal.value).splitlines())
    assert set(faults) == {"problem.truth", "method[1].betta", "stop.tau", "data.file", "data.flat", "output"}
    assert "Take a slice, such as" in faults["data.flat"]
    assert faults["data.file"].endswith("Give a NumPy array or a file's name.")
    assert faults["output"].endswith("Give a dict with its keys.")
    assert "NaN" in faults["problem.truth"]
    assert "Use a number above 1" in faults["stop.tau"]
    assert "Did you mean 'beta'?" in faults["method[1].betta"]
    assert not Path("results/ahb.db").exists()


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (scipy.sparse.linalg.aslinearoperator(np.eye(2)), "problem.file: A study cannot hold code"),
        (scipy.sparse.eye(2) * 1j, "problem.file: The array has the dtype complex128"),
        (["a.npy", None], r"problem.file\[1\]: A study cannot hold None"),
        ({"a.npy", "b.npy"}, "problem.file: A study cannot hold a value of the type set"),
    ],
)
def test_what_a_study_file_cannot_hold_is_refused(value, words):
    with pytest.raises(ahb.BadInputError, match=words):
        ahb.run(STUDY | {"problem": {"kind": "matrix", "file": value}})


def test_a_function_in_place_of_a_plugin_gets_the_remedy():
    with pytest.raises(ahb.BadInputError, match="%%writefile"):
        ahb.run(STUDY, plugins=[print])


def test_bad_options_are_refused_in_the_tools_words():
    with pytest.raises(ValueError, match="--jobs cannot be '-1'"):
        ahb.run(STUDY, jobs=-1)


def test_a_warning_names_the_key_and_points_at_the_call():
    with pytest.warns(ahb.AhbWarning) as seen:
        results = ahb.run(STUDY | {"method": [{"kind": "landweber", "mu0": 5}]}, progress=False)

    assert str(seen[0].message).startswith("method[0].mu0: ")
    assert {warning.filename for warning in seen} == {__file__}
    assert list(results.runs.status) == ["diverged"]
    assert results.recommendation["recommended"] is None


def test_the_tool_is_found_on_the_path_and_a_missing_one_gets_the_remedy(tool, tmp_path, monkeypatch):
    monkeypatch.setenv("AHB_TOOL", "nothing")
    with pytest.raises(ahb.AhbError, match="AHB_TOOL is 'nothing'"):
        ahb.run(STUDY)

    monkeypatch.delenv("AHB_TOOL")
    with monkeypatch.context() as patch, pytest.raises(ahb.AhbError, match="not on the PATH"):
        patch.setenv("PATH", str(tmp_path))
        ahb.run(STUDY)

    monkeypatch.setenv("PATH", str(Path(tool).parent), prepend=":")
    with pytest.raises(ahb.BadInputError, match="There is no study file or example 'nothing'"):
        ahb.run("nothing")
