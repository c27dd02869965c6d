# A small version of every study, to try the workflow and to test it. Its numbers are not results:
#     snakemake --cores all --configfile config/quick.yaml

studies: all
quick: true  # each study's file in studies/ gives its small sizes
