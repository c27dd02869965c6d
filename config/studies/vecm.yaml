vecm:
  runs: 2000  # Monte Carlo runs of each bivariate design
  draws: 1000  # bootstrap replications, and posterior draws, in each run
  jobs: 4  # the runs are shared among this many jobs; results do not depend on it
  fitted_runs: 500  # runs of the design that takes the fitted US model as the truth
  illustration_draws: 9999  # replications and draws for the US gap

# What config/quick.yaml changes.
quick:
  runs: 30
  draws: 199
  jobs: 1
  fitted_runs: 20
  illustration_draws: 499
