# %% [markdown]
# # Trend inflation over the whole sample
#
# This job estimates each model of inflation twice. The disturbance sampler of Uzeda (2018) gives
# the trends and inefficiency factors of his paper. Sequential Monte Carlo on the Kalman filter's
# likelihood has the same posterior as its target, so each checks the other.

# %% tags=["parameters"]
series = "cpi"
vintage = "2015-09-13"
end = "2015Q2"
models = ["ll-msoe", "llt-rsoe"]
options = {}
seed = 0
out = "results/by-hand/forecast/fits"

# %%
from pathlib import Path

import pandas as pd

from gapcore.inference.run import Run
from gapcore.studies.forecast.analysis import fit_both_ways, us_prices
from gapcore.workflow.display import draw_lines
from gapcore.workflow.notebook import prepare

prepare()
prices = us_prices(vintage, end)[series]

# %%
fits = {model: fit_both_ways(prices, model, options, Run(seed)) for model in models}
for model, fit in fits.items():
    fit.save(Path(out, model))

# %% [markdown]
# The figure shows how much the models differ in the smoothness of trend inflation.

# %%
trends = {model: fit.series["trend"] for model, fit in fits.items()}
draw_lines(trends, f"Trend inflation in {series}", "Percent a year")

# %% [markdown]
# The table gives the posterior means by the disturbance sampler, and in its last column those by
# sequential Monte Carlo.

# %%
pd.concat(
    {
        model: fit.params[["estimate", "std_error", "inefficiency"]].assign(
            sequential_monte_carlo=fit.parts["smc"].params["estimate"]
        )
        for model, fit in fits.items()
    }
).round(3)
