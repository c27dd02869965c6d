"""Every method that one country's table allows, with the reason for each that gives no result."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from gapcore.data.aggregate import at_frequency_of
from gapcore.data.derived import inputs_of
from gapcore.data.names import STANDARD_COLUMNS, listing
from gapcore.data.series import find_column
from gapcore.errors import GapcoreError, MissingColumn, Refusal
from gapcore.files import write_json
from gapcore.inference.run import Run, derive_seed
from gapcore.models.many import Status, fit_many
from gapcore.models.methods import METHODS
from gapcore.models.registry import run_method, spec_class, spec_with_outliers
from gapcore.results.record import Result
from gapcore.results.storage import load

# In a report's folder: why there is none, or else what its checks found, for the paper.
NO_REPORT, REPORT_CHECKS = "no-report.txt", "checks.json"


@dataclass(frozen=True)
class Outcome:
    """What became of one method: the data did not allow it, or its estimation failed, or not."""

    method: str
    status: Status
    reason: str = ""


def name_gdp(table: pd.DataFrame, run: Run) -> pd.DataFrame:
    """The table, with a lone column that has no standard name taken as GDP, at its frequency."""
    table = at_frequency_of(table, find_column(table, "gdp"), run.note)
    if table.shape[1] > 1 or table.columns[0] in STANDARD_COLUMNS:
        return table
    run.warn(f"The only column, '{table.columns[0]}', is taken to be real GDP.")
    return table.set_axis(["gdp"], axis="columns")


def save_table(
    table: pd.DataFrame, warnings: Iterable[str], path: str | Path, notes: Iterable[str] = ()
) -> None:
    """Write a table with the warnings and notes of its reading."""
    columns = dict(table.items())
    messages = {"warnings": list(warnings), "notes": list(notes)}
    write_json(path, {"periods": table.index, "columns": columns, "attrs": table.attrs, **messages})


def load_table(path: str | Path) -> tuple[pd.DataFrame, list[str]]:
    """Read what `save_table` wrote. The notes come in the table's `attrs`."""
    saved = json.loads(Path(path).read_bytes())
    periods = pd.PeriodIndex([pd.Period(text) for text in saved["periods"]], name="period")
    table = pd.DataFrame(saved["columns"], periods, dtype=float)
    table.attrs = saved.get("attrs", {}) | {"notes": saved.get("notes", [])}
    return table, saved["warnings"]


def estimate_all(
    table: pd.DataFrame,
    specs: Mapping[str, Mapping[str, Any]],
    outliers: Sequence[str],
    seed: int,
    folder: str | Path,
) -> list[Outcome]:
    """Try each method, and save its result and all the outcomes under `folder`."""

    def fit(method: str) -> Result:
        run = Run(derive_seed(seed, method))
        keys = with_column(table, method, specs[method])
        return run_method(table, spec_with_outliers(method, keys, outliers or None, run), run)

    outcomes = []
    for attempt in fit_many({method: partial(fit, method) for method in specs}):
        if attempt.result is not None:
            attempt.result.save(Path(folder, attempt.name))
        outcomes.append(Outcome(attempt.name, attempt.status, _reason(attempt.error)))
    write_json(Path(folder, "outcomes.json"), [asdict(outcome) for outcome in outcomes])
    return outcomes


def load_all(folders: Iterable[str | Path]) -> tuple[dict[str, Result], list[Outcome]]:
    """The results by method, and the outcomes, that `estimate_all` saved in these folders."""
    results, outcomes = {}, []
    for folder in folders:
        for entry in json.loads(Path(folder, "outcomes.json").read_bytes()):
            outcomes.append(Outcome(**entry))
            if entry["status"] == "estimated":
                results[entry["method"]] = load(Path(folder, entry["method"]))
    return results, outcomes


def _reason(error: GapcoreError | None) -> str:
    """Why a method has no result, in words that other methods can share in a row of the paper."""
    if isinstance(error, Refusal):
        return error.reason + (" (see `rename`)" if isinstance(error, MissingColumn) else "")
    return str(error or "")


def with_column(table: pd.DataFrame, method: str, keys: Mapping[str, Any]) -> Mapping[str, Any]:
    """The keys, with the column named: left alone, any method takes a table's only column."""
    fields = spec_class(method).model_fields
    if "column" in fields and "column" not in keys and "columns" not in fields:
        return {**keys, "column": _subject_column(table, method)}
    return keys


def _subject_column(table: pd.DataFrame, method: str) -> str | None:
    candidates = METHODS[method].needs[0]
    for name in candidates:
        if find_column(table, name) is not None:
            return name
    derived = inputs_of(candidates[0])
    if all(find_column(table, name) is not None for name in derived):
        return None  # the method derives it
    alternative = f", or the columns {', '.join(derived)}" if len(derived) > 1 else ""
    raise MissingColumn.by(
        method,
        f"needs the column {' or '.join(candidates)}{alternative}; "
        f"the table has {listing(table.columns, 12)}",
    )
