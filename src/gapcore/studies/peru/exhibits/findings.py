"""The results that the Peru study's exhibits are made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from gapcore.data.seasonal import Adjustment
from gapcore.evaluation import dating
from gapcore.evaluation.dating_rule import DatingRule
from gapcore.models.methods import label_of
from gapcore.reporting.exhibits import Exhibits
from gapcore.results.record import Result
from gapcore.studies.peru import analysis as peru

MAIN = "ucur2m"
_FALL, _RISE = slice("2008Q3", "2009Q2"), slice("2009Q3", "2013Q3")


def label(result: Result) -> str:
    """The model's name in this study, which has no HP filter and numbers its models of breaks."""
    if "breaks" not in result.spec:
        return "HP" if result.method == "hp-uc" else label_of(result.method)
    breaks = result.spec["breaks"]
    return f"UCUR-{breaks}" if isinstance(breaks, int) else f"UCUR at {', '.join(breaks)}"


@dataclass(frozen=True)
class PeruFindings:
    """All fits by model, with what else the exhibits need.

    Attributes:
        gibbs, general: under the study's priors, by each sampler.
        wide: under wide prior bounds.
        other_adjustments: the study's four models, by the label of the adjustment.
        probabilities: of contraction, by quarter.
        published: the study's figures by exhibit and quantity.
        replication: the four models on X-11 data, `adjusted` and also `extended`; or nothing.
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
    replication: dict[str, dict[str, Result]] = field(default_factory=dict)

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

    @cached_property
    def imitations(self) -> dict[tuple[str, str], Any]:
        """Our figures in the replication mode, by exhibit and quantity."""
        if not self.replication:
            return {}
        fits, found = self.replication["extended"], dict[tuple[str, str], Any]()
        for result in fits.values():
            model, evidence = label(result), result.diagnostics["imitated_log_ml"]
            found["Marginal likelihoods", model] = evidence
            log_factor = evidence - fits[MAIN].diagnostics["imitated_log_ml"]
            found["Marginal likelihoods", f"{model} less UCUR2M"] = log_factor
            found["Posteriors", f"{model}, smoothing"] = result.diagnostics["smoothing"]
            for name, row in result.params.iterrows():
                found["Posteriors", f"{model}, mean of {name}"] = row["estimate"]
                found["Posteriors", f"{model}, sd of {name}"] = row["std_error"]
        phases = peru.phase_features(fits[MAIN], self.rule)
        for _, phase in phases.iterrows():
            name = f"Cycle {phase['cycle']} {phase['phase']}"
            for quantity in ("start", "duration", "amplitude"):
                found["Dating", f"{name}, {quantity}"] = phase[quantity]
            for quantity in ("growth", "gap", "trend growth"):
                found["Phases", f"{name}, {quantity}"] = phase[quantity]
        # The study's growth rates count the trough of 2009Q2 in the contraction before it.
        observed = fits[MAIN].series["observed"]
        growth = 100 * (observed / observed.shift(peru.QUARTERS) - 1)
        found["Phases", "Cycle 4 contraction, growth"] = growth.loc[_FALL].mean()
        found["Phases", "Cycle 4 expansion, growth"] = growth.loc[_RISE].mean()
        return found

    def score(self, exhibits: Exhibits, exhibit: str, quantity: str, value: Any) -> None:
        """Score a figure, along with its value in the replication mode."""
        exhibits.score(exhibit, quantity, value, imitation=self.imitations.get((exhibit, quantity)))

    def figure(self, exhibit: str, quantity: str) -> str | None:
        """A published figure, as text."""
        return self.published.get((exhibit, quantity), {}).get("published")
