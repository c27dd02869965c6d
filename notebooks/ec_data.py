# %% [markdown]
# # A release of the Commission's database
#
# AMECO, the European Commission's annual macroeconomic database, comes as a few large files, and
# its business surveys come as workbooks. This job reads them once and keeps one table for each
# country. It builds the indicator of capacity utilisation, CUBS, from the surveys that were known
# at the time. The Commission's own gaps go into a separate folder that no estimation reads.

# %% tags=["parameters"]
vintage = "2018-autumn"
out = "results/by-hand/ec_data"

# %%
from gapcore.data import ameco
from gapcore.data.ameco_folder import unpack
from gapcore.workflow.display import draw_columns, say
from gapcore.workflow.notebook import prepare

prepare()
release = ameco.load(vintage)
unpack(release, out)
say(
    f"The release {release.name} has {len(release.countries)} countries, "
    f"and its forecasts begin in {release.first_forecast}."
)

# %% [markdown]
# The figure shows some of France's series as an example.

# %%
draw_columns(release.table("FRA").filter(["gdp", "unemployment_rate", "cubs"]))
