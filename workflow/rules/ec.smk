"""The production-function gap of the EU countries, and the examples of Streicher (2022)."""

from gapcore.data.vintages import datasets_of
from gapcore.studies.ec.settings import PAPER_VINTAGE

EC = project.settings("ec")


use rule notebook_job as ec_data with:
    """Split a release of AMECO, the Commission's database, into one table per country."""
    input:
        code("ec_data", uses=[]),
        lambda w: data(*datasets_of(w.vintage)),
    output:
        out=directory("results/ec/{vintage}/data"),
    params:
        vintage=lambda w: w.vintage,
    log:
        "results/ec/{vintage}/data.log",
    priority: 20


use rule notebook_job as ec_country with:
    """Estimate one country's production-function gap."""
    input:
        code("ec_country", uses=["studies.ec", "models.production"]),
        tables="results/ec/{vintage}/data",
    output:
        out=directory("results/ec/{vintage}/countries/{country}"),
    params:
        country=lambda w: w.country,
        spec=lambda w: as_data(EC.spec_of(w.country)),
        link_germany=lambda w: EC.link_germany and w.country == "DEU",
    log:
        "results/ec/{vintage}/countries/{country}.log",
    wildcard_constraints:
        country="[A-Z]{3}",


use rule notebook_job as ec_examples with:
    """Estimate the worked examples for France, Italy and the Netherlands."""
    input:
        code("ec_examples", uses=["studies.ec", "models.production", "reporting"]),
        data(*datasets_of(PAPER_VINTAGE)),
        published=project.published("ec"),
    output:
        out=directory("results/ec/examples"),
    params:
        vintage=PAPER_VINTAGE,
    log:
        "results/ec/examples.log",


use rule notebook_job as ec_exhibits with:
    """Set the examples beside the paper's figures, and the gaps beside the Commission's."""
    input:
        code("ec_exhibits", uses=["studies.ec.exhibits", "models.production", "reporting"]),
        examples="results/ec/examples",
        tables=f"results/ec/{EC.vintage}/data",
        countries=[f"results/ec/{EC.vintage}/countries/{name}" for name in EC.countries],
        published=project.published("ec"),
    output:
        **exhibits("ec"),
    log:
        "results/ec/exhibits.log",
    localrule: True
