"""The report's charts. Each draws on given axes, so that the paper can use it too."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from gapcore.data.series import periods_per_year
from gapcore.models.methods import label_of
from gapcore.reporting.report import tables
from gapcore.reporting.report.answer import coverage, growth_unit, is_plausible, latest, stated
from gapcore.results import plot, style
from gapcore.results.record import Result

_YEARS_OF_BARS = 12
_MARGIN = 0.55  # inches, for the axis
_LEGEND: dict[str, Any] = {
    "loc": "lower left",
    "bbox_to_anchor": (0, 1),
    "fontsize": 7,
    "borderaxespad": 0.2,
    "borderpad": 0.1,
    "columnspacing": 0.9,
    "handlelength": 1.4,
    "handletextpad": 0.4,
    "labelspacing": 0.3,
}
_THIN = {"ls": "-", "lw": 0.8}


def draw_gap(axes: Axes, result: Result, official: pd.Series | None = None) -> None:
    """The gap with its band, its latest value marked, and the official gap beside it."""
    is_recommended = is_plausible(result) and not result.spec["methods"]
    plot.draw_gap(axes, result, "Recommended estimate" if is_recommended else "Estimate")
    axes.collections[0].set_label(f"{coverage(result)} band")
    if official is not None:
        line = {"color": style.RED, "ls": "--", "marker": "." if len(official) < 5 else ""}
        style.draw_line(axes, official.reindex(result.series.index), label="Official", **line)
    now = result.series["gap"].loc[[latest(result).name]]
    style.draw_line(axes, now, color=style.BLUE, ls="", marker="o", ms=3.5)
    for shading in axes.patches:
        shading.set_label("Forecast")
    _finish(axes, "Percent of potential output")


def draw_growth(axes: Axes, result: Result) -> None:
    """Potential growth against that of GDP, whose extremes are cut off lest they flatten it."""
    actual = tables.yearly_growth(result.series["observed"])
    series = stated(result)
    potential = series["potential_growth"]
    ends = series.filter(like="potential_growth_").assign(actual=actual)
    low = min(potential.min(), ends.quantile(0.05).min(), 0)
    high = max(potential.max(), ends.quantile(0.95).max())
    low, high = low - 0.2 * (high - low), high + 0.2 * (high - low)
    label = "GDP growth" + ", extremes cut off" * bool(actual.min() < low or actual.max() > high)
    style.draw_line(axes, actual, color=style.GREY, label=label, **_THIN)
    plot.draw_growth(axes, result, series)
    style.draw_zero(axes)
    axes.set_ylim(max(low, axes.get_ylim()[0]), min(high, axes.get_ylim()[1]))
    _finish(axes, f"Percent {growth_unit(series.index[0])}")


def draw_budget(axes: Axes, result: Result, budget: pd.DataFrame) -> None:
    """The balance, and the adjusted one with its band."""
    budget = budget.reindex(pd.period_range(budget.index[0], budget.index[-1]))
    marker = "." if budget["adjusted"].count() < 5 else ""
    style.draw_band(axes, budget["adjusted_lower"], budget["adjusted_upper"])
    actual, adjusted = budget["budget_balance"], budget["adjusted"]
    style.draw_line(axes, actual, color=style.GREY, label="Actual", marker=marker, **_THIN)
    line = {"color": style.BLUE, "ls": "-", "marker": marker}
    style.draw_line(axes, adjusted, label="Cyclically adjusted", **line)
    style.draw_zero(axes)
    _shade_forecasts(axes, result, budget.index)
    _finish(axes, "Percent of GDP")


def draw_members(axes: Axes, result: Result) -> None:
    """Each member's gap, those that are set aside only if no other is left."""
    gaps = tables.member_gaps(result)
    if gaps.empty:
        gaps = pd.DataFrame({name: part.series["gap"] for name, part in result.parts.items()})
    for name, gap in gaps.items():
        style.draw_line(axes, gap, lw=0.9, label=label_of(name))
    style.draw_zero(axes)
    plot.shade_forecasts(axes, result)
    _finish(axes, "Percent of potential")


def draw_drivers(axes: Axes, result: Result) -> None:
    """The last years' gap by series, or else the growth in excess of potential that moves it."""
    count = _YEARS_OF_BARS * periods_per_year(result.series.index)
    if (parts := tables.by_series(result)) is None:
        growth = tables.by_growth(result)
        excess = growth["gdp_growth"] - growth["trend_growth"]
        excess = excess.loc[: latest(result).name].tail(count)
        width = 0.8 / periods_per_year(excess.index)
        label = "GDP growth less potential growth"
        axes.bar(style.years(excess.index), excess, width, color=style.BLUE, label=label)
        style.draw_zero(axes)
    else:
        style.draw_stacked(axes, parts.loc[: latest(result).name].tail(count))
        axes.lines[0].set_label("Multivariate filter")
    _finish(axes, "Points")


def draw_real_time(axes: Axes, result: Result, record: pd.DataFrame) -> None:
    """Each first estimate, with the range in which it was expected to settle, and today's."""
    at, today = style.years(record.index), result.series["gap"][record.index[0] : record.index[-1]]
    style.draw_line(
        axes, today, color=style.BLUE, ls="-", marker="." * (len(today) < 5), label="Today"
    )
    axes.plot(at, record["first"], color=style.RED, ls="", marker="o", ms=3, label="First estimate")
    ends = record["later_lower"], record["later_upper"]
    axes.vlines(at, *ends, color=style.RED, lw=2.5, alpha=0.25, label="Expected range")
    style.draw_zero(axes)
    _finish(axes, "Percent of potential")


def _shade_forecasts(axes: Axes, result: Result, periods: pd.PeriodIndex) -> None:
    style.shade_periods(axes, pd.Series(periods > result.outturns.index[-1], periods))


def _finish(axes: Axes, unit: str) -> None:
    """The unit at the side, whole years below, and the legend above in as few rows as fit."""
    axes.set_ylabel(unit)
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    axes.margins(x=0.015)
    figure, count = axes.figure, len(axes.get_legend_handles_labels()[1])
    grid = axes.get_gridspec()
    room = figure.bbox.width / (grid.ncols if grid else 1) - _MARGIN * figure.dpi
    for columns in range(count, 0, -1):
        if axes.legend(ncols=columns, **_LEGEND).get_window_extent().width <= room:
            break
