"""The members of a mean of methods: which they are, their estimates, and which of them count."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.series import find_column, get_series, periods_per_year
from gapcore.errors import EstimationError, InputError, Refusal
from gapcore.inference.run import Run
from gapcore.models.combined.spec import FROM_GDP, OFFICIAL, CombinedSpec, EnsembleSpec, PoolSpec
from gapcore.models.many import fit_many
from gapcore.models.plausibility import WIDE_BAND, is_comparable
from gapcore.models.registry import conditional_band, run_method, spec_with_outliers
from gapcore.results.record import Result, series_table

_SMOOTHING = 100  # for annual data; its fourth-power scaling keeps the cycle's length
_EXTENSION_YEARS = 4  # of the HP filter's own forecast
_DECISIVE = 0.5  # points by which a member that is left out would have moved the latest gap
_MEAN_GROWTH_YEARS = 10  # lets the Beveridge-Nelson filter follow a slowdown


def default_members(table: pd.DataFrame) -> tuple[str, ...]:
    """Of `combined`: the methods that need GDP alone, and those that the other columns allow."""

    def has_any(*names: str) -> bool:
        labels = (find_column(table, name) for name in names)
        return any(label is not None and table[label].notna().any() for label in labels)

    if not has_any("unemployment_rate"):
        return FROM_GDP
    if has_any("employment", "resident_employment") and has_any("capital", "investment"):
        return (*FROM_GDP, "okun", "production-function")
    return (*FROM_GDP, "okun")


def ensemble_keys(per_year: int) -> dict[str, dict[str, Any]]:
    """By method, the keys that replace its defaults when it is a member of `ensemble`."""
    smoothing = _SMOOTHING * per_year**4
    return {
        "mvf": {"calibration": "pooled", "prices": "none"},
        "hp": {"smoothing": smoothing, "extend": _EXTENSION_YEARS * per_year},
        "hp-one-sided": {"smoothing": smoothing},
        "beveridge-nelson": {"mean_window": _MEAN_GROWTH_YEARS * per_year},
    }


def estimate_members(
    table: pd.DataFrame, spec: PoolSpec, run: Run, known: Mapping[str, Result]
) -> dict[str, Result]:
    """A default member that gives no gap is left out; a chosen one is an error.

    The members have conditional bands. What a full band adds is mostly a shift of all periods,
    which later estimates share, and so is no revision.
    """
    is_combined = isinstance(spec, CombinedSpec)
    names = spec.methods or (default_members(table) if is_combined else spec.candidates)
    own = {} if is_combined else ensemble_keys(periods_per_year(table.index))
    shared = {"coverage": spec.coverage, "first_forecast": spec.first_forecast}
    specs = {
        name: spec_with_outliers(
            name,
            {**shared, **conditional_band(name), **own.get(name, {}), **spec.specs.get(name, {})},
            spec.outliers,
            run,
            f"specs.{name}",
        )
        for name in names
        if name not in spec.columns
    }
    for name in sorted(spec.specs.keys() - specs.keys()):
        run.note(f"specs.{name} is not used: the table lacks the columns of that method.")

    def fit(name: str) -> Result:
        if name in known and known[name].spec.get("band") == getattr(specs[name], "band", None):
            return known[name]
        return run_method(table, specs[name], run.child(name))

    members, failures = {}, {}
    for attempt in fit_many({name: partial(fit, name) for name in specs}):
        if attempt.error is None or spec.methods:
            members[attempt.name] = attempt.required("the member")
        else:
            failures[attempt.name] = attempt.error
            run.warn(f"{attempt.name} is left out of the combination: {attempt.error}")
    if len(members) + (OFFICIAL in names) < 2:
        reasons = " ".join(f"{name}: {error}" for name, error in failures.items())
        cause = f"needs two members that give a gap. {reasons}"
        if all(isinstance(error, InputError) for error in failures.values()):
            raise Refusal.by(spec.method, cause)
        raise EstimationError(f"{spec.method} {cause}")
    if rates := [name for name, part in members.items() if part.gap_unit != "percent"]:
        raise InputError(f"specs.{rates[0]}: a member's gap must be in percent of trend")
    full = [name for name, part in members.items() if part.spec.get("band") == "full"]
    if full and is_combined:
        run.warn(
            f"The band of {', '.join(full)} is full, but band_scale was fitted to conditional "
            "ones: the combined band is wider than its calibration."
        )
    return members


def counted(members: dict[str, Result], spec: PoolSpec, run: Run) -> dict[str, Result]:
    """The members that are plausible; if none is, all of them.

    `combined` is built on its members' bands, so it also drops one whose band says nothing.
    """

    def counts(part: Result) -> bool:
        if isinstance(spec, EnsembleSpec):
            return not part.diagnostics["implausible"]
        return is_comparable(part)

    kept = {name: part for name, part in members.items() if counts(part)}
    if spec.keep_implausible or not kept:
        return members
    for name in (name for name in members if name not in kept):
        reasons = members[name].diagnostics["implausible"] or ["a band too wide to use"]
        run.note(f"{name} is left out of the combination: it has {'; '.join(reasons)}.")
    if dropped := {name: part for name, part in members.items() if name not in kept}:
        _warn_if_decisive(dropped, kept, run)
    if len(kept) == 1 and OFFICIAL not in (spec.methods or ()):
        run.warn(f"Only {', '.join(kept)} gives a plausible gap, so nothing is combined.")
    return kept


def _warn_if_decisive(dropped: Mapping[str, Result], kept: Mapping[str, Result], run: Run) -> None:
    """A member can fail the check for a fault long ago, and yet dissent about today."""
    period = max(part.outturns.index[-1] for part in kept.values())
    gaps = {
        name: part.series["gap"].get(period, np.nan) for name, part in {**kept, **dropped}.items()
    }
    latest = pd.Series(gaps).dropna()
    without = latest.drop(list(dropped), errors="ignore").mean()
    for name in latest.index.intersection(list(dropped)):
        with_it = latest.drop([other for other in dropped if other != name], errors="ignore").mean()
        if latest[name] * without < 0 and abs(with_it - without) > _DECISIVE:
            run.warn(
                f"{name} is left out as implausible, but puts the gap of {period} at "
                f"{latest[name]:+.1f} percent. With it, the methods' mean would be {with_it:+.1f} "
                f"and not {without:+.1f}."
            )


def pass_on_warnings(
    members: Mapping[str, Result],
    estimated: Mapping[str, Result],
    table: pd.DataFrame,
    spec: PoolSpec,
    run: Run,
) -> None:
    """Raise each of the members' warnings once, with the names of those that gave it.

    Of the methods that were `estimated` but left out, only the doubts about a column are raised.
    """
    sources: dict[str, list[str]] = {}
    for name, part in estimated.items():
        for message in part.warnings:
            # The ensemble's bands do not rest on those of its members.
            matters = isinstance(spec, CombinedSpec) or not message.startswith(WIDE_BAND)
            if matters and (name in members or message.startswith("'")):
                sources.setdefault(message, []).append(name)
    if find_column(table, "unemployment_rate") is not None and "mvf" in estimated:
        if "mvf" not in members and isinstance(spec, EnsembleSpec) and not spec.methods:
            run.note(
                "The unemployment rate is not used, since only the multivariate filter reads it."
            )
        elif "unemployment" not in estimated["mvf"].diagnostics["series"]:
            run.note("The unemployment rate is not used; the notes of the member mvf say why.")
    on_output = Run()  # doubts about output were raised already, under the column's own name
    get_series(table, "gdp", on_output, method=spec.method)
    for message, names in sources.items():
        if message not in (*run.warnings, *on_output.warnings):
            run.warn(f"{', '.join(names)}: {message}")


def official_series(
    table: pd.DataFrame, members: Mapping[str, Result], spec: PoolSpec, run: Run
) -> pd.DataFrame:
    """The table's official gap, in percent of potential, in the shape of a member's series."""
    gap = get_series(table, OFFICIAL, run, method=spec.method, kind="any", min_length=1)
    if (gap <= -100).any():
        raise InputError(f"'{OFFICIAL}' is {gap.min():g} in {gap.idxmin()}, which is no percent")
    largest = min(part.series["gap"].reindex(gap.index).abs().max() for part in members.values())
    if gap.abs().max() < largest / 20:
        run.warn(
            f"'{OFFICIAL}' never exceeds {gap.abs().max():.2g} in size. It must be in percent: if "
            "it holds fractions, multiply it by 100."
        )
    trend = table["gdp"].reindex(gap.index) / (1 + gap / 100)
    return series_table(gap.index, trend=trend, gap=gap)
