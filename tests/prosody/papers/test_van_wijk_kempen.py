"""van Wijk & Kempen, passage by passage, from their examples and from English text."""

import numpy as np
import pytest
from paper_support import hz_between, line_at, read, vowel, word

from topline import InputError, Pipeline
from topline.core.phones import voicing_end_s
from topline.exports import export
from topline.notation.bip_reader import read_bip
from topline.prosody.ipo.algorithm import compute_contour, seeded_choose
from topline.prosody.ipo.endings import with_ending

IPO = {"contour": "ipo", "accents": "salient-head", "phrasing": "bip"}
LEVEL = {"ipo.declination": 0, "ipo.preference": 1, "enhance.utterance_length": False}
MAYOR = "The mayor was in the marina all along."


def rises_before_the_first_slash(text):
    bip = read_bip(text).bip
    place = [str(symbol) for symbol in bip].index("/") - 1
    contours = (compute_contour(bip, seeded_choose(bip, seed=seed)) for seed in range(600))
    return sum(movements[place].endswith("2") for movements in contours)


def test_remark_11_a_rise_before_a_slash_is_likelier_in_examples_35_and_36_than_in_34():
    near, *far = map(
        rises_before_the_first_slash,
        [
            "in de *Paasvakantie / ben ik naar *Spanje / geweest #",
            "de *burgemeester van het getroffen dorp / is nog *steeds / *onvindbaar #",
            "zonder *vervelend te willen zijn / moet ik *toch / iets *opmerken #",
        ],
    )
    assert min(far) > 1.4 * near > 0


def test_remark_11_the_rise_is_drawn_in_english_text():
    def final_rise(preference):
        sentence = read("The mayor of it all found the money.", LEVEL | preference, **IPO)
        last = sentence.words[sentence.phrases()[0][-1]]
        assert last.break_index == 3
        hz = hz_between(sentence, last.start_s, voicing_end_s(last.phones))
        return hz[-1] / hz[hz.argmin()]

    assert final_rise({"ipo.preference": 0}) > 1.08
    assert final_rise({}) < 1.02


@pytest.mark.parametrize(
    ("text", "accented"),
    [
        ("Our manager, mister James, will marry my sister.", ["manager", "James", "sister"]),
        ("John Smith met Mary Ann Evans.", ["Smith", "Evans"]),
        ("They saw Dr. Jane Brown in Room 12.", ["Brown", "twelve"]),
        ("They met *John* Smith.", ["John"]),
        ("They met Mary *Ann* Evans.", ["Ann"]),
    ],
)
def test_example_8_a_name_is_accented_on_its_last_word(text, accented):
    assert [each.text for each in read(text, **IPO).words if each.accent] == accented


def test_1_2_the_head_of_a_salient_constituent_is_accented():
    sentence = read("The old man saw his former secretary buy a warm coat.", **IPO)
    assert [each.text for each in sentence.words if each.accent] == ["man", "secretary", "coat"]
    assert word(read("It rained.", **IPO), "rained").accent
    assert any(each.accent for each in read("There it is.", accents="salient-head").words)


def movements(text, constants=None, **options):
    pipeline = Pipeline(constants=LEVEL | (constants or {}), **IPO | options)
    sentence = read(text, pipeline.constants, **IPO | options)
    return sentence, " ".join("".join(export([sentence], "bip", pipeline)).splitlines()[1].split())


def heights(sentence, times_s):
    """From 0 on the low declination line to 1 on the high one."""
    low, high = (line_at(sentence, f"{name} declination", times_s) for name in ("low", "high"))
    return np.log(sentence.f0.at(times_s) / low) / np.log(high / low)


@pytest.mark.parametrize("how", [{"constants": {"ipo.high_start": True}}, {"tune": "high-onset"}])
def test_remarks_7_and_12_example_27_may_start_high(how):
    def only_possible(sentence):
        return [float(each.text == "possible") for each in sentence.words]

    sentence, symbols = movements("How is it possible?", accents=only_possible, **how)
    assert symbols == "Ø Ø Ø A0"
    assert heights(sentence, [each.start_s + 0.01 for each in sentence.words]) == pytest.approx(
        1, abs=0.01
    )
    assert heights(sentence, sentence.words[-1].end_s - 0.01) == pytest.approx(0, abs=0.01)


def mayor_and_marina(sentence):
    return [float(each.text in ("mayor", "marina")) for each in sentence.words]


@pytest.mark.parametrize(
    ("ending", "symbols", "after_onset_s", "expected", "last"),
    [
        ("1A", "0 1Ø Ø Ø Ø A 0 0", [-0.02, 0.04, 0.1], [1, 0.5, 0], 0),
        ("3C", "0 1B 0 0 0 3 Ø C", [0, 0.04, 0.08, 0.5], [0, 0.5, 1, 1], 0),
        ("4A", "0 1B 4 4 4 4A 0 0", [-0.02, 0.04, 0.1], [1, 0.5, 0], 0),
        ("5A", "0 1Ø Ø Ø Ø 5A 0 0", [-0.07, -0.01, 0.04, 0.16], [1, 1.5, 1.5, 0], 0),
        ("1D", "0 1B 0 0 0 1D D D", [-0.07, 0.05], [0, 1], 0),
        ("1E", "0 1B 0 0 0 1E E E", [-0.07, 0.05, 0.5], [0, 1, 0.5], 0.5),
    ],
)
def test_table_i_and_note_4_the_other_movements_stand_at_the_last_accent(
    ending, symbols, after_onset_s, expected, last
):
    options = {"accents": mayor_and_marina, "phrasing": "punctuation"}
    sentence, found = movements(MAYOR, {"ipo.ending": ending}, **options)
    assert found == symbols
    onset_s, end_s = vowel(word(sentence, "marina")).start_s, sentence.words[-1].end_s - 0.003
    drawn = heights(sentence, [*(onset_s + np.array(after_onset_s)), end_s])
    assert drawn == pytest.approx([*expected, last], abs=0.04)
    gradual_s = {
        "4A": (word(sentence, "in").start_s, onset_s - 0.03),
        "1D": (onset_s + 0.06, end_s),
    }
    if ending in gradual_s:
        steps = np.diff(heights(sentence, np.linspace(*gradual_s[ending], 5)))
        assert steps == pytest.approx([steps[0]] * 4, abs=0.02)
        assert abs(steps[0]) > 0.1


@pytest.mark.parametrize(
    ("text", "ending", "high_start", "expected"),
    [
        ("a *b #", "3C", False, "0 3C"),
        ("a *b #", "4A", False, "4 4A"),
        ("a *b #", "5A", False, "0 1A"),
        ("a *b #", "5A", True, "Ø 5A"),
        ("a *b c *d #", "1E", True, "Ø A 0 1E"),
        ("*a // *b # ? *c #", "1D", False, "1ØB 1D 1Ø2"),
    ],
)
def test_an_ending_needs_its_starting_pitch_and_leaves_questions_alone(
    text, ending, high_start, expected
):
    bip = read_bip(text).bip
    usual = compute_contour(bip, seeded_choose(bip, seed=0, preference=1), high_start=high_start)
    assert " ".join(with_ending(bip, usual, ending)) == expected


def test_an_unknown_ending_is_refused():
    with pytest.raises(InputError, match="choose from 1A, 3C"):
        read(MAYOR, {"ipo.ending": "9Z"}, **IPO)
