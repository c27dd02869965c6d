"""Every country's production-function gap, beside the Commission's."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gapcore.data.ameco_folder import Unpacked
from gapcore.data.countries import name_of
from gapcore.reporting.bands import band_note
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import listing
from gapcore.results import style
from gapcore.results.plot import draw_gap
from gapcore.results.record import Result

_KINDS = {
    "traditional": "backward",
    "new-keynesian": "hybrid",
    "cubs": "CUBS",
    "univariate": "none",
}


@style.style()
def add_countries(
    exhibits: Exhibits, outcomes: Mapping[str, Result | str], vintage: Unpacked
) -> None:
    """`outcomes` holds each country's result, or the reason why it has none."""
    outcomes = dict(sorted(outcomes.items(), key=lambda item: name_of(item[0])))
    results = {code: result for code, result in outcomes.items() if isinstance(result, Result)}
    for code, outcome in outcomes.items():
        exhibits.warn(name_of(code), outcome if code in results else f"No gap: {outcome}")
    for code, result in results.items():
        exhibits.gap(result, code, vintage=vintage.name)
        exhibits.note(name_of(code), result.notes)

    year, season = vintage.name.split("-")
    exhibits.value("vintage", f"{season.capitalize()} {year}")
    exhibits.value("first_forecast", str(vintage.first_forecast))
    exhibits.number("countries", len(results), 0)
    groups = {
        "failed": [code for code in outcomes if code not in results],
        "without_cubs": [c for c, r in results.items() if "indicator" not in r.parts["tfp"].series],
        "implausible": [c for c, r in results.items() if r.diagnostics["implausible"]],
        "none_passed": [c for c, r in results.items() if not all(map(_passed, r.parts.values()))],
    }
    for name, codes in groups.items():
        exhibits.value(name, listing([name_of(code) for code in codes]) if codes else "")
    if not results:
        for name in ("countries", "distance", "selection"):
            exhibits.omit(name, "No country has a production-function gap")
        return

    bounded = [r for r in results.values() if any(map(_has_bound_variance, r.parts.values()))]
    exhibits.number("at_bound", len(bounded), 0)
    official = {code: vintage.published(code)["gap"] for code in results}
    exhibits.figure(
        "countries",
        _panels(results, official, vintage.first_forecast),
        "The production-function gap by country",
        "Percent of potential output, with its own scale in each panel. The years that AMECO "
        f"forecasts are shaded. {band_note(results)}",
    )
    _add_distance(exhibits, results, official, vintage.first_forecast)
    exhibits.table(
        "selection",
        pd.DataFrame({name_of(code): _models(r) for code, r in results.items()}).T.rename_axis(
            "Country"
        ),
        "The NAWRU and TFP models by country",
        "Trends: RW2 has a slope shock, local-linear a level shock too, and damped a slope that "
        "reverts to a mean. RAR(2) is an AR(2) with complex roots. An asterisk marks a model that "
        "was used although no candidate passed every check.",
    )


def _passed(part: Result) -> bool:
    return bool(part.diagnostics.get("selection_passed", True))


def _has_bound_variance(part: Result) -> bool:
    status = part.params.filter(like="_var", axis=0).get("status", ())
    return any(text.startswith("at ") for text in status)


def _models(result: Result) -> dict[tuple[str, str], str]:
    cells = {}
    for name, second in (("nawru", "Phillips curve"), ("tfp", "Indicator")):
        part = result.parts[name]
        chosen = part.spec | {"kind": "as given" if "indicator" in part.series else "univariate"}
        if "candidates" in part.tables:
            chosen = part.tables["candidates"].query("selected").iloc[0].to_dict()
        cells[name.upper(), "Trend"], cells[name.upper(), "Cycle"] = (
            chosen["trend"],
            chosen["cycle"],
        )
        kind = _KINDS.get(chosen["kind"], chosen["kind"])
        cells[name.upper(), second] = kind + ("" if _passed(part) else " *")
    return cells


def _panels(
    results: Mapping[str, Result], official: Mapping[str, pd.Series], first_forecast: int
) -> Figure:
    columns = min(len(results), 4)
    rows = math.ceil(len(results) / columns)
    height = min(8.0, 0.8 + 1.2 * rows)
    figure, grid = style.new_figure(rows, columns, height=height)
    periods = pd.period_range(
        min(result.series.index[0] for result in results.values()),
        max(result.series.index[-1] for result in results.values()),
    )
    # A few long samples would squeeze all the others.
    periods = periods[-40:]
    for axes, (code, result) in zip(grid, results.items(), strict=False):
        shown = replace(result, series=result.series.reindex(periods))
        draw_gap(axes, shown, "Our estimate")
        commission = official[code].reindex(periods)
        style.draw_line(axes, commission, color=style.RED, linestyle="--", label="Commission")
        style.shade_periods(axes, pd.Series(periods.year >= first_forecast, periods), "Forecast")
        axes.set(title=name_of(code), ylabel="", xlim=(periods[0].year, periods[-1].year + 0.5))
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 1.5, 2, 5, 10], integer=True))
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=True))
    for axes in grid[len(results) :]:
        axes.remove()
    figure.supylabel("Percent of potential", fontsize="medium")
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def _add_distance(
    exhibits: Exhibits, results: Mapping[str, Result], official: Mapping[str, pd.Series], year: int
) -> None:
    rows = {}
    for code, result in results.items():
        both = result.series.assign(official=official[code]).dropna(subset=["gap", "official"])
        if len(both) > 2:
            current = both.reindex([pd.Period(year, "Y")]).iloc[0]
            inside = both["official"].between(both["gap_lower"], both["gap_upper"])
            rows[name_of(code)] = {
                ("All years", "From"): str(both.index[0]),
                ("All years", "RMS distance"): np.sqrt(
                    ((both["gap"] - both["official"]) ** 2).mean()
                ),
                ("All years", "Correlation"): both["gap"].corr(both["official"]),
                ("All years", "In band, %"): 100 * inside.mean(),
                (f"Gap in {year}", "Ours"): current["gap"],
                (f"Gap in {year}", "Commission"): current["official"],
            }
    if not rows:
        exhibits.omit("distance", "The Commission publishes no gap for these countries")
        return
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Country")
    exhibits.table(
        "distance",
        table,
        "Distance from the Commission's published gap",
        "Points of potential output, over the years in which both gaps exist. “In band” is the "
        "share of years in which the Commission's gap lies inside our band, which is meant for "
        "the true gap and not for theirs.",
        digits={"In band, %": 0, "Ours": 1, "Commission": 1},
    )
    distance = table["All years", "RMS distance"]
    exhibits.number("median_distance", distance.median(), 1)
    exhibits.number("largest_distance", distance.max(), 1)
    exhibits.value("farthest", distance.idxmax())
    exhibits.number("median_correlation", table["All years", "Correlation"].median(), 2)
