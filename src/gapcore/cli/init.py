"""`gapcore init`: the whole workflow in a new folder."""

from pathlib import Path
from typing import Annotated

import typer

from gapcore.workflow.folder import copy_workflow


def register(app: typer.Typer) -> None:
    app.command()(init)


def init(folder: Annotated[Path, typer.Argument(help="Where to put it.", metavar="DIR")]) -> None:
    """Copy the workflow into a folder, where `snakemake --cores all` builds the paper."""
    copy_workflow(folder)
    print(f"The workflow is in {folder}. Run `snakemake --cores all` there to build the paper.")
