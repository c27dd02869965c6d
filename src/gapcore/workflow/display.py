"""Sentences and small figures for notebooks. The paper's figures are in each study's exhibits."""

from collections.abc import Mapping
from html import escape
from typing import TypeAlias

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gapcore.results import plot, style
from gapcore.results.record import Result

Lines: TypeAlias = Mapping[str, pd.Series] | pd.DataFrame
"""Series by period, under the names that the legend gives them."""

_HEIGHT = 2.3  # inches
_LEGEND_COLUMNS = 5


def say(text: str) -> None:
    """Show a computed sentence as prose. No character in it is read as markup or as an equation."""
    from IPython.display import display

    paragraph = f'<p class="tex2jax_ignore mathjax_ignore">{escape(text)}</p>'
    display({"text/plain": text, "text/html": paragraph}, raw=True)


@style.style()
def draw_lines(lines: Lines, title: str, unit: str) -> Figure | None:
    """Series over time in one panel, or nothing if there are none."""
    if not len(lines):
        return None
    figure, (axes,) = style.new_figure(height=_HEIGHT)
    for label, series in lines.items():
        style.draw_line(axes, series, label=label)
    axes.set(title=title, ylabel=unit)
    _add_legend(figure, axes)
    return figure


@style.style()
def draw_gap(result: Result, title: str, beside: Lines | None = None) -> Figure:
    """A result's gap with its band, and any other gaps to compare it with."""
    figure, (axes,) = style.new_figure(height=_HEIGHT)
    plot.draw_gap(axes, result, result.method)
    others: Lines = {} if beside is None else beside
    for (label, series), color in zip(others.items(), style.PALETTE[1:], strict=False):
        style.draw_line(axes, series, label=label, color=color, linestyle="--")
    axes.set_title(title)
    _add_legend(figure, axes)
    return figure


@style.style()
def draw_columns(table: pd.DataFrame, most: int = 6) -> Figure:
    """A table's first `most` columns over time, each in a panel with a scale of its own."""
    table = table.iloc[:, :most]
    across = 2 if table.shape[1] == 4 else min(table.shape[1], 3)
    down = -(-table.shape[1] // across)
    figure, panels = style.new_figure(down, across, height=0.4 + 1.4 * down)
    for axes, (name, series) in zip(panels, table.items(), strict=False):
        style.draw_line(axes, series)
        axes.locator_params(axis="x", nbins=5)
        axes.set_title(str(name))
    for unused in panels[table.shape[1] :]:
        unused.remove()
    return figure


def _add_legend(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=_LEGEND_COLUMNS)
