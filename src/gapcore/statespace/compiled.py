"""Functions that numba compiles, whose cache on disk follows all their sources.

numba copies a called function's machine code, and the value of a global, into the caller, yet it
watches only the caller's own file. So each package's kernels are cached in a folder that is named
after the contents of that package and of `statespace`. A kernel may use nothing from elsewhere.
"""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core.event import Listener, register

from gapcore.statespace.kernel_cache import announce_compiling, cache_folder


def compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A decorator like `numba.njit(cache=True, **options)`."""

    def decorate(function: Callable[..., Any]) -> Any:
        folder = cache_folder(Path(inspect.getfile(function)).parent)
        users_choice = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = folder  # numba reads it once, as it decorates
        try:
            return numba.njit(cache=bool(folder), **options)(function)
        finally:
            numba.config.CACHE_DIR = users_choice

    return decorate


class _Announcer(Listener):
    """numba tells its listeners when it compiles a function that it did not find in its cache."""

    def on_start(self, event: Any) -> None:
        if event.data["dispatcher"].py_func.__module__.startswith("gapcore."):
            announce_compiling()

    def on_end(self, event: Any) -> None:
        pass


register("numba:compile", _Announcer())
