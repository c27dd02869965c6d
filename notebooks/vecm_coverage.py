# %% [markdown]
# # How often do the VECM intervals miss?
#
# The chunks' counts are added up, and each cell is set against tables 1 and 2 of Schreiber (2016).
# `coverage.csv` holds the paper's twelve designs. `cells.csv` adds the Monte Carlo errors, the
# published values, and a design with a root of 0.97.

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
# The worst cell of each design, in percent at a nominal 5 %:

# %%
table[table["nominal"] == 5].pivot_table("rejection_pct", ["dgp", "T"], "method", "max")

# %% [markdown]
# The distance from the published cells, in standard errors. The `-artificial` methods evaluate each
# replication at its own artificial sample, which is not what the paper prescribes.

# %%
table.dropna(subset="z").groupby("method")["z"].apply(replication.root_mean_square)
