"""From a table to the combined gap."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from gapcore.data.series import (
    find_column,
    get_series,
    outlier_mask,
    periods_per_year,
)
from gapcore.errors import EstimationError, InputError, Refusal
from gapcore.inference.run import Run
from gapcore.models.combined.pooling import growth_volatility, pool, revision_sd
from gapcore.models.combined.spec import CONSTANTS, FROM_GDP, CombinedSpec
from gapcore.models.forecasts import count_outturns
from gapcore.models.many import fit_many
from gapcore.models.plausibility import is_comparable
from gapcore.models.registry import conditional_band, run_method, spec_with_outliers
from gapcore.results.bands import band_diagnostics
from gapcore.results.record import Result, params_table

SHORT_SAMPLE_YEARS = 15


def estimate(
    data: pd.DataFrame, spec: CombinedSpec, run: Run, known: Mapping[str, Result] | None = None
) -> Result:
    """`known` holds members that need not be estimated again, if they have the right band."""
    observed = get_series(data, spec.column, run, method=spec.method)
    periods, year = observed.index, periods_per_year(observed.index)
    count = count_outturns(periods, spec)
    latest = periods[min(count, len(periods) - 1)]
    outturns = observed.mask(outlier_mask(periods, spec.outliers, run)).iloc[:count]
    volatility = growth_volatility(outturns)
    if len(periods) < SHORT_SAMPLE_YEARS * year:
        run.warn(
            f"The sample is shorter than {SHORT_SAMPLE_YEARS} years, and the band was calibrated "
            "on longer ones: it may be too narrow."
        )

    table = data.drop(columns=observed.name).assign(gdp=observed)
    members = _estimate_members(table, spec, run, known or {})
    age = np.maximum(latest.ordinal - periods.asi8, 0) / year
    revision = revision_sd(volatility, age, spec.revision_size, spec.revision_half_life)
    series = pool({name: part.series for name, part in members.items()}, observed, revision, spec)
    params = {name: getattr(spec, name) for name in CONSTANTS} | {"volatility": volatility}
    is_sound = not all(part.diagnostics["implausible"] for part in members.values())
    diagnostics = {
        "members": ", ".join(members),
        "implausible": [] if is_sound else ["no member with a plausible gap"],
        "latest_probability_negative": series["probability_negative"].iloc[count - 1],
        **band_diagnostics("later-estimate"),
    }
    return Result(series, params_table(params), diagnostics=diagnostics, parts=members)


def default_members(table: pd.DataFrame) -> tuple[str, ...]:
    """The methods that need GDP alone, and those that the other columns allow."""

    def has_any(*names: str) -> bool:
        labels = (find_column(table, name) for name in names)
        return any(label is not None and table[label].notna().any() for label in labels)

    if not has_any("unemployment_rate"):
        return FROM_GDP
    if has_any("employment", "resident_employment") and has_any("capital", "investment"):
        return (*FROM_GDP, "okun", "production-function")
    return (*FROM_GDP, "okun")


def _comparable(members: dict[str, Result], run: Run) -> dict[str, Result]:
    """The members that are plausible and whose band says something; if none is, all of them."""
    kept = {name: part for name, part in members.items() if is_comparable(part)}
    if not kept:
        return members
    for name in (name for name in members if name not in kept):
        reasons = members[name].diagnostics["implausible"] or ["a band too wide to use"]
        run.note(f"{name} is left out of the combination: it has {'; '.join(reasons)}.")
    if len(kept) == 1:
        run.warn(f"Only {', '.join(kept)} gives a plausible gap, so nothing is combined.")
    return kept


def _estimate_members(
    table: pd.DataFrame, spec: CombinedSpec, run: Run, known: Mapping[str, Result]
) -> dict[str, Result]:
    """A default member that gives no gap is left out with a warning; a chosen one is an error.

    The members have the conditional bands to which `band_scale` was fitted. What a full band adds
    is mostly a shift of all periods, which later estimates share, and so is no revision.
    """
    shared = {"coverage": spec.coverage, "first_forecast": spec.first_forecast}
    specs = {
        name: spec_with_outliers(
            name,
            {**shared, **conditional_band(name), **spec.specs.get(name, {})},
            spec.outliers,
            run,
            f"specs.{name}",
        )
        for name in spec.methods or default_members(table)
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
    if len(members) < 2:
        reasons = " ".join(f"{name}: {error}" for name, error in failures.items())
        cause = f"needs two members that give a gap. {reasons}"
        if all(isinstance(error, InputError) for error in failures.values()):
            raise Refusal.by(spec.method, cause)
        raise EstimationError(f"{spec.method} {cause}")
    if rates := [name for name, part in members.items() if part.gap_unit != "percent"]:
        raise InputError(f"specs.{rates[0]}: a member's gap must be in percent of trend")
    if full := [name for name, part in members.items() if part.spec.get("band") == "full"]:
        run.warn(
            f"The band of {', '.join(full)} is full, but band_scale was fitted to conditional "
            "ones: the combined band is wider than its calibration."
        )

    if not spec.keep_implausible:
        members = _comparable(members, run)
    sources: dict[str, list[str]] = {}
    for name, part in members.items():
        for message in part.warnings:
            sources.setdefault(message, []).append(name)
    on_output = Run()  # doubts about output were raised already, under the column's own name
    get_series(table, "gdp", on_output, method=spec.method)
    for message, names in sources.items():
        if message not in (*run.warnings, *on_output.warnings):
            run.warn(f"{', '.join(names)}: {message}")
    return members
