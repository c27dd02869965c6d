"""The results that the Peru study's exhibits are made of."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from gapcore.data.seasonal import Adjustment
from gapcore.evaluation import dating
from gapcore.evaluation.dating_rule import DatingRule
from gapcore.models.methods import label_of
from gapcore.results.record import Result
from gapcore.studies.peru import analysis as peru

MAIN = "ucur2m"


def label(result: Result) -> str:
    """The model's name in this study, which has no HP filter and numbers its models of breaks."""
    if "breaks" not in result.spec:
        return "HP" if result.method == "hp-uc" else label_of(result.method)
    breaks = result.spec["breaks"]
    return f"UCUR-{breaks}" if isinstance(breaks, int) else f"UCUR at {', '.join(breaks)}"


@dataclass(frozen=True)
class Findings:
    """All fits by model, with what else the exhibits need.

    Attributes:
        gibbs, general: under the study's priors, by each sampler.
        wide: under wide prior bounds.
        other_adjustments: the study's four models, by the label of the adjustment.
        probabilities: of contraction, by quarter.
        published: the study's figures by exhibit and quantity.
    """

    gibbs: dict[str, Result]
    general: dict[str, Result]
    wide: dict[str, Result]
    adjustment: Adjustment
    other_adjustments: dict[str, dict[str, Result]]
    unadjusted: pd.Series
    base_year: int
    rule: DatingRule
    probabilities: pd.DataFrame
    published: Mapping[tuple[str, str], Mapping[str, Any]]

    @property
    def main(self) -> Result:
        return self.gibbs[MAIN]

    @property
    def models(self) -> dict[str, Result]:
        """Every model under the study's priors, by the Gibbs sampler where it applies."""
        return self.general | self.gibbs

    @cached_property
    def phases(self) -> pd.DataFrame:
        return peru.phase_features(self.main, self.rule)

    @cached_property
    def recessions(self) -> pd.DataFrame:
        return dating.recessions(self.main.series["observed"])

    def figure(self, exhibit: str, quantity: str) -> str | None:
        """A published figure, as text."""
        return self.published.get((exhibit, quantity), {}).get("published")
