import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from timed_support import Track

from topline.core.errors import InputError
from topline.prosody.contours.pierrehumbert import pierrehumbert
from topline.prosody.contours.pierrehumbert_1979 import pierrehumbert_1979, slope_hz_per_cs
from topline.prosody.contours.transitions import Target, connect, sag_fraction
from topline.prosody.presets import NATURALISTIC, SCHEMATIC_1, SCHEMATIC_2, SCHEMATIC_3

BASELINE_HZ = 100.0
LEVEL_LINES = {
    "topline_start_hz": 300,
    "topline_end_hz": 300,
    "baseline_start_hz": 150,
    "baseline_end_hz": 150,
    "carry": False,
}
FILLER = " M.AH0" * 5


def two_targets(first_hz, second_hz, apart_cs, *, first_low=False):
    """F0 at each centisecond from the first target to the second."""
    times_s = np.arange(apart_cs + 1) / 100
    targets = [
        Target(-0.03, 0.03, first_hz, first_low),
        Target(times_s[-1] - 0.03, times_s[-1] + 0.03, second_hz, False),
    ]
    return connect(targets, times_s, np.full(len(times_s), BASELINE_HZ))


@pytest.mark.parametrize("first_hz", [125, 150, 200])
@pytest.mark.parametrize("second_hz", [125, 150, 200])
def test_figure_6_reaches_the_baseline_40_cs_after_the_first_of_targets_80_cs_apart(
    first_hz, second_hz
):
    hz = two_targets(first_hz, second_hz, 80)
    assert hz.argmin() == 40
    assert hz[40] == pytest.approx(BASELINE_HZ)


@pytest.mark.parametrize(("apart_cs", "fraction"), [(10, 0.95), (20, 0.9), (40, 0.6), (60, 0.3)])
def test_equal_targets_sag_by_equations_2_and_3(apart_cs, fraction):
    assert sag_fraction(apart_cs) == pytest.approx(fraction)
    hz = two_targets(200, 200, apart_cs)
    assert hz.min() == hz[apart_cs // 2] == pytest.approx(BASELINE_HZ + 100 * fraction)


def test_figure_7_unequal_targets_sag_to_the_geometric_mean():
    expected_hz = BASELINE_HZ + 100 * math.sqrt(0.6 * 0.6 * 0.64)
    assert two_targets(200, 164, 40).min() == pytest.approx(expected_hz, abs=0.05)
    assert two_targets(164, 200, 40) == pytest.approx(two_targets(200, 164, 40)[::-1])


def test_figure_7_the_second_target_shapes_the_fall_from_the_first():
    assert two_targets(200, 130, 40)[12] < two_targets(200, 200, 40)[12] - 1


def test_a_minimum_above_the_lower_target_is_reset_to_it():
    hz = two_targets(130, 200, 20)
    assert hz.min() == 130
    assert (np.diff(hz) >= 0).all()


def test_far_targets_track_the_baseline_between_their_slopes():
    hz = two_targets(200, 180, 150)
    assert hz[40:111] == pytest.approx(BASELINE_HZ)
    assert min(hz[38], hz[112]) > BASELINE_HZ


@given(st.floats(100, 119), st.floats(125, 200), st.integers(10, 200))
def test_a_rise_starts_straight_after_a_low_target(low_hz, high_hz, apart_cs):
    assert (np.diff(two_targets(low_hz, high_hz, apart_cs, first_low=True)[3:-3]) > 0).all()


def test_a_prenuclear_target_is_level_for_6_cs_from_60_percent_of_its_vowel():
    track = Track(pierrehumbert, "M.AH0 M.AA1.M:H*:0.6 M.AH0 M.AA1.M:H*:L-L%", **LEVEL_LINES)
    start_s = track.vowel(1).start_s + 0.12
    assert track.between(start_s, start_s + 0.06) == pytest.approx(150 + 0.6 * 150)
    assert max(track.at(start_s - 0.01), track.at(start_s + 0.07)) < 240


@pytest.mark.parametrize(("word", "share"), [("M.AA1.M.M", 0.2), ("M.AA1.M.AH0.M", 0.6)])
def test_the_nucleus_is_early_only_in_the_last_syllable_and_falls_in_20_cs(word, share):
    track = Track(pierrehumbert, f"M.AH0 {word}:H*:L-L%", **LEVEL_LINES)
    start_s = track.vowel(1).start_s + share * 0.2
    assert track.between(start_s, start_s + 0.06) == pytest.approx(300)
    assert track.at(start_s - 0.01) < 299
    assert track.at(start_s + 0.24) > 136
    assert track.at(start_s + 0.26) == pytest.approx(150 - 15)


def test_a_baseline_under_the_trapdoor_is_refused():
    with pytest.raises(InputError, match="trapdoor"):
        Track(pierrehumbert, "M.AA1:H*:L-L%", trapdoor_hz=400)


def schematic(preset, spec):
    constants = {
        key.removeprefix("pierrehumbert."): value
        for key, value in preset.constants.items()
        if key.startswith("pierrehumbert.")
    }
    return Track(pierrehumbert, spec, carry=False, **constants)


TWO_PHRASES = "M.AH0 M.AA1.M:H*:0.7 M.AA1.M.AH0.M.AH0:H*:L-H% M.AH0 M.AA1.M.AH0.M.AH0:H*:L-L%"


@pytest.mark.parametrize(
    ("preset", "lines", "start", "phrase_accent", "continuation", "terminal"),
    [
        (SCHEMATIC_1, (185, 135, 95, 65), 95, 85, 110, 65),
        (SCHEMATIC_2, (185, 135, 95, 65), 95, 85, 110, 65),
        (SCHEMATIC_3, (175, 125, 105, 75), 125, 70, 100, 70),
    ],
)
def test_the_presets_draw_tables_i_and_ii(
    preset, lines, start, phrase_accent, continuation, terminal
):
    track = schematic(preset, TWO_PHRASES)
    for first, last in ((0, 2), (3, 4)):
        ends_s = track.words[first].start_s, track.words[last].end_s
        drawn = [track.at(t, line) for t in ends_s for line in ("topline", "baseline")]
        assert drawn == pytest.approx(lines, abs=0.5)
        assert track.at(ends_s[0]) == pytest.approx(start, abs=0.5)
    peak_s = track.vowel(2).start_s + 0.2 * 0.2
    assert np.ptp(track.between(peak_s, peak_s + 0.06)) < 1e-6
    assert track.at(peak_s) == pytest.approx(track.at(peak_s + 0.03, "topline"))
    assert track.at(peak_s + 0.26) == pytest.approx(phrase_accent)
    assert track.at(track.words[2].end_s) == pytest.approx(continuation)
    assert track.at(track.words[4].end_s) == pytest.approx(terminal)


def test_the_presets_differ_in_accents_and_contour_alone():
    presets = (SCHEMATIC_1, SCHEMATIC_2, SCHEMATIC_3, NATURALISTIC)
    assert len({preset.phrasing for preset in presets}) == 1
    accents = ["liberman", "liberman-low", "liberman-alternating", "oshaughnessy"]
    assert [preset.accents for preset in presets] == accents


def test_the_schematic_rise_is_complete_before_final_voiceless_consonants():
    track = schematic(SCHEMATIC_1, "M.AH0 S.T.R.OW1.K.S:H*:L-H% M.AA1:H*:L-L%")
    vowel = track.vowel(1)
    assert track.between(vowel.start_s, vowel.end_s).min() == pytest.approx(85, abs=0.5)
    assert track.at(vowel.end_s - 0.01) == pytest.approx(110)


def test_1979_formula_2_is_negative_for_l_and_about_4_for_high_peaks():
    assert slope_hz_per_cs(0) == pytest.approx(-0.512, abs=0.001)
    assert slope_hz_per_cs(27) == pytest.approx(2)
    assert slope_hz_per_cs(97) == pytest.approx(4)


def unsmoothed(spec):
    return Track(pierrehumbert_1979, spec, smoothing_s=0, **LEVEL_LINES)


@pytest.mark.parametrize(("prominence", "hz"), [(0.25, 200), (0.4, 200), (0.7, 250), (0.9, 300)])
def test_1979_a_tone_lies_at_its_vowels_end_between_the_formulas_slopes(prominence, hz):
    track = unsmoothed(f"M.AH0 M.AH0 M.AA1:H*:{prominence}{FILLER} M.AA1.M.M:H*:L-L%")
    peak_s, drop_hz = track.vowel(2).end_s, 10 * slope_hz_per_cs(hz - 150)
    assert track.between(peak_s - 0.03, peak_s + 0.03) == pytest.approx(hz)
    assert [track.at(peak_s - 0.13), track.at(peak_s + 0.13)] == pytest.approx([hz - drop_hz] * 2)
    assert track.over(5) == pytest.approx(150)


def test_1979_the_nucleus_is_6_cs_into_its_vowel_and_falls_twice_as_fast_through_the_trapdoor():
    track = unsmoothed(f"{FILLER} M.AA1.M.AH0.M.AH0:H*:L-L%")
    peak_s, drop_hz = track.vowel(5).start_s + 0.06, 10 * slope_hz_per_cs(150)
    assert track.at(peak_s - 0.13) == pytest.approx(300 - drop_hz)
    assert track.at(peak_s + 0.13) == pytest.approx(300 - 2 * drop_hz)
    assert track.at(peak_s + 0.3) == pytest.approx(135)


def test_1979_close_peaks_meet_above_the_baseline():
    track = unsmoothed(f"M.AA1:H* M.AA1:H*{FILLER} M.AA1:H*:L-L%")
    valley_hz = track.between(track.vowel(0).end_s, track.vowel(1).end_s).min()
    assert valley_hz == pytest.approx(300 - 11 * slope_hz_per_cs(150), abs=0.1)


def test_1979_l_is_a_valley():
    track = unsmoothed(f"M.AH0 M.AA1:L*{FILLER} M.AA1:H*:L-L%")
    low_s = track.vowel(1).end_s
    assert track.at(low_s) == 150
    assert [track.at(low_s - 0.23), track.at(low_s + 0.23)] == pytest.approx([160.2] * 2, abs=0.1)


def test_1979_smooths_by_running_means_of_9_cs():
    spec = f"M.AH0 M.AH0 M.AA1:H*{FILLER} M.AA1:H*:L-L%"
    raw, smooth = unsmoothed(spec), Track(pierrehumbert_1979, spec, **LEVEL_LINES)
    peak_s = raw.vowel(2).end_s
    window = [raw.at(t) for t in np.linspace(peak_s - 0.045, peak_s + 0.045, 901)]
    assert smooth.at(peak_s) == pytest.approx(np.mean(window), abs=0.05)


def test_1979_the_topline_is_steeper_early_and_steeper_than_the_straight_baseline():
    track = Track(pierrehumbert_1979, f"{FILLER} M.AA1:H*:H-L%", carry=False)
    times_s = np.linspace(0, track.words[-1].end_s, 4)
    top, base = (-np.diff([track.at(t, line) for t in times_s]) for line in track.guides)
    assert top[0] > top[1] > top[2] > base[2]
    assert base == pytest.approx(10)
