"""Akers & Lennig (1985), passage by passage, on their own sentences."""

import numpy as np
import pytest
from paper_support import APPENDICES, hz_between, hz_from_vowel, line_at, read, vowel, word

from topline import Pipeline
from topline.core.method import constants_of
from topline.core.phones import voicing_end_s
from topline.prosody.contours.microprosody import add_microprosody

SINK = APPENDICES[1]
AS_PRINTED = {"pierrehumbert.carry": False}
EFFECTS = {f"microprosody.{name}": size for name, size in constants_of(add_microprosody).items()}
ANY_RULES = pytest.mark.parametrize(
    "options",
    [{"preset": name} for name in ("schematic-1", "schematic-3", "naturalistic")]
    + [{"accents": name} for name in ("metrical", "oshaughnessy")]
    + [{"accents": lambda sentence: [0.6 * word.content for word in sentence.words]}],
)


@pytest.mark.parametrize(
    ("number", "text"), [(3, "cold"), (8, "cause"), (10, "wall"), (25, "growth"), (27, "canals")]
)
def test_iii_b_five_words_are_accented_by_the_schematic_algorithm_alone(number, text):
    assert word(read(APPENDICES[number - 1], preset="schematic-1"), text).accent
    assert not word(read(APPENDICES[number - 1], preset="naturalistic"), text).accent


@pytest.mark.parametrize("number", [5, 6, 9, 11, 14, 15, 16, 18, 19])
def test_iii_a_and_iv_the_final_noun_is_deaccented_where_listeners_preferred_that(number):
    assert read(APPENDICES[number - 1], preset="naturalistic").words[-1].rule == "final noun"


def test_our_guess_at_the_final_nouns_can_be_switched_off():
    def unaccented(constants):
        last = [read(text, constants, preset="naturalistic").words[-1] for text in APPENDICES[:20]]
        return [each.text for each in last if not each.accent]

    assert len(unaccented({})) == 18  # as the manual warns
    assert not unaccented({"oshaughnessy.final_nouns": True})


def test_i_a_only_nouns_lose_a_final_peak_and_no_phrase_is_left_without_one():
    assert word(read(APPENDICES[3], preset="naturalistic"), "right").accent
    assert word(read("She saw the goose.", preset="naturalistic"), "goose").accent
    for text in APPENDICES:
        sentence = read(text, preset="naturalistic")
        assert all(any(sentence.words[i].accent for i in phrase) for phrase in sentence.phrases())


def test_figure_1_ends_more_like_the_low_nucleus_of_figure_3_than_like_figure_2():
    def ending_st(preset):
        sentence = read(SINK, preset=preset)
        pile, dishes = (hz_from_vowel(sentence, word(sentence, t)) for t in ("pile", "dishes"))
        return 12 * np.log2(dishes.max() / pile.max())

    first, second, third = map(ending_st, ("naturalistic", "schematic-1", "schematic-2"))
    assert first < -1
    assert abs(first - third) < abs(first - second)


@pytest.mark.parametrize("text", ["sink", "thing", "pile"])
def test_i_a_naturalistic_maxima_come_early_in_the_vowel_and_schematic_ones_later(text):
    def share(preset):
        sentence = read(SINK, preset=preset)
        hz = hz_between(sentence, *vowel(word(sentence, text))[1:])
        return np.flatnonzero(hz == hz.max())[-1] / len(hz)

    assert share("naturalistic") < 0.35 < 0.6 < share("schematic-1")


def test_i_a_a_naturalistic_peak_is_early_after_a_voiced_consonant_too():
    sentence = read(APPENDICES[0], preset="naturalistic")
    hz = hz_between(sentence, *vowel(word(sentence, "goose"))[1:])
    assert 0 < hz.argmax() / len(hz) < 0.35


def test_i_a_iii_b_and_table_ii_each_inner_break_has_a_low_a_rise_a_silence_and_a_reset():
    breaks = 0
    for text in APPENDICES[20:]:
        sentence = read(text, AS_PRINTED, preset="schematic-3")
        for phrase in sentence.phrases()[:-1]:
            last, following = sentence.words[phrase[-1] : phrase[-1] + 2]
            nucleus = [sentence.words[i] for i in phrase if sentence.words[i].accent][-1]
            hz = hz_between(sentence, vowel(nucleus).start_s - 0.05, voicing_end_s(last.phones))
            assert last.tone == "L-H%"
            assert hz[-1] == pytest.approx(100, abs=1)
            assert hz.min() < 74
            assert following.start_s > last.end_s
            assert line_at(sentence, "topline", following.start_s + 0.005) > 173
            breaks += 1
    assert breaks >= 15


@pytest.mark.parametrize("name", EFFECTS)
def test_v_phonetic_effects_are_added_or_removed_one_at_a_time(name):
    def change(constants, **options):
        hz = read(APPENDICES[4], constants, preset="schematic-1", **options).f0.hz
        plain = read(APPENDICES[4], preset="schematic-1").f0.hz
        return np.log(hz[plain > 0] / plain[plain > 0])

    alone, others = change({name: EFFECTS[name]}), change({name: 0}, microprosody=True)
    assert abs(alone).max() > 0.005
    assert alone + others == pytest.approx(change({}, microprosody=True), abs=0.002)
    assert not change(dict.fromkeys(EFFECTS, 0), microprosody=True).any()


@ANY_RULES
def test_v_12_a_contrast_has_the_highest_peak_whatever_the_accent_rule(options):
    text = "I didn't buy a red car. I bought a blue car."
    on, off = (read(text, {"enhance.contrast": switch}, **options) for switch in (True, False))
    assert (word(on, "blue").accent, word(on, "car").accent) == ("L+H*", None)
    assert word(off, "blue").accent == "H*"
    highest = [hz_from_vowel(each, word(each, "blue")).max() for each in (on, off)]
    assert highest[0] > max(highest[1], hz_from_vowel(on, word(on, "car")).max())


@ANY_RULES
def test_v_13_a_repeated_referent_is_deaccented_whatever_the_accent_rule(options):
    text = "A goose came into the yard. The goose frightened the farmer."
    on, off = (read(text, {"enhance.givenness": switch}, **options) for switch in (True, False))
    assert word(off, "goose").accent
    assert not word(on, "goose").accent


def test_v_13_the_nucleus_moves_back_but_markup_and_edits_stand():
    options = {"preset": "schematic-1", "constants": {"enhance.givenness": True}}
    moved = read("A goose came in. The farmer fed the goose.", **options)
    assert [w.prominence for w in moved.words[-3:]] == [1, 0, 0]
    assert read("A goose came in. The farmer fed the *goose*.", **options).words[-1].accent
    assert read("A goose came in. A goose!", **options).words[-1].accent
    kept = read("A goose came in. The farmer fed the goose.", preset="schematic-1")
    assert Pipeline(**options).analyze([kept])[0].words[-1].accent


@pytest.mark.parametrize(
    ("switch", "changed", "scale"),
    [
        ("main_clauses", "key", 1.1),
        ("parentheses", "yellow", 0.6),
        ("subordinate_clauses", "rained", 0.9),
    ],
)
def test_v_8_has_a_switch_for_each_part(switch, changed, scale):
    text = "Although it rained, the key (a yellow one) was dry."
    sentence = read(text, {f"enhance.{switch}": True}, preset="schematic-1", phrasing="punctuation")
    scales = {t: word(sentence, t).delivery.range_scale for t in ("key", "yellow", "rained")}
    assert scales == dict.fromkeys(scales, 1) | {changed: scale}


def schematic(text, **constants):
    own = {f"pierrehumbert.{name}": value for name, value in constants.items()}
    return read(text, AS_PRINTED | own, preset="schematic-1", phrasing="punctuation")


@pytest.mark.parametrize(("rise_s", "fall_s"), [(0.4, 0.4), (0.15, 0.3), (0.3, 0.15)])
def test_v_the_rise_and_fall_times_are_variables(rise_s, fall_s):
    sentence = schematic(
        "The sink is the one in which we would pile it.", rise_s=rise_s, fall_s=fall_s
    )
    sink, pile = (vowel(word(sentence, text)) for text in ("one", "pile"))
    first_s = sink.start_s + 0.6 * (sink.end_s - sink.start_s) + 0.03
    second_s = pile.start_s + 0.2 * (pile.end_s - pile.start_s) + 0.03
    times_s = np.array([first_s + fall_s, second_s - rise_s])
    assert sentence.f0.at(times_s) == pytest.approx(line_at(sentence, "baseline", times_s), abs=0.3)
    inside_s = times_s + np.array([-fall_s, rise_s]) / 2
    assert (sentence.f0.at(inside_s) > line_at(sentence, "baseline", inside_s) + 2).all()


def test_v_t_hart_and_cohens_declination_eases_from_3_to_half_a_percent_in_100_ms():
    sentence = schematic(APPENDICES[21], hart_cohen=True)
    for line in ("topline", "baseline"):
        for elapsed_s, percent in ((0.0, 3), (5.0, 0.5), (6.0, 0.5)):
            time_s = sentence.words[0].start_s + elapsed_s
            first, second = line_at(sentence, line, [time_s, time_s + 0.01])
            assert 1000 * (1 - second / first) == pytest.approx(percent, rel=0.03)


def test_v_targets_may_lie_on_a_logarithmic_scale():
    sentence = schematic(SINK, logarithmic=True)
    sink = vowel(word(sentence, "sink"))
    time_s = sink.start_s + 0.6 * (sink.end_s - sink.start_s) + 0.03
    top, base = (line_at(sentence, line, time_s) for line in ("topline", "baseline"))
    height = word(sentence, "sink").prominence
    assert sentence.f0.at(time_s) == pytest.approx(base * (top / base) ** height, abs=0.1)
    assert sentence.f0.at(time_s) < base + height * (top - base) - 1


def test_v_amplitude_drifts_down_through_each_phrase():
    text = "The men ran home, and the rain came down."
    level, drifting = (
        read(text, {"enhance.downdrift_db": db}, preset="schematic-1", phrasing="punctuation")
        for db in (0, 6)
    )
    pipeline = Pipeline()
    sounds = [pipeline.synthesize(each) for each in (level, drifting)]

    def drop_db(text):
        start, end = (round(pipeline.sample_rate * s) for s in vowel(word(level, text))[1:])
        return 20 * np.log10(sounds[0][start:end].std() / sounds[1][start:end].std())

    assert [drop_db(t) for t in ("men", "home", "rain", "down")] == pytest.approx(
        [2, 6, 3, 6], abs=0.7
    )
