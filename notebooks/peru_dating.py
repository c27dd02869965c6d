# %% [markdown]
# # Peru's turning points
#
# This job dates the business cycles in Peru's output gap. A peak is higher than its neighbouring
# quarters on each side, and a trough lower. That is the rule that Florian and Martinez (2019)
# state, and it finds far more turning points than they report. A censoring rule, which was fitted
# to their cycles, drops the phases of short ones. The table lists the phases that remain.

# %% tags=["parameters"]
fits = "results/peru/fits/gibbs"
rule_settings = None
draws = 4000
seed = 0
phases_file = "results/by-hand/peru/phases.csv"
probabilities_file = "results/by-hand/peru/probabilities.csv"

# %%
from pathlib import Path

import numpy as np

import gapcore as gc
from gapcore.evaluation import dating
from gapcore.evaluation.dating_rule import DatingRule
from gapcore.files import write_csv
from gapcore.models.trendcycle.estimate import draw_log_gaps
from gapcore.studies.peru import analysis as peru
from gapcore.workflow.display import draw_lines
from gapcore.workflow.notebook import prepare, study_settings

prepare(fits)
rule = DatingRule(**rule_settings) if rule_settings else study_settings("peru", None).dating
result = gc.load(Path(fits) / "ucur2m")

# %%
phases = peru.phase_features(result, rule)
write_csv(phases_file, phases)
phases.round(2)

# %% [markdown]
# Those dates belong to the posterior mean. Dating each posterior draw of the gap shows how sure
# they are: a single tall spike is a well-dated turning point, and a low cluster is not.

# %%
gaps = draw_log_gaps(result, draws, np.random.default_rng(seed))
probabilities = dating.turning_probabilities(gaps, rule)
write_csv(probabilities_file, probabilities)
draw_lines(probabilities[["peak", "trough"]], "Turning points of the gap", "Probability")
