# %% [markdown]
# # The simulation of the cointegrated system: one share of the runs
#
# A run simulates a cointegrated pair, estimates the vector error-correction model, and builds every
# interval for the transitory components of the last period. It records the interval's width and
# whether it missed the true component.
#
# Each run draws from its own random stream, so it does not matter which job makes it. The runs are
# dealt out to the jobs in turn. By hand, the defaults make only a few.

# %% tags=["parameters"]
chunk = 1
chunks = 100
runs = 2000
draws = 1000
base_seed = 0
out = "results/by-hand/simulation/chunk.csv"

# %%
import pandas as pd

from gapcore.files import write_csv
from gapcore.studies.vecm.coverage import bivariate_designs, tally
from gapcore.workflow.notebook import prepare

prepare()

# %% [markdown]
# The saved tally counts runs and misses by cell and by bin of the width. The table gives this job's
# misses, in percent, for the intervals that should miss at the rate `nominal`.

# %%
own_runs = range(chunk - 1, runs, chunks)
counts = pd.concat(tally(design, own_runs, draws, base_seed) for design in bivariate_designs())
write_csv(out, counts)
nominal = 5
totals = counts.groupby(["design", "cell"], as_index=False)[["runs", "misses"]].sum()
cells = pd.concat(design.cells().assign(design=design.name) for design in bivariate_designs())
totals = totals.merge(cells.reset_index(names="cell"))
totals["percent"] = 100 * totals["misses"] / totals["runs"]
totals[totals["nominal"] == nominal].pivot_table("percent", "design", "method").round(1)
