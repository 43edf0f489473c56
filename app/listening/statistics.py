"""Intervals and tests for two-way choices. NaN marks a figure that the data leave undefined."""

import math
from collections.abc import Sequence
from statistics import NormalDist, fmean, stdev
from typing import NamedTuple

import numpy as np

from topline.evaluation.statistics import CONFIDENCE, Estimate

_TINY = 1e-300
_PRECISION = 1e-14


class Result(NamedTuple):
    """A test's statistic, its degrees of freedom, and its two-sided p."""

    statistic: float
    df: tuple[int, ...]
    p: float


def wilson_interval(chosen: int, total: int) -> Estimate:
    share, z = chosen / total, NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    middle = (chosen + z * z / 2) / (total + z * z)
    reach = z * math.sqrt(total * share * (1 - share) + z * z / 4) / (total + z * z)
    return Estimate(share, max(middle - reach, 0.0), min(middle + reach, 1.0))


def binomial_test(first: int, second: int) -> Result:
    """The exact test against even odds."""
    fewer, more = sorted((first, second))
    tail = _beta_cdf(0.5, more, fewer + 1) if more else 1.0
    return Result(first, (), min(1.0, 2 * tail))


def chi_square_of_fit(first: int, second: int) -> Result:
    """Against even odds."""
    statistic = (first - second) ** 2 / (first + second)
    return Result(statistic, (1,), _chi_square_tail(statistic, 1))


def chi_square_of_independence(rows: Sequence[tuple[int, int]]) -> Result:
    """Whether the rows share one preference: Pearson's test, with no continuity correction."""
    observed, df = np.array(rows, dtype=np.float64), len(rows) - 1
    expected = np.outer(observed.sum(axis=1), observed.sum(axis=0)) / observed.sum()
    if not df or not expected.all():
        return Result(math.nan, (df,), math.nan)
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return Result(statistic, (df,), _chi_square_tail(statistic, df))


def t_test(shares: Sequence[float]) -> tuple[Estimate, Result]:
    """The mean share with Student's interval, and the test of it against a half."""
    mean, df = fmean(shares), len(shares) - 1
    error = stdev(shares) / math.sqrt(len(shares)) if df else 0.0
    if not error:
        return Estimate(mean, math.nan, math.nan), Result(math.nan, (df,), math.nan)
    t, reach = (mean - 0.5) / error, _critical_t(df) * error
    interval = Estimate(mean, max(mean - reach, 0.0), min(mean + reach, 1.0))
    return interval, Result(t, (df,), _f_tail(t * t, 1, df))


def analysis_of_variance(groups: Sequence[Sequence[float]]) -> Result:
    """One-way: whether the groups' means differ."""
    everyone = [value for group in groups for value in group]
    df = (len(groups) - 1, len(everyone) - len(groups))
    between = sum(len(group) * (fmean(group) - fmean(everyone)) ** 2 for group in groups)
    within = sum((value - fmean(group)) ** 2 for group in groups for value in group)
    if not all(df) or within < _PRECISION:
        return Result(math.nan, df, math.nan)
    f = between / df[0] / (within / df[1])
    return Result(f, df, _f_tail(f, *df))


def _critical_t(df: int) -> float:
    low, high = 0.0, 100.0
    while high - low > 1e-10:
        t = (low + high) / 2
        low, high = (t, high) if _f_tail(t * t, 1, df) > 1 - CONFIDENCE else (low, t)
    return low


def _f_tail(f: float, df_above: int, df_below: int) -> float:
    return _beta_cdf(df_below / (df_below + df_above * f), df_below / 2, df_above / 2)


def _chi_square_tail(statistic: float, df: int) -> float:
    """For whole degrees of freedom the tail is a finite sum."""
    if statistic <= 0:
        return 1.0
    half = statistic / 2
    powers = [df % 2 / 2 + step for step in range(df // 2)]
    terms = (math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers)
    return min(1.0, sum(terms) + (math.erfc(math.sqrt(half)) if df % 2 else 0.0))


def _beta_cdf(x: float, a: float, b: float) -> float:
    """The regularised incomplete beta function, by its continued fraction and Lentz's method."""
    if not 0 < x < 1:
        return float(x >= 1)
    if x > (a + 1) / (a + b + 2):  # where the fraction converges slowly
        return 1 - _beta_cdf(1 - x, b, a)
    fraction, c, d, step = 1.0, 1.0, 0.0, 0
    while abs(c * d - 1) > _PRECISION:
        step += 1
        m = step // 2
        factor = -(a + m) * (a + b + m) if step % 2 else m * (b - m)
        term = factor * x / ((a + step - 1) * (a + step))
        d = 1 / ((1 + term * d) or _TINY)
        c = (1 + term / c) or _TINY
        fraction *= c * d
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log1p(-x) - log_beta) / (a * fraction)
