# %% [markdown]
# # Real-time gaps on the built-in US data
#
# This job estimates each method on windows that grow by a few quarters at a time. The built-in data
# are of one vintage, so it shows what hindsight does and leaves out revisions of the data. The
# study `reliability` uses the data as they were published.

# %% tags=["parameters"]
table = "results/countries/us/table.json"
sample = {}
specs = {"hp": {}, "hamilton": {}}
first_origin = "1979Q4"
every = 4
outliers = []
seed = 0
record_out = "results/by-hand/us/real-time"
out = "results/by-hand/us/exhibits/us_real_time.json"

# %%
from gapcore.country.analysis import load_table
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.us.real_time import on_windows, report
from gapcore.studies.us.sample import outturns
from gapcore.workflow.notebook import prepare

prepare(table)
data = outturns(load_table(table)[0], **sample)
record = on_windows(data, specs, first_origin, every, outliers, seed)
record.save(record_out)

# %%
exhibits = Exhibits(out)
report(exhibits, record)
exhibits.save()

# %% [markdown]
# ## The results
#
# The gap at the end of each window is set against the final estimate, which uses the whole sample.

# %% [markdown]
# ### First and final estimates
#
# The distance between the two lines is what later quarters taught the method. Look at the years
# before each recession.

# %%
exhibits.show("real-time")

# %% [markdown]
# ### The size of the revisions
#
# Compare each revision with the size of the method's own gap. A small revision shows that a method
# agrees with itself, and not that it is right.

# %%
exhibits.show("revisions")
