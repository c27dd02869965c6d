# %% [markdown]
# # Four treatments of the pandemic
#
# A Gaussian model can explain 2020 only by larger variances or a bent trend. We fit one model with
# the pandemic taken as data, with the declared periods left out, with the whole window of
# `outliers: auto` left out, and with the cycle's shock scaled up in that window. Each is also
# fitted to samples that end in 2020 and 2021, and a fit to 2019 shows what was thought before.

# %% tags=["parameters"]
case = "us"
country = "USA"
spec = {"method": "okun", "start": "1960Q1", "outliers": ["2020"]}
seed = 0
out = "results/by-hand/pandemic_fit"

# %%
import gapcore as gc
from gapcore.studies.pandemic.analysis import run_case
from gapcore.workflow.notebook import prepare

prepare()
fitted = run_case(case, country, gc.make_spec(spec), seed)
fitted.save(out)
print(fitted.fits["scaled"].summary())
