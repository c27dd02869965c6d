"""`gapcore estimate --by-country`: one method on every country of a file."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gapcore.cli._estimating import check_file, check_folder, has_suffix, read_for, writing
from gapcore.cli._reading import print_warnings
from gapcore.errors import GapcoreError, InputError

if TYPE_CHECKING:
    import pandas as pd

    from gapcore.models.spec import Spec

RECOMMENDED = "ensemble"


def estimate_by_country(
    file: Path, reading: Any, spec: "Spec", seed: int, jobs: int, verbose: bool, out: Path | None
) -> None:
    """Print or save the long table. Only a file in which every country fails is an error."""
    from gapcore import __version__
    from gapcore.api import progress_bar
    from gapcore.inference.run import Run
    from gapcore.models.panel import causes, count_countries, run_panel
    from gapcore.reporting.panel import TABLES, panel_tables

    is_file = out is not None and has_suffix(out, ".csv", ".xlsx")
    if out is not None and is_file:
        check_file(out, file)
    elif out is not None:
        check_folder(out, file, [f"{name}.csv" for name in TABLES])
        if (out / "fit.json").exists():
            raise InputError(f"--out {out}: it holds one country's result; name another folder")
    found = read_for(spec, file, reading, by_country=True)
    print_warnings(found.warnings)
    try:
        with progress_bar(sys.stderr.isatty()) as progress:
            panel = run_panel(found.table, spec, Run(seed, progress), jobs)
    except GapcoreError as error:
        raise type(error)(f"{file}: {error}\n{causes(found.failures)}".rstrip()) from error
    panel.failures = found.failures | panel.failures

    settings = {"file": file.name, **spec.model_dump(mode="json"), "seed": seed}
    tables = panel_tables(panel, settings | {"gapcore": __version__}, found.warnings, found.notes)
    count = len(tables["latest"])
    lines = [f"{spec.method}: {count} of {count_countries(count + len(panel.failures))} estimated"]
    if out is None:
        sys.stdout.flush()
        _write_csv(tables["series"], sys.stdout.buffer)
        sys.stdout.buffer.flush()
    else:
        lines.append(_save(tables, out))
    if verbose:
        failures = [f"failure: {country}: {cause}" for country, cause in panel.failures.items()]
        messages = [
            f"{kind}: {country}{': ' if country else ''}{text}"
            for country, kind, text in tables["messages"].itertuples()
            if country or kind == "note"  # the file's warnings stand above
        ]
        lines = [*messages, *failures, *lines]
    else:
        saved = out is not None and not has_suffix(out, ".csv")
        print_warnings(panel.alerts(f"them all in {out}" if saved else "them all with --verbose"))
    print(*lines, sep="\n", file=sys.stderr)


def _save(tables: dict[str, "pd.DataFrame"], out: Path) -> str:
    """Write a workbook, the long table alone, or a folder, and say what was written."""
    from gapcore.files import atomic_path
    from gapcore.reporting.workbook import write_workbook

    with writing(out):
        if has_suffix(out, ".xlsx"):
            write_workbook(out, tables)
            return f"Saved in {out}: the sheets {', '.join(tables)}"
        alone = has_suffix(out, ".csv")
        files = {out: "series"} if alone else {out / f"{name}.csv": name for name in tables}
        for path, name in files.items():
            with atomic_path(path) as scratch:
                _write_csv(tables[name], scratch)
    return f"Saved in {out}" + ("" if alone else f": {', '.join(path.name for path in files)}")


def _write_csv(table: "pd.DataFrame", target: Any) -> None:
    """In pieces, since a long table takes several times its memory as text."""
    from gapcore.files import without_formulas

    without_formulas(table).to_csv(target, lineterminator="\n", encoding="utf-8", chunksize=2000)
