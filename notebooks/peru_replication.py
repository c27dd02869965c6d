# %% [markdown]
# # A replication mode for Peru's marginal likelihoods
#
# Three departures from our own calculation come close to the values of Florian and Martinez (2019):
# seasonal adjustment by X-11, a sample that runs on into projections, and an estimator that ignores
# a prior's bound. They are inferred, and the study states none of them. This job estimates the four
# models with these departures.

# %% tags=["parameters"]
series = None
specs = None
extension = None
seed = 0
out = "results/by-hand/peru/replication"

# %%
from pathlib import Path

import pandas as pd
from IPython.display import display

from gapcore.data import x13
from gapcore.inference.run import Run
from gapcore.studies.peru import analysis as peru
from gapcore.studies.peru import replication
from gapcore.workflow.display import say
from gapcore.workflow.notebook import prepare, study_settings

prepare()
if series is None:
    settings = study_settings("peru", None)
    series, specs, extension = settings.series, settings.own_specs, settings.extension

# %% [markdown]
# The table gives the log marginal likelihoods on the adjusted and extended series, by our estimator
# and by the imitated one.

# %%
Path(out).mkdir(parents=True, exist_ok=True)
if extension and x13.find_program():
    gdp = peru.gdp_index(**series | {"adjustment": replication.X11.model_dump()})
    peru.save_all(peru.fit_all(gdp, specs, seed), Path(out) / "adjusted")
    results = peru.fit_all(replication.extended_index(**extension), specs, seed)
    evidence = {}
    for name, result in results.items():
        imitated = replication.imitated_evidence(result, Run(seed).child(f"imitate {name}").rng)
        result.diagnostics["imitated_log_ml"], result.diagnostics["imitated_error"] = imitated
        evidence[name] = (result.log_marginal_likelihood, *imitated)
    peru.save_all(results, Path(out) / "extended")
    display(pd.DataFrame(evidence, index=["ours", "imitated", "its error"]).T.round(2))
else:
    say("Nothing is estimated: the mode is off for these settings, or the X-13 program is missing.")
