"""Single estimates against the release, and the start of a command."""

from collections.abc import Iterator
from pathlib import Path

from timing import Ratio
from trees import ours_and_release

import gapcore as gc

_ROUNDS = 3  # in which the two sides take turns, so that a slow minute falls on both

_SMALL_FIT = """
import sys, warnings
sys.path.insert(0, "benchmarks")
import gapcore as gc
from timing import cpu_seconds
warnings.simplefilter("ignore")
years = gc.read_table(sys.argv[1], frequency="annual")
fit = lambda seed: gc.estimate(years, "ucur2m", seed=seed, sampler={"particles": 200, "runs": 2})
print(cpu_seconds(lambda: [fit(seed) for seed in range(5)], repeats=3) / 5)
"""
_LONG_FIT = """
import sys, warnings
sys.path.insert(0, "benchmarks")
import gapcore as gc
from scaling import _peak_megabytes, simulated
warnings.simplefilter("ignore")
gc.estimate(simulated(100), "ucur2m")  # so that imports and compiling do not count
print(_peak_megabytes(lambda: gc.estimate(simulated(2000), "ucur2m")))
"""


def run() -> Iterator[Ratio]:
    with ours_and_release() as trees:
        data = Path(trees[0].folder, "us.csv")
        gc.example_data().to_csv(data)
        okun, hp = (("estimate", data, "--method", method) for method in ("okun", "hp"))

        ours, theirs = (tree.gapcore(*okun).cpu for tree in trees)
        name = "the first `gapcore estimate --method okun`, which compiles: ours / the release's"
        yield Ratio(name, ours / theirs, f"{ours:.1f} s against {theirs:.1f} s", at_most=1 / 2)

        rounds = [[trees[0].gapcore(*each).cpu for each in (okun, hp)] for _ in range(_ROUNDS)]
        slow, fast = map(min, zip(*rounds, strict=True))
        name = "`gapcore estimate`, compiled: okun / hp"
        yield Ratio(name, slow / fast, f"{slow:.2f} s against {fast:.2f} s", at_most=1.5)

        rounds = [
            [float(tree.python("-c", _SMALL_FIT, data).output) for tree in trees]
            for _ in range(_ROUNDS)
        ]
        ours, theirs = map(min, zip(*rounds, strict=True))
        name = "an annual ucur2m fit with 2 runs of 200 particles: ours / the release's"
        detail = f"{1e3 * ours:.0f} ms against {1e3 * theirs:.0f} ms"
        yield Ratio(name, ours / theirs, detail, at_most=1 / 3)

        ours, theirs = (float(tree.python("-c", _LONG_FIT).output) for tree in trees)
        name = "the peak of arrays for ucur2m on 2,000 quarters: ours / the release's"
        yield Ratio(name, ours / theirs, f"{ours:.0f} MB against {theirs:.0f} MB", at_most=1 / 4)
