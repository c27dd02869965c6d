# %% [markdown]
# # How often is a default estimate implausible?
#
# The shares are joined into one table with a row for each economy and method, and summed up by
# method. The distance from the IMF's gap is a check and no target: that gap is no truth either.

# %% tags=["parameters"]
shares = [f"results/defaults/shares/{job}-of-4.csv" for job in range(1, 5)]
estimates = "results/by-hand/defaults/estimates.csv"
summary = "results/by-hand/defaults/summary.csv"
out = "results/by-hand/defaults/exhibits.json"

# %%
import pandas as pd

from gapcore.files import write_csv
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.defaults.analysis import summarise
from gapcore.studies.defaults.exhibits import add_all
from gapcore.workflow.notebook import prepare

prepare(shares)
rows = pd.concat(map(pd.read_csv, shares)).sort_values(["economy", "method"], ignore_index=True)
write_csv(estimates, rows)
write_csv(summary, summarise(rows))

# %%
exhibits = Exhibits(out)
add_all(exhibits, rows)
exhibits.save()
exhibits.show()
