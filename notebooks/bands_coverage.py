# %% [markdown]
# # How often does each band hold the true gap?
#
# This job averages the simulated samples by method, process and frequency. The file `bands.csv`
# holds the coverage over all periods and in the last, and the median width. The file `cells.csv`
# adds the Monte Carlo error of the coverage, the band at the true parameters, and the samples that
# gave no band.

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
# The table gives the share of true gaps that lie inside the band. A share below the band's stated
# probability means that it is too narrow.

# %%
table.pivot_table("coverage", "method", ["process", "frequency"], sort=False).round(2)
