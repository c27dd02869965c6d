# %% [markdown]
# # A gap for every economy
#
# The International Monetary Fund (IMF) publishes output for almost every economy, but an output gap
# only for the advanced ones. Can one method, with no tuning by country, give a usable gap for the
# rest? And which booms and slumps did the world share?

# %% tags=["parameters"]
series = "results/world/series.csv"
economies = "results/world/economies.csv"
about = "results/world/about.json"
imf = "results/by-hand/world/imf.csv"
out = "results/by-hand/world/exhibits.json"

# %% tags=["setup"]
import pandas as pd

import gapcore as gc
from gapcore.files import write_csv
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.world.analysis import World, comparison
from gapcore.studies.world.exhibits import add_all
from gapcore.workflow.display import draw_gap, draw_lines, say
from gapcore.workflow.notebook import prepare

prepare(series, economies, about)
world = World.load(series, economies, about)

# %% [markdown]
# ## The data
#
# The data are annual, and come from one release of the IMF's World Economic Outlook. Its forecasts
# are included, because they steady the end of each trend. The figure shows how widely growth
# differs between the economies in any one year.

# %%
output = world.series.pivot(index="period", columns="country", values="observed")
output.index = pd.PeriodIndex(output.index.astype(str), freq="Y")
growth = 100 * (output / output.shift() - 1)
shares = {"Median": 0.5, "Upper decile": 0.9, "Lower decile": 0.1}
say(f"The release is {world.about['vintage']}, and we use {len(world.economies)} of its economies.")
quantiles = {name: growth.quantile(share, axis="columns") for name, share in shares.items()}
draw_lines(quantiles, "Growth of real output across economies", "Percent a year")

# %% [markdown]
# ## The model
#
# We use the recommended method, `ensemble`. Its cycle $c_t$ is the mean of the log gaps of its $n$
# plausible members: a multivariate filter, a two-sided and a one-sided Hodrick–Prescott filter, and
# a Beveridge–Nelson filter. None of them estimates a variance, which suits short and noisy samples.
# The band has the variance $\sigma_t^2$:
#
# $$
# c_t = \frac{c_{1t} + \dots + c_{nt}}{n}, \qquad
# \sigma_t^2 = (h v)^2 + B_t + (r v \, 2^{-a_t / H})^2.
# $$
#
# Here $v$ is the standard deviation of the economy's yearly growth, so a volatile economy gets a
# wide band. The first term is the error that hindsight leaves, $B_t$ is the variance between the
# members, and the last term is the revision still to come for a year of age $a_t$. The constants
# $h$, $r$ and $H$ are the same everywhere.
#
# ## One estimate
#
# The cell estimates one economy's gap from its output alone. The study's own estimate also uses
# unemployment, where the Outlook has it. Set `code` to the three-letter code of another economy,
# such as `"NGA"`, or try another method.

# %%
code = "JPN" if "JPN" in output else output.columns[0]
rows = world.series[world.series["country"] == code]
rows = rows.set_axis(pd.PeriodIndex(rows["period"].astype(str), freq="Y"))
forecasts = rows.index[rows["is_forecast"]]
first_forecast = str(forecasts[0]) if len(forecasts) else None
result = gc.estimate(rows["observed"].rename("gdp"), "ensemble", first_forecast=first_forecast)
others = {"The study's estimate": rows["gap"], "IMF": rows["official_gap"]}
draw_gap(result, f"The output gap of {world.economies.loc[code, 'name']}", others)

# %% [markdown]
# ## The results
#
# An estimate is *usable* unless it fails, is implausible, rests on too few years, or has a band too
# wide to say anything. The usable estimates go into `results/gaps.csv`.

# %%
exhibits = Exhibits(out)
add_all(exhibits, world)
exhibits.save()
say("The gap is usable for {usable} of {economies} economies.".format_map(exhibits.values))

# %% [markdown]
# ### The world's cycle, and the IMF's gaps
#
# A year in which the whole distribution moves is a shared boom or slump. In the comparison with the
# IMF, look at whether the points share their sign, and at whether one side's gaps are the larger.

# %%
exhibits.show("gaps")

# %% [markdown]
# ### The economies without a usable gap
#
# Where output has collapsed or multiplied within a few years, no smooth trend describes it. The
# table gives the reason for each economy, and we report no gap for them.

# %%
exhibits.show("unusable")

# %% [markdown]
# ### The distance from the IMF's gap
#
# The table lists the economies whose gaps lie farthest from the IMF's, in points over the years
# that are no forecasts. The row `all` pools every economy.

# %%
distances = comparison(world.usable)
write_csv(imf, distances)
farthest = distances.drop("all").nlargest(8, "rms_difference")
pd.concat([farthest, distances.loc[["all"]]]).round(2)

# %% [markdown]
# ## What differs from the source
#
# The IMF's gaps come from its country teams, with methods and judgement that vary by country. Ours
# come from one rule that never reads them. The comparison is a check and no test: both gaps rest on
# the same data and forecasts, and our band was calibrated on the IMF's earlier gaps. We added the
# limits on the length of the sample and the width of the band after seeing the estimates.
