"""All that a country's report states, as tables."""

from dataclasses import dataclass

import pandas as pd

from gapcore.errors import InputError
from gapcore.evaluation.revision import PARTS, explain
from gapcore.inference.run import Run
from gapcore.models.registry import run_method
from gapcore.models.spec import Spec
from gapcore.reporting.report import cut_short, doubts
from gapcore.reporting.report.budget import Elasticity, adjust_balance, choose_elasticity
from gapcore.reporting.report.tables import official_gap, optional_column
from gapcore.results.record import Result


@dataclass(frozen=True)
class Release:
    """One release of a country's data, and the spec to estimate on it.

    Attributes:
        source: where the table comes from, in words that follow "come from".
        warnings, notes: those of its reading.
    """

    table: pd.DataFrame
    spec: Spec
    source: str
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Change:
    """What has changed since the previous release.

    Attributes:
        table: by period, the `previous` gap, the parts of its change and the gap `now`, in percent.
    """

    source: str
    previous: Result
    table: pd.DataFrame


@dataclass(frozen=True)
class Budget:
    """The table of `adjust_balance`, and the semi-elasticity behind it."""

    table: pd.DataFrame
    elasticity: Elasticity


@dataclass(frozen=True)
class Assessment:
    """A country's recommended gap, and what its report sets beside it.

    Attributes:
        official: the table's `official_gap`, if it has one.
        doubt: why a plausible gap is too uncertain to guide policy; empty if it is not.
        real_time: the table of `cut_short.replay`.
        warnings, notes: those of the result and of everything else.
    """

    label: str
    source: str
    result: Result
    doubt: str
    official: pd.Series | None
    real_time: pd.DataFrame
    budget: Budget | None
    change: Change | None
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def assess(
    release: Release,
    label: str,
    run: Run,
    *,
    code: str | None = None,
    semi_elasticity: float | None = None,
    previous: Release | None = None,
) -> Assessment:
    """Estimate the gap, and all else that the table allows. `code` is the country's ISO code."""
    run.take_over(Run(warnings=list(release.warnings), notes=list(release.notes)))
    result = run_method(release.table, release.spec, run)
    run = Run(run.seed, run.progress, list(result.warnings), list(result.notes))
    official = official_gap(release.table, result, run)
    budget = None
    if (balance := optional_column(release.table, "budget_balance", result, run)) is not None:
        outturns = release.table.loc[: result.outturns.index[-1]]
        elasticity = choose_elasticity(semi_elasticity, code, outturns, run)
        budget = Budget(adjust_balance(balance, result.series, elasticity.value), elasticity)
    elif semi_elasticity is not None:
        run.warn("The semi-elasticity is not used, since there is no budget_balance to adjust.")
    change = _change(previous, release, result, run) if previous else None
    real_time = cut_short.replay(release.table, result, run)
    doubt = doubts.grave_doubt(result, real_time, run)
    doubts.warn_of_latest_shock(result, run)
    doubts.warn_of_old_unemployment(release.table, result, run)
    doubts.warn_of_unread_columns(release.table, result, run)
    found = result, doubt, official, real_time, budget, change
    return Assessment(label, release.source, *found, tuple(run.warnings), tuple(run.notes))


def _change(previous: Release, release: Release, result: Result, run: Run) -> Change:
    try:
        revision = explain(
            previous.table, release.table, previous.spec, release.spec, Run(run.seed, run.progress)
        )
    except InputError as error:
        raise InputError(f"against {previous.source}: {error}") from error
    for message in (*previous.warnings, *revision.old.warnings):
        if message not in run.warnings:
            run.warn(f"In the previous release: {message}")
    for message in revision.notes:
        run.note(message)
    steps = revision.table
    before, now = (one.series["gap"].reindex(steps.index) for one in (revision.old, result))
    # The parts are in logs. One factor for each period makes them add up to the change in percent.
    factor = ((now - before) / steps["total"]).where(steps["total"].abs() > 1e-9, 1 + now / 100)
    parts = steps[list(PARTS)].dropna(axis="columns", how="all").mul(factor, axis="index")
    table = pd.concat([before.rename("previous"), parts, now.rename("now")], axis="columns")
    return Change(previous.source, revision.old, table)
