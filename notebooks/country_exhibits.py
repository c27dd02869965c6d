# %% [markdown]
# # One country's output gap
#
# How far is this economy from its potential, and how much does the answer depend on the method?
# This chapter gives the recommended estimate and then sets every method that the data allow beside
# it. All methods see the same table, so the differences between their gaps are due to the models.

# %% tags=["parameters"]
table = "results/countries/us/table.json"
fits = ["results/countries/us/filters", "results/countries/us/bivariate"]
code = "USA"
label = "United States"
source = "statsmodels' macrodata"
out = "results/by-hand/country/exhibits.json"

# %% tags=["setup"]
from pathlib import Path

import gapcore as gc
from gapcore.country import exhibits as country
from gapcore.country.analysis import load_all, load_table
from gapcore.errors import GapcoreError
from gapcore.reporting.exhibits import Exhibits
from gapcore.workflow.display import draw_columns, draw_gap, say
from gapcore.workflow.notebook import prepare

prepare(table, fits)
data, data_warnings = load_table(table)
results, outcomes = load_all(fits)

exhibits = Exhibits(out)
country.describe_data(exhibits, data, label, source)
exhibits.warn("Data", data_warnings)
exhibits.note("Data", data.attrs["notes"])

# %% [markdown]
# ## The data
#
# The figure shows the table's first series. Look for breaks, a seasonal pattern or a change of
# units, since a method would take any of them for a cycle.

# %%
say(
    "{label}: the data are {frequency}, run from {first} to {last}, and hold {columns}. "
    "Their source is {source}.".format_map(exhibits.values)
)
for warning in data_warnings:
    say(f"Warning: {warning}")
draw_columns(data)

# %% [markdown]
# ## The model
#
# Every method splits the logarithm of real gross domestic product (GDP) $Y_t$ into a trend $\tau_t$
# and a cycle $c_t$. The gap is the distance of output from potential output $Y^*_t$, in percent:
#
# $$
# \log Y_t = \tau_t + c_t, \qquad \text{gap}_t = 100 \, (Y_t / Y^*_t - 1), \qquad
# Y^*_t = e^{\tau_t}.
# $$
#
# The recommended method, `ensemble`, is the mean of the cycles of several filters. A multivariate
# filter, which consults unemployment where there are data, and a Hodrick–Prescott (HP) filter learn
# from hindsight. A one-sided HP filter and a Beveridge–Nelson filter do not, and so steady the
# estimate. The variance behind the band is
#
# $$\sigma_t^2 = (h v)^2 + B_t + (r v \, 2^{-a_t / H})^2,$$
#
# where $v$ is the standard deviation of yearly growth. The first term is the error that hindsight
# leaves, and $B_t$ is the variance between the members. The last term is the revision still to come
# for a period $a_t$ years before the end of the data. The constants $h$, $r$ and $H$ are the same
# for all countries.
#
# ## One estimate
#
# The cell runs the ensemble with its defaults and draws its members beside it. Try `"hp"`, `"okun"`
# or `"ucur2m"` in its place, or add a key such as `end="2007"` to see what one would have thought
# then. The command `gapcore methods` lists the methods. Nothing below depends on this cell.

# %%
figure = None
try:
    result = gc.estimate(data, "ensemble")
except GapcoreError as error:
    say(f"This table allows no such estimate: {error}")
else:
    members = {name: part.series["gap"] for name, part in result.parts.items()}
    figure = draw_gap(result, f"{label}: the output gap", members)
figure

# %% [markdown]
# ## The results
#
# The exhibits use the keys and the outliers that the config gives for this country. The methods'
# gaps also go into `results/gaps.csv`.

# %%
answer = country.load_answer(Path(table).with_name("report"), data)
country.compare_gaps(exhibits, results, code, label, answer)
country.compare_trends(exhibits, results, label)
country.report_outcomes(exhibits, results, outcomes, label)
exhibits.save()

# %% [markdown]
# ### The recommended gap
#
# This is the estimate of the country's two-page report. Where the band includes zero, the data do
# not establish the sign of the gap. A fall in potential growth means that the method reads a
# slowdown as lasting.

# %%
exhibits.show("answer")

# %% [markdown]
# ### How far the methods disagree
#
# Where the range is narrow, the choice of method hardly matters. Where it includes zero, the
# methods do not even agree on the sign.

# %%
exhibits.show("spread")

# %% [markdown]
# ### Each method's gap
#
# Compare the turning points first and the amplitudes second. A method with a stiff trend gives
# large and long cycles, and one with a flexible trend gives small ones. A gap that is marked as
# implausible has failed a check against the country's own growth, and is left out of the range
# above.

# %%
exhibits.show("gaps")

# %% [markdown]
# ### The methods in numbers
#
# The latest gap is the one that policy uses and that later data change most. Read it together with
# its band, and note that the bands are not all of one kind.

# %%
exhibits.show("methods")

# %% [markdown]
# ### The trends of other series
#
# The cycles of unemployment, productivity and inflation are not output gaps, so they stand apart.
# The trend of unemployment is the non-accelerating wage rate of unemployment (NAWRU).

# %%
exhibits.show("trends")

# %% [markdown]
# ### Methods without a result
#
# A method is skipped if the table lacks a series that it needs, and has failed if its estimation
# broke down. The reason says what to add or change.

# %%
exhibits.show("skipped")

# %% [markdown]
# ## What differs from the sources
#
# These estimates use the library's defaults, which are meant for an unknown country and are not the
# settings of the papers behind the methods. The defaults limit the length and persistence of the
# cycle, treat a shock like the pandemic as an outlier, and give bands that allow for the error in
# the parameters. An official gap also rests on judgement and on data that this table may lack, so
# it need not agree with any of ours.
