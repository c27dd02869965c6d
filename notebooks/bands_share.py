# %% [markdown]
# # Does the band hold the true gap? One share of the samples
#
# In real data the true gap is never seen, so a band can be checked only on simulated economies.
# Each method meets data that follow its own model, with a persistent and with a short-lived cycle,
# and an economy that is none of the models. The method runs with its default keys. Where it can
# take the true parameters, it runs a second time with them, which shows what their estimation
# costs.
#
# Each sample draws from its own random stream, so it does not matter which job makes it. By hand,
# the defaults make a few samples for the Okun model.

# %% tags=["parameters"]
job = 1
settings = {
    "groups": [{"samples": 4, "methods": ["okun"]}],
    "sampler": {"particles": 100, "runs": 2},
    "draws": 199,
    "jobs": 1,
}
base_seed = 0
out = "results/by-hand/simulation/bands/share.csv"

# %%
from gapcore.files import write_csv
from gapcore.studies.bands.analysis import run_share
from gapcore.studies.bands.settings import BandsSettings
from gapcore.workflow.notebook import prepare

prepare()

# %% [markdown]
# A saved row holds one sample: the share of its periods in which the band holds the true gap,
# whether it does in the last period, and the band's median width. The table shows the means of this
# job's samples. A sample's errors are mostly one shift of all its periods, so the means of one job
# are noisy.

# %%
rows = run_share(BandsSettings.model_validate(settings), base_seed, job)
write_csv(out, rows)
rows.groupby("method", sort=False)[["coverage", "last_coverage", "width"]].mean().round(2)
