# %% [markdown]
# # The VECM study's figures, tables and numbers

# %% tags=["parameters"]
cells = "results/simulation/cells.csv"
fits = "results/vecm/fits"
fitted_cells = "results/vecm/fitted_design.csv"
draws = 1000
illustrated = True  # whether the illustration's data could be had
out = "results/by-hand/vecm/exhibits.json"

# %%
from pathlib import Path

import pandas as pd

import gapcore as gc
from gapcore.data import us
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.vecm.exhibits.illustration import add_illustration
from gapcore.studies.vecm.exhibits.simulation import add_simulation
from gapcore.workflow.notebook import prepare

designs = [cells, fitted_cells] if illustrated else [cells]
prepare(designs)

# %%
exhibits = Exhibits(out)
add_simulation(exhibits, pd.concat(map(pd.read_csv, designs), ignore_index=True), draws)
exhibits.value("illustrated", illustrated)
if illustrated:
    folders = sorted(path.parent for path in Path(fits).glob("*/fit.json"))
    results = {folder.name: gc.load(folder) for folder in folders}
    add_illustration(exhibits, results, us.recessions())
exhibits.save()
exhibits.show()
