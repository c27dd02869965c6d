# %% [markdown]
# # Exhibits of the production-function study
#
# First the worked examples, beside the figures that Streicher (2022) prints. Then every country,
# beside the gap that the Commission published in the same vintage.

# %% tags=["parameters"]
examples = "results/ec/examples"
tables = "results/ec/2018-autumn/data"
countries = ["results/ec/2018-autumn/countries/FRA", "results/ec/2018-autumn/countries/ITA"]
published = "config/published/ec.csv"
out = "results/by-hand/ec/exhibits.json"

# %%
from pathlib import Path

import gapcore as gc
from gapcore.data.ameco_folder import Unpacked
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.studies.ec.analysis import load_country
from gapcore.studies.ec.exhibits.countries import add_countries
from gapcore.studies.ec.exhibits.examples import add_examples
from gapcore.workflow.notebook import prepare

prepare(examples, tables, countries)
exhibits = Exhibits(out)
fits = {folder.name: gc.load(folder) for folder in sorted(Path(examples).glob("[a-z]*"))}
add_examples(exhibits, fits, read_published(published))

# %%
outcomes = {Path(folder).name: load_country(folder) for folder in countries}
add_countries(exhibits, outcomes, Unpacked.open(tables))
exhibits.save()
exhibits.show()
