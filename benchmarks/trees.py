"""Fresh copies of this checkout and of the release, run with the same installed packages."""

import compileall
import io
import os
import resource
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from gapcore.data.cache import cache_folder

RELEASE = "92b4bfe"
_ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Cost:
    """Of one command, in seconds. `output` is what it printed."""

    cpu: float
    wall: float
    output: str


@dataclass(frozen=True)
class Tree:
    """A copy of the project, with its bytecode but no compiled kernel and no result."""

    folder: Path

    def python(self, *arguments: str | Path) -> Cost:
        env = os.environ | {"PYTHONPATH": str(self.folder / "src"), "NUMBA_CACHE_DIR": ""}
        env["GAPCORE_CACHE"] = str(cache_folder())  # both take their data from one place
        cpu, wall = _children(), time.monotonic()
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"{arguments} failed in {self.folder}:\n{done.stderr[-3000:]}")
        return Cost(_children() - cpu, time.monotonic() - wall, done.stdout)

    def gapcore(self, *arguments: str | Path) -> Cost:
        return self.python("-c", "from gapcore.cli import main; main()", *arguments)


@contextmanager
def ours_and_release() -> Iterator[tuple[Tree, Tree]]:
    """The files that git knows of, as they are now and as they were released."""
    with tempfile.TemporaryDirectory() as folder:
        ours, release = Path(folder, "ours"), Path(folder, "release")
        for name in _git("ls-files", "-z").decode().split("\0")[:-1]:
            (ours / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(_ROOT / name, ours / name, follow_symlinks=False)
        with tarfile.open(fileobj=io.BytesIO(_git("archive", RELEASE))) as archive:
            archive.extractall(release, filter="data")
        compileall.compile_dir(folder, quiet=2)
        yield Tree(ours), Tree(release)


def _git(*arguments: str) -> bytes:
    return subprocess.check_output(["git", *arguments], cwd=_ROOT)


def _children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
