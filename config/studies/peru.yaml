# Florian and Martinez (2019): trend-cycle models and business cycles of Peru's GDP.
peru:
  start: 1980Q1
  end: 2018Q4  # the data reach 2022Q1
  outliers: []  # periods that the adjustment and the models skip, such as [2020Q2, 2020Q3]
  base_year: 2007  # the adjusted series averages 100 in this year

  # The authors' adjusted series is not public. `method` is stl, x13, fixed or none; `seasonal` is STL's
  # window in years. Nine was chosen after seeing which window comes close to their results.
  adjustment: {method: stl, seasonal: 9}
  # The study's four models are estimated again under each of these.
  other_adjustments:
    - {seasonal: 7}
    - {seasonal: 13}
    - {seasonal: 21}
    - {seasonal: 9, robust: true}
    - {method: fixed}
    - {method: none}

  # The study's priors. Each model takes those of its own parameters; level_var and the drifts,
  # for which the study gives none, keep the library's defaults.
  priors:
    cycle_ar1: {kind: normal, mean: 1.3, sd: 1}
    cycle_ar2: {kind: normal, mean: -0.4, sd: 1}
    cycle_var: {kind: uniform, lower: 0, upper: 4.75}
    slope_var: {kind: uniform, lower: 0, upper: 0.05}
    correlation: {kind: uniform, lower: -1, upper: 1}
  initial_trend: {mean: 390, sd: 10}  # 100 times the log of the index
  # These replace the priors above in a second ranking, because the study's bounds bind.
  wide_priors:
    cycle_var: {kind: uniform, lower: 0, upper: 100}
    slope_var: {kind: uniform, lower: 0, upper: 1}

  # One correlated model with breaks in trend growth for each entry: the number of breaks to date
  # by marginal likelihood, or a list of dates such as [1990Q4].
  breaks: [1, 2]

  # Each of four chains keeps `draws` draws, one in `thin` sweeps. UCUR2M's correlation moves
  # slowly, and the gap depends on it.
  gibbs:
    ucur2m: {burn: 20000, draws: 2500, thin: 300}
    uc2m: {draws: 2500, thin: 30}
    hp-ar: {draws: 2500, thin: 5}
    hp-uc: {draws: 2500, thin: 2}
  sampler: {particles: 2000, runs: 4}  # sequential Monte Carlo, for every other fit

  # In quarters. `window` is the study's stated rule. `min_cycle` is not in the study: it was fitted
  # to its five cycles, and 0 turns it off.
  dating: {window: 2, min_cycle: 20}
  dated_draws: 4000  # posterior draws behind the probability of contraction

  # Also imitate how the published marginal likelihoods seem to have been computed. This needs the
  # X-13 program and the study's own sample.
  replication: true

# What config/quick.yaml changes.
quick:
  other_adjustments:
    - {method: fixed}
  breaks: [1]
  gibbs:
    ucur2m: {burn: 1000, draws: 200, thin: 50, importance_draws: 2000}
    uc2m: {burn: 1000, draws: 200, thin: 10, importance_draws: 2000}
    hp-ar: {burn: 200, draws: 200, thin: 1, importance_draws: 2000}
    hp-uc: {burn: 200, draws: 200, thin: 1, importance_draws: 2000}
  sampler: {particles: 200, runs: 2}
  dated_draws: 200
