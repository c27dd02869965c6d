# %% [markdown]
# # Our real-time gaps against the official ones
#
# This job scores every method on the same countries and periods as the institution, in three ways:
# by its own later revision, by its error against common estimates with hindsight, and by what it
# predicts. A gap of zero and half the official gap show how one score alone can be won. The table
# gives the main scores by sample and method.

# %% tags=["parameters"]
records = [f"results/reliability/weo/{year}" for year in (2007, 2008, 2012, 2013, 2025)]
base_seed = 0
official = "results/by-hand/reliability/official.csv"
cases = "results/by-hand/reliability/official-cases.csv"
constants = "results/by-hand/reliability/ensemble-constants.csv"

# %%
from gapcore.studies.reliability.official import compare
from gapcore.workflow.notebook import prepare

prepare(records)
comparison = compare(records, base_seed)
comparison.save(official, cases, constants)
comparison.official.iloc[:, :9].round(2)

# %% [markdown]
# The constants of the ensemble's bands are computed afresh if the records hold its whole training
# sample. They can then be compared with those that the method uses.

# %%
comparison.constants
