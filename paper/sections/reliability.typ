#import "../lib.typ": *

// "from 0.41 (HP) to 1.20 (Okun)"
#let span(ends, unit: none) = {
  [from #ends.low#unit (#ends.low_method) to #ends.high#unit (#ends.high_method)]
}

#let countries(s) = counted(s.n.countries, "country", "countries")

// Whether the combined gap is revised less than the Commission's.
#let outcome(s) = if s.n.against_commission == "less" [met] else [missed]

#let abstract(s) = [
  Estimated from the GDP data of the day, US gaps for 2000–2019 were later revised by
  #s.n.us_rms.low to #s.n.us_rms.high points, depending on the method. We pool the methods into a
  combined gap, by a rule fixed on earlier US data. Its #s.n.nominal % band covers
  #s.n.us_band.coverage % of its later US estimates#if s.n.has_eu [ and #s.n.eu_band.coverage % in a panel of #countries(s)], against
  an aim of #s.n.aim %; for the US since 2020 it covers #s.n.late_band.coverage %.
  #if s.n.has_eu [
    Our second aim, smaller revisions than the European Commission's, is #outcome(s):
    #s.n.eu_band.revision_rms points against #s.n.commission_rms.
  ]
]

#let findings(s) = [
  On true vintages of US GDP for 2000–2019, the root-mean-square revision of the latest gap ranges
  #span(s.n.us_rms, unit: [ points]). A small revision need not mean a useful gap, so we also test
  each as a
  forecaster of US growth and inflation#if s.n.us_growth_clearly + s.n.us_inflation_clearly == "" [;
    on these vintages none brings a significant gain]. The combined gap is revised by
    #s.n.us_band.revision_rms points.
  Its #s.n.nominal % band, calibrated on earlier years, is #s.n.us_band.width points wide and covers
  #s.n.us_band.coverage % of the later estimates.
  #if s.n.has_eu [
    Carried over unchanged to #countries(s) in the Commission's database, the band covers
    #s.n.eu_band.coverage %. We had also aimed at smaller revisions than the Commission's, and that
    aim is #outcome(s): ours are #s.n.eu_band.revision_rms points and the Commission's
    #s.n.commission_rms#if not s.n.ratio_is_clear [, a difference that could be chance].
  ]
]

#let outline(s) = [@sec-reliability holds the real-time comparison and the combined gap.]

#let data(s) = [
  The real-time comparison uses #s.n.vintages quarterly vintages of US real output @croushore2001, which
  is GNP before 1992. The few that start in 1959 are carried back to 1947 with the previous
  vintage's growth rates. A copy of FRED that ends in #s.n.final_quarter gives the final data, the
  other US series and the potential output of the Congressional Budget Office (CBO).
  #if s.n.has_eu [
    From AMECO we take the #s.n.releases releases and judge them against #s.n.final_release. Surveys
    are cut to the years before each release. They come from later survey files, so revisions to
    their seasonal adjustment do reach back.
  ]
]

#let forecasts(s, name, target) = {
  let ends = s.n.at(name + "_" + target)
  let better = s.n.at(name + "_" + target + "_better")
  if ends.len() == 0 [no forecast of #target could be scored] else [#share(better, s.n.at(name + "_count")) gaps
    #if better in ("0", "1") [improves] else [improve] the forecast of #target, and
    across methods the relative errors range #span(ends)]
}

#let section(s) = [
  = Which gap can be trusted? <sec-reliability>

  A gap that looks plausible with hindsight may have been no guide at the time. Policy uses the
  latest gap, which is the one that later data change most @orphanides2002. We
  rerun #counted(s.n.methods, "method", "methods") as an analyst of the day would have, with every parameter, model choice
  and break date estimated afresh, and compare each real-time gap with the same method's later
  estimate. @reliability-headline sums up the outcome.

  #fig(s, "headline", width: 100%)

  == Design

  Methods that need GDP alone run on its true US vintages. Those that need more run on #counted(s.n.windows, "expanding window", "expanding windows")
  of the final data, which flatters them because their data are never revised.
  The first group runs on these windows too, which splits its revisions into a part due to revised
  data and a part due to hindsight.
  #if s.n.slow != "" [
    To save time, the slowest methods use only the vintages that end with a window; @reliability-us
    gives each method's number of estimates.
  ]
  #if s.n.us_vintages_only != "" [For the same reason, #s.n.us_vintages_only run on US vintages alone.]
  Bayesian fits use #spelt(s.n.sampler.runs) runs of #s.n.sampler.particles particles.
  #if s.n.has_error [
    Refits with another seed put the Monte Carlo error of a real-time gap at #s.n.median_error points
    for the median model, and at most #s.n.largest_error (#s.n.largest_error_of).
  ]
  #if s.n.failures != "0" [We obtain no gap from #counted(s.n.failures, "fit", "fits").]
  @warnings counts the fits that raised a warning, and `results/reliability/details` lists them.

  #if s.n.outliers != "" [
    We declare #s.n.outliers an outlier from the first vintage that holds any of it, as an analyst
    who knew the cause could have done. It then shapes no trend or parameter, but still shows in the
    gap. The cointegrated systems cannot leave out a period and use the data as they are.
  ]

  A gap that is always zero is never revised, so we also ask whether a gap forecasts. In each
  vintage we regress next year's growth, or inflation, on this year's and on the gap, and compare
  the forecast with that of the same regression without the gap.
  #if s.n.outliers != "" [Forecasts for an outlier's period are not scored.]

  Two things changed after we had seen a first run, and neither touches the combined gap. Forecasts
  are now scored country by country, against a benchmark fitted to the same years as the gap,
  because Bulgaria's hyperinflation had decided the pooled errors. And MNZ was taken off the windows
  and AMECO's data, where it was slow and its Monte Carlo error large.

  == The United States

  On the true vintages of 2000–2019, revisions range #span(s.n.us_rms, unit: [ points])
  (@reliability-us). Relative to the
  size of each method's own gap they range #span(s.n.us_noise). The share of real-time signs that
  were confirmed runs #span(s.n.us_sign, unit: [~%]). Hindsight matters more than revised data for
  #share(s.n.hindsight_count, s.n.split_count) methods#if s.n.data_methods != "" [; the exceptions are
    #s.n.data_methods] (@reliability-split). The methods' own bands are meant for the true gap, not
  for its later estimate. In this section they are the conditional ones (@sec-band-methods), which are
  faster and narrower than the default, and on which the combined gap rests. They cover the later estimate
  #((s.n.us_covers.low, s.n.us_covers.high).dedup().join(" to ")) % of the time, at widths of #s.n.us_widths.low to #s.n.us_widths.high points.
  #if s.n.windows_rms.len() > 0 [
    On the windows, the methods that need more than GDP have revisions
    #span(s.n.windows_rms, unit: [ points]).
  ]

  #tab(s, "us", size: 8pt)

  A small revision shows that a method agrees with itself, not that it is right. A filter that
  looks only backwards learns little from hindsight by construction. Even with all the data, the
  middle half of #spelt(s.n.later_count) methods spans on average #s.n.later_range points
  (@reliability-paths). On the true vintages, #forecasts(s, "us", "growth"). In the same test,
  #forecasts(s, "us", "inflation").
  #let clear = ("growth", "inflation").filter(target => s.n.at("us_" + target + "_clearly") != "")
  #if clear.len() == 0 [None of these gains is significant at the 10 % level.] else [
    The gain is significant at the 10 % level
    #listing(clear.map(target => [for #target with #s.n.at("us_" + target + "_clearly")])).
  ]
  @reliability-periods has the years before 2000 and since 2020.

  #if s.n.has_eu [
    == The Commission's countries

    For #countries(s) we estimate the gap of each release's own year. The release's
    forecasts steady the end of the trend, though they shape no parameter, so its forecast errors are
    part of the revisions. The cointegrated systems take them as data. The Commission's gaps of #s.n.releases were revised by
    #s.n.commission_by_release points, or #s.n.commission_rms together (@reliability-eu). Our
    methods' revisions range #span(s.n.eu_rms, unit: [ points]), and are below the Commission's for
    #share(s.n.below_commission, s.n.eu_count).
    #if s.n.commission_noise != "" [
      The Commission's ratio of noise to signal, #s.n.commission_noise, is beaten by
      #if s.n.less_noisy == "" [none of them] else [#s.n.less_noisy].
    ]

    On these data, #forecasts(s, "eu", "growth"). In the same test,
    #forecasts(s, "eu", "inflation"). A two-sided
    gap draws on the release's forecast for the next year, which favours it in this test. The
    releases are few and the countries share their shocks, so any ranking is tentative.

    #tab(s, "eu", size: 8pt)
  ]

  == The combined gap

  We fixed the members, the rule and its constants in @reliability-sd before computing any revision
  for later years or other countries, and have not changed them since. Some members were
  published after 1999, though, by authors who knew the later US data. The constants come from the
  US vintages of 1965–1994, judged against that of late 1999: $r$ is the size of the latest gap's
  revision relative to $v$, $H$ its half-life in years, and $k$ gives the standardised
  revisions a mean square of one. The method uses $r = #s.n.used.revision_size$,
  $H = #s.n.used.revision_half_life$ and $k = #s.n.used.band_scale$. From #s.n.training_n
  vintages this run obtains #s.n.trained.revision_size, #s.n.trained.revision_half_life and
  #s.n.trained.band_scale#if s.n.constants_agree [, which agree within rounding and Monte Carlo error] else [, which differ, so its
    settings are not those that gave the constants].

  Our aim was a #s.n.nominal % band that covers the later estimate #s.n.aim % of the time, with
  revisions below the Commission's. On the US vintages of 2000–2019 the band covers
  #s.n.us_band.coverage %, which is
  #if s.n.us_band.at_edge [at the edge of] else [#s.n.us_band.verdict] that range, at a mean width of
  #s.n.us_band.width points (@reliability-bands). Successive revisions are much alike, so twenty
  years measure coverage only roughly. The combined gap is revised by #s.n.us_band.revision_rms
  points, and the ratio of noise to signal is lower for #share(s.n.us_less_noisy, s.n.us_count)
  single methods. Since 2020 the band has covered #s.n.late_band.coverage %.

  #if s.n.has_eu [
    On AMECO's data the band covers #s.n.eu_band.coverage %, #s.n.eu_band.verdict the range, at a
    width of #s.n.eu_band.width points; by release it covers #s.n.coverage_by_release %
    (@reliability-countries). The combined gap is revised #s.n.against_commission than the
    Commission's, by #s.n.eu_band.revision_rms points against #s.n.commission_rms: this aim is
    #outcome(s). Resampling the
    countries gives the ratio of #s.n.ratio.value a 90 % interval from #s.n.ratio.lower to
    #s.n.ratio.upper, so the difference
    #if s.n.ratio_is_clear [does not rest on a few countries] else [could be chance].
    #if s.n.lower_in != "" and s.n.higher_in != "" [
      Our revisions are the smaller for #s.n.lower_in, and the larger for #s.n.higher_in.
    ]
    #if s.n.commission_noise != "" [
      Relative to the size of each gap, our revisions are #s.n.combined_noise and the Commission's
      #s.n.commission_noise.
    ]
  ]

  #tab(s, "bands", float: false)

  The band says where this estimate will settle, not where other methods will. Over 2000–2019 the
  later combined gap lies on average #s.n.cbo_shift points #s.n.cbo_side the CBO's, and the
  real-time band holds the CBO's latest gap #s.n.us_band.official % of the time. With $k = 1$ it
  holds it #s.n.us_band.full_official % of the time, at a width of #s.n.us_band.full_width points.
]

#let conclusion(s) = [
  Time adds its own uncertainty. Depending on the method, the sign of the real-time US gap was later
  confirmed #s.n.us_sign.low to #s.n.us_sign.high % of the time. Pooling does not remove that
  uncertainty, but gives a way to state it. The band of our combined gap, #s.n.us_band.width points
  wide, covers #s.n.us_band.coverage % of its later US estimates for 2000–2019 and
  #s.n.late_band.coverage % since, against an aim of #s.n.aim %.
  #if s.n.has_eu [
    On the Commission's data it covers #s.n.eu_band.coverage %, and the combined gap is revised
    #s.n.against_commission than the Commission's own#if not s.n.ratio_is_clear [, by a margin that
      could be chance]. That evidence rests on few releases, and each new one will test it.
  ]
]

#let appendix(s) = [
  = Real-time estimates: further results

  #lead[
    These exhibits give the comparison of @sec-reliability by method, period and country.
  ]

  #tab(s, "split", float: false)
  #tab(s, "periods", float: false, size: 8pt)
  #fig(s, "paths", float: false)
  #if s.n.has_eu { fig(s, "countries", float: false) }
]
