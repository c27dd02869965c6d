# %% [markdown]
# # A country's report
#
# This job writes the two pages of `gapcore report`, and their workbook, from the country's table.
# They rest on the recommended method, whichever others the country's study runs. The parameter
# `spec` holds any keys that replace that method's defaults.

# %% tags=["parameters"]
table = "results/countries/us/table.json"
spec = {}
outliers = []
code = "USA"
label = "United States"
source = "statsmodels' macrodata"
semi_elasticity = None
seed = 0
out = "results/by-hand/country/report"

# %%
from gapcore.country.analysis import load_table
from gapcore.country.report import make_report
from gapcore.workflow.display import draw_gap, say
from gapcore.workflow.notebook import prepare

prepare(table)
data, warnings = load_table(table)
about = {"label": label, "source": source, "code": code, "semi_elasticity": semi_elasticity}
assessment = make_report(data, warnings, spec, outliers, seed, out, **about)

# %% [markdown]
# The figure shows the report's gap. A table that allows no estimate gets no report, and the
# country's chapter gives the reason.

# %%
if not assessment:
    say("This table allows no report.")
draw_gap(assessment.result, f"{label}: the output gap") if assessment else None

# %% [markdown]
# The summary is followed by the estimates from the data cut short, which show how much the latest
# gap tends to be revised.

# %%
if assessment:
    print(assessment.result.summary(), assessment.real_time.round(2), sep="\n\n")
