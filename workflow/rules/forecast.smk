"""Inflation forecasts from the eleven models of Uzeda (2018)."""

FORECAST = project.settings("forecast")


use rule notebook_job as forecast_recursive with:
    """Forecast one price index from every origin of one sample, with each model."""
    input:
        code("forecast_recursive", uses=["studies.forecast", "models.inflation", "evaluation"]),
        lambda w: data(FORECAST.samples[w.sample].dataset),
    output:
        out="results/forecast/{sample}/{series}.csv",
        warnings_out="results/forecast/{sample}/{series}-warnings.json",
    params:
        series=lambda w: w.series,
        sample=lambda w: as_data(FORECAST.samples[w.sample]),
        models=list(FORECAST.models),
        horizons=list(FORECAST.horizons),
        options=FORECAST.recursive_options,
    log:
        "results/forecast/{sample}/{series}.log",
    wildcard_constraints:
        sample="|".join(FORECAST.samples),
        series="cpi|gdp_deflator|pce_deflator",
    priority: 5
    resources:
        mem_mb=1000,
        runtime=120 if FORECAST.gibbs else 10,


use rule notebook_job as forecast_replication with:
    """Imitate the published table 3 on one price index, in each replication mode."""
    input:
        code("forecast_replication", uses=["studies.forecast", "models.inflation", "evaluation"]),
        data(FORECAST.paper.dataset),
        forecasts="results/forecast/paper/{series}.csv",
    output:
        out="results/forecast/modes/{series}.csv",
        warnings_out="results/forecast/modes/{series}-warnings.json",
    params:
        series=lambda w: w.series,
        sample=as_data(FORECAST.paper),
        options=FORECAST.mode_options,
    log:
        "results/forecast/modes/{series}.log",
    wildcard_constraints:
        series="cpi|gdp_deflator|pce_deflator",
    resources:
        mem_mb=1000,
        runtime=10,


use rule notebook_job as forecast_fits with:
    """Estimate each model on the whole sample, with both samplers."""
    input:
        code("forecast_fits", uses=["studies.forecast", "models.inflation", "evaluation"]),
        data(FORECAST.paper.dataset),
    output:
        out=directory("results/forecast/fits"),
    params:
        series=FORECAST.series[0],
        vintage=FORECAST.paper.vintage,
        end=FORECAST.paper.end,
        models=list(FORECAST.models),
        options=FORECAST.full_sample_options,
    log:
        "results/forecast/fits.log",
    priority: 10
    resources:
        mem_mb=1500,
        runtime=15,


use rule notebook_job as forecast_scores with:
    """Score the point and density forecasts against the benchmark's."""
    input:
        code("forecast_scores", uses=["studies.forecast", "models.inflation", "evaluation"]),
        paper=expand("results/forecast/paper/{series}.csv", series=FORECAST.series),
        later=expand(
            "results/forecast/later/{series}.csv",
            series=FORECAST.series if FORECAST.later else [],
        ),
    output:
        out="results/forecast/scores.csv",
        later_out="results/forecast/scores-later.csv",
        naive_out="results/forecast/scores-naive.csv",
    params:
        # Passed only if changed, so that a notebook without this parameter still runs.
        **({} if FORECAST.small_sample_test else {"small_sample": False}),
    log:
        "results/forecast/scores.log",
    localrule: True


use rule notebook_job as forecast_exhibits with:
    """Draw trend inflation, and set the scores beside the published ones."""
    input:
        code(
            "forecast_exhibits",
            uses=["studies.forecast.exhibits", "models.inflation", "evaluation", "reporting"],
        ),
        project.inputs_of("forecast"),
        project.root / "config/recessions.yaml",
        expand(
            "results/forecast/{sample}/{series}{file}",
            sample=FORECAST.samples,
            series=FORECAST.series,
            file=[".csv", "-warnings.json"],
        ),
        expand(
            "results/forecast/modes/{series}{file}",
            series=FORECAST.imitated_series,
            file=[".csv", "-warnings.json"],
        ),
        published=project.published("forecast"),
        scores="results/forecast/scores.csv",
        later_scores="results/forecast/scores-later.csv",
        naive_scores="results/forecast/scores-naive.csv",
        fits="results/forecast/fits",
    output:
        **exhibits("forecast"),
    params:
        settings=as_data(FORECAST),
    log:
        "results/forecast/exhibits.log",
    localrule: True
