"""Whole simulated economies, with every column that a method reads and each true gap.

All series are written out from their equations, without the models' system matrices. Logarithms
are in percent, and sizes are given per year, so that one setting serves every frequency.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from gapcore.models.methods import Subject
from gapcore.statespace.system import Array

BURN_YEARS = 100  # after which a stationary series has forgotten its start
LABOUR_SHARE = 0.65


@dataclass(frozen=True)
class Setting:
    """The size of a sample and of its cycle and trend.

    Attributes:
        per_year, periods: the frequency and the length of the sample.
        damping, cycle_years: the share of the cycle's amplitude that is left after a year, and its
            period.
        cycle_sd: the standard deviation of the output gap, in percent.
        trend, noise: factors on every trend's shocks and on every indicator's errors.
    """

    per_year: int
    periods: int
    damping: float
    cycle_years: float
    cycle_sd: float = 2.0
    trend: float = 1.0
    noise: float = 1.0

    @property
    def amplitude(self) -> float:
        return float(self.damping ** (1 / self.per_year))

    @property
    def ar(self) -> tuple[float, float]:
        angle = 2 * np.pi / (self.cycle_years * self.per_year)
        return 2 * self.amplitude * float(np.cos(angle)), -(self.amplitude**2)

    @property
    def shock_sd(self) -> float:
        """That of the innovations which give the cycle its `cycle_sd`."""
        phi1, phi2 = self.ar
        return self.cycle_sd * float(np.sqrt((1 - phi2**2) * (1 - (phi1 / (1 - phi2)) ** 2)))

    def level_sd(self, yearly: float) -> float:
        """The shock per period that moves a level by `yearly` in a year."""
        return self.trend * yearly / float(np.sqrt(self.per_year))

    def slope_sd(self, yearly: float) -> float:
        """The shock per period that moves yearly growth by `yearly` in a year."""
        return self.level_sd(yearly) / self.per_year


@dataclass(frozen=True)
class Simulated:
    """One sample.

    Attributes:
        data: the table that a method is given.
        gaps: the true gaps by subject, in the units of `Result.series`.
        keys: what the method's spec needs to match the process.
        truth: further keys that fix the true parameters, if the method can take them.
    """

    data: pd.DataFrame
    gaps: dict[Subject, Array]
    keys: dict[str, Any] = field(default_factory=dict)
    truth: dict[str, Any] | None = None


@dataclass(frozen=True)
class Shocks:
    """Random series of one sample's length."""

    setting: Setting
    rng: np.random.Generator

    @property
    def years(self) -> Array:
        return np.arange(self.setting.periods) / self.setting.per_year

    def white(self, sd: float) -> Array:
        return self.rng.normal(0, sd, self.setting.periods)

    def arma(self, sd: float, ar: tuple[float, ...] = (), ma: tuple[float, ...] = ()) -> Array:
        """A stationary series whose innovations have the standard deviation `sd`."""
        burn = BURN_YEARS * self.setting.per_year
        shocks = self.rng.normal(0, sd, burn + self.setting.periods)
        return np.asarray(lfilter([1, *ma], [1, *(-phi for phi in ar)], shocks)[burn:])

    def cycle(self, size: float = 1.0) -> Array:
        """`size` times a new cycle of the setting."""
        return self.arma(size * self.setting.shock_sd, self.setting.ar)

    def smooth(self, yearly: float) -> Array:
        """A trend whose growth is a random walk."""
        return self.white(self.setting.slope_sd(yearly)).cumsum().cumsum()

    def table(self, **columns: Array) -> pd.DataFrame:
        frequency = {1: "Y", 4: "Q", 12: "M"}[self.setting.per_year]
        index = pd.period_range("1980", periods=self.setting.periods, freq=frequency, name="period")
        return pd.DataFrame(columns, index)


def level(log_percent: Array) -> Array:
    """An index from 100 times its logarithm."""
    return np.asarray(1000 * np.exp(log_percent / 100))


def percent(log_gap: Array) -> Array:
    return np.asarray(100 * np.expm1(log_gap / 100))


def lag(values: Array, periods: int = 1) -> Array:
    """The series `periods` earlier, with zeros before its start."""
    return np.r_[np.zeros(periods), values[:-periods]]


def production_economy(
    shocks: Shocks, cycle: Array, unemployment: Array, nawru: Array, tfp_cycle: Array, tfp: Array
) -> tuple[dict[str, Array], Array]:
    """The production function's columns and its log gap, from the rate, its trend and log TFP.

    Participation and hours per worker follow `cycle`, and each has a small cycle of its own.
    """
    years, setting = shocks.years, shocks.setting
    population = 5000 * np.exp(0.005 * years)
    participation = 0.65 * np.exp((0.1 * years + shocks.smooth(0.03)) / 100)
    hours = 1700 * np.exp((-0.2 * years + shocks.smooth(0.03)) / 100)
    capital = level(2 * years + shocks.white(setting.level_sd(0.2)).cumsum())
    employment = population * participation * (1 - unemployment / 100)
    employment = employment * np.exp((0.1 * cycle + shocks.cycle(0.05)) / 100)
    total_hours = employment * hours * np.exp((0.15 * cycle + shocks.cycle(0.05)) / 100)

    def log_output(log_tfp: Array, labour: Array) -> Array:
        inputs = LABOUR_SHARE * np.log(labour) + (1 - LABOUR_SHARE) * np.log(capital)
        return np.asarray(log_tfp + 100 * inputs)

    output = log_output(tfp + tfp_cycle, total_hours)
    potential = log_output(tfp, population * participation * (1 - nawru / 100) * hours)
    columns = {
        "gdp": np.exp(output / 100),
        "unemployment_rate": unemployment,
        "population": population,
        "employment": employment,
        "hours": total_hours / 1000,
        "capital": capital,
    }
    return columns, output - potential


def misspecified_economy(shocks: Shocks) -> Simulated:
    """An economy that is none of the models.

    Recessions strike about every eight years and heal slowly, so the cycle is skewed. Trend growth
    drops once, by a point a year. A tenth of each year's unemployment gap stays in the NAWRU.
    Inflation returns to a drifting target along a convex Phillips curve, and its shocks have fat
    tails. The cycle has a mean of zero, and of the setting only the sizes are used.
    """
    setting, rng, years = shocks.setting, shocks.rng, shocks.years
    per_year, n = setting.per_year, setting.periods
    length, chance = BURN_YEARS * per_year + n, 1 / (8 * per_year)
    slumps = (rng.random(length) < chance) * rng.gamma(4, 1, length) - 4 * chance
    slumps = lfilter(np.ones(per_year) / per_year, [1], slumps)  # each unfolds over a year
    impulses = rng.normal(0, 0.7 / np.sqrt(per_year), length) - slumps
    cycle = setting.cycle_sd / 2 * lfilter([1], [1, -(0.65 ** (1 / per_year))], impulses)[-n:]

    def fat_tailed(sd: float) -> Array:
        return setting.noise * sd * rng.standard_t(4, n) / np.sqrt(2)

    slack = -0.2 * (cycle + lag(cycle, max(per_year // 2, 1))) + fat_tailed(0.1)
    nawru = 8 + (0.1 * lag(slack) / per_year + shocks.white(setting.level_sd(0.1))).cumsum()
    slowdown = (years - rng.uniform(0.3, 0.7) * years[-1]).clip(0)
    tfp = 1.5 * years - slowdown + shocks.white(setting.level_sd(0.4)).cumsum()
    columns, gap = production_economy(shocks, cycle, nawru + slack, nawru, 0.5 * cycle, tfp)

    pressure = 2 * np.expm1(-slack / 2)
    inflation_gap = lfilter([1], [1, -(0.3 ** (1 / per_year))], pressure / per_year)
    inflation_gap = 0.5 * inflation_gap + fat_tailed(0.7)
    inflation = 3 + shocks.white(setting.level_sd(0.4)).cumsum() + inflation_gap
    potential = 100 * np.log(columns["gdp"]) - gap
    data = shocks.table(
        **columns,
        cpi=level(inflation.cumsum() / per_year),
        nominal_ulc=level((inflation + 0.5 * pressure + fat_tailed(1.0)).cumsum() / per_year),
        cubs=80 + 1.5 * cycle + shocks.arma(setting.noise, ar=(0.5,)),
        consumption=level(potential + 0.6 * gap + shocks.arma(0.5, ar=(0.8,))),
        investment=level(potential + 3 * gap + shocks.arma(1.5, ar=(0.8,))),
    )
    gaps: dict[Subject, Array] = {
        "output": percent(gap),
        "unemployment": slack,
        "productivity": percent(0.5 * cycle),
        "inflation": inflation_gap,
    }
    return Simulated(data, gaps)
