"""Why a gap has changed between two releases of the data.

With G(data; parameters) the log gap, and r the new values in the old table's periods:

    data_revisions = G(r; old) - G(old; old)
    new_data       = G(new; old) - G(r; old)
    parameters     = G(new; new) - G(new; old)

Sample means and scales count as parameters. A method whose parameters cannot be held is estimated
anew at each step, so that each of the first two parts includes its effect on them.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.names import STANDARD_COLUMNS, name_key
from gapcore.errors import GapcoreError, InputError
from gapcore.evaluation.between_releases import aligned, level_columns, rebasing, revised
from gapcore.inference.run import Run
from gapcore.models.forecasts import count_outturns
from gapcore.models.methods import METHODS
from gapcore.models.registry import parse_spec, run_method, table_for
from gapcore.models.spec import NO_FORECASTS, Spec
from gapcore.results.record import Result

PARTS = ("data_revisions", "new_data", "parameters")
_SAME_GAP = 1e-6


@dataclass(frozen=True)
class Revision:
    """Two results, and by period the `PARTS` of the change in their gap and its `total`."""

    old: Result
    new: Result
    table: pd.DataFrame
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def explain(
    old_data: pd.DataFrame, new_data: pd.DataFrame, old_spec: Spec, new_spec: Spec, run: Run
) -> Revision:
    """Estimate on both tables, and take the steps between them with one seed."""
    if old_spec.method != new_spec.method:
        raise InputError(f"the old spec is for {old_spec.method}, the new for {new_spec.method}")
    old_data, new_data = aligned(
        table_for(old_data, old_spec, run), table_for(new_data, new_spec, run)
    )
    _check_comparable(old_data, new_data)
    old, new = _fit(old_data, old_spec, run, "old"), _fit(new_data, new_spec, run, "new")
    if old.gap_unit != new.gap_unit:
        raise InputError(f"the old gap is in {old.gap_unit}, and the new one in {new.gap_unit}")
    for label, result in (("old", old), ("new", new)):
        run.take_over(Run(warnings=list(result.warnings)), f"In the {label} data: ")

    levels = level_columns(old_data, new_data, _rates(old, old_data))
    in_old_units = new_data.copy()
    for name, factor in rebasing(old_data, new_data, levels).items():
        in_old_units[name] = new_data[name] / factor
        if _may_be_used(name, old, old_data):
            run.note(f"'{name}' is rebased by the factor {factor:.4g}, which is no revision.")
    outturns = count_outturns(old_data.index, parse_spec(old.spec))
    between = revised(old_data, in_old_units, outturns, levels)
    used = [name for name in old_data if _may_be_used(name, old, old_data)]
    _note_withdrawn(old_data[used].iloc[:outturns], between, run)

    def step(data: pd.DataFrame, keys: dict[str, Any], like: Result) -> pd.Series:
        """The gap under the old spec and `keys`, with the sample and the forecasts of `like`."""
        own = {key: like.spec[key] for key in ("start", "end")}
        own["first_forecast"] = like.spec["first_forecast"] or NO_FORECASTS
        result = run_method(data, parse_spec(old.spec | keys | own), Run(run.seed, run.progress))
        return log_gap(result)

    path = None
    if (held := _held_keys(old)) is not None:
        try:
            if (step(old_data, held, old) - log_gap(old)).abs().max() < _SAME_GAP:
                path = [step(between, held, old), step(in_old_units, held, new)]
        except GapcoreError as error:
            run.warn(f"The old parameters do not suit the new data: {error}")
    if path is None:
        run.warn(
            f"The parameters of {old.method} cannot be held fixed, so there are two parts, each "
            f"with its own effect on them{_sampling_noise(old)}."
        )
        try:
            path = [step(between, {}, old)]
        except InputError as error:
            raise InputError(f"the new data over the old periods: {error}") from error
    gaps = pd.concat([log_gap(old), *path, log_gap(new)], axis="columns").dropna()
    if gaps.empty:
        raise InputError("the old and the new data give no gap for the same period")
    parts = dict(zip(PARTS, np.diff(gaps).T, strict=False))
    table = pd.DataFrame(parts, gaps.index, PARTS, float).rename_axis("period")
    table["total"] = gaps.iloc[:, -1] - gaps.iloc[:, 0]
    return Revision(old, new, table, tuple(run.warnings), tuple(run.notes))


def log_gap(result: Result) -> pd.Series:
    """100 times the log of the series over its trend, or a rate's gap, over any horizon too."""
    gap = result.series["gap"]
    if result.spec.get("horizon") and "gap" in result.tables.get("forecast", ()):
        gap = pd.concat([gap, result.tables["forecast"]["gap"]])
    return gap if _is_rate(result) else 100 * np.log1p(gap / 100)


def _is_rate(result: Result) -> bool:
    return result.gap_unit == "points"


def _rates(result: Result, data: pd.DataFrame) -> list[str]:
    """The columns that the method takes for rates, whatever their names suggest."""
    rates = list(result.spec.get("rates", ()))
    if result.method == "mvf":
        rates.append(result.spec["unemployment"])
    if _is_rate(result):
        observed = result.series["observed"]
        numbers = data.select_dtypes("number").reindex(observed.index).astype(float)
        rates += [
            str(name) for name in numbers if np.allclose(numbers[name], observed, equal_nan=True)
        ]
    return rates


def _may_be_used(name: Hashable, result: Result, data: pd.DataFrame) -> bool:
    """Whether a column deserves a note: it is standard, the only one, or named in the spec."""
    is_named = repr(str(name)) in repr(result.spec)
    return name_key(name) in STANDARD_COLUMNS or data.shape[1] == 1 or is_named


def _fit(data: pd.DataFrame, spec: Spec, run: Run, label: str) -> Result:
    try:
        return run_method(data, spec, Run(run.seed, run.progress))
    except InputError as error:
        raise InputError(f"the {label} data: {error}") from error


def _check_comparable(old: pd.DataFrame, new: pd.DataFrame) -> None:
    spans = (
        f"the old data run from {old.index[0]} to {old.index[-1]}, and the new from {new.index[0]} "
        f"to {new.index[-1]}"
    )
    if old.index.freq != new.index.freq:
        raise InputError(f"{spans}: give both the same frequency")
    if old.index.intersection(new.index).empty:
        raise InputError(f"{spans}: they have no period in common")
    if new.index[-1] < old.index[-1]:
        raise InputError(f"{spans}: give the old data first, or cut them to the new ones' end")
    if old.columns.intersection(new.columns).empty:
        raise InputError(
            f"the old data have the columns {', '.join(map(str, old))}, and the new "
            f"{', '.join(map(str, new))}: give the same series the same name"
        )


def _held_keys(result: Result) -> dict[str, Any] | None:
    """The keys that hold the result's parameters, if its family can."""
    family = import_module(f"gapcore.models.{METHODS[result.method].family}.estimate")
    keys: dict[str, Any] | None = family.held_keys(result) if hasattr(family, "held_keys") else None
    return keys


def _sampling_noise(result: Result) -> str:
    is_sampled = any("draws" in one.tables for one in (result, *result.parts.values()))
    return ", and with the sampler's noise" if is_sampled else ""


def _note_withdrawn(outturns: pd.DataFrame, between: pd.DataFrame, run: Run) -> None:
    lost = outturns.notna() & between.reindex_like(outturns).isna()
    for name in lost.columns[lost.any()]:
        run.note(
            f"The new data lack {lost[name].sum()} of the old values of '{name}', which counts as "
            "a revision."
        )
