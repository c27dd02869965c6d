"""A whole vintage against its time budget, and a what-if against the estimate that it changes."""

from collections.abc import Iterator

from timing import Ratio, cpu_seconds

from gapcore.data import sources
from gapcore.eucam.method import read_method
from gapcore.eucam.runs import estimate_case
from gapcore.eucam.translate import translate
from gapcore.eucam.vintage import Vintage
from gapcore.eucam.what_if import WhatIf, changed, estimate_changed

BUDGET = 120  # CPU-seconds: a minute on two cores


def run() -> Iterator[Ratio]:
    vintage, method = Vintage(sources.fetch("eucam/2021_SPRING_F")), read_method()
    cases = [translate(vintage, method, country) for country in ("DEU", "FRA", "POL")]
    each = cpu_seconds(lambda: [estimate_case(case, 0) for case in cases], repeats=1) / len(cases)
    whole = each * len(vintage.countries)
    yield Ratio(
        "a vintage, from three of its countries / a minute on two cores",
        whole / BUDGET,
        f"{whole:.0f} s against {BUDGET} s",
        at_most=1,
    )
    result, new = estimate_case(cases[0], 0), changed(cases[0], WhatIf(anchor="none"))
    what_if = cpu_seconds(lambda: estimate_changed(cases[0], result, new), repeats=3)
    yield Ratio(
        "a country / a what-if of its anchor", each / what_if, f"{each:.2f} s, {what_if:.2f} s"
    )
