"""The reliability study: which method is run on which vintage, and the samples that are scored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from gapcore.data.ameco_folder import Unpacked
from gapcore.evaluation import revisions
from gapcore.evaluation.real_time import (
    COMBINED,
    COMBINED_FROM_GDP,
    COMMISSION,
    ENSEMBLE,
    FINAL,
    DataVintage,
    Record,
    Specs,
    replay,
)
from gapcore.files import write_csv
from gapcore.inference.run import derive_seed
from gapcore.models.combined.spec import CONSTANTS, needs_gdp_alone
from gapcore.studies.reliability import training
from gapcore.studies.reliability.data import UsData, ameco_vintage

TRAINING, EARLY, JUDGED = "us-training", "us-vintages-1965-1999", "us-vintages-2000-2019"
LATE, WINDOWS, EU = "us-vintages-2020-2023", "us-windows-2000-2019", "eu"

_SPANS = {EARLY: ("1965Q3", "1999Q4"), JUDGED: ("2000Q1", "2019Q4"), LATE: ("2020Q1", "2023Q4")}
_EXERCISES = ("releases", "windows", "training", "ameco", "repeats")
_US_REPEAT, _EU_REPEAT = 8, 10  # one in so many fits is repeated with another seed


class Task(NamedTuple):
    """Some methods on one vintage. `exercise` names the record that takes the outcome."""

    exercise: str
    vintage: DataVintage
    specs: Specs


def us_tasks(
    us: UsData, specs: Specs, every: int, slow: Sequence[str], us_vintages_only: Sequence[str]
) -> Iterator[Task]:
    """Every `every`-th vintage. The slow methods and the windows take a fourth of 2000-2019's."""
    last = min(pd.Period(_SPANS[LATE][1]), us.latest.index[-1])
    origins = pd.period_range(_SPANS[EARLY][0], last)[::every]
    judged = [origin for origin in origins if _within(str(origin), JUDGED)]
    sparse = judged[(len(judged) - 1) % 4 :: 4]  # every fourth, ending with the last
    from_gdp = {name: keys for name, keys in specs.items() if needs_gdp_alone(name, keys)}
    fast, on_windows = _without(from_gdp, slow), _without(specs, us_vintages_only)

    yield Task("releases", us.final(gdp_only=True), from_gdp)
    yield Task("windows", us.final(gdp_only=False), on_windows)
    yield Task("training", training.training_final(us), fast)
    yield from (Task("windows", us.window(origin), on_windows) for origin in sparse)
    for vintage in us.first_releases(origins):
        yield Task("releases", vintage, from_gdp if vintage.origin in sparse else fast)
    for vintage in us.first_releases(sparse[::_US_REPEAT]):
        yield Task("repeats", replace(vintage, published=None), _sampled(from_gdp))


def eu_tasks(
    releases: Sequence[Unpacked], specs: Mapping[str, Specs], link_germany: bool
) -> Iterator[Task]:
    """Each country, with its own specs, in each release. The last release is the final one."""
    for country, own in specs.items():
        for release in releases:
            vintage = ameco_vintage(release, country, release is releases[-1], link_germany)
            yield Task("ameco", vintage, own)
            drawn = derive_seed(0, f"{country}/{release.name}") % _EU_REPEAT == 0
            if drawn and release is not releases[-1]:
                yield Task("repeats", replace(vintage, published=None), _sampled(own))


def outlook_tasks(vintages: Iterable[DataVintage], specs: Specs, is_final: bool) -> Iterator[Task]:
    """The economies of one Outlook. The last one of the training sample is kept whole, too."""
    for vintage in vintages:
        whole = replace(vintage, name=FINAL)
        yield Task("outlook", whole if is_final else vintage, specs)
        if vintage.origin.year == training.LAST_OUTLOOK and ENSEMBLE in specs:
            yield Task("outlook-training", whole, {ENSEMBLE: specs[ENSEMBLE]})


def run_tasks(tasks: Iterable[Task], outliers: Sequence[str], seed: int, out: str | Path) -> None:
    """Save a record for each exercise under `out`."""
    records: dict[str, list[Record]] = defaultdict(list)
    for exercise, vintage, specs in tasks:
        own_seed = derive_seed(seed, exercise) if exercise == "repeats" else seed
        records[exercise].append(replay(vintage, specs, outliers, own_seed))
    Path(out).mkdir(parents=True, exist_ok=True)
    for exercise, parts in records.items():
        Record.joined(parts).save(Path(out, exercise))


def load_record(folders: Sequence[str | Path], exercise: str) -> Record:
    """What `run_tasks` saved of one exercise in these folders."""
    return Record.load(*(path for one in folders if (path := Path(one, exercise)).exists()))


@dataclass(frozen=True)
class Findings:
    """The study's tables, each saved under its own name.

    Attributes:
        summary: the scores by sample and method.
        pairs: by sample, each real-time gap with the final one.
        split: US revisions from new data and from hindsight.
        constants: those of `combined`, as the training sample gives them.
        monte_carlo: by region and method, the sampling error of a real-time gap.
        fits: by method, how many fits were made and how many of them warned.
        notes: every failure and warning.
    """

    summary: pd.DataFrame
    pairs: pd.DataFrame
    split: pd.DataFrame
    constants: pd.DataFrame
    monte_carlo: pd.DataFrame
    fits: pd.DataFrame
    notes: pd.DataFrame

    def save(self, summary: str | Path, details: str | Path) -> None:
        for name, table in vars(self).items():
            write_csv(summary if name == "summary" else Path(details, f"{name}.csv"), table)

    @classmethod
    def load(cls, summary: str | Path, details: str | Path) -> "Findings":
        paths = {name: Path(details, f"{name}.csv") for name in cls.__annotations__}
        paths["summary"] = Path(summary)
        return cls(
            **{name: pd.read_csv(path, dtype={"period": str}) for name, path in paths.items()}
        )


def evaluate(folders: Sequence[str | Path], methods: Sequence[str]) -> Findings:
    """Score what `run_tasks` saved in these folders. The summary lists `methods` in their order."""
    records = {name: load_record(folders, name) for name in _EXERCISES}
    estimates = {name: record.estimates for name, record in records.items()}
    samples = _samples(estimates)
    order = {method: position for position, method in enumerate(methods)}
    order |= {COMBINED_FROM_GDP: len(order), COMMISSION: len(order) + 1}
    summary = [
        {"sample": sample, "method": method} | revisions.score(rows)
        for sample, pairs in samples.items()
        for method, rows in sorted(pairs.groupby("method"), key=lambda m: order[m[0]])
    ]
    # On the vintages the combination has GDP alone, so that version is the one to compare.
    windows = samples[WINDOWS].replace({"method": {COMBINED_FROM_GDP: COMBINED}})
    windows = windows.drop_duplicates(["method", "period"], keep="last")
    constants = training.fit_constants(estimates["releases"], estimates["training"])
    errors = {
        region: revisions.monte_carlo_error(estimates[name], estimates["repeats"])
        for region, name in (("us", "releases"), ("eu", "ameco"))
    }
    del records["repeats"]
    notes = _labelled({name: record.notes for name, record in records.items()}, "exercise")
    return Findings(
        summary=pd.DataFrame(summary),
        pairs=_labelled(samples, "sample"),
        split=revisions.split(samples[JUDGED], windows).reset_index(),
        constants=pd.DataFrame({"name": CONSTANTS, "estimate": map(constants.get, CONSTANTS)}),
        monte_carlo=pd.concat(errors, names=["region"]).reset_index(name="error"),
        fits=_count_fits(records, notes),
        notes=notes,
    )


def _samples(estimates: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    trained_on = [training.training_rows(estimates["releases"]), estimates["training"]]
    samples = {TRAINING: revisions.pair(pd.concat(trained_on))}
    releases = revisions.pair(estimates["releases"])
    for name in _SPANS:
        samples[name] = releases[releases["period"].between(*_SPANS[name])]
    samples[WINDOWS] = revisions.pair(estimates["windows"])
    if len(estimates["ameco"]):
        samples[EU] = revisions.common_cells(revisions.pair(estimates["ameco"]))
        samples |= {f"{EU}-{name}": rows for name, rows in samples[EU].groupby("vintage")}
    return samples


def _count_fits(records: Mapping[str, Record], notes: pd.DataFrame) -> pd.DataFrame:
    keys = ["exercise", "country", "vintage", "method"]
    made = _labelled({name: record.estimates for name, record in records.items()}, "exercise")
    rows = {"fits": made, "warned": notes[notes["kind"] == "warning"]}
    counts = {
        name: table.drop_duplicates(keys).groupby("method").size() for name, table in rows.items()
    }
    return pd.DataFrame(counts).fillna(0).astype(int).reset_index()


def _labelled(tables: Mapping[str, pd.DataFrame], label: str) -> pd.DataFrame:
    filled = {name: table for name, table in tables.items() if len(table)} or tables
    return pd.concat(filled, names=[label]).reset_index(label).reset_index(drop=True)


def _within(period: str, sample: str) -> bool:
    return _SPANS[sample][0] <= period <= _SPANS[sample][1]


def _without(specs: Specs, methods: Sequence[str]) -> Specs:
    return {name: keys for name, keys in specs.items() if name not in methods}


def _sampled(specs: Specs) -> Specs:
    return {name: keys for name, keys in specs.items() if "sampler" in keys}
