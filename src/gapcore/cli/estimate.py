"""`gapcore estimate`: from a file to a gap."""

import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gapcore.cli._reading import File, print_csv, print_warnings, with_reading_options
from gapcore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from gapcore.models.spec import Spec
    from gapcore.results.record import Result

PICTURE = "gap.png"


def register(app: typer.Typer) -> None:
    app.command()(estimate)


@with_reading_options
def estimate(
    file: File,
    reading: Any,
    method: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The method; `gapcore methods` lists them."),
    ] = None,
    spec: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A YAML file with a method and its keys.")
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The series, if the file has several.")
    ] = None,
    outlier: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PERIOD",
            help="A period that must not bend the trend, or auto to find them. Repeatable.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="KEY=VALUE", help="Any key of the spec, as in start=1995. Repeatable."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Fixes every random draw.")] = 0,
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
    from gapcore.data.shocks import AUTO
    from gapcore.data.table import read_file
    from gapcore.files import csv_text
    from gapcore.inference.run import Run
    from gapcore.models.registry import run_method

    chosen = _spec(method, spec, column, outlier or [], settings or [])
    if out is not None:
        _check_folder(out, file)
    declared = getattr(chosen, "outliers", ())
    found = read_file(file, reading, outliers=() if declared == AUTO else declared)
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
        _save(result, out)
    _report(result, found.table, out, verbose)


def _spec(
    method: str | None,
    path: Path | None,
    column: str | None,
    outliers: list[str],
    settings: list[str],
) -> "Spec":
    """The spec file's keys, overridden by the options."""
    from gapcore.models.methods import METHODS
    from gapcore.models.registry import parse_spec, spec_class
    from gapcore.settings import read_yaml

    if method is None and path is None:
        raise InputError("name a method, as in --method hp, or give a spec file with --spec")
    values = read_yaml(path) if path else {}
    if method is not None and values.setdefault("method", method) != method:
        raise InputError(f"--method is {method}, but {path} names {values['method']}; drop one")
    for text in settings:
        _set(values, text)
    if column is not None:
        values["column"] = column
    if outliers:
        declared = [] if values.get("outliers") in (None, "auto") else values["outliers"]
        periods = [period.strip() for text in outliers for period in text.split(",")]
        values["outliers"] = [*(declared if isinstance(declared, list) else [declared]), *periods]
    name = values.get("method")
    if isinstance(name, str) and name in METHODS:
        if column is not None and "column" not in spec_class(name).model_fields:
            remedy = f"reads columns by their standard names; use --rename '{column}=gdp' instead"
            raise InputError(f"--column: {name} {remedy}")
        if outliers and not METHODS[name].takes_outliers:
            remedy = "cannot leave periods out; use a method that can, such as hp"
            raise InputError(f"--outlier: {name} {remedy}")
    return parse_spec(values, str(path or "options"))


def _set(values: dict[str, Any], text: str) -> None:
    """Apply KEY=VALUE, in which the key may be nested (phillips.kind) and the value is YAML."""
    import yaml

    from gapcore.settings import parse_yaml

    path, equals, value = text.partition("=")
    if not path or not equals:
        raise InputError(f"--set {text!r}: write it as KEY=VALUE, as in start=1995")
    *parents, key = path.strip().split(".")
    for parent in parents:
        if not isinstance(values.get(parent), dict):
            values[parent] = {}
        values = values[parent]
    try:
        values[key] = parse_yaml(value)
    except yaml.YAMLError:
        raise InputError(
            f"--set {text!r}: the value is not YAML, such as 2, rw2 or [0, 1]"
        ) from None


def _check_folder(out: Path, file: Path) -> None:
    """Fail before an estimate that may take minutes, and never write over the data."""
    existing = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"--out {out}: {existing} is a file; name a folder")
    if file.resolve() in ((out / name).resolve() for name in ("series.csv", "params.csv")):
        raise InputError(f"--out {out}: the result would replace {file}; name another folder")


def _save(result: "Result", out: Path) -> None:
    from gapcore.results.style import save_figure

    result.save(out)
    try:
        save_figure(result.plot(), out / PICTURE)
    except OSError as error:
        raise InputError(f"{out / PICTURE}: cannot be written ({error.strerror})") from error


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
        lines.append(f"Saved in {out}: series.csv, params.csv, fit.json and {PICTURE}")
    print("\n\n".join(lines), file=sys.stderr)
