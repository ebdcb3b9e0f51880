import re
import runpy
import subprocess
from pathlib import Path

import numpy as np
import pytest

import ahb

REPOSITORY = Path(__file__).parents[2]
EXAMPLES = REPOSITORY / "examples/python"


def run_example(name):
    results = ahb.run(EXAMPLES / f"{name}.toml", plugins=[EXAMPLES / f"{name}.py"], jobs=1, progress=False)
    assert set(results.runs.status) == {"converged"}
    return results


def build(name, **settings):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))[name](**settings)


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", (REPOSITORY / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_steepest_descent_lies_between_cgls_and_landweber_on_the_suite():
    runs = run_example("steepest").runs

    steps = runs[runs.damping != 0.8].pivot(index=["problem", "repetition"], columns="method", values="iterations")
    assert len(steps) == 8 * 3
    assert (steps.cgls <= steps.steepest).all()
    assert steps.steepest.sum() < steps.landweber.sum()


def test_autoconvolution_has_a_true_derivative_and_adjoint_and_is_solved():
    problem = build("autoconvolution")
    x, h, r = np.random.default_rng(1).random((3, 200))
    np.testing.assert_allclose(problem.derivative(x, h), (problem.forward(x + h) - problem.forward(x - h)) / 2)
    assert problem.derivative(x, h) @ r == pytest.approx(h @ problem.adjoint(x, r))

    results = run_example("autoconvolution")

    errors = results.runs.pivot(index=["method", "repetition"], columns="noise", values="relative_error")
    assert (errors[0.001] < errors[0.01]).all()
    misfit = problem.forward(results.solution()) - problem.forward(problem.truth)
    assert np.linalg.norm(misfit) < (1.5 + 1) * 0.001 * np.linalg.norm(problem.forward(problem.truth))


def test_a_linear_operator_gives_the_counts_and_the_image_of_its_matrix():
    problem = build("smear", length=5)
    study = {
        "problem": {"kind": "matrix", "file": problem.operator @ np.eye(problem.truth.size), "truth": problem.truth},
        "noise": {"relative": 0.02},
        "method": {"kind": "ahb"},
    }

    results, of_matrix = run_example("smear"), ahb.run(study, progress=False)

    row = results.runs.query("length == 5 and regularizer == 'quadratic' and method == 'ahb' and repetition == 1").iloc[0]
    assert row.iterations == of_matrix.runs.iterations[0]
    np.testing.assert_allclose(results.solution(row.job), of_matrix.solution(), atol=1e-4)


def test_the_template_runs_as_init_says(tool):
    said = subprocess.run([tool, "init", "python", "new/mine.toml"], check=True, capture_output=True, text=True).stderr
    assert said.endswith("ahb run new/mine.toml --plugin new/model.py\n")

    runs = ahb.run("new/mine.toml", plugins="new/model.py", jobs=1, progress=False).runs

    assert set(runs.status) == {"converged"}
    assert set(runs[runs.method == "my_method"].momentum) == {0.5, 0.8, 0.9}


def test_the_python_of_the_readme_and_the_manual_runs(capsys):
    model, script = python_blocks("README.md")
    Path("model.py").write_text(model)
    (manual,) = python_blocks("docs/python-package.md")

    exec(script, {})
    exec(manual, names := {})

    assert len(model.splitlines()) == 10
    assert re.search(r"steepest +\d+ +0\.\d+", capsys.readouterr().out)
    assert names["x"].shape == (100,)


def test_failed_jobs_are_rows_and_a_warning():
    Path("model.py").write_text("import ahb\n@ahb.method\ndef broken(run):\n    yield run.initial\n    raise KeyError('oh')\n")
    study = {"problem": {"kind": "shaw", "nodes": 16}, "noise": {"relative": 0.1}, "method": {"kind": ["broken", "cgls"]}}

    with pytest.warns(ahb.AhbWarning) as seen:
        runs = ahb.run(study, plugins=["model.py"], progress=False).runs

    assert list(runs.status) == ["failed", "converged"]
    assert any("1 job failed" in str(warning.message) and "KeyError" in str(warning.message) for warning in seen)


def test_a_vector_is_a_file_or_an_axis_as_the_plugins_setting_says():
    Path("model.py").write_text(
        "import ahb, numpy as np\n@ahb.problem\ndef diagonal(entries: ahb.Array, scale: float = 1.0):\n"
        "    return ahb.Problem(np.diag(entries), truth=scale * entries)\n"
    )
    problem = {"kind": "diagonal", "entries": np.array([1.0, 2.0, 3.0]), "scale": np.array([1.0, 2.0])}

    results = ahb.run({"problem": problem, "noise": {"relative": 1e-9}, "method": {"kind": "cgls"}}, plugins=["model.py"])

    assert list(results.runs.scale) == [1, 2]
    np.testing.assert_allclose(results.solution(scale=2), [2, 4, 6], rtol=1e-7)
