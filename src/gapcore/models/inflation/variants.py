"""The eleven models as choices within one set of equations (Uzeda 2018, tables 1 and 2).

    y[t]   = tau[t] + c[t]
    tau[t] = tau[t-1] + mu[t] + eta[t] + trend_loading eps[t]     eta  ~ N(0, level_var)
    mu[t]  = mu[t-1] + zeta[t] + slope_loading eps[t]             zeta ~ N(0, slope_var)
    c[t]   = phi1 c[t-1] + phi2 c[t-2] + eps[t]                   eps  ~ N(0, cycle_var)

In the I(1) models y is annualised inflation and there is no mu. In the I(2) models y is the log
price level, scaled so that its difference is annualised inflation. phi1 and phi2 are the parameters
`cycle_ar1` and `cycle_ar2`. A parameter that a model does not list is zero.
"""

from dataclasses import dataclass

from gapcore.inference.priors import InverseGamma, Normal, Prior

VARIANCES = ("cycle_var", "level_var", "slope_var")
LOADINGS = ("trend_loading", "slope_loading")
AUTOREGRESSION = ("cycle_ar1", "cycle_ar2")
PARAMETERS = VARIANCES + LOADINGS + AUTOREGRESSION


@dataclass(frozen=True)
class Variant:
    """One model: the order of integration of y, and its parameters' priors."""

    order: int
    priors: dict[str, Prior]

    @property
    def has_ar_cycle(self) -> bool:
        return "cycle_ar1" in self.priors

    @property
    def has_loading(self) -> bool:
        return "trend_loading" in self.priors

    @property
    def is_single_source(self) -> bool:
        return "level_var" not in self.priors and "slope_var" not in self.priors

    @property
    def ma_order(self) -> int:
        """The order of the moving average in the reduced form."""
        return self.order + self.has_ar_cycle


_VARIANCE = InverseGamma(shape=10, scale=9)
_LOADING = Normal(mean=0, sd=10**0.5)
_WHITE: dict[str, Prior] = {"cycle_var": _VARIANCE}
_AR2: dict[str, Prior] = _WHITE | dict.fromkeys(AUTOREGRESSION, Normal(mean=0, sd=0.1))

_SSOE1: dict[str, Prior] = {"trend_loading": _LOADING}
_MSOE1: dict[str, Prior] = {"level_var": _VARIANCE}
_UNRESTRICTED: dict[str, Prior] = _MSOE1 | {"trend_loading": Normal(mean=0, sd=0.7)}
_SSOE2: dict[str, Prior] = {"trend_loading": _LOADING, "slope_loading": _LOADING}
_RSOE2: dict[str, Prior] = {"slope_var": _VARIANCE, "trend_loading": _LOADING}
_MSOE2: dict[str, Prior] = {"level_var": InverseGamma(shape=10, scale=9e-6), "slope_var": _VARIANCE}

VARIANTS = {
    "ll-ssoe": Variant(1, _WHITE | _SSOE1),
    "ll-msoe": Variant(1, _WHITE | _MSOE1),
    "mnz-ssoe": Variant(1, _AR2 | _SSOE1),
    "mnz-msoe-ur": Variant(1, _AR2 | _UNRESTRICTED),
    "mnz-msoe": Variant(1, _AR2 | _MSOE1),
    "llt-ssoe": Variant(2, _WHITE | _SSOE2),
    "llt-rsoe": Variant(2, _WHITE | _RSOE2),
    "llt-msoe": Variant(2, _WHITE | _MSOE2),
    "clark-ssoe": Variant(2, _AR2 | _SSOE2),
    "clark-rsoe": Variant(2, _AR2 | _RSOE2),
    "clark-msoe": Variant(2, _AR2 | _MSOE2),
}

BENCHMARK = "ll-msoe"
"""The model against which the paper scores the others."""
