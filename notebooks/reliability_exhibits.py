# %% [markdown]
# # Which gap can be trusted in real time?
#
# Policy uses the latest gap, which is the one that later data change most (Orphanides and van
# Norden, 2002). We therefore estimate each gap as an analyst of the day would have done, from one
# release of the data. We hold our recommended method against the gaps of the International Monetary
# Fund (IMF), the European Commission and the Federal Reserve's staff, and then compare every method
# with its own final estimate.

# %% tags=["parameters"]
summary = "results/reliability/summary.csv"
details = "results/reliability/details"
tables = "results/reliability/data/us"
releases = None
settings = None
out = "results/by-hand/reliability/exhibits.json"

# %% tags=["setup"]
from pathlib import Path

import gapcore as gc
from gapcore.data.ameco_folder import Unpacked
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.reliability.analysis import Findings
from gapcore.studies.reliability.data import UsData
from gapcore.studies.reliability.exhibits.figures import add_figures
from gapcore.studies.reliability.exhibits.tables import add_tables
from gapcore.studies.reliability.exhibits.text import add_text
from gapcore.studies.reliability.exhibits.view import View
from gapcore.studies.reliability.official import Comparison
from gapcore.workflow.display import draw_gap, draw_lines, say
from gapcore.workflow.notebook import prepare, study_settings

prepare(summary, details, tables)
design = study_settings("reliability", settings)
names = [Unpacked.open(folder).name for folder in releases] if releases else design.eu.vintages
comparison = Comparison.load(Path(summary).parent)
us = UsData.load(tables)
view = View(Findings.load(summary, details), us.cbo_gap(), names, comparison)
combined = gc.make_spec("combined", **design.specs.get("combined", {}))

# %% [markdown]
# ## The data
#
# A *vintage* is a series as it was published on one date. We use the Philadelphia Fed's quarterly
# vintages of US output, releases of the Commission's database AMECO, and the IMF's World Economic
# Outlooks. The last two include the institution's forecasts. The figure shows how the record of one
# recession changed from vintage to vintage.

# %%
vintages = us.releases[["2008Q3", "2009Q3", "2011Q3"]].assign(Final=us.latest["gdp"])
levels = 100 * vintages / vintages.loc["2006Q4"]
draw_lines(levels.loc["2006Q4":"2011Q2"], "US real output by vintage", "2006Q4 = 100")

# %% [markdown]
# ## The method
#
# Let $c_{t|s}$ be the gap of period $t$ as estimated from the vintage $s$. The *real-time estimate*
# is $c_{t|t}$, and the *final estimate* $c_{t|T}$ uses the last vintage. We measure the revision by
# its root mean square (RMS), and by the ratio of noise to signal (N/S):
#
# $$R_t = c_{t|T} - c_{t|t}, \qquad \text{N/S} = \text{RMS}(R_t) / \text{sd}(c_{t|T}).$$
#
# Against the institutions, the later estimate is that of a fixed number of years on, as each
# table's note says. No single score will do, because a gap of zero is never revised. So we also
# measure the distance from estimates made with hindsight, and ask what the gap predicts.
#
# The *ensemble*, which we recommend, is the mean of a multivariate filter, a two-sided and a
# one-sided Hodrick–Prescott (HP) filter, and a Beveridge–Nelson filter. Its band for its own later
# estimate has the standard deviation
#
# $$\sigma_t = r \, v \, 2^{-a_t / H},$$
#
# where $v$ is the standard deviation of yearly growth, $a_t$ the age of the period in years, and
# $r$ and $H$ are constants. The *combined* gap is an earlier mean of ours, which includes estimated
# models.
#
# ## One estimate
#
# The cell estimates the US gap from the output data known on the eve of the financial crisis, and
# again from the final data. Change the method to `"hp"` or `"hamilton"`, or choose another vintage,
# and watch the end of the solid line.

# %%
method, vintage = "ensemble", "2008Q1"
real_time = gc.estimate(us.releases[vintage].dropna().rename("gdp"), method)
final = gc.estimate(us.latest["gdp"], method).series["gap"].reindex(real_time.series.index)
say(
    f"The gap of {final.index[-1]} was {real_time.series['gap'].iloc[-1]:.1f} % in real time, "
    f"and its final estimate is {final.iloc[-1]:.1f} %."
)
draw_gap(real_time, f"The US output gap in the vintage of {vintage}", {"Final estimate": final})

# %% [markdown]
# ## Against the official gaps
#
# Every method is scored on the same countries and periods as the institution. Our methods use its
# forecasts, but never its gap.

# %%
exhibits = Exhibits(out)
add_figures(exhibits, view, combined.coverage)
add_tables(exhibits, view, combined.coverage)
add_text(exhibits, view, combined, design.model_dump())
exhibits.save()

# %% [markdown]
# ### The ensemble and the institutions
#
# A difference is clear only where the interval does not cross the line. The crosses are a control:
# halving the official gap halves its revisions without adding any knowledge.

# %%
exhibits.show("official")

# %% [markdown]
# ### The scores behind the figure
#
# Read across each row. A method is better than the institution only if it is revised less without
# lying farther from the estimates with hindsight.

# %%
exhibits.show("revisions")

# %% [markdown]
# ### Does the period matter?
#
# Compare the years before the financial crisis with the later ones, which played no part in
# choosing the ensemble. The whole sample holds little more than one business cycle.

# %%
exhibits.show("samples")

# %% [markdown]
# ### Which hindsight?
#
# Nobody knows the true gap, and each stand-in for it favours methods of its own kind. A ranking
# deserves trust if it holds in all columns.

# %%
exhibits.show("targets")

# %% [markdown]
# ### What the gaps predict
#
# A boom should be followed by slower growth, rising unemployment and higher inflation. Check the
# signs of the correlations first, and then whether the gap lowers the root mean squared forecast
# error (RMSFE) of an autoregression.

# %%
exhibits.show("predictions")

# %% [markdown]
# ## Every method against its final estimate
#
# Each method is estimated afresh on each vintage, with all its parameters. A small revision shows
# that a method agrees with itself, and not that it is right.

# %% [markdown]
# ### Real-time and final estimates
#
# The distance between a real-time and a later line is the error of a policymaker who trusted the
# method. Compare it with the size of the gap itself.

# %%
exhibits.show("headline")

# %% [markdown]
# ### The United States
#
# A ratio of noise to signal near one means that the revision is as large as the gap. Methods that
# need more than output run on expanding windows of the final data, which flatters them, since those
# data are never revised.

# %%
exhibits.show("us")

# %% [markdown]
# ### Each method's path
#
# Look at the years before each recession, when a filter tends to take a boom for a rise in the
# trend. A filter that only looks backwards is revised little by construction.

# %%
exhibits.show("paths")

# %% [markdown]
# ### New data or revised data?
#
# A revision has two sources: the statistical office changes the past, and later quarters change the
# trend. Where the second is the larger, better statistics would not make the gap reliable.

# %%
exhibits.show("split")

# %% [markdown]
# ### The other years
#
# A ranking that changes between periods is a poor guide to the next one. The years since the
# pandemic are few and extreme.

# %%
exhibits.show("periods")

# %% [markdown]
# ### The Commission's countries
#
# Compare each method with the Commission's own row. The releases are few and the countries share
# their shocks, so any ranking is tentative.

# %%
exhibits.show("eu")

# %% [markdown]
# ### The record of the combined gap's band
#
# The band was calibrated on early US vintages, so the other rows test it out of sample. It is meant
# for the method's own later estimate, and need not hold an official gap.

# %%
exhibits.show("bands")

# %% [markdown]
# ### The combined gap by country
#
# Where the later estimates of one release lie on the same side of the real-time ones, the countries
# shared one surprise and are not independent tests.

# %%
exhibits.show("countries")

# %% [markdown]
# ## What differs from the sources
#
# The design follows Orphanides and van Norden, but this study replicates none of their figures. We
# chose the ensemble on early US vintages and early Outlooks, and fixed it before scoring the later
# ones. Earlier trials of similar means had covered all the years, however, so the comparison is no
# test out of sample. To save time, the Bayesian methods use few particles, the slowest methods run
# on fewer vintages, and the single methods have their conditional bands.
