"""The multivariate filter of output, inflation and unemployment."""
