# %% [markdown]
# # Peru's business cycles
#
# A peak of the gap is higher than the two quarters on each side, and a trough lower. That is the
# rule that Florian and Martinez (2019) state, and it finds far more turning points than they
# report. A censoring rule, fitted to their five cycles, drops the phases of short cycles.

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
from gapcore.workflow.notebook import prepare, study_settings

prepare(fits)
rule = DatingRule(**rule_settings) if rule_settings else study_settings("peru", None).dating
result = gc.load(Path(fits) / "ucur2m")

# %%
phases = peru.phase_features(result, rule)
write_csv(phases_file, phases)
phases

# %% [markdown]
# Those dates belong to the posterior mean. Dating each posterior draw of the gap shows how sure
# they are. These are the quarters most likely to be peaks:

# %%
gaps = draw_log_gaps(result, draws, np.random.default_rng(seed))
probabilities = dating.turning_probabilities(gaps, rule)
write_csv(probabilities_file, probabilities)
probabilities.nlargest(10, "peak")
