# %% [markdown]
# # The US output gap in a cointegrated system
#
# Consumption, investment and private output share one stochastic trend. This job estimates the gap
# of output from that trend, with the vintage, the sample, the rank and the lags of Schreiber (2016,
# section 6).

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
# Both decompositions are estimated with each kind of interval. The figure shows that of Gonzalo and
# Granger with Hall's bootstrap interval.

# %%
data = illustration.load_data()
results = illustration.estimate_all(data, draws, seed)
for name, result in results.items():
    result.save(Path(fits, name))
results["vecm-gg-hall"].plot()

# %% [markdown]
# The table gives the likelihood-ratio tests of the restrictions on the long-run relations and on
# the adjustment to them.

# %%
results["vecm-gg-hall"].tables["restrictions"]

# %% [markdown]
# Which interval deserves trust here? We take the fitted model as the truth and simulate samples of
# the same length. The table gives the misses, in percent, for the intervals that should miss at the
# rate `nominal`.

# %%
design = fitted_design("fitted_us", illustration.fit_model(data))
table = summarise([design], tally(design, range(design_runs), design_draws, seed))
write_csv(cells, table)
nominal = 5
cells_at_level = table[table["nominal"] == nominal]
cells_at_level.pivot_table("rejection_pct", "method", ["component", "variable"]).round(1)
