"""Compiled functions whose cache on disk follows all their sources.

numba copies a called function's machine code, and the value of a global, into the caller, yet it
watches only the caller's own file. So each package's kernels are cached in a folder that is named
after the contents of that package and of `statespace`. A kernel may use nothing from elsewhere.
"""

import hashlib
import inspect
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs

_ENGINE = Path(__file__).parent


def compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A decorator like `numba.njit(cache=True, **options)`."""

    def decorate(function: Callable[..., Any]) -> Any:
        folder = _cache_folder(Path(inspect.getfile(function)).parent)
        users_choice = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = folder  # numba reads it once, as it decorates
        try:
            return numba.njit(cache=bool(folder), **options)(function)
        finally:
            numba.config.CACHE_DIR = users_choice

    return decorate


@cache
def _cache_folder(package: Path) -> str:
    """A writable folder for this state of the sources, or nothing if there is none."""
    digest = hashlib.sha256()
    for path in sorted({*package.glob("*.py"), *_ENGINE.glob("*.py")}):
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    name, beside = f"kernels-{digest.hexdigest()[:16]}", package / "__pycache__"
    homes = [os.environ.get("NUMBA_CACHE_DIR"), beside, platformdirs.user_cache_dir("gapcore")]
    for home in map(Path, filter(None, homes)):
        try:
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
        except OSError:
            continue
        if home == beside:  # other installations may share the other two places
            for superseded in set(home.glob("kernels-*")) - {home / name}:
                shutil.rmtree(superseded, ignore_errors=True)
        return str(home / name)
    return ""
