"""The band of the production-function gap, in logs.

The gap's error is the sum of the errors of its trends, each weighted by its elasticity.

The modelled trends, the NAWRU and TFP, have errors with standard deviations s1 and s2. Each error
is partly a cycle's slow part, taken for trend, and these parts are correlated as the cycles are:

    s^2 = s1^2 + s2^2 + 2 a rho s1 s2

rho is the correlation of the two estimated contributions to the gap, or zero if that is negative.
The smoother of a trend whose growth is a random walk has the gain G = 1 / (1 + lambda w^4) at low
frequencies w. Its error has a spectrum in proportion to G, and the cycle's part of it one to G^2,
so that this part's share of the variance, the ratio of their integrals, is a = 3/4 for any lambda.

A filtered input is taken as trend + b c + u, where c is the modelled part of the gap and u a cycle
of its own. The HP smoother S leaves S (b c + u) in the trend. The filter treats both sides alike,
so b is the slope of the input's HP cycle on that of the estimate of c. The estimate's slow part
gives a known bias, b S c. Its error is slow too, so it passes into the trend whole, and raises s to
(1 + b) s. The variance of S u is that of the filter's own model (Wahba 1983), var(u) diag(S), with
the long-run variance of u for var(u).
"""

import numpy as np
import pandas as pd

from gapcore.data.series import outlier_mask
from gapcore.inference.bands import Normals, half_width
from gapcore.inference.run import Run
from gapcore.models.filters.hp import hp_trend, hp_variances
from gapcore.models.production import accounting
from gapcore.models.production.smoothing import Smoother, span
from gapcore.models.production.spec import FilteredNawru, ProductionSpec
from gapcore.statespace.system import Array

_MISSED_CYCLE = 3 / 4  # a
_FEWEST_PERIODS = 6  # from which a slope and a variance are estimated
_NO_CYCLE = 1e-10  # a root mean square, in logs, that is only rounding


def half_band(
    inputs: pd.DataFrame, trends: pd.DataFrame, spec: ProductionSpec, run: Run
) -> pd.Series:
    """Half the band of ln(GDP / potential), missing where no trend has a standard deviation.

    Declared outliers have a band, but do not enter the estimates of rho, b and var(u).
    """
    factors = accounting.potential_factors(inputs, trends)
    labour_force = inputs["population"] * trends["participation_rate"]
    workers_sd = labour_force / factors["workers"] * trends["nawru_sd"] / 100
    tfp_sd, nawru_sd = trends["tfp_sd"], spec.labour_share * workers_sd
    sd = np.hypot(tfp_sd, nawru_sd)
    sd = sd.where(sd > 0)  # two given trends have no band
    if spec.band == "conditional" or sd.isna().all():
        return spec.band_width * sd

    sd = span(sd)
    cycles = _contributions(inputs, trends, spec)
    cycles.loc[outlier_mask(inputs.index, spec.outliers, run)] = np.nan
    cycles = cycles.loc[sd.index]
    modelled = [name for name in ("nawru", "tfp") if (trends[f"{name}_sd"] > 0).any()]
    if len(modelled) == 2 and (rho := cycles["nawru"].corr(cycles["tfp"])) > 0:
        sd = np.sqrt(sd**2 + 2 * _MISSED_CYCLE * rho * (tfp_sd * nawru_sd).loc[sd.index])

    common = cycles[modelled].sum(axis=1, skipna=False).to_numpy()
    filters = {"participation": spec.participation, "hours": spec.average_hours}
    if isinstance(spec.nawru, FilteredNawru):
        filters["nawru"] = spec.nawru
    loading, bias, own_var = 0.0, np.zeros(len(sd)), np.zeros(len(sd))
    for name, settings in filters.items():
        smoothing = Smoother(settings, spec, run).smoothing(sd.index)
        slope, absorbed, variance = _filter_error(cycles[name].to_numpy(), common, smoothing)
        loading, bias, own_var = loading + slope, bias + absorbed, own_var + variance

    error_sd = np.sqrt(((1 + loading) * sd.fillna(0).to_numpy()) ** 2 + own_var)
    half = half_width(np.zeros(len(sd)), Normals(bias[:, None], error_sd[:, None]), spec.coverage)
    return pd.Series(half, sd.index).where(sd.notna()).reindex(inputs.index)


def _contributions(
    inputs: pd.DataFrame, trends: pd.DataFrame, spec: ProductionSpec
) -> pd.DataFrame:
    """The log gap by trend. Commuters count with participation."""
    share, factors = spec.labour_share, accounting.potential_factors(inputs, trends)
    actual = accounting.log_terms(accounting.actual_factors(inputs), share)
    terms = actual - accounting.log_terms(factors, share)
    at_actual_rate = trends.assign(nawru=inputs["unemployment_rate"])
    workers = accounting.potential_factors(inputs, at_actual_rate)["workers"]
    terms["nawru"] = share * np.log(workers / factors["workers"])
    terms["participation"] = terms["workers"] - terms["nawru"]
    return terms


def _filter_error(cycle: Array, common: Array, smoothing: float) -> tuple[float, Array, Array]:
    """b, b S c and the variance of S u, from an input's HP `cycle` and the estimate of c."""
    known = np.isfinite(cycle + common)
    if known.sum() < _FEWEST_PERIODS or np.sqrt(np.mean(cycle[known] ** 2)) < _NO_CYCLE:
        return 0.0, np.zeros(len(cycle)), np.zeros(len(cycle))
    slow = hp_trend(common, smoothing)
    fast = common - slow
    slope = float(np.linalg.lstsq(fast[known, None], cycle[known])[0][0])
    own = np.where(known, cycle - slope * fast, 0)
    weights = hp_variances(known, smoothing)
    variance = own @ own / (known.sum() - weights[known].sum())
    autocorrelation = max(own[1:] @ own[:-1] / (own @ own), 0)
    return slope, slope * slow, variance * (1 + autocorrelation) / (1 - autocorrelation) * weights
