# %% [markdown]
# # How often do the intervals of the cointegrated system miss?
#
# This job adds up the counts of the simulation's jobs, and sets each cell against tables 1 and 2 of
# Schreiber (2016). The file `coverage.csv` holds the paper's designs. The file `cells.csv` adds the
# Monte Carlo errors, the published values, and a design with a root still nearer to one.

# %% tags=["parameters"]
tallies = [f"results/simulation/chunks/{chunk}-of-4.csv" for chunk in range(1, 5)]
published = "config/published/vecm/rejections.csv"
coverage = "results/by-hand/simulation/coverage.csv"
cells = "results/by-hand/simulation/cells.csv"

# %%
import pandas as pd

from gapcore.files import write_csv
from gapcore.studies.vecm import replication
from gapcore.studies.vecm.coverage import add_tallies, bivariate_designs, summarise
from gapcore.workflow.notebook import prepare

prepare(tallies)

# %%
counts = add_tallies(map(pd.read_csv, tallies))
table = summarise(bivariate_designs(), counts)
table = replication.compare(table, replication.read_rejections(published))
write_csv(cells, table)
write_csv(coverage, replication.coverage_table(table))

# %% [markdown]
# The table gives the misses in the worst cell of each design, in percent, for the intervals that
# should miss at the rate `nominal`.

# %%
nominal = 5
cells_at_level = table[table["nominal"] == nominal]
cells_at_level.pivot_table("rejection_pct", ["dgp", "T"], "method", "max").round(1)

# %% [markdown]
# The next table gives the distance from the published cells, as a root mean square in standard
# errors. The `-artificial` methods evaluate each replication at its own artificial sample, which is
# not what the paper prescribes.

# %%
table.dropna(subset="z").groupby("method")["z"].apply(
    replication.root_mean_square
).to_frame().round(1)
