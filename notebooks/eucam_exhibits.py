# %% [markdown]
# # The Commission's own gaps
#
# Can the European Commission's output gaps be rebuilt from the files that it publishes with EUCAM,
# its software for the commonly agreed methodology? And how much do the gaps owe to the bounds and
# anchors that it sets for each country? We translate its model files into our own specifications,
# estimate everything again, and then relax those restrictions.

# %% tags=["parameters"]
fits = ["results/eucam/fits/1", "results/eucam/fits/2"]
settings = None
exceptions = "config/eucam.yaml"
out = "results/by-hand/eucam/exhibits.json"

# %% tags=["setup"]
from pathlib import Path

import gapcore as gc
from gapcore.eucam.method import read_method
from gapcore.reporting.exhibits import Exhibits
from gapcore.settings import read_yaml
from gapcore.studies.eucam import exhibits as eucam
from gapcore.studies.eucam.analysis import load_replications
from gapcore.workflow.display import draw_columns, draw_gap, say
from gapcore.workflow.notebook import prepare, study_settings

prepare(fits)
settings = study_settings("eucam", settings)
countries = load_replications(fits)
known = read_method(exceptions).known_differences.get(settings.vintage, {})

# %% [markdown]
# ## The data
#
# The files of one forecast round hold annual national accounts, capacity utilisation, population
# projections, and two model files for each country. The last years are the Commission's forecasts.
# The jobs have saved each country's inputs as one table and its models as one specification.

# %%
code = "FRA" if "FRA" in countries else next(iter(countries))
folder = next(Path(job, code) for job in fits if Path(job, code).is_dir())
data = gc.read_table(folder / "inputs.csv")
say(f"These are some of the inputs for {code} in the round {settings.vintage}.")
draw_columns(data.filter(["gdp", "capital", "unemployment_rate", "cubs"]))

# %% [markdown]
# ## The model
#
# Potential output combines capital $K_t$, trend labour $L^*_t$ with the share $\alpha$, and trend
# total factor productivity (TFP):
#
# $$Y^*_t = \text{TFP}^*_t \, (L^*_t)^{\alpha} K_t^{1 - \alpha}.$$
#
# Trend TFP is the posterior mean in a model that ties the cycle of TFP to capacity utilisation.
# Trend labour depends on the non-accelerating wage rate of unemployment (NAWRU), $u^*_t$. The
# unemployment gap $c_t$ is an autoregression, and in most countries it enters a Phillips curve for
# the growth of real unit labour costs $x_t$:
#
# $$u_t = u^*_t + c_t, \qquad c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t,$$
#
# $$x_t = \mu + \xi x_{t-1} + \beta_0 c_t + \beta_1 c_{t-1} + \gamma^\top z_t + e_t,$$
#
# where $z_t$ holds further regressors and $\beta_1$ follows from the other coefficients. The
# likelihood is maximised within *bounds* on the variances, which decide how smooth the NAWRU can
# be. The NAWRU is then made to reach a structural rate, its *anchor*, some years after the sample,
# and a constant may be added to it.
#
# ## One estimate
#
# The cell repeats this country's estimate from the saved table and specification. To see what the
# anchor does, put `spec["nawru"].pop("anchor", None)` before the estimate. The bounds are in
# `spec["nawru"]["bounds"]`.

# %%
spec = read_yaml(folder / "spec.yaml")
result = gc.estimate(data, spec)
draw_gap(result, f"The output gap of {code}", {"Commission": countries[code].published["gap"]})

# %% [markdown]
# ## The results

# %%
exhibits = Exhibits(out)
eucam.add_agreement(exhibits, countries, settings.vintage, known)
eucam.add_sensitivity(exhibits, countries, settings.widening)
exhibits.save()
say(
    "Our gaps lie within {worst_gap} points of the Commission's, given the constants that we read "
    "off its results (see the last section).".format_map(exhibits.values)
)

# %% [markdown]
# ### Our gaps and the Commission's
#
# Where the replication succeeds, the two lines cannot be told apart. The band shows how little such
# agreement says about the true gap.

# %%
exhibits.show("gaps")

# %% [markdown]
# ### Where the differences arise
#
# The columns separate the steps. The difference given the Commission's trends tests the production
# function alone, and that in the NAWRU tests the Phillips curve. Trend TFP is a simulated mean on
# both sides, so it cannot agree exactly.

# %%
exhibits.show("agreement")

# %% [markdown]
# ### The gap without the Commission's restrictions
#
# We estimate each NAWRU again with wider bounds, with no bounds, and with no anchor. Where a
# variance lies on a bound, the bound and not the data sets the smoothness of the NAWRU. The
# unbounded estimate need not be the better one, since its unemployment gap can all but vanish.

# %%
exhibits.show("sensitivity")

# %% [markdown]
# ### The latest gap, country by country
#
# The figure shows the same changes for the last year of the forecast. A shift of the gap passes
# into the structural budget balance, on which the fiscal rules rest.

# %%
exhibits.show("shifts")

# %% [markdown]
# ## What differs from the source
#
# The model files do not suffice. They lack the constants that the Commission adds to some NAWRUs,
# so we read these off its results. We recovered the rule for extending the NAWRUs backwards, and
# some settings for Ireland, Luxembourg and Germany, in the same way. The agreement above tests none
# of these. The likelihoods of the NAWRU models need no such input, and `results/scorecard.csv` sets
# them beside the published ones.
