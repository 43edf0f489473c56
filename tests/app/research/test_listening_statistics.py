import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import need_module
from topline.research.listening import statistics
from topline.research.listening.loudness import TARGET_LUFS, equally_loud, loudness_lufs

COUNT = st.integers(1, 60) | st.integers(1, 100_000)
SHARES = st.lists(st.integers(0, 80).map(lambda n: n / 80), min_size=2, max_size=30, unique=True)


@pytest.fixture(scope="module")
def scipy():
    return need_module("scipy.stats")


def close(value):
    return pytest.approx(value, rel=1e-6, abs=1e-12)


@given(first=st.just(0) | COUNT, second=COUNT)
def test_tests_of_one_split_are_scipys(scipy, first, second):
    exact = scipy.binomtest(first, first + second)
    assert statistics.binomial_test(first, second).p == close(exact.pvalue)
    interval = statistics.wilson_interval(first, first + second)
    assert interval[1:] == close(tuple(exact.proportion_ci(method="wilson")))
    fit = statistics.chi_square_of_fit(first, second)
    assert (fit.statistic, fit.p) == close(tuple(scipy.chisquare([first, second])))


@given(rows=st.lists(st.tuples(st.integers(1, 40), st.integers(1, 40)), min_size=2, max_size=40))
def test_the_test_of_independence_is_scipys(scipy, rows):
    statistic, (df,), p = statistics.chi_square_of_independence(rows)
    assert (statistic, p, df) == close(tuple(scipy.chi2_contingency(rows, correction=False)[:3]))


@given(shares=SHARES)
def test_the_t_test_is_scipys(scipy, shares):
    mean, result = statistics.t_test(shares)
    theirs = scipy.ttest_1samp(shares, 0.5)
    assert (result.statistic, result.p) == close((theirs.statistic, theirs.pvalue))
    assert mean[1:] == pytest.approx(np.clip(theirs.confidence_interval(), 0, 1), abs=1e-6)


@given(groups=st.lists(SHARES, min_size=2, max_size=4))
def test_the_analysis_of_variance_is_scipys(scipy, groups):
    statistic = max(scipy.f_oneway(*groups).statistic, 0)  # it can round to just under 0
    result = statistics.analysis_of_variance(groups)
    assert (result.statistic, result.p) == close((statistic, scipy.f.sf(statistic, *result.df)))


def test_what_the_data_cannot_tell_is_undefined():
    assert math.isnan(statistics.t_test([0.75, 0.75])[1].p)
    assert math.isnan(statistics.chi_square_of_independence([(4, 0), (3, 0)]).p)
    assert math.isnan(statistics.analysis_of_variance([[0.2], [0.9]]).p)
    assert statistics.binomial_test(0, 0).p == 1


def tone(hz, peak, seconds=2, rate=16000):
    return (peak * np.sin(2 * np.pi * hz * np.arange(seconds * rate) / rate)).astype(np.float32)


@pytest.mark.parametrize("rate", [16000, 48000])
def test_a_full_scale_tone_has_the_standards_loudness(rate):
    assert loudness_lufs(tone(997, 1, rate=rate), rate) == pytest.approx(-3.01, abs=0.02)


def test_silence_does_not_count_towards_loudness():
    sound = tone(997, 0.1, seconds=8)
    padded = np.pad(sound, (0, len(sound)))
    assert loudness_lufs(padded, 16000) == pytest.approx(loudness_lufs(sound, 16000), abs=0.1)


def test_all_are_turned_down_alike_if_one_would_clip():
    spiky = tone(300, 0.01)
    spiky[5000] = 0.5
    clips = equally_loud([spiky, tone(3000, 0.5), tone(300, 0)], 16000)
    first, second, silent = (loudness_lufs(clip, 16000) for clip in clips)
    assert first == pytest.approx(second, abs=0.01)
    assert first < TARGET_LUFS
    assert silent == -np.inf
    assert np.abs(clips[0]).max() < 0.9
