# The production-function gap of every EU country, from AMECO.
ec:
  # 2018-autumn, 2020-spring, 2022-autumn, 2024-autumn, or current for the latest release.
  # The replications for France, Italy and the Netherlands always use 2018-autumn.
  vintage: 2018-autumn
  # ISO codes of AMECO countries. To add one, add its line.
  countries: [
    AUT, BEL, BGR, CYP, CZE, DEU, DNK, ESP, EST, FIN, FRA, GRC, HRV, HUN,
    IRL, ITA, LTU, LUX, LVA, MLT, NLD, POL, PRT, ROU, SVK, SVN, SWE, GBR,
  ]
  link_germany: false  # true extends Germany before 1991 with West Germany
  # The production-function spec of every country. Streicher (2022, section 6.4) also selects
  # with the 10 % and 90 % quantiles as variance bounds.
  spec:
    nawru: {select: fast, bounds_quantile: 0.1}
    tfp: {select: fast, bounds_quantile: 0.1}
  # Keys that replace those of `spec` for one country, such as
  #   FRA: {nawru: {anchor: {value: 8, horizon: 10}}}
  overrides: {}

# What config/quick.yaml changes.
quick:
  countries: [FRA, BGR]
