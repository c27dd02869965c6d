"""`gapcore estimate`: from a file to a gap."""

import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gapcore.cli._estimating import (
    CONTRIBUTIONS,
    PICTURE,
    Column,
    MethodName,
    Outliers,
    Seed,
    Settings,
    SpecFile,
    check_folder,
    read_for,
    save_result,
    spec_from_options,
)
from gapcore.cli._reading import File, print_csv, print_warnings, with_reading_options
from gapcore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from gapcore.results.record import Result


def register(app: typer.Typer) -> None:
    app.command()(estimate)


@with_reading_options
def estimate(
    file: File,
    reading: Any,
    method: MethodName = None,
    spec: SpecFile = None,
    column: Column = None,
    outlier: Outliers = None,
    settings: Settings = None,
    seed: Seed = 0,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Also show the parameters, diagnostics and notes.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help=f"Save the result and {PICTURE} in this folder."),
    ] = None,
) -> None:
    """Estimate a trend and a gap. Without --out, series.csv goes to standard output."""
    from gapcore.api import progress_bar
    from gapcore.files import csv_text
    from gapcore.inference.run import Run
    from gapcore.models.registry import run_method

    chosen = spec_from_options(method, spec, column, outlier or [], settings or [])
    if out is not None:
        check_folder(out, file, ["series.csv", "params.csv", "contributions.csv"])
    found = read_for(chosen, file, reading)
    run = Run(seed, warnings=list(found.warnings), notes=list(found.notes))
    try:
        with progress_bar(sys.stderr.isatty()) as run.progress:
            result = run_method(found.table, chosen, run)
    except InputError as error:
        print_warnings(run.warnings)  # they often hold the cause
        raise InputError(f"{file}: {error}") from error
    if out is None:
        print_csv(csv_text(result.series))
    else:
        save_result(result, out)
    _report(result, found.table, out, verbose)


def _report(result: "Result", table: "pd.DataFrame", out: Path | None, verbose: bool) -> None:
    from gapcore.results.summary import in_brief

    lines = [result.summary() if verbose else in_brief(result)]
    start, end = result.series.index[0], result.series.index[-1]
    if end < table.index[-1] or (verbose and start > table.index[0]):
        note = (
            f"The file runs from {table.index[0]} to {table.index[-1]}. Periods outside the "
            "estimate lack values, serve as lags, or are cut by `start` or `end`."
        )
        lines.append(textwrap.fill(note, 100))
    if not verbose:
        count = len(result.notes)
        notes = (
            f", diagnostics and {count} note{'s' * (count > 1)}" if count else " and diagnostics"
        )
        lines.append(f"--verbose shows the parameters{notes}.")
    if out is not None:
        files = [f"{name}.csv" for name in ("series", "params", *result.tables)]
        more = [CONTRIBUTIONS] if (out / CONTRIBUTIONS).exists() else []
        text = f"Saved in {out}: {', '.join([*files, 'fit.json', *more])} and {PICTURE}"
        lines.append(text)
    print("\n\n".join(lines), file=sys.stderr)
