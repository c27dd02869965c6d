# %% [markdown]
# # US data as they were published
#
# This job collects US real output as it was known in the middle of each quarter, from the
# Philadelphia Fed. A few of these vintages start late, and we carry them back with the growth rates
# of the vintage before, which were known at the time. A recent copy of the St. Louis Fed's database
# gives the final data, the series that some methods need beside output, and the potential output of
# the Congressional Budget Office. The real-time gap of the Federal Reserve's staff is added if it
# is at hand.

# %% tags=["parameters"]
fred_date = "2026-04-30"
out = "results/by-hand/reliability/data"

# %%
from gapcore.studies.reliability.data import UsData
from gapcore.workflow.notebook import prepare

prepare()
us = UsData.read(fred_date)
us.save(out)

# %% [markdown]
# The table shows quarterly growth during the financial crisis, in percent. Each column is a
# vintage, so a row shows how one quarter was revised.

# %%
growth = 100 * (us.releases / us.releases.shift() - 1)
growth.loc["2008Q1":"2009Q2", "2008Q4":"2010Q3"].round(2)
