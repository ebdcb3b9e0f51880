import inspect

import numpy as np
import pytest

import ahb


def test_tune_takes_the_arguments_of_run():
    assert inspect.signature(ahb.tune) == inspect.signature(ahb.run)


@pytest.mark.filterwarnings("ignore::ahb.AhbWarning")  # the search may warn of the steps that it tried
def test_tune_gives_its_jobs_its_margins_and_the_solution_of_its_pick():
    t = np.linspace(0, 1, 20)
    truth = np.sin(np.pi * t)
    problem = {"kind": "matrix", "file": np.exp(-(((t[:, None] - t) / 0.1) ** 2)), "truth": truth}
    study = {"repetitions": 3, "problem": problem, "noise": {"relative": 0.01}, "method": {"kind": "ahb"}}

    results = ahb.tune(study, jobs=1, progress=False)

    assert results.recommendation["recommended"]["method"] == "ahb"
    assert {"mu0_max", "delta_factor_min"} <= set(results.recommendation["margins"])
    assert results.recommendation["work"] >= results.runs.work.sum() > 0
    assert set(results.history.job) <= set(results.runs.job)
    assert np.linalg.norm(results.solution() - truth) < 0.1 * np.linalg.norm(truth)
