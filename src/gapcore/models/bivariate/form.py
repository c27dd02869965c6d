"""Each method of the family as a case of the one general model."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import pandas as pd

from gapcore.data.names import PRICES
from gapcore.data.series import Kind, find_column, periods_per_year
from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.models.bivariate.spec import (
    BivariateSpec,
    ComponentsSpec,
    Equation,
    KuttnerSpec,
    NawruSpec,
    OkunSpec,
    Phillips,
    Term,
    TfpSpec,
)
from gapcore.models.cycle_limits import CycleLimits

MIN_PERIODS = 12
# A diffuse state uses up a value, and with it one power of the data's units in the likelihood.
# Likelihoods that are conditional on this many values can be compared across all trends.
MOST_DIFFUSE_STATES = 2
BUSINESS_CYCLE = CycleLimits(cycle_up_to=12, trend_from=16, persistence=0.5)


@dataclass(frozen=True)
class Form:
    """A spec with every default filled in.

    Attributes:
        default_column, kind: where the first series comes from, and what it should look like.
        log_scale: the first series is `log_scale` ln(column), or the column itself if None.
        equation: the second equation with its series given, or None for a univariate model.
        growth_order: how often the first series is differenced for `lagged_growth`.
    """

    spec: ComponentsSpec
    default_column: str
    kind: Kind
    log_scale: float | None
    equation: Equation | None
    growth_order: int = 1

    def __post_init__(self) -> None:
        if self.spec.trend == "canonical" and self.equation and self.equation.error_ma > 1:
            raise InputError(
                "the canonical trend allows an MA error of order 1 at most in the second equation, "
                "since its cycle has moving-average terms of its own: lower error_ma"
            )

    @property
    def limits(self) -> CycleLimits | None:
        """The limits on the cycle that apply.

        With their own indicators, the NAWRU and TFP models are the Commission's, and have none.
        """
        spec = self.spec
        if spec.cycle_limits != "auto":
            return None if spec.cycle_limits == "none" else spec.cycle_limits
        is_limited = self.kind == "output"
        if isinstance(spec, NawruSpec | TfpSpec):
            series = self.equation.series if self.equation else None
            asked = spec.phillips if isinstance(spec, NawruSpec) else spec.cubs
            is_limited = asked == "auto" and (series is None or series.column in PRICES)
        return BUSINESS_CYCLE if is_limited and spec.has_default_components else None

    @cached_property
    def phillips_kind(self) -> str | None:
        return self.equation.kind if isinstance(self.equation, Phillips) else None

    @property
    def gap_unit(self) -> Literal["percent", "points"]:
        return "percent" if self.log_scale else "points"

    @cached_property
    def cycle_order(self) -> int:
        return {"white-noise": 0, "ar1": 1}.get(self.spec.cycle, 2)

    @cached_property
    def diffuse_states(self) -> int:
        return _integration_order(self.spec)


def _integration_order(spec: ComponentsSpec) -> int:
    return 2 if spec.trend in ("rw2", "local-linear") else 1


def resolve(spec: ComponentsSpec, data: pd.DataFrame, run: Run) -> Form:
    """The general form of `spec`. Anything substituted for a missing column is a note."""
    order = _integration_order(spec)
    match spec:
        case NawruSpec():
            return Form(spec, "unemployment_rate", "rate", None, _phillips(spec, data, run), order)
        case TfpSpec():
            return Form(spec, "tfp", "level", 1.0, _cubs(spec, data, run), order)
        case KuttnerSpec():
            as_for_rw1 = spec.restricts("drift", "level_var") or spec.signal_to_noise
            if spec.trend == "moving-drift" and as_for_rw1 and not spec.restricts("slope_var"):
                spec = spec.model_copy(update={"trend": "rw1"})
                run.note("The keys are those of a constant drift, so the trend is rw1.")
            annual_percent = 100 * periods_per_year(data.index)
            prices = _price_column(data) or PRICES[0]
            change = Term(column=prices, log=True, diff=2, scale=annual_percent)
            return Form(spec, "gdp", "output", 100.0, _with_series(spec.inflation, change))
        case OkunSpec():
            change = Term(column="unemployment_rate", diff=1)
            return Form(
                spec, "gdp", "output", 100.0, _with_series(spec.unemployment, change), order
            )
        case BivariateSpec(log=True):
            return Form(spec, "gdp", "output", 100.0, spec.indicator, order)
        case BivariateSpec():
            return Form(spec, "unemployment_rate", "any", None, spec.indicator, order)
    raise TypeError(f"{spec.method} is not a method of the bivariate family")


def has_column(data: pd.DataFrame, name: str, at_least: int = 1) -> bool:
    """Whether the table has values under this name."""
    label = find_column(data, name)
    return label is not None and bool(data[label].count() >= at_least)


def _spans_enough(data: pd.DataFrame, name: str, lost: int) -> bool:
    """Whether a sample that starts with the column, less `lost` periods, can be fitted."""
    if not has_column(data, name, at_least=MIN_PERIODS // 2 + lost):
        return False
    begins = data[find_column(data, name)].notna().to_numpy().argmax()
    return bool(len(data) - begins - lost >= MIN_PERIODS)


def _price_column(data: pd.DataFrame) -> str | None:
    return next((name for name in PRICES if has_column(data, name)), None)


def _with_series(equation: Equation, default: Term) -> Equation:
    return equation.model_copy(update={"series": equation.series or default})


def _phillips(spec: NawruSpec, data: pd.DataFrame, run: Run) -> Equation | None:
    curve = spec.phillips
    if curve == "none":
        return None
    if isinstance(curve, str):
        costs = "nominal_ulc" if _spans_enough(data, "nominal_ulc", 2) else _price_column(data)
        if costs is None:
            raise InputError(
                f"the NAWRU's Phillips curve needs {MIN_PERIODS + 2} periods of nominal_ulc, or "
                f"else one of {', '.join(PRICES)}; with `phillips: none` it needs none"
            )
        if costs != "nominal_ulc":
            run.note(f"For lack of unit labour costs, the Phillips curve is for {costs}.")
        return Phillips(series=Term(column=costs, log=True, diff=2))
    if curve.kind == "traditional":
        return _with_series(curve, Term(column="nominal_ulc", log=True, diff=2))
    real_costs = Term(column="real_ulc", log=True, diff=1)
    return _with_series(curve.model_copy(update={"own_lags": 1}), real_costs)


def _cubs(spec: TfpSpec, data: pd.DataFrame, run: Run) -> Equation | None:
    if spec.cubs == "none":
        return None
    if spec.cubs == "auto" and not has_column(data, "cubs"):
        run.note("There is no capacity utilisation (cubs), so the TFP trend is univariate.")
        return None
    if spec.cubs == "auto" and not _spans_enough(data, "cubs", 0):
        run.note("Capacity utilisation (cubs) is too short, so the TFP trend is univariate.")
        return None
    equation = Equation() if isinstance(spec.cubs, str) else spec.cubs
    return _with_series(equation, Term(column="cubs", log=True, demean=True))
