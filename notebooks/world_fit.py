# %% [markdown]
# # An output gap for every economy
#
# The World Economic Outlook of the International Monetary Fund (IMF) has real output for almost
# every economy, but an output gap only for advanced ones. This job runs the recommended method,
# `ensemble`, on each economy with its defaults. The IMF's forecasts steady the end of each trend,
# and begin in the year that the file states for that economy. The IMF's own gap is kept aside for
# the comparison. By hand, the defaults estimate only a few economies.

# %% tags=["parameters"]
settings = None
provenance = None  # the file's hash, so that a change in it reruns the job
base_seed = 0
series = "results/by-hand/world/series.csv"
economies = "results/by-hand/world/economies.csv"
about = "results/by-hand/world/about.json"

# %%
from gapcore.studies.world.analysis import estimate_world
from gapcore.workflow.notebook import prepare, study_settings

prepare()
few = {} if settings else {"economies": ("JPN", "KOR", "NGA")}
world = estimate_world(study_settings("world", settings).model_copy(update=few), base_seed)
world.save(series, economies, about)

# %% [markdown]
# An estimate is usable unless it fails, is implausible, rests on too few years, or has a band too
# wide to say anything. The table counts the economies of each kind.

# %%
world.economies["status"].value_counts().to_frame("economies")
