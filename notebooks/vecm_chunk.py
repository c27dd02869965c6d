# %% [markdown]
# # The Monte Carlo of the VECM intervals: one share of the runs
#
# A run simulates a cointegrated pair, estimates the model, and builds every interval for the
# transitory components of the last period. It records the interval's width and whether it missed
# the true component.
#
# Each run draws from its own random stream, so it does not matter which job makes it. This one
# takes every `chunks`-th run of each design. By hand, the defaults make 20 of the 2,000.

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
# A tally counts runs and misses by cell and by bin of the width. Its size has a fixed upper limit,
# whatever the number of runs.

# %%
own_runs = range(chunk - 1, runs, chunks)
counts = pd.concat(tally(design, own_runs, draws, base_seed) for design in bivariate_designs())
write_csv(out, counts)
counts.groupby("design", sort=False)[["runs", "misses"]].sum()
