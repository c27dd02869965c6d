"""The same models under four treatments of the pandemic."""

from gapcore.studies.pandemic.settings import DATASETS as PANDEMIC_DATA
from gapcore.workflow.code_inputs import families_of

PANDEMIC = project.settings("pandemic")


use rule notebook_job as pandemic_fit with:
    """Fit one model under each treatment, to all data and to samples that end early."""
    input:
        code(
            "pandemic_fit",
            uses=lambda w: ["studies.pandemic", *families_of([getattr(PANDEMIC, w.case)["method"]])],
        ),
        lambda w: data(*PANDEMIC_DATA[w.case]),
    output:
        out=directory("results/pandemic/{case}"),
    params:
        case=lambda w: w.case,
        spec=lambda w: as_data(getattr(PANDEMIC, w.case)),
        country=lambda w: {"peru": "PER", "us": "USA"}.get(w.case, PANDEMIC.country),
    log:
        "results/pandemic/{case}.log",
    wildcard_constraints:
        case="|".join(PANDEMIC_DATA),


use rule notebook_job as pandemic_exhibits with:
    """Show how far the pandemic rewrites the years before it."""
    input:
        code("pandemic_exhibits", uses=["studies.pandemic.exhibits", "models.bivariate", "reporting"]),
        data(*PANDEMIC_DATA["us"]),
        fits=expand("results/pandemic/{case}", case=PANDEMIC_DATA),
    output:
        **exhibits("pandemic"),
    log:
        "results/pandemic/exhibits.log",
    localrule: True
