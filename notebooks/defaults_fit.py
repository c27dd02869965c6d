# %% [markdown]
# # Default estimates for a share of the economies
#
# Each method runs as a new user would run it, with no key set. A row records whether the library
# called the result implausible and why, how many warnings it carried, and how far it lies from the
# IMF's gap where there is one. A method is skipped where the Outlook lacks its columns. By hand,
# the defaults run three methods on Japan and Korea.

# %% tags=["parameters"]
outturns = "results/defaults/outturns.csv"
job = 1
settings = None
base_seed = 0
out = "results/by-hand/defaults/share.csv"

# %%
from gapcore.files import write_csv
from gapcore.studies.defaults.analysis import load_outturns, run_share
from gapcore.workflow.notebook import prepare, study_settings

prepare(outturns)
few = {"methods": ("hp", "kuttner", "okun"), "economies": ("JPN", "KOR"), "jobs": 1}
settings = study_settings("defaults", settings).model_copy(update={} if settings else few)

# %%
rows = run_share(load_outturns(outturns, settings.shortest), settings, base_seed, job)
write_csv(out, rows)
rows[rows["status"] == "estimated"].head(20)
