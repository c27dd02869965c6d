// The appendix of equations, samplers and conventions. Like the methods, it uses no results.

#import "lib.typ": *

= The methods in detail <sec-detail>

== Filters

#cite(<hamilton2018>, form: "prose") defines the gap as the residual of
$ y_t = beta_0 + beta_1 y_(t-h) + dots + beta_p y_(t-h-p+1) + c_t^((h)), $ <reliability-hamilton>
with $h = 8$ and $p = 4$ quarters, and #cite(<quast2022>, form: "prose") average
$c_t^((h))$ over $h = 4, dots, 12$. The _Beveridge–Nelson_ gap is minus the growth in excess of
its mean $mu$ that is still expected,
$ c_t = -sum_(j >= 1) E_t (Delta y_(t+j) - mu). $ <reliability-bn>
#cite(<kamber2018>, form: "prose") take the expectations from an autoregression of order 12, with
a prior that shrinks distant lags. They fix the sum of its coefficients at $1 - q^(-1\/2)$,
where $q$ is the variance of trend shocks relative to forecast errors, and choose $q$ to
maximise the gap's variance relative to that of the errors. On annual data we keep all horizons
and lags the same in years.

== A trend, a cycle and an indicator

The general model of a series $y_t$ and its indicator $x_t$ is
$
  y_t &= tau_t + c_t, quad c_t = phi.alt_1 c_(t-1) + phi.alt_2 c_(t-2) + epsilon_t^c, \
  tau_(t+1) &= tau_t + g_t + epsilon_t^tau, quad g_(t+1) = (1 - psi) macron(g) + psi g_t +
  epsilon_t^g, \
  x_t &= mu + sum_j beta_j c_(t-j) + sum_j xi_j x_(t-j) + gamma' z_t + e_t,
$ <eq-bivariate>
with regressors $z_t$ and an ARMA error $e_t$. Trend growth reverts to $macron(g)$ unless $psi = 1$. In the model of #cite(<kuttner1994>, form: "prose"),
$y_t$ is log GDP and $x_t$ the change in inflation; his trend growth is constant, and ours by default a random walk. In our _Okun_ model trend growth is
a random walk, and the change in the unemployment rate loads on the cycle and its first two lags;
_Univariate ML_ is the same model without unemployment.

For the NAWRU, the
unemployment rate at which wage inflation is stable, $y_t$ is unemployment, $psi = 1$, and $x_t$
comes from a Phillips curve: a backward-looking one for the change in the growth of unit labour
costs, or a hybrid one for the growth of real unit labour costs. For total factor productivity
(TFP), $y_t$ is log TFP and $x_t$ the log of CUBS, an indicator of capacity utilisation, and the cycle may be given by its amplitude $A$ and
period $P$, with $phi.alt_1 = 2 A cos(2 pi \/ P)$ and $phi.alt_2 = -A^2$. An anchor conditions the
trend on a given value at a future date.

== The multivariate filter <sec-mvf>

Central banks often calibrate a model with indicators instead of estimating it. Our multivariate filter has the
equations of #cite(<blagrave2015>, form: "prose"). Trend growth reverts to its mean, the trend has a
level shock too, and the cycle is an autoregression of order one. The cycle moves inflation through a
Phillips curve with expected and past inflation, and unemployment around a rate that itself moves. The
coefficients are the same for every country, and the shocks are scaled to the volatility of its growth and
inflation. That scaling and the conversion to quarterly data are ours, so it is not a replication.

== The Commission's implementation <eucam-method>
The Commission's software @blondeau2021 adds several conventions to the production-function
method. Most Phillips curves are forward-looking. With $x_t$ the growth of real unit labour
costs, $c_t$ the unemployment gap, whose second autoregressive coefficient is $phi.alt_2$, and
$z_t$ demeaned regressors and dummies,
$ x_t = mu + xi x_(t-1) + beta c_t + beta phi.alt_2 (xi - 0.99) / (0.99 xi - 1) c_(t-1)
  + gamma' z_t + e_t. $
The likelihood leaves out both equations in as many first years as the NAWRU has unit roots, and
is maximised within bounds set for each country. The smoothed NAWRU is conditioned on equalling a
structural rate, its anchor, in two consecutive years about a decade ahead; then a constant is
added. Trend TFP is a posterior mean. Participation and hours are extended by six years of
autoregressive forecasts before HP filtering, with hours in 2020 replaced by the mean of the
adjacent years.

For three years after the forecast, the gap closes in equal steps, the NAWRU moves by half its
last change and then stays, and population follows a projection. Capital $K_t$ and potential
output solve
$ K_t = i_t Y_t^* (K_t) + (1 - delta) K_(t-1), $
where $i_t$ is an autoregressive forecast of the investment ratio and $delta$ the last
depreciation rate.

== Estimation <sec-estimation>

The unobserved-components models share the linear Gaussian state-space form
$ y_t = d_t + Z s_t + e_t, quad s_(t+1) = b_t + F s_t + epsilon_t, $ <state-space>
whose matrices depend on a few parameters. The Kalman filter and the smoother of the states $s_t$
have an exact diffuse initialisation @durbin2012.

We maximise likelihoods from many starting points, among them the corners of the variance bounds.
Bayesian estimates come from a sequential Monte Carlo sampler @delmoral2006 that
moves a
population of parameter vectors from the prior to the posterior, with the states integrated out.
It copes with several modes and gives the marginal likelihood, and independent runs give its
numerical error. All runs alike can draw too seldom from a thin, far tail, which then does not show in that
error. States are drawn as in #cite(<durbin2002>, form: "prose"). For the trend-cycle and inflation models
we also run their papers' own samplers, which are described below.

== The full band

The full band keeps the estimate $hat(c)_t$ and draws parameters
$theta_b$ from short Metropolis chains around their estimate. The prior is flat in the shocks'
standard deviations and has the factor $(1 - r^2)^(-1\/2)$ in the cycle's first autocorrelation $r$.
The band is $hat(c)_t plus.minus h_t$, where $h_t$ is the distance within which the cycle lies with the
stated probability, on average over the smoothed distributions given each $theta_b$; it is never
narrower than the conditional band. The chains are
not run to convergence, so the band rests on its coverage in simulations. The trend-cycle models get
the same band from their posterior draws, with any default prior reweighted to this one; their
conditional band is the interval of the posterior itself.

The production function's conditional band adds the variances of the NAWRU and of trend TFP. Its
full band uses their full bands, allows for the correlation of their errors, and adds the part of
the cycle that the HP trends of hours and participation absorb.

== The pooled gaps <sec-combined>

The members of the combined log gap $macron(c)_t$ have equal weights, because weights that reward
small revisions would favour a gap that is always zero. In @reliability-sd, $W_t$ holds filtering
and, for Bayesian members, parameter uncertainty, $B_t$ is our measure of model uncertainty, and $v$
is taken over the last twenty years. The three terms overlap, and an error that later estimates
share is never revised away; hence the factor $k$. The probability that the later estimate is
negative is $Phi(-macron(c)_t \/ sigma_t)$.

In the ensemble, the multivariate filter ties a persistent cycle to unemployment, where there are
data, by the country's own Okun coefficient. The HP filter has $lambda = 100$ a year and is extended
by four years of its own forecast. The Beveridge–Nelson filter's mean growth is that of the last ten
years. A member whose gap is implausible is dropped. The term $(h thin v)^2$ is the error that
hindsight leaves.

== The Gibbs sampler for the trend-cycle models

In these models $y_t$ is 100 times log output, the cycle starts from $c_0 = c_(-1) = 0$, and $rho$ is
the correlation of $epsilon_t^c$ with the trend's shock. Without a level shock the trend is a
second-order Markov process. As the prior of its initial values $tau_0$ and $tau_(-1)$ widens, the
posterior mean of the HP model's trend tends to the HP filter's.

For the first four models of @peru-models we also use a Gibbs sampler. Stack the $T$ periods as $H_phi.alt c = epsilon^c$ and $H_2 tau = a + epsilon^g$,
where $H_phi.alt$ and $H_2$ apply the autoregression and the second difference, and
$a = (2 tau_0 - tau_(-1), -tau_0, 0, ..., 0)'$. With $b = rho sigma_c \/ sigma_g$,
$B = H_phi.alt + b H_2$, $z = H_phi.alt y + b a$ and $omega = (1 - rho^2) sigma_c^2$, the
trend given the parameters $theta$ is $N(Omega^(-1) d, Omega^(-1))$, where
$ Omega = (H'_2 H_2) / sigma_g^2 + (B' B) / omega, quad
  d = (H'_2 a) / sigma_g^2 + (B' z) / omega. $ <peru-precision>
Annex I of #cite(<florian2019>, form: "prose") prints the opposite sign for $b a$, which
changes the results; annex II has this one. $Omega$ is banded, so a draw costs $O(T)$ @chan2009. The
other five blocks draw $phi.alt$ from a truncated normal distribution, $sigma_c^2$, $sigma_g^2$ and
$rho$ on grids, and $(tau_0, tau_(-1))$ from a normal distribution. We also draw that pair jointly
with the trend, as it mixes slowly otherwise. Integrating out the trend gives
$ p(y | theta) = (2 pi omega sigma_g^2)^(-T\/2) |Omega|^(-1\/2)
  exp(-1/2 ((z' z) / omega + (a' a) / sigma_g^2 - d' Omega^(-1) d)), $
and importance sampling over $theta$, within the prior's bounds, gives the marginal likelihood.
Break dates have a flat prior that leaves 15 % of the sample in each regime; we report the dates
with the highest marginal likelihood.

== Dating cycles <sec-dating>
A peak of the gap is higher than the two quarters on each side, and a trough lower. Of two peaks or
troughs in a row we keep the more extreme. Then, while two peaks or two troughs are closer than a
minimum length, we drop the phase of smallest amplitude within any such span; of the first or last
phase, only the outer turning point goes. A contraction runs from a peak to the quarter before the
next trough, and a cycle from peak to peak. A recession is
two or more quarters of falling GDP. The probability of contraction is the share of posterior
draws of the gap that, dated one by one, are in contraction.

== The inflation models: priors, reduced forms and sampler <sec-forecast-methods>

The eleven models of #cite(<uzeda2018>, form: "prose") are restrictions of
$
  y_t & = tau_t + c_t, quad & c_t & = phi.alt_1 c_(t-1) + phi.alt_2 c_(t-2) + epsilon_t^c, \
  tau_t & = tau_(t-1) + g_t + epsilon_t^tau + kappa_tau epsilon_t^c, quad & g_t & = g_(t-1) +
  epsilon_t^g + kappa_g epsilon_t^c,
$ <forecast-model>
with independent normal shocks $epsilon_t^c$, $epsilon_t^tau$ and $epsilon_t^g$. In the I(1) models $y_t$ is
annualised inflation, there is no $g_t$, and $tau_t$ is trend inflation. In the I(2) models $y_t$
is 400 times the log price level, and trend inflation is $g_t$. A model has multiple sources of
error (MSOE) if each state has a shock of its own, and a single source (SSOE) if $epsilon_t^c$ drives
them all. In the reduced-source (RSOE) models $epsilon_t^c$ moves the price level for good, but not
trend inflation. @forecast-priors lists the parameters that each model keeps. Trend inflation starts
at the mean of the first five years and the cycle at zero, unless stated otherwise.

With $phi.alt(L) = 1 - phi.alt_1 L - phi.alt_2 L^2$, inflation $pi_t$ in an I(2) model obeys
$
  phi.alt(L) Delta pi_t = A(L) epsilon_t^c + phi.alt(L) (Delta epsilon_t^tau + epsilon_t^g), quad
  A(L) = Delta^2 + (kappa_tau Delta + kappa_g) phi.alt(L),
$ <forecast-reduced>
and in an I(1) model the same holds with $A(L) = Delta + kappa_tau phi.alt(L)$ and $epsilon_t^tau$ alone in
the last bracket. The right side is a moving average $theta(L) u_t$, so every model is an ARIMA
model, and the correlations decide which coefficients it can have. A root of $A(L)$ and its
reciprocal give the same autocovariances. The posterior can therefore have several modes, which
differ in the impact of a shock, $A(0) = 1 + kappa_tau + kappa_g$.

Besides sequential Monte Carlo we use the disturbance sampler of #cite(<uzeda2018>, form: "prose"). It draws each vector of disturbances from its
banded precision matrix @chan2009, the variances from inverse gammas, and the other parameters in a
Metropolis step whose proposal is the normal at the conditional mode. We depart from it in three
ways. We draw the cycle in place of the filtered disturbance $A(L)^(-1) epsilon_t^g$: the precision is the
same, and no explosive filter is needed. We include the Jacobian $abs(A(0))^(-T)$ of the SSOE
likelihood, which he does not print. And every fifth sweep proposes a jump to any mode.
Importance sampling weighs the modes apart from either sampler, as a check on both.

#let (v, k, small, ar) = ($"IG"(10, 9)$, $N(0, 10)$, $"IG"(10, 9 dot 10^(-6))$, $N(0, 0.01)$)
#exhibit(
  draw-table((
    header: ("Model", "Order", ..inflation-symbols.keys().slice(0, 5), $phi.alt_1, phi.alt_2$),
    rows: (
      ("Local level SSOE", "I(1)", v, "", "", k, "", ""),
      ("Local level MSOE", "I(1)", v, v, "", "", "", ""),
      ("MNZ SSOE", "I(1)", v, "", "", k, "", ar),
      ("MNZ MSOE (UR)", "I(1)", v, v, "", $N(0, 0.49)$, "", ar),
      ("MNZ MSOE", "I(1)", v, v, "", "", "", ar),
      ("Local linear trend SSOE", "I(2)", v, "", "", k, k, ""),
      ("Local linear trend RSOE", "I(2)", v, "", v, k, "", ""),
      ("Local linear trend MSOE", "I(2)", v, small, v, "", "", ""),
      ("Clark SSOE", "I(2)", v, "", "", k, k, ar),
      ("Clark RSOE", "I(2)", v, "", v, k, "", ar),
      ("Clark MSOE", "I(2)", v, small, v, "", "", ar),
    ),
  ), symbols: inflation-symbols, size: 8pt),
  table,
  [The inflation models and their priors],
  note: [A blank means zero. IG gives shape and scale, and $N$ mean and variance. Priors are cut to
    a stationary cycle and, in the SSOE models, to an invertible reduced form. MNZ stands for
    #cite(<morley2003>, form: "prose"), UR for an unrestricted correlation, and Clark for
    #cite(<clark1987>, form: "prose").],
  name: "forecast-priors",
  long: false,
  float: false,
)

== Intervals in a cointegrated system <vecm-intervals>

In the VECM
$
  Delta y_t = alpha beta' y_(t-1) + sum_(i=1)^(p-1) B_i Delta y_(t-i) + mu + epsilon_t, quad
  "Var"(epsilon_t) = Sigma,
$ <vecm-model>
write $P = Q^(-1) alpha M^(-1) beta'$, with $Q$ and $M$ as in @vecm-gg-component, and
$mu^* = (I - P) Q^(-1) mu$ for the drift. The SW component is
$
  c_t^"SW" = c_t^"GG" - (I - P) Q^(-1) sum_(j=0)^(p-2) B_j^* (Delta y_(t-j) - mu^*), quad
  B_j^* = sum_(i > j) B_i.
$ <vecm-sw-component>
Gonzalo and Granger's own projection has $alpha (beta' alpha)^(-1) beta'$ in place of $P$. The two
differ when $p > 1$, and we use $P$ unless we say otherwise.

#cite(<schreiber2016>, form: "prose") gives three intervals for $c_t$ in one period. Each holds that period's data fixed
and takes the rank and the lag order as known. The _delta method_ linearises $c_t$ in
$(alpha, B_i, mu)$ and ignores the error in $beta$. The _direct bootstrap_ simulates samples from
the estimate, refits each, evaluates $c_t$ at the observed data, and takes the quantiles
$[q_"low", q_"high"]$. _Hall's_ interval reflects these about the estimate:
$[2 hat(c)_t - q_"high", 2 hat(c)_t - q_"low"]$.

We add two. The _posterior_ interval takes the quantiles of $c_t$ under the prior
$abs(Sigma)^(-(n+1) \/ 2)$, flat in the other coefficients with $beta = (I, b')'$. A Gibbs sampler
draws in turn $Sigma$, the regression coefficients and $b$. We keep the draws whose roots, apart
from the imposed unit roots, lie below $1 - 1 \/ T$ in modulus. Least squares understates
persistence, so the _shifted posterior_ first moves each draw of
$Gamma = (alpha, B_1, dots, B_(p-1))$:
$ Gamma arrow.r Gamma - D, quad mu arrow.r mu + D macron(x), $ <vecm-shift>
where $D$ is the bootstrap's estimate of the bias of $hat(Gamma)$, and $macron(x)$ the sample
mean of its regressors. The shifted draws are not a posterior; the case for them is their coverage
in simulations.
