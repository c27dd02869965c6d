"""The density that particles follow, computed for several populations in one batch.

A call of the prior and the likelihood costs as much as some hundreds of particles do. So a
population does not call them itself: it yields its proposals and waits, while the others catch up.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from gapcore.inference.joint_prior import JointPrior
from gapcore.statespace.system import Array

T = TypeVar("T")

Likelihood = Callable[[Array], tuple[Array | float, Array | float]]
"""From parameters (k, B) to their past and new log-likelihoods."""

Task = Generator[Array, Array, T]
"""Work that yields positions (k, N), is sent their `Target.terms`, and returns a T."""

PRIOR, PAST, NEW = range(3)


@dataclass
class Target:
    """A prior with any likelihood. `evaluations` counts the likelihoods computed."""

    prior: JointPrior
    likelihood: Likelihood | None = None
    evaluations: int = 0

    def terms(self, position: Array) -> Array:
        """The log prior and both log-likelihoods (3, N); the model sees only admissible values."""
        theta, log_jacobian = self.prior.from_unbounded(position)
        log_prior = self.prior.log_density(theta)
        (inside,) = (log_prior > -np.inf).nonzero()
        terms = np.zeros((3, len(log_prior)))
        with np.errstate(all="ignore"):
            terms[PRIOR] = log_prior + log_jacobian
            if self.likelihood is not None and len(inside):
                terms[PAST][inside], terms[NEW][inside] = self.likelihood(theta.take(inside, 1))
                self.evaluations += len(inside)
            return np.where(np.isfinite(terms[0] + terms[1] + terms[2]), terms, -np.inf)

    def complete(self, *tasks: Task[T]) -> list[T]:
        """Do the tasks side by side, and return what each returns."""
        results: dict[int, T] = {}
        replies: dict[int, Any] = dict.fromkeys(range(len(tasks)))
        while True:
            asked = {}
            for number, reply in replies.items():
                try:
                    asked[number] = tasks[number].send(reply)
                except StopIteration as end:
                    results[number] = end.value
            if not asked:
                return [results[number] for number in range(len(tasks))]
            terms = self.terms(np.concatenate(list(asked.values()), axis=1))
            replies, first = {}, 0
            for number, position in asked.items():
                replies[number] = terms[:, first : (first := first + position.shape[1])]
