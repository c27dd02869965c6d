# %% [markdown]
# # Replication modes for Uzeda's point forecasts
#
# Much of table 3 in Uzeda (2018) follows from two departures from the method that the paper
# describes: a likelihood without its Jacobian, and forecasts of the price-level models made from
# data one quarter older. Both are inferred from the published numbers. This job imitates them on
# one price index, alone and together, and changes none of our own results.

# %% tags=["parameters"]
series = "cpi"
sample = {"vintage": "2015-09-13", "first_origin": "1970Q4", "end": "2015Q2"}
forecasts = "results/forecast/paper/cpi.csv"
options = {"sampler": {"particles": 800, "runs": 4}}
seed = 0
out = "results/by-hand/forecast/modes/cpi.csv"
warnings_out = "results/by-hand/forecast/modes/cpi-warnings.json"

# %%
import pandas as pd

from gapcore.files import write_csv, write_json
from gapcore.inference.run import Run
from gapcore.studies.forecast.analysis import us_prices
from gapcore.studies.forecast.replication import mode_scores
from gapcore.workflow.display import say
from gapcore.workflow.notebook import prepare

prepare(forecasts)
prices = us_prices(sample["vintage"], sample["end"])[series]

# %%
scores, warnings = mode_scores(prices, pd.read_csv(forecasts), options, Run(seed))
write_csv(out, scores)
write_json(warnings_out, warnings)
for model, messages in warnings.items():
    for message in messages:
        say(f"Warning for {model}: {message}")

# %% [markdown]
# The table gives each mode's root mean squared forecast error relative to the benchmark's, by the
# number of quarters ahead.

# %%
scores.pivot(index=["model", "mode"], columns="horizon", values="relative_rmsfe").round(3)
