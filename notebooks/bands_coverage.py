# %% [markdown]
# # How often does each band hold the true gap?
#
# The samples of all jobs are averaged by method, process and frequency. `bands.csv` holds the
# coverage over all periods and in the last, and the median width. `cells.csv` adds the Monte Carlo
# error of the coverage, the band at the true parameters, and the samples that gave no band.

# %% tags=["parameters"]
shares = [f"results/simulation/bands/{job}-of-4.csv" for job in range(1, 5)]
coverage = "results/by-hand/simulation/bands.csv"
cells = "results/by-hand/simulation/bands/cells.csv"

# %%
import pandas as pd

from gapcore.files import write_csv
from gapcore.studies.bands.analysis import COLUMNS, summarise
from gapcore.workflow.notebook import prepare

prepare(shares)

# %%
table = summarise(map(pd.read_csv, shares))
write_csv(cells, table)
write_csv(coverage, table[COLUMNS])

# %% [markdown]
# The share of true gaps inside a band that is stated at 90 %:

# %%
table.pivot_table("coverage", "method", ["process", "frequency"], sort=False).round(2)
