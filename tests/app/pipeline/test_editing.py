import json

import numpy as np
import pytest

from topline import InputError, Phone, Pipeline, analyze, edit, export, read_json
from topline.core import registry
from topline.prosody.named_tunes import TUNES

PIPELINE = Pipeline(phrasing="punctuation")
EVEN = Pipeline(phrasing="punctuation", preset="even")
TEXT = "When it rained, we gave the boat to Mary and the oars to John."


@pytest.fixture(scope="module")
def sentence():
    return PIPELINE.analyze(TEXT)[0]


def replaced(sentence, index, **changes):
    words = list(sentence.words)
    words[index] = words[index].replace(**changes)
    return sentence.replace(words=tuple(words))


def pause_after(sentence, index):
    return sentence.words[index + 1].start_s - sentence.words[index].end_s


BOTH_WAYS = pytest.mark.parametrize("change", [edit, replaced])


@pytest.mark.parametrize(
    "options",
    [{kind: name} for kind in ("phrasing", "accents", "preset") for name in registry.names(kind)]
    + [{"tune": name} for name in TUNES],
    ids=str,
)
def test_an_analysis_that_was_not_edited_comes_back_the_same(options):
    pipeline = Pipeline(**options)
    text = (
        f'{TEXT} Did *she* want tea, coffee or milk?\n\n"No," he said <break time="1s"/> (twice).'
    )
    sentences = pipeline.analyze(text)
    assert pipeline.analyze(sentences) == sentences


def test_render_gives_what_say_gives():
    assert PIPELINE.render(PIPELINE.analyze("Go on.")).pcm16() == PIPELINE.say("Go on.").pcm16()


@BOTH_WAYS
def test_a_new_accent_brings_height_length_and_the_strong_form(sentence, change):
    (edited,) = PIPELINE.analyze(change(sentence, 7, accent="H*"))
    old, new = sentence.words[7], edited.words[7]
    assert [phone.symbol for phone in old.phones] == ["T", "AH0"]
    assert [phone.symbol for phone in new.phones] == ["T", "UW1"]
    assert (new.prominence, new.rule) == (0.7, "edited")
    assert new.delivery.accent_stretch > old.delivery.accent_stretch
    assert edited.f0.at(new.end_s - 0.03) > sentence.f0.at(old.end_s - 0.03)


@BOTH_WAYS
def test_the_nucleus_can_move(sentence, change):
    (edited,) = PIPELINE.analyze(change(change(sentence, 13, accent=None), 12, accent="H*"))
    assert [word.prominence for word in edited.words[12:]] == [1.0, 0.0]
    assert edited.words[13].delivery.accent_stretch == 1


@BOTH_WAYS
def test_an_accent_that_turns_low_or_high_takes_that_height(sentence, change):
    (low,) = PIPELINE.analyze(change(sentence, 6, accent="L*"))
    (high,) = PIPELINE.analyze(change(low, 6, accent="H*"))
    assert (low.words[6].prominence, high.words[6].prominence) == (0.1, 0.7)


@BOTH_WAYS
@pytest.mark.parametrize(
    ("index", "level", "tone", "pauses"),
    [(8, 4, "L-H%", True), (8, 3, "!H-", False), (2, 1, None, False), (2, 3, "!H-", False)],
)
def test_tone_and_pause_follow_a_break(sentence, change, index, level, tone, pauses):
    (edited,) = PIPELINE.analyze(change(sentence, index, break_index=level))
    assert (pause_after(edited, index) > 0.1) == pauses
    (even,) = EVEN.analyze(change(EVEN.analyze(TEXT)[0], index, break_index=level))
    assert even.words[index].tone == tone
    assert (pause_after(even, index) > 0.1) == pauses
    assert (even.words[index].delivery.rate < 1) == (level >= 3)


@BOTH_WAYS
def test_a_break_from_markup_can_be_removed(change):
    (sentence,) = PIPELINE.analyze('Wait <break time="1s"/> here.')
    assert pause_after(PIPELINE.analyze(change(sentence, 0, break_index=1))[0], 0) == 0


def test_a_tone_a_pause_or_a_prominence_brings_what_it_needs(sentence):
    assert edit(sentence, "boat", tone="L-").words[6].break_index == 3
    assert edit(sentence, "we", prominence=0.5).words[3].accent == "H*"
    assert edit(sentence, "boat", prominence=0).words[6].accent is None
    paused = PIPELINE.analyze(edit(sentence, "mary", pause_s=0.7))[0]
    assert pause_after(paused, 8) == pytest.approx(0.7)
    asked = PIPELINE.analyze(edit(sentence, np.int64(-1), tone="H-H%"))[0]
    assert asked.f0.at(asked.words[-1].end_s - 0.01) > sentence.f0.hz[sentence.f0.hz > 0][-1] * 1.3


@pytest.mark.parametrize(
    ("word", "changes", "problem"),
    [
        ("goat", {"accent": None}, "no word 'goat'.*'boat'"),
        ("to", {"accent": None}, "give 7 or 12"),
        (14, {"accent": None}, "from 0 to 13"),
        (0, {"pitch": 3}, "'pitch' cannot be edited"),
        (0, {"accent": None, "prominence": 0.5}, "without an accent"),
        (0, {"tone": "L-L%", "break_index": 1}, "give break 4"),
        (-1, {"break_index": 1}, "ends its sentence"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(sentence, word, changes, problem):
    with pytest.raises(InputError, match=problem):
        edit(sentence, word, **changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"accent": "H"},
        {"accent": True},
        {"prominence": 3},
        {"prominence": float("nan")},
        {"break_index": 5},
        {"break_index": "4"},
        {"tone": "H*"},
        {"pause_s": -1},
        {"phones": ()},
        {"phones": (Phone("AA"),)},
        {"head": 99},
        {"style": None},
    ],
    ids=str,
)
def test_a_bad_field_is_named_with_its_word(sentence, changes):
    with pytest.raises(InputError, match=f"the {next(iter(changes))} of 'boat' cannot be"):
        PIPELINE.render(replaced(sentence, 6, **changes))


def test_a_broken_sentence_is_refused(sentence):
    for broken in (sentence.replace(words=()), replaced(sentence, 6, head=6), [sentence, "x"]):
        with pytest.raises(InputError, match=r"no words|loop|no Sentence"):
            PIPELINE.render(broken)


def peaks_st(sentence, **options):
    [drawn] = analyze([sentence], **options)
    hz = [drawn.f0.at(np.linspace(w.start_s, w.end_s, 50)).max() for w in drawn.words]
    return 12 * np.log2(hz)


@pytest.mark.parametrize(
    "text", ["Marianna gave the lemon to Ron.", "Marianna gave the *lemon* to Ron."]
)
def test_a_series_of_heights_changes_nothing_else_at_1(text):
    [sentence] = analyze(text)
    series = [edit(sentence, "lemon", accent="L+H*", prominence=p) for p in (0.98, 0.99, 1)]
    assert not any(word.focus for each in series for word in each.words)
    first, second = np.diff([peaks_st(each) for each in series], axis=0)
    assert second == pytest.approx(first, abs=0.05)


def test_a_focus_is_made_and_ended_by_name():
    [sentence] = analyze("Marianna gave the lemon to Ron.", preset="even")
    focused = edit(sentence, "lemon", focus=True)
    plain = edit(focused, "lemon", focus=False)
    assert [(s.words[3].accent, s.words[3].focus) for s in (focused, plain)] == [
        ("L+H*", True),
        ("L+H*", False),
    ]
    assert peaks_st(focused).argmax() == 3
    assert np.ptp(peaks_st(focused, preset="even") - peaks_st(plain, preset="even")) > 0.5
    assert json.loads(export(analyze([plain]), "json"))["words"][3]["focus"] is False
    with pytest.raises(InputError, match="leave out the accent"):
        edit(sentence, "lemon", focus=True, prominence=0.5)


def length_s(word):
    return word.end_s - word.start_s


@pytest.mark.parametrize("duration_s", [0.15, 0.9])
def test_a_word_takes_the_length_that_it_is_given(sentence, duration_s):
    [after] = PIPELINE.render(edit(sentence, "boat", duration_s=duration_s)).sentences
    expected = [duration_s if word.text == "boat" else length_s(word) for word in sentence.words]
    assert list(map(length_s, after.words)) == pytest.approx(expected, abs=0.002)


def test_the_contour_follows_a_longer_word(sentence):
    def peak_hz(of):
        word = of.words[-1]
        return of.f0.at(np.linspace(word.start_s, word.end_s, 50)).max()

    [after] = PIPELINE.analyze(edit(sentence, "boat", duration_s=1.0))
    assert after.words[-1].start_s > sentence.words[-1].start_s + 0.4
    assert peak_hz(after) == pytest.approx(peak_hz(sentence), rel=0.05)


def test_a_length_is_stored_replaced_and_taken_back(sentence):
    [long] = PIPELINE.analyze(edit(sentence, "boat", duration_s=0.9))
    [stored] = PIPELINE.analyze(read_json(export(long, "json")))
    [short] = PIPELINE.analyze(edit(stored, "boat", duration_s=0.2))
    [usual] = PIPELINE.analyze(edit(short, "boat", duration_s=None))
    lengths_s = [length_s(each.words[6]) for each in (stored, short, usual)]
    assert lengths_s == pytest.approx([0.9, 0.2, length_s(sentence.words[6])], abs=0.002)


@pytest.mark.parametrize("phones", ["M ER0 IY1", "mɚˈi", ["M", "ER0", "IY1"]])
def test_new_phones_are_spoken_and_move_the_peak(sentence, phones):
    def peak_place(of):
        word = of.words[8]
        return of.f0.at(np.linspace(word.start_s, word.end_s, 50)[1:-1]).argmax()

    focused = edit(sentence, "Mary", accent="L+H*")
    [before] = PIPELINE.analyze(edit(focused, "Mary", duration_s=0.5))
    [after] = PIPELINE.render(edit(focused, "Mary", phones=phones, duration_s=0.5)).sentences
    assert [phone.symbol for phone in after.words[8].phones] == ["M", "ER0", "IY1"]
    assert length_s(after.words[8]) == pytest.approx(0.5, abs=0.002)
    assert peak_place(after) > peak_place(before) + 5


@pytest.mark.parametrize("phones", ["AE1 N D", "AH0 N"])
def test_given_phones_are_neither_reduced_nor_stressed(sentence, phones):
    [after] = PIPELINE.analyze(edit(sentence, "and", phones=phones))
    assert [phone.symbol for phone in after.words[9].phones] == phones.split()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"duration_s": 300}, "seconds from"),
        ({"duration_s": "long"}, "seconds from"),
        ({"duration_s": float("nan")}, "seconds from"),
        ({"phones": "B OW1 QQ"}, "no ARPAbet phone"),
        ({"phones": ""}, "no phones"),
        ({"phones": 3}, "give ARPAbet"),
    ],
)
def test_a_bad_length_or_phone_is_refused(sentence, changes, message):
    with pytest.raises(InputError, match=message):
        edit(sentence, "boat", **changes)
