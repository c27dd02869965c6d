# %% [markdown]
# # How much seasonal adjustment matters
#
# The seasonally adjusted series of Florian and Martinez (2019) is not public, and Peru's seasonal
# pattern is large and has changed. What an adjustment leaves of it is noise to the cycle. This job
# estimates the study's four models again under other adjustments.

# %% tags=["parameters"]
series = None
adjustments = None
specs = None
seed = 0
out = "results/by-hand/peru/adjustments"

# %%
from pathlib import Path

import pandas as pd

from gapcore.studies.peru import analysis as peru
from gapcore.workflow.notebook import prepare, study_settings

prepare()
if series is None:
    settings = study_settings("peru", None)
    series, specs = settings.series, settings.own_specs
    adjustments = [other.model_dump() for other in settings.other_adjustments]

# %%
Path(out).mkdir(parents=True, exist_ok=True)
means = []
for number, adjustment in enumerate(adjustments, start=1):
    gdp = peru.gdp_index(**series | {"adjustment": adjustment})
    results = peru.fit_all(gdp, specs, seed)
    peru.save_all(results, Path(out) / str(number))
    means.append(adjustment | results["ucur2m"].params["estimate"].to_dict())

# %% [markdown]
# The table gives the posterior means of the study's preferred model, UCUR2M, under each adjustment.
# Watch the cycle's autoregressive coefficients.

# %%
pd.DataFrame(means).round(3)
