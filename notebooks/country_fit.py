# %% [markdown]
# # One family of methods on one country
#
# Each method in `specs` is run on the country's table, with its defaults but for the keys given.
# A method that the table does not allow is skipped, and one whose estimation breaks down has
# failed. Neither stops the others, and the paper gives the reason for both.

# %% tags=["parameters"]
table = "results/countries/us/table.json"
specs = {"hp": {}}
outliers = []
seed = 0
out = "results/by-hand/country/filters"

# %%
import pandas as pd

from gapcore.country.analysis import estimate_all, load_all, load_table
from gapcore.workflow.notebook import prepare

prepare(table)
data, _ = load_table(table)

# %%
pd.DataFrame(estimate_all(data, specs, outliers, seed, out))

# %% [markdown]
# Each result is saved in a folder of its own, which `gapcore.load` opens.

# %%
results, _ = load_all([out])
for result in results.values():
    print(result.summary(), end="\n\n")
