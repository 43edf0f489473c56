"""What `ipo`, `van-santen` and `fujisaki` owe to any sentence, and what each owes its paper."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline.core.phones import voicing_end_s
from topline.core.sentence import Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.core.tones import ACCENTS, EDGE_TONES
from topline.prosody.contours.fujisaki import accent_response, fujisaki, phrase_response
from topline.prosody.contours.ipo import ipo
from topline.prosody.contours.jitter import add_jitter
from topline.prosody.contours.microprosody import add_microprosody
from topline.prosody.contours.van_santen.model import van_santen
from topline.prosody.ipo.from_labels import movements_of

RANGE = PitchRange(100, 200)
MODELS = pytest.mark.parametrize("model", [ipo, van_santen, fujisaki])
PHONES = ["AH0", "SH", "M-IY1", "S-IH1-T", "S-T-R-EH1-NG-TH-S", "B-AH0-N-AE1-N-AH0", "HH-M"]


def timed(items, phone_s=0.08, start_s=0.0):
    """A sentence from (phones, accent, prominence, tone) items, with a pause after each %."""
    words, now_s = [], start_s
    for symbols, accent, prominence, tone in items:
        phones = tuple(Phone(s, now_s, now_s := now_s + phone_s) for s in symbols.split("-"))
        index = 1 if tone is None else 4 if "%" in tone else 3
        labels = {"accent": accent, "prominence": prominence, "tone": tone, "break_index": index}
        words.append(Word(symbols, phones=phones, **labels))
        now_s += 0.2 * (index == 4)
    return Sentence("", (0, 0), tuple(words), start_s=start_s, end_s=now_s)


def spoken(spec, tone="L-L%", **timing):
    """* marks an accent, ^ a weak one, ! a focus, and a comma a continuation."""
    labels = {"*": ("H*", 1.0), "^": ("H*", 0.45), "!": ("L+H*", 1.0)}
    items = [
        (item.strip("*^!,"), *labels.get(item[0], (None, 0.0)), "L-H%" if "," in item else None)
        for item in spec.split()
    ]
    return timed([*items[:-1], (*items[-1][:3], tone)], **timing)


def pitch_st(model, sentence, **constants):
    """Semitones above the floor, as a function of time."""
    drawn_st = 12 * np.log2(model(sentence, RANGE, **constants).hz / RANGE.floor_hz)
    return lambda times_s: np.interp(times_s, sentence.frame_times_s(), drawn_st)


def span_s(word):
    return np.linspace(word.start_s, voicing_end_s(word.phones), 50)


ITEM = st.tuples(
    st.sampled_from(PHONES),
    st.none() | st.sampled_from(ACCENTS),
    st.floats(0, 1),
    st.none() | st.sampled_from(EDGE_TONES),
)


@MODELS
@given(items=st.lists(ITEM, min_size=1, max_size=9), phone_s=st.sampled_from([0.005, 0.08, 0.6]))
def test_any_labels_give_a_contour_within_the_range(model, items, phone_s):
    sentence = timed(items, phone_s)
    no_segments = {"perturbation": 0, "sonorant_dip_st": 0} if model is van_santen else {}
    hz = model(sentence, RANGE, **no_segments).hz
    assert hz.shape == sentence.frame_times_s().shape
    assert ((hz >= RANGE.floor_hz - 1e-9) & (hz <= RANGE.ceiling_hz + 1e-9)).all()


@MODELS
@pytest.mark.parametrize(
    "spec", ["*M-IY1", "*S-IH1-T", "*HH-M", "AH0 *M-AE1-N *S-AE1-T", "*JH-AA1-N M-EY1-D IH0-T"]
)
def test_statements_fall_and_questions_rise(model, spec):
    last_s = span_s(spoken(spec).words[-1])
    statement, question = (pitch_st(model, spoken(spec, tone)) for tone in ("L-L%", "H-H%"))
    assert statement(last_s[-1]) < min(2, statement(np.linspace(0, last_s[-1])).max() - 2.5)
    assert question(last_s[-1]) > max(8, question(last_s[-1] - 0.25) + 1)


@MODELS
def test_a_phrase_without_an_accent_still_falls_or_rises(model):
    statement, question = (pitch_st(model, spoken("M-IY1 AA1-N", t)) for t in ("L-L%", "H-H%"))
    assert statement(0.32) < statement(0)
    assert question(0.32) > question(0) + 2


@MODELS
def test_a_continuation_ends_higher_than_a_statement(model):
    sentence = spoken("AH0 *M-AO1-R-N-IH0-NG, AH0 *M-AO1-R-N-IH0-NG")
    for seed in range(5):
        drawn = pitch_st(model, sentence, **{"seed": seed} if model is ipo else {})
        assert drawn(sentence.words[1].end_s) > drawn(sentence.words[3].end_s) + 3


@MODELS
@pytest.mark.parametrize("place", range(4))
def test_a_focus_has_the_highest_peak(model, place):
    words = ["JH-AA1-N", "M-EY1-D", "M-EH1-N-IY0", "B-OW1-L-Z"]
    marks = ["^"] * place + ["!"] + [""] * 3
    sentence = spoken(" ".join(map(str.__add__, marks, words)))
    drawn = pitch_st(model, sentence)
    peaks = [drawn(span_s(word)[20:]).max() for word in sentence.words]
    assert peaks.pop(place) > max(peaks) + 0.5


def test_ipo_movements_are_timed_from_the_vowel_onset():
    sentence = spoken("AH0-M-AH0 *M-AA1-N-AH0-N-AH0")
    drawn = pitch_st(ipo, sentence, excursion=0.5, declination=0)
    after_onset_s = np.array([-0.07, -0.01, 0.05, 0.08, 0.14, 0.2])
    assert drawn(0.32 + after_onset_s) == pytest.approx([0, 3, 6, 6, 3, 0], abs=0.05)


def test_ipo_declines_more_steeply_in_a_short_message():
    def slope(count):
        drawn = pitch_st(ipo, spoken("M-AH0 " * count))
        return drawn(0.3) - drawn(0)

    assert slope(4) < slope(20) < 0


def test_ipo_ends_a_question_as_its_tone_asks_whatever_the_seed():
    for seed in range(12):
        assert movements_of(spoken("*M-IY1 *M-IY1", "H-H%"), seed=seed)[1] == ["1B", "1Ø2"]
        falling = spoken("*W-EH1-R IH0-Z")
        asked = falling.replace(words=(falling.words[0], falling.words[1].replace(punctuation="?")))
        bip, movements = movements_of(asked, seed=seed)
        assert (bip[0].text, movements) == ("?", ["1A", "0"])


def test_ipo_hears_fewer_boundaries_at_speed():
    sentence = spoken("*M-IY1, *M-IY1, *M-IY1")
    assert " ".join(map(str, movements_of(sentence)[0])).count("//") == 2
    assert movements_of(sentence, rate=2, preference=1)[1] == ["1B", "1Ø", "A0"]
    assert not np.array_equal(ipo(sentence, RANGE).hz, ipo(sentence, RANGE, rate=2).hz)


def test_fujisaki_filters():
    times_s = np.linspace(-1, 9, 10001)
    response = phrase_response(times_s, 3.0)
    assert times_s[response.argmax()] == pytest.approx(1 / 3, abs=1e-3)
    assert (response.max(), response.sum() * 1e-3) == pytest.approx((3 / np.e, 1), abs=1e-3)
    steps = accent_response(np.array([-1, 0, 0.05, 1]), 20, 0.9)
    assert steps == pytest.approx([0, 0, 1 - 2 / np.e, 0.9])


def test_fujisaki_phrase_curve_ignores_accents():
    plain, accented = (fujisaki(spoken(f"AH0 {mark}M-AA1-N AH0"), RANGE) for mark in ("", "*"))
    assert np.array_equal(plain.guides["phrase curve"], accented.guides["phrase curve"])
    assert accented.hz.max() > plain.hz.max()


def micro(spec):
    sentence = spoken(spec, phone_s=0.15)
    times_s = sentence.frame_times_s()
    ratios = add_microprosody(sentence, np.full(len(times_s), 150.0)) / 150
    return lambda time_s: np.interp(time_s, times_s, ratios)


def test_perturbation_starts_at_15_percent_and_is_gone_in_100_ms_whatever_the_accent():
    for spec in ("T-EH1-N", "*T-EH1-N"):
        assert micro(spec)([0.15, 0.25]) == pytest.approx([1.15, 1], abs=0.005)
    assert micro("N-EH1-N")(0.15) < micro("D-EH1-N")(0.15) < 1.1
    assert micro("D-EH1-N")(0.075) < micro("N-EH1-N")(0.075) < 1


def test_microprosody_adds_intrinsic_pitch_under_accent_only():
    assert micro("*M-IY1")(0.22) > micro("M-IY1")(0.22) == micro("M-AA1")(0.22)
    assert micro("*M-AA1")(0.22) < 1


def test_jitter_is_slight_seeded_and_the_same_wherever_the_sentence_stands():
    def jittered(seed, spec="M-AA1 " * 30, **timing):
        sentence = spoken(spec, **timing)
        return add_jitter(sentence, np.full(len(sentence.frame_times_s()), 100.0), seed=seed)

    first = jittered(1)
    assert 0.3 < first.std() < 1
    assert abs(first - 100).max() <= 2.5
    assert not np.array_equal(first, jittered(2))
    assert not np.array_equal(first, jittered(1, "N-AA1 " * 30))
    assert np.array_equal(first, jittered(1, start_s=7.0))
