"""Running a notebook as a job: papermill, with parameters as data and a kernel on local sockets."""

import ast
import atexit
import re
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gapcore.errors import GapcoreError, InputError
from gapcore.inference.run import derive_seed
from gapcore.workflow import LOADED
from gapcore.workflow.code_inputs import note_undeclared
from gapcore.workflow.config import as_data

EXHIBIT_FILES = "exhibit_files"
"""The name of a rule's outputs that its notebook finds by itself."""

JOB_RECORD = "gapcore"
"""The key in an executed notebook's metadata that names its job's rule, wildcards and files."""

_COLOURS = re.compile(r"\x1b\[[0-9;]*m")


class NotebookError(GapcoreError):
    """A notebook stopped with an error."""


def run_job(rule: str, wildcards: Any, inputs: Any, outputs: Any, params: Any, log: Any) -> None:
    """Run the notebook among a job's inputs with its named inputs, outputs and params."""
    notebook = next(Path(path) for path in inputs if Path(path).parent.name == "notebooks")
    named = [*inputs.items(), *outputs.items(), *params.items()]
    if any(hasattr(value, "model_dump") for value in params):
        # Snakemake would not notice a change in it.
        raise TypeError(f"rule {rule}: pass settings through as_data()")
    parameters = {name: as_data(value) for name, value in named if name != EXHIBIT_FILES}
    job = "/".join([rule, *(value for _, value in sorted(wildcards.items()))])
    seed = derive_seed(parameters.pop("seed", 0), job)
    record = {"rule": rule, "wildcards": dict(wildcards.items())}
    record |= {"inputs": list(map(str, inputs)), "outputs": list(map(str, outputs))}
    try:
        loaded = run_notebook(notebook, parameters, Path(log[0]), seed, record)
    except NotebookError as error:
        # Other jobs go on, and would push the message out of sight.
        atexit.register(print, f"\nerror: {error}", file=sys.stderr)
        raise
    if undeclared := note_undeclared(notebook.stem, loaded, inputs):
        message = (
            f"warning: the job {job} ran code from {', '.join(undeclared)}, which its rule does "
            "not list under `uses`. That code now counts as an input, so the job will run again."
        )
        atexit.register(print, message, file=sys.stderr)


def run_notebook(
    notebook: Path,
    parameters: Mapping[str, Any],
    log: Path,
    seed: int,
    record: Mapping[str, Any] | None = None,
) -> list[str]:
    """Execute a percent-format notebook, and keep the executed copy beside `log`.

    The notebook gets `seed` if it has a parameter of that name. Returns the modules that it loaded
    from the library and from the project's own studies, named within `gapcore`.
    """
    import jupytext
    import papermill
    from nbclient.exceptions import DeadKernelError

    from gapcore.workflow.kernels import ForkingKernelManager, kernel_place

    document = jupytext.read(notebook, fmt="py:percent")
    document.metadata["kernelspec"] = {
        "name": "python3",
        "language": "python",
        "display_name": "Python 3",
    }
    if record:
        document.metadata[JOB_RECORD] = dict(record)
    declared = parameter_names(document)
    if unknown := sorted(set(parameters) - declared):
        raise InputError(
            f"{notebook} has no parameter {', '.join(unknown)}; "
            f"its cell tagged 'parameters' sets {', '.join(sorted(declared)) or 'nothing'}"
        )
    executed = log.with_suffix(".ipynb")
    log.parent.mkdir(parents=True, exist_ok=True)
    with kernel_place() as (folder, config), log.open("w", encoding="utf-8") as stream:
        started = time.monotonic()
        try:
            papermill.execute_notebook(
                document,
                executed,
                {**parameters, **({"seed": seed} if "seed" in declared else {})},
                progress_bar=False,
                stdout_file=stream,
                stderr_file=stream,
                start_timeout=300,
                config=config,
                kernel_manager_class=ForkingKernelManager,
                shutdown_kernel="immediate",
            )
        except (papermill.PapermillExecutionError, DeadKernelError) as error:
            if isinstance(error, DeadKernelError):
                cause = trace = "its process was killed, perhaps for want of memory"
            else:
                cause, trace = f"{error.ename}: {error.evalue}", "\n".join(error.traceback)
            print(_COLOURS.sub("", trace), file=stream)
            raise NotebookError(
                f"{notebook.name} failed: {cause}\n"
                f"The log is {log}, and the notebook as it stopped is {executed}."
            ) from None
        stream.write(f"Finished in {time.monotonic() - started:.1f} s.\n")
        return (folder / LOADED).read_text("utf-8").split()


def parameter_names(document: Any) -> set[str]:
    """The names that a notebook's cell tagged `parameters` assigns."""
    cells = [cell for cell in document.cells if "parameters" in cell.metadata.get("tags", ())]
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
