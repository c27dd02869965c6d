"""The combination rule, on 100 times the log of output over its trend.

    gap[t] = the mean over the members that have a gap in t
    sd[t]  = band_scale * sqrt(within[t]^2 + between[t]^2 + revision[t]^2)

`within` is the root mean variance of the members that have a band, `between` the standard
deviation of the members' gaps, and `revision` is `revision_sd`.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import ndtr

from gapcore.data.series import periods_per_year
from gapcore.errors import Refusal
from gapcore.models.combined.spec import CombinedSpec
from gapcore.results.record import series_table
from gapcore.statespace.system import Array

VOLATILITY_YEARS = 20


def growth_volatility(levels: pd.Series) -> float:
    """The standard deviation, in percent, of a year's output over that of the year before.

    It covers the last `VOLATILITY_YEARS` and means the same at every frequency. Years with a
    missing value are left out.
    """
    year = periods_per_year(levels.index)
    growth = 100 * np.log(levels.rolling(year).mean()).diff(year)
    known = growth.dropna().iloc[-VOLATILITY_YEARS * year :]
    if len(known) < 3:
        raise Refusal.by(
            "combined",
            f"needs three yearly growth rates of '{levels.name}' that touch no missing "
            f"value, outlier or forecast, and there are {len(known)}",
        )
    return float(known.std())


def revision_sd(volatility: Array | float, age: Array, size: float, half_life: float) -> Array:
    """The size of the revision that still awaits an estimate `age` years before the data's end."""
    return np.asarray(size * volatility * 0.5 ** (age / half_life))


def pool(
    members: Mapping[str, pd.DataFrame], observed: pd.Series, revision: Array, spec: CombinedSpec
) -> pd.DataFrame:
    """`Result.series` from each member's, whose bands have the spec's coverage."""

    def in_logs(column: str) -> pd.DataFrame:
        gaps = pd.DataFrame({name: series[column] for name, series in members.items()})
        return 100 * np.log1p(gaps.reindex(observed.index) / 100)

    gaps = in_logs("gap")
    variances = ((in_logs("gap_upper") - in_logs("gap_lower")) / (2 * spec.band_width)) ** 2
    mean, between = gaps.mean(axis=1), gaps.std(axis=1, ddof=0)
    within = np.sqrt(variances.mean(axis=1).fillna(0))
    sd = spec.band_scale * np.sqrt(within**2 + between**2 + revision**2)
    trends = pd.DataFrame({name: series["trend"] for name, series in members.items()})
    # Where output is missing, only some members have a trend, and fewer still a gap.
    interpolated = np.exp(np.log(trends.reindex(observed.index)).mean(axis=1))
    return series_table(
        observed.index,
        observed=observed,
        trend=(observed * np.exp(-mean / 100)).fillna(interpolated),
        gap=_percent(mean),
        gap_lower=_percent(mean - spec.band_width * sd),
        gap_upper=_percent(mean + spec.band_width * sd),
        probability_negative=ndtr(-mean / sd),
        log_gap=mean,
        within_sd=within,
        between_sd=between,
        revision_sd=revision,
        members=gaps.count(axis=1),
    )


def _percent(log_gap: pd.Series) -> pd.Series:
    return 100 * np.expm1(log_gap / 100)
