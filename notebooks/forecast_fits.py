# %% [markdown]
# # Trend inflation over the whole sample
#
# Each model is estimated twice: by the disturbance sampler of Uzeda (2018), which gives the trends
# and inefficiency factors of the paper, and by sequential Monte Carlo on the Kalman likelihood.
# The two have the same posterior as their target, so each checks the other.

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
from gapcore.workflow.notebook import prepare

prepare()
prices = us_prices(vintage, end)[series]

# %%
fits = {model: fit_both_ways(prices, model, options, Run(seed)) for model in models}
for model, fit in fits.items():
    fit.save(Path(out, model))

# %%
pd.concat(
    {
        model: fit.params[["estimate", "std_error", "inefficiency"]].assign(
            general_sampler=fit.parts["smc"].params["estimate"]
        )
        for model, fit in fits.items()
    }
)
