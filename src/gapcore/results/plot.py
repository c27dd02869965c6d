"""The standard picture of any result."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gapcore.results import style
from gapcore.results.bands import band_label
from gapcore.results.record import Result


def draw_gap(axes: Axes, result: Result, label: str = "Gap", color: str = style.BLUE) -> None:
    """Draw a result's gap with its band."""
    series = result.series
    band = band_label(result.spec, result.diagnostics)
    style.draw_band(axes, series["gap_lower"], series["gap_upper"], color, band)
    style.draw_line(axes, series["gap"], color=color, linestyle="-", label=label)
    style.draw_zero(axes)
    axes.set_ylabel("Percent of trend" if result.gap_unit == "percent" else "Points")
    if mark := doubt_about(result):
        box = {"facecolor": "white", "edgecolor": style.RED, "linewidth": 0.6, "pad": 2}
        axes.text(0.02, 0.06, mark, transform=axes.transAxes, color=style.RED, bbox=box, zorder=5)


def doubt_about(result: Result) -> str:
    """The word or two that mark a result which is not to be relied on; else nothing."""
    if result.diagnostics.get("implausible"):
        return "Implausible"
    return "Band too wide" if result.diagnostics.get("band_too_wide") else ""


@style.style()
def plot_result(result: Result) -> Figure:
    """The observed series with its trend, above the gap with its band."""
    series = result.series
    figure, (levels, gap) = style.new_figure(2, 1, height=4.4, sharex=True)
    style.draw_line(levels, series["observed"], color=style.BLACK, linestyle="-", label="Observed")
    style.draw_line(levels, series["trend"], color=style.BLUE, linestyle="--", label="Trend")
    levels.set_title(f"Trend and gap by {result.method}")
    levels.set_ylabel("Units of the data")
    draw_gap(gap, result)
    levels.legend()
    gap.legend(ncols=2)
    return figure
