# %% [markdown]
# # Do the bands hold the true gap?
#
# Every estimate of the output gap comes with a band that is said to hold the true gap with some
# probability. Real data cannot test that claim, because nobody ever observes the true gap. This
# study therefore simulates economies whose gap is known, runs each method on them, and counts how
# often the band is right.

# %% tags=["parameters"]
cells = "results/simulation/bands/cells.csv"
out = "results/by-hand/bands/exhibits.json"

# %% tags=["setup"]
import pandas as pd

import gapcore as gc
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.bands.analysis import SimulatedCase, score
from gapcore.studies.bands.exhibits import add_all
from gapcore.workflow.display import draw_columns, draw_gap, say
from gapcore.workflow.notebook import prepare

prepare([cells])

# %% [markdown]
# ## The data
#
# Each method meets data that follow its own model, once with a persistent cycle and once with a
# short-lived one. It also meets an economy that is none of the models: recessions are sudden and
# heal slowly, trend growth drops once, unemployment leaves scars, and the Phillips curve is convex.
# Here is one sample for the Okun model, as the method sees it.

# %%
case = SimulatedCase("okun", process="persistent", frequency="annual", number=0)
sample = case.simulate(base_seed=0)
draw_columns(sample.data)

# %% [markdown]
# ## The model
#
# In the Okun model, log output $y_t$ is a trend $\tau_t$, whose growth $g_t$ is a random walk, plus
# a cycle $c_t$. The change in the unemployment rate $u_t$ moves with the cycle:
#
# $$y_t = \tau_t + c_t, \qquad \tau_{t+1} = \tau_t + g_t, \qquad g_{t+1} = g_t + \varepsilon^g_t,$$
#
# $$c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t,$$
#
# $$\Delta u_t = \mu + \beta_0 c_t + \beta_1 c_{t-1} + \beta_2 c_{t-2} + e_t.$$
#
# A *conditional* band takes the estimated parameters as the true ones. The default *full* band also
# allows for their error. A band's *coverage* is the share of periods, over all samples, in which
# the true gap lies between its limits.
#
# ## One estimate
#
# The cell estimates the model on the sample above and draws the true gap beside the estimate. Set
# `band="conditional"` to see what the parameters' error adds. Change `number` above for another
# economy, or `process` to `"misspecified"` for one in which the model is wrong.

# %%
result = gc.estimate(sample.data, case.method, band="full", **sample.keys)
say(f"In this sample the band holds {score(result, sample)['coverage']:.0%} of the true gaps.")
truth = pd.Series(sample.gaps["output"], sample.data.index)
draw_gap(result, "The estimate and the truth in one simulated economy", {"True gap": truth})

# %% [markdown]
# ## The results
#
# One sample says little, because its errors are mostly one shift of all its periods. The exhibits
# average over many samples.

# %%
exhibits = Exhibits(out)
add_all(exhibits, pd.read_csv(cells))
exhibits.save()

# %% [markdown]
# ### Every band against its stated probability
#
# A band that keeps its promise has its marks near the stated probability. Coverage below it means
# that the band is too narrow. Compare each method's own process with the economy that is none of
# the models, since no band allows for a wrong model.

# %%
exhibits.show("coverage")

# %% [markdown]
# ### The maximum-likelihood methods and the production function
#
# Compare the coverage over all periods with that of the last period, which is the one that policy
# uses. The ratio of widths is the price of not knowing the parameters. Much of it concerns the
# level of the gap: an indicator with an estimated intercept cannot say whether a whole sample lay
# above or below trend.

# %%
exhibits.show("likelihood")

# %% [markdown]
# ### The other methods
#
# Compare the persistent with the short-lived cycle. From output alone, a persistent cycle is hard
# to tell from the trend. Most rows rest on few samples, so small differences are noise.

# %%
exhibits.show("others")

# %% [markdown]
# ## What differs from the sources
#
# This study replicates no paper. The European Commission and the R package RGAP report the
# conditional band, which our replications keep. The full band is our own approximation, and this
# simulation is the evidence for it. Two of its details were chosen after seeing their coverage: the
# correlation of errors in the production function's band, and the scale of the multivariate filter
# on quarterly data.
