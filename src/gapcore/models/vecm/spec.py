"""The specs of the Gonzalo-Granger and Stock-Watson decompositions."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, PositiveInt, model_validator

from gapcore.data.names import name_key
from gapcore.models.spec import Spec, only_estimator
from gapcore.settings import Spelling, translation

Interval = Literal["shifted-posterior", "posterior", "hall", "direct", "delta", "none"]
Vectors = tuple[tuple[float, ...], ...]

_BOOTSTRAPS = ("shifted-posterior", "hall", "direct")
_USED_BY = {"draws": (*_BOOTSTRAPS, "posterior"), "innovations": _BOOTSTRAPS}


def _rate_columns(transform: Any, keys: Mapping[str, Any]) -> tuple[str, ...]:
    """The columns that the key `transform` declares to be rates."""
    if not isinstance(transform, Mapping):
        transform = {keys.get("column"): transform}
    is_rate = translation({"log": False, "rate": True})
    rates = tuple(name for name, word in transform.items() if is_rate(word, keys))
    if None in rates:
        raise ValueError("name the column that is a rate, as in {unemployment_rate: rate}")
    return rates


class VecmSpec(Spec):
    """A cointegrated VAR with an unrestricted constant."""

    spellings: ClassVar = only_estimator("ml", "The gap is always that of maximum likelihood.") | {
        "transform": Spelling(
            "rates",
            _rate_columns,
            "log",
            "`rate` for columns that enter without logarithms, by column as in "
            "{unemployment_rate: rate}; `rate` alone applies to the one that `column` names.",
        )
    }

    columns: tuple[str, ...] = Field(
        ("consumption", "investment", "gdp"),
        min_length=2,
        description="The variables, in levels. Estimated cointegrating vectors are normalised on "
        "the first `rank` of them.",
    )
    column: str | None = Field(
        None,
        description="The variable whose gap is reported; by default gdp, or else the last one.",
    )
    rates: tuple[str, ...] = Field(
        (), description="The columns that are rates, and enter without logarithms."
    )
    rank: PositiveInt | Literal["trace"] | None = Field(
        None,
        description="The number of cointegrating relations, or `trace` to let that test choose. "
        "By default it is the number of vectors in `beta`, or else one less than the "
        "number of variables.",
    )
    lags: PositiveInt | Literal["aic", "hq", "bic"] = Field(
        "hq",
        description="The order of the vector autoregression in levels, or the criterion that "
        "chooses it: `aic` (Akaike), `hq` (Hannan-Quinn) or `bic` (Schwarz).",
    )
    beta: Vectors | None = Field(
        None,
        description="The cointegrating vectors, if they are known, each with one coefficient per "
        "column.",
    )
    test_beta: Vectors | None = Field(
        None,
        description="Vectors to test for spanning the cointegrating ones. The fit does not use "
        "them.",
    )
    interval: Interval = Field(
        "shifted-posterior",
        description="How the band is made: from the posterior with or without a correction for "
        "bias, from the bootstrap (`hall`, `direct`), by the delta method, or not at "
        "all.",
    )
    draws: int = Field(
        1999, ge=99, description="The number of bootstrap replications and of posterior draws."
    )
    innovations: Literal["residuals", "gaussian"] = Field(
        "residuals",
        description="Whether the bootstrap resamples the residuals or draws Gaussian shocks.",
    )

    @property
    def target(self) -> str:
        """The column whose gap is reported."""
        output = (name for name in self.columns if name_key(name) == "gdp")
        return self.column or next(output, self.columns[-1])

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        n, listed = len(self.columns), ", ".join(self.columns)
        if len(set(self.columns)) < n:
            raise ValueError(f"columns: a column occurs twice ({listed})")
        for key, names in (("column", [self.target]), ("rates", self.rates)):
            for name in names:
                if name not in self.columns:
                    raise ValueError(f"{key}: {name!r} is not among `columns` ({listed})")
        if isinstance(self.rank, int) and self.rank >= n:
            raise ValueError(f"rank: {n} variables allow at most {n - 1} (got {self.rank})")
        for key, vectors in (("beta", self.beta), ("test_beta", self.test_beta)):
            if vectors is None:
                continue
            if not 0 < len(vectors) < n or any(len(vector) != n for vector in vectors):
                raise ValueError(
                    f"{key}: give at least one vector and at most {n - 1}, each with one "
                    f"coefficient per column ({listed})"
                )
            if np.linalg.matrix_rank(np.array(vectors)) < len(vectors):
                raise ValueError(f"{key}: the vectors are zero or linearly dependent")
        if self.beta and self.rank not in (None, len(self.beta)):
            raise ValueError(f"rank: `beta` fixes it at {len(self.beta)} (got {self.rank})")
        return self

    @model_validator(mode="after")
    def _every_key_is_used(self) -> Self:
        for key, intervals in _USED_BY.items():
            default = type(self).model_fields[key].default
            if self.interval not in intervals and getattr(self, key) != default:
                raise ValueError(f"{key} is used only by the intervals {', '.join(intervals)}")
        return self


class GonzaloGrangerSpec(VecmSpec):
    """The decomposition whose components depend on the current levels alone."""

    method: Literal["vecm-gg"] = "vecm-gg"
    projection: Literal["proietti", "original"] = Field(
        "proietti",
        description="`proietti` is equation 4 of Schreiber (2016), and `original` his equation 3, "
        "that of Gonzalo and Granger (1995). They differ when there are two lags or "
        "more.",
    )


class StockWatsonSpec(VecmSpec):
    """The multivariate Beveridge-Nelson decomposition: the trend is the long-run forecast."""

    method: Literal["vecm-sw"] = "vecm-sw"


SPECS = {"vecm-gg": GonzaloGrangerSpec, "vecm-sw": StockWatsonSpec}
