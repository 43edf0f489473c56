"""Bootstrap intervals, and a paired test between two systems (Efron & Tibshirani 1993).

Whole utterances are drawn, since the words of one are not independent; or whole speakers, for a
measure that is taken of each speaker.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from topline.core.sentence import Floats
from topline.research.evaluation.trial import Measure

CONFIDENCE = 0.95
RESAMPLES = 2000
FEWEST_UTTERANCES = 6
"""Fewer cannot differ at p < 0.05, and their intervals are far too narrow."""

_DRAWS_AT_ONCE = 100_000


class Estimate(NamedTuple):
    """A figure with its interval. NaN marks one that is undefined, such as 0 out of 0."""

    value: float
    low: float
    high: float


class Difference(NamedTuple):
    estimate: Estimate
    p: float
    """Two-sided: twice the share of resamples on the rarer side of zero, or else `least_p`."""


def resampled_totals(sums: Sequence[Floats], *, resamples: int, seed: int) -> list[Floats]:
    """Add up each system's sums (a row per utterance) over the corpus, then over each resample.

    Every system gets the same resamples, which is what pairs the test. The result has a row for
    each sum; column 0 is the corpus itself.
    """
    stacked = np.hstack(sums)
    random, size = np.random.default_rng(seed), len(stacked)
    totals = [stacked.sum(axis=0)]
    for _ in range(resamples if size > 1 else 0):  # one utterance shows nothing of chance
        totals.append(np.bincount(random.integers(size, size=size), minlength=size) @ stacked)
    return np.split(np.array(totals).T, len(sums))


def resampled_speakers(
    figures: Sequence[Floats], total: Callable[[Floats], Floats], *, resamples: int, seed: int
) -> list[Floats]:
    """As `resampled_totals`, for figures with a row per speaker, which `total` sums up."""
    size = len(figures[0])
    drawn = np.random.default_rng(seed).integers(size, size=(resamples if size > 1 else 0, size))
    draws = np.vstack([np.arange(size), drawn])
    parts = np.array_split(draws, 1 + draws.size // _DRAWS_AT_ONCE)
    return [np.hstack([total(own.T[:, part]) for part in parts if len(part)]) for own in figures]


def estimate(measure: Measure, totals: Floats) -> Estimate:
    return _summarised(_values(measure, totals))


def difference(
    measure: Measure, totals: Floats, baseline_totals: Floats, least: float = 0.0
) -> Difference:
    gaps = _values(measure, totals) - _values(measure, baseline_totals)
    drawn = gaps[1:][np.isfinite(gaps[1:])]
    rarer = min((drawn <= 0).sum(), (drawn >= 0).sum())
    p = min(1.0, max(least, 2 * (int(rarer) + 1) / (len(drawn) + 1))) if len(drawn) else np.nan
    return Difference(_summarised(gaps), p)


def least_p(sums: Floats, baseline_sums: Floats) -> float:
    """The chance that every utterance on which two systems differ favours the same one.

    No paired test can give less, but a bootstrap of a few utterances does.
    """
    differing = int((~np.isclose(sums, baseline_sums, equal_nan=True)).any(axis=1).sum())
    return min(1.0, 2 * 0.5**differing)


def _values(measure: Measure, totals: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        values = measure.compute(totals)
    return np.where(np.isfinite(values), values, np.nan)


def _summarised(values: Floats) -> Estimate:
    drawn = values[1:][np.isfinite(values[1:])]
    tails = (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2
    low, high = np.quantile(drawn, tails) if len(drawn) else (np.nan, np.nan)
    return Estimate(float(values[0]), float(low), float(high))
