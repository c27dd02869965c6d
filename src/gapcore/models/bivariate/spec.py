"""Specs of the bivariate family. docs/methods/bivariate.md gives the equations and every key."""

import math
from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from gapcore.inference.priors import Prior
from gapcore.inference.settings import SamplerSettings
from gapcore.models.cycle_limits import LIMITS, Limits
from gapcore.models.judgement.spec import JudgedSpec
from gapcore.models.spec import (
    COLUMN,
    SCALED,
    Band,
    Outliers,
)
from gapcore.settings import Settings, Spelling, translation

Trend = Literal["rw1", "rw2", "damped", "local-linear", "canonical", "moving-drift"]
Cycle = Literal["white-noise", "ar1", "ar2", "rar2"]
BoundRule = Literal["hp", "basic"]
Interval = tuple[float | None, float | None]
CycleLags = tuple[Annotated[int, Field(ge=0, le=4)], ...]

_OF_COMPONENTS = (
    *("level_var", "slope_var", "drift", "damping"),
    *("cycle_var", "cycle_ar1", "cycle_ar2", "cycle_amplitude", "cycle_period"),
)


class Term(Settings):
    """A series made from a column, or a dummy."""

    column: str | None = Field(None, description="The column from which it is made.")
    dummy: dict[str, float] | None = Field(
        None, description="In place of a column: values for some periods, with zero elsewhere."
    )
    step: str | None = Field(
        None, description="In place of a column: the period from which it is one."
    )
    log: bool = Field(False, description="Take logarithms first.")
    diff: int = Field(0, ge=0, le=2, description="Then difference this many times.")
    lag: int = Field(0, ge=0, description="Then lag by this many periods.")
    scale: float = Field(1.0, gt=0, description="Then multiply by this number.")
    demean: bool = Field(False, description="Then subtract the mean.")
    name: str | None = Field(None, description="The name of its coefficient.")

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if [self.column, self.dummy, self.step].count(None) != 2 or self.dummy == {}:
            raise ValueError("give exactly one of 'column', 'dummy' and 'step'")
        if self.column is None and (self.log or self.diff or self.lag):
            raise ValueError("'log', 'diff' and 'lag' apply to a column, not to a dummy or a step")
        return self

    @property
    def label(self) -> str:
        """The name of its coefficient, such as wage_share_d2 or productivity_d1_l1."""
        stem = self.column or (f"dummy_{min(self.dummy)}" if self.dummy else f"step_{self.step}")
        suffix = (f"_d{self.diff}" if self.diff else "") + (f"_l{self.lag}" if self.lag else "")
        return self.name or stem + suffix


class Equation(Settings):
    """The second equation, which ties a stationary indicator to the cycle."""

    series: Term | None = Field(
        None, description="The indicator. Every method but `bivariate` has a default."
    )
    cycle_lags: CycleLags = Field(
        (0,), description="The lags of the cycle that enter, from 0 to 4."
    )
    regressors: tuple[Term, ...] = Field(
        (), max_length=10, description="Up to ten further series that explain the indicator."
    )
    own_lags: int = Field(0, ge=0, le=2, description="How many lags of the indicator enter.")
    error_ar: int = Field(0, ge=0, le=2, description="The autoregressive order of the error.")
    error_ma: int = Field(0, ge=0, le=3, description="The moving-average order of the error.")
    lagged_growth: bool = Field(
        False, description="Add the first series, differenced until stationary and lagged once."
    )
    correlated: bool = Field(
        False, description="Let the equation's innovation be correlated with the cycle's."
    )

    @model_validator(mode="after")
    def _identified(self) -> Self:
        if len(set(self.cycle_lags)) < len(self.cycle_lags):
            raise ValueError("cycle_lags lists a lag twice")
        if self.correlated and 0 in self.cycle_lags:
            raise ValueError(
                "correlated innovations cannot be told apart from a loading on the current cycle: "
                "take 0 out of cycle_lags, or set correlated to false"
            )
        if self.series is not None and self.series.column is None:
            raise ValueError("the series of the second equation must be a column")
        return self


class Phillips(Equation):
    """A Phillips curve."""

    kind: Literal["traditional", "new-keynesian", "forward-looking"] = Field(
        "traditional",
        description="`traditional`; or `new-keynesian` (Streicher 2022, equation 5) or the "
        "Commission's `forward-looking`, which both have an own lag and a restricted "
        "lagged cycle.",
    )
    intercept_in_cycle: bool = Field(
        False,
        description="Move the intercept over the sum of the loadings from the NAWRU into the "
        "cycle, so that wage inflation is stable when the gap is zero.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.kind != "traditional" and (self.cycle_lags != (0,) or self.own_lags > 1):
            raise ValueError(
                f"a {self.kind} Phillips curve sets its own lags: leave out cycle_lags and own_lags"
            )
        if self.intercept_in_cycle and (self.kind != "traditional" or not self.cycle_lags):
            raise ValueError("intercept_in_cycle needs a traditional curve that loads on the cycle")
        return self


class KuttnerEquation(Equation):
    """Kuttner's (1994) inflation equation: the lagged cycle, lagged growth and an MA(3) error."""

    cycle_lags: CycleLags = (1,)
    error_ma: int = Field(3, ge=0, le=3)
    lagged_growth: bool = True


class OkunEquation(Equation):
    """Okun's law for the change in unemployment, which needs the cycle and its lags."""

    cycle_lags: CycleLags = (0, 1, 2)


class Anchor(Settings):
    """A value that the trend must reach after the sample."""

    value: float = Field(description="The value that the trend reaches, in the data's units.")
    horizon: int = Field(ge=1, le=400, description="It does so this many periods after the sample.")
    periods: int = Field(
        1,
        ge=1,
        le=2,
        description="The condition holds for this many periods; the Commission uses two.",
    )


def _inverse(smoothing: Any, _: object) -> float | None:
    if smoothing is None:
        return None
    with suppress(TypeError, ValueError):
        if 0 < float(smoothing) < math.inf:
            return 1 / float(smoothing)
    raise ValueError(f"input should be a positive number (got {smoothing!r})")


class ComponentsSpec(JudgedSpec):
    """The keys that all methods of the family share."""

    spellings: ClassVar = {
        "smoothing": Spelling(
            "signal_to_noise",
            _inverse,
            None,
            "Fix the variance of the cycle's shock over that of the trend's, like the "
            "Hodrick-Prescott parameter lambda. By default both are estimated.",
        )
    }

    column: str | None = Field(None, description=COLUMN)
    trend: Trend | Literal["auto"] = Field(
        "rw2",
        description="The trend is a random walk with drift (`rw1`), has a growth rate that is a "
        "random walk (`rw2`) or that returns to a mean (`damped`), has shocks to both "
        "level and growth (`local-linear`), is rw1 with a drift that wanders from its first value "
        "(`moving-drift`), or is the smoothest version of rw1 (`canonical`).",
    )
    cycle: Cycle | Literal["auto"] = Field(
        "ar2",
        description="The cycle is white noise, an autoregression of order 1 or 2, or one of order "
        "2 given by its amplitude and period (`rar2`).",
    )
    cycle_limits: Limits = Field("auto", description=LIMITS)
    outliers: Outliers = "auto"
    trend_regressors: tuple[Term, ...] = Field(
        (), max_length=3, description="Up to three series or dummies whose effect counts as trend."
    )
    sample: Literal["common", "full"] = Field(
        "common",
        description="`common` starts when every series exists, and `full` with the first series.",
    )
    bounds: BoundRule | dict[str, BoundRule | Interval] = Field(
        "hp",
        description="Bounds on the variances: from a first split by the Hodrick-Prescott filter "
        "(`hp`) or wide ones (`basic`). By parameter, either rule or [lower, upper].",
    )
    bounds_quantile: float = Field(
        0.01, gt=0, lt=0.5, description="The tail probability that the `hp` bounds cut off."
    )
    unit_free_bounds: bool = Field(
        True,
        description="Whether the rules for the variances' bounds give the same gap in any units "
        "of the data. If false, they depend on the units of an unlogged series, as RGAP's do.",
    )
    fixed: dict[str, float] = Field(
        default_factory=dict,
        description="Values by parameter that are not estimated. With all given, the model is "
        "only evaluated.",
    )
    signal_to_noise: float | None = Field(None, gt=0, description="The inverse of `smoothing`.")
    likelihood: Literal["exact-diffuse", "conditional"] = Field(
        "exact-diffuse",
        description="`conditional` leaves out the first one or two periods, as the Commission's "
        "Program GAP does.",
    )
    estimator: Literal["ml", "bayes"] = Field(
        "ml", description="Maximum likelihood (`ml`) or Bayesian estimation (`bayes`)."
    )
    band: Band = Field(
        "full",
        description="Under maximum likelihood, a `full` band allows for the uncertainty of the "
        "parameters, and a `conditional` one takes them as known, as RGAP and the Commission do.",
    )
    anneal: bool = Field(
        False, description="Check the maximum by simulated annealing, and keep the better one."
    )
    priors: Literal["default", "ml"] | dict[str, Prior] = Field(
        "default",
        description="With estimator bayes: the method's own priors, priors centred on a first "
        "maximum-likelihood fit (`ml`), or priors by parameter.",
    )
    sampler: SamplerSettings = Field(
        SamplerSettings(),
        description="With estimator bayes: the size of the sequential Monte Carlo sample.",
    )
    anchor: Anchor | None = Field(
        None, description="A value that the trend must reach after the sample."
    )
    horizon: int = Field(0, ge=0, le=400, description="The number of periods to forecast.")
    future_regressors: Literal["mean", "last"] = Field(
        "mean",
        description="What stands in for a regressor after the data end: its mean or its last "
        "value.",
    )

    @property
    def treatment_of_shocks(self) -> str:
        return f"{SCALED}, and any second series is left out"

    def restricts(self, *names: str) -> bool:
        """Whether the spec fixes, bounds or gives a prior to any of these parameters."""
        given = (self.fixed, self.bounds, self.priors)
        return any(name in keys for keys in given if isinstance(keys, dict) for name in names)

    @property
    def has_default_components(self) -> bool:
        """Whether the trend, the cycle and the bounds and priors on them are the method's own."""
        fields = type(self).model_fields
        return (
            self.trend in ("auto", fields["trend"].default)
            and self.cycle in ("auto", fields["cycle"].default)
            and self.bounds != "basic"
            and self.signal_to_noise is None
            and not self.restricts(*_OF_COMPONENTS)
        )

    @model_validator(mode="after")
    def _compatible(self) -> Self:
        if self.estimator == "ml" and (self.priors, self.sampler) != ("default", SamplerSettings()):
            raise ValueError("priors and sampler are used only with estimator: bayes")
        if "auto" in (self.trend, self.cycle) and not getattr(self, "select", None):
            raise ValueError("a trend or cycle can be 'auto' only with the key 'select'")
        if self.estimator == "bayes" and self.anneal:
            raise ValueError("anneal checks a maximum-likelihood fit, not estimator: bayes")
        for name, bound in self.bounds.items() if isinstance(self.bounds, dict) else ():
            low, high = (None, None) if isinstance(bound, str) else bound
            if low is not None and high is not None and low > high:
                raise ValueError(f"the lower bound of {name}, {low:g}, is above its upper bound")
        return self


class SelectableSpec(ComponentsSpec):
    """With `select`, the trend, cycle and second equation are chosen unless they are given."""

    select: Literal["fast", "thorough"] | None = Field(
        None,
        description="Choose the trend, the cycle and the second equation, unless they are given, "
        "from few candidates (`fast`) or from many (`thorough`).",
    )
    criterion: Literal["bic", "rmse"] = Field(
        "bic",
        description="What selection minimises: the Bayesian information criterion or the root "
        "mean squared error of the indicator's predictions.",
    )

    @model_validator(mode="before")
    @classmethod
    def _open_choices(cls, keys: Any) -> Any:
        selects = isinstance(keys, dict) and keys.get("select")
        return {"trend": "auto", "cycle": "auto", **keys} if selects else keys

    @model_validator(mode="after")
    def _criterion_is_used(self) -> Self:
        if self.criterion != "bic" and not self.select:
            raise ValueError("criterion is used only with the key 'select'")
        return self


class BivariateSpec(ComponentsSpec):
    """Program GAP's general model."""

    spellings: ClassVar = ComponentsSpec.spellings | {
        "transform": Spelling(
            "log",
            translation({"log": True, "rate": False}),
            "log",
            "`log` models 100 times the logarithm, with a gap in percent of trend. `rate` models "
            "the column as it is, with a gap in points.",
        )
    }

    method: Literal["bivariate"] = "bivariate"
    log: bool = Field(
        True, description="Whether the model is for 100 times the logarithm of the column."
    )
    indicator: Equation | None = Field(
        None, description="A second equation that ties a series to the cycle."
    )

    @model_validator(mode="after")
    def _has_series(self) -> Self:
        if self.indicator is not None and self.indicator.series is None:
            raise ValueError("indicator needs a series, such as {column: cpi, log: true, diff: 2}")
        return self


class NawruSpec(SelectableSpec):
    """The unemployment rate with a Phillips curve."""

    method: Literal["nawru"] = "nawru"
    phillips: Literal["auto", "none"] | Phillips = Field(
        "auto",
        description="The Phillips curve. `auto` explains unit labour costs, or else prices, and "
        "`none` makes the model univariate.",
    )
    adjustment: float = Field(0.0, description="A constant that is added to the final NAWRU.")

    @model_validator(mode="after")
    def _has_a_mean(self) -> Self:
        if self.estimator == "bayes" and getattr(self.phillips, "intercept_in_cycle", False):
            raise ValueError(
                "intercept_in_cycle is a ratio of two parameters, which has no posterior mean: "
                "use estimator: ml"
            )
        return self


class TfpSpec(SelectableSpec):
    """Log total factor productivity with the capacity utilisation indicator CUBS."""

    method: Literal["tfp"] = "tfp"
    trend: Trend | Literal["auto"] = "damped"
    cycle: Cycle | Literal["auto"] = "rar2"
    cubs: Literal["auto", "none"] | Equation = Field(
        "auto",
        description="The equation for capacity utilisation, the column cubs. `auto` uses it if "
        "the table has it, and `none` makes the model univariate.",
    )


class KuttnerSpec(ComponentsSpec):
    """100 ln GDP with the change in inflation."""

    method: Literal["kuttner"] = "kuttner"
    trend: Trend = "moving-drift"
    inflation: KuttnerEquation = Field(
        KuttnerEquation(), description="The equation for the change in inflation."
    )


class OkunSpec(ComponentsSpec):
    """100 ln GDP with the change in the unemployment rate."""

    method: Literal["okun"] = "okun"
    unemployment: OkunEquation = Field(
        OkunEquation(), description="The equation for the change in the unemployment rate."
    )


SPECS = {
    "bivariate": BivariateSpec,
    "nawru": NawruSpec,
    "tfp": TfpSpec,
    "kuttner": KuttnerSpec,
    "okun": OkunSpec,
}
