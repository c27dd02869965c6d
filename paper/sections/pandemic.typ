#import "../lib.typ": *

#let outline(s) = [@sec-pandemic deals with the pandemic.]

#let data(s) = [
  For the pandemic we use Peru's GDP to 2022, US data to 2025 and AMECO's Autumn 2024 release, whose
  last three years are forecasts.
]

#let section(s) = [
  = The pandemic <sec-pandemic>

  Any sample that reaches 2020 poses a problem of its own. A Gaussian model can explain a lockdown
  only by raising its variances or bending its trend. We therefore declare such periods
  to be outliers. The estimation then treats them as missing, along with
  every difference and lag that they enter, and their gap is the distance of output from the trend
  that the other periods imply. @pandemic-gaps compares fits with and without such a declaration
  (#s.n.declared).

  Relative to a fit that ends in 2019, the variance of the cycle's shock is up to
  #s.n.variance_ignored times as large if the pandemic is taken as data, and at most
  #s.n.variance_declared times if it is declared (@pandemic-effects). With the declaration,
  output at its lowest is #s.n.smallest_fall to #s.n.largest_fall % below trend.
  #if s.n.steadier != "" [Declaring the outliers reduces the revision to the years before the
    pandemic in some cases (#s.n.steadier)#if s.n.not_steadier != "" [ and not in others
      (#s.n.not_steadier)].
  ] else [In no case does it reduce the revision to the years before the pandemic.]
  Which periods to declare remains a judgement: a declared period cannot reveal a lasting loss of
  potential output, and only the periods after it can.

  #fig(s, "gaps", width: 80%)
  #tab(s, "effects", float: false)
]
