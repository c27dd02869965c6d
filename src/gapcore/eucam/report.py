"""The summary files of a vintage run."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import pandas as pd

from gapcore.errors import GapcoreError, InputError
from gapcore.eucam.comparison import compare
from gapcore.eucam.method import MethodSettings
from gapcore.eucam.published import Published
from gapcore.eucam.runs import CountryOutcome, whole_series
from gapcore.eucam.vintage import Vintage
from gapcore.files import write_csv
from gapcore.reporting.workbook import write_workbook
from gapcore.results.record import Result

WORKBOOK = "results.xlsx"
_SHEETS = {
    "Potential output": "trend",
    "Gap": "gap",
    "NAWRU": "nawru",
    "Potential growth": "potential_growth",
}


def comparison_table(
    vintage: Vintage, method: MethodSettings, outcomes: Sequence[CountryOutcome]
) -> tuple[pd.DataFrame | None, list[str]]:
    """The comparison by country, if the folder has results, and what could not be compared."""
    try:
        published = Published.find(vintage)
    except InputError as error:
        return None, [f"Nothing is compared: {error}"]
    if published is None:
        return None, ["The folder has no EUCAM_output workbook, so nothing is compared."]
    rows, problems = {}, []
    known = method.known_differences.get(vintage.label, {})
    for outcome in outcomes:
        if outcome.case is None or outcome.result is None:
            continue
        try:
            measures = compare(outcome.case, outcome.result, published)
            rows[outcome.country] = {**measures, "note": known.get(outcome.country, "")}
        except GapcoreError as error:
            problems.append(f"{outcome.country} is not compared: {error}")
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("country")
    return (table if rows else None), problems


def gaps_table(results: Mapping[str, Result], vintage: str) -> pd.DataFrame:
    """The layout of the workflow's gaps.csv, to the end of the medium term."""
    keys = {
        ("eucam", country, vintage, result.method): whole_series(result)[
            ["gap", "gap_lower", "gap_upper"]
        ]
        for country, result in results.items()
    }
    return pd.concat(keys, names=["study", "country", "vintage", "method", "period"])


def write_summaries(
    out: Path,
    vintage: str,
    outcomes: Sequence[CountryOutcome],
    comparison: pd.DataFrame | None,
    what_if: pd.DataFrame | None,
) -> None:
    """Write gaps.csv, the workbook and, if there are any, comparison.csv and what-if.csv."""
    results = {each.country: each.result for each in outcomes if each.result is not None}
    series = pd.concat(
        {name: whole_series(result) for name, result in results.items()}, names=["country"]
    )
    sheets = {title: series[column].unstack("country") for title, column in _SHEETS.items()}
    sheets["Contributions"] = series.filter(regex="^(potential_growth|growth_from|gap$|gap_from)")
    try:
        for title, table in (("Comparison", comparison), ("What-if", what_if)):
            path = out / f"{title.lower()}.csv"
            if table is None:
                path.unlink(missing_ok=True)  # an earlier run's would pass for this one's
            else:
                write_csv(path, table)
                sheets[title] = table
        messages = pd.DataFrame(_messages(outcomes), columns=["country", "message"])
        sheets["Warnings"] = messages.set_index("country")
        write_csv(out / "gaps.csv", gaps_table(results, vintage))
        write_workbook(out / WORKBOOK, sheets)
    except OSError as error:
        raise InputError(
            f"{out}: the summaries cannot be written ({error.strerror}); is one open elsewhere?"
        ) from error


def _messages(outcomes: Sequence[CountryOutcome]) -> Iterator[tuple[str, str]]:
    for outcome in outcomes:
        result = outcome.result
        texts = (
            [*result.warnings, *(f"Note: {text}" for text in result.notes)]
            if result
            else [f"Failed: {outcome.failure}"]
        )
        yield from ((outcome.country, text) for text in texts)
