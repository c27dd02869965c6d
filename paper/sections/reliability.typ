#import "../lib.typ": *

// "from 0.41 (HP) to 1.20 (Okun)"
#let span(ends, unit: none) = {
  [from #ends.low#unit (#ends.low_method) to #ends.high#unit (#ends.high_method)]
}

#let countries(s) = counted(s.n.countries, "country", "countries")

// The ensemble's scores on a sample of official gaps, or none.
#let sample(s, name) = s.n.official.at(name, default: none)
#let imf(s) = sample(s, "weo-2007-2019")

// Whether the combined gap is revised less than the Commission's.
#let outcome(s) = if s.n.against_commission == "less" [met] else [missed]

// "revised by 1.2 points, against the IMF's 1.7"
#let revised(one, whose) = [revised by #one.own.revision_rms points, against #whose #one.official.revision_rms]

// How the errors against hindsight compare, in words that follow "its distance from hindsight is".
#let distance(one, whose) = {
  let ratio = one.common_ratio
  if not ratio.is_clear [not clearly different from #whose] else if ratio.is_lower [smaller than #whose] else [larger than #whose]
}

#let verdict(one) = [
  #if one.met != "" [The aim is met for #one.met.]
  #if one.missed != "" [The aim is missed for #one.missed.]
]

#let headline(s) = if imf(s) != none [
  On the IMF's own data and forecasts of 2007–2019, our recommended gap, an ensemble of four filters,
  is later #revised(imf(s), [the IMF's]), and its distance from estimates with hindsight is
  #distance(imf(s), [the IMF's]).
] else [
  Estimated from the GDP data of the day, US gaps for 2000–2019 were later revised by
  #s.n.us_rms.low to #s.n.us_rms.high points, depending on the method.
]

#let in-europe(s) = if sample(s, "eu") != none {
  let eu = sample(s, "eu")
  [On the Commission's releases it is #revised(eu, [the Commission's]), and its distance from hindsight is
    #distance(eu, [the Commission's]).]
}

#let abstract(s) = [#headline(s) #if imf(s) != none { in-europe(s) }]

#let findings(s) = [
  #abstract(s)
  #if imf(s) != none [
    Its 90 % band for its own later estimate covers #imf(s).covers % of the IMF's cases. The trials
    that guided our choice had seen all these years, so this is no test out of sample.
  ]
]

#let outline(s) = [@sec-reliability holds our gaps against the official ones in real time.]

#let data(s) = [
  The real-time comparison uses #s.n.vintages quarterly vintages of US real output @croushore2001, which
  is GNP before 1992. The ensemble and the multivariate filter also get the final unemployment rate, which is
  hardly revised, cut to match each vintage. The few vintages that start in 1959 are carried back to 1947 with the previous
  vintage's growth rates. A copy of FRED that ends in #s.n.final_quarter gives the final data, the
  other US series and the potential output of the Congressional Budget Office (CBO).
  #if s.n.has_eu [
    From AMECO we take the #s.n.releases releases and judge them against #s.n.final_release. Surveys
    are cut to the years before each release. They come from later survey files, so revisions to
    their seasonal adjustment do reach back.
  ]
  #if imf(s) != none [
    The IMF's World Economic Outlook gives its gap for the advanced economies, with the data and
    forecasts of each April. The Outlook of April 2020 has no gap, and we lack that of April 2024.
  ]
  #if "us" in s.n.official [The gap of the Federal Reserve's staff is that of each quarter's last round.]
]

#let forecasts(s, name, target) = {
  let ends = s.n.at(name + "_" + target)
  let better = s.n.at(name + "_" + target + "_better")
  if ends.len() == 0 [no forecast of #target could be scored] else [#share(better, s.n.at(name + "_count")) gaps
    #if better in ("0", "1") [improves] else [improve] the forecast of #target, and
    across methods the relative errors range #span(ends)]
}

#let section(s) = [
  = Which gap can be trusted in real time? <sec-reliability>

  #abstract(s) Policy uses the latest gap, which is the one that later data change most
  @orphanides2002. We therefore estimate each gap as an analyst of the day would have, from the data and
  forecasts of one release.
  #if s.n.official.len() > 0 [@reliability-official sums up the outcome.]

  #fig(s, "official", width: 100%)

  == A test in three parts

  No single score will do. Half the official gap has half its revisions, and a gap of zero has none. A
  large gap that stays on one side has little noise for its signal. So we score every method on the same
  countries and periods in three ways, with zero and half the official gap as controls.

  + _Revisions._ We compare the gap of a release's own year with the same method's estimate five years
    later, or as much later as the data go.
  + _Distance from hindsight._ Nobody knows the true gap, so we take the mean of the latest official
    estimates and of the HP filter on the latest data. @reliability-targets shows each target apart,
    since each favours its own kind.
  + _Prediction._ A boom should be followed by rising unemployment, slower growth and higher inflation.
    In each release we also add the gap to an autoregression for each of the three, and apply the test of
    #cite(<clark2007>, form: "prose") with the correction of #cite(<holm1979>, form: "prose") for
    multiple tests (@reliability-predictions).

  Intervals come from resampling countries and blocks of three years. The fall that all countries
  shared in 2020 is taken out of pooled standard deviations, correlations and signs. Our methods use the
  institution's forecasts of GDP and unemployment, so they are not independent of its view, but they
  never read its gap.

  #if s.n.official.len() > 0 [
    We chose the ensemble of @sec-ensemble from about forty means of methods, on US data to 1999 and the
    Outlooks to April 2012, and fixed it before scoring any later release. Earlier trials of similar
    means had covered all the years, and we knew their results. The constants of its bands are
    $r = #s.n.official.used.revision_size$, $H = #s.n.official.used.revision_half_life$ and
    $h = #s.n.official.used.hindsight_size$#if s.n.official.trained.len() > 0 [; from the training
      sample, this run obtains #s.n.official.trained.revision_size,
      #s.n.official.trained.revision_half_life and #s.n.official.trained.hindsight_size].
  ]

  == Results

  #if imf(s) != none {
    let one = imf(s)
    [
      On the IMF's #one.n cases of 2007–2019, the ensemble's revisions are #one.revision_ratio.text times
      the IMF's in points, and #one.noise_ratio.text times as noise to signal (@reliability-revisions).
      Its distance from hindsight is #one.common_ratio.text times the IMF's. Its correlation with the
      later rise in unemployment is #one.predicts, against the IMF's
      #one.official.unemployment_correlation, and its band covers #one.covers % of its later estimates.
      Our aim was at most 0.75 for the first two ratios and 1 for the third, a positive correlation,
      and a coverage of 85–95 %. #verdict(one)
      After the correction, #share(one.significant, one.tests) forecast tests
      #if one.significant in ("0", "1") [is] else [are] significant at the 10 % level.
      #if one.left_out != "0" [
        We leave out #counted(one.left_out, "case", "cases") for which some method has no gap.
      ]
    ]
  }

  #tab(s, "revisions")

  #let (crisis, later) = (sample(s, "weo-2007-2008"), sample(s, "weo-2013-2019"))
  #if crisis != none and later != none [
    The period matters (@reliability-samples). On the eve of the financial crisis, in 2007–2008, the
    ensemble was #revised(crisis, [the IMF's]), and its band covered #crisis.covers %. On the Outlooks
    of 2013–2019, which played no part in choosing the rule, the ratio of revisions is
    #later.revision_ratio.text, that of the distance from hindsight #later.common_ratio.text, and the band
    covers #later.covers %. These thirteen years hold little more than one cycle.
  ]

  #let (eu, us) = (sample(s, "eu"), sample(s, "us"))
  #if eu != none [
    Against the Commission, on #eu.n cases, the ratios are #eu.revision_ratio.text for revisions,
    #eu.noise_ratio.text for noise to signal and #eu.common_ratio.text for the distance from hindsight,
    half of which is the Commission's own latest gap. Here we aimed at lower revisions on both measures.
    #verdict(eu)
  ]
  #if us != none [
    Against the Federal Reserve's staff, on #us.n quarters to 2011, they are
    #us.revision_ratio.text, #us.noise_ratio.text and #us.common_ratio.text; the last says little, since
    hindsight here is the CBO's and the HP filter's, and not the staff's own. The multivariate
    filter's calibration also rests on data to 2006.
    #let crisis = sample(s, "us-2007-2008")
    #if crisis != none [In 2007–2008 the ensemble was #revised(crisis, [the staff's]).]
  ]
  @sec-every-method compares #counted(s.n.methods, "single method", "single methods") with their own final
  estimates, and gives the record of the combined gap.
]

#let conclusion(s) = [
  Time adds its own uncertainty. Depending on the method, the sign of the real-time US gap was later
  confirmed #s.n.us_sign.low to #s.n.us_sign.high % of the time.
  #if imf(s) != none [
    A mean of simple filters is revised #if imf(s).revision_ratio.is_lower [less] else [more] than the
    IMF's gap on the IMF's data of 2007–2019, but a gap that is revised less is not thereby nearer
    the truth: its distance from hindsight is #distance(imf(s), [the IMF's]). Any real-time gap should
    come with a band for its revision.
  ]
]

#let appendix(s) = [
  = Every method in real time <sec-every-method>

  #lead[
    The first three tables complete the comparison of @sec-reliability. We then rerun
    #counted(s.n.methods, "method", "methods") on each vintage, with every parameter, model choice and break
    date estimated afresh (@reliability-headline).
  ]

  #tab(s, "samples", float: false, size: 8pt)
  #tab(s, "targets", float: false)
  #tab(s, "predictions", float: false, size: 8pt)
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

  Forecasts are scored country by country, against a benchmark fitted to the same years as the gap.
  We chose that after Bulgaria's hyperinflation had decided the pooled errors. The later estimate in
  this appendix is that from the final data, and not that of five years on.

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
  for later years or other countries, and have not changed them since. The members' own defaults have
  changed, and an implausible member is now dropped. Some members were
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

  The band is for this method's own final estimate, and not for those of other methods. Over 2000–2019 the
  later combined gap lies on average #s.n.cbo_shift points #s.n.cbo_side the CBO's, and the
  real-time band holds the CBO's latest gap #s.n.us_band.official % of the time. With $k = 1$ it
  holds it #s.n.us_band.full_official % of the time, at a width of #s.n.us_band.full_width points.

  #tab(s, "split", float: false)
  #tab(s, "periods", float: false, size: 8pt)
  #fig(s, "paths", float: false)
  #if s.n.has_eu { fig(s, "countries", float: false) }
]
