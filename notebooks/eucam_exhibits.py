# %% [markdown]
# # Our gaps against the Commission's
# How closely the re-estimated gaps agree with the published ones, and how far they depend on the
# bounds and anchors that the Commission sets for each country.

# %% tags=["parameters"]
fits = ["results/eucam/fits/1", "results/eucam/fits/2"]
settings = None
exceptions = "config/eucam.yaml"
out = "results/by-hand/eucam/exhibits.json"

# %%
from gapcore.eucam.method import read_method
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.eucam import exhibits as eucam
from gapcore.studies.eucam.analysis import load_replications
from gapcore.workflow.notebook import prepare, study_settings

prepare(fits)
settings = study_settings("eucam", settings)
countries = load_replications(fits)
known = read_method(exceptions).known_differences.get(settings.vintage, {})

# %%
exhibits = Exhibits(out)
eucam.add_agreement(exhibits, countries, settings.vintage, known)
eucam.add_sensitivity(exhibits, countries, settings.widening)
exhibits.save()
exhibits.show()
