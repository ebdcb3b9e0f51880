import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import ahb
from ahb._progress import Progress

STUDY = {"problem": {"kind": "shaw", "nodes": 16}, "noise": {"relative": 0.1}, "method": {"kind": "cgls"}}
ENDLESS = STUDY | {"stop": {"rule": "none", "max_iterations": 2_000_000_000}, "method": {"kind": "landweber"}}


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["to Python alone", "to the group, as a terminal does"])
def test_ctrl_c_ends_the_tool_in_order_and_raises(send):
    script = f"import ahb, signal; signal.signal(signal.SIGINT, signal.default_int_handler); ahb.run({ENDLESS}, jobs=1)"
    environment = os.environ | {"PYTHONPATH": str(Path(ahb.__file__).parents[1])}
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, start_new_session=True) as python:
        try:
            assert "1 to run" in python.stderr.readline()
            send(python.pid, signal.SIGINT)
            said = python.communicate(timeout=60)[1]
            with pytest.raises(ProcessLookupError):
                os.killpg(python.pid, 0)
        except BaseException:
            os.killpg(python.pid, signal.SIGKILL)
            raise

    assert "Interrupted. The finished jobs are stored" in said
    assert said.endswith("KeyboardInterrupt\n")
    assert not Path("results/ahb.db.lock").exists()


def test_a_notebook_gets_one_line_that_is_written_over(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    progress = Progress()

    for line in ["a: 2,000 jobs", "a: 500 of 2,000 jobs, about 9 s left", "a: 2,000 of 2,000 jobs", "The end"]:
        progress.say(line)

    assert capsys.readouterr().out == (
        "a: 2,000 jobs\n"
        "\r#####............... a: 500 of 2,000 jobs, about 9 s left"
        "\r#################### a: 2,000 of 2,000 jobs              \n"
        "The end\n"
    )


def test_a_study_runs_on_a_cluster_and_is_read_from_it(tool, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    subprocess.run([tool, "key", "key"], check=True, capture_output=True)
    with (
        subprocess.Popen([tool, "seed", "--listen", address, "--key", "key", "--store", "seed.db"]) as seed,
        subprocess.Popen([tool, "worker", "--join", address, "--key", "key", "--jobs", "1"]) as worker,
    ):
        try:
            results = ahb.run(STUDY, cluster=[address], key=Path("key"))
            solution = results.solution(results.runs.job[0])
        finally:
            worker.kill()
            seed.kill()

    assert str(worker.pid) in results.runs.node[0]
    assert solution.shape == (16,)
    assert f"\r{'#' * 20} {results.name}: 1 of 1 job\n" in capsys.readouterr().out
    assert not Path("results/ahb.db").exists()
