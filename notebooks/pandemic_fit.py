# %% [markdown]
# # The pandemic as an outlier
#
# A Gaussian model can explain 2020 only by larger variances or a bent trend. A declared outlier is
# treated as missing in the estimation, and its gap is the distance from the trend that the other
# periods imply. We fit one model three times: with the outliers declared, without, and on the data
# to 2019.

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
for name, result in fitted.fits.items():
    print(f"--- {name}\n{result.summary()}\n")
