# %% [markdown]
# # Some of AMECO's countries in real time
#
# Each method runs on each release, whose forecasts count as data, as they do for the Commission.
# We keep the gap of the release's own year, and the whole path from the last release. The
# Commission's published gap is recorded beside the others; no method reads it.

# %% tags=["parameters"]
releases = ["results/reliability/data/2018-autumn", "results/reliability/data/2020-spring"]
specs = {"FRA": {"hp": {}, "production-function": {}}}
link_germany = False
outliers = ["2020"]
base_seed = 0
out = "results/by-hand/reliability/eu"

# %%
from gapcore.data.ameco_folder import Unpacked
from gapcore.studies.reliability.analysis import eu_tasks, run_tasks
from gapcore.workflow.notebook import prepare

prepare(releases)
tasks = eu_tasks([Unpacked.open(folder) for folder in releases], specs, link_germany)
run_tasks(tasks, outliers, base_seed, out)
