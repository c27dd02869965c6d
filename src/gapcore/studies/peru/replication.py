"""A replication mode: three departures that give the published marginal likelihoods.

They are inferred from the published numbers and from Grant and Chan's (2017) code; the study states
none of them. The series is adjusted by X-11, the sample runs on into projections, and the estimator
does not enforce the upper bounds of the variances' priors, except in HP-AR.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import logsumexp

from gapcore.data import peru
from gapcore.data.seasonal import Adjustment, adjust
from gapcore.inference.priors import Normal, Uniform
from gapcore.inference.run import Run
from gapcore.models.trendcycle.marginal import ar_prior_mass
from gapcore.models.trendcycle.model import TrendCycleProblem, inside_ar_region
from gapcore.models.trendcycle.spec import AR, SPECS
from gapcore.results.record import Result
from gapcore.statespace.system import Array
from gapcore.studies.peru.analysis import QUARTERS

X11 = Adjustment(method="x13", arima=False)
_BATCHES, _DRAWS = 20, 2500


def extended_index(
    start: str, last: str, projections: Mapping[Any, float], base_year: int
) -> pd.Series:
    """GDP to `last`, carried on to meet each year's projected growth in percent, and adjusted.

    An added quarter is the same quarter a year before, times one factor for its year.
    """
    gdp = peru.gdp().loc[start:last]
    for year, growth in sorted((int(year), growth) for year, growth in projections.items()):
        added = pd.period_range(gdp.index[-1] + 1, f"{year}Q4", name=gdp.index.name)
        before, years = gdp[added - QUARTERS].set_axis(added), gdp.index.year
        rest = (1 + growth / 100) * gdp[years == year - 1].sum() - gdp[years == year].sum()
        gdp = pd.concat([gdp, before * rest / before.sum()])
    adjusted = adjust(gdp, X11)
    return 100 * adjusted / adjusted[adjusted.index.year == base_year].mean()


def imitated_evidence(result: Result, rng: np.random.Generator) -> tuple[float, float]:
    """The log marginal likelihood as Grant and Chan estimate it, and its error over batches.

    Variances are proposed from fitted inverse gammas, and one above its prior's bound keeps the
    prior's density. Where a bound binds, the estimate is therefore too high.
    """
    spec = SPECS[result.method].model_validate(result.spec)
    problem = TrendCycleProblem.of(spec, result.series["observed"], Run())
    model, draws, count = problem.model(), result.tables["draws"], _BATCHES * _DRAWS
    values: dict[str, Array] = {}
    log_weights, inside = np.zeros(count), np.ones(count, bool)
    if AR[0] in model.names:
        normal = stats.multivariate_normal(draws[list(AR)].mean(), draws[list(AR)].cov())
        phi = normal.rvs(count, rng)
        values |= dict(zip(AR, phi.T, strict=True))
        inside &= inside_ar_region(values)
        log_weights -= normal.logpdf(phi) + np.log(ar_prior_mass(problem.priors))
    for name, prior in problem.priors.items():
        if isinstance(prior, Normal):
            log_weights += stats.norm.logpdf(values[name], prior.mean, prior.sd)
            continue
        assert isinstance(prior, Uniform)
        sample = draws[name].to_numpy()
        if result.method == "hp-uc":
            sample = _hp_variances(problem, prior, rng)
        if name.endswith("_var"):
            shape, _, scale = stats.gamma.fit(1 / sample, floc=0)
            proposal = stats.invgamma(shape, scale=1 / scale)
        else:
            ends = (np.array([prior.lower, prior.upper]) - sample.mean()) / sample.std()
            proposal = stats.truncnorm(*ends, sample.mean(), sample.std())
        values[name] = proposal.rvs(count, rng)
        log_weights -= proposal.logpdf(values[name]) + np.log(prior.upper - prior.lower)
        if result.method == "hp-ar":
            inside &= values[name] < prior.upper
    log_weights[~inside] = -np.inf
    log_weights[inside] += model.loglik(np.array([values[name][inside] for name in model.names]))
    batches = logsumexp(log_weights.reshape(_BATCHES, -1), axis=1) - np.log(_DRAWS)
    return float(batches.mean()), float(batches.std(ddof=1) / np.sqrt(_BATCHES))


def _hp_variances(problem: TrendCycleProblem, prior: Uniform, rng: np.random.Generator) -> Array:
    """Draws of the HP model's variance when the trend is drawn as if that variance were one."""
    from statsmodels.tsa.filters.hp_filter import hpfilter

    y = pd.Series(problem.y).interpolate(limit_direction="both").to_numpy()
    squares = y @ hpfilter(y, problem.smoothing)[0] + rng.chisquare(len(y), 10_000)
    precision = stats.gamma(len(y) - 1, scale=2 / squares)
    return np.asarray(1 / precision.isf(rng.random(len(squares)) * precision.sf(1 / prior.upper)))
