# %% [markdown]
# # Recursive inflation forecasts
#
# At every origin, this job estimates each model on one price index up to that quarter, and
# forecasts inflation in single later quarters. The forecast is a mixture of normals, one for each
# draw of the parameters, so the density integrates out both states and parameters. Sequential Monte
# Carlo adds one quarter at a time, and so reaches all origins in one pass.

# %% tags=["parameters"]
series = "cpi"
sample = {"vintage": "2015-09-13", "first_origin": "1970Q4", "end": "2015Q2"}
models = ["ll-msoe", "llt-rsoe"]
horizons = [1, 2, 4, 8, 12, 16]
options = {"sampler": {"particles": 1000, "runs": 4}}
seed = 0
out = "results/by-hand/forecast/cpi.csv"
warnings_out = "results/by-hand/forecast/cpi-warnings.json"

# %%
from gapcore.files import write_csv, write_json
from gapcore.inference.run import Run
from gapcore.studies.forecast.analysis import forecast_series, us_prices
from gapcore.workflow.display import say
from gapcore.workflow.notebook import prepare

prepare()
prices = us_prices(sample["vintage"], sample["end"])[series]

# %%
forecasts, warnings = forecast_series(
    prices, models, options, sample["first_origin"], horizons, Run(seed)
)
write_csv(out, forecasts)
write_json(warnings_out, warnings)
for model, messages in warnings.items():
    for message in messages:
        say(f"Warning for {model}: {message}")

# %% [markdown]
# The table gives the forecasts from the last origin, in percent a year, by the number of quarters
# ahead. Two naive rules stand among the models.

# %%
last = forecasts[forecasts["origin"] == forecasts["origin"].max()]
last.pivot(index="model", columns="horizon", values="forecast").round(2)
