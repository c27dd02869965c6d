"""The public way to estimate."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from gapcore.errors import GapcoreWarning, InputError
from gapcore.inference.run import Progress, Run
from gapcore.models.registry import parse_spec, run_method
from gapcore.models.spec import Spec
from gapcore.results.record import Result
from gapcore.settings import read_yaml


def example_data() -> pd.DataFrame:
    """Quarterly US data for 1959Q1 to 2009Q3, which are in the public domain.

    Returns:
        A new table with `gdp`, `consumption`, private `investment` and federal `government`
        spending in billions of 2005 dollars, the price index `cpi`, `unemployment_rate` in
        percent and `population` in millions. Every method but `tfp` runs on it.

    Example:
        >>> import gapcore as gc
        >>> data = gc.example_data()
        >>> print(data.index[0], data.index[-1], data.loc["2009Q3", "unemployment_rate"])
        1959Q1 2009Q3 9.6
    """
    from gapcore.data import us

    return us.builtin()


def make_spec(spec: str | Mapping[str, Any] | Spec, /, **options: Any) -> Spec:
    """Check a method's settings without running it.

    Args:
        spec: a method's name, a mapping with the key `method`, or another spec.
        options: keys that are added to the spec, or replace its own.

    Returns:
        The spec, which `estimate` takes. Its keys are its attributes, and cannot be changed.

    Raises:
        GapcoreError: the method or a key is unknown, or a value is not allowed.

    Example:
        >>> import gapcore as gc
        >>> spec = gc.make_spec("hp", smoothing=1600)
        >>> gc.make_spec(spec, smoothing=400).smoothing
        400.0
    """
    if isinstance(spec, Spec):
        values = spec.model_dump(exclude_unset=True) | {"method": spec.method}
    else:
        values = dict(spec) if isinstance(spec, Mapping) else {"method": spec}
    return parse_spec(values | options)


def read_spec(path: str | Path) -> Spec:
    """Read and check a method's settings from a YAML file.

    Args:
        path: a file with the key `method`, and any keys of that method.

    Returns:
        The spec, which `estimate` takes.

    Raises:
        GapcoreError: the file cannot be read, or holds a key or a value that is not allowed.

    Example:
        >>> import gapcore as gc
        >>> with open("spec.yaml", "w") as file:
        ...     print("{method: hp, smoothing: 400}", file=file)
        >>> gc.read_spec("spec.yaml").smoothing
        400.0
    """
    return parse_spec(read_yaml(path), str(path))


def estimate(
    data: pd.DataFrame | pd.Series,
    spec: str | Mapping[str, Any] | Spec,
    /,
    *,
    seed: int = 0,
    progress: bool = False,
    **options: Any,
) -> Result:
    """Estimate a trend and a gap.

    If in doubt, use the method "ensemble". The others are filters (such as "hp", "hamilton" and
    "mvf"), models with a second series ("okun", "kuttner", "nawru"), the European Commission's
    "production-function", Bayesian models of output ("ucur2m", "clark") or of inflation
    ("ll-msoe"), and cointegrated systems ("vecm-gg"). The command `gapcore methods` lists them
    all, and `gapcore methods hp` the columns and keys of one.

    Args:
        data: seasonally adjusted levels, not logarithms or growth rates, with rates in percent.
            The index holds periods, dates or years. A method finds its series by their standard
            names, such as `gdp`, `cpi` and `unemployment_rate`.
        spec: a method's name, a spec, or a mapping of a spec's keys.
        seed: fixes every random draw, so that the same call gives the same result.
        progress: show a progress bar on standard error.
        options: keys of the spec, such as `column="gdp"` or `start=1995`.

    Returns:
        The result, whose table `series` has the trend, the gap and its band. Each of its
        warnings is also issued as a `GapcoreWarning`.

    Raises:
        GapcoreError: the spec is invalid, the data do not suit the method, or the fit fails.

    Example:
        >>> import gapcore as gc
        >>> result = gc.estimate(gc.example_data(), "hp", column="gdp")
        >>> print(f"{result.series['gap'].iloc[-1]:.1f}")
        -2.6
    """
    with progress_bar(progress) as report:
        result = run_method(_as_table(data), make_spec(spec, **options), _run(seed, report))
    for message in result.warnings:
        warnings.warn(message, GapcoreWarning, stacklevel=2)
    return result


def estimate_panel(
    table: pd.DataFrame,
    spec: str | Mapping[str, Any] | Spec,
    /,
    *,
    jobs: int = 1,
    seed: int = 0,
    progress: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """Estimate a trend and a gap for every country of a table.

    Each country gets what `estimate` gives on its rows alone, whatever the number of jobs.

    Args:
        table: a row for each country and period, as `read_table` returns a panel. `country` is a
            column or a level of the index; the periods are the index, or else the column `period`,
            `year` or `date`.
        spec: a method's name, a spec, or a mapping of a spec's keys.
        jobs: the number of processes. With more than one, a script must make this call under
            `if __name__ == "__main__":`.
        seed: fixes every random draw. Each country starts from it.
        progress: show a progress bar on standard error.
        options: keys of the spec, which apply to every country.

    Returns:
        One long table: `country`, `period`, the columns of `Result.series`, and `implausible`.
        `attrs["failures"]` maps each country that has no estimate to the cause, and
        `attrs["warnings"]` and `attrs["notes"]` hold the messages by country. A `GapcoreWarning`
        names the countries that failed or have warnings.

    Raises:
        GapcoreError: no country has an estimate.

    Example:
        >>> import pandas as pd
        >>> import gapcore as gc
        >>> data = gc.example_data()
        >>> table = pd.concat({"early": data[:"1984"], "late": data["1985":]}, names=["country"])
        >>> gaps = gc.estimate_panel(table, "hp")
        >>> gaps.groupby("country")["gap"].last().round(1).to_dict()
        {'early': 2.8, 'late': -2.6}
    """
    from gapcore.models.panel import run_panel

    if not isinstance(jobs, Integral) or jobs < 1:
        raise InputError(f"jobs must be a whole number, one or more (got {jobs!r})")
    with progress_bar(progress) as report:
        panel = run_panel(table, make_spec(spec, **options), _run(seed, report), int(jobs))
    for message in panel.alerts("attrs['failures'] and attrs['warnings'] of the result"):
        warnings.warn(message, GapcoreWarning, stacklevel=2)
    kinds = ("failures", "warnings", "notes")
    panel.series.attrs = {kind: _ByCountry(getattr(panel, kind)) for kind in kinds}
    return panel.series


class _ByCountry(dict[str, Any]):
    """A dict that tables share: pandas would copy all its texts in every operation."""

    def __deepcopy__(self, memo: object) -> "_ByCountry":
        return self


def explain_revision(
    old_data: pd.DataFrame | pd.Series,
    new_data: pd.DataFrame | pd.Series,
    spec: str | Mapping[str, Any] | Spec,
    /,
    *,
    old_spec: str | Mapping[str, Any] | Spec | None = None,
    seed: int = 0,
    progress: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """Split the change in the gap between two releases of the data.

    Args:
        old_data: the earlier release, as `estimate` takes it.
        new_data: the later release, with the same names for the same series.
        spec: a method's name, a spec, or a mapping of a spec's keys.
        old_spec: the spec of the old estimate, if it differs. Its own keys win over `options`.
        seed: fixes every random draw.
        progress: show a progress bar on standard error.
        options: keys that both specs share.

    Returns:
        By period, in log points (points for a rate) and in the order of the steps:
        `data_revisions`, `new_data` and `parameters`, and their sum `total`. If the method cannot
        hold its parameters, it warns and leaves `parameters` empty. `attrs["notes"]` names any
        rebased series.

    Raises:
        GapcoreError: a spec is invalid, or one of the releases allows no estimate.

    Example:
        >>> import gapcore as gc
        >>> data = gc.example_data()
        >>> table = gc.explain_revision(data.loc[:"2007Q4"], data, "hp", column="gdp")
        >>> print(f"{table['new_data'].iloc[-1]:.1f}")
        2.1
    """
    from gapcore.evaluation.revision import explain

    own = make_spec(old_spec).model_fields_set if old_spec else set()
    shared = {key: value for key, value in options.items() if key not in own}
    specs = make_spec(old_spec or spec, **shared), make_spec(spec, **options)
    with progress_bar(progress) as report:
        revision = explain(_as_table(old_data), _as_table(new_data), *specs, _run(seed, report))
    for message in revision.warnings:
        warnings.warn(message, GapcoreWarning, stacklevel=2)
    revision.table.attrs["notes"] = list(revision.notes)
    return revision.table


def _as_table(data: pd.DataFrame | pd.Series) -> pd.DataFrame:
    return data.to_frame(data.name or "value") if isinstance(data, pd.Series) else data


def _run(seed: int, report: Progress) -> Run:
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"the seed must be a whole number, zero or more (got {seed!r})")
    return Run(int(seed), report)


@contextmanager
def progress_bar(shown: bool) -> Iterator[Progress]:
    """A `Progress` that draws one bar per task on standard error."""
    if not shown:
        yield Run().progress
        return
    from rich import console, markup, progress

    tasks: dict[str, progress.TaskID] = {}
    with progress.Progress(console=console.Console(stderr=True), redirect_stdout=False) as bars:

        def report(label: str, share: float) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(markup.escape(label), total=1)
            bars.update(tasks[label], completed=share)

        yield report
