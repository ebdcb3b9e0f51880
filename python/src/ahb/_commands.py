"""The functions that stand for the tool's commands."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._errors import BadInputError, warn
from ._progress import Progress
from ._results import Results
from ._study import StudyWriter
from ._tool import Input, Reply, Tool, options

PathLike = str | os.PathLike[str]

_OUTPUT_WRITTEN = re.compile(r"The results are in (.+)\. Open .+ in a browser\.")


def run(
    study: Mapping[str, Any] | PathLike,
    *,
    plugins: PathLike | Iterable[PathLike] = (),
    jobs: int | None = None,
    out: PathLike | None = None,
    store: PathLike | None = None,
    retry_failed: bool = False,
    retry_timeouts: bool = False,
    sharing: bool = True,
    cluster: str | Sequence[str] | None = None,
    listen: str | None = None,
    advertise: str | None = None,
    key: PathLike | None = None,
    web: int | str | None = None,
    progress: bool = True,
) -> Results:
    """Runs the jobs of a study that have no result yet. After Ctrl-C, the same call goes on from there.

    Args:
        study: A dict with the tables and keys of a study file, in which an array can stand for a file or a list.
            Or a study file, or the name of an example or a stored study.
        plugins: Python scripts or .NET assemblies with problems and methods of your own.
        jobs: How many jobs run at once on this machine; by default one for each core.
        out: The output folder; by default results/NAME.
        store: A SQLite file or a postgres:// URL; by default results/ahb.db.
        retry_failed: Runs the failed jobs again.
        retry_timeouts: Runs the jobs that reached max_seconds again.
        sharing: Whether jobs may go through a large operator together. False is slower, and gives single runs' times.
        cluster: The HOST:PORT of a cluster's seed, or of several, to run the study there.
        listen: The HOST:PORT at which workers can join this run.
        advertise: The HOST:PORT by which they reach it, if that is another.
        key: The file with the cluster's key.
        web: The port or HOST:PORT of a live page.
        progress: Whether to show how far the study is.

    Raises:
        BadInputError: The study or an option was refused.
        AhbError: The tool failed. Failed jobs are rows of ``runs`` instead, and give an ``AhbWarning``.
    """
    others = options(
        jobs=jobs,
        retry_failed=retry_failed,
        retry_timeouts=retry_timeouts,
        no_sharing=not sharing,
        listen=listen,
        advertise=advertise,
        web=web,
    )
    return _solve("run", study, _plugin_options(plugins), out, _source_options(store, cluster, key), others, progress)


def tune(
    study: Mapping[str, Any] | PathLike,
    *,
    plugins: PathLike | Iterable[PathLike] = (),
    jobs: int | None = None,
    out: PathLike | None = None,
    store: PathLike | None = None,
    retry_failed: bool = False,
    retry_timeouts: bool = False,
    sharing: bool = True,
    cluster: str | Sequence[str] | None = None,
    listen: str | None = None,
    advertise: str | None = None,
    key: PathLike | None = None,
    web: int | str | None = None,
    progress: bool = True,
) -> Results:
    """Searches for a choice with ``ahb tune``. The arguments and the exceptions are those of ``run``.

    The tables have only the jobs that the search ran, and ``recommendation`` adds ``work`` and ``margins``.
    """
    others = options(
        jobs=jobs,
        retry_failed=retry_failed,
        retry_timeouts=retry_timeouts,
        no_sharing=not sharing,
        listen=listen,
        advertise=advertise,
        web=web,
    )
    return _solve("tune", study, _plugin_options(plugins), out, _source_options(store, cluster, key), others, progress)


def load(
    name: PathLike,
    *,
    plugins: PathLike | Iterable[PathLike] = (),
    out: PathLike | None = None,
    store: PathLike | None = None,
    cluster: str | Sequence[str] | None = None,
    key: PathLike | None = None,
) -> Results:
    """Reads a stored study, also while it runs.

    Args:
        name: The study's name, or its file.
        plugins: Needed only to compute a plugin's solution that the study did not keep.
        out: A folder to write the report and the tables to. Without one, nothing is left behind.
        store: A SQLite file or a postgres:// URL; by default results/ahb.db.
        cluster: The HOST:PORT of a cluster's seed, or of several, in place of a store.
        key: The file with the cluster's key.
    """
    tool, source = Tool(), _source_options(store, cluster, key)
    with tempfile.TemporaryDirectory() as scratch:
        reply = tool.call(["report", *options(out=out or scratch), *source, "--", os.fspath(name)])
        results = _results(tool, reply, source, _plugin_options(plugins))
    results.folder = results.folder if out else None
    return results


def _solve(
    command: str,
    study: Mapping[str, Any] | PathLike,
    plugins: list[str],
    out: PathLike | None,
    source: list[str],
    others: list[str],
    progress: bool,
) -> Results:
    tool, display = Tool(), Progress() if progress else None
    if isinstance(study, Mapping):
        array_folder = Path(out or "results", "arrays").expanduser()
        argument, stdin = "-", StudyWriter(array_folder, lambda: tool.output("list", "--json", *plugins)).write(study)
    elif isinstance(study, str | os.PathLike):
        argument, stdin = os.fspath(study), Input()
    else:
        raise BadInputError(f"A study cannot be of the type {type(study).__name__}. Give a dict, a file or a name.")
    try:
        arguments = [command, *plugins, *options(out=out), *source, *others, "--", argument]
        reply = tool.call(arguments, stdin, display.say if display else None)
    finally:
        if display:
            display.close()
    return _results(tool, reply, source, plugins)


def _results(tool: Tool, reply: Reply, source: list[str], plugins: list[str]) -> Results:
    # Failed jobs end the tool with an error too, but only after it has written their rows.
    folders = [written[1] for written in map(_OUTPUT_WRITTEN.fullmatch, reply.messages) if written]
    if not folders or reply.code not in (0, 1):
        raise reply.failure()
    for error in reply.errors:
        warn(error)
    return Results(tool, tool.folder / folders[-1], reply.output, source, plugins)


def _plugin_options(plugins: PathLike | Iterable[PathLike]) -> list[str]:
    files = list(plugins) if isinstance(plugins, Iterable) and not isinstance(plugins, str) else [plugins]
    if not all(isinstance(file, str | os.PathLike) for file in files):
        raise BadInputError('plugins takes files, such as ["model.py"]. In a notebook, %%writefile model.py saves a cell as one.')
    return options(plugin=files)


def _source_options(store: PathLike | None, cluster: str | Sequence[str] | None, key: PathLike | None) -> list[str]:
    return options(store=store, cluster=cluster if cluster is None or isinstance(cluster, str) else ",".join(cluster), key=key)
