"""The modes that imitate Uzeda's table 3, and the bound on his table 4."""

import json
import os

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from support.inflation import cpi_inflation, problem_and_draws, reference_prices

from gapcore.api import make_spec
from gapcore.errors import InputError
from gapcore.evaluation.recursive import recursive_forecasts
from gapcore.files import bundled
from gapcore.inference.run import Run
from gapcore.models.inflation.variants import VARIANTS
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.studies.forecast.analysis import forecast_series, score_table
from gapcore.studies.forecast.exhibits import accuracy
from gapcore.studies.forecast.replication import best_log_score, mode_scores, without_jacobian

REFERENCE_MODES = {
    "no Jacobian only": "no-jacobian",
    "both": "both",
    "both, I(1) priors swapped": "both-exchanged-priors",
}


@pytest.mark.parametrize("method", ["ll-ssoe", "mnz-msoe-ur", "llt-rsoe", "clark-ssoe"])
def test_the_likelihood_gains_the_impact_to_the_power_of_the_sample_size(method):
    inflation = cpi_inflation().iloc[:40].copy()
    inflation.iloc[30] = np.nan
    problem, theta = problem_and_draws(inflation, method, count=20)
    values = problem.model.values(theta)
    impact = 1 + values["trend_loading"] + values.get("slope_loading", 0)
    theta, impact = theta[:, impact > 0], impact[impact > 0]
    gain = without_jacobian(problem).model.loglik(theta) - problem.model.loglik(theta)
    np.testing.assert_allclose(gain, 39 * np.log(impact / np.sqrt(2 * np.pi)), atol=1e-6)


def test_the_papers_sampler_declines_an_altered_likelihood():
    spec = make_spec("llt-rsoe", gibbs=True)
    with pytest.raises(InputError, match="needs sequential Monte Carlo"):
        recursive_forecasts(cpi_inflation(), spec, "1990Q1", [1], Run(0), without_jacobian)


def imitate(reference_dir, series, models, sampler):
    """Our forecasts, the modes' scores, and their largest distance from the reference."""
    prices, options = reference_prices(reference_dir)[series], {"sampler": sampler}
    horizons = [1, 2, 4, 8, 12, 16]
    own, _ = forecast_series(prices, ["ll-msoe", *models], options, "1970Q4", horizons, Run(0))
    scores, _ = mode_scores(prices, own, options, Run(0))
    reference = pd.read_csv(reference_dir / "forecast" / "table_3_variants.csv")
    pairs = scores.merge(reference.assign(mode=reference["variant"].map(REFERENCE_MODES)))
    assert len(pairs) == 18 * len(models)
    return own, scores, (pairs["relative_rmsfe"] - pairs["imitation"]).abs().max()


def test_the_modes_match_the_reference_and_reach_the_scorecard(reference_dir, tmp_path):
    models, sampler = ["ll-ssoe", "llt-rsoe", "llt-msoe"], {"particles": 400, "runs": 2}
    own, modes, distance = imitate(reference_dir, "cpi", models, sampler)
    assert distance < 0.01

    exhibits = Exhibits(tmp_path / "exhibits.json")
    sample = accuracy.Evaluation(score_table(own), own.astype({"origin": str}))
    published = read_published(bundled("config/published/forecast.csv"))
    accuracy.add_all(exhibits, sample, None, published, modes)
    exhibits.save()
    record = json.loads((tmp_path / "exhibits.json").read_text("utf-8"))
    rows = {(row["exhibit"], row["quantity"]): row for row in record["scores"]}
    row = rows["Table 3", "cpi, llt-rsoe, horizon 1"]
    assert (row["replicated"], row["imitation"]) == pytest.approx((0.975, 1.205), abs=0.01)
    assert "imitation" not in rows["Table 4", "cpi, llt-rsoe, horizon 1"]

    table = pd.read_csv(reference_dir / "forecast" / "table_3_variants.csv")
    theirs = table.query("variant == 'both' and series == 'cpi' and model in @models")["published"]
    assert record["values"]["modes"]["within"]["constant"] == theirs.between(0.98, 1.02).sum()
    assert record["values"]["conflict"]["above"] > 0


@pytest.mark.skipif(not os.environ.get("CI"), reason="takes three minutes; set CI=1 to run it")
@pytest.mark.parametrize("series", ["cpi", "gdp_deflator", "pce_deflator"])
def test_every_cell_of_the_modes_matches_the_reference(reference_dir, series):
    models = [model for model in VARIANTS if model != "ll-msoe"]
    assert imitate(reference_dir, series, models, {"particles": 800, "runs": 4})[2] < 0.01


def test_no_fixed_variance_beats_the_bound():
    errors = np.random.default_rng(0).standard_t(4, 100)
    scores = [norm.logpdf(errors, scale=sd).sum() for sd in np.linspace(0.5, 4, 1000)]
    assert best_log_score(np.sqrt(np.mean(errors**2)), 100) == pytest.approx(max(scores), abs=1e-3)
