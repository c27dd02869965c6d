# %% [markdown]
# # The bands' coverage in the paper
#
# One table gives the maximum-likelihood methods and the production function in full, beside the
# band that the true parameters would give. A second gives the coverage and width of every other
# band, and the figure shows them all against the stated 90 %.

# %% tags=["parameters"]
cells = "results/simulation/bands/cells.csv"
out = "results/by-hand/bands/exhibits.json"

# %%
import pandas as pd

from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.bands.exhibits import add_all
from gapcore.workflow.notebook import prepare

prepare([cells])

# %%
exhibits = Exhibits(out)
add_all(exhibits, pd.read_csv(cells))
exhibits.save()
exhibits.show()
