"""The one figure style: Okabe and Ito's colour-blind-safe palette, and repeatable files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gapcore.files import atomic_path

BLUE, RED, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, BLACK, GREY = "#E69F00", "#56B4E9", "#222222", "#8A8A8A"
PALETTE = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY, BLACK, GREY)
DASHES = ("-", "--", "-.", ":") * 2
TEXT_WIDTH = 6.3  # inches: figures enter the paper unscaled
_LABELS = {"tfp": "TFP", "hours": "Hours per worker"}

_RC: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE) + cycler(linestyle=DASHES),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 8.5,
    "axes.formatter.useoffset": False,
    "font.size": 7.5,
    "grid.color": "#E6E6E6",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "savefig.dpi": 160,
    "svg.hashsalt": "gapcore",
    "text.parse_math": False,  # a dollar sign in a user's label stays one
}


@contextmanager
def style() -> Iterator[None]:
    """The context in which figures are drawn. It also works as a decorator: `@style()`.

    It starts from matplotlib's own defaults, so a user's `matplotlibrc` changes no figure.
    """
    with matplotlib.style.context(["default", _RC]):
        yield


def new_figure(
    rows: int = 1, columns: int = 1, height: float = 2.6, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the paper's text and `height` inches high, with its axes by row."""
    figure = Figure(figsize=(TEXT_WIDTH, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def years(periods: pd.PeriodIndex) -> np.ndarray:
    """Periods as positions on a time axis: 2019Q3 is 2019.5."""
    return np.asarray(periods.year + (periods.asfreq("M", "start").month - 1) / 12)


def draw_line(axes: Axes, series: pd.Series, **line: Any) -> None:
    """Draw a series over time."""
    axes.plot(years(series.index), series.to_numpy(), **line)
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))


def draw_band(
    axes: Axes, lower: pd.Series, upper: pd.Series, color: str = BLUE, label: str | None = None
) -> None:
    """Shade between two series over time; nothing is drawn for an empty band."""
    if lower.notna().any():
        axes.fill_between(
            years(lower.index), lower, upper, color=color, alpha=0.18, linewidth=0, label=label
        )


def draw_stacked(axes: Axes, parts: pd.DataFrame, order: Sequence[str] = ()) -> None:
    """Draw parts as stacked bars and their sum as a line. Colours follow the names in `order`."""
    positions = years(parts.index)
    width = 0.8 * (years(parts.index + 1)[0] - positions[0])
    above, below = np.zeros((2, len(parts)))
    for name, color in zip(order or parts.columns, cycle(PALETTE)):
        if name in parts:
            heights = parts[name].fillna(0).to_numpy()
            label = _LABELS.get(name) or name.replace("_", " ").capitalize()
            bottom = np.where(heights > 0, above, below)
            axes.bar(positions, heights, width, bottom, color=color, linewidth=0, label=label)
            above, below = above + heights.clip(0), below + heights.clip(max=0)
    axes.use_sticky_edges = False
    draw_line(axes, parts.sum(axis=1, min_count=1), color=BLACK, ls="-", label="Total")
    draw_zero(axes)


def draw_zero(axes: Axes) -> None:
    """Mark zero."""
    axes.axhline(0, color=GREY, linewidth=0.6, linestyle="-", zorder=1)


def shade_periods(axes: Axes, flags: pd.Series, label: str | None = None) -> None:
    """Shade the periods in which `flags` is true, such as recessions. Missing counts as false."""
    starts, ends = years(flags.index), years(flags.index + 1)
    half = (ends[0] - starts[0]) / 2
    edges = np.flatnonzero(np.diff(np.r_[0, flags.to_numpy(bool, na_value=False), 0]))
    for first, after in edges.reshape(-1, 2):
        span = starts[first] - half, ends[after - 1] - half
        axes.axvspan(*span, color=GREY, alpha=0.2, linewidth=0, label=label)
        label = None


def save_figure(figure: Figure, path: str | Path) -> None:
    """Write SVG or PNG, with the same bytes in every run."""
    metadata = {"Date": None} if Path(path).suffix == ".svg" else None
    with style(), atomic_path(path) as scratch:
        figure.savefig(scratch, metadata=metadata)
