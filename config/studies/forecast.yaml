# Inflation forecasts from the eleven models of Uzeda (2018); see docs/methods/inflation.md.
forecast:
  series: [cpi, gdp_deflator, pce_deflator]
  # Scores are relative to ll-msoe, which must be among them.
  models: [ll-ssoe, ll-msoe, mnz-ssoe, mnz-msoe-ur, mnz-msoe, llt-ssoe, llt-rsoe, llt-msoe,
           clark-ssoe, clark-rsoe, clark-msoe]
  horizons: [1, 2, 4, 8, 12, 16]  # quarters

  # Estimation starts in 1947Q1 in both samples. `vintage` is the date of a copy of FRED, and
  # `first_origin` the last quarter that the first forecast sees.
  paper: {vintage: "2015-09-13", first_origin: 1970Q4, end: 2015Q2}  # results/forecast/scores.csv
  later: {vintage: "2026-04-30", first_origin: 2015Q2, end: 2025Q4}  # scores-later.csv; null: none

  initial_trend: mean  # the trend before the sample: mean | line | diffuse
  sampler: {particles: 800, runs: 4}  # sequential Monte Carlo: one pass through all origins
  # true: the paper's sampler instead, anew at every origin with its 25,000 sweeps (about an hour
  # of CPU time in all). A size such as {chains: 4, burn: 500, draws: 2000} works too.
  gibbs: false

  # The paper's sampler on the first series over the whole sample, for trend inflation and the
  # inefficiency factors: its 250,000 draws after 25,000.
  full_sample: {chains: 4, burn: 6250, draws: 62500}

  # The size of the sampler in the modes that imitate Uzeda's table 3; null: none. They run only on
  # the published sample, 1970Q4 to 2015Q2, and change none of our own results.
  replication_modes: {particles: 800, runs: 4}
  small_sample_test: true  # false: Diebold-Mariano p-values from the normal, without correction

# What config/quick.yaml changes.
quick:
  series: [cpi]
  models: [ll-msoe, mnz-msoe-ur, llt-rsoe]
  horizons: [1, 4]
  paper: {first_origin: 2009Q4}
  later: {first_origin: 2020Q4}
  sampler: {particles: 250, runs: 2}
  full_sample: {chains: 2, burn: 200, draws: 2000}
