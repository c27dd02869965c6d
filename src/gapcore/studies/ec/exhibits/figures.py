"""Figures of one NAWRU, TFP or production-function result."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gapcore.inference.fit_statistics import autocorrelations
from gapcore.results import style
from gapcore.results.plot import draw_gap
from gapcore.results.record import Result

_FACTORS = ("tfp", "workers", "hours", "capital")


def _with_forecast(result: Result) -> pd.DataFrame:
    return pd.concat([result.series, result.tables["forecast"]])


def _shade_forecast(axes: Axes, result: Result) -> None:
    periods = _with_forecast(result).index
    style.shade_periods(axes, pd.Series(periods > result.series.index[-1], periods))


def nawru(free: Result, anchored: Result) -> Figure:
    figure, (axes,) = style.new_figure()
    series = free.series
    style.draw_band(axes, series["trend_lower"], series["trend_upper"], label="90 % band")
    style.draw_line(
        axes, series["observed"], color=style.BLACK, linestyle="-", label="Unemployment"
    )
    style.draw_line(axes, series["trend"], color=style.BLUE, linestyle="-", label="NAWRU")
    path = _with_forecast(anchored)["trend"]
    style.draw_line(axes, path, color=style.RED, linestyle="--", label="Anchored NAWRU")
    _shade_forecast(axes, anchored)
    axes.set_ylabel("Percent of the labour force")
    axes.legend(loc="upper left")
    return figure


def diagnostics(result: Result, unit: str) -> Figure:
    """The second equation: its one-step predictions, and their errors, times 100."""
    figure, (fit, path, memory, shape) = style.new_figure(2, 2, height=3.5)
    indicator, errors = 100 * result.series["indicator"], 100 * result.series["indicator_error"]
    style.draw_line(fit, indicator, color=style.BLACK, linestyle="-", label="Observed")
    style.draw_line(fit, indicator - errors, color=style.BLUE, linestyle="--", label="Predicted")
    fit.set(title="Indicator", ylabel=unit)
    fit.margins(y=0.22)
    fit.legend(ncols=2, loc="upper center", borderaxespad=0)
    style.draw_line(path, errors)
    style.draw_zero(path)
    path.set(title="Prediction errors", ylabel=unit)

    lags, limit = np.arange(1, 11), 1.96 / np.sqrt(errors.count())
    memory.axhspan(-limit, limit, color=style.GREY, alpha=0.2, linewidth=0)
    memory.bar(lags, autocorrelations(errors.to_numpy(), len(lags)), 0.5, color=style.BLUE)
    style.draw_zero(memory)
    memory.set(title="Their autocorrelation", xlabel="Lag, years", xticks=lags)

    shape.hist(errors.dropna(), bins=12, density=True, color=style.BLUE, alpha=0.5)
    z = np.linspace(-3.5, 3.5, 100)
    density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) / errors.std()
    shape.plot(errors.mean() + errors.std() * z, density, color=style.RED, linestyle="--")
    shape.set(title="Their distribution, and a normal", xlabel=unit, ylabel="Density")
    return figure


def tfp(ml: Result, bayesian: Result) -> Figure:
    figure, (level, growth) = style.new_figure(1, 2, height=2.7)
    observed = ml.series["observed"]
    base = observed.iloc[0] / 100
    style.draw_line(level, observed / base, color=style.BLACK, linestyle="-", label="TFP")
    style.draw_line(growth, 100 * np.log(observed).diff(), color=style.BLACK, linestyle="-")
    estimators = (
        (ml, "maximum likelihood", style.BLUE, "-"),
        (bayesian, "Bayesian", style.RED, "--"),
    )
    for result, name, color, dash in estimators:
        series = _with_forecast(result)
        style.draw_band(level, series["trend_lower"] / base, series["trend_upper"] / base, color)
        label = f"Trend, {name}"
        style.draw_line(level, series["trend"] / base, color=color, linestyle=dash, label=label)
        # The slope in one year is the trend's growth into the next.
        slope, half = 100 * series["slope"].shift(), 164.5 * series["slope_sd"].shift()
        style.draw_band(growth, slope - half, slope + half, color)
        style.draw_line(growth, slope, color=color, linestyle=dash)
    for axes in (level, growth):
        _shade_forecast(axes, ml)
    style.draw_zero(growth)
    level.set(title="Level", ylabel=f"{observed.index[0]} = 100")
    growth.set(title="Growth", ylabel="Percent a year")
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def _stacked(axes: Axes, series: pd.DataFrame, prefix: str) -> None:
    parts = series.filter(like=prefix).rename(columns=lambda name: name.removeprefix(prefix))
    style.draw_stacked(axes, parts, _FACTORS)


def production_function(result: Result) -> Figure:
    figure, (growth, gap, growth_parts, gap_parts) = style.new_figure(2, 2, height=4.3, sharex=True)
    series = result.series
    actual = 100 * (series["observed"] / series["observed"].shift() - 1)
    style.draw_line(growth, actual, color=style.BLACK, linestyle="-", label="GDP")
    potential = series["potential_growth"]
    style.draw_line(growth, potential, color=style.BLUE, linestyle="--", label="Potential")
    style.draw_zero(growth)
    growth.set(title="Growth", ylabel="Percent a year")
    growth.legend(loc="lower left")
    draw_gap(gap, result)
    gap.set(title="Output gap", ylabel="Percent of potential")
    _stacked(growth_parts, series, "growth_from_")
    growth_parts.set(title="Contributions to potential growth", ylabel="Points")
    _stacked(gap_parts, series, "gap_from_")
    gap_parts.set(title="Contributions to the gap", ylabel="Points")
    figure.legend(*growth_parts.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def compared(gaps: pd.DataFrame) -> Figure:
    figure, (axes,) = style.new_figure(height=2.3)
    for label, gap in gaps.items():
        style.draw_line(axes, gap, label=label)
    style.draw_zero(axes)
    axes.set_ylabel("Percent of potential")
    figure.legend(loc="outside lower center", ncols=gaps.shape[1])
    return figure
