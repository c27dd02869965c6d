"""A fitted VECM as the tables of a result."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gapcore.models.vecm.hypotheses import LikelihoodRatio, beta_test, zero_row_test
from gapcore.models.vecm.johansen import Fit
from gapcore.models.vecm.model import Coefficients
from gapcore.models.vecm.spec import VecmSpec
from gapcore.results.record import params_table


def coefficient_names(model: Coefficients, names: Sequence[str]) -> list[str]:
    """The names of the rows of `stacked`, such as `lag2[gdp:investment]`: equation, regressor."""
    relations = range(1, model.rank + 1)
    return [
        *(f"{part}[{name}:{j}]" for part in ("beta", "alpha") for j in relations for name in names),
        *(
            f"lag{lag}[{equation}:{regressor}]"
            for lag in range(1, model.lags)
            for regressor in names
            for equation in names
        ),
        *(f"constant[{name}]" for name in names),
    ]


def stacked(model: Coefficients) -> np.ndarray:
    """(coefficients, B): vec(beta, alpha, B_1, ..., B_{p-1}, mu)."""
    wide = np.concatenate([model.beta, model.alpha, model.short_run, model.constant], axis=1)
    return wide.transpose(1, 0, 2).reshape(-1, model.size)


def parameter_table(fit: Fit, names: Sequence[str]) -> pd.DataFrame:
    """The coefficients with their asymptotic standard errors, then the lower triangle of Theta."""
    model, covariance = fit.model, fit.covariance
    beta_errors = np.full(model.beta.shape[:2], np.nan)
    if not fit.known_beta:
        beta_errors[model.rank :] = fit.beta_std_errors()
    variances = np.diag(covariance)
    errors = np.sqrt(np.kron(np.diag(fit.regressor_precision()), variances))
    lower = np.tril_indices(len(names))
    covariance_errors = np.sqrt((np.outer(variances, variances) + covariance**2) / fit.periods)
    labels = coefficient_names(model, names)
    labels += [f"covariance[{a}:{b}]" for i, a in enumerate(names) for b in names[: i + 1]]
    return params_table(
        dict(zip(labels, np.r_[stacked(model)[:, 0], covariance[lower]], strict=True)),
        std_error=np.r_[beta_errors.T.ravel(), errors, covariance_errors[lower]],
    )


def restriction_table(fit: Fit, spec: VecmSpec) -> pd.DataFrame:
    """Likelihood-ratio tests of the spec's `beta` and `test_beta` and of each row of alpha."""
    tests = {
        key: beta_test(fit, np.array(vectors).T)
        for key, vectors in (("beta", spec.beta), ("test_beta", spec.test_beta))
        if vectors
    }
    tests |= {f"zero_alpha[{name}]": zero_row_test(fit, i) for i, name in enumerate(spec.columns)}
    index = pd.Index(list(tests), name="restriction", dtype=str)
    return pd.DataFrame(list(tests.values()), index=index, columns=list(LikelihoodRatio._fields))


def component_table(levels: pd.DataFrame, cycles: np.ndarray, errors: np.ndarray) -> pd.DataFrame:
    """Every variable's two components and their standard error, on the scale of the model."""
    parts = {"permanent": levels.to_numpy() - cycles, "transitory": cycles, "std_error": errors}
    columns = {
        f"{part}_{name}": values[:, i]
        for i, name in enumerate(levels)
        for part, values in parts.items()
    }
    return pd.DataFrame(columns, index=levels.index)


def relation_table(levels: pd.DataFrame, model: Coefficients) -> pd.DataFrame:
    """beta' y[t], not demeaned."""
    columns = [f"relation_{j + 1}" for j in range(model.rank)]
    return pd.DataFrame(levels.to_numpy() @ model.beta[..., 0], levels.index, columns)
