# %% [markdown]
# # The economies of the World Economic Outlook
#
# The International Monetary Fund (IMF) publishes annual real GDP, prices and more for about 190
# economies, and its own output gap for the advanced ones. We keep the outturns alone, so that no
# estimate rests on a forecast.

# %% tags=["parameters"]
out = "results/by-hand/defaults/outturns.csv"

# %%
from gapcore.data import weo
from gapcore.studies.defaults.analysis import save_outturns
from gapcore.studies.defaults.settings import DATASET
from gapcore.workflow.notebook import prepare

prepare()
economies = weo.economies(DATASET)
save_outturns(economies, out)
economies["JPN"].table.loc["2018":"2024"]
