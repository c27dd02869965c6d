"""The standard picture of any result."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gapcore.errors import InputError
from gapcore.results import style
from gapcore.results.bands import band_label
from gapcore.results.growth import potential_growth
from gapcore.results.record import Result


def draw_gap(axes: Axes, result: Result, label: str = "Gap", color: str = style.BLUE) -> None:
    """Draw a result's gap with its band."""
    series = result.series
    band = band_label(result.spec, result.diagnostics)
    style.draw_band(axes, series["gap_lower"], series["gap_upper"], color, band)
    style.draw_line(axes, series["gap"], color=color, linestyle="-", label=label)
    if "gap_without_judgement" in series:
        unjudged = series["gap_without_judgement"]
        style.draw_line(axes, unjudged, color=style.RED, ls="--", label="Without judgement")
    style.draw_zero(axes)
    shade_forecasts(axes, result)
    axes.set_ylabel("Percent of trend" if result.gap_unit == "percent" else "Points")
    if mark := doubt_about(result):
        box = {"facecolor": "white", "edgecolor": style.RED, "linewidth": 0.6, "pad": 2}
        axes.text(0.02, 0.06, mark, transform=axes.transAxes, color=style.RED, bbox=box, zorder=5)


def shade_forecasts(axes: Axes, result: Result, label: str | None = None) -> None:
    """Shade the periods in which the result's data are forecasts."""
    if "is_forecast" in result.series:
        style.shade_periods(axes, result.series["is_forecast"], label)


def draw_growth(axes: Axes, result: Result, series: pd.DataFrame | None = None) -> None:
    """Draw potential growth, with its band if it has one. `series` replaces the result's own."""
    series = result.series if series is None else series
    if "potential_growth_lower" in series:
        style.draw_band(axes, series["potential_growth_lower"], series["potential_growth_upper"])
    # The first release's results lack the column.
    growth = series.get("potential_growth", potential_growth(series["trend"]))
    style.draw_line(axes, growth, color=style.BLUE, ls="-", label="Potential growth")
    shade_forecasts(axes, result)
    axes.set_ylabel("Percent a year")


def doubt_about(result: Result) -> str:
    """The word or two that mark a result which is not to be relied on; else nothing."""
    if result.diagnostics.get("implausible"):
        return "Implausible"
    return "Band too wide" if result.diagnostics.get("band_too_wide") else ""


@style.style()
def plot_result(result: Result) -> Figure:
    """The observed series with its trend, the gap with its band, and any potential growth."""
    series, rows = result.series, 3 if result.gap_unit == "percent" else 2
    figure, (levels, gap, *growth) = style.new_figure(rows, 1, 2.2 + 1.1 * rows, sharex=True)
    style.draw_line(levels, series["observed"], color=style.BLACK, linestyle="-", label="Observed")
    style.draw_line(levels, series["trend"], color=style.BLUE, linestyle="--", label="Trend")
    shade_forecasts(levels, result, "Forecast")
    levels.set_title(f"Trend and gap by {result.method}")
    levels.set_ylabel("Units of the data")
    draw_gap(gap, result)
    levels.legend()
    gap.legend(ncols=3)
    for axes in growth:
        draw_growth(axes, result)
        axes.legend()
    return figure


def contributions_of(result: Result) -> pd.DataFrame | None:
    """The parts of the gap, by observed series or by factor of production, if it has any."""
    by_factor = result.series.filter(regex="^gap_from_")
    if by_factor.shape[1]:
        return by_factor.rename(columns=lambda name: name.removeprefix("gap_from_"))
    return result.tables.get("contributions")


@style.style()
def plot_contributions(result: Result) -> Figure:
    """What the gap is made of and, for a production function, potential growth too."""
    if (parts := contributions_of(result)) is None:
        raise InputError(
            f"this {result.method} result holds no contributions; ensemble, mvf, production-function and "
            "the bivariate family give them"
        )
    of_growth = result.series.filter(regex="^growth_from_")
    panels = {"the gap": parts}
    if of_growth.shape[1]:
        by_factor = of_growth.rename(columns=lambda name: name.removeprefix("growth_from_"))
        panels["potential growth per period"] = by_factor
    figure, axes = style.new_figure(len(panels), 1, 0.8 + 2 * len(panels), sharex=True)
    names = list(dict.fromkeys(name for table in panels.values() for name in table))
    for one, (subject, table) in zip(axes, panels.items(), strict=True):
        style.draw_stacked(one, table, names)
        shade_forecasts(one, result, "Forecast")
        one.set(title=f"Contributions to {subject} by {result.method}", ylabel="Points")
    figure.legend(*axes[-1].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return figure
