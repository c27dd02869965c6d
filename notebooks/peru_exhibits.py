# %% [markdown]
# # Peru's business cycles
#
# Florian and Martinez (2019) estimate Peru's output gap with four trend-cycle models, choose one by
# its marginal likelihood, and date the business cycles in its gap. We repeat their study. We then
# ask whether their choice survives rival models, wider priors and another seasonal adjustment.

# %% tags=["parameters"]
gibbs = "results/peru/fits/gibbs"
general = "results/peru/fits/general"
wide = "results/peru/fits/wide"
adjustments = "results/peru/adjustments"
probabilities = "results/peru/dating/probabilities.csv"
replication = None
published = None
settings = None
out = "results/by-hand/peru/exhibits.json"

# %% tags=["setup"]
from pathlib import Path

import pandas as pd

import gapcore as gc
from gapcore.files import bundled
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.studies.peru import analysis as peru
from gapcore.studies.peru.exhibits import PeruFindings, add_all
from gapcore.workflow.display import draw_gap, say
from gapcore.workflow.notebook import prepare, study_settings

prepare(gibbs, general, wide, adjustments, probabilities)
settings = study_settings("peru", settings)

# %% tags=["setup"]
findings = PeruFindings(
    gibbs=peru.load_all(gibbs, settings.specs("gibbs")),
    general=peru.load_all(general, settings.specs("general")),
    wide=peru.load_all(wide, settings.specs("wide")),
    adjustment=settings.adjustment,
    other_adjustments={
        other.label: peru.load_all(f"{adjustments}/{number}", settings.own_specs)
        for number, other in enumerate(settings.other_adjustments, start=1)
    },
    unadjusted=peru.gdp_index(**settings.series | {"adjustment": {"method": "none"}}),
    base_year=settings.base_year,
    rule=settings.dating,
    probabilities=pd.read_csv(probabilities, index_col=0, parse_dates=False).rename(pd.Period),
    published=read_published(published or bundled("config/published/peru.csv")),
    replication={
        step.name: peru.load_all(step, settings.own_specs)
        for step in (Path(replication).glob("*/") if replication else ())
    },
)

exhibits = Exhibits(out)
add_all(exhibits, findings)
exhibits.save()

# %% [markdown]
# ## The data
#
# The central bank publishes quarterly real gross domestic product (GDP) without seasonal
# adjustment, and the authors' adjusted series is not public. We therefore adjust it ourselves.

# %%
gdp = peru.gdp_index(**settings.series)
say("The sample is {sample}, and the adjustment is {adjustment}.".format_map(exhibits.values))

# %% [markdown]
# ### Growth
#
# The El Niño of the early 1980s and the hyperinflation around 1990 dwarf all later swings. A model
# with constant variances must fit both these years and the calm ones after them.

# %%
exhibits.show("growth")

# %% [markdown]
# ## The models
#
# The series $y_t$ is 100 times log GDP. It is a trend $\tau_t$, whose growth is a random walk, plus
# a cycle $c_t$:
#
# $$
# y_t = \tau_t + c_t, \qquad \Delta^2 \tau_t = \varepsilon^g_t, \qquad
# c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t.
# $$
#
# The shocks are normal, with the variances $\sigma_g^2$ and $\sigma_c^2$ and the correlation
# $\rho$. The study's four models are nested.
#
# - UCUR2M, for unobserved components with unrestricted correlation and a second-order Markov trend,
#   leaves all of these free.
# - UC-2M sets $\rho = 0$.
# - HP-AR also fixes $\lambda = \sigma_c^2 / \sigma_g^2$ at the value of the Hodrick–Prescott (HP)
#   filter.
# - HP also makes the cycle white noise, so that its trend is close to that filter's.
#
# Our rivals add shocks to the trend's level, breaks in its growth, or rare large shocks. Models are
# ranked by their marginal likelihood, which is the density of the data averaged over the prior.

# %% [markdown]
# ### The priors
#
# Note the upper bounds of the two variances. They limit how large the cycle can be and how quickly
# trend growth can change.

# %%
exhibits.show("priors")

# %% [markdown]
# ## One estimate
#
# The cell estimates UCUR2M under these priors by sequential Monte Carlo, and draws the study's long
# Gibbs run beside it. Take `"hp-ar"` from `own_specs` for a stiffer trend. Or widen a bound, with
# `spec["priors"]["cycle_var"]["upper"] = 100` before the estimate.

# %%
spec = settings.own_specs["ucur2m"]
result = gc.estimate(gdp, spec, sampler={"particles": 1000, "runs": 4}, seed=1)
draw_gap(result, "Peru's output gap", {"Gibbs sampler": findings.gibbs["ucur2m"].series["gap"]})

# %% [markdown]
# ## The posteriors

# %% [markdown]
# ### Our posteriors beside the published ones
#
# Judge each difference against the posterior's standard deviation. The last row shows whether the
# data favour a smoother or a rougher trend than the HP filter assumes.

# %%
exhibits.show("posteriors")

# %% [markdown]
# ### What the data add to the priors
#
# A posterior that piles up against a bound is decided by the prior. One that is as flat as its
# prior belongs to a parameter on which the data say little.

# %%
exhibits.show("densities")

# %% [markdown]
# ### Two samplers, one posterior
#
# The Gibbs sampler and sequential Monte Carlo have the same target, so each checks the other. A
# difference of a few numerical standard errors is noise. A small effective sample size marks a
# chain that moves slowly.

# %%
exhibits.show("samplers")

# %% [markdown]
# ## Potential output and the gap

# %% [markdown]
# ### Potential output
#
# See how much of the collapse around 1990 the trend follows. Whatever it does not follow counts as
# a gap.

# %%
exhibits.show("trend")

# %% [markdown]
# ### Potential growth
#
# The models differ in how quickly potential growth may change. Compare them at the end of the
# sample, where the estimate matters most for policy.

# %%
exhibits.show("trend-growth")

# %% [markdown]
# ### The output gap
#
# Compare the distances between the models with the width of the band. Where they lie inside it, the
# choice among these models matters less than the uncertainty within one.

# %%
exhibits.show("gaps")

# %% [markdown]
# ### Growth by decade
#
# Over a decade the cycle should add little, so that differences in growth between decades are
# mostly differences in potential growth.

# %%
exhibits.show("decades")

# %% [markdown]
# ## Which model?

# %% [markdown]
# ### The marginal likelihoods
#
# A log Bayes factor above zero favours a model over UCUR2M. See whether the ranking survives the
# rivals and the wider bounds. The best fit to GDP need not give the most plausible gap, and the
# factors also reflect how vague each model's priors are.

# %%
exhibits.show("evidence")

# %% [markdown]
# ### Breaks in trend growth
#
# These rivals let trend growth change at a few dates only. A low probability means that other dates
# fit nearly as well.

# %%
exhibits.show("breaks")

# %% [markdown]
# ### The seasonal adjustment
#
# What an adjustment leaves of the seasonal pattern is noise to the cycle. See how far it moves the
# autoregressive coefficients, and whether the gap moves as much. Marginal likelihoods of
# differently adjusted series cannot be compared.

# %%
exhibits.show("adjustment")

# %% [markdown]
# ## The business cycles
#
# A peak of the gap is higher than its neighbouring quarters on both sides, and a trough is lower.
# Short cycles are then dropped.

# %% [markdown]
# ### Contractions and recessions
#
# A contraction is a falling gap, and a recession is falling GDP, so a fast-growing economy can have
# the first without the second. Where the probability of contraction is far from both zero and one,
# the dates are uncertain.

# %%
exhibits.show("cycles")

# %% [markdown]
# ### The phases
#
# Compare the length and amplitude of the early phases with those of the later ones. The last phase
# is still open, and later data may move its start.

# %%
exhibits.show("phases")

# %% [markdown]
# ### The recessions
#
# These dates need no model. Short and shallow recessions can come and go with the seasonal
# adjustment.

# %%
exhibits.show("recessions")

# %% [markdown]
# ## What differs from the source
#
# - We chose the window of our seasonal adjustment after seeing which one comes close to the study's
#   results.
# - The study's stated dating rule finds far more peaks than it reports. Our minimum length of a
#   cycle was fitted to its answer, so the agreement of the dates confirms nothing.
# - Our marginal likelihoods exceed the published ones. Three departures bring them close:
#   adjustment by X-11, a sample that runs on into projections, and an estimator that ignores a
#   prior's bound. We infer these from the published numbers, and have not seen the authors' code or
#   series.

# %% [markdown]
# ### From our marginal likelihoods to the published ones
#
# Read down the rows to see what each departure contributes. The file `results/scorecard.csv` sets
# every published figure beside ours.

# %%
exhibits.show("replication")
