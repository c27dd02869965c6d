# %% [markdown]
# # Intervals for the gap in a cointegrated system
#
# If output shares a stochastic trend with other series, its distance from that trend is an output
# gap. Schreiber (2016) gives three confidence intervals for this gap. How often do they miss the
# truth, and can another interval do better when the cycle is persistent? We repeat his simulation
# and his estimate for the United States, and add two intervals.

# %% tags=["parameters"]
cells = "results/simulation/cells.csv"
fits = "results/vecm/fits"
fitted_cells = "results/vecm/fitted_design.csv"
draws = 1000
illustrated = True  # whether the illustration's data could be had
out = "results/by-hand/vecm/exhibits.json"

# %% tags=["setup"]
from pathlib import Path

import numpy as np
import pandas as pd

import gapcore as gc
from gapcore.data import us
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.vecm import illustration
from gapcore.studies.vecm.exhibits.illustration import add_illustration
from gapcore.studies.vecm.exhibits.simulation import add_simulation
from gapcore.workflow.display import draw_gap, draw_lines, say
from gapcore.workflow.notebook import prepare

designs = [cells, fitted_cells] if illustrated else [cells]
prepare(designs)

# %% [markdown]
# ## The data
#
# The simulation makes its own data. The illustration uses US real consumption, investment and
# private output, which is output less government spending. The three series drift apart in
# recessions and come back together, which is what cointegration means.

# %%
if illustrated:
    data = illustration.load_data()
else:
    say("This run lacks Schreiber's data, so the built-in US table stands in for the example.")
    data = gc.example_data()[["consumption", "investment", "gdp"]]
draw_lines(100 * np.log(data / data.iloc[0]), "The US system", "Log points since the start")

# %% [markdown]
# ## The model
#
# The vector $y_t$ holds the logarithms of the series. It follows a vector error-correction model
# (VECM), in which $\beta^\top y_t$ are the stationary long-run relations and $\alpha$ the speeds of
# adjustment to them:
#
# $$
# \Delta y_t = \alpha \beta^\top y_{t-1} + \sum_{i=1}^{p-1} B_i \Delta y_{t-i} +
# \mu + \varepsilon_t.
# $$
#
# With $Q = I - B_1 - \dots - B_{p-1} - \alpha \beta^\top$ and $M = \beta^\top Q^{-1} \alpha$, the
# transitory component of Gonzalo and Granger (GG) is
#
# $$c_t = Q^{-1} \alpha M^{-1} (\beta^\top y_t + M^{-1} \beta^\top Q^{-1} \mu).$$
#
# That of Stock and Watson (SW) is the distance of $y_t$ from its long-run forecast, net of drift.
# Either is uncertain only because the coefficients are estimated.
#
# - The *delta method* linearises $c_t$ in the coefficients.
# - The *direct bootstrap* refits the model on simulated samples, and takes quantiles of $c_t$ at
#   the observed data.
# - *Hall's* interval reflects these quantiles about the estimate.
# - Our *posterior* interval takes quantiles under a flat prior, and the *shifted posterior* first
#   corrects each draw for the bias of least squares.
#
# ## One estimate
#
# The cell estimates the GG gap of output with Hall's interval. Try `interval="shifted-posterior"`,
# the method `"vecm-sw"`, or fewer lags.

# %%
result = gc.estimate(data, "vecm-gg", columns=list(data), rank=2, lags=8, interval="hall", seed=1)
draw_gap(result, "The US output gap")

# %% [markdown]
# ## The simulation
#
# The designs have two series with a small stationary root, a large one, or a common cycle. A run
# asks whether the interval for the last period holds the true component.

# %%
exhibits = Exhibits(out)
add_simulation(exhibits, pd.concat(map(pd.read_csv, designs), ignore_index=True), draws)
exhibits.value("illustrated", illustrated)
if illustrated:
    folders = sorted(path.parent for path in Path(fits).glob("*/fit.json"))
    results = {folder.name: gc.load(folder) for folder in folders}
    add_illustration(exhibits, results, us.recessions())
exhibits.save()
say(
    "With the large root and the short sample, Schreiber's three intervals miss the true gap "
    "{hard_paper} % of the time.".format_map(exhibits.values)
)

# %% [markdown]
# ### Misses and widths in brief
#
# Read the misses together with the widths. An interval that is wider than the cycle's own range
# keeps its promise by saying almost nothing about the period at hand.

# %%
exhibits.show("overview")

# %% [markdown]
# ### Every design
#
# Points above the nominal rate are intervals that are too narrow. See how they depend on the root,
# and how much a longer sample helps.

# %%
exhibits.show("coverage")

# %% [markdown]
# ### The misses in detail
#
# Compare a known with an estimated $\beta$. The delta method ignores the error in $\beta$, whereas
# the bootstraps and the posteriors allow for it.

# %%
exhibits.show("rejections")

# %% [markdown]
# ### The widths in detail
#
# An interval for an estimation error should shrink as the sample grows. Compare the methods where
# the cycle is short-lived, and again where it is persistent.

# %%
exhibits.show("widths")

# %% [markdown]
# ### Where the intervals fail
#
# These designs go beyond the paper's: a root still nearer to one, and the model fitted to the US
# data. We chose our default on the published designs, so these are the harder test for it.

# %%
exhibits.show("limits")

# %% [markdown]
# ## The United States

# %% [markdown]
# ### The tests
#
# The restrictions ask whether the ratios of consumption and investment to output are stationary,
# and whether output adjusts to the relations. The rank is imposed as in the paper, whatever the
# trace test says.

# %%
exhibits.show("tests")

# %% [markdown]
# ### The long-run relations
#
# The GG gap is a weighted sum of these two series, less its mean. The more slowly they return, the
# harder that mean is to estimate.

# %%
exhibits.show("relations")

# %% [markdown]
# ### The gaps
#
# The SW gap adds the short-run dynamics to the GG gap. Compare their depth in the recessions.

# %%
exhibits.show("gaps")

# %% [markdown]
# ### The Gonzalo–Granger gap and its intervals
#
# The gap differs significantly from zero where an interval excludes zero. The direct and Hall's
# intervals have the same width, and lean to opposite sides of the estimate.

# %%
exhibits.show("gg")

# %% [markdown]
# ### The Stock–Watson gap and its intervals
#
# Compare the quarters in which this gap is significantly negative with those of the figure above.

# %%
exhibits.show("sw")

# %% [markdown]
# ### The posterior intervals
#
# The posterior allows for a more persistent cycle than the estimated one. See whether its intervals
# exclude zero after the financial crisis, as Hall's does in the paper.

# %%
exhibits.show("posterior")

# %% [markdown]
# ### When was the gap significantly negative?
#
# If the answer depends on the interval, this system alone does not establish that the fall in
# output was transitory.

# %%
exhibits.show("significance")

# %% [markdown]
# ## What differs from the source
#
# Our rates for the bootstraps differ from the published ones. The published rates return if each
# replication is evaluated at its own artificial sample and not at the observed data, which does not
# give a valid interval. That the published simulation did so is an inference from matching numbers,
# since we have not seen its code. The two posterior intervals are ours, and we chose the shifted
# one as the default after seeing its results in the published designs.

# %% [markdown]
# ### The distance from the published rates
#
# A root mean square near one means agreement up to Monte Carlo noise. Compare the bootstraps as
# prescribed with their replication mode.

# %%
exhibits.show("replication")

# %% [markdown]
# ### The published tables, cell by cell
#
# Each pair sets the replication mode beside the printed figure. These rates serve to explain the
# paper's tables, and are no guide to which interval to use.

# %%
exhibits.show("published")
