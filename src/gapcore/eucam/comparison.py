"""Our results against the Commission's."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gapcore.eucam.published import Published
from gapcore.eucam.runs import estimate_case, whole_series
from gapcore.eucam.translate import CountryRun
from gapcore.results.record import Result

MEASURES = {
    "gap": "Gap (points)",
    "potential": "Potential output (%)",
    "nawru": "NAWRU (points)",
    "deviance": "-2 log-likelihood",
    "given_trends": "Given the Commission's trends",
}


def compare(case: CountryRun, result: Result, published: Published) -> dict[str, float]:
    """The largest absolute difference in each of `MEASURES`, over the years that both have.

    The gap is compared to the last year of the data; potential output to the end of the medium
    term; the NAWRU also on its way to the anchor. `given_trends` is the production function alone:
    the larger of the differences in the gap and in potential output.
    """
    theirs, ours = published.series(case.country), whole_series(result)
    model = result.parts["nawru"]
    nawru = [ours["nawru"] - theirs["nawru"]]
    anchored = published.anchored_nawru(case.country)
    if anchored is not None and "forecast" in model.tables:
        nawru.append(model.tables["forecast"]["trend"] - anchored)
    alone = whole_series(estimate_case(with_trends(case, theirs), seed=0))
    return {
        "gap": _largest(result.series["gap"] - theirs["gap"]),
        "potential": _largest(_percent(ours["trend"], theirs["potential"])),
        "nawru": _largest(*nawru),
        "deviance": abs(-2 * (model.loglik or np.nan) - published.deviance(case.country)),
        "given_trends": _largest(
            alone["gap"] - theirs["gap"], _percent(alone["trend"], theirs["potential"])
        ),
    }


def with_trends(case: CountryRun, theirs: pd.DataFrame) -> CountryRun:
    """The case with the Commission's NAWRU and trend TFP in place of our estimates."""
    # Our TFP counts hours in millions, where the Commission's counts them in thousands.
    tfp = np.exp(theirs["log_tfp_trend"]) * 1000 ** (2 * case.keys["labour_share"])
    return replace(
        case,
        table=case.table.assign(nawru=theirs["nawru"], tfp_trend=tfp),
        keys=case.keys
        | {
            "nawru": {"method": "given", "column": "nawru"},
            "tfp": {"method": "given", "column": "tfp_trend"},
            "backcast": {},
        },
    )


def _percent(ours: pd.Series, theirs: pd.Series) -> pd.Series:
    return 100 * (ours / theirs - 1)


def _largest(*differences: pd.Series) -> float:
    return float(pd.concat(differences).abs().max())
