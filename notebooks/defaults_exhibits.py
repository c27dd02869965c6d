# %% [markdown]
# # Do the defaults serve an unknown country?
#
# A model that was built for one country can fail badly on another. With constant trend growth, a
# lasting slowdown reads as decades of boom followed by decades of slump. With a free trend, the
# cycle can vanish. This study runs each method as a new user would, with no key set, on the
# economies of the world, and counts the absurd results.

# %% tags=["parameters"]
shares = [f"results/defaults/shares/{job}-of-4.csv" for job in range(1, 5)]
outturns = "results/defaults/outturns.csv"
estimates = "results/by-hand/defaults/estimates.csv"
summary = "results/by-hand/defaults/summary.csv"
out = "results/by-hand/defaults/exhibits.json"

# %% tags=["setup"]
import pandas as pd

import gapcore as gc
from gapcore.files import write_csv
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.defaults.analysis import load_outturns, summarise
from gapcore.studies.defaults.exhibits import add_all
from gapcore.workflow.display import draw_gap, draw_lines, say
from gapcore.workflow.notebook import prepare

prepare(shares, outturns)

# %% [markdown]
# ## The data
#
# The data are the annual outturns in the World Economic Outlook of the International Monetary Fund
# (IMF), without its forecasts. The figure shows what a default must cope with: Japan's growth
# slowed for good, Korea's fell from a far higher level, and Argentina's swings widely.

# %%
economies = load_outturns(outturns, shortest=1)
growth = {code: 100 * economies[code]["gdp"].pct_change() for code in ("JPN", "KOR", "ARG")}
draw_lines(growth, "Growth of real output", "Percent a year")

# %% [markdown]
# ## The model
#
# Most of the methods split log output $y_t$ into a trend $\tau_t$ with the growth rate $g_t$, and a
# cycle $c_t$:
#
# $$y_t = \tau_t + c_t, \qquad c_t = \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t,$$
#
# $$\tau_{t+1} = \tau_t + g_t + \varepsilon^\tau_t, \qquad g_{t+1} = g_t + \varepsilon^g_t.$$
#
# A few decades of annual data seldom tell a persistent cycle from a change in $g_t$. The defaults
# therefore limit the parameters, so that short swings count mostly as cycle, long ones mostly as
# trend, and the cycle dies out quickly enough.
#
# Each result is then held against the country's own Hodrick–Prescott cycle. It is called
# *implausible* if it vanishes or is huge beside that cycle, runs against it, trends or stays on one
# side of zero, shows a boom in a year of deep recession, or rests on a loading of the wrong sign.
# The check cannot tell that a gap is right, only that it is not absurd.
#
# ## One estimate
#
# The cell estimates Kuttner's model, in which the change in inflation moves with the cycle, for
# Japan. Add `trend="rw1", cycle_limits="none"` for the constant trend growth and the free cycle of
# the original, or choose another economy.

# %%
data = economies["JPN"]
result = gc.estimate(data.drop(columns="official_gap"), "kuttner")
say(f"The check's objections: {'; '.join(result.diagnostics['implausible']) or 'none'}.")
draw_gap(result, "Japan's output gap", {"IMF": data["official_gap"]})

# %% [markdown]
# ## The results
#
# The jobs' rows are joined into one table, with a row for each economy and method.

# %%
rows = pd.concat(map(pd.read_csv, shares)).sort_values(["economy", "method"], ignore_index=True)
write_csv(estimates, rows)
write_csv(summary, summarise(rows))
exhibits = Exhibits(out)
add_all(exhibits, rows)
exhibits.save()
say(
    "For {economies} economies, {implausible} % of the {estimates} default estimates are "
    "implausible.".format_map(exhibits.values)
)

# %% [markdown]
# ### How often each method fails
#
# A method with a large share of implausible results should not be used without a look at its gap.
# The slower methods run on a sample of the economies, so their shares are less precise. The
# distance from the IMF's gap is a check and no target, since that gap is an estimate too.

# %%
exhibits.show("methods")

# %% [markdown]
# ### The size of the gaps
#
# Points far from the rest are gaps that vanish or explode. Implausible results in the middle of the
# cloud have failed for another reason, such as their sign or their trend.

# %%
exhibits.show("largest")

# %% [markdown]
# ### The economies concerned
#
# Look here for your own country. An economy that is listed under many methods is hard for all of
# them, and its data deserve a look first.

# %%
exhibits.show("cases")

# %% [markdown]
# ## What differs from the sources
#
# The limits on the cycle are ours, and the replications use none of them. We chose a first set of
# limits on every other economy, and tightened them once after they did worse on the rest. The
# shares above are therefore not out of sample. No default was fitted to the IMF's gap.
