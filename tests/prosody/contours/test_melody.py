import numpy as np
import pytest

from topline import Pipeline, PitchRange
from topline.core.phones import stressed_vowel, voicing_end_s
from topline.core.semitones import to_semitones
from topline.notation import tobi
from topline.prosody.contours.melody import melody
from topline.research.evaluation.melody_task import accent_steps_st, highest_word, spread_st
from topline.vocoder.pitch_tracking import track_f0

STATEMENTS = [
    "The miller loaded a barrel onto the wagon.",
    "A narrow lane ran down to the river.",
    "Her mother was reading a novel in the garden.",
    "We never learned the name of the village.",
    "The lemon and the orange are on the table.",
    "When the morning came, the men were already on the road.",
    "My neighbour, a doctor, delivered the baby.",
    "The library will open again in January.",
]
PIPELINE, EVEN = Pipeline(), Pipeline(preset="even")


def drawn(text, pipeline=PIPELINE):
    (sentence,) = pipeline.analyze(text)
    return sentence


def labelled(text, pipeline=PIPELINE):
    (sentence,) = tobi.sentences(f"[ToBI 1] {text}", pipeline)
    return sentence


def word(sentence, text):
    return next(each for each in sentence.words if each.text == text)


def voiced_st(sentence, first, last=None, f0=None):
    """F0 from the stressed vowel of one word to where the voicing of another ends."""
    f0, phones = f0 or sentence.f0, word(sentence, first).phones
    span_s = (
        phones[stressed_vowel(phones)].start_s,
        voicing_end_s(word(sentence, last or first).phones),
    )
    hz = f0.hz[slice(*f0.times_s().searchsorted(span_s))]
    return to_semitones(hz[hz > 0])


def vowel_st(sentence, text):
    phones = word(sentence, text).phones
    _, start_s, end_s = phones[stressed_vowel(phones)]
    return to_semitones(sentence.f0.at(np.linspace(start_s, end_s, 9))).mean()


def assert_accents_stand_out(pairs):
    steps_st = np.array([st for pair in pairs for st in accent_steps_st(*pair).values()])
    assert len(steps_st) > len(pairs)
    assert (steps_st > 0).mean() >= 0.9
    assert np.median(steps_st) >= 2
    assert all(sentence.words[highest_word(sentence, f0)].accent for sentence, f0 in pairs)
    assert 2.4 < np.mean([spread_st(f0) for _, f0 in pairs]) < 3.5


@pytest.mark.parametrize("accents", ["discourse", "oshaughnessy", "liberman"])
def test_in_an_even_reading_accents_stand_out_whatever_rule_placed_them(accents):
    pipeline = Pipeline(preset="even", accents=accents)
    sentences = [drawn(text, pipeline) for text in STATEMENTS]
    steps_st = [st for s in sentences for st in accent_steps_st(s, s.f0).values()]
    assert min(steps_st) > 0.5
    assert np.median(steps_st) > 2


@pytest.mark.parametrize("voice", ["alto", "slt", "bdl"])
def test_in_an_even_reading_accents_stand_out_in_the_contour_and_in_the_sound(voice):
    pipeline = Pipeline(preset="even", voice=voice)
    spoken = [pipeline.say(text) for text in STATEMENTS[:5]]
    assert_accents_stand_out([(a.sentences[0], a.sentences[0].f0) for a in spoken])
    assert_accents_stand_out([(a.sentences[0], track_f0(a.samples, a.sample_rate)) for a in spoken])


def test_every_voice_has_the_same_melody_about_its_own_pitch():
    def spread_and_median(voice):
        pipeline = Pipeline(voice=voice)
        contours = [drawn(text, pipeline).f0 for text in STATEMENTS]
        median_hz = np.median(np.concatenate([f0.hz[f0.hz > 0] for f0 in contours]))
        usual_hz = Pipeline(voice=voice, contour="fitted").pitch_range.at(0.3)
        return np.mean(list(map(spread_st, contours))), to_semitones(median_hz / usual_hz)

    (high_spread, high_st), (low_spread, low_st) = map(spread_and_median, ("slt", "bdl"))
    assert high_spread == pytest.approx(low_spread, abs=0.15)
    assert max(abs(high_st), abs(low_st)) < 1.5


def test_every_contour_draws_in_one_range_unless_that_rule_is_off():
    def mine(sentence, pitch_range):
        return melody(sentence, pitch_range)

    assert drawn(STATEMENTS[0], Pipeline(contour=mine)).f0 == drawn(STATEMENTS[0]).f0
    for contour in ("melody", "pierrehumbert", mine):
        assert Pipeline(contour=contour).pitch_range.width_st == pytest.approx(16.5)
    assert Pipeline(range=0.5).pitch_range.width_st == pytest.approx(8.25)
    for options in ({"constants": {"rules.full-range": "off"}}, {"preset": "schematic-1"}):
        assert Pipeline(voice="slt", **options).pitch_range.width_st == pytest.approx(9.9, abs=0.1)


def test_a_callers_own_range_is_not_widened():
    f0 = PIPELINE.draw(drawn("Did the miller load the wagon?"), PitchRange(100, 140)).f0
    assert 100 <= f0.hz[f0.hz > 0].min() < f0.hz.max() <= 140


@pytest.mark.parametrize("accents", ["discourse", "liberman"])
@pytest.mark.parametrize(
    ("text", "nucleus", "last"),
    [
        ("Did you feed the lamb?", "lamb", "lamb"),
        ("Is it a cat?", "cat", "cat"),
        ("Have you seen it?", "seen", "it"),
        ("Really?", "Really", "Really"),
    ],
)
def test_a_yes_no_question_rises_from_its_nucleus(text, nucleus, last, accents):
    sentence = drawn(text, Pipeline(accents=accents))
    st = voiced_st(sentence, nucleus, last)
    assert st[-1] - st[: len(st) // 3].mean() > 4


@pytest.mark.parametrize(
    ("text", "nucleus"),
    [("We fed the lamb.", "lamb"), ("Who fed the cats?", "cats"), ("No.", "No")],
)
def test_statements_and_wh_questions_fall(text, nucleus):
    st = voiced_st(drawn(text), nucleus)
    assert st[-1] < st.max() - 4


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("Do you want tea or coffee?", "tea", "coffee"),
        ("Is it black or white?", "black", "white"),
        ("Monday or Friday?", "Monday", "Friday"),
    ],
)
def test_the_first_alternative_rises_and_the_last_falls(text, first, last):
    sentence = drawn(text)
    rising, falling = voiced_st(sentence, first), voiced_st(sentence, last)
    assert rising[-1] > rising[0] + 1
    assert rising[len(rising) // 2 :].mean() > rising[: len(rising) // 2].mean() + 1
    assert falling[-1] < falling.max() - 4


@pytest.mark.parametrize("item", ["lemons", "pears"])
def test_an_item_inside_a_list_does_not_fall(item):
    st = voiced_st(drawn("We bought lemons, pears, and plums."), item)
    assert st[-1] > st[0]
    assert st[-1] > st.max() - 0.5


@pytest.mark.parametrize("noun", ["morning", "night", "spring"])
def test_a_phrase_that_goes_on_falls_and_then_rises(noun):
    st = voiced_st(labelled(f"In the {noun}[H* L-H%], we fed the lambs[H* L-L%]."), noun)
    assert st[0] - 2 > st.min() < st[-1] - 1.5


@pytest.mark.parametrize("place", range(9))
def test_a_focus_holds_the_peak(place):
    words = "On Monday, Peter sold his old piano to Susan".split()
    words[place] = f"*{words[place]}*"
    sentence = drawn(" ".join(words) + ".")
    assert highest_word(sentence, sentence.f0) == place


@pytest.mark.parametrize("focus", ["you", "Mary", "give"])
def test_a_focus_in_a_question_is_the_low_point_of_an_unbroken_rise(focus):
    sentence = drawn("Did you and Mary give it to him?".replace(focus, f"*{focus}*"))
    means_st = [vowel_st(sentence, each.text) for each in sentence.words]
    place = sentence.words.index(word(sentence, focus))
    assert np.argmin(means_st) == place
    assert np.argmax(means_st) == len(means_st) - 1
    assert np.diff(means_st[place:]).min() > -0.5


def test_an_exclamation_peaks_on_its_accents():
    sentence = drawn("What a fine day!")
    assert sentence.words[highest_word(sentence, sentence.f0)].accent
    assert vowel_st(sentence, "a") < vowel_st(sentence, "fine") - 2


def test_the_words_after_a_falling_nucleus_are_low_and_flat():
    sentence = labelled("Mary[H* 0.9] was running along the lane[L-L%].")
    tail = voiced_st(sentence, "running", "lane")
    assert np.ptp(tail) < 1.5
    assert tail.max() < vowel_st(sentence, "Mary") - 6


@pytest.mark.parametrize("edge", ["", "H-", "H-H%"])
def test_a_tail_carries_a_rise_on(edge):
    sentence = labelled(f"Are you ready[L* {edge}], Mary[H-H%]?")
    ready, tail = voiced_st(sentence, "ready"), voiced_st(sentence, "Mary")
    assert tail.min() > ready[-1] - 0.7
    assert tail[-1] > ready[-1] + 1.5


@pytest.mark.parametrize("edge", ["", "L-", "L-L%"])
def test_a_tail_after_a_fall_stays_low(edge):
    sentence = labelled(f"Open the window[H* {edge}], Mary[L-L%].")
    assert voiced_st(sentence, "Mary").max() < vowel_st(sentence, "window") - 5


def test_a_phrase_that_ends_without_a_mark_steps_down_but_not_to_the_floor():
    def end_st(tone):
        return voiced_st(labelled(f"The old man[H* {tone}] ran away[H* L-L%]."), "man")[-1]

    assert end_st("L-L%") + 2 < end_st("!H-") < end_st("H-") - 4


def test_more_prominence_is_a_higher_peak():
    peaks_st = [
        vowel_st(labelled(f"The man[H* {height}] ran away[H* L-L%]."), "man")
        for height in (0.3, 0.6, 0.9)
    ]
    assert np.diff(peaks_st).min() > 1


def test_downstep_lowers_each_peak():
    line = "A man[H* 0.9] and a woman[{0} 0.9] were mowing[{0} 0.9] the lawn[H* L-L%]."
    level, stepped = labelled(line.format("H*")), labelled(line.format("!H*"))
    lost_st = [
        vowel_st(level, text) - vowel_st(stepped, text) for text in ("man", "woman", "mowing")
    ]
    assert lost_st[0] < 0.1 < 1 < lost_st[1] < lost_st[2] - 0.5


def test_a_new_intonation_phrase_resets_the_baseline():
    sentence = drawn("The men were mowing the meadow; the women were rowing along the river.", EVEN)
    baseline, times_s = sentence.f0.guides["baseline"], sentence.f0.times_s()
    meadow = word(sentence, "meadow")
    following = sentence.words[sentence.words.index(meadow) + 1]
    start, before, after = np.interp(
        (sentence.words[0].start_s, meadow.end_s, following.start_s), times_s, baseline
    )
    assert before * 1.04 < after < start


def test_final_lowering_touches_only_the_last_accent():
    text = "A man[H*] was mowing the lawn[H* L-L%]."
    plain = labelled(text, Pipeline(constants={"melody.final_lowering": 1}))
    lowered = labelled(text, Pipeline(constants={"melody.final_lowering": 0.6}))
    assert vowel_st(lowered, "man") == pytest.approx(vowel_st(plain, "man"), abs=0.1)
    assert vowel_st(lowered, "lawn") < vowel_st(plain, "lawn") - 1


def test_every_accent_and_edge_tone_has_a_smooth_shape_of_its_own():
    accents = ["H*", "!H*", "L*", "L+H*", "L*+H", "H+!H*"]
    edges = ["L-L%", "L-H%", "H-H%", "H-L%", "!H-L%"]
    shapes = [
        labelled(f"Mary[H*] will win a million[{accent}] in a year[{edge}]").f0.hz
        for accent in accents
        for edge in edges
    ]
    shapes_st = to_semitones(np.array([hz[hz > 0] for hz in shapes]))
    assert np.abs(np.diff(shapes_st)).max() < 0.7
    apart_st = np.abs(shapes_st[:, None] - shapes_st).max(axis=2)
    assert np.sort(apart_st)[:, 1].min() > 0.15


def test_a_vowel_starts_higher_after_a_voiceless_stop():
    pill, bill = (labelled(f"A man[H*] saw the {noun}[L-L%].") for noun in ("pill", "bill"))
    assert voiced_st(pill, "pill")[0] > voiced_st(bill, "bill")[0] + 0.3
