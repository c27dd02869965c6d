"""The study of the bands: simulated economies, whose true gap is known."""

BANDS = project.settings("bands")


use rule notebook_job as bands_share with:
    """Simulate a share of the samples, and set each method's band against the true gap."""
    input:
        code("bands_share", uses=["studies.bands", "models.combined", "models.inflation"]),
    output:
        out="results/simulation/bands/{job}-of-{jobs}.csv",
    params:
        job=lambda w: int(w.job),
        settings=as_data(BANDS),
        base_seed=seed_for("bands"),
    log:
        "results/simulation/bands/{job}-of-{jobs}.log",
    priority: 10
    resources:
        mem_mb=1000,
        runtime=30,


use rule notebook_job as bands_coverage with:
    """Average the samples of each method, process and frequency."""
    input:
        code("bands_coverage", uses=["studies.bands", "models.combined", "models.inflation"]),
        shares=expand(
            "results/simulation/bands/{job}-of-{jobs}.csv",
            job=range(1, BANDS.jobs + 1),
            jobs=BANDS.jobs,
        ),
    output:
        coverage="results/simulation/bands.csv",
        cells="results/simulation/bands/cells.csv",
    localrule: True
    log:
        "results/simulation/bands/coverage.log",


use rule notebook_job as bands_exhibits with:
    """Make the figure and the tables of the bands' coverage."""
    input:
        code(
            "bands_exhibits",
            uses=["studies.bands.exhibits", "models.combined", "models.inflation", "reporting"],
        ),
        "results/simulation/bands.csv",
        cells="results/simulation/bands/cells.csv",
    output:
        **exhibits("bands"),
    log:
        "results/simulation/bands/exhibits.log",
