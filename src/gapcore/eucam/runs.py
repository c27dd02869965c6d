"""Estimating the countries of a vintage, in one process or several."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pandas as pd

from gapcore.errors import GapcoreError, InputError
from gapcore.eucam.method import MethodSettings
from gapcore.eucam.translate import CountryRun, translate
from gapcore.eucam.vintage import Vintage
from gapcore.inference.run import Run
from gapcore.models.many import fit_many
from gapcore.models.registry import run_method
from gapcore.results.record import Result


@dataclass(frozen=True)
class CountryOutcome:
    """A country's result, or why it has none."""

    country: str
    case: CountryRun | None = None
    result: Result | None = None
    failure: str = ""


def estimate_case(case: CountryRun, seed: int, known: Mapping[str, Result] | None = None) -> Result:
    """What `gapcore estimate` gives on the case's files; `known` parts are not estimated again."""
    result = run_method(case.table, case.spec, Run(seed, warnings=list(case.notes)), known)
    return replace(result, parts={name: _without_draws(p) for name, p in result.parts.items()})


def _without_draws(part: Result) -> Result:
    """The parameters' draws would be most of a vintage's hundred megabytes."""
    return replace(part, tables={name: t for name, t in part.tables.items() if name != "draws"})


def whole_series(result: Result) -> pd.DataFrame:
    """The result's series followed by its medium term."""
    ahead = result.tables.get("forecast")
    return (
        result.series if ahead is None else pd.concat([result.series, ahead[result.series.columns]])
    )


def save_case(case: CountryRun, result: Result, folder: Path) -> None:
    """The saved result, with the spec and table that give it."""
    result.save(folder)
    try:
        case.save(folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror})") from error


def run_countries(
    vintage: Vintage,
    method: MethodSettings,
    countries: Sequence[str],
    seed: int,
    out: Path,
    jobs: int = 1,
) -> Iterator[CountryOutcome]:
    """Estimate each country and save it in its folder under `out`, in the order they finish.

    Every country starts from the same seed, so that its result depends on no other.
    """
    cases = {}
    for country in countries:
        try:
            cases[country] = translate(vintage, method, country)
        except GapcoreError as error:
            yield CountryOutcome(country, failure=str(error))
    fits = {country: partial(_run, case, seed, out) for country, case in cases.items()}
    for attempt in fit_many(fits, jobs):
        yield CountryOutcome(
            attempt.name, cases[attempt.name], attempt.result, str(attempt.error or "")
        )


def _run(case: CountryRun, seed: int, out: Path) -> Result:
    result = estimate_case(case, seed)
    save_case(case, result, out / case.country)
    return result
