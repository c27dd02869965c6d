# %% [markdown]
# # A country's table
#
# This job reads the table of levels by period from which a country's study starts. It comes from a
# user's file, from live series, or, when `source` names neither, from the US data that install with
# statsmodels. The parameter `source` holds the keys that docs/adding-a-country.md lists. Any
# `outliers` are kept out of the seasonal pattern.

# %% tags=["parameters"]
source = {}
outliers = []
out = "results/by-hand/country/table.json"

# %%
from gapcore.country.analysis import name_gdp, save_table
from gapcore.country.settings import CountrySource
from gapcore.data import us
from gapcore.data.live import LiveData, read_live
from gapcore.data.table import adjusted_table, read_file
from gapcore.inference.run import Run
from gapcore.workflow.display import draw_columns, say
from gapcore.workflow.notebook import prepare

prepare()
source = CountrySource(**source)
outliers = tuple(outliers)
run = Run()

# %%
if source.file:
    reading = read_file(source.file, source, outliers=outliers)
    table = reading.table
    run.warnings += reading.warnings
    run.notes += reading.notes
elif source.series:
    table = read_live(LiveData(series=source.series, frequency=source.frequency), run.warn)
    for column in source.adjust:
        table = adjusted_table(table, column, run.warn, outliers, source.adjust_with)
else:
    table = us.builtin()

# %% [markdown]
# Whatever the reading warned of, a seasonal adjustment included, is saved with the table and
# reaches the paper. The figure shows the first series as the methods will see them.

# %%
table = name_gdp(table, run)
save_table(table, run.warnings, out, run.notes)
say(f"The table runs from {table.index[0]} to {table.index[-1]}.")
for warning in run.warnings:
    say(f"Warning: {warning}")
draw_columns(table)
