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
from gapcore.workflow.display import draw_lines
from gapcore.workflow.notebook import prepare

prepare(table)
data, _ = load_table(table)

# %% [markdown]
# The table says what became of each method.

# %%
pd.DataFrame(estimate_all(data, specs, outliers, seed, out))

# %% [markdown]
# The figure sets the family's gaps side by side. Each result is saved in a folder of its own, which
# `gapcore.load` opens.

# %%
results, _ = load_all([out])
gaps = {method: result.series["gap"] for method, result in results.items()}
draw_lines(gaps, "The gap by method", "Percent of trend, or points for a rate")

# %% [markdown]
# Each summary gives the method's parameters, its latest gap and any warnings.

# %%
for result in results.values():
    print(result.summary(), end="\n\n")
