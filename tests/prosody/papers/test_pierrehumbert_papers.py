"""Pierrehumbert (1979, 1981), passage by passage, from text."""

import numpy as np
import pytest
from paper_support import APPENDICES, hz_from_vowel, line_at, read, word

from topline import Break, Pipeline, edit

CRUISER = APPENDICES[5]
CONTOURS = pytest.mark.parametrize("contour", ["pierrehumbert", "pierrehumbert-1979"])


def minor_break(sentence):
    return [Break(3) if each.text == "cruiser" else 1 for each in sentence.words]


def fall_and_rise_st(sentence):
    hz = 12 * np.log2(hz_from_vowel(sentence, word(sentence, "cruiser")))
    low = hz[hz.argmax() :].min()
    return hz.max() - low, hz[-1] - low


@CONTOURS
def test_1981_ii_and_iii_a_nuclear_high_falls_and_a_nonterminal_phrase_then_rises(contour):
    def high(sentence):
        return [Break(3, tone="H-") if gap != 1 else 1 for gap in minor_break(sentence)]

    for phrasing in (minor_break, high):
        sentence = read(CRUISER, accents="metrical", contour=contour, phrasing=phrasing)
        assert fall_and_rise_st(sentence)[0] > 4
    assert fall_and_rise_st(sentence)[1] > 1
    assert abs(np.diff(np.log2(sentence.f0.hz[sentence.f0.hz > 0]))).max() < 0.1


@CONTOURS
def test_a_high_phrase_accent_that_is_asked_for_is_drawn(contour):
    sentence = read(CRUISER, accents="metrical", contour=contour, phrasing=minor_break)
    [edited] = Pipeline(contour=contour).analyze([edit(sentence, "cruiser", tone="H-")])
    assert fall_and_rise_st(edited)[0] < 1


def test_1981_i_peaks_may_be_scaled_by_the_declining_baseline_alone():
    def ratios(scaled):
        constants = {"pierrehumbert.baseline_scaled": scaled, "pierrehumbert.carry": False}
        constants |= {"liberman.weak": 1, "liberman.strong": 1, "enhance.utterance_length": False}
        constants |= {"pierrehumbert.prenuclear_peak": 0.2}
        options = {"accents": "liberman", "contour": "pierrehumbert", "phrasing": "punctuation"}
        sentence = read(CRUISER, constants, **options)
        found = []
        for each in (w for w in sentence.words if w.accent):
            times_s = np.arange(each.start_s, each.end_s, 0.005)
            hz = sentence.f0.at(times_s)
            found.append(hz.max() / line_at(sentence, "baseline", times_s[hz.argmax()]))
        return found

    assert ratios(True) == pytest.approx([325 / 195] * 4, abs=0.01)
    assert np.ptp(ratios(False)) > 0.05


def stresses(text, chomsky_halle):
    constants = {"metrical.chomsky_halle": chomsky_halle}
    sentence = read(text, constants, accents="metrical", phrasing="punctuation")
    accented = [each for each in sentence.words if each.accent]
    return " ".join(each.rule[0] for each in accented), [each.prominence for each in accented]


def test_1981_iii_figure_8_chomsky_and_halle_downgrade_unusually():
    text = "The region's weather was unusually dry."
    assert [stresses(text, cyclic)[0] for cyclic in (False, True)] == ["3 2 2 1", "3 2 3 1"]


def test_1981_iii_figure_9_their_peaks_descend_where_the_grids_alternate():
    text = "It was organized on the model of eleven gallons of worms."
    assert stresses(text, False)[0] == "2 3 2 3 1"
    levels, heights = stresses(text, True)
    assert levels == "2 3 4 5 1"
    assert heights[4] > heights[0] > heights[1] > heights[2] > heights[3] >= 0.2
