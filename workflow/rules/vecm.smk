"""The VECM study: the Monte Carlo of the intervals, and the US illustration if its data exist."""

from gapcore.studies.vecm import settings as vecm_study

VECM = project.settings("vecm")
VECM_ILLUSTRATED = project.has(vecm_study.ILLUSTRATION)


use rule notebook_job as vecm_chunk with:
    """Simulate a share of the Monte Carlo runs, and count each interval's misses."""
    input:
        code("vecm_chunk", uses=["studies.vecm", "models.vecm"]),
    output:
        out="results/simulation/chunks/{chunk}-of-{chunks}.csv",
    params:
        chunk=lambda w: int(w.chunk),
        chunks=lambda w: int(w.chunks),
        runs=VECM.runs,
        draws=VECM.draws,
        base_seed=seed_for("simulation"),
    log:
        "results/simulation/chunks/{chunk}-of-{chunks}.log",
    priority: 10
    resources:
        mem_mb=1000,
        runtime=30,


use rule notebook_job as vecm_coverage with:
    """Add up the runs, and compare the rejection rates with the published ones."""
    input:
        code("vecm_coverage", uses=["studies.vecm", "models.vecm"]),
        published=project.root / "config/published/vecm/rejections.csv",
        tallies=expand(
            "results/simulation/chunks/{chunk}-of-{chunks}.csv",
            chunk=range(1, VECM.chunks + 1),
            chunks=VECM.chunks,
        ),
    output:
        coverage="results/simulation/coverage.csv",
        cells="results/simulation/cells.csv",
    localrule: True
    log:
        "results/simulation/coverage.log",


if VECM_ILLUSTRATED:

    use rule notebook_job as vecm_illustration with:
        """Estimate the US gap with every interval, and simulate from the fitted model."""
        input:
            code("vecm_illustration", uses=["studies.vecm", "models.vecm"]),
            data(vecm_study.US_DATA),
        output:
            fits=directory("results/vecm/fits"),
            cells="results/vecm/fitted_design.csv",
        params:
            draws=VECM.illustration_draws,
            design_runs=VECM.fitted_runs,
            design_draws=VECM.draws,
        log:
            "results/vecm/illustration.log",


use rule notebook_job as vecm_exhibits with:
    """Make the figures and tables of the Monte Carlo and of the illustration."""
    input:
        code("vecm_exhibits", uses=["studies.vecm.exhibits", "models.vecm", "reporting"]),
        project.root / "config/recessions.yaml" if VECM_ILLUSTRATED else [],
        "results/simulation/coverage.csv",
        data(vecm_study.US_DATA) if VECM_ILLUSTRATED else [],
        cells="results/simulation/cells.csv",
        **(vecm_study.ILLUSTRATION_RESULTS if VECM_ILLUSTRATED else {}),
    output:
        **exhibits("vecm"),
    params:
        draws=VECM.draws,
        illustrated=VECM_ILLUSTRATED,
    log:
        "results/vecm/exhibits.log",
