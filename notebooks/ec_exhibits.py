# %% [markdown]
# # The production-function gap
#
# The fiscal rules of the European Union rely on an output gap that comes from a production
# function. Does the method fix the number, or do the choices within it? We first check our
# implementation on the worked examples of Streicher (2022), who wrote the R package RGAP. We then
# let the data choose the models for every country, and compare the gaps with those that the
# European Commission published.

# %% tags=["parameters"]
examples = "results/ec/examples"
tables = "results/ec/2018-autumn/data"
countries = ["results/ec/2018-autumn/countries/FRA", "results/ec/2018-autumn/countries/ITA"]
published = "config/published/ec.csv"
out = "results/by-hand/ec/exhibits.json"

# %% tags=["setup"]
from pathlib import Path

import gapcore as gc
from gapcore.data.ameco_folder import Unpacked
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.studies.ec.analysis import load_country
from gapcore.studies.ec.exhibits.countries import add_countries
from gapcore.studies.ec.exhibits.examples import add_examples
from gapcore.workflow.display import draw_columns, draw_gap, say
from gapcore.workflow.notebook import prepare

prepare(examples, tables, countries)

# %% [markdown]
# ## The data
#
# The data are one release of AMECO, the Commission's annual macroeconomic database. We add its
# indicator of capacity utilisation, CUBS, which combines the business surveys of industry, services
# and construction. These are some of France's series.

# %%
release = Unpacked.open(tables)
data, _ = release.country("FRA")
say(f"The release is {release.name}. Its years from {release.first_forecast} on are forecasts.")
draw_columns(data.filter(["gdp", "capital", "unemployment_rate", "cubs"]))

# %% [markdown]
# ## The model
#
# Potential output $Y^*_t$ combines the capital stock $K_t$ with trend labour $L^*_t$ and trend
# total factor productivity (TFP):
#
# $$Y^*_t = \text{TFP}^*_t \, (L^*_t)^{\alpha} K_t^{1 - \alpha},$$
#
# $$L^*_t = [N_t \, p^*_t (1 - u^*_t / 100) + m^*_t] \, h^*_t.$$
#
# Here $\alpha$ is the labour share and $N_t$ the population of working age. Participation $p$,
# commuters $m$ and hours per worker $h$ are smoothed by the Hodrick–Prescott (HP) filter. The trend
# of unemployment, $u^*_t$, is the non-accelerating wage rate of unemployment (NAWRU). It and trend
# TFP each come from a model in which a series $y_t$ has a trend $\tau_t$ and a cycle $c_t$, and an
# indicator $x_t$ moves with that cycle:
#
# $$y_t = \tau_t + c_t, \qquad c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t,$$
#
# $$x_t = \mu + \beta_0 c_t + \beta_1 c_{t-1} + \gamma^\top z_t + e_t.$$
#
# For unemployment, the last equation is a Phillips curve for unit labour costs with the regressors
# $z_t$. For TFP, the indicator is CUBS.
#
# ## One estimate
#
# The cell estimates France's gap with the default models. Add `nawru={"select": "fast"}` to let the
# data choose the NAWRU model, or `nawru={"anchor": {"value": 8, "horizon": 10}}` to pull the NAWRU
# towards a structural rate. Then try `result.plot(contributions=True)` for the part of each factor.

# %%
result = gc.estimate(data, "production-function")
published_gap = release.published("FRA").filter(["gap"]).add_prefix("The Commission's ")
draw_gap(result, "France's output gap", published_gap)

# %% [markdown]
# ## The worked examples
#
# The examples keep RGAP's settings and its release of the data.

# %%
exhibits = Exhibits(out)
fits = {folder.name: gc.load(folder) for folder in sorted(Path(examples).glob("[a-z]*"))}
add_examples(exhibits, fits, read_published(published))
outcomes = {Path(folder).name: load_country(folder) for folder in countries}
add_countries(exhibits, outcomes, release)
exhibits.save()
say(
    "At the published estimates, our log-likelihoods for France and Italy are within "
    "{likelihood_distance} of RGAP's.".format_map(exhibits.values)
)

# %% [markdown]
# ### Published and replicated estimates
#
# Equal likelihoods at the published estimates show that the model and the data are the same. Where
# our estimates differ and our likelihood is higher, the published search stopped short of the
# maximum.

# %%
exhibits.show("estimates")

# %% [markdown]
# ### France's NAWRU
#
# The distance of unemployment from the NAWRU is labour's main contribution to the gap. See how the
# anchor, which lies years after the sample, already moves the NAWRU in the last years of data.

# %%
exhibits.show("france")

# %% [markdown]
# ### The fit of France's Phillips curve
#
# The Phillips curve is what tells the NAWRU from a mere smoothing of unemployment. Look at how much
# of the indicator it predicts, and at whether any autocorrelation of its errors leaves the grey
# range.

# %%
exhibits.show("france-diagnostics")

# %% [markdown]
# ### RGAP and the Commission's program
#
# Compare our estimates under each program's conventions with the two published columns. The
# conventions of the Commission's program give the column that is headed RGAP, from which we infer
# that the headings were exchanged.

# %%
exhibits.show("program-gap")

# %% [markdown]
# ### Italy's trend productivity
#
# Compare the maximum-likelihood trend with the Bayesian one, above all at the end of the sample.
# The trend's slope there drives potential growth in the forecast.

# %%
exhibits.show("italy")

# %% [markdown]
# ### The fit to Italy's capacity utilisation
#
# The closer the predictions follow the surveys, the more the surveys say about the cycle in
# productivity. Autocorrelated errors mean that the equation misses some of their dynamics.

# %%
exhibits.show("italy-diagnostics")

# %% [markdown]
# ### What the data add to the priors
#
# A posterior that lies on its prior has learnt nothing from the data. Look at the cycle's amplitude
# and period and at the loading of CUBS, whose published posterior means are close to their prior
# means.

# %%
exhibits.show("italy-posterior")

# %% [markdown]
# ### The sources of the Dutch gap
#
# The bars split potential growth and the gap by factor. Capital adds to potential growth but never
# to the gap, because the method takes the whole stock as available.

# %%
exhibits.show("netherlands")

# %% [markdown]
# ### The Dutch gap by three methods
#
# The three gaps rest on the same release. Their distance in any one year is thus a measure of how
# much the choice of method matters.

# %%
exhibits.show("netherlands-methods")

# %% [markdown]
# ## Every country
#
# For each country we fit a set of NAWRU and TFP models, set aside those with an implausible outcome
# or a poor second equation, and choose among the rest by their fit.

# %% [markdown]
# ### Our gaps and the Commission's
#
# Look for lasting differences in level, as opposed to differences in timing. They arise where the
# two sides give a trend a different smoothness or an anchor.

# %%
exhibits.show("countries")

# %% [markdown]
# ### The distance from the Commission's gap
#
# A high correlation with a large distance means that the two gaps share their cycle and differ in
# level or amplitude.

# %%
exhibits.show("distance")

# %% [markdown]
# ### The models that the data chose
#
# Where a variance ends on a bound, the smoothness of that trend is in part chosen and not
# estimated.

# %%
exhibits.show("selection")

# %% [markdown]
# ## What differs from the source
#
# - RGAP's CUBS counts some January surveys in the year before. We found this by comparing with its
#   data, and copy it in the worked examples only.
# - RGAP's sampler draws the cycle's amplitude and period from their priors, and scales the prior of
#   the loading by the error variance. We use the priors as the paper states them. Imitating the
#   sampler does not give all the published posterior means, and we cannot explain the rest.
# - The Commission sets bounds and anchors for each country, and our selection does not. The
#   selection never reads the Commission's gaps, but its limits were set after comparing some
#   countries with them.
#
# The file `results/scorecard.csv` sets each published figure beside ours.
