"""Many fits, of which one that gives no result does not stop the others."""

import multiprocessing
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from typing import Literal

from gapcore.errors import EstimationError, GapcoreError, InputError
from gapcore.results.record import Result

Fit = Callable[[], Result]
Status = Literal["estimated", "skipped", "failed"]


@dataclass(frozen=True)
class Attempt:
    """What became of one fit: its result, or the error that stopped it."""

    name: str
    result: Result | None = None
    error: GapcoreError | None = None

    @property
    def status(self) -> Status:
        """A fit is skipped if the data do not allow it, and failed if its estimation broke down."""
        if self.error is None:
            return "estimated"
        return "skipped" if isinstance(self.error, InputError) else "failed"

    def required(self, role: str = "the fit") -> Result:
        """The result, for a caller that cannot do without it; else the error, with the name."""
        if self.result is None:
            kind = InputError if self.status == "skipped" else EstimationError
            raise kind(f"{role} {self.name}: {self.error}")
        return self.result


def fit_many(fits: Mapping[str, Fit], jobs: int = 1) -> Iterator[Attempt]:
    """Run each named fit, and yield the attempts as they finish.

    With one job they finish in the order given. With more, each runs in a process of its own, so
    it must be picklable, as a `functools.partial` of a module's function is.
    """
    if min(jobs, len(fits)) <= 1:
        yield from (_attempt(name, fit) for name, fit in fits.items())
        return
    pool = ProcessPoolExecutor(min(jobs, len(fits)), multiprocessing.get_context("spawn"))
    try:
        names = {pool.submit(_attempt, name, fit): name for name, fit in fits.items()}
        for future in as_completed(names):
            try:
                yield future.result()
            except BrokenProcessPool:
                cause = "a worker process ended early, perhaps for lack of memory; try --jobs 1"
                yield Attempt(names[future], error=EstimationError(cause))
    finally:
        pool.shutdown(cancel_futures=True)


def _attempt(name: str, fit: Fit) -> Attempt:
    try:
        return Attempt(name, fit())
    except GapcoreError as error:
        return Attempt(name, error=error)
    except (ArithmeticError, LookupError, ValueError) as error:  # such as a singular matrix
        return Attempt(name, error=EstimationError(f"the estimation failed: {error!r}"))
