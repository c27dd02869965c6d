"""The workflow's study: each country estimated, compared, and run without its restrictions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from gapcore.errors import EstimationError, InputError
from gapcore.eucam.comparison import compare
from gapcore.eucam.method import MethodSettings
from gapcore.eucam.published import Published
from gapcore.eucam.runs import estimate_case, save_case
from gapcore.eucam.translate import CountryRun, translate
from gapcore.eucam.vintage import Vintage
from gapcore.eucam.what_if import WhatIf, changed, estimate_changed
from gapcore.results.record import Result
from gapcore.results.storage import load

VARIANTS = ("wider-bounds", "no-bounds", "no-anchor")
_LEAST_VARIANCE = 1e-8  # the Commission's own floor where it sets no other


@dataclass(frozen=True)
class Replication:
    """One country's results.

    Attributes:
        variants: those of `VARIANTS` that its NAWRU model allows.
        published: the Commission's series.
        differences: as `comparison.compare` gives them, and `unadjusted_gap`: that in the gap
            without the constant that is added to the NAWRU.
    """

    result: Result
    variants: dict[str, Result]
    published: pd.DataFrame
    differences: dict[str, float]


def variants(case: CountryRun, widening: float) -> dict[str, WhatIf]:
    """The NAWRU's variance bounds widened by a factor or removed, and its anchor removed."""
    nawru = case.keys["nawru"]
    bounds = {name: ends for name, ends in nawru.get("bounds", {}).items() if name.endswith("_var")}
    found = {}
    if bounds:
        wider = {name: (low / widening, high * widening) for name, (low, high) in bounds.items()}
        free = {name: (min(low, _LEAST_VARIANCE), None) for name, (low, _) in bounds.items()}
        found = {"wider-bounds": WhatIf(bounds=wider), "no-bounds": WhatIf(bounds=free)}
    return found | ({"no-anchor": WhatIf(anchor="none")} if "anchor" in nawru else {})


def without_adjustment(case: CountryRun, result: Result) -> Result:
    """The case's `result` without the NAWRU's constant, which was read off the published ones."""
    if not case.keys["nawru"].get("adjustment"):
        return result
    return estimate_changed(case, result, changed(case, WhatIf(spec={"nawru": {"adjustment": 0}})))


def replicate(
    vintage: Vintage,
    method: MethodSettings,
    countries: Sequence[str],
    widening: float,
    seed: int,
    out: Path,
) -> None:
    """Save each country in a folder under `out`, with a subfolder for each variant."""
    published = Published.find(vintage)
    if published is None:
        raise InputError(f"{vintage.folder}: the study needs the EUCAM_output workbook")
    out.mkdir(parents=True, exist_ok=True)
    for country in countries:
        case = translate(vintage, method, country)
        try:
            result = estimate_case(case, seed)
            for name, what_if in variants(case, widening).items():
                variant = estimate_changed(case, result, changed(case, what_if))
                variant = replace(variant, parts={"nawru": variant.parts["nawru"]})
                variant.save(out / country / name)
            theirs = published.series(country)
            unadjusted = (without_adjustment(case, result).series["gap"] - theirs["gap"]).abs()
        except EstimationError as error:
            raise EstimationError(f"{country}: {error}") from error
        differences = compare(case, result, published) | {"unadjusted_gap": unadjusted.max()}
        compared = replace(
            result,
            tables=result.tables | {"published": theirs},
            diagnostics=result.diagnostics | {"differences": differences},
        )
        save_case(case, compared, out / country)


def load_replications(folders: Iterable[str | Path]) -> dict[str, Replication]:
    """What `replicate` saved in these folders, by country."""
    found = {}
    for path in (path for folder in folders for path in Path(folder).glob("[A-Z][A-Z][A-Z]")):
        result = load(path)
        found[path.name] = Replication(
            result=result,
            variants={name: load(path / name) for name in VARIANTS if (path / name).is_dir()},
            published=result.tables["published"],
            differences=pd.Series(result.diagnostics["differences"], dtype=float).to_dict(),
        )
    return dict(sorted(found.items()))
