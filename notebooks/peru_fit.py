# %% [markdown]
# # Trend and cycle of Peru's output
#
# Florian and Martinez (2019) split 100 times log output into a trend $\tau_t$, whose growth is a
# random walk, and an autoregressive cycle $c_t$:
#
# $$
# \Delta^2 \tau_t = \varepsilon^g_t, \qquad
# c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t.
# $$
#
# In the model UCUR2M the two shocks are correlated. UC-2M drops the correlation, HP-AR also fixes
# the ratio of the variances as the Hodrick–Prescott filter does, and HP also makes the cycle white
# noise. The workflow runs this notebook three times: for these four models with the Gibbs sampler,
# for them and their rivals by sequential Monte Carlo, and for all of them under wide prior bounds.

# %% tags=["parameters"]
series = None
specs = None
seed = 0
out = "results/by-hand/peru/fits"

# %%
from gapcore.studies.peru import analysis as peru
from gapcore.workflow.display import draw_lines
from gapcore.workflow.notebook import prepare, study_settings

prepare()
series = series or study_settings("peru", None).series
specs = specs or study_settings("peru", None).specs("gibbs")

# %% [markdown]
# The central bank publishes output unadjusted, so we remove the seasonal pattern first. The figure
# shows each model's posterior mean of the gap.

# %%
gdp = peru.gdp_index(**series)
results = peru.fit_all(gdp, specs, seed)
peru.save_all(results, out)
print(results["ucur2m"].summary())
gaps = {name: result.series["gap"] for name, result in results.items()}
draw_lines(gaps, "Peru's output gap by model", "Percent of trend")

# %% [markdown]
# The table gives each log marginal likelihood with its numerical error. A log Bayes factor above
# zero favours the model over UCUR2M.

# %%
peru.compare(results, "ucur2m").round(2)
