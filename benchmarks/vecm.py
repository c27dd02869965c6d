"""One bootstrap replication of a VECM: the compiled kernel, a statsmodels loop, and gretl.

A replication resamples the residuals, simulates T = 100 periods of the large-root design, estimates
the model with beta free, and evaluates the Gonzalo-Granger component at the observed data. Ours
also evaluates the Stock-Watson one.
"""

import resource
import shutil
import subprocess
import tempfile
import tracemalloc
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from statsmodels.tsa.vector_ar.vecm import VECM
from timing import Ratio, cpu_seconds

from gapcore.models.vecm.bootstrap import replicate, simulate
from gapcore.models.vecm.decomposition import conditioning_data, transitory_weights
from gapcore.models.vecm.johansen import Fit, fit_vecm
from gapcore.models.vecm.model import level_coefficients
from gapcore.studies.vecm.coverage import Design, bivariate_design, tally

GRETL_SCRIPT = """\
set verbose off
set seed 1
open levels.csv --quiet
setobs 1 1 --time-series
matrix start = {y1, y2}
matrix last = start[rows(start),]'
start = start[1:2,]
vecm 2 1 y1 y2 --silent
matrix residuals = $uhat
matrix slopes = $compan[1:2,]
matrix mu = $coeff[1,]
matrix gaps = zeros(COUNT, 2)
loop i=1..COUNT
    matrix sample = varsimul(slopes, resample(residuals) .+ mu, start)
    series y1 = sample[,1]
    series y2 = sample[,2]
    vecm 2 1 y1 y2 --silent
    matrix q = inv(I(2) - $vecGamma - $jalpha * $jbeta')
    matrix m = inv($jbeta' * q * $jalpha)
    gaps[i,] = (q * $jalpha * m * ($jbeta' * last + m * $jbeta' * q * $coeff[1,]'))'
endloop
printf "MEDIAN %g\\n", quantile(gaps[,1], 0.5)
"""


def run() -> Iterable[Ratio]:
    design, rng = bivariate_design("large_root", 100, False), np.random.default_rng(0)
    fit = fit_vecm(simulate(design.model, design.presample, rng.standard_normal((100, 2))), 1, 2)
    ours = cpu_seconds(lambda: _ours(fit, rng), calls=20) / 1000
    loop = cpu_seconds(lambda: _statsmodels(fit, rng), calls=100)
    yield Ratio(
        "VECM bootstrap replication against a statsmodels loop",
        loop / ours,
        f"{1e6 * ours:.2f} µs against {1e6 * loop:.0f} µs",
        at_least=200,
    )
    if shutil.which("gretlcli"):
        gretl = (_gretl_seconds(fit, 10_100) - _gretl_seconds(fit, 100)) / 10_000
        detail = f"{1e6 * ours:.2f} µs against {1e6 * gretl:.0f} µs"
        yield Ratio("VECM bootstrap replication against gretl", gretl / ours, detail)
    tally(design, range(1), 1000, 0)
    few, many = _peak_megabytes(design, 100), _peak_megabytes(design, 1000)
    detail = f"{many:.1f} MB against {few:.1f} MB"
    yield Ratio("VECM Monte Carlo memory, 1,000 runs against 100", many / few, detail, at_most=1.5)


def _ours(fit: Fit, rng: np.random.Generator) -> np.ndarray:
    last = conditioning_data(fit.levels, 2, "sw")[-1]
    return last @ transitory_weights(replicate(fit, 1000, rng).models, ("gg", "sw"))


def _statsmodels(fit: Fit, rng: np.random.Generator) -> np.ndarray:
    first, second = level_coefficients(fit.model)[..., 0].swapaxes(0, 1)
    shocks = rng.choice(fit.residuals, fit.periods) + fit.model.constant[:, 0, 0]
    sample = np.vstack([fit.levels[:2], shocks])
    for t in range(2, len(sample)):
        sample[t] += first @ sample[t - 1] + second @ sample[t - 2]
    refit = VECM(sample, k_ar_diff=1, coint_rank=1, deterministic="co").fit()
    alpha, beta = refit.alpha, refit.beta
    q = np.linalg.inv(np.eye(2) - refit.gamma - alpha @ beta.T)
    m = np.linalg.inv(beta.T @ q @ alpha)
    return q @ alpha @ m @ (beta.T @ fit.levels[-1] + m @ beta.T @ q @ refit.det_coef[:, 0])


def _gretl_seconds(fit: Fit, count: int) -> float:
    """The CPU time of a gretl process that makes `count` replications."""
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(
            Path(folder, "levels.csv"), fit.levels, "%.17g", ",", header="y1,y2", comments=""
        )
        Path(folder, "bootstrap.inp").write_text(GRETL_SCRIPT.replace("COUNT", str(count)))
        command = [str(shutil.which("gretlcli")), "--batch", "bootstrap.inp"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        # gretl keeps its settings in the home folder.
        done = subprocess.run(
            command, cwd=folder, env={"HOME": folder, "OMP_NUM_THREADS": "1"}, capture_output=True
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode or b"MEDIAN" not in done.stdout:
        raise RuntimeError(f"gretl failed: {(done.stdout + done.stderr).decode()}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _peak_megabytes(design: Design, runs: int) -> float:
    tracemalloc.start()
    try:
        tally(design, range(runs), 1000, 0)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
