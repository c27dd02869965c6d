# %% [markdown]
# # Scoring the forecasts
#
# This job scores point forecasts by their root mean squared error. It scores densities by the sum
# of their logs at the outcomes and by the continuous ranked probability score. Each score is set
# against that of the local level model with independent shocks, with a Diebold–Mariano test. The
# spread over the sampler's independent runs gives the Monte Carlo errors.

# %% tags=["parameters"]
paper = ["results/forecast/paper/cpi.csv"]
later = ["results/forecast/later/cpi.csv"]
small_sample = True
out = "results/by-hand/forecast/scores.csv"
later_out = "results/by-hand/forecast/scores-later.csv"
naive_out = "results/by-hand/forecast/scores-naive.csv"

# %%
import pandas as pd

from gapcore.files import write_csv
from gapcore.studies.forecast.analysis import score_files
from gapcore.workflow.notebook import prepare

prepare(paper, later)
scores, naive = score_files(paper, small_sample)
later_scores, later_naive = score_files(later, small_sample)

# %% [markdown]
# The table gives the relative errors on the paper's sample, by the number of quarters ahead. A
# value below one beats the benchmark.

# %%
write_csv(out, scores)
write_csv(later_out, later_scores)
write_csv(naive_out, pd.concat([naive.assign(sample="paper"), later_naive.assign(sample="later")]))
scores.pivot(index=["series", "model"], columns="horizon", values="relative_rmsfe").round(3)
