"""The parameters' posterior in one form, from sequential Monte Carlo or a model's own chains."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from gapcore.inference import diagnostics as checks
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.posterior import Posterior, sampled_tables
from gapcore.inference.run import Run
from gapcore.statespace.system import Array


@dataclass
class PosteriorFit:
    """The parts of a `Result` that a sampler fills, and its draws `theta` (k, B)."""

    theta: Array
    params: pd.DataFrame
    tables: dict[str, pd.DataFrame]
    diagnostics: dict[str, Any]
    log_marginal_likelihood: float | None = None

    @classmethod
    def of_particles(cls, posterior: Posterior, coverage: float) -> Self:
        return cls(
            posterior.theta,
            posterior.params(coverage),
            posterior.tables(),
            {"sampler": "smc", **posterior.diagnostics},
            posterior.log_marginal_likelihood,
        )

    @classmethod
    def of_chains(
        cls, draws: dict[str, Array], prior: JointPrior, coverage: float, run: Run, remedy: str
    ) -> Self:
        """Summarise and check draws (chains, draws); `remedy` ends a warning of poor mixing."""
        params = checks.params_from_draws(draws, coverage)
        checks.warn_of_poor_mixing(params, run, remedy)
        checks.warn_of_pile_up(draws, prior.bounds, run)
        diagnostics = {
            "sampler": "gibbs",
            "min_ess": params["ess"].min(),
            "max_rhat": params["rhat"].max(),
        }
        theta = np.array([draws[name].ravel() for name in prior.model.names])
        return cls(theta, params, sampled_tables(prior, draws), diagnostics)
