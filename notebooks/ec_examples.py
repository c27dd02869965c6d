# %% [markdown]
# # The worked examples of Streicher (2022)
#
# This job estimates the examples of the R package RGAP. They are France's non-accelerating wage
# rate of unemployment (NAWRU), with and without an anchor; Italy's trend productivity, by maximum
# likelihood and by Bayesian methods; and the Dutch output gap by three methods. RGAP's indicator of
# capacity utilisation counts some January surveys in the year before. To estimate on the same data,
# we do so here too.

# %% tags=["parameters"]
seed = 0
vintage = "2018-autumn"
published = "config/published/ec.csv"
out = "results/by-hand/ec_examples"

# %%
from pathlib import Path

from gapcore.data import ameco
from gapcore.reporting.scorecard import read_published
from gapcore.studies.ec.analysis import EXAMPLES, run_example
from gapcore.workflow.display import draw_lines
from gapcore.workflow.notebook import prepare

prepare()
release = ameco.load(vintage, like_rgap=True)
results = {name: run_example(release, name, seed) for name in EXAMPLES}
for name, result in results.items():
    result.save(Path(out, name))
    print(f"--- {name}\n{result.summary()}\n")

# %% [markdown]
# To tell a different model from a different search, we also evaluate our likelihood at the
# estimates that the paper prints.

# %%
printed = read_published(published)
for name, exhibit in (("france", "France NAWRU"), ("italy", "Italy TFP")):
    fixed = {key: float(printed[exhibit, key]["published"]) for key in results[name].params.index}
    evaluated = run_example(release, name, fixed=fixed)
    evaluated.save(Path(out, f"{name}-published"))
    print(f"{name}: {evaluated.loglik:.4f} there, {results[name].loglik:.4f} at the maximum")

# %% [markdown]
# The figure shows the first example. The study's chapter has the others.

# %%
lines = {
    "Unemployment": results["france"].series["observed"],
    "NAWRU": results["france"].series["trend"],
    "Anchored NAWRU": results["france-anchored"].series["trend"],
}
draw_lines(lines, "France", "Percent of the labour force")
