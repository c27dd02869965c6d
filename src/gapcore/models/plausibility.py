"""Whether a gap could be believed: one check for every method.

An output gap is held against the Hodrick-Prescott (HP) cycle of the same series, with lambda 1600 a
quarter or 100 a year. That cycle is no standard of truth, but it is never absurd, and it gives the
country's own scale. docs/plausibility.md states each limit.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
import pandas as pd

from gapcore.data.series import periods_per_year
from gapcore.models.filters.hp import hp_trend, long_smoothing, standard_smoothing
from gapcore.models.methods import METHODS
from gapcore.results.record import Result
from gapcore.statespace.system import Array

WIDE_BAND = "The band is too wide to use"
VANISHING = "a vanishing cycle"
# Limits for unemployment and productivity. The EU's largest published gaps are 10 points and 16 %.
_EXTREME = {"points": 12.0, "percent": 20.0}
_CLEARLY = 1.645  # standard errors


@dataclass(frozen=True)
class Reference:
    """A gap beside the HP cycle and the yearly growth of its series, in the gap's periods."""

    periods: pd.PeriodIndex
    gap: Array
    cycle: Array
    growth: Array

    @classmethod
    def of(cls, observed: pd.Series, gap: pd.Series, in_logs: bool, long: bool) -> "Reference":
        """`observed` may run on into forecasts that the gap drew on; `long` is `long_smoothing`."""
        year, n = periods_per_year(observed.index), len(gap)
        values = 100 * np.log(observed.to_numpy()) if in_logs else observed.to_numpy()
        smoothing = (long_smoothing if long else standard_smoothing)(year)
        cycle = (values - hp_trend(values, smoothing))[:n]
        growth = np.r_[np.full(year, np.nan), values[year:] - values[:-year]][:n]
        known = np.isfinite(gap.to_numpy() + cycle)
        return cls(gap.index[known], gap.to_numpy()[known], cycle[known], growth[known])

    def yearly(self, values: Array) -> Array:
        """The mean, by calendar year from the first, of the values that are not missing."""
        years, known = self.periods.asi8 // periods_per_year(self.periods), np.isfinite(values)
        sums = np.bincount(years - years[0], np.where(known, values, 0))
        counts = np.bincount(years - years[0], known)
        return np.divide(sums, counts, out=np.full(len(sums), np.nan), where=counts > 0)


def checked(result: Result) -> Result:
    """The result with `implausible` and `band_too_wide` among its diagnostics, and their warnings.

    A family can hand in reasons that only it can know, under `diagnostics["implausible"]`.
    """
    method, series = METHODS[result.method], result.outturns
    reasons, notes = list(result.diagnostics.get("implausible", ())), []
    too_wide = False
    widths = series["gap_upper"].to_numpy() - series["gap_lower"].to_numpy()
    width = median(widths[~np.isnan(widths)].tolist() or [np.nan])
    in_logs = result.gap_unit == "percent"
    if method.subject == "output" and series["gap"].count() > 2:
        reference = Reference.of(result.series["observed"], series["gap"], in_logs, long=True)
        reasons += _faults_of_shape(reference)
        if in_logs:
            reasons += _faults_of_size(reference)
            too_wide = width > max(12, 5 * reference.cycle.std(ddof=1))
    elif method.subject in ("unemployment", "productivity"):
        left_out = series.index.astype(str).isin(result.diagnostics.get("outliers", ()))
        reasons += faults_of_input(
            series.mask(left_out[:, None] & (series.columns != "trend")), in_logs
        )
        too_wide = width > _EXTREME[result.gap_unit]
    if wrong := _wrong_loading(result, method.loading_sign):
        name, is_clear = wrong
        if is_clear:
            reasons.append(f"a loading of the wrong sign ({name})")
        else:
            notes.append(
                f"{name} has the wrong sign, though not clearly so: the second series says next to "
                "nothing about the cycle."
            )
    warnings = [_advice(result, reasons)] if reasons else []
    if too_wide:
        warnings.append(
            f"{WIDE_BAND}, at {width:.0f} points: with this method, the data can hardly tell trend "
            "from cycle."
        )
    return replace(
        result,
        diagnostics=result.diagnostics | {"implausible": reasons, "band_too_wide": bool(too_wide)},
        warnings=(*warnings, *result.warnings),
        notes=(*result.notes, *notes),
    )


def is_comparable(result: Result) -> bool:
    """Whether a gap may enter a mean or a range: it is plausible, and its band says something."""
    return not (result.diagnostics.get("implausible") or result.diagnostics.get("band_too_wide"))


def faults_of_input(series: pd.DataFrame, in_logs: bool) -> Iterator[str]:
    """What speaks against the `trend` and `gap` of unemployment, or in logs of productivity."""
    trend, unit = series["trend"], "percent" if in_logs else "points"
    reference = Reference.of(series["observed"], series["gap"], in_logs, long=False)
    if not in_logs and trend.min() < 0:
        yield f"a negative NAWRU ({trend.min():.2f} in {trend.idxmin()})"
    if reference.gap.std() < 0.2 * reference.cycle.std():
        yield VANISHING
    if (largest := np.abs(reference.gap).max(initial=0)) > _EXTREME[unit]:
        yield f"an extreme gap ({largest:.1f} {unit})"


def _faults_of_shape(reference: Reference) -> Iterator[str]:
    """The faults that no choice of units can change."""
    gap, cycle = reference.gap, reference.cycle
    size, usual = gap.std(), cycle.std()
    if not usual > 1e-9 * np.nanmax(np.abs(reference.growth), initial=0):  # no cycle to find
        return
    if size < 0.275 * usual:
        yield VANISHING
    elif np.corrcoef(gap, cycle)[0, 1] < 0.05:
        yield "a cycle that runs against the swings of the series"
    if size > 0.9 * usual and abs(slope := np.corrcoef(gap, reference.periods.asi8)[0, 1]) > 0.65:
        yield f"a gap that {'rises' if slope > 0 else 'falls'} through the whole sample"


def _faults_of_size(reference: Reference) -> Iterator[str]:
    """The faults of a gap in percent of trend."""
    gap, cycle = reference.gap, reference.cycle
    peak = np.abs(gap).argmax()
    if abs(gap[peak]) > max(14, 1.8 * np.abs(cycle).max()):
        yield f"an extreme gap ({gap[peak]:.1f} percent in {reference.periods[peak]})"
    if abs(gap.mean()) > max(2.3, 0.9 * cycle.std(ddof=1)):
        yield f"a gap that stays on one side (its mean is {gap.mean():.1f} percent)"
    in_slump = (reference.yearly(reference.growth) < -2) & (reference.yearly(cycle) < -0.9)
    if (booms := np.where(in_slump, reference.yearly(gap), 0)).max() > 0:
        yield f"a positive gap in the slump of {reference.periods[0].year + booms.argmax()}"


def _wrong_loading(result: Result, sign: int) -> tuple[str, bool] | None:
    """The first loading on the cycle if its sign is not `sign`, and whether clearly so.

    Without a standard error, as for a fixed value, the sign is taken at its word.
    """
    names = [name for name in result.params.index.tolist() if re.fullmatch(r"loading_\d", name)]
    if not (sign and names) or not sign * (first := result.params.loc[min(names)])["estimate"] < 0:
        return None
    return str(first.name), not abs(first["estimate"]) <= _CLEARLY * first["std_error"]


def _advice(result: Result, reasons: list[str]) -> str:
    if METHODS[result.method].subject != "output":
        instead = "Try another `trend` or `cycle`, or a later `start`"
    elif result.method == "hp":
        instead = "Check the data and `smoothing`"
    else:
        others = "hp" if result.method == "ensemble" else "ensemble or hp"
        instead = f"Try the method {others}, or a later `start` if growth has changed for good"
    return f"Implausible result: it has {'; '.join(reasons)}. {instead}."
