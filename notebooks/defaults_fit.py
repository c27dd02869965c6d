# %% [markdown]
# # Default estimates for a share of the economies
#
# This job runs each method as a new user would, with no key set. A saved row records whether the
# library called the result implausible and why, how many warnings it carried, and how far it lies
# from the gap of the International Monetary Fund where there is one. A method is skipped where the
# data lack its columns. By hand, the defaults run a few methods on Japan and Korea.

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

# %% [markdown]
# The table counts this job's estimates by method, and those among them that are implausible or have
# a band too wide to be of use.

# %%
by_method = rows[rows["status"] == "estimated"].groupby("method")
by_method[["implausible", "band_too_wide"]].sum().astype(int).assign(estimates=by_method.size())
