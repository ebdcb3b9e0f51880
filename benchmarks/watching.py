#!/usr/bin/python3
"""Times one sweep on every core without --web, and with its live page being watched, and prints the slow-down.

Usage: watching.py AHB [PAIRS], where AHB is the built or installed tool. The watcher does what an open page and a
Prometheus server do, each once a second. It is no browser, which would usually be on another machine.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

STUDY = """name = "s"
repetitions = 200
problem.kind = "fredholm"
noise.absolute = 1e-4
stop = { rule = "none", max_iterations = 100000 }
method = { kind = "ahb", beta = 0.9 }
"""


def watch(child: subprocess.Popen[str]) -> None:
    link = next(line.split()[-1] for line in child.stderr or [] if line.startswith("Watch it at"))
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    while True:
        direct.open(link.replace("/?", "/metrics?")).read()
        # The server pauses for a second before it answers this.
        if b'data-ended="true"' in direct.open(urllib.request.Request(link, headers={"Prefer": "wait=1"})).read():
            return


def seconds(ahb: str, watched: bool) -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "s.toml").write_text(STUDY)
        start = time.perf_counter()
        command = [ahb, "run", "s.toml", *(["--web", "0"] if watched else [])]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as child:
            if watched:
                watch(child)
            errors = child.communicate()[1]
        if child.returncode != 0:
            sys.exit(errors)
        return time.perf_counter() - start


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    tool, count = os.path.abspath(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 5
    pairs = [(seconds(tool, False), seconds(tool, True)) for _ in range(count)]
    print(", ".join(f"{alone:.1f} s and {watched:.1f} s" for alone, watched in pairs))
    print(f"Watched, the whole command takes {statistics.median(b / a - 1 for a, b in pairs):+.1%} (limit 5%)")
