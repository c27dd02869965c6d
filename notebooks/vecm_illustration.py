# %% [markdown]
# # The US output gap in a cointegrated system
#
# Consumption, investment and private output share one stochastic trend. We follow Schreiber (2016,
# section 6): the data as they stood in March 2016, two cointegrating relations, eight lags, and
# estimation from 1974Q1.

# %% tags=["parameters"]
draws = 9999
design_runs = 20
design_draws = 1000
seed = 0
fits = "results/by-hand/vecm/fits"
cells = "results/by-hand/vecm/fitted_design.csv"

# %%
from pathlib import Path

from gapcore.files import write_csv
from gapcore.studies.vecm import illustration
from gapcore.studies.vecm.coverage import fitted_design, summarise, tally
from gapcore.workflow.notebook import prepare

prepare()

# %% [markdown]
# Both decompositions, each with five kinds of interval:

# %%
data = illustration.load_data()
results = illustration.estimate_all(data, draws, seed)
for name, result in results.items():
    result.save(Path(fits, name))
results["vecm-gg-hall"].plot()

# %%
results["vecm-gg-hall"].tables["restrictions"]

# %% [markdown]
# Which interval deserves trust here? We take the fitted model as the truth, simulate samples of the
# same length, and count the misses, in percent at a nominal 5 %.

# %%
design = fitted_design("fitted_us", illustration.fit_model(data))
table = summarise([design], tally(design, range(design_runs), design_draws, seed))
write_csv(cells, table)
table[table["nominal"] == 5].pivot_table("rejection_pct", "method", ["component", "variable"])
