"""The Kalman filter's kernels: exact diffuse start, observations taken one at a time.

For one observation with loading z, error v, M = P z, F = z'M + h, and the diffuse parts
M_inf = P_inf z and F_inf = z'M_inf, Durbin and Koopman (2012, sections 5.2 and 6.4) give

    regular (F_inf = 0):  g0 = 1 / F,  g1 = g2 = 0
    diffuse (F_inf > 0):  g0 = 0,      g1 = 1 / F_inf,  g2 = -F / F_inf^2
    K0 = M g0 + M_inf g1,   K1 = M g1 + M_inf g2
    a += K0 v,   P -= K0 M' + K1 M_inf',   P_inf -= M_inf M_inf' g1

Written so, each model of a batch can take its own case without a branch. An observation that is
missing, or that the past determines (F = 0), has all g zero; the latter has likelihood zero if it
contradicts that past. `lanes.py` explains how this code becomes a compiled kernel.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gapcore.statespace._structure import Structure, read_sparse
from gapcore.statespace.buffers import Buffer, Members, constant, for_members
from gapcore.statespace.lanes import Index, Lanes, Matrix, loop, symmetric, where

# The tolerances are relative, so that the filter does not depend on the data's units.
SINGULAR = 1e-13  # F against the variance that the start and one period's shocks give y
RESOLVED = 1e-10  # F_inf against the size of P_inf
# Where F counts as zero, an error is taken for rounding if it is within about 30 standard
# deviations of the largest such F, or within 1e-9 of the observation. Both are squares.
_ERROR_TO_F, _ERROR_TO_Y = 1e3, 1e-18


class FilterInputs(NamedTuple):
    """The data and the arrays of a `System`, in the order in which every kernel takes them."""

    y: Buffer
    design: Buffer
    transition: Buffer
    shock_cov: Buffer
    noise_var: Buffer
    obs_intercept: Buffer
    state_intercept: Buffer
    initial_mean: Buffer
    initial_cov: Buffer
    shock_scale: Buffer


class FilterRecord(NamedTuple):
    """Where the filter's steps are written. `filter.Pass` gives the shapes."""

    means: Buffer
    covs: Buffer
    diffuse_covs: Buffer
    weights: Buffer
    gains: Buffer


class FilterState(NamedTuple):
    """What the filter carries from one observation to the next.

    Attributes:
        rank: of P_inf.
        deviance, product: minus twice the log-likelihood is deviance + ln(product). Logs are slow,
            so the variances are multiplied, and the product's exponent moves to `deviance`.
    """

    a: Matrix
    P: Matrix
    P_inf: Matrix
    rank: Any
    deviance: Any
    product: Any

    def loglik(self) -> Any:
        """Minus infinity where it is not defined."""
        # With x = product / sqrt(2), ln x = 2 artanh(u) for u = (x - 1) / (x + 1). As |u| < 0.18,
        # eleven terms of that series reach the precision of a float.
        u, series = (self.product - math.sqrt(2)) / (self.product + math.sqrt(2)), 0.0
        for power in range(21, 0, -2):
            series = series * (u * u) + 1 / power
        value = -0.5 * (self.deviance + math.log(2) / 2) - u * series
        return where(value.is_finite(), value, -math.inf)


class Filter:
    """The filter of the models in lockstep. It writes its steps to the `slots` of any `record`."""

    def __init__(
        self,
        structure: Structure,
        inputs: FilterInputs,
        members: Members,
        record: FilterRecord | None = None,
        slots: Members | None = None,
    ) -> None:
        self.structure, self.inputs, self.members = structure, inputs, members
        self.record, self.slots = record, slots or members
        self.Z = read_sparse(inputs.design, members, structure.design)
        self.T = read_sparse(inputs.transition, members, structure.transition)
        p, m = self.Z.shape
        self.Q, self.h = inputs.shock_cov.read(members, m, m), inputs.noise_var.read(members, p)
        self.start = FilterState(
            a=inputs.initial_mean.read(members, m),
            P=inputs.initial_cov.read(members, m, m),
            P_inf=np.diag(np.array(structure.diffuse, float)).astype(object),
            rank=where(members.present, sum(structure.diffuse), 0.0),
            deviance=0.0,
            product=1.0,
        )
        self.least_F = SINGULAR * (self.h + self.Z * self.Z @ np.diag(self.start.P + self.Q))
        # P_inf is zero outside the states that a diffuse one can reach.
        links = np.array([[entry != 0 for entry in row] for row in structure.transition])
        reached = np.linalg.matrix_power(links | np.eye(m, dtype=bool), m) @ structure.diffuse
        self.diffuse_block = np.outer(reached, reached)

    def run(
        self, burn: Index, each_period: Callable[[Index, FilterState], FilterState] | None = None
    ) -> tuple[Index, FilterState]:
        """The number of periods with a diffuse state, and the moments after the last period."""
        n, t, now = self.inputs.y.size(0), constant(burn.program, 0), self.start

        def period(t: Index, now: FilterState, diffuse: bool) -> FilterState:
            P_inf = np.where(self.diffuse_block & diffuse, symmetric(now.P_inf), 0.0)
            now = now._replace(P=symmetric(now.P), P_inf=P_inf)
            if self.record:
                self.record.means[t].write(self.slots, now.a)
                self.record.covs[t].write(self.slots, now.P)
                if diffuse:
                    self.record.diffuse_covs[t].write(self.slots, now.P_inf)
            for series in range(len(self.Z)):
                now = self._observe(t, series, now, diffuse, burn)
            return self._predict(t, each_period(t, now) if each_period else now)

        if any(self.structure.diffuse):
            t, state = loop(
                t,
                1,
                lambda t, *state: (t < n) & (FilterState(*state).rank > 0).any(),
                lambda t, *state: period(t, FilterState(*state), diffuse=True),
                now,
            )
            now = FilterState(*state)
        _, state = loop(
            t, 1, lambda t, *_: t < n, lambda t, *state: period(t, FilterState(*state), False), now
        )
        return t, FilterState(*state)

    def _observe(
        self, t: Index, series: int, now: FilterState, diffuse: bool, burn: Index
    ) -> FilterState:
        """The moments given one more observation."""
        z, y, least_F = self.Z[series], self.inputs.y[t, series].number(), self.least_F[series]
        seen, intercept = y.is_number(), self.inputs.obs_intercept.row(t)[series].read(self.members)
        v = where(seen, y - intercept - z @ now.a, 0.0)
        M, M_inf = now.P @ z, now.P_inf @ z
        F, F_inf = self.h[series] + z @ M, z @ M_inf
        regular = seen & (least_F < F)
        g0, g1, factor = where(regular, 1 / F, 0.0), 0.0, where(regular, 2 * math.pi * F, 1.0)
        contradicts = v * v > _ERROR_TO_F * least_F + _ERROR_TO_Y * y * y
        misfit = where(regular, v * v * g0, where(contradicts, math.inf, 0.0))
        rank, P_inf = now.rank, now.P_inf
        if diffuse and isinstance(F_inf, Lanes):
            still = [(entry, own) for entry, own in zip(z, np.diag(P_inf), strict=True) if own != 0]
            loading = sum(where(own > 0, entry * entry, 0.0) for entry, own in still)
            resolves = seen & (rank > 0) & (F_inf > RESOLVED * np.trace(P_inf) * loading)
            g0, g1 = where(resolves, 0.0, g0), where(resolves, 1 / F_inf, 0.0)
            factor, misfit = where(resolves, F_inf, factor), where(resolves, 0.0, misfit)
            rank = rank - where(resolves, 1.0, 0.0)
            alive = where(rank > 0, 1.0, 0.0)  # clears what rounding leaves
            P_inf = symmetric((P_inf - np.outer(M_inf * g1, M_inf)) * alive)
        g2 = 0.0 - F * g1 * g1
        K0, K1 = M * g0 + M_inf * g1, M * g1 + M_inf * g2
        if self.record:
            kept = slice(None) if diffuse else slice(2)
            self.record.weights[t, series].write(self.slots, np.array([v, g0, g1, g2])[kept])
            self.record.gains[t, series].write(self.slots, np.array([K0, K1][: 1 + diffuse]))
        product, exponent = (now.product * where(t >= burn, factor, 1.0)).split_exponent()
        misfit = where(where(seen, v + F, 0.0).is_finite(), misfit, math.nan)
        return FilterState(
            a=now.a + K0 * v,
            P=symmetric(now.P - np.outer(K0, M) - np.outer(K1, M_inf)),
            P_inf=P_inf,
            rank=rank,
            deviance=now.deviance + where(t >= burn, misfit, 0.0) + math.log(2) * exponent,
            product=product,
        )

    def _predict(self, t: Index, now: FilterState) -> FilterState:
        """The moments of the next period's state."""
        T, Q, m = self.T, self.Q, len(self.T)
        if self.structure.scaled:
            scale = self.inputs.shock_scale
            factors = [where(t < scale.size(0), scale.row(t)[i].number(), 1.0) for i in range(m)]
            Q = Q * np.outer(factors, factors)
        return now._replace(
            a=self.inputs.state_intercept.row(t).read(self.members, m) + T @ now.a,
            P=symmetric(T @ now.P @ T.T + Q),
            P_inf=symmetric(T @ now.P_inf @ T.T),
        )


def likelihood(structure: Structure, inputs: FilterInputs, burn: Index, loglik: Buffer) -> None:
    """The log-likelihood (B,) alone."""

    def run(members: Members) -> None:
        loglik.write(members, Filter(structure, inputs, members).run(burn)[1].loglik())

    for_members(inputs.design.size(2), run)


class Ends(NamedTuple):
    """The state after the last period, and the diffuse states that the data did not pin down."""

    mean: Buffer
    cov: Buffer
    unresolved: Buffer

    def write(self, members: Members, last: FilterState) -> None:
        self.mean.write(members, last.a)
        self.cov.write(members, symmetric(last.P))
        self.unresolved.write(members, last.rank)


def to_the_end(
    structure: Structure, inputs: FilterInputs, burn: Index, loglik: Buffer, ends: Ends
) -> None:
    """The log-likelihood (B,), and the state that follows."""

    def run(members: Members) -> None:
        last = Filter(structure, inputs, members).run(burn)[1]
        loglik.write(members, last.loglik())
        ends.write(members, last)

    for_members(inputs.design.size(2), run)


def by_period(
    structure: Structure, inputs: FilterInputs, burn: Index, loglik: Buffer, record: FilterRecord
) -> None:
    """Each period's term (n, B) of the log-likelihood, with every step of the filter."""

    def run(members: Members) -> None:
        def restart(t: Index, now: FilterState) -> FilterState:
            loglik[t].write(members, where(t >= burn, now.loglik(), 0.0))
            return now._replace(deviance=0.0, product=1.0)

        Filter(structure, inputs, members, record).run(burn, restart)

    for_members(inputs.design.size(2), run)
