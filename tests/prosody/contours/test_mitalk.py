import itertools

import numpy as np
import pytest
from timed_support import Track, timed

from topline.prosody.contours.mitalk import mitalk
from topline.prosody.contours.mitalk_peaks import Sizes, plan_peaks

SIZES = Sizes(110, 125, 110, 190, 0.4, 0.2)
NOUN = "M.AA1:H*:0.7"
"""An accent of level 8, which leaves its peak on the declining line."""


def drawn(spec, **constants):
    return Track(mitalk, spec, **{"carry": False, "segmental": False} | constants)


def peaks(spec, tune="A"):
    return plan_peaks(timed(spec).words, tune, 0, SIZES)


def phrases(count, tone="L-L%"):
    return " ".join([f"M.AH0 {NOUN}"] * count) + ":" + tone


def test_the_first_peak_grows_with_the_clause_up_to_a_limit():
    assert [peaks(phrases(count))[0].hz for count in (1, 3, 12)] == [125, 145, 185]


def test_peaks_step_down_evenly_but_for_a_larger_first_step_among_four():
    assert [peak.hz for peak in peaks(phrases(3))] == pytest.approx([145, 133.33, 121.67], abs=0.01)
    first, *rest = -np.diff([peak.hz for peak in peaks(phrases(4))])
    assert first == pytest.approx(1.15 * 45 / 4)
    assert first + sum(rest) == pytest.approx(3 * 45 / 4)


def test_each_level_of_the_hierarchy_adds_a_tenth_of_the_room():
    rest = f" M.AH0 {NOUN} M.AH0 {NOUN}:L-L%"
    assert peaks("M.AH0 M.AA1:H*:0.9" + rest)[0].hz == pytest.approx(145 + 4 * 3.5)


def test_unaccented_syllables_lower_the_next_peak_and_raise_the_last():
    first, second = peaks(f"M.AH0 {NOUN} M.AH0 M.AH0 {NOUN}:L-L%")
    assert (first.hz, second.hz) == pytest.approx((135 + 0.1 * 25, 122.5 - 0.15 * 12.5))


def test_f0_never_climbs_between_accents():
    planned = peaks("M.AH0 M.AA1:H*:0.5 M.AH0 M.AA1:H* M.AH0 M.AA1:H*:0.4 M.AH0 M.AA1:H*:L-L%")
    for first, second in itertools.pairwise(planned):
        assert second.hz - second.rise_hz <= first.hz - first.fall_hz + 1e-9


def test_the_middle_of_three_accents_in_a_row_falls_and_then_rises():
    track = drawn(f"M.AH0 {NOUN} {NOUN} {NOUN} M.AH0 {NOUN}:L-L%")
    _, start_s, end_s = track.vowel(2)
    assert track.at((start_s + end_s) / 2) < min(track.at(start_s), track.at(end_s))


def test_tune_a_runs_from_110_to_75_hz():
    track = drawn(phrases(3))
    assert (track.at(0), track.at(track.words[-1].end_s)) == (110, 75)


def test_tune_b_starts_at_125_hz_declines_less_and_ends_a_fifth_above_its_highest_peak():
    track = drawn(phrases(3, "H-H%"))
    assert (track.at(0), track.at(track.words[-1].end_s)) == pytest.approx((125, 1.2 * 145))
    assert peaks(phrases(3), "B")[-1].hz > peaks(phrases(3))[-1].hz


def test_the_wh_tune_starts_higher_falls_more_steeply_and_has_a_higher_last_accent():
    statement, question = peaks(phrases(4)), peaks(phrases(4), "wh")
    assert question[0].hz == 190
    assert question[1].hz < statement[1].hz
    assert question[-1].hz > statement[-1].hz
    sentence = timed(f"{NOUN} {phrases(3)}?")
    what = sentence.words[0].replace(text="What", pos="PRON")
    assert drawn(sentence.replace(words=(what, *sentence.words[1:]))).hz.max() == pytest.approx(190)


def peak_time_s(track, index):
    return track.words[index].start_s + 0.005 * track.over(index).argmax()


def test_a_peak_is_at_the_end_of_its_vowel_but_a_nuclear_one_at_the_start():
    track = drawn("M.AH0 M.AA1.M:H*:0.7 M.AH0 M.AA1.M:H*:L-L%")
    assert peak_time_s(track, 1) == pytest.approx(track.vowel(1).end_s)
    assert peak_time_s(track, 3) == pytest.approx(track.vowel(3).start_s)


@pytest.mark.parametrize(("onset", "inside"), [("B.R", True), ("S.M", True), ("D.R", False)])
def test_a_peak_is_in_a_sonorant_after_a_consonant_except_in_dr(onset, inside):
    track = drawn(f"M.AH0 {onset}.AA1.M:H*:0.7 {phrases(2)}")
    assert (peak_time_s(track, 1) < track.vowel(1).start_s) == inside


def final_rise_hz(track, index):
    _, start_s, end_s = track.words[index].phones[-1]
    return track.at(end_s) - track.at((start_s + end_s) / 2)


def test_continuation_rises_are_16_hz_at_punctuation_and_8_hz_after_over_five_words():
    def rise_hz(count, tone):
        track = drawn(f"{phrases(count).removesuffix(':L-L%')} M.AH0:{tone} {phrases(1)}")
        return final_rise_hz(track, 2 * count)

    assert rise_hz(1, "L-H%") == pytest.approx(16)
    assert rise_hz(3, "H-") == pytest.approx(8)
    assert rise_hz(1, "H-") <= 0


def test_segmental_effects():
    spec = f"M.AH0 T.AA1:H*:0.7 M.AH0 AA1:H*:0.7 {phrases(1)}"
    plain, full = drawn(spec), drawn(spec, segmental=True)

    def effect_hz(time_s):
        return full.at(time_s) - plain.at(time_s)

    voiceless = full.vowel(1)
    assert effect_hz(voiceless.start_s) == pytest.approx(0.2 * 35)
    assert full.at(voiceless.start_s) > full.at(voiceless.end_s)
    assert effect_hz(full.words[2].end_s - 0.1) == pytest.approx(5)
    assert effect_hz(full.vowel(3).start_s) < 0
