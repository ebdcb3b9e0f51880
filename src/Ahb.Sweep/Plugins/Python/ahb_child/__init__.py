"""The child process that runs a script for ahb. ahb sends this package's sources, so nothing of it is on the child's disk."""

from __future__ import annotations

import faulthandler
import fcntl
import importlib.machinery
import os
import signal
import sys
import threading
import types

# Each needs only those before it.
MODULES = ["channel", "sources", "faults", "seeding", "settings", "vectors", "problems", "methods", "server"]


def main(sources: dict[str, str], lifeline: int) -> None:
    end_with_ahb(lifeline)
    requests, replies = take_pipes()

    # ahb reads the script's line from the stack, after a crash and before it ends a call that hangs.
    faulthandler.enable(all_threads=False)
    faulthandler.register(signal.SIGUSR2, all_threads=False, chain=True)
    try:
        import numpy  # noqa: F401
    except ImportError as error:
        reason = "has no NumPy" if error.name == "numpy" else f"cannot import NumPy: {str(error).strip().splitlines()[-1]}"
        sys.exit(f"{sys.executable} {reason}. Install it with '{sys.executable} -m pip install numpy'.")

    offer_interface(sources["plugin"])
    create_module("ahb_child", "").__path__ = []
    for name in MODULES:
        create_module(f"ahb_child.{name}", sources[name])
    sys.modules["ahb_child.server"].main(requests, replies)


def end_with_ahb(lifeline: int) -> None:
    """Kills this process and all that it starts once ahb's end of the lifeline closes, however ahb ends."""
    # In a group of its own it also misses the terminal's Ctrl+C, which would fail the running job.
    os.setpgid(0, 0)
    os.set_inheritable(lifeline, False)
    if sys.platform == "linux":
        # The kernel sends the signal, so this works in native code that never lets go of the interpreter.
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    else:
        threading.Thread(target=kill_on_close, args=(lifeline,), daemon=True).start()


def kill_on_close(lifeline: int) -> None:
    os.read(lifeline, 1)
    os.killpg(0, signal.SIGKILL)


def take_pipes() -> tuple[int, int]:
    """Moves ahb's pipes out of the reach of input() and print(), also those of native code."""
    sys.stdout.flush()
    pipes = os.dup(0), os.dup(1)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return pipes


def offer_interface(source: str) -> None:
    """Makes ``import ahb`` give the tool's own interface, whichever version of the package is installed, if any."""

    def refuse(*_: object, **__: object) -> None:
        raise RuntimeError('ahb is running this script as a plugin. Put this call under if __name__ == "__main__":')

    package = create_module("ahb", "")
    package.__path__ = []
    plugin = create_module("ahb.plugin", source)
    vars(package).update({name: getattr(plugin, name) for name in plugin.__all__}, plugin=plugin)
    vars(package).update(run=refuse, tune=refuse, load=refuse)


def create_module(name: str, source: str) -> types.ModuleType:
    module = sys.modules[name] = types.ModuleType(name)
    module.__spec__ = importlib.machinery.ModuleSpec(name, None)
    module.__package__ = name.partition(".")[0]
    exec(compile(source, f"<{name}>", "exec"), vars(module))
    return module
