"""Exhibits of the pandemic study."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gapcore.data.countries import name_of
from gapcore.models.methods import label_of
from gapcore.reporting.bands import band_note
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import listing
from gapcore.results import style
from gapcore.results.plot import draw_gap
from gapcore.results.record import Result
from gapcore.studies.pandemic.analysis import LAST_CALM_YEAR, Case

_TO = "\N{EN DASH}"
_SHOWN_FROM = "2012"
_CALM = slice("2015", LAST_CALM_YEAR)
_VARIANTS = {"ignored": "Not declared", "declared": "Declared"}


@style.style()
def add_all(exhibits: Exhibits, cases: Sequence[Case]) -> None:
    exhibits.figure(
        "gaps",
        _figure(cases),
        "Trend and gap with and without the pandemic declared as outliers",
        "Shaded years are forecasts. Each band belongs to the fit with declared outliers. "
        + band_note({_title(case): case.fits["declared"] for case in cases}),
    )
    rows = {
        (_title(case), label): _effects(case.fits[variant], case.fits["before"])
        for case in cases
        for variant, label in _VARIANTS.items()
    }
    table = pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows, names=[None, "Outliers"]))
    exhibits.table(
        "effects",
        table,
        "What the pandemic does to the estimates",
        f"The revision is the root-mean-square change of the gap in {_CALM.start}{_TO}"
        f"{_CALM.stop}, in points, from a fit on the data to {LAST_CALM_YEAR}. The cycle's "
        "variance, which for the production function is that of TFP, is relative to that fit. "
        "Gaps are in percent of trend.",
        digits={"Lowest gap in 2020": 1, "Latest gap": 1, "Cycle variance": 1},
    )
    ignored, declared = (table.xs(label, level=1) for label in _VARIANTS.values())
    for name, variant in (("ignored", ignored), ("declared", declared)):
        exhibits.number(f"variance_{name}", variant["Cycle variance"].max(), 1)
    exhibits.number("smallest_fall", -declared["Lowest gap in 2020"].max(), 0)
    exhibits.number("largest_fall", -declared["Lowest gap in 2020"].min(), 0)
    steadier = (declared["Revision"] < ignored["Revision"]).to_numpy()
    for name, flags in (("steadier", steadier), ("not_steadier", ~steadier)):
        countries = [name_of(case.country) for case, flag in zip(cases, flags, strict=True) if flag]
        exhibits.value(name, listing(countries) if countries else "")
    exhibits.value("declared", "; ".join(_declared(case) for case in cases))
    for case in cases:
        exhibits.gap(case.fits["declared"], case.country, vintage=case.vintage)
        for variant, label in _VARIANTS.items():
            exhibits.warn(f"{name_of(case.country)} ({label.lower()})", case.fits[variant])


def _title(case: Case) -> str:
    return f"{name_of(case.country)}, {label_of(case.fits['declared'].method)}"


def _declared(case: Case) -> str:
    fit = case.fits["declared"]
    sample = f"{name_of(case.country)}, from {fit.series.index[0]}"
    return f"{sample}: {listing(fit.spec['outliers'])}"


def _cycle_variance(result: Result) -> float:
    return float(result.parts.get("tfp", result).params["estimate"].get("cycle_var", np.nan))


def _effects(result: Result, before: Result) -> dict[str, float]:
    gap = result.series["gap"]
    return {
        "Revision": float(np.sqrt(((gap - before.series["gap"]).loc[_CALM] ** 2).mean())),
        "Cycle variance": _cycle_variance(result) / _cycle_variance(before),
        "Lowest gap in 2020": gap.loc["2020":"2020"].min(),
        "Latest gap": gap.dropna().iloc[-1],
    }


def _figure(cases: Sequence[Case]) -> Figure:
    figure, grid = style.new_figure(2, len(cases), height=4.1, sharex="col")
    for case, levels, gaps in zip(cases, grid, grid[len(cases) :], strict=False):
        declared, ignored = (
            case.fits[name].series[_SHOWN_FROM:] for name in ("declared", "ignored")
        )
        base = declared["observed"].loc[LAST_CALM_YEAR:LAST_CALM_YEAR].mean() / 100
        for series, label, color, dash in (
            (declared["observed"], "GDP", style.BLACK, "-"),
            (declared["trend"], "Outliers declared", style.BLUE, "-"),
            (ignored["trend"], "Not declared", style.RED, "--"),
        ):
            style.draw_line(levels, series / base, label=label, color=color, linestyle=dash)
        levels.set_title(_title(case))
        draw_gap(gaps, Result(declared))
        style.draw_line(gaps, ignored["gap"], color=style.RED, linestyle="--")
        gaps.set_ylabel("")
        gaps.locator_params(axis="x", nbins=4)
        if case.first_forecast:
            forecasts = pd.Series(declared.index.year >= case.first_forecast, declared.index)
            style.shade_periods(levels, forecasts, "Forecast")
            style.shade_periods(gaps, forecasts)
    grid[0].set_ylabel(f"GDP and trend, {LAST_CALM_YEAR} = 100")
    grid[len(cases)].set_ylabel("Gap, percent of trend")
    legend = grid[len(cases) - 1].get_legend_handles_labels()
    figure.legend(*legend, loc="outside lower center", ncols=4)
    return figure
