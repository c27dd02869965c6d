"""The tables that a report takes from the data and derives from a result."""

import pandas as pd

from gapcore.data.series import find_column, get_series, periods_per_year
from gapcore.inference.run import Run
from gapcore.reporting.report.answer import is_plausible
from gapcore.results.plot import contributions_of
from gapcore.results.record import Result

_COLUMNS, _MOST_FORECASTS, _MOST_PARTS_OF_YEARS = 10, 3, 4
_IMF_GAP = "NGAP_NPGDP"  # its code in the World Economic Outlook
_LARGEST_PERCENT = 50  # no gap or balance is usually this large


def optional_column(table: pd.DataFrame, name: str, result: Result, run: Run) -> pd.Series | None:
    """A column in percent over the periods with a gap, unless it is absent or unusable."""
    if (column := find_column(table, name)) is None:
        return None
    periods = result.series["gap"].dropna().index
    if table[column].reindex(periods).isna().all():
        run.warn(f"'{name}' has no value from {periods[0]} to {periods[-1]}, so it is left out.")
        return None
    values = get_series(table, name, run, method="the report", kind="any", min_length=1)
    values = values.reindex(periods).dropna()
    if (usual := values.abs().median()) > _LARGEST_PERCENT:
        run.warn(f"'{name}' is left out: its usual size, {usual:g}, cannot be a percentage of GDP.")
        return None
    if len(values) > 3 and 0 < values.abs().max() < 0.2:
        run.warn(f"'{name}' is never beyond 0.2. If it is a fraction, multiply it by 100.")
    return values


def official_gap(table: pd.DataFrame, result: Result, run: Run) -> pd.Series | None:
    """The table's official gap. Its name is its author, or empty where that is unknown."""
    if (gap := optional_column(table, "official_gap", result, run)) is None:
        return None
    is_from_outlook = _IMF_GAP in table and table[_IMF_GAP].eq(gap).any()
    return gap.rename("the International Monetary Fund" if is_from_outlook else "")


def yearly_growth(levels: pd.Series) -> pd.Series:
    """In percent on a year earlier."""
    return 100 * (levels / levels.shift(periods_per_year(levels.index)) - 1)


def member_gaps(result: Result) -> pd.DataFrame:
    """The gap of each plausible member, over its own span."""
    gaps = {name: part.series["gap"] for name, part in result.parts.items() if is_plausible(part)}
    return pd.DataFrame(gaps, result.series.index)


def by_series(result: Result) -> pd.DataFrame | None:
    """The multivariate filter's gap by observed series, if it is plausible and reads several."""
    member = result.parts.get("mvf")
    parts = contributions_of(member) if member and is_plausible(member) else None
    if member is None or parts is None or parts.shape[1] < 2:
        return None
    # The parts are in logs. One factor for each period makes them add up to the gap in percent.
    factor = (member.series["gap"] / member.series["log_gap"]).fillna(1)
    return parts.mul(factor, axis="index")


def by_growth(result: Result) -> pd.DataFrame:
    """The yearly growth of GDP and of potential output, whose difference moves the gap."""
    columns = {"gdp_growth": "observed", "trend_growth": "trend"}
    return pd.DataFrame({name: yearly_growth(result.series[of]) for name, of in columns.items()})


def recent(series: pd.DataFrame, outturns: int) -> pd.DataFrame:
    """The last periods and the first forecasts of a table like `Result.series`.

    Quarters or months are preceded by whole years. These have the means of their periods, but the
    growth of the year's GDP and no probability.
    """
    year = periods_per_year(series.index)
    series = series.assign(
        gdp_growth=yearly_growth(series["observed"]),
        is_forecast=[float(row >= outturns) for row in range(len(series))],
    )
    if year == 1:
        return series.iloc[: outturns + _MOST_FORECASTS].tail(_COLUMNS).rename(index=str)
    periods = series.iloc[max(outturns - _MOST_PARTS_OF_YEARS, 0) : outturns + _MOST_FORECASTS - 1]
    groups = series.iloc[:outturns].groupby(series.index[:outturns].asfreq("Y"))
    years = groups.mean().where(groups.count() == year)
    years = years.assign(gdp_growth=yearly_growth(years["observed"]))
    years = years.drop(columns="probability_negative").dropna(subset="gap")
    both = [years.tail(_COLUMNS - len(periods)), periods]
    return pd.concat(part.rename(index=str) for part in both)
