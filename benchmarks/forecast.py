"""Holds the range of 'ahb plan --time' against the processor time of 'ahb run'. Usage: forecast.py AHB [CASE ...]"""

from __future__ import annotations

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
OWN = {
    "estimated": """repetitions = 5
problem = { kind = "blur", width = 2, shape = [48, 48] }
noise.relative = [0.05, 0.01]
stop.delta = "estimated"
method.kind = ["ahb", "nesterov", "cgls"]
""",
    "tiny-jobs": """repetitions = 100
problem = { kind = "shaw", nodes = 32 }
noise.relative = [0.1, 0.03]
method = { kind = "ahb", beta = { from = 0.5, to = 1, count = 100 } }
""",
    "understated": """repetitions = 2
problem = { kind = "tomography", size = 32, views = 20, rays = 45 }
regularizer = { kind = "tv", inner_iterations = [10, 50] }
noise.relative = 0.02
stop = { delta_factor = [0.5, 0.9, 1], max_iterations = 2000 }
method.kind = ["ahb", "landweber"]
""",
}
# Each case is an example with some of its text replaced.
CHANGED = {
    "fredholm": ("fredholm", {}),
    "robustness": ("robustness", {}),
    "suite-3-draws": ("suite", {"repetitions = 10": "repetitions = 3"}),
    "momentum-3-draws": ("momentum", {"repetitions = 20": "repetitions = 3"}),
    "tomography-96": ("tomography", {"size = 256": "size = 96", "rays = 367": "rays = 137"}),
    "elliptic-48": ("elliptic", {"cells = 128": "cells = 48"}),
    "python": ("python/autoconvolution", {}),
}


def text_of(case: str) -> str:
    if case in OWN:
        return OWN[case]
    example, changes = CHANGED[case]
    text = (EXAMPLES / f"{example}.toml").read_text()
    for old, new in changes.items():
        assert old in text, old
        text = text.replace(old, new)
    return text


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(tool: str, case: str, folder: str) -> str:
    Path(folder, "study.toml").write_text(text_of(case))
    plugin = ["--plugin", str(EXAMPLES / "python/autoconvolution.py")] if case == "python" else []
    options = ["study.toml", "--jobs", "1", *plugin]
    plan = subprocess.run([tool, "plan", "--time", "--json", *options], cwd=folder, capture_output=True, check=True)
    told = json.loads(plan.stdout)["time"]
    processor, began = children_seconds(), time.monotonic()
    subprocess.run([tool, "run", *options], cwd=folder, capture_output=True, check=True)
    return (
        f"{case}: processor {children_seconds() - processor:.1f} s, told {told['processor_seconds_low']} to "
        f"{told['processor_seconds_high']}; elapsed {time.monotonic() - began:.1f} s, told {told['seconds_low']} to "
        f"{told['seconds_high']}; {told['cut_settings']} of {told['sampled_settings']} settings cut short"
    )


if __name__ == "__main__":
    for name in sys.argv[2:] or [*CHANGED, *OWN]:
        with tempfile.TemporaryDirectory() as empty:
            print(measure(str(Path(sys.argv[1]).resolve()), name, empty), flush=True)
