import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline import InputError, Phone, Pipeline, PitchRange, Word
from topline.inputs.own_phones import by_word, timed

PIPELINE = Pipeline()
TEXT = "The tomato was ripe."
GROUPS = ["DH AH0", "T AH0 M EY1 T OW2", "W AH0 Z", "R AY1 P"]


def pairs(symbols, length_s=0.08):
    return [(symbol, length_s) for symbol in symbols.split()]


FLAT = pairs(f"sil {' '.join(GROUPS)} sil")


def shared_out(text, symbols):
    words = [word for sentence in PIPELINE.analyze(text) for word in sentence.words]
    return [" ".join(p.symbol for p in own) for own in by_word(words, timed(pairs(symbols)))]


def test_with_our_own_durations_the_contour_is_ours():
    sentences = PIPELINE.analyze("The goose flew south. Did it land?")
    phones, now_s = [], 0.0
    for symbol, start_s, end_s in (p for s in sentences for w in s.words for p in w.phones):
        phones += [("sil", start_s - now_s), (symbol, end_s - start_s)]
        now_s = end_s
    hz = PIPELINE.f0("The goose flew south. Did it land?", phones, frame_s=0.01)
    ours = sum(sentence.f0.at((np.arange(len(hz)) + 0.5) * 0.01) for sentence in sentences)
    both = (hz > 0) & (ours > 0)
    assert both.sum() >= (ours > 0).sum() - 4
    assert hz[both] == pytest.approx(ours[both], rel=0.01)


@given(
    st.lists(st.integers(0, 30), min_size=len(FLAT), max_size=len(FLAT)),
    st.sampled_from([256 / 22050, 300 / 24000, 512 / 44100, 0.005]),
)
def test_there_is_one_value_for_each_of_the_callers_frames(counts, frame_s):
    phones = [(symbol, count * frame_s) for (symbol, _), count in zip(FLAT, counts, strict=True)]
    hz = PIPELINE.f0(TEXT, phones, frame_s=frame_s)
    assert np.array_equal(hz > 0, np.repeat([symbol != "sil" for symbol, _ in FLAT], counts))


def test_grouped_flat_and_bare_phones_agree():
    expected = PIPELINE.f0(TEXT, FLAT, frame_s=0.01)
    grouped = [pairs("sil"), *map(pairs, GROUPS), ("<pad>", 0.08)]
    bare = [(symbol.rstrip("012").lower(), np.float64(s)) for symbol, s in FLAT]
    assert np.array_equal(PIPELINE.f0(TEXT, grouped, frame_s=0.01), expected)
    assert PIPELINE.f0(TEXT, iter(bare), frame_s=0.01) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("symbols", "expected"),
    [
        ("dh ax t ax m aa t ow w z r ay p", "DH AH0|T AH0 M AA1 T OW2|W Z|R AY1 P"),
        ("ð ə t ə m eɪ t oʊ w ə z ɹ aɪ p", "DH AH0|T AH0 M EY1 T OW2|W AH0 Z|R AY1 P"),
        ("DH_B AH_E T M EY sp T OW sil HH W AH Z R AY", "DH AH0|T M EY1 T OW2|HH W AH0 Z|R AY1"),
    ],
)
def test_other_pronunciations_find_their_words_and_stress(symbols, expected):
    assert "|".join(shared_out(TEXT, symbols)).replace("OW0", "OW2") == expected


def test_a_long_text_keeps_its_place():
    words = [Word(text, phones=tuple(map(Phone, text.split()))) for text in GROUPS * 100]
    shares = by_word(words, timed(pairs("DH IY T M AA T OW W Z R AY P " * 100)))
    assert [len(share) for share in shares] == [2, 5, 2, 3] * 100


def test_focus_range_frames_and_pauses_are_heeded():
    own = PitchRange(80, 150)
    hz = PIPELINE.f0("The tomato *was* ripe.", FLAT, frame_s=0.01, frames=140, pitch_range=own)
    assert len(hz) == 140
    assert 9 * 8 <= hz.argmax() < 12 * 8
    assert 130 < hz.max() < 190
    paused = timed([*FLAT[:9], ("sp", 0.3), *FLAT[9:]])
    (sentence,) = PIPELINE.place(TEXT, lambda words: by_word(words, paused), paused[-1].end_s)
    assert sentence.words[1].break_index >= 3


@pytest.mark.parametrize(
    ("phones", "frame_s", "problem"),
    [
        (pairs("N OW1 B AA2 D IY2 K EY1 M B AE1 K"), 0.01, "do not match"),
        (pairs("DH AH0 T AH0 M EY1 T OW2 R AY1 P"), 0.01, "leave out the word 'was'"),
        (pairs("sil"), 0.01, "only silences"),
        (pairs("DH ☃a9"), 0.01, "no English phone"),
        (pairs("DH AH0", 12), 0.01, "seconds, not frames"),
        (pairs("DH AH0", float("nan")), 0.01, "no usable duration"),
        (["DH", "AH0"], 0.01, "no duration"),
        (None, 0.01, "no list of phones"),
        (FLAT, 256, "frame_s cannot be 256"),
    ],
)
def test_phones_that_cannot_be_used_are_refused(phones, frame_s, problem):
    with pytest.raises(InputError, match=problem):
        PIPELINE.f0(TEXT, phones, frame_s=frame_s)
