from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from timed_support import RANGE, Track, semitones, timed

from topline.core.phones import voicing_end_s
from topline.core.tones import ACCENTS, EDGE_TONES
from topline.prosody.contours.flat import flat
from topline.prosody.contours.mitalk import mitalk
from topline.prosody.contours.pierrehumbert import pierrehumbert
from topline.prosody.contours.pierrehumbert_1979 import pierrehumbert_1979
from topline.prosody.contours.tobi import tobi

MODELS = [tobi, pierrehumbert, pierrehumbert_1979, mitalk]
NO_DECLINATION = {"topline_end": 1.0, "topline_start": 1.0, "smoothing_s": 0}
NO_DECLINATION |= {"reference_start": 0.3, "reference_end": 0.3}
REFERENCE_HZ = RANGE.at(0.3)


def heights(spec, **constants):
    track = Track(tobi, spec, **NO_DECLINATION | constants)
    accented = [index for index, word in enumerate(track.words) if word.accent]
    return np.array([track.between(*track.vowel(i)[1:]).max() - REFERENCE_HZ for i in accented])


def test_downstep_decays_towards_the_reference_line_and_the_last_peak_is_lowered():
    spec = "M.AH0 M.AA1:H* M.AH0 M.AA1:!H* M.AH0 M.AA1:!H* M.AH0 M.AA1.M.AH0:!H*:L-L%"
    peaks = heights(spec, downstep=0.62, final_lowering=0.68)
    assert peaks[1:] / peaks[:-1] == pytest.approx([0.62, 0.62, 0.62 * 0.68])


def test_downstep_lasts_until_its_phrase_ends():
    spec = "M.AA1:H* M.AH0 M.AA1:!H* M.AH0 M.AA1.M.AH0:H*:L- M.AH0 M.AA1.M.AH0:H*:L-H%"
    first, stepped, later, reset = heights(spec)
    assert later == pytest.approx(stepped)
    assert stepped < reset == pytest.approx(first)


def test_a_peak_is_in_proportion_to_its_prominence():
    weak, strong, _ = heights("M.AH0 M.AA1:H*:0.4 M.AH0 M.AA1:H*:0.8 M.AH0 M.AA1:H*:L-L%")
    assert strong == pytest.approx(2 * weak)


@pytest.mark.parametrize("model", [tobi, pierrehumbert])
@pytest.mark.parametrize(
    ("frame", "labels"),
    [
        ("M.AA1:H* M.AH0 M.AH0 M.AA1.M.AH0:{} M.AH0 M.AA1:H*:L-L%", ACCENTS),
        ("M.AH0 M.AA1:H*:0.5 M.AH0 M.AH0 M.AH0:{}", [t for t in EDGE_TONES if "%" in t]),
        ("M.AH0 M.AA1:H*:0.5 M.AH0 M.AH0:{} M.AA1:H*:L-L%", ["L-", "H-", "!H-"]),
    ],
)
def test_every_label_of_the_inventory_has_its_own_shape(model, frame, labels):
    as_labelled = {"neutral": False} if model is pierrehumbert else {}
    shapes = {label: Track(model, frame.format(label), **as_labelled).hz for label in labels}
    for first, second in combinations(labels, 2):
        assert np.abs(semitones(shapes[first], shapes[second])).max() > 0.75, (first, second)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("word", ["S.T.R.OW1.K.S", "K.AE1.T", "M.AA1.M", "M.AA1.K.AH0.T"])
@pytest.mark.parametrize(("tone", "least_st"), [("L-H%", 2), ("H-H%", 2.5), ("L-L%", -4)])
def test_edge_tones_are_heard_before_voicing_ends(model, word, tone, least_st):
    track = Track(model, f"M.AH0 M.AA1:H*:0.7 M.AH0 {word}:H*:{tone}")
    voiced = track.between(track.vowel(3).start_s, voicing_end_s(track.words[3].phones))
    if least_st > 0:
        assert semitones(voiced.min(), voiced[-1]) > least_st
    else:
        assert semitones(voiced.max(), voiced[-1]) < least_st


@pytest.mark.parametrize("model", MODELS)
def test_a_high_initial_boundary_starts_high(model):
    rest = " M.AH0 M.AA1:H* M.AA1:H*:L-L%"
    usual, high = (Track(model, first + rest).at(0.02) for first in ("M.AH0", "M.AH0:%H"))
    assert semitones(usual, high) > 2


def test_flat_is_a_monotone():
    assert Track(flat, "M.AA1:H*:L-H% M.AA1:L*:H-H%").hz == pytest.approx(RANGE.at(0.3))


words = st.tuples(
    st.sampled_from(["AA1", "SH", "S.IH1.T.S", "M.AH0", "D.R.AY1", "AH0.P.L.AA1.M.AH0"]),
    st.sampled_from(["", "", *ACCENTS]),
    st.sampled_from(["", "0", "0.3", "0.7"]),
    st.sampled_from(["", "", "", "", "%H", *EDGE_TONES]),
).map(lambda parts: ":".join(filter(None, parts)))


@pytest.mark.parametrize("model", MODELS)
@given(items=st.lists(words, min_size=1, max_size=8), rate=st.sampled_from([0.3, 1, 3, 16]))
def test_any_labels_at_any_rate_stay_within_the_range(model, items, rate):
    slow = timed(" ".join(items))
    words = [
        word.replace(phones=tuple(p._make((p[0], p[1] / rate, p[2] / rate)) for p in word.phones))
        for word in slow.words
    ]
    hz = Track(model, slow.replace(words=tuple(words), end_s=slow.end_s / rate)).hz
    assert RANGE.floor_hz - 0.01 < hz.min() <= hz.max() < RANGE.ceiling_hz + 0.01
