# %% [markdown]
# # Real-time gaps against final estimates
#
# This job pairs each real-time gap with the same method's final estimate for the same period, and
# each forecast with its outcome. In the European Union all methods are scored on the same
# countries. The table gives the scores by sample and method.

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
# The constants of the combined gap's band are computed afresh from the early US vintages on which
# it was calibrated.

# %%
findings.constants
