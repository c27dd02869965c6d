"""The multivariate filter against the Hodrick-Prescott filter, on 50 years of US data."""

from collections.abc import Iterator

from timing import Ratio, cpu_seconds

import gapcore as gc


def run() -> Iterator[Ratio]:
    quarters = gc.example_data().loc[:"2008"]
    data = quarters.groupby(quarters.index.asfreq("Y")).mean()
    mvf, hp = (cpu_seconds(lambda m=name: gc.estimate(data, m), calls=20) for name in ("mvf", "hp"))
    detail = f"{1e3 * mvf:.1f} ms against {1e3 * hp:.1f} ms"
    yield Ratio("an annual estimate by mvf / by hp", mvf / hp, detail, at_most=3)
