"""A process that imports the scientific stack once, and forks a fresh kernel for each job.

Importing it takes longer than most jobs' own work. The server reads a connection file's path from
each line of its input, answers with the kernel's process id, and ends with its input; its kernels
end with it. It imports none of gapcore's models, so every job starts from the same state.
"""

import fcntl
import gc
import json
import os
import signal
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NoReturn

from numba.core.event import Listener, register

from gapcore.workflow import LOADED

_PRELOADED = (
    *("ipykernel.kernelapp", "pydantic", "yaml", "pandas", "numba"),
    *("scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats"),
    *("matplotlib.figure", "matplotlib.backends.backend_agg", "matplotlib.backends.backend_svg"),
)


def serve() -> None:
    """Fork a kernel for each request."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the kernels
    signal.signal(signal.SIGCHLD, _reap)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    _preload()
    server = os.getpid()
    for line in sys.stdin:
        if (kernel := os.fork()) == 0:
            answers.close()
            _run_kernel(line.rstrip("\n"), server)
        print(kernel, file=answers, flush=True)
    os._exit(0)  # unloading the stack would take a second


def _preload() -> None:
    gc.disable()
    for module in _PRELOADED:
        import_module(module)
    from numba.core.registry import cpu_target

    cpu_target.target_context.refresh()  # what numba does before it loads its first kernel
    register("numba:compiler_lock", _CompilerLock())
    gc.freeze()
    gc.enable()


def _reap(*_: Any) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _run_kernel(connection_file: str, server: int) -> NoReturn:
    from ipykernel.kernelapp import IPKernelApp

    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
        sockets = Path(json.loads(Path(connection_file).read_bytes())["ip"]).parent
        sys.meta_path.insert(0, _ImportLog(sockets / LOADED))
        options = [f"--IPKernelApp.parent_handle={server}", "--HistoryManager.enabled=False"]
        IPKernelApp.launch_instance(["-f", connection_file, "--log-level=CRITICAL", *options])
    except BaseException:
        traceback.print_exc()
    os._exit(0)


class _ImportLog:
    """Notes each module that a job loads from the library or from the project's own studies."""

    def __init__(self, path: Path) -> None:
        self._stream = path.open("w", buffering=1, encoding="utf-8")

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> None:
        if name.partition(".")[0] in ("gapcore", "studies"):
            spec = PathFinder.find_spec(name, path)
            if spec is not None and spec.origin:
                file = ".__init__" if spec.submodule_search_locations else ""
                print(name.removeprefix("gapcore.") + file, file=self._stream)


class _CompilerLock(Listener):
    """Extends numba's compiler lock to all jobs, through the events that numba sends about it.

    A job then loads what another has just compiled, and no two write one cache index at once.
    """

    def __init__(self) -> None:
        Path(".snakemake").mkdir(exist_ok=True)
        self._file = os.open(".snakemake/compilation.lock", os.O_CREAT | os.O_WRONLY, 0o666)
        self._depth = 0

    def on_start(self, event: Any) -> None:
        self._depth += 1
        if self._depth == 1:
            self._lock(fcntl.LOCK_EX)

    def on_end(self, event: Any) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._lock(fcntl.LOCK_UN)

    def _lock(self, operation: int) -> None:
        with suppress(OSError):  # a file system without locks
            fcntl.lockf(self._file, operation)


if __name__ == "__main__":
    serve()
