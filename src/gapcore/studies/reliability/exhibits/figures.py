"""The figures of the reliability study."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gapcore.evaluation.real_time import COMBINED, COMBINED_FROM_GDP, COMMISSION
from gapcore.reporting.exhibits import Exhibits
from gapcore.results import style
from gapcore.studies.reliability.analysis import EARLY, EU, JUDGED, LATE, WINDOWS
from gapcore.studies.reliability.exhibits.view import View, label_of, release_label

_TO = "\N{EN DASH}"
_BAR_COLOURS = {COMBINED: style.BLUE, COMMISSION: style.ORANGE}


@style.style()
def add_figures(exhibits: Exhibits, view: View, coverage: float) -> None:
    """All the study's figures; `coverage` is that of the combined band."""
    band = f"{100 * coverage:g} % band for the later estimate"
    note = (
        "Above, each real-time estimate uses only the vintage of GDP that was first published for "
        "its quarter. Below, bars are root mean squares of the later gap less the real-time one, "
        "and diamonds the standard deviation of the later gap: a bar that reaches its diamond is "
        "as much noise as signal."
    )
    exhibits.figure(
        "headline", _headline(view, band), "The output gap in real time, and later", note
    )
    note = (
        "Percent of trend. Shading is the real-time band, where the method has one: for the later "
        "estimate in the combined gap, the cycle's own spread in the Beveridge\N{EN DASH}Nelson "
        "filter, and otherwise the conditional band for the true gap. Methods with an asterisk "
        "need more than GDP, so they run on the final data cut at each date."
    )
    caption = f"United States, 2000{_TO}2019: each method in real time and later"
    exhibits.figure("paths", _paths(view), caption, note)
    if view.has_eu:
        caption = "The combined gap of each release's own year, by country"
        note = "Percent of trend. Countries are in the order of their real-time gap."
        exhibits.figure("countries", _countries(view, band), caption, note)


def _draw_real_time(axes: Axes, rows: pd.DataFrame, cbo: pd.Series, band: str) -> None:
    span = cbo.loc[rows.index[0] : rows.index[-1]]
    style.draw_zero(axes)
    style.draw_line(axes, rows["gap"], color=style.BLUE, linestyle="-", label="Real time", zorder=4)
    style.draw_band(axes, rows["gap_lower"], rows["gap_upper"], label=band)
    later = {"color": style.RED, "linestyle": (0, (3, 1)), "linewidth": 1.0, "zorder": 5}
    style.draw_line(axes, rows["final"], label="Later estimate", **later)
    style.draw_line(
        axes, span, color=style.BLACK, linestyle=":", linewidth=0.8, label="CBO, latest"
    )


def _headline(view: View, band: str) -> Figure:
    figure = Figure(figsize=(style.TEXT_WIDTH, 5.9), layout="constrained")
    grid = figure.add_gridspec(2, height_ratios=(1, 1.05))
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    axes = above.subplots()
    _draw_real_time(axes, view.pairs([EARLY, JUDGED, LATE], COMBINED), view.cbo, band)
    axes.set_title("The combined US output gap, as first estimated and as seen today")
    axes.set_ylabel("Percent of trend")
    axes.margins(x=0.01, y=0.1)
    axes.legend(ncols=4, loc="lower left", columnspacing=1.2)
    axes.axvline(2000, ymin=0.13, color=style.GREY, linewidth=0.8, linestyle="-")
    top = axes.get_xaxis_transform()
    for year, side, words in (
        (1999.4, "right", "rule fixed on these years"),
        (2000.6, "left", "judged on these"),
    ):
        axes.text(year, 0.98, words, ha=side, va="top", color="#555555", transform=top)

    panels = {JUDGED: f"Revisions: US vintages, 2000{_TO}2019"}
    if view.has_eu:
        countries = view.pairs(EU, COMMISSION)["country"].nunique()
        panels[EU] = f"Revisions: {countries} countries in AMECO"
    row = below.subplots(1, len(panels), squeeze=False)[0]
    for axes, (sample, title) in zip(row, panels.items(), strict=True):
        _draw_revisions(axes, view.scores(sample).drop(COMBINED_FROM_GDP, errors="ignore"))
        axes.set_title(title)
    below.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _draw_revisions(axes: Axes, scores: pd.DataFrame) -> None:
    scores = scores.sort_values("revision_rms", ascending=False)
    positions, sizes = np.arange(len(scores)), scores["revision_rms"]
    colours = [_BAR_COLOURS.get(method, "#BDBDBD") for method in scores.index]
    axes.barh(positions, sizes, 0.72, color=colours)
    axes.barh(0, 0, color="#BDBDBD", label="Size of the revision")
    spread = sizes / scores["noise_to_signal"]
    axes.scatter(spread, positions, 7, style.BLACK, marker="D", label="Size of the later gap")
    axes.set_yticks(positions, map(label_of, scores.index))
    for method, tick in zip(scores.index, axes.get_yticklabels(), strict=True):
        tick.set_fontweight("bold" if method in _BAR_COLOURS else "normal")
    axes.tick_params(axis="y", length=0, labelsize=6.8)
    axes.grid(axis="y", visible=False)
    axes.margins(y=0.01)
    axes.set_xlabel("Percentage points")


def _paths(view: View) -> Figure:
    samples = dict.fromkeys(view.scores(JUDGED).index, JUDGED)
    for method in view.single_methods(WINDOWS).index:
        samples.setdefault(method, WINDOWS)
    rows = math.ceil(len(samples) / 4)
    figure, panels = style.new_figure(rows, 4, height=0.4 + 1.35 * rows)
    for axes, (method, sample) in zip(panels, samples.items(), strict=False):
        _draw_real_time(axes, view.pairs(sample, method), view.cbo, "Band")
        axes.set_title(label_of(method) + "*" * (sample == WINDOWS), fontsize=7)
        axes.set_xticks([2000, 2010, 2020])
    for axes in panels[len(samples) :]:
        axes.remove()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def _countries(view: View, band: str) -> Figure:
    count = len(view.eu_samples)
    figure, panels = style.new_figure(count, 1, height=0.5 + 1.6 * count)
    final = release_label(view.releases[-1])
    for axes, (sample, label) in zip(panels, view.eu_samples.items(), strict=True):
        rows = view.pairs(sample, COMBINED).sort_values("gap")
        at, limits = np.arange(len(rows)), (rows["gap_lower"], rows["gap_upper"])
        style.draw_zero(axes)
        axes.scatter(at, rows["gap"], 12, style.BLUE, label="Real time", zorder=3)
        axes.vlines(at, *limits, label=band, color=style.BLUE, alpha=0.2, linewidth=6)
        axes.scatter(at, rows["final"], 14, style.RED, marker="x", label=final, zorder=4)
        official = f"Commission, {final}"
        axes.scatter(at, rows["official"], 36, style.BLACK, marker="_", label=official)
        axes.set_xticks(at, rows["country"], fontsize=5.8)
        axes.set_xlim(-0.7, len(rows) - 0.3)
        axes.grid(axis="x", visible=False)
        axes.set_title(label)
        axes.set_ylabel("Percent of trend")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
