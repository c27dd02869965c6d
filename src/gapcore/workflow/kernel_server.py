"""A process that imports the scientific stack once, and forks a fresh kernel for each job.

Importing it takes longer than most jobs' own work. The server reads a connection file's path from
each line of its input, answers with the kernel's process id, and ends with its input; its kernels
end with it. It imports none of gapcore's models, so every job starts from the same state.

Where the system refuses to fork, the answer is 0. Given a connection file as its argument, this
module is one ordinary kernel instead.
"""

import gc
import os
import signal
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NoReturn

import matplotlib
from filelock import FileLock
from numba.core.event import Listener, register

from gapcore.workflow import LOADED

_PRELOADED = (
    *("ipykernel.kernelapp", "pydantic", "yaml", "pandas", "numba"),
    *("scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats"),
    *("matplotlib.figure", "matplotlib.backends.backend_agg", "matplotlib.backends.backend_svg"),
)
_OPTIONS = (
    "--log-level=CRITICAL",
    "--HistoryManager.enabled=False",
    "--Kernel._darwin_app_nap=False",  # appnope calls macOS's frameworks, unsafe after a fork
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
        try:
            kernel = os.fork()
        except OSError:
            print(0, file=answers, flush=True)
            continue
        if kernel == 0:
            answers.close()
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            _run_kernel(line.rstrip("\n"), f"--IPKernelApp.parent_handle={server}")
        print(kernel, file=answers, flush=True)
    os._exit(0)  # unloading the stack would take a second


def _preload() -> None:
    gc.disable()
    for module in _PRELOADED:
        import_module(module)
    from numba.core.registry import cpu_target

    cpu_target.target_context.refresh()  # what numba does before it loads its first kernel
    gc.freeze()
    gc.enable()


def _reap(*_: Any) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _run_kernel(connection_file: str, *options: str) -> NoReturn:
    from ipykernel.kernelapp import IPKernelApp

    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
        matplotlib.rcdefaults()  # whatever the user's matplotlibrc says
        register("numba:compiler_lock", _CompilerLock())
        sys.meta_path.insert(0, _ImportLog(Path(connection_file).with_name(LOADED)))
        IPKernelApp.launch_instance(["-f", connection_file, *_OPTIONS, *options])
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
        self._lock = FileLock(Path(".snakemake/compilation.lock").resolve(), fallback_to_soft=False)

    def on_start(self, event: Any) -> None:
        with suppress(OSError):  # a file system without locks
            self._lock.acquire(poll_interval=0.01)

    def on_end(self, event: Any) -> None:
        self._lock.release()


if __name__ == "__main__":
    if len(sys.argv) > 1:
        _run_kernel(sys.argv[1])
    serve()
