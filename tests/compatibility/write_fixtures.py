"""Save one result of each kind in the current format, under format-<version>/repeat/.

Run it once when a format is added. A released format's files are never written again.
"""

import warnings
from pathlib import Path

import gapcore as gc
from gapcore.results.storage import FORMAT_VERSION

HERE = Path(__file__).parent
INPUT = HERE / "invented-economy.csv"

_SMALL = {"sampler": {"particles": 100, "runs": 2}}
SPECS = {
    **{name: {} for name in ("hp", "hp-one-sided", "hamilton", "quast-wolters")},
    **{name: {} for name in ("beveridge-nelson", "bivariate", "kuttner", "okun", "tfp")},
    "nawru": {"select": "fast", "anchor": {"value": 7, "horizon": 8}, "horizon": 3},
    "production-function": {},
    **dict.fromkeys(["ucur2m", "hp-ar", "clark", "mnz", "ll-msoe"], _SMALL),
    "vecm-sw": {"draws": 99},
    "combined": {"specs": {"ucur2m": _SMALL}},
}

if __name__ == "__main__":
    warnings.simplefilter("ignore", gc.GapcoreWarning)
    for method, keys in SPECS.items():
        folder = HERE / f"format-{FORMAT_VERSION}" / "repeat" / method
        if not folder.exists():
            gc.estimate(gc.read_table(INPUT), method, seed=3, **keys).save(folder)
