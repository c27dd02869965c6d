#import "../lib.typ": *

#let symbols = (
  cycle_ar1: $phi.alt_1$,
  cycle_ar2: $phi.alt_2$,
  cycle_var: $sigma_c^2$,
  slope_var: $sigma_g^2$,
  level_var: $sigma_tau^2$,
  correlation: $rho$,
  drift: $macron(g)$,
  smoothing: $lambda$,
  initial_trend: $tau_0, tau_(-1)$,
)

#let findings(s) = [
  The model that #cite(<florian2019>, form: "prose") choose for Peru #s.n.choice once rivals and
  wider priors are admitted.
]

#let data(s) = [
  Peru's quarterly real GDP for #s.n.sample is series PN02538AQ of the central bank, as an index with
  #s.n.base_year = 100. It is published unadjusted, and the adjusted series of
  #cite(<florian2019>, form: "prose") is not public, so we adjust it ourselves (#s.n.adjustment).
  Our default, STL @cleveland1990 with a seasonal window of nine years, was chosen after seeing the
  results: it comes close to the study's. @peru-adjustment shows the alternatives.
]

#let section(s) = [
  = Peru's business cycles <sec-peru>
  The model that #cite(<florian2019>, form: "prose") choose for Peru's GDP, UCUR2M, #s.n.choice once
  rivals and wider priors are admitted (@peru-evidence). Their own four models rank #s.n.ranking,
  #s.n.ranking_agrees. We add, among others, the model of #cite(<perron2009>, form: "prose"),
  which is Clark's with rare large shocks to the cycle and to growth; its priors are ours. The best of all
  is #s.n.best, with a log Bayes factor of #s.n.best_lead over UCUR2M#if s.n.best_faults != "" [, but our
    check calls its result implausible, since it has #s.n.best_faults]. The
  sample holds the El Niño of 1982–83 and the hyperinflation around 1990 (@peru-growth).

  Our log marginal likelihoods exceed the published ones by #s.n.excess_least to #s.n.excess_most.
  #if has(s, "replication") [
    Three departures bring them within #s.n.imitation_miss (@peru-replication): seasonal adjustment by
    X-11, a sample that runs on into projections, and an estimator that ignores a prior's bound in
    every model but HP-AR. We infer these from the published numbers and from the code of
    #cite(<grant2017>, form: "prose"), and chose the sample's end to match; we have not seen the
    authors' code or series. If the inference is right, their log Bayes factor of
    #s.n.log_bayes_published over HP-AR is #s.n.log_bayes_enforced with the bound enforced.
  ]

  #tab(s, "evidence")

  The study's stated dating rule finds #s.n.local_peaks peaks in UCUR2M's gap, where it reports five
  cycles. Our censoring rule leaves #spelt(s.n.cycles) (@peru-phases), which confirms nothing, since
  it was fitted to the study's answer. #verdicts(s.score)
]

#let conclusion(s) = if s.n.local_peaks != s.n.cycles [
  In Peru, a minimum length for the cycle decides whether the gap has #s.n.local_peaks peaks or
  #spelt(s.n.cycles).
]

#let appendix(s) = [
  = Peru: further results

  #lead[
    This part gives the results behind @sec-peru: data, posteriors, potential output, models and dates.
  ]

  == Posteriors
  @peru-posteriors sets our posteriors beside the study's, under its priors (@peru-priors). UC-2M puts
  the ratio $lambda$ at #s.n.smoothing, against #s.n.smoothing_published in the study and the HP
  filter's 1600. UCUR2M's correlation has a mean of #s.n.rho and a standard deviation of #s.n.rho_sd.
  The Gibbs sampler and sequential Monte Carlo differ by at most #s.n.sampler_errors numerical standard
  errors in a posterior mean, and by #s.n.sampler_gap points in the gap (@peru-samplers).

  #if s.n.bound_binds [
    The prior bounds bind: the posterior of $sigma_c^2$ piles up against its bound of #s.n.bound
    (@peru-densities).
  ] else [@peru-densities compares priors and posteriors.]
  Under wide bounds the mean of $sigma_c^2$ moves from #s.n.cycle_var to #s.n.wide_cycle_var and that of
  $sigma_g^2$ from #s.n.slope_var to #s.n.wide_slope_var, and the gap's standard deviation from
  #s.n.gap_sd to #s.n.wide_gap_sd points.

  @peru-trend shows potential output, @peru-trend-growth its growth and @peru-gaps the gaps. By
  decade, potential grew slowest in #s.n.slowest, at #s.n.slowest_growth % a year, and fastest in
  #s.n.fastest, at #s.n.fastest_growth % (@peru-decades).

  #fig(s, "gaps", width: 85%, float: false)

  == Models
  Under wide bounds the best of the study's four is #s.n.wide_best_own, and of all models #s.n.wide_best.
  #if s.n.best != "UCUR2M" [
    The gap of #s.n.best has a standard deviation of #s.n.best_gap_sd points,
    and that of UCUR2M #s.n.gap_sd.
  ]
  #if has(s, "breaks") [@peru-breaks gives the breaks in trend growth.]
  The Bayes factors include the priors of initial growth, which is far vaguer in the first four
  models than in their rivals.
  #if s.n.has_other_adjustments [
    Across the treatments of seasonality in @peru-adjustment, UCUR2M's $phi.alt_1$ ranges
    from #s.n.phi1_least to #s.n.phi1_most and its log marginal likelihood from #s.n.log_ml_least to
    #s.n.log_ml_most.
  ]

  == Dates
  The study's stated rule (@sec-dating) finds #s.n.local_peaks peaks in UCUR2M's gap, where the
  study reports five
  cycles. #if s.n.min_cycle > 0 [A minimum cycle of #s.n.min_cycle quarters] else [Alternation alone]
  leaves #spelt(s.n.cycles) (@peru-cycles, @peru-phases), and our phases start in the same quarter
  as the study's in #share(s.n.same_starts, 9) cases. This is no independent confirmation: the
  censoring rule and its default
  of 20 quarters were fitted to the study's answer. We count #counted(s.n.recessions, "recession", "recessions") against its
  seven (@peru-recessions).

  Dating each posterior draw shows what the mean gap hides. In #s.n.unsure % of the quarters the
  probability of contraction lies between 0.1 and 0.9. In #s.n.last it is #s.n.last_probability#if s.n.last_phase != "" [,
  with the mean gap in #s.n.last_phase]. Near the end of a sample this probability leans on the
  dating rule.

  #fig(s, "growth", float: false)
  #tab(s, "priors", float: false, symbols: symbols)
  #tab(s, "posteriors", float: false, symbols: symbols)
  #fig(s, "densities", float: false)
  #tab(s, "samplers", float: false)
  #fig(s, "trend", float: false)
  #fig(s, "trend-growth", float: false)
  #tab(s, "decades", float: false)
  #if has(s, "replication") { tab(s, "replication", float: false) }
  #tab(s, "breaks", float: false)
  #tab(s, "adjustment", float: false, symbols: symbols)
  #fig(s, "cycles", float: false)
  #tab(s, "phases", float: false)
  #tab(s, "recessions", float: false)
]
