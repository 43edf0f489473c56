"""Akers & Lennig's enhancements 1 to 10, each heard against its own switch, in an even reading."""

from itertools import pairwise

import numpy as np
import pytest

from topline import Pipeline
from topline.prosody.styling import PIVOT

TWO_PARAGRAPHS = "The rain began. We all went home.\n\nMorning came. The men were gone."


def on_and_off(text, switch):
    switches = ({f"enhance.{switch}": on} for on in (True, False))
    return [Pipeline(preset="even", constants=each).analyze(text) for each in switches]


def find(sentences, text):
    return next((s, word) for s in sentences for word in s.words if word.text == text)


def semitones(sentences, text):
    sentence, word = find(sentences, text)
    times_s = sentence.f0.times_s()
    return 12 * np.log2(sentence.f0.hz[(times_s > word.start_s) & (times_s < word.end_s)])


def raised_st(pair, text):
    on, off = (semitones(sentences, text).mean() for sentences in pair)
    return on - off


def longer_s(pair, text):
    on, off = (find(sentences, text)[1] for sentences in pair)
    return np.array([b - a for _, a, b in on.phones]) - [b - a for _, a, b in off.phones]


@pytest.mark.parametrize("text", ["We saw a *lion* there.", "What a lion!"])
def test_1_emphasis_widens_the_range(text):
    on, off = (np.ptp(semitones(each, "lion")) for each in on_and_off(text, "emphasis"))
    assert on > 1.1 * off


def test_2_paragraphs_end_low_and_the_text_lower():
    pair = on_and_off(TWO_PARAGRAPHS, "endings")
    assert raised_st(pair, "gone") < raised_st(pair, "home") < -0.7
    assert raised_st(pair, "began") == 0


def test_3_only_the_accented_syllable_is_lengthened():
    pair = on_and_off("It was a banana.", "accent_length")
    assert list(longer_s(pair, "banana") > 0.001) == [False, False, True, True, False, False]
    assert longer_s(pair, "was") == pytest.approx(0)


def test_4_a_paragraph_has_a_longer_pause_than_a_sentence():
    on, off = (
        [b.words[0].start_s - a.words[-1].end_s for a, b in pairwise(sentences[:3])]
        for sentences in on_and_off(TWO_PARAGRAPHS, "paragraph_pauses")
    )
    assert on == pytest.approx([0.5, 0.9])
    assert off == pytest.approx([0.5, 0.5])


def test_5_speech_slows_before_a_break():
    pair = on_and_off("After the summer, we went home.", "slowing")
    assert (longer_s(pair, "summer") > 0).all()
    assert longer_s(pair, "went") == pytest.approx(0)


def test_6_a_condition_ends_higher_than_a_time():
    condition = on_and_off("If the men are willing, we will go.", "conditionals")
    time = on_and_off("When the men are willing, we will go.", "conditionals")
    assert semitones(condition[0], "willing")[-10] > semitones(time[0], "willing")[-10] + 0.5
    assert raised_st(condition, "willing") > 0.5 > raised_st(time, "willing") == 0


def test_7_quotations_are_higher():
    pair = on_and_off('She said, "The rain is over."', "quotations")
    assert raised_st(pair, "rain") == pytest.approx(1, abs=0.05)
    assert raised_st(pair, "She") == 0


def test_8_brackets_are_narrower_lower_and_softer():
    text = "The key (a yellow one) was lost."
    pair = on_and_off(text, "parentheses")
    on, off = (semitones(sentences, "yellow") for sentences in pair)
    assert on.mean() < off.mean() - 0.5
    assert np.ptp(on) < 0.7 * np.ptp(off)
    word = find(pair[0], "yellow")[1]
    within = slice(round(16000 * word.start_s), round(16000 * word.end_s))
    on, off = (Pipeline().synthesize(sentences[0])[within].std() for sentences in pair)
    assert on < 0.85 * off


def test_9_the_first_peak_is_6_percent_lower_for_each_halving_under_16_syllables():
    pivot_st = 12 * np.log2(Pipeline().pitch_range.at(PIVOT))

    def kept(text):
        pair = on_and_off(text, "utterance_length")
        on, off = (semitones(sentences, "Mary").max() - pivot_st for sentences in pair)
        return on / off

    assert kept("Mary hurried over the hill and along the river to the inn.") == 1
    assert kept("Mary hurried over the hill.") == pytest.approx(0.94, abs=0.015)
    assert kept("Mary hurried.") == pytest.approx(0.94**2, abs=0.015)


def test_10_a_paragraph_starts_higher():
    pair = on_and_off(TWO_PARAGRAPHS, "beginnings")
    assert raised_st(pair, "Morning") > 1
    assert raised_st(pair, "men") == 0


def test_labelling_twice_changes_nothing():
    pipeline = Pipeline()
    once = [pipeline.label(sentence) for sentence in pipeline.parse(TWO_PARAGRAPHS)]
    assert [pipeline.label(sentence) for sentence in once] == once
