"""The Peru study's figures."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from gapcore.evaluation import dating
from gapcore.reporting.exhibits import Exhibits
from gapcore.results import style
from gapcore.results.posterior import plot_posterior
from gapcore.studies.peru import analysis as peru
from gapcore.studies.peru.exhibits.findings import PeruFindings, label

_TITLES = {
    "cycle_ar1": "First AR coefficient",
    "cycle_ar2": "Second AR coefficient",
    "cycle_var": "Variance of the cycle's shock",
    "slope_var": "Variance of the trend's shock",
    "correlation": "Correlation",
}


@style.style()
def add_figures(exhibits: Exhibits, findings: PeruFindings) -> None:
    _growth(exhibits, findings)
    _trend(exhibits, findings)
    _trend_growth(exhibits, findings)
    _gaps(exhibits, findings)
    _cycles(exhibits, findings)
    densities = plot_posterior(findings.main, _TITLES)
    exhibits.figure("densities", densities, "Priors and posteriors of UCUR2M for Peru")


def _legend(axes: Axes, columns: int) -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.99), ncols=columns, borderaxespad=0)


def _growth(exhibits: Exhibits, findings: PeruFindings) -> None:
    growth = peru.yearly_growth(findings.main)["total"]
    figure, (axes,) = style.new_figure(height=2.2)
    axes.bar(style.years(growth.index), growth, 0.25, color=style.SKY, label="Each quarter")
    style.draw_line(axes, growth.rolling(4).mean(), color=style.BLACK, label="Four-quarter mean")
    style.draw_zero(axes)
    axes.set_ylabel("Percent")
    _legend(axes, 2)
    note = "100 times the change in the log of adjusted GDP over four quarters."
    exhibits.figure("growth", figure, "Growth of Peru's real GDP", note)


def _trend(exhibits: Exhibits, findings: PeruFindings) -> None:
    series = 100 * np.log(findings.main.series[["observed", "trend"]])
    figure, (axes,) = style.new_figure(height=2.4)
    unadjusted = 100 * np.log(findings.unadjusted)
    style.draw_line(axes, unadjusted, color=style.GREY, ls="-", lw=0.5, label="Unadjusted GDP")
    style.draw_line(axes, series["observed"], color=style.BLUE, ls="-", label="Adjusted GDP")
    style.draw_line(axes, series["trend"], color=style.RED, ls="--", label="UCUR2M trend")
    axes.set_ylabel(f"100 log of index, {findings.base_year} = 100")
    axes.legend()
    exhibits.figure("trend", figure, "Peru's GDP and potential output", "Posterior mean.")


def _trend_growth(exhibits: Exhibits, findings: PeruFindings) -> None:
    figure, (axes,) = style.new_figure(height=2.4)
    for result in findings.gibbs.values():
        style.draw_line(axes, peru.yearly_growth(result)["trend"], label=label(result))
    clark = peru.yearly_growth(findings.models["clark"])["trend"]
    style.draw_line(axes, clark, color=style.GREY, ls="-", lw=0.6, zorder=1.5, label="Clark")
    style.draw_zero(axes)
    axes.set_ylabel("Percent")
    _legend(axes, 5)
    note = "Posterior means of 100 times the log change over four quarters."
    exhibits.figure("trend-growth", figure, "Growth of Peru's potential output", note)


def _gaps(exhibits: Exhibits, findings: PeruFindings) -> None:
    figure, (upper, lower) = style.new_figure(2, height=4.2, sharex=True)
    series = findings.main.series
    style.draw_band(upper, series["gap_lower"], series["gap_upper"])
    for name, result in findings.models.items():
        axes = upper if name in findings.gibbs else lower
        style.draw_line(axes, result.series["gap"], lw=1, label=label(result))
    for axes, title in ((upper, "The study's models"), (lower, "Their rivals")):
        style.draw_zero(axes)
        axes.set(title=title, ylabel="Percent of potential")
        _legend(axes, 4)
    note = "Posterior means under the study's priors, with UCUR2M's 90 % posterior band."
    exhibits.figure("gaps", figure, "Peru's output gap by model", note)


def _cycles(exhibits: Exhibits, findings: PeruFindings) -> None:
    gap, phases = findings.main.series["log_gap"], findings.phases
    contraction = dating.within(gap.index, phases[phases["phase"] == "contraction"])
    figure, (top, middle, bottom) = style.new_figure(3, height=5.2, sharex=True)
    shades = contraction, dating.within(gap.index, findings.recessions)
    for axes, flags, name in zip((top, middle), shades, ("Contraction", "Recession"), strict=True):
        style.shade_periods(axes, flags, name)
        style.draw_line(axes, gap, color=style.BLUE, ls="-", label="Gap")
        style.draw_zero(axes)
        axes.set_ylabel("Gap, 100 times log")
    turns = dating.turning_points(gap, findings.rule)
    for kind, marker, color in (("peak", "v", style.RED), ("trough", "^", style.GREEN)):
        points = turns.loc[turns["kind"] == kind, "gap"]
        style.draw_line(top, points, ls="", marker=marker, ms=4, color=color, label=kind.title())

    probability = findings.probabilities["contraction"].set_axis(gap.index)
    style.shade_periods(bottom, contraction, "Contraction of the mean gap")
    style.draw_band(bottom, pd.Series(0.0, gap.index), probability)
    style.draw_line(bottom, probability, color=style.BLUE, ls="-", label="Probability")
    bottom.set(ylim=(0, 1.02), ylabel="Share of posterior draws")
    titles = "Phases of the cycle", "Recessions", "Probability of contraction"
    for axes, title in zip((top, middle, bottom), titles, strict=True):
        axes.set_title(title)
        _legend(axes, 4)
    note = (
        "The gap is UCUR2M's posterior mean. A recession is two or more quarters of falling "
        "adjusted GDP. The probability comes from dating each posterior draw of the gap."
    )
    exhibits.figure("cycles", figure, "Peru's business cycles and recessions", note)
