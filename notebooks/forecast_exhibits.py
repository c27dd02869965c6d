# %% [markdown]
# # Forecasting inflation
#
# Trend-cycle models usually assume that the shocks to the trend and to the cycle are independent.
# Uzeda (2018) finds that models in which they are correlated forecast US inflation better at long
# horizons. We repeat his comparison, add two naive rules, and carry it on into the years after his
# sample.

# %% tags=["parameters"]
scores = "results/forecast/scores.csv"
later_scores = "results/forecast/scores-later.csv"
naive_scores = "results/forecast/scores-naive.csv"
fits = "results/forecast/fits"
published = "config/published/forecast.csv"
settings = None
out = "results/by-hand/forecast/exhibits.json"

# %% tags=["setup"]
import json
from pathlib import Path

import pandas as pd

import gapcore as gc
from gapcore.data import us
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.studies.forecast.analysis import us_prices
from gapcore.studies.forecast.exhibits import accuracy, estimates
from gapcore.workflow.notebook import prepare, study_settings

prepare(scores, later_scores, naive_scores, fits)
settings = study_settings("forecast", settings)
paths = {
    name: [Path(scores).parent / name / f"{series}.csv" for series in settings.series]
    for name in settings.samples
}
prices = us_prices(settings.paper.vintage, settings.paper.end)[list(settings.series)]
results = {model: gc.load(Path(fits, model)) for model in settings.models}
exhibits = Exhibits(out)
estimates.add_all(exhibits, prices, us.recessions(), results)

# %% [markdown]
# ## The data
#
# The study uses the quarterly consumer price index (CPI) and the deflators of gross domestic
# product (GDP) and of personal consumption expenditure (PCE). Each sample comes from one dated copy
# of the database of the Federal Reserve Bank of St. Louis, so a forecast sees no later quarter but
# does see revised data.

# %% [markdown]
# ### Prices and inflation
#
# The mean of inflation moves from decade to decade, which is why the models give it a stochastic
# trend. Note also the single quarters that lie far from their neighbours, which a good trend should
# ignore.

# %%
exhibits.show("prices")

# %% [markdown]
# ## The models
#
# Each model splits a series $y_t$ into a trend $\tau_t$, with the growth rate $g_t$, and a cycle
# $c_t$:
#
# $$y_t = \tau_t + c_t, \qquad c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t,$$
#
# $$\tau_t = \tau_{t-1} + g_t + \varepsilon^\tau_t + \kappa_\tau \varepsilon^c_t,$$
#
# $$g_t = g_{t-1} + \varepsilon^g_t + \kappa_g \varepsilon^c_t.$$
#
# The loadings $\kappa$ let the cycle's shock move the trend. In the I(1) models, the local level
# and that of Morley, Nelson and Zivot (MNZ), $y_t$ is inflation and there is no $g_t$. In the I(2)
# models, the local linear trend and Clark's, $y_t$ is the log price level and $g_t$ is trend
# inflation.
#
# A model has multiple sources of error (MSOE) if each state has a shock of its own, and a single
# source (SSOE) if $\varepsilon^c_t$ drives them all. With a reduced source of error (RSOE),
# $\varepsilon^c_t$ moves the price level for good but not trend inflation. The benchmark is the
# local level MSOE model.
#
# ## One estimate
#
# The cell estimates Uzeda's preferred model, the local linear trend RSOE, by sequential Monte
# Carlo. Replace it by the benchmark, `"ll-msoe"`, and compare how closely each trend follows the
# single quarters. More particles reduce the Monte Carlo error.

# %%
result = gc.estimate(prices.iloc[:, 0], "llt-rsoe", sampler={"particles": 800, "runs": 4}, seed=1)
result.plot()

# %% [markdown]
# ## The models on the whole sample

# %% [markdown]
# ### Why correlation can matter
#
# Every model implies a moving average for the change in inflation. Independent shocks confine its
# coefficients to a sliver of the possible region, so such a model cannot fit some patterns of
# autocorrelation, whatever its variances.

# %%
exhibits.show("regions")

# %% [markdown]
# ### The implied moving averages
#
# These are the models' estimated reduced forms. Two models with the same coefficients make the same
# forecasts, however different their trends look.

# %%
exhibits.show("arima")

# %% [markdown]
# ### Trend inflation
#
# A long-horizon forecast is close to the latest trend. A trend that follows every quarter thus
# passes noise into the forecast, and one that is too smooth is late when inflation turns.

# %%
exhibits.show("trends")

# %% [markdown]
# ### The correlation of the shocks
#
# One model leaves the correlation free, and Uzeda reports that its posterior piles up near one. See
# where the mass lies, and whether the two samplers agree on it.

# %%
exhibits.show("correlation")

# %% [markdown]
# ### Two samplers, one posterior
#
# Uzeda's disturbance sampler and sequential Monte Carlo have the same target and work quite
# differently, so each checks the other. A difference of a few Monte Carlo errors is noise.

# %%
exhibits.show("samplers")

# %% [markdown]
# ### How well the parameters mix
#
# An inefficiency factor is the number of draws divided by the effective sample size. The larger it
# is, the more draws a given precision takes.

# %%
exhibits.show("inefficiency")

# %% [markdown]
# ### How well the disturbances mix
#
# These are the same factors for each period's shocks. A factor near one means that successive draws
# are close to independent.

# %%
exhibits.show("mixing")

# %% [markdown]
# ## The forecasts
#
# Each model is estimated anew at every origin, and forecasts inflation in single later quarters.

# %%
naive = pd.read_csv(naive_scores)
samples = {
    name: accuracy.Evaluation(
        scores=pd.concat([pd.read_csv(path), naive[naive["sample"] == name]]),
        forecasts=pd.concat(map(pd.read_csv, paths[name])),
    )
    for name, path in zip(settings.samples, (scores, later_scores), strict=False)
}
imitated = [Path(scores).parent / "modes" / f"{series}.csv" for series in settings.imitated_series]
modes = None
if imitated and all(path.exists() for path in imitated):
    modes, paths["imitated"] = pd.concat(map(pd.read_csv, imitated)), imitated
accuracy.add_all(exhibits, samples["paper"], samples.get("later"), read_published(published), modes)
for name, files in paths.items():
    for path in files:
        warnings = json.loads(path.with_name(f"{path.stem}-warnings.json").read_text("utf-8"))
        for model, messages in warnings.items():
            exhibits.warn(f"{model} on {path.stem}, {name} sample", messages)
exhibits.save()

# %% [markdown]
# ### Point forecasts
#
# The score is the root mean squared forecast error (RMSFE). Uzeda's finding concerns the I(2)
# models with correlated shocks in the last columns. Note how many of their gains are significant,
# and compare them with the mean of the last four quarters, which needs no model.

# %%
exhibits.show("rmsfe")

# %% [markdown]
# ### Density forecasts
#
# The log score rewards a model that put much probability on what then happened. It punishes a
# density that is too narrow very hard, so a few quarters can decide it.

# %%
exhibits.show("log-score")

# %% [markdown]
# ### A score that outliers move less
#
# The continuous ranked probability score also judges the whole density. A ranking that holds here
# and in the log score does not rest on a few extreme quarters.

# %%
exhibits.show("crps")

# %% [markdown]
# ### Are the densities too wide?
#
# The scores above only rank the models. This figure asks whether a model's stated probabilities
# came true, in which case its line follows the diagonal.

# %%
exhibits.show("calibration")

# %% [markdown]
# ### The years after Uzeda's sample
#
# No choice in his paper can have been fitted to these years. They are a single episode with
# overlapping forecasts, however, so they give weak evidence either way.

# %%
exhibits.show("later")

# %% [markdown]
# ### Long-horizon forecasts and what followed
#
# Compare the distances between the models with their common distance from the outcomes when
# inflation surged after the pandemic.

# %%
exhibits.show("surge")

# %% [markdown]
# ## What differs from the source
#
# We follow the method that the paper describes, and many of our scores differ from the published
# ones. Two departures from that method close much of the distance in his table of point forecasts:
# a likelihood without the Jacobian of the shock's impact, and I(2) forecasts made from data one
# quarter older than the benchmark's. We infer both from the published numbers and have not seen his
# code. His log scores remain unexplained. Our recursive estimates use sequential Monte Carlo by
# default, where he uses the disturbance sampler.

# %% [markdown]
# ### The published scores against ours
#
# Points off the line are published figures that we do not reproduce. See whether they scatter
# around it, as noise would, or lie to one side.

# %%
exhibits.show("replication")

# %% [markdown]
# ### What each departure explains
#
# Each row imitates one or more departures. The timing and the exchange of two prior variances were
# chosen by their fit to the published table, so their agreement with it is no independent
# confirmation.

# %%
exhibits.show("modes")
