"""What counts as an absurd gap, written apart from the library's own check and on statsmodels."""

import numpy as np
from statsmodels.tsa.filters.hp_filter import hpfilter


def absurdities(result):
    """The names of the rules that a gap breaks, against the HP cycle of the same output."""
    series = result.series.dropna(subset="observed")
    logs = 100 * np.log(series["observed"])
    is_annual = series.index.freqstr[0] == "Y"
    cycle = hpfilter(logs.to_numpy(), 100 if is_annual else 1600)[0]
    table = series[["gap"]].assign(hp=cycle, logs=logs).dropna()
    gap, hp = table["gap"], table["hp"]
    years = table.groupby(table.index.year).mean()
    slump = (years["logs"].diff() < -2) & (years["hp"] < -1)
    broken = {
        "vanishing": gap.std() < hp.std() / 4,
        "huge": gap.abs().max() > max(15, 2 * hp.abs().max()),
        "one-sided": abs(gap.mean()) > max(2.5, hp.std()),
        "trending": gap.std() > hp.std() and abs(np.corrcoef(gap, range(len(gap)))[0, 1]) > 0.7,
        "contrary": gap.corr(hp) < 0,
        "boom in a slump": (years["gap"][slump] > 0).any(),
    }
    return [name for name, found in broken.items() if found]
