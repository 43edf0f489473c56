"""Intervals and tests for two-way choices. NaN marks a figure that the data leave undefined."""

import math
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np
from scipy import stats

from topline.research.evaluation.statistics import CONFIDENCE, Estimate

_PRECISION = 1e-14
_UPPER = (1 + CONFIDENCE) / 2


class Significance(NamedTuple):
    """A test's statistic, its degrees of freedom, and its two-sided p."""

    statistic: float
    df: tuple[int, ...]
    p: float


def wilson_interval(chosen: int, total: int) -> Estimate:
    share, z = chosen / total, float(stats.norm.ppf(_UPPER))
    middle = (chosen + z * z / 2) / (total + z * z)
    reach = z * math.sqrt(total * share * (1 - share) + z * z / 4) / (total + z * z)
    return Estimate(share, max(middle - reach, 0.0), min(middle + reach, 1.0))


def binomial_test(first: int, second: int) -> Significance:
    """The exact test against even odds."""
    tail = float(stats.binom.cdf(min(first, second), first + second, 0.5))
    return Significance(first, (), min(1.0, 2 * tail))


def chi_square_of_fit(first: int, second: int) -> Significance:
    """Against even odds."""
    statistic = (first - second) ** 2 / (first + second)
    return Significance(statistic, (1,), float(stats.chi2.sf(statistic, 1)))


def chi_square_of_independence(rows: Sequence[tuple[int, int]]) -> Significance:
    """Whether the rows share one preference: Pearson's test, with no continuity correction."""
    observed, df = np.array(rows, dtype=np.float64), len(rows) - 1
    expected = np.outer(observed.sum(axis=1), observed.sum(axis=0)) / observed.sum()
    if not df or not expected.all():
        return Significance(math.nan, (df,), math.nan)
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return Significance(statistic, (df,), float(stats.chi2.sf(statistic, df)))


def t_test(shares: Sequence[float]) -> tuple[Estimate, Significance]:
    """The mean share with Student's interval, and the test of it against a half."""
    mean, df = fmean(shares), len(shares) - 1
    error = stdev(shares) / math.sqrt(len(shares)) if df else 0.0
    if not error:
        return Estimate(mean, math.nan, math.nan), Significance(math.nan, (df,), math.nan)
    t, reach = (mean - 0.5) / error, float(stats.t.ppf(_UPPER, df)) * error
    interval = Estimate(mean, max(mean - reach, 0.0), min(mean + reach, 1.0))
    return interval, Significance(t, (df,), float(2 * stats.t.sf(abs(t), df)))


def analysis_of_variance(groups: Sequence[Sequence[float]]) -> Significance:
    """One-way: whether the groups' means differ."""
    everyone = [value for group in groups for value in group]
    df = (len(groups) - 1, len(everyone) - len(groups))
    between = sum(len(group) * (fmean(group) - fmean(everyone)) ** 2 for group in groups)
    within = sum((value - fmean(group)) ** 2 for group in groups for value in group)
    if not all(df) or within < _PRECISION:
        return Significance(math.nan, df, math.nan)
    f = between / df[0] / (within / df[1])
    return Significance(f, df, float(stats.f.sf(f, *df)))
