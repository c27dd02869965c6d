# %% [markdown]
# # The United States in real time: one share of the vintages
#
# This job runs the methods that need output alone on each vintage as it was published. All methods
# also run on expanding windows of the final data, which shows what hindsight alone does. From each
# gap we forecast the next year's growth and inflation.
#
# A fit's random stream depends only on its vintage, so it does not matter which job makes it. The
# vintages are dealt out to the jobs in turn.

# %% tags=["parameters"]
tables = "results/reliability/data/us"
job = 1
jobs = 20
specs = {"hp": {}, "hamilton": {}}
every = 1
slow = []
us_vintages_only = []
outliers = ["2020"]
base_seed = 0
out = "results/by-hand/reliability/us"

# %%
from gapcore.studies.reliability.analysis import load_record, run_tasks, us_tasks
from gapcore.studies.reliability.data import UsData
from gapcore.workflow.notebook import prepare

prepare(tables)
tasks = list(us_tasks(UsData.load(tables), specs, every, slow, us_vintages_only))
run_tasks(tasks[job - 1 :: jobs], outliers, base_seed, out)

# %% [markdown]
# The table sums up this job's real-time gaps on the published vintages, in percent of trend. Each
# is the estimate for the last quarter that its vintage holds.

# %%
estimates = load_record([out], "releases").estimates
real_time = estimates.query("age == 0 and vintage != 'final'")
real_time.groupby("method")["gap"].agg(["count", "mean", "std", "min", "max"]).round(1)
