"""From a table to the mean of several methods' gaps."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from gapcore.data.series import get_series, outlier_mask, periods_per_year
from gapcore.inference.run import Run
from gapcore.models.combined import members, pooling
from gapcore.models.combined.members import default_members as default_members
from gapcore.models.combined.spec import OFFICIAL, CombinedSpec, EnsembleSpec
from gapcore.models.forecasts import count_outturns
from gapcore.models.judgement.shifts import without_shifts
from gapcore.results.bands import band_diagnostics
from gapcore.results.record import Result, params_table

SHORT_SAMPLE_YEARS = 15


def estimate(
    data: pd.DataFrame,
    spec: CombinedSpec | EnsembleSpec,
    run: Run,
    known: Mapping[str, Result] | None = None,
) -> Result:
    """`known` holds members that need not be estimated again, if they have the right band."""
    observed = get_series(data, spec.column, run, method=spec.method)
    periods, year = observed.index, periods_per_year(observed.index)
    count = count_outturns(periods, spec)
    latest = periods[min(count, len(periods) - 1)]
    outturns = observed.mask(outlier_mask(periods, spec.outliers, run)).iloc[:count]
    pooling.growth_volatility(outturns, spec.method)  # refuses a sample that is too short
    if len(periods) < SHORT_SAMPLE_YEARS * year:
        run.warn(
            f"The sample is shorter than {SHORT_SAMPLE_YEARS} years, and the band was calibrated "
            "on longer ones: it may be too narrow."
        )

    table = data.drop(columns=observed.name).assign(gdp=observed)
    estimated = members.estimate_members(table, spec, run, known or {})
    parts = members.counted(estimated, spec, run)
    members.pass_on_warnings(parts, estimated, table, spec, run)
    paths = {name: part.series for name, part in parts.items()}
    if OFFICIAL in (spec.methods or ()):
        paths[OFFICIAL] = members.official_series(table, parts, spec, run)

    volatility = pooling.growth_volatility(without_shifts(outturns, estimated), spec.method)
    age = np.maximum(latest.ordinal - periods.asi8, 0) / year
    revision = pooling.revision_sd(volatility, age, spec.revision_size, spec.revision_half_life)
    params = {"revision_size": spec.revision_size, "revision_half_life": spec.revision_half_life}
    if isinstance(spec, CombinedSpec):
        result = Result(pooling.pool(paths, observed, revision, spec))
        params["band_scale"], band = spec.band_scale, band_diagnostics("later-estimate")
    else:
        every = [one.series for one in estimated.values()]
        series = pooling.ensemble(paths, every, observed, revision, volatility, spec)
        shares = pooling.log_gaps(paths, periods).div(series["members"], axis="index")
        result = Result(series, tables={"contributions": shares.fillna(0)})
        params["hindsight_size"], band = spec.hindsight_size, band_diagnostics("ensemble")
    is_sound = not all(part.diagnostics["implausible"] for part in parts.values())
    diagnostics = {
        "members": ", ".join(paths),
        "implausible": [] if is_sound else ["no member with a plausible gap"],
        "latest_probability_negative": result.series["probability_negative"].iloc[count - 1],
        **band,
    }
    params["volatility"] = volatility
    return replace(result, params=params_table(params), diagnostics=diagnostics, parts=parts)
