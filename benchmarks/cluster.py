#!/usr/bin/python3
"""Times a cluster of real processes on loopback, and prints each figure beside its target.

Usage: cluster.py AHB [CASE ...], where AHB is the built or installed tool. The case `saturation` needs
`dotnet build benchmarks/Ahb.Load` first.
"""
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from sweep import TINY, dask_seconds, job_seconds

LOAD = Path(__file__).resolve().parent.parent / "artifacts/bin/Ahb.Load/debug/Ahb.Load"
LASTING = """name = "s"
repetitions = 60
problem.kind = "fredholm"
noise.absolute = 1e-4
stop = { rule = "none", max_iterations = 250000 }
method = { kind = "ahb", beta = 0.9 }
"""


class Cluster:
    """A seed with its workers, in a folder that also holds their key."""

    def __init__(self, ahb: str, folder: str) -> None:
        self.ahb, self.folder = ahb, folder
        self.environment = {**os.environ, "XDG_CONFIG_HOME": folder}
        self.nodes: list[subprocess.Popen[bytes]] = []
        self.address = ""

    def start(self, ready: str, *arguments: str) -> str:
        """Starts a node, and returns the rest of the log line that says it is ready."""
        log = Path(self.folder, f"{len(self.nodes)}.log")
        with open(log, "w") as file:
            self.nodes.append(subprocess.Popen([self.ahb, *arguments], cwd=self.folder, env=self.environment, stderr=file))
        while ready not in log.read_text():
            if self.nodes[-1].poll() is not None:
                sys.exit(log.read_text())
            time.sleep(0.1)
        return log.read_text().split(ready)[1].split()[0].rstrip(".")

    def run(self, study: str, *options: str) -> float:
        """The seconds that the whole client command takes."""
        Path(self.folder, "s.toml").write_text(study)
        start = time.perf_counter()
        subprocess.run([self.ahb, "run", "s.toml", "--cluster", self.address, *options], cwd=self.folder,
                       env=self.environment, check=True, capture_output=True)
        return time.perf_counter() - start


@contextlib.contextmanager
def cluster_of(ahb: str, workers: int) -> Iterator[Cluster]:
    with tempfile.TemporaryDirectory() as folder:
        cluster = Cluster(ahb, folder)
        try:
            cluster.address = cluster.start("Listening on", "seed", "--listen", "127.0.0.1:0")
            for _ in range(workers):
                cluster.start("Joined the cluster at", "worker", "--join", cluster.address, "--jobs", "1")
            yield cluster
        finally:
            for node in cluster.nodes:
                node.kill()
                node.wait()


def lasting(ahb: str, workers: int) -> tuple[float, float]:
    """The seconds of the whole command, and those of its jobs."""
    with cluster_of(ahb, workers) as cluster:
        seconds = cluster.run(LASTING)
        return seconds, sum(job_seconds(Path(cluster.folder, "results/s")))


def scaling(ahb: str) -> None:
    """Also prints what the jobs' own times allow: cores that share a processor slow each other down."""
    pairs = [(lasting(ahb, 1), lasting(ahb, 2)) for _ in range(7)]
    whole = sorted(one / two for (one, _), (two, _) in pairs)
    solving = statistics.median(2 * one / two for (_, one), (_, two) in pairs)
    print(f"60 jobs on two workers: {statistics.median(whole):.2f}x the rate of one (target 1.8x), the median of {len(pairs)} "
          f"pairs from {whole[0]:.2f}x to {whole[-1]:.2f}x; the solvers alone give {solving:.2f}x")


def tiny(ahb: str) -> None:
    with cluster_of(ahb, 2) as cluster:
        each = cluster.run(TINY.format(repetitions=1000)) / 100_000
    print(f"100,000 tiny jobs over TLS: {each * 1e6:.0f} µs each, {dask_seconds() / each:.0f}x Dask's rate (target 5x)")


def saturation(ahb: str) -> None:
    for slots, job in ((1, 1), (8, 1), (32, 1), (8, 0.1), (1, 0.01), (8, 0.001)):
        with cluster_of(ahb, 0) as cluster:
            cluster.run(TINY.format(repetitions=50_000), "--detach")
            rate = float(subprocess.check_output([LOAD, cluster.address, "200", str(slots), str(job)], env=cluster.environment))
        print(f"200 workers x {slots} slots, {job:g} s a job: {rate:,.0f} jobs/s, "
              f"{rate * job / (200 * slots):.0%} of the slots busy")


CASES = {case.__name__: case for case in (scaling, tiny, saturation)}

if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(f"{__doc__}Cases: {', '.join(CASES)}")
    for name in sys.argv[2:] or CASES:
        CASES[name](os.path.abspath(sys.argv[1]))
