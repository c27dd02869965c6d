# %% [markdown]
# # One country's production-function gap
#
# Potential output combines capital with trend labour and trend total factor productivity (TFP).
# Two trends come from state-space models: the NAWRU, tied to a Phillips curve, and TFP, tied to
# capacity utilisation. With `select`, each model is chosen from a set of candidates. If the data
# do not allow a gap, the reason is saved in place of a result and the other countries go on.

# %% tags=["parameters"]
country = "FRA"
spec = {"method": "production-function", "nawru": {"select": "fast"}, "tfp": {"select": "fast"}}
link_germany = False
seed = 0
tables = "results/ec/2018-autumn/data"
out = "results/by-hand/ec_country"

# %%
from gapcore.data.ameco_folder import Unpacked
from gapcore.studies.ec.analysis import run_country
from gapcore.workflow.notebook import prepare

prepare(tables)
outcome = run_country(Unpacked.open(tables), country, spec, out, seed, link_germany)
print(f"No gap for {country}: {outcome}" if isinstance(outcome, str) else outcome.summary())

# %% [markdown]
# The NAWRU models that were tried, and why each was rejected:

# %%
None if isinstance(outcome, str) else outcome.parts["nawru"].tables.get("candidates")
