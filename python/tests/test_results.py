import csv
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ahb
from ahb._tables import read_table

LABELS = ["007", "NA", '=1+1, "μ" \\ #']
NOISE = np.logspace(-1, -2, 3)
STUDY = {
    "name": "007",
    "repetitions": np.int64(2),
    "problem": {"kind": "shaw", "nodes": range(32, 33), "truth": None},
    "noise.relative": NOISE,
    "stop": {"tau": {"from": 1.1, "to": np.float64(1.1), "count": 1}},
    "method": (
        {"kind": "landweber", "label": LABELS[0]},
        {"kind": np.str_("cgls"), "label": LABELS[1]},
        {"kind": "ahb", "label": LABELS[2], "beta": [np.float32(0.5), math.inf]},
    ),
}


@pytest.fixture(scope="module")
def results(run_once):
    return run_once(STUDY, jobs=1)


def test_python_values_arrive_as_they_were_given(results):
    runs = results.runs

    assert results.name == "007"
    assert len(runs) == 3 * 4 * 2
    assert set(runs.noise) == set(NOISE)
    assert set(runs.beta.dropna()) == {0.5, math.inf}
    assert set(runs.label) == set(results.summary.label) == set(LABELS)
    assert (set(runs.nodes), set(runs.tau)) == ({32}, {1.1})


def test_every_float_is_the_one_in_the_file(results):
    with open(results.folder / "runs.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))

    for column in ["residual", "error", "relative_error", "delta", "seconds"]:
        assert list(results.runs[column]) == [float(row[column]) for row in rows]


def test_ids_of_digits_stay_text_and_flags_with_gaps_select_rows(tmp_path):
    jobs = ["0" * 31 + "7", "1" * 29 + "e10"]
    (tmp_path / "runs.csv").write_text(f"job,above_limit\n{jobs[0]},true\n{jobs[1]},\n")

    table = read_table(tmp_path / "runs.csv")

    assert list(table.job) == jobs
    assert list(table[table.above_limit].job) == jobs[:1]


def test_the_history_ends_at_each_row_of_the_first_draw(results):
    last = results.history.groupby("job").last()
    first_draw = results.runs[results.runs.repetition == 1].set_index("job").sort_index()

    assert list(last.index) == list(first_draw.index)
    assert list(last.n) == list(first_draw.iterations)
    assert list(last.residual) == list(first_draw.residual)


def test_the_default_solution_is_the_recommended_choices_at_the_lowest_noise(results):
    pick = results.recommendation["recommended"]
    (job,) = results.summary[(results.summary.label == pick["label"]) & (results.summary.noise == NOISE[-1])].job

    assert np.array_equal(results.solution(), np.load(results.folder / "solutions" / f"{job}.npy"))
    assert pick["label"] in repr(results)


def test_a_solution_is_found_by_its_columns_or_its_id_and_computed_if_not_kept(results):
    row = results.runs.query("beta == inf and noise == 0.1 and repetition == 2").iloc[0]

    by_columns = results.solution(beta=row.beta, noise=row.noise, repetition=row.repetition)

    assert not (results.folder / "solutions" / f"{row.job}.npy").exists()
    assert by_columns.shape == (32,)
    assert np.array_equal(by_columns, results.solution(row.job[:10]))


def test_load_gives_the_same_and_leaves_nothing_behind(results):
    loaded = ahb.load("007", store=results.folder.parent / "ahb.db")

    pd.testing.assert_frame_equal(loaded.runs, results.runs, check_exact=True)
    pd.testing.assert_frame_equal(loaded.summary, results.summary, check_exact=True)
    assert loaded.recommendation == results.recommendation
    assert loaded.folder is None
    assert not list(Path().iterdir())


def test_loading_an_unknown_study_names_the_stored_ones(results):
    with pytest.raises(ahb.BadInputError, match="007"):
        ahb.load("008", store=results.folder.parent / "ahb.db")


def test_results_never_mix_with_those_of_a_later_study_of_their_name(capsys):
    text = 'problem = { kind = "shaw", nodes = 16 }\nmethod.kind = "cgls"\nnoise.relative = '
    Path("my study.toml").write_text(text + "[0.1, 0.01]")
    first = ahb.run(Path("my study.toml"), out="-out", progress=False)
    assert capsys.readouterr() == ("", "")
    Path("my study.toml").write_text(text + "0.1")

    second = ahb.run("my study.toml", out="-out")

    assert "my study: 1 job, 1 already stored" in capsys.readouterr().err
    assert (len(first.runs), len(second.runs)) == (2, 1)
    with pytest.raises(ahb.AhbError, match="has since run with other settings"):
        first.solution()
