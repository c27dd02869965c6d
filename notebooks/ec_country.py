# %% [markdown]
# # One country's production-function gap
#
# This job estimates one country's output gap from AMECO, the European Commission's annual database.
# Potential output combines capital with trend labour and trend total factor productivity (TFP). Two
# trends come from state-space models: the non-accelerating wage rate of unemployment (NAWRU) is
# tied to a Phillips curve, and TFP to capacity utilisation. With `select`, each model is chosen
# from a set of candidates. If the data do not allow a gap, the reason is saved in place of a result
# and the other countries go on.

# %% tags=["parameters"]
country = "FRA"
spec = {"method": "production-function", "nawru": {"select": "fast"}, "tfp": {"select": "fast"}}
link_germany = False
seed = 0
tables = "results/ec/2018-autumn/data"
out = "results/by-hand/ec_country"

# %%
from IPython.display import display

from gapcore.data.ameco_folder import Unpacked
from gapcore.studies.ec.analysis import run_country
from gapcore.workflow.display import draw_gap, say
from gapcore.workflow.notebook import prepare

prepare(tables)
release = Unpacked.open(tables)
outcome = run_country(release, country, spec, out, seed, link_germany)
has_gap = not isinstance(outcome, str)

# %% [markdown]
# The figure sets our gap beside the one that the Commission published in the same release, which
# the estimation never reads. The shaded years are forecasts.

# %%
if has_gap:
    published = release.published(country).filter(["gap"]).add_prefix("The Commission's ")
    display(draw_gap(outcome, f"The output gap of {country}", published))
    print(outcome.summary())
else:
    say(f"There is no gap for {country}: {outcome}")

# %% [markdown]
# If the NAWRU model was selected, the table lists the candidates and says why any was rejected.

# %%
if has_gap and "candidates" in outcome.parts["nawru"].tables:
    display(outcome.parts["nawru"].tables["candidates"])
