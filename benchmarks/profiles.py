"""Print where the time of some typical work goes, as a table for docs/performance.md.

The stack is sampled on a timer, since a tracing profiler would inflate the many small calls. Time
in numpy, pandas or a kernel counts for the function of ours that called it.
"""

import re
import signal
import time
import warnings
from collections import Counter
from collections.abc import Callable
from types import FrameType

import numpy as np

import gapcore as gc
from gapcore.data import ameco
from gapcore.data.derived import with_derived
from gapcore.inference.run import Run
from gapcore.models.bivariate.fit import prepare
from gapcore.models.bivariate.parameters import make_model
from gapcore.studies.ec.analysis import EXAMPLES

SECONDS = 4
_OURS = re.compile(r"gapcore\.(?!statespace\.machine_code)")  # that module only calls kernels
REST = "Data, checks and tables, mostly in pandas"
AREAS = {
    "The filter and the smoother": ("filter.loglik", "filter.advance", "filter._by", "smoother."),
    "Building and checking the matrices": (
        *("statespace.", "system.", "model.system", "parameters.values", "parameters.loglik"),
    ),
    "Priors and limits on the cycle": (
        *("priors.", "joint_prior.", "cycle_limits.", "model._admissible", "parameters.<lambda>"),
        *("parameters.meets_conditions", "parameters.roots_within", "parameters.constraint"),
    ),
    "The sampler's or optimiser's own steps": (
        *("population.", "inference.mixture.", "smc.", "newton.", "coordinates.", "chains."),
        "target.",
    ),
    "Bands": ("bands.", "band.", "paths."),
    "Diagnostics of the draws": ("diagnostics.",),
}


def _area(frame: FrameType | None) -> str:
    while frame and not _OURS.match(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
    name = f"{frame.f_globals['__name__']}.{frame.f_code.co_name}" if frame else ""
    return next(
        (area for area, parts in AREAS.items() if any(f".{p}" in name for p in parts)), REST
    )


def shares(work: Callable[[], object]) -> dict[str, float]:
    """By area, the percentage of the CPU time."""
    work()
    seconds: Counter[str] = Counter()
    start = last = time.process_time()

    def sample(_: int, frame: FrameType | None) -> None:
        nonlocal last
        before, last = last, time.process_time()
        seconds[_area(frame)] += last - before

    signal.signal(signal.SIGPROF, sample)
    signal.setitimer(signal.ITIMER_PROF, 0.002, 0.002)
    while time.process_time() < start + SECONDS:
        work()
    signal.setitimer(signal.ITIMER_PROF, 0)
    return {area: 100 * seconds[area] / seconds.total() for area in (*AREAS, REST)}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    quarters, france = gc.example_data(), ameco.load("2018-autumn").table("FRA")
    years = quarters.groupby(quarters.index.asfreq("Y")).mean()
    nawru = make_model(prepare(with_derived(france), gc.make_spec(EXAMPLES["france"][1]), Run()))
    point = np.array([[parameter.start] for parameter in nawru.free])
    small, fast = {"particles": 200, "runs": 2}, {"select": "fast"}
    columns = {
        "One likelihood": lambda: nawru.loglik(point),
        "Annual `ucur2m`": lambda: gc.estimate(years, "ucur2m", sampler=small),
        "Model selection": lambda: gc.estimate(france, "production-function", nawru=fast, tfp=fast),
        "`ensemble`": lambda: gc.estimate(years, "ensemble"),
    }
    found = [shares(work) for work in columns.values()]
    print(f"| Percent of the time | {' | '.join(columns)} |\n|---{'|---' * len(columns)}|")
    for area in found[0]:
        print(f"| {area} | {' | '.join(f'{column[area]:.0f}' for column in found)} |")
