# %% [markdown]
# # The Commission's gaps from its own files
#
# This job translates the European Commission's model files for a share of the countries, and
# estimates each country's production-function gap. The non-accelerating wage rate of unemployment
# (NAWRU) is estimated by maximum likelihood within the Commission's bounds, and trend productivity
# under its priors. The NAWRU is then estimated again with wider variance bounds, without them, and
# without its anchor.

# %% tags=["parameters"]
settings = None
exceptions = "config/eucam.yaml"
job = 1
base_seed = 0
out = "results/by-hand/eucam_fit"

# %%
from pathlib import Path

import pandas as pd

from gapcore.data import sources
from gapcore.eucam.method import read_method
from gapcore.eucam.vintage import Vintage
from gapcore.studies.eucam.analysis import load_replications, replicate
from gapcore.workflow.notebook import prepare, study_settings

prepare()
settings = study_settings("eucam", settings)
vintage = Vintage(sources.fetch(settings.datasets[0]))
method = read_method(exceptions)
if settings.sampler:
    method = method.model_copy(update={"sampler": settings.sampler})

# %% [markdown]
# Every country's folder holds `inputs.csv` and `spec.yaml`, from which `gapcore estimate` repeats
# the result, given the seed in `fit.json`.

# %%
countries = settings.countries_of(job, vintage.countries)
replicate(vintage, method, countries, settings.widening, base_seed, Path(out))

# %% [markdown]
# The table gives each country's largest absolute differences from the Commission's results. The
# column `unadjusted_gap` leaves out the constant that is added to the NAWRU, which we read off
# those results.

# %%
pd.DataFrame({name: each.differences for name, each in load_replications([out]).items()}).T.round(4)
