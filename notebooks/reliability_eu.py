# %% [markdown]
# # Some of the Commission's countries in real time
#
# This job runs each method on each release of AMECO, the European Commission's database, for a
# share of the countries. The release's forecasts are part of the data, as they are for the
# Commission. We keep the gap of the release's own year, and the whole path from the last release.
# The Commission's published gap is recorded beside the others, and no method reads it.

# %% tags=["parameters"]
releases = ["results/reliability/data/2018-autumn", "results/reliability/data/2020-spring"]
specs = {"FRA": {"hp": {}, "production-function": {}}}
link_germany = False
outliers = ["2020"]
base_seed = 0
out = "results/by-hand/reliability/eu"

# %%
from gapcore.data.ameco_folder import Unpacked
from gapcore.studies.reliability.analysis import eu_tasks, load_record, run_tasks
from gapcore.workflow.notebook import prepare

prepare(releases)
tasks = eu_tasks([Unpacked.open(folder) for folder in releases], specs, link_germany)
run_tasks(tasks, outliers, base_seed, out)

# %% [markdown]
# The table gives the real-time gaps, in percent of trend: each column is one release's estimate for
# its own year.

# %%
estimates = load_record([out], "ameco").estimates
real_time = estimates.query("age == 0 and vintage != 'final'")
real_time.pivot_table("gap", "method", ["country", "vintage"]).round(1)
