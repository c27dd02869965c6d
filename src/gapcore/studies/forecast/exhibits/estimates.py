"""The models on the whole sample: figures 1 to 6 and table 5 of Uzeda (2018), and our checks."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gapcore.models.inflation.model import annualised_inflation
from gapcore.models.inflation.modes import REGIONS
from gapcore.models.inflation.reduced_form import is_attainable
from gapcore.models.inflation.variants import PARAMETERS, VARIANTS
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import MINUS
from gapcore.results import style
from gapcore.results.record import Result
from gapcore.studies.forecast.exhibits.labels import MODELS, SERIES, in_sentence

Fits = Mapping[str, Result]
"""By model, the disturbance sampler's result. Its part `smc` is by sequential Monte Carlo."""

_SHADING = "Shading marks NBER recessions."
_SHOCKS = {"eta": "level", "zeta": "growth"}


@style.style()
def add_all(exhibits: Exhibits, prices: pd.DataFrame, recessions: pd.Series, fits: Fits) -> None:
    """Add the exhibits; the fits are of the first column of `prices`."""
    series = SERIES[prices.columns[0]]
    flags = recessions[str(prices.index[0].year) : str(prices.index[-1].year)]
    exhibits.value("series", series)
    exhibits.value("span", f"{prices.index[0]} to {prices.index[-1]}")
    exhibits.figure(
        "regions",
        _regions(),
        "The moving averages that a local linear trend can have",
        "The triangle holds the invertible MA(2) models of the change in inflation. The shaded "
        "part is attainable under each correlation structure; SSOE lacks only the line θ₂ = 0.",
    )
    exhibits.figure("prices", _prices(prices, flags), "US prices and inflation", _SHADING)
    exhibits.figure(
        "trends",
        _trends(fits, flags),
        f"Trend inflation in the {series}",
        "Percent a year. The median and 90 % band of the posterior, over inflation in grey. "
        + _SHADING,
    )
    _add_smoothness(exhibits, fits)
    _add_correlation(exhibits, fits)
    _add_inefficiency(exhibits, fits, is_published=series == "CPI" and _spans_paper(prices))
    _add_agreement(exhibits, fits)
    _add_reduced_forms(exhibits, fits, series)
    for model, fit in fits.items():
        exhibits.warn(f"{model} on the whole sample", [*fit.warnings, *fit.parts["smc"].warnings])


def _spans_paper(prices: pd.DataFrame) -> bool:
    return (str(prices.index[0]), str(prices.index[-1])) == ("1947Q1", "2015Q2")


def _regions() -> Figure:
    figure, panels = style.new_figure(1, 3, height=1.75, sharey=True)
    ma1, ma2 = np.meshgrid(np.linspace(-2, 2, 500), np.linspace(-1, 1, 250))
    for axes, scheme in zip(panels, ("ssoe", "rsoe", "msoe"), strict=True):
        inside = is_attainable(scheme, ma1, ma2)
        axes.contourf(ma1, ma2, inside, [0.5, 1.5], colors=[style.BLUE], alpha=0.4)
        axes.plot([-2, 2, 0, -2], [1, 1, -1, 1], color=style.BLACK, linestyle="-", linewidth=0.8)
        axes.set(title=scheme.upper(), xlabel="θ₁", xlim=(-2.1, 2.1), ylim=(-1.08, 1.08))
    panels[0].set_ylabel("θ₂")
    return figure


def _shade(axes: Axes, recessions: pd.Series) -> None:
    style.shade_periods(axes, recessions)
    axes.grid(False, axis="x")  # the lines would pass for short recessions


def _prices(prices: pd.DataFrame, recessions: pd.Series) -> Figure:
    count = prices.shape[1]
    figure, panels = style.new_figure(2, count, height=3.1, sharex=True, sharey="row")
    for level, rate, name in zip(panels[:count], panels[count:], prices, strict=True):
        style.draw_line(level, 100 * np.log(prices[name] / prices[name].iloc[0]))
        style.draw_line(rate, annualised_inflation(prices[name]), linewidth=0.7)
        style.draw_zero(rate)
        level.set_title(SERIES[name])
    for axes in panels:
        _shade(axes, recessions)
    panels[0].set_ylabel(f"Log points since {prices.index[0]}")
    panels[count].set_ylabel("Inflation, % a year")
    return figure


def _trends(fits: Fits, recessions: pd.Series) -> Figure:
    columns = min(3, len(fits))
    rows = -(-len(fits) // columns)
    figure, panels = style.new_figure(rows, columns, height=0.3 + 1.35 * rows, sharey=True)
    for axes, (model, fit) in zip(panels, fits.items(), strict=False):
        series = fit.series
        _shade(axes, recessions)
        style.draw_line(axes, series["observed"], color=style.GREY, linestyle="-", linewidth=0.4)
        style.draw_band(axes, series["trend_lower"], series["trend_upper"])
        style.draw_line(
            axes, series["trend_median"], color=style.BLUE, linestyle="-", linewidth=0.9
        )
        axes.set_title(MODELS[model])
    for axes in panels[len(fits) :]:
        axes.remove()
    return figure


def _add_smoothness(exhibits: Exhibits, fits: Fits) -> None:
    roughness = pd.Series(
        {name: fit.series["trend_median"].diff().std() for name, fit in fits.items()}
    )
    for word, model in (("smoothest", roughness.idxmin()), ("roughest", roughness.idxmax())):
        exhibits.value(word, in_sentence(model))
        exhibits.number(f"{word}_sd", roughness[model])


def _add_correlation(exhibits: Exhibits, fits: Fits) -> None:
    from scipy.stats import gaussian_kde

    if "mnz-msoe-ur" not in fits:
        exhibits.omit("correlation", "The MNZ MSOE (UR) model was not estimated")
        return
    fit = fits["mnz-msoe-ur"]
    figure, (axes,) = style.new_figure(height=1.8)
    grid = np.linspace(-1, 1, 300)
    for label, result in (
        ("Disturbance sampler", fit),
        ("Sequential Monte Carlo", fit.parts["smc"]),
    ):
        axes.plot(grid, gaussian_kde(_correlation(result))(grid), label=label)
    axes.set(xlabel="Correlation", ylabel="Posterior density", xlim=(-1, 1))
    axes.legend()
    caption = "The correlation of trend and cycle shocks in the MNZ MSOE (UR) model"
    exhibits.figure("correlation", figure, caption, "Kernel estimates from each sampler's draws.")
    lower, median, upper = np.quantile(_correlation(fit), [0.05, 0.5, 0.95])
    for name, value in (("lower", lower), ("median", median), ("upper", upper)):
        exhibits.number(f"correlation_{name}", value)
    exhibits.finding("correlation_verdict", median > 0.9, "as", "short of")


def _correlation(result: Result) -> pd.Series:
    draws = result.tables["draws"]
    shared = draws["trend_loading"] * np.sqrt(draws["cycle_var"])
    return shared / np.sqrt(shared**2 + draws["level_var"])


def _by_model(rows: Mapping[str, pd.Series], columns: tuple[str, ...]) -> pd.DataFrame:
    table = pd.DataFrame(rows).T.reindex(columns=list(columns)).dropna(axis=1, how="all")
    return table.rename(index=MODELS).rename_axis(index="Model", columns=None)


def _add_inefficiency(exhibits: Exhibits, fits: Fits, is_published: bool) -> None:
    factors = {model: fit.params["inefficiency"] for model, fit in fits.items()}
    table = _by_model(factors, PARAMETERS)
    exhibits.number("largest_inefficiency", table.max().max(), 0)
    for step in ("metropolis", "jump"):
        rates = [fit.diagnostics.get(f"{step}_acceptance", np.nan) for fit in fits.values()]
        table[step.capitalize()] = rates
    size = next(iter(fits.values())).spec["gibbs"]
    exhibits.value("draws", f"{size['chains'] * size['draws']:,}")
    exhibits.table(
        "inefficiency",
        table,
        "Inefficiency factors of the disturbance sampler's parameters",
        "Draws per effective draw. The last two columns are acceptance rates.",
        digits=dict.fromkeys(PARAMETERS, 1),
    )
    exhibits.figure(
        "mixing",
        _mixing(fits),
        "Inefficiency factors of the disturbances",
        "Over the periods: the median, the quartiles (box) and the range (line). They "
        "come from the last sweeps of each chain, at most 10,000 in all.",
    )
    if is_published:
        for model, row in factors.items():
            for name, value in row.items():
                exhibits.score("Table 5", f"{model}, {name}", value)


def _mixing(fits: Fits) -> Figure:
    boxes: dict[int, dict[str, pd.Series]] = {}
    for model, fit in fits.items():
        if "disturbances" in fit.tables:
            for name, rows in fit.tables["disturbances"].groupby("disturbance"):
                label = f"{MODELS[model]}: {_SHOCKS[name]}"
                boxes.setdefault(VARIANTS[model].order, {})[label] = rows["inefficiency"]
    figure, panels = style.new_figure(1, len(boxes), height=1.9)
    for axes, (order, factors) in zip(panels, sorted(boxes.items()), strict=True):
        _draw_boxes(axes, factors)
        axes.set(title=f"I({order}) models", xlabel="Draws per effective draw")
    return figure


def _draw_boxes(axes: Axes, factors: Mapping[str, pd.Series]) -> None:
    quartiles = [np.quantile(values, np.linspace(0, 1, 5)) for values in factors.values()]
    least, first, median, third, most = np.transpose(quartiles)
    rows = np.arange(len(factors))
    axes.hlines(rows, least, most, color=style.BLACK, linewidth=0.7)
    axes.barh(rows, third - first, 0.45, first, color=style.SKY, zorder=2)
    axes.vlines(median, rows - 0.3, rows + 0.3, color=style.BLACK, linewidth=0.9, zorder=3)
    axes.set_yticks(rows, list(factors))
    axes.set(xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))


def _add_agreement(exhibits: Exhibits, fits: Fits) -> None:
    rows = {}
    for model, fit in fits.items():
        smc = fit.parts["smc"]
        distance = (fit.params["estimate"] - smc.params["estimate"]).abs()
        error = np.hypot(fit.params["mc_error"], smc.params["mc_error"])
        trend = (fit.series["trend"] - smc.series["trend"]).abs()
        row = {
            ("Largest difference", "Posterior sd"): (distance / smc.params["std_error"]).max(),
            ("Largest difference", "MC errors"): (distance / error).max(),
            ("Largest difference", "Trend"): trend.max(),
        }
        for label, result, kind in (
            ("Disturbance", fit, "sampled"),
            ("General", smc, "sampled"),  # programs read this heading in samplers.csv
            ("Check", smc, "importance_sampling"),
        ):
            weights = result.diagnostics.get("mode_weights", {}).get(kind)
            row[f"Mass with A(0) below {MINUS}1", label] = (
                weights.get(REGIONS[0], 0) if weights else np.nan
            )
        rows[MODELS[model]] = row | {("", "Log ML"): smc.log_marginal_likelihood}
    table = pd.DataFrame(rows).T.rename_axis("Model")
    exhibits.table(
        "samplers",
        table,
        "The two samplers side by side",
        "Differences are between posterior means: of the parameters, in posterior standard "
        "deviations and in Monte Carlo errors, and of trend inflation, in points. The column "
        "General is from sequential Monte Carlo, as is the log marginal likelihood, Log ML. The "
        "check is importance sampling.",
        digits={"MC errors": 1, "Log ML": 1}
        | dict.fromkeys(("Disturbance", "General", "Check"), 3),
    )
    exhibits.number("sampler_distance", table["Largest difference", "Posterior sd"].max())


def _add_reduced_forms(exhibits: Exhibits, fits: Fits, series: str) -> None:
    rows = {model: fit.tables["reduced_form"]["estimate"] for model, fit in fits.items()}
    table = _by_model(rows, ("ar1", "ar2", "ma1", "ma2", "ma3", "innovation_var"))
    exhibits.table(
        "arima",
        table,
        f"Reduced forms for the {series}",
        "Posterior means of the coefficients and the innovation variance of the ARMA model for "
        "the change in inflation.",
    )
