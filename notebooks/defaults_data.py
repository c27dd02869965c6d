# %% [markdown]
# # The economies of the World Economic Outlook
#
# The International Monetary Fund publishes annual real output, prices and more for almost every
# economy, and its own output gap for the advanced ones. This job reads that file and keeps the
# outturns alone, so that no estimate rests on a forecast.

# %% tags=["parameters"]
out = "results/by-hand/defaults/outturns.csv"

# %%
from gapcore.data import weo
from gapcore.studies.defaults.analysis import save_outturns
from gapcore.studies.defaults.settings import DATASET
from gapcore.workflow.display import say
from gapcore.workflow.notebook import prepare

prepare()
economies = weo.economies(DATASET)
save_outturns(economies, out)

# %% [markdown]
# The table shows some of Japan's years as an example.

# %%
say(f"The file holds {len(economies)} economies.")
economies["JPN"].table.loc["2018":"2023"].round(1)
