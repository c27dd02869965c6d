"""The system matrices of a batch of linear Gaussian state-space models."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(slots=True)
class System:
    """B models of one shape, with p series and m states (Durbin and Koopman 2012, ch. 3 and 5).

        y[t]   = d[t] + Z a[t] + e[t],     e[t] ~ N(0, diag h)
        a[t+1] = c[t] + T a[t] + u[t],     u[t] ~ N(0, Q)
        a[0] ~ N(a0, P0), with an infinite variance for the states marked `diffuse`

    The batch is the last axis of every array. Q and P0 may be singular and h zero; e and u are
    independent, so noise that is correlated with a shock belongs in the state. An intercept has
    one row for all periods, or one for each period. Row t of `shock_scale`, if there is one,
    multiplies u[t] element by element.
    """

    design: Array  # Z (p, m, B)
    transition: Array  # T (m, m, B)
    shock_cov: Array  # Q (m, m, B)
    noise_var: Array  # h (p, B)
    obs_intercept: Array  # d (1 or n, p, B)
    state_intercept: Array  # c (1 or n, m, B)
    initial_mean: Array  # a0 (m, B)
    initial_cov: Array  # P0 (m, m, B)
    diffuse: NDArray[np.bool_]  # (m,), the same for the whole batch
    shock_scale: Array | None = None  # (any number of rows, m), the same for the whole batch

    @classmethod
    def zeros(
        cls, series: int, states: int, batch: int, obs_periods: int = 1, state_periods: int = 1
    ) -> System:
        """A system of zeros for a model to fill in, as in `system.transition[0, 1] = phi`."""
        square, zeros = (states, states, batch), np.zeros
        return cls(
            zeros((series, states, batch)),
            zeros(square),
            zeros(square),
            zeros((series, batch)),
            zeros((obs_periods, series, batch)),
            zeros((state_periods, states, batch)),
            zeros((states, batch)),
            zeros(square),
            zeros(states, bool),
        )

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of series, states and models."""
        series, states, batch = self.design.shape
        return series, states, batch

    def take(self, members: slice | NDArray[np.intp]) -> System:
        """The given members of the batch; an index may repeat."""
        return replace(self, **{name: getattr(self, name)[..., members] for name in BATCHED})

    def with_scaled_shock(self, states: Sequence[int], scale: Array | None) -> System:
        """The system in which the shock to `states` in period t is scale[t] times as large."""
        if scale is None:
            return self
        factors = np.ones((len(scale) - 1, self.shape[1]))
        factors[:, states] = scale[1:, None]
        return replace(self, shock_scale=factors)


BATCHED = tuple(item.name for item in fields(System) if item.name not in ("diffuse", "shock_scale"))
"""The fields of a `System` whose last axis is the batch."""
