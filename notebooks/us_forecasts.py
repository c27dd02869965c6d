# %% [markdown]
# # Inflation forecasts on the built-in US data
#
# At every origin, this job estimates each model on the consumer prices up to that quarter, and
# forecasts inflation in single later quarters. The study `forecast` does this at full size on other
# data, and its chapter gives the models' equations.

# %% tags=["parameters"]
table = "results/countries/us/table.json"
sample = {}
specs = {"ll-msoe": {"sampler": {"particles": 200}}, "mnz-msoe": {"sampler": {"particles": 200}}}
first_origin = "1979Q4"
horizons = [1, 4, 8]
seed = 0
forecasts_out = "results/by-hand/us/forecasts/forecasts.csv"
out = "results/by-hand/us/exhibits/us_forecasts.json"

# %%
from gapcore.country.analysis import load_table
from gapcore.files import write_csv
from gapcore.inference.run import Run
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.us.forecasts import forecast, report
from gapcore.studies.us.sample import outturns
from gapcore.workflow.notebook import prepare

prepare(table)
prices = outturns(load_table(table)[0], **sample)["cpi"]
run = Run(seed)
forecasts = forecast(prices, specs, first_origin, horizons, run)
write_csv(forecasts_out, forecasts)

# %% [markdown]
# ## The scores
#
# Each model, and the mean of the last four quarters, is scored against the local level model. A
# ratio of errors below one, or a log score above zero, beats that benchmark.

# %%
exhibits = Exhibits(out)
report(exhibits, forecasts)
exhibits.warn("Inflation forecasts", run.warnings)
exhibits.save()
exhibits.show()
