"""The arrays that the model is fitted to, made from the user's columns."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from gapcore.data import plausibility
from gapcore.data.series import Kind, get_series, outlier_mask, parse_period
from gapcore.data.shocks import shock_scale
from gapcore.errors import InputError, Refusal
from gapcore.inference.run import Run
from gapcore.models.bivariate.form import MIN_PERIODS, Form
from gapcore.models.bivariate.spec import Term
from gapcore.models.forecasts import count_outturns
from gapcore.statespace.system import Array


@dataclass(frozen=True)
class Sample:
    """The data on the model's scale. Regressors run on through the forecast horizon.

    Attributes:
        observed: the first series in the user's units, outliers included.
        first: the same on the model's scale, missing where a trend regressor is.
        y: the series (n, p), NaN where missing or touched by an outlier.
        trend_regressors, regressors: those of the first and second equation, by coefficient.
        shock_scale: by period, the factor on the cycle's shock, if outliers are not left out.
        presample: the indicator one and two periods before the sample.
        to_usual_units: the factor that puts each series in the units that the method is defined
            in, or None if it has none.
        with_forecasts: the sample continued by the table's forecasts, if it has any.
    """

    observed: pd.Series
    first: Array
    y: Array
    trend_regressors: dict[str, Array]
    regressors: dict[str, Array]
    presample: Array
    to_usual_units: tuple[float | None, ...]
    shock_scale: Array | None = None
    with_forecasts: "Sample | None" = None

    @property
    def whole(self) -> "Sample":
        """What is smoothed, once the parameters are estimated on the outturns."""
        return self.with_forecasts or self

    def head(self, n: int) -> "Sample":
        """The first n periods, with the rest taken for forecasts."""
        if (cut := len(self.y) - n) == 0:
            return self
        return replace(
            self,
            observed=self.observed.iloc[:n],
            first=self.first[:n],
            y=self.y[:n],
            trend_regressors={name: z[:-cut] for name, z in self.trend_regressors.items()},
            regressors={name: z[:-cut] for name, z in self.regressors.items()},
            shock_scale=None if self.shock_scale is None else self.shock_scale[:n],
            with_forecasts=self,
        )

    @property
    def fitted(self) -> Array:
        """The data of the likelihood: `y`, with the first series whole if its shock is scaled."""
        return self.y if self.shock_scale is None else np.column_stack([self.first, self.y[:, 1:]])

    @property
    def periods(self) -> pd.PeriodIndex:
        return self.observed.index

    def rows_holding(self, count: int) -> int:
        """How many periods it takes to see `count` values of the first series."""
        return int(np.searchsorted(np.isfinite(self.y[:, 0]).cumsum(), count)) + 1


def periods_ahead(form: Form) -> int:
    """How far past the sample the forecasts or the anchor reach."""
    anchor = form.spec.anchor
    return max(form.spec.horizon, anchor.horizon + anchor.periods - 1 if anchor else 0)


def make_sample(data: pd.DataFrame, form: Form, run: Run, start: pd.Period | None = None) -> Sample:
    """Transform the columns and cut them to the outturns, from `start` or later."""
    spec, equation = form.spec, form.equation
    observed = get_series(
        data, spec.column, run, method=spec.method, kind=form.kind, default=form.default_column
    )
    first_term = Term(
        column=str(observed.name), log=bool(form.log_scale), scale=form.log_scale or 1
    )
    source = _Source(data, form, run)
    source.columns[str(observed.name)] = observed.reindex(source.periods).to_numpy()

    trend_terms = [(f"trend_{term.label}", term) for term in spec.trend_regressors]
    terms = [(term.label, term) for term in equation.regressors] if equation else []
    if equation and equation.lagged_growth:
        growth = first_term.model_copy(update={"diff": form.growth_order, "lag": 1})
        terms.append(("lagged_growth", growth))
    indicator = equation.series if equation else None
    if np.isfinite(source.masked(first_term)).sum() < MIN_PERIODS:
        raise Refusal.by(spec.method, f"needs {MIN_PERIODS} values that are not declared outliers")

    rows = _rows(source, form, first_term, [term for _, term in terms], start)
    lost = rows.start - source.first_row(first_term)
    if start is None and lost > 4:
        run.note(
            f"The first {lost} periods of {observed.name} are not used: the sample starts in "
            f"{source.periods[rows.start]}, when all series exist. `sample: full` keeps them."
        )

    outturns = count_outturns(source.periods[rows], spec)
    y = source.masked(first_term)[rows, None]
    trend_regressors, incomplete = source.regressors(trend_terms, rows, outturns, "interpolate")
    first = np.where(incomplete, np.nan, source.values(first_term)[rows])
    y[source.report_dropped(y[:, 0], incomplete, first_term, rows), 0] = np.nan
    regressors, incomplete = source.regressors(terms, rows, outturns, spec.future_regressors)
    presample = np.full(2, np.nan)
    units = [source.to_usual_units(first_term, is_rate=form.kind == "rate")]
    if indicator is not None:
        values = source.masked(indicator)
        known = values[rows][:outturns]
        if np.isfinite(known).sum() < MIN_PERIODS // 2 or not np.nanstd(known):
            raise InputError(f"{indicator.label} is constant or mostly missing within the sample")
        values -= np.nanmean(known) if indicator.demean else 0
        presample = np.r_[np.nan, np.nan, values][rows.start : rows.start + 2][::-1]
        y = np.column_stack([y, values[rows]])
        is_rate = spec.method != "bivariate" and indicator.column == "unemployment_rate"
        units.append(None if form.kind == "any" else source.to_usual_units(indicator, is_rate))
        y[source.report_dropped(y[:, 1], incomplete, indicator, rows), 1] = np.nan
    return Sample(
        observed=observed.reindex(source.periods[rows]),
        first=first,
        y=y,
        trend_regressors=trend_regressors,
        regressors=regressors,
        presample=presample,
        to_usual_units=tuple(units),
        shock_scale=shock_scale(spec.outliers, source.periods[rows]),
    ).head(outturns)


def _rows(
    source: "_Source", form: Form, first: Term, regressors: list[Term], start: pd.Period | None
) -> slice:
    """From the period in which every series has begun, to the first series' last value."""
    needed = [first, *form.spec.trend_regressors]
    equation = form.equation
    if equation and equation.series and form.spec.sample == "common":
        lags = 0 if form.phillips_kind == "forward-looking" else equation.own_lags
        needed += [
            *regressors,
            equation.series.model_copy(update={"lag": equation.series.lag + lags}),
        ]
    begins = max(map(source.first_row, needed))
    if start is not None:
        begins = max(begins, source.periods.get_loc(start))
    ends = int(np.flatnonzero(np.isfinite(source.values(first)))[-1]) + 1
    if ends - begins < MIN_PERIODS:
        columns = ", ".join(dict.fromkeys(term.column for term in needed if term.column))
        raise InputError(
            f"{form.spec.method} needs {MIN_PERIODS} periods in which {columns} all exist, after "
            f"differences and lags; the data have {max(ends - begins, 0)}"
        )
    return slice(begins, ends)


class _Source:
    """Terms as arrays over the data's periods and the forecast horizon."""

    def __init__(self, data: pd.DataFrame, form: Form, run: Run) -> None:
        self._data, self._method, self._run = data, form.spec.method, run
        self._ahead = periods_ahead(form)
        self.periods = pd.period_range(
            data.index[0], periods=len(data) + self._ahead, name="period"
        )
        self._outliers = np.r_[
            outlier_mask(data.index, form.spec.outliers, run), [False] * self._ahead
        ]
        self.columns: dict[str, Array] = {}

    def values(self, term: Term) -> Array:
        return self._transform(term, np.zeros(len(self.periods), bool))

    def masked(self, term: Term) -> Array:
        """The term, missing wherever an outlier enters it, through a difference or a lag too."""
        return self._transform(term, self._outliers > 0)

    def to_usual_units(self, term: Term, is_rate: bool) -> float | None:
        """A logarithm is free of its column's units, and an unemployment rate is in percent."""
        if term.log:
            return 1.0
        if not is_rate:
            return None
        return 100.0 if plausibility.fraction(self.columns[str(term.column)]) else 1.0

    def first_row(self, term: Term) -> int:
        return int(np.isfinite(np.r_[self.values(term), 0]).argmax())

    def _transform(self, term: Term, hidden: np.ndarray) -> Array:
        if term.column is None:
            return term.scale * self._dummy(term)
        if term.column not in self.columns:
            rate: Kind = "rate" if term.column == "unemployment_rate" else "any"
            kind: Kind = "level" if term.log else rate
            series = get_series(
                self._data, term.column, self._run, method=self._method, kind=kind, min_length=1
            )
            self.columns[term.column] = series.reindex(self.periods).to_numpy()
        values = np.where(hidden, np.nan, self.columns[term.column])
        if term.log and (values <= 0).any():
            raise InputError(f"{term.column} must be positive, since its logarithm is taken")
        values = np.diff(np.log(values) if term.log else values, term.diff)
        return term.scale * np.r_[np.full(term.diff + term.lag, np.nan), values][: len(hidden)]

    def _dummy(self, term: Term) -> Array:
        values = np.zeros(len(self.periods))
        if term.step is not None:
            values[self.periods >= parse_period(term.step, self.periods, "step")[0]] = 1
        for period, value in (term.dummy or {}).items():
            values[self.periods.isin(parse_period(period, self.periods, "dummy"))] = value
        return values

    def regressors(
        self,
        terms: list[tuple[str, Term]],
        rows: slice,
        outturns: int,
        fill: Literal["mean", "last", "interpolate"],
    ) -> tuple[dict[str, Array], np.ndarray]:
        """Each regressor with its holes and future filled in, and the sample rows with a hole.

        "interpolate" is for the trend's regressors, which an outlier's period needs too.
        """
        n = rows.stop - rows.start
        regressors, incomplete = {}, np.zeros(n, bool)
        for name, term in terms:
            if name in regressors:
                raise InputError(f"two regressors are called {name}: give one of them a 'name'")
            values = self.values(term) if fill == "interpolate" else self.masked(term)
            values = values[rows.start : rows.stop + self._ahead]
            known = values[:outturns][np.isfinite(values[:outturns])]
            if not len(known) or np.ptp(known) == 0:
                span = f"{self.periods[rows][0]} to {self.periods[rows][-1]}"
                raise InputError(f"the regressor {name} does not vary in the sample, {span}")
            incomplete |= np.isnan(values[:n])
            if fill == "interpolate":
                present = np.flatnonzero(np.isfinite(values))
                values = np.interp(np.arange(len(values)), present, values[present])
            filler = known.mean() if fill == "mean" else values[:n][np.isfinite(values[:n])][-1]
            values = np.where(np.isnan(values), filler, values)
            regressors[name] = values - known.mean() if term.demean else values
        return regressors, incomplete

    def report_dropped(
        self, y: Array, incomplete: np.ndarray, term: Term, rows: slice
    ) -> np.ndarray:
        """The rows in which a missing regressor costs an observation, with a warning."""
        dropped = incomplete & np.isfinite(y)
        if dropped.any():
            periods = ", ".join(map(str, self.periods[rows][dropped]))
            self._run.note(f"{term.label} is not used in {periods}, where a regressor is missing.")
        return dropped
