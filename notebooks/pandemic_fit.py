# %% [markdown]
# # Four treatments of the pandemic
#
# A model with normal shocks can explain the pandemic only by larger variances or a bent trend. This
# job fits one model to one country in four ways: with the pandemic taken as data (`ignored`), with
# the declared periods left out (`declared`), with the whole window of `outliers: auto` left out
# (`dropped`), and with the cycle's shock scaled up in that window (`scaled`). Each is also fitted
# to samples that end during the pandemic, and one more fit (`before`) shows what was thought before
# it.

# %% tags=["parameters"]
case = "us"
country = "USA"
spec = {"method": "okun", "start": "1960Q1", "outliers": ["2020"]}
seed = 0
out = "results/by-hand/pandemic_fit"

# %%
import gapcore as gc
from gapcore.studies.pandemic.analysis import TREATMENTS, run_case
from gapcore.workflow.display import draw_lines
from gapcore.workflow.notebook import prepare

prepare()
fitted = run_case(case, country, gc.make_spec(spec), seed)
fitted.save(out)
print(fitted.fits["scaled"].summary())

# %% [markdown]
# A treatment leaves the past alone if its line stays close to `before` until the fall.

# %%
gaps = {name: fitted.fits[name].series["gap"].loc["2012":] for name in (*TREATMENTS, "before")}
draw_lines(gaps, f"The output gap of {country} by treatment", "Percent of trend")
