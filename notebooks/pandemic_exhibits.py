# %% [markdown]
# # Exhibits of the pandemic study
#
# Does 2020 rewrite the gap of the years before it, and does the gap still show the fall?

# %% tags=["parameters"]
fits = ["results/pandemic/peru", "results/pandemic/us", "results/pandemic/ameco"]
out = "results/by-hand/pandemic/exhibits.json"

# %%
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.pandemic.analysis import Case
from gapcore.studies.pandemic.exhibits import add_all
from gapcore.workflow.notebook import prepare

prepare(fits)
exhibits = Exhibits(out)
add_all(exhibits, [Case.load(folder) for folder in fits])
exhibits.save()
exhibits.show()
