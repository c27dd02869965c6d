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
from gapcore.studies.pandemic.analysis import EARLY_ENDS, LAST_CALM_YEAR, Case

_TO = "\N{EN DASH}"
_SHOWN_FROM = "2012"
_CALM = slice("2015", LAST_CALM_YEAR)
_LABELS = {
    "ignored": "Taken as data",
    "declared": "Declared periods left out",
    "dropped": "Whole window left out",
    "scaled": "Shock scaled (the default)",
}
_LINES = {"scaled": (style.BLUE, "-"), "dropped": (style.GREEN, ":"), "ignored": (style.RED, "--")}
_REVISION, _END = ("Revision", f"{_CALM.start}{_TO}19"), ("Revision", "Latest gap")
_VARIANCE, _LOWEST = ("", "Cycle variance"), ("", "Lowest gap in 2020")


@style.style()
def add_all(exhibits: Exhibits, cases: Sequence[Case]) -> None:
    exhibits.figure(
        "gaps",
        _figure(cases),
        "Trend and gap under three treatments of the pandemic",
        "Shaded years are forecasts. Each band belongs to the fit with the scaled shock. "
        + band_note({_title(case): case.fits["scaled"] for case in cases}),
    )
    rows = {
        (_title(case), label): _effects(case, treatment)
        for case in cases
        for treatment, label in _LABELS.items()
    }
    index = pd.MultiIndex.from_tuples(rows, names=[None, "Treatment"])
    table = pd.DataFrame(rows.values(), index)
    table.columns = pd.MultiIndex.from_tuples(table.columns)
    exhibits.table(
        "effects",
        table,
        "What the pandemic does to the estimates",
        f"The first revision is the root-mean-square change of the gap in {_CALM.start}{_TO}"
        f"{_CALM.stop}, in points, from a fit on the data to {LAST_CALM_YEAR}. The second is the "
        f"mean absolute change, with all data, of the last gap of fits that end in "
        f"{listing(EARLY_ENDS)}. The cycle's variance, which for the production function is that "
        f"of TFP, is relative to the fit to {LAST_CALM_YEAR}. Gaps are in percent of trend.",
        digits={_LOWEST[1]: 1, _VARIANCE[1]: 1},
    )
    by_treatment = {name: table.xs(label, level=1) for name, label in _LABELS.items()}
    for name, effects in by_treatment.items():
        exhibits.number(f"variance_{name}", effects[_VARIANCE].max(), 1)
        exhibits.number(f"revision_{name}", effects[_REVISION].mean(), 2)
        exhibits.number(f"end_{name}", effects[_END].mean(), 2)
    scaled, dropped = by_treatment["scaled"], by_treatment["dropped"]
    exhibits.number("smallest_fall", -scaled[_LOWEST].max(), 0)
    exhibits.number("largest_fall", -scaled[_LOWEST].min(), 0)
    comparisons = {
        "steadier": scaled[_REVISION] < by_treatment["ignored"][_REVISION],
        "better_end": scaled[_END] < dropped[_END],
    }
    countries = pd.Index([name_of(case.country) for case in cases])
    countries = countries.str.replace(r"^(United|Netherlands)", r"the \1", regex=True)
    for name, holds in comparisons.items():
        exhibits.value(name, listing(countries[holds.to_numpy()], empty=""))
        exhibits.value(f"not_{name}", listing(countries[~holds.to_numpy()], empty=""))
    exhibits.value("declared", "; ".join(_periods(case, "declared") for case in cases))
    exhibits.value("windows", "; ".join(_periods(case, "scaled") for case in cases))
    for case in cases:
        exhibits.gap(case.fits["scaled"], case.country, vintage=case.vintage)
        for treatment, label in _LABELS.items():
            exhibits.warn(f"{name_of(case.country)} ({label.lower()})", case.fits[treatment])


def _title(case: Case) -> str:
    return f"{name_of(case.country)}, {label_of(case.fits['declared'].method)}"


def _periods(case: Case, treatment: str) -> str:
    """The country with the first and last of a treatment's outliers."""
    periods = case.fits[treatment].diagnostics.get("outliers") or ["none"]
    return f"{name_of(case.country)} {_TO.join(dict.fromkeys([periods[0], periods[-1]]))}"


def _cycle_variance(result: Result) -> float:
    return float(result.parts.get("tfp", result).params["estimate"].get("cycle_var", np.nan))


def _effects(case: Case, treatment: str) -> dict[tuple[str, str], float]:
    result, before = case.fits[treatment], case.fits["before"]
    gap = result.series["gap"]
    early = (case.fits[f"{treatment}-to-{end}"].series["gap"].dropna() for end in EARLY_ENDS)
    return {
        _REVISION: float(np.sqrt(((gap - before.series["gap"]).loc[_CALM] ** 2).mean())),
        _END: float(np.mean([abs(gap[then.index[-1]] - then.iloc[-1]) for then in early])),
        _VARIANCE: _cycle_variance(result) / _cycle_variance(before),
        _LOWEST: gap.loc["2020":"2020"].min(),
    }


def _figure(cases: Sequence[Case]) -> Figure:
    figure, grid = style.new_figure(2, len(cases), height=4.1, sharex="col")
    for case, levels, gaps in zip(cases, grid, grid[len(cases) :], strict=False):
        shown = {name: case.fits[name].series[_SHOWN_FROM:] for name in _LINES}
        scaled = shown["scaled"]
        base = scaled["observed"].loc[LAST_CALM_YEAR:LAST_CALM_YEAR].mean() / 100
        style.draw_line(levels, scaled["observed"] / base, label="GDP", color=style.BLACK, ls="-")
        levels.set_title(_title(case))
        draw_gap(gaps, Result(scaled))
        for name, (color, dash) in _LINES.items():
            line = {"color": color, "linestyle": dash}
            style.draw_line(levels, shown[name]["trend"] / base, label=_LABELS[name], **line)
            style.draw_line(gaps, shown[name]["gap"], **line)
        gaps.set_ylabel("")
        gaps.locator_params(axis="x", nbins=4)
        if case.first_forecast:
            forecasts = pd.Series(scaled.index.year >= case.first_forecast, scaled.index)
            style.shade_periods(levels, forecasts, "Forecast")
            style.shade_periods(gaps, forecasts)
    grid[0].set_ylabel(f"GDP and trend, {LAST_CALM_YEAR} = 100")
    grid[len(cases)].set_ylabel("Gap, percent of trend")
    legend = grid[len(cases) - 1].get_legend_handles_labels()
    figure.legend(*legend, loc="outside lower center", ncols=5)
    return figure
