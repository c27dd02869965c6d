# %% [markdown]
# # One World Economic Outlook in real time
#
# Each April the International Monetary Fund (IMF) publishes its output gap for the advanced
# economies, with the data and forecasts behind it. This job estimates the same year's gap from
# those data and forecasts alone. The IMF's gap is recorded beside ours, and no method reads it. The
# table gives each economy's gap for the Outlook's own year, in percent of trend.

# %% tags=["parameters"]
year = 2019
is_final = False  # the last Outlook gives the estimates with hindsight
countries = ["FRA", "JPN"]  # or "all"
specs = {"ensemble": {}, "hp": {}}
outliers = ["2020"]
base_seed = 0
out = "results/by-hand/reliability/weo"

# %%
from gapcore.data import weo
from gapcore.data.vintages import outlook_dataset
from gapcore.studies.reliability.analysis import load_record, outlook_tasks, run_tasks
from gapcore.studies.reliability.data import outlook_vintages
from gapcore.workflow.notebook import prepare

prepare()
vintages = outlook_vintages(weo.economies(outlook_dataset(year)), year, countries)
run_tasks(outlook_tasks(vintages, specs, is_final), outliers, base_seed, out)
estimates = load_record([out], "outlook").estimates
estimates.query("age == 0").pivot(index="country", columns="method", values="gap").round(1)
