"""Jupyter kernels for jobs: forked from `kernel_server`, or else started from nothing."""

import atexit
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner
from traitlets.config import Config

from gapcore.errors import GapcoreError

# One thread and one order of sets, so that a result depends on neither the cores nor the run.
_ENVIRONMENT = {
    **{f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "OPENBLAS", "MKL", "NUMBA")},
    "VECLIB_MAXIMUM_THREADS": "1",
    "PYTHONHASHSEED": "0",
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or ipykernel 6 warns of a debugger that no job uses
    # glibc then reuses freed arrays, instead of having the system clear new pages for each.
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(128 << 20),
}
_COMMAND = (sys.executable, "-P", "-m", "gapcore.workflow.kernel_server")
_LONGEST_FOLDER = 80  # bytes; a socket's path is 16 longer, and macOS allows 103
# Open files in Snakemake's process, with a margin: for each job that runs, and for all else.
_FILES_PER_JOB, _OTHER_FILES = 40, 64
_FILES_WANTED = 10240  # the most that every macOS grants


@contextmanager
def kernel_place() -> Iterator[tuple[Path, Config]]:
    """Wait for room for a kernel, and yield its private folder and its manager's config."""
    sockets = _folder_for_sockets()
    scratch = tempfile.TemporaryDirectory(dir=sockets, ignore_cleanup_errors=True)
    with scratch as name, _ROOM.for_one_job():
        address = (
            {"transport": "ipc", "ip": f"{name}/k"}
            if sockets
            else {"transport": "tcp", "ip": "127.0.0.1"}
        )
        connection = {"connection_file": str(Path(name, "kernel.json"))}
        yield Path(name), Config({"KernelManager": address | connection})


def _folder_for_sockets() -> str | None:
    """A temporary folder whose path is short enough for Unix sockets, if the system has them."""
    if hasattr(os, "fork"):
        for folder in (tempfile.gettempdir(), "/tmp"):
            if len(os.fsencode(folder)) <= _LONGEST_FOLDER and os.access(folder, os.W_OK):
                return folder
    return None


class _Room:
    """Raises the limit on open files, and has jobs wait if it is still too low for all of them."""

    def __init__(self) -> None:
        self._limit = _raise_file_limit()
        self._jobs = max(1, (self._limit - _OTHER_FILES) // _FILES_PER_JOB)
        self._free = threading.Semaphore(self._jobs)
        self._untold = threading.Lock()  # taken for good by the first job that waits

    @contextmanager
    def for_one_job(self) -> Iterator[None]:
        if not self._free.acquire(blocking=False):
            if self._untold.acquire(blocking=False):
                print(
                    f"note: the system allows {self._limit} open files (ulimit -n), so the number "
                    f"of jobs at a time is kept to {self._jobs}.",
                    file=sys.stderr,
                )
            self._free.acquire()
        try:
            yield
        finally:
            self._free.release()


def _raise_file_limit() -> int:
    """How many files this process may open, after asking for more."""
    try:
        import resource
    except ImportError:  # Windows, whose sockets do not count as files
        return _FILES_WANTED
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    soft, hard = (sys.maxsize if limit == resource.RLIM_INFINITY else limit for limit in limits)
    if soft < (wanted := min(hard, _FILES_WANTED)):
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, limits[1]))
            return wanted
    return soft


_ROOM = _Room()


class _Server:
    """The kernel server, started when the first job needs it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Any = None

    def fork(self, connection_file: str) -> int:
        """Start a kernel and return its process id, or 0 if the system cannot fork."""
        if not hasattr(os, "fork"):
            return 0
        with self._lock:
            if self._process is None or self._process.poll() is not None:
                self._process = subprocess.Popen(
                    _COMMAND,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                    env=os.environ | _ENVIRONMENT,
                )
                atexit.register(self._process.communicate)
            print(connection_file, file=self._process.stdin, flush=True)
            answer = self._process.stdout.readline()
        if not answer:
            raise GapcoreError("the kernel server has stopped; its error is printed above")
        return int(answer)


_SERVER = _Server()


class _ForkedProcess:
    """As much of `subprocess.Popen` as a provisioner uses, for a child of the server."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self.pid = pid

    def poll(self) -> int | None:
        try:
            os.kill(self.pid, 0)
        except ProcessLookupError:
            return 0
        return None

    wait = poll  # called only once the process has ended

    def send_signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, number)


class _ForkingProvisioner(LocalProvisioner):
    process: Any

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        if pid := _SERVER.fork(cmd[len(_COMMAND)]):
            self.process = _ForkedProcess(pid)
            return self.connection_info
        return await super().launch_kernel(cmd, **kwargs | {"env": os.environ | _ENVIRONMENT})

    async def kill(self, restart: bool = False) -> None:
        await super().kill(restart)
        if isinstance(self.process, _ForkedProcess):
            self.process = None  # the server reaps it, so the job need not wait


class ForkingKernelManager(AsyncKernelManager):
    """Runs this interpreter's kernel, whichever kernels the user has installed."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.provisioner = _ForkingProvisioner(kernel_spec=self.kernel_spec, parent=self)

    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(argv=[*_COMMAND, "{connection_file}"], language="python")
