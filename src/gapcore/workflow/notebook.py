"""What a notebook calls so that it runs alike as a job and by hand."""

import io
import os
import subprocess
import sys
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gapcore.errors import GapcoreWarning
from gapcore.settings import validate
from gapcore.studies import allow_own_studies, load_study

_PYTHONS_FORMAT = warnings.formatwarning


def prepare(*inputs: str | Iterable[str]) -> None:
    """Move to the project's folder, have the workflow build any missing input, and show figures.

    In a job the folder is already the right one and all inputs exist.
    """
    if Path.cwd().name == "notebooks" and Path("..", "Snakefile").exists():
        os.chdir("..")
    allow_own_studies(_project())
    paths = [path for item in inputs for path in ([item] if isinstance(item, str) else item)]
    if missing := [path for path in paths if not Path(path).exists()]:
        command = [sys.executable, "-m", "snakemake", "--cores", "all", "--", *missing]
        subprocess.run(command, check=True)
    _show_figures()
    warnings.formatwarning = _format_warning


def study_settings(name: str, given: Mapping[str, Any] | None = None) -> Any:
    """A study's validated settings: those that the job was given, or else the config's."""
    if given is None:
        from gapcore.workflow.config import read_config

        return read_config(Path(), overrides={"studies": [name]}).settings[name]
    return validate(load_study(name, _project()).settings, given, name)


def _project() -> Path:
    """The Snakefile's folder, which is not the working directory under `snakemake --directory`."""
    return Path(os.environ.get("GAPCORE_PROJECT", ""))


def _format_warning(message: Any, category: type[Warning], *place: Any, **more: Any) -> str:
    """A result's warning is about the data, so it needs no file name and line of a cell."""
    if issubclass(category, GapcoreWarning):
        return f"warning: {message}\n"
    return _PYTHONS_FORMAT(message, category, *place, **more)


def _show_figures() -> None:
    """Show a matplotlib figure that ends a cell, without importing matplotlib before it."""
    from IPython.core.getipython import get_ipython

    shell: Any = get_ipython()
    if shell is not None:
        formatter = shell.display_formatter.formatters["image/png"]
        formatter.for_type_by_name("matplotlib.figure", "Figure", _png)


def _png(figure: Any) -> bytes:
    from gapcore.results.style import style

    image = io.BytesIO()
    with style():
        figure.savefig(image, format="png", dpi=110)
    return image.getvalue()
