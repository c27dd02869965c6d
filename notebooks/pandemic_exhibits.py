# %% [markdown]
# # The pandemic
#
# A model with normal shocks can explain a lockdown only by raising its variances or by bending its
# trend. Either way, it changes its view of the years before. Does the pandemic rewrite those years'
# gaps, and can a treatment prevent this while the gap still shows the fall?

# %% tags=["parameters"]
fits = ["results/pandemic/peru", "results/pandemic/us", "results/pandemic/ameco"]
out = "results/by-hand/pandemic/exhibits.json"

# %% tags=["setup"]
import gapcore as gc
from gapcore.data import us
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.pandemic.analysis import Case
from gapcore.studies.pandemic.exhibits import add_all
from gapcore.studies.pandemic.settings import VINTAGES
from gapcore.workflow.display import draw_gap, draw_lines, say
from gapcore.workflow.notebook import prepare

prepare(fits)

# %% [markdown]
# ## The data
#
# The study has three cases: Peru's quarterly output, US quarterly output and unemployment, and one
# country's annual data from the European Commission. The figure sets the US lockdown against the
# recessions before it.

# %%
data = us.fred_quarterly({"gdp": "gdpc1", "unemployment_rate": "unrate"}, VINTAGES["us"])
data = data.loc["1960Q1":].dropna()
draw_lines({"Growth": 100 * data["gdp"].pct_change()}, "US real output", "Percent a quarter")

# %% [markdown]
# ## The model
#
# Log output $y_t$ is a trend $\tau_t$ plus a cycle $c_t$, whose shock has a scale $s_t$:
#
# $$y_t = \tau_t + c_t, \qquad c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + s_t \varepsilon^c_t.$$
#
# We compare four treatments.
#
# - The first takes the pandemic as ordinary data, so that $s_t = 1$ throughout.
# - The second leaves out the periods that one might declare outliers by eye.
# - The third leaves out a whole window, which a rule finds from a huge fall that is soon partly
#   regained.
# - The fourth, our default, keeps output in the sample. In that window $s_t$ jumps with the size of
#   the fall and then decays.
#
# In all but the first, the gap of these periods is the distance of output from the estimated trend.
#
# ## One estimate
#
# The cell estimates the Okun model, in which unemployment moves with the cycle, under the default
# treatment. The dashed line is the same model on the data before the pandemic. Set `outliers=[]` to
# take the pandemic as ordinary data, or `outliers=["2020"]` to leave that year out, and see how far
# the lines part.

# %%
result = gc.estimate(data, "okun", outliers="auto")
before = gc.estimate(data, "okun", end="2019Q4", band="conditional")
draw_gap(result, "The US output gap", {"Before the pandemic": before.series["gap"]})

# %% [markdown]
# ## The results

# %%
exhibits = Exhibits(out)
add_all(exhibits, [Case.load(folder) for folder in fits])
exhibits.save()
say(
    "Taking the pandemic as ordinary data revises the gaps of the years before it by "
    "{revision_ignored} points on average, "
    "and the default treatment by {revision_scaled}.".format_map(exhibits.values)
)

# %% [markdown]
# ### Trends and gaps under each treatment
#
# Look at the years just before the fall. A trend that bends down ahead of the pandemic turns them
# into a boom that nobody saw at the time. Then check that the gap still shows the lockdown itself.

# %%
exhibits.show("gaps")

# %% [markdown]
# ### The revisions in numbers
#
# The first revision measures how far the past is rewritten, and the second how reliable the latest
# gap was during the pandemic. While periods are left out, the trend can only be extrapolated,
# whereas a scaled shock lets it learn from the recovery.

# %%
exhibits.show("effects")

# %% [markdown]
# ## What differs from the source
#
# This study replicates no paper. The scaled shock follows the idea of Lenza and Primiceri (2022),
# who estimate the scale and its decay in a vector autoregression. We set the scale from the size of
# the fall, fix its decay, and apply it to the cycle. Under any treatment, only the years after the
# window can reveal a lasting loss of potential output.
