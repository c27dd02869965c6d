"""What the benchmarks share: a CPU timer and the row that they report."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Ratio:
    """Two measurements from one run, set against each other.

    Attributes:
        name: what is compared with what.
        value: the ratio.
        detail: the two measurements, with their units.
        at_least, at_most: the target, if there is one.
    """

    name: str
    value: float
    detail: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or float("inf"))

    def __str__(self) -> str:
        limits = {"at least": self.at_least, "at most": self.at_most}
        target = " and ".join(f"{word} {limit:.3g}" for word, limit in limits.items() if limit)
        verdict = f" [{target}: {'met' if self.met else 'MISSED'}]" if target else ""
        return f"{self.value:9.2f}  {self.name}{verdict}\n             {self.detail}"


def cpu_seconds(work: Callable[[], object], repeats: int = 5, calls: int = 1) -> float:
    """The least CPU time per call of `work`, after one call that compiles and warms up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.process_time()
        for _ in range(calls):
            work()
        times.append((time.process_time() - start) / calls)
    return min(times)
