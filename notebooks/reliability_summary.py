# %% [markdown]
# # Real-time gaps against later ones
#
# Each real-time gap is paired with the same method's estimate for the same period from the final
# data, and each forecast with its outcome. In the EU all methods are scored on the same countries.

# %% tags=["parameters"]
records = [f"results/reliability/us/{job}-of-5" for job in range(1, 6)]
methods = None
summary = "results/by-hand/reliability/summary.csv"
details = "results/by-hand/reliability/details"

# %%
from gapcore.studies.reliability.analysis import evaluate
from gapcore.workflow.notebook import prepare, study_settings

prepare(records)
findings = evaluate(records, methods or study_settings("reliability").methods)
findings.save(summary, details)
findings.summary.round(2)

# %% [markdown]
# The constants of the combined gap, computed afresh from the vintages up to 1999:

# %%
findings.constants
