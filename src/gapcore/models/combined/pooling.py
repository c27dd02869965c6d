"""The rules of `combined` and `ensemble`, on 100 times the log of output over its trend.

In both, gap[t] is the mean over the members that have a gap in t. `between` is the standard
deviation of these gaps, and `revision` is `revision_sd`. The bands are normal, with

    combined, for its later estimate   band_scale * sqrt(within^2 + between^2 + revision^2)
    ensemble, for its later estimate   revision
    ensemble, for the true gap         sqrt(hindsight^2 + between^2 + revision^2)

`within` is the root mean variance of the members that have a band. `hindsight` is the error that
no later data remove: `hindsight_size` times the volatility of growth.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtr

from gapcore.data.series import periods_per_year
from gapcore.errors import Refusal
from gapcore.models.combined.spec import CombinedSpec, EnsembleSpec
from gapcore.results.growth import yearly_percent
from gapcore.results.record import series_table
from gapcore.statespace.system import Array

VOLATILITY_YEARS = 20


def growth_volatility(levels: pd.Series, method: str = "combined") -> float:
    """The standard deviation, in percent, of a year's output over that of the year before.

    It covers the last `VOLATILITY_YEARS` and means the same at every frequency. Years with a
    missing value are left out.
    """
    year = periods_per_year(levels.index)
    growth = 100 * np.log(levels.rolling(year).mean()).diff(year)
    known = growth.dropna().iloc[-VOLATILITY_YEARS * year :]
    if len(known) < 3:
        raise Refusal.by(
            method,
            f"needs three yearly growth rates of '{levels.name}' that touch no missing "
            f"value, outlier or forecast, and there are {len(known)}",
        )
    return float(known.std())


def revision_sd(volatility: Array | float, age: Array, size: float, half_life: float) -> Array:
    """The size of the revision that still awaits an estimate `age` years before the data's end."""
    return np.asarray(size * volatility * 0.5 ** (age / half_life))


def log_gaps(
    members: Mapping[str, pd.DataFrame], periods: pd.PeriodIndex, column: str = "gap"
) -> pd.DataFrame:
    """By member, a column of percentages as 100 times the log."""
    logs = 100 * np.log1p(_side_by_side(members.values(), periods, column) / 100)
    return pd.DataFrame(logs, periods.rename("period"), list(members))


def pool(
    members: Mapping[str, pd.DataFrame], observed: pd.Series, revision: Array, spec: CombinedSpec
) -> pd.DataFrame:
    """`Result.series` of `combined` from each member's, whose bands have the spec's coverage."""
    gaps, lower, upper = (
        log_gaps(members, observed.index, column).to_numpy()
        for column in ("gap", "gap_lower", "gap_upper")
    )
    within = np.sqrt(np.nan_to_num(_mean(((upper - lower) / (2 * spec.band_width)) ** 2)))
    between = np.sqrt(_variance(gaps))
    sd = spec.band_scale * np.sqrt(within**2 + between**2 + revision**2)
    sources = {"within_sd": within, "between_sd": between, "revision_sd": revision}
    columns = _mean_with_band(members, observed, gaps, sd, spec.band_width, sources)
    return series_table(observed.index, **columns, potential_growth=_growth(members, observed)[0])


def ensemble(
    members: Mapping[str, pd.DataFrame],
    estimated: Sequence[pd.DataFrame],
    observed: pd.Series,
    revision: Array,
    volatility: float,
    spec: EnsembleSpec,
) -> pd.DataFrame:
    """`Result.series` of `ensemble` from each member's.

    Potential growth has a band if any method that was `estimated` has one. Its variance is the mean
    of those methods' variances, plus that among the members' estimates.
    """
    gaps = log_gaps(members, observed.index).to_numpy()
    between = np.sqrt(_variance(gaps))
    sd = np.sqrt((spec.hindsight_size * volatility) ** 2 + between**2 + revision**2)
    sources = {"log_gap_sd": sd, "between_sd": between, "revision_sd": revision}
    columns = _mean_with_band(members, observed, gaps, sd, spec.band_width, sources)
    growth, disagreement = _growth(members, observed)
    columns |= {
        "later_lower": _percent(columns["log_gap"] - spec.band_width * revision),
        "later_upper": _percent(columns["log_gap"] + spec.band_width * revision),
        "potential_growth": growth,
    }
    if banded := [one for one in estimated if "potential_growth_lower" in one]:
        lower, upper = (
            _side_by_side(banded, observed.index, f"potential_growth_{end}")
            for end in ("lower", "upper")
        )
        half = np.sqrt(_mean(((upper - lower) / 2) ** 2) + spec.band_width**2 * disagreement)
        columns |= {
            "potential_growth_lower": growth - half,
            "potential_growth_upper": growth + half,
        }
    return series_table(observed.index, **columns)


def _growth(members: Mapping[str, pd.DataFrame], observed: pd.Series) -> tuple[Array, Array]:
    """The mean of the members' potential growth, and the variance among them.

    The mean trend jumps where a member joins or leaves. That is no growth, so each member counts
    only where it has a trend in both periods.
    """
    trends = _side_by_side(members.values(), observed.index, "trend")
    changes = np.diff(np.log(np.where(trends > 0, trends, np.nan)), axis=0, prepend=np.nan)
    mean, own = (yearly_percent(each, observed.index) for each in (_mean(changes), changes))
    return mean, _variance(own)


def _mean_with_band(
    members: Mapping[str, pd.DataFrame],
    observed: pd.Series,
    gaps: Array,
    sd: Array,
    band_width: float,
    sources: Mapping[str, Array],
) -> dict[str, Array]:
    mean, levels = _mean(gaps), observed.to_numpy()
    trend = levels * np.exp(-mean / 100)
    # Where output is missing, only some members have a trend, and fewer still a gap.
    interpolated = np.exp(_mean(np.log(_side_by_side(members.values(), observed.index, "trend"))))
    with np.errstate(divide="ignore", invalid="ignore"):  # a band of no width
        probability = ndtr(-mean / sd)
    return {
        "observed": levels,
        "trend": np.where(np.isnan(trend), interpolated, trend),
        "gap": _percent(mean),
        "gap_lower": _percent(mean - band_width * sd),
        "gap_upper": _percent(mean + band_width * sd),
        "probability_negative": probability,
        "log_gap": mean,
        **sources,
        "members": (~np.isnan(gaps)).sum(axis=1),
    }


def _side_by_side(tables: Iterable[pd.DataFrame], periods: pd.PeriodIndex, column: str) -> Array:
    """One column of each table, as (periods, tables)."""
    return np.column_stack([table[column].reindex(periods).to_numpy() for table in tables])


def _mean(values: Array) -> Array:
    """By row, over the values that are not missing; missing if all are."""
    count = (~np.isnan(values)).sum(axis=1)
    return np.asarray(np.nansum(values, axis=1) / np.where(count, count, np.nan))


def _variance(values: Array) -> Array:
    return _mean((values - _mean(values)[:, None]) ** 2)


def _percent(log_gap: Array) -> Array:
    return np.asarray(100 * np.expm1(log_gap / 100))
