import pytest

from support import parsed
from topline.prosody.accents.akers_lennig import akers_lennig
from topline.prosody.accents.liberman import liberman, liberman_alternating, liberman_low
from topline.prosody.accents.oshaughnessy import levels_above_reference, oshaughnessy

HORN = parsed(
    "The/DET/det/2 horn/NOUN/nsubj/6 of/ADP/case/5 the/DET/det/5 car/NOUN/nmod/2 woke/VERB/root/0 "
    "the/DET/det/9 sleeping/VERB/amod/9 cop./NOUN/obj/6"
)


def heights(rule, sentence, **constants):
    pairs = zip(sentence.words, rule(sentence, **constants), strict=True)
    return {word.key: accent.prominence for word, accent in pairs if accent.label}


def broken_after(sentence, *texts):
    words = [w.replace(break_index=4) if w.text in texts else w for w in sentence.words]
    return sentence.replace(words=tuple(words))


@pytest.mark.parametrize(
    ("rule", "height", "label"), [(liberman, 1.0, "H*"), (liberman_low, 0.1, "L*")]
)
def test_the_nucleus_is_high_or_low_after_the_same_alternation(rule, height, label):
    head = {"horn": 0.7, "car": 0.4, "woke": 0.7, "sleeping": 0.4}
    assert heights(rule, HORN) == head | {"cop": height}
    assert rule(HORN)[-1].label == label


def test_successive_phrases_alternate_between_a_high_and_a_low_nucleus():
    found = heights(liberman_alternating, broken_after(HORN, "horn", "woke"))
    assert found == {"horn": 1.0, "car": 0.4, "woke": 0.1, "sleeping": 0.4, "cop": 1.0}


def test_the_hierarchy_keeps_its_levels_and_has_both_readings_of_verbs():
    sentence = parsed(
        "Perhaps/ADV/advmod/6 all/DET/det/3 geese/NOUN/nsubj/6 might/AUX/aux/6 not/PART/advmod/6 "
        "see/VERB/root/0 it./PRON/obj/6"
    )
    found = heights(oshaughnessy, sentence)
    levels = {key: round(8 + levels_above_reference(height)) for key, height in found.items()}
    assert levels == {"perhaps": 14, "all": 10, "geese": 7, "might": 9, "not": 12, "see": 6}
    assert set(heights(oshaughnessy, sentence, verbs=False)) == set(found) - {"see"}


def test_a_phrase_without_an_accented_class_is_accented_on_its_highest_word():
    sentence = parsed("She/PRON/nsubj/2 saw/VERB/root/0 it./PRON/obj/2")
    assert list(heights(oshaughnessy, sentence, verbs=False)) == ["saw"]


def test_akers_lennig_accents_the_start_and_the_last_noun_phrases_first_modifier():
    assert heights(akers_lennig, HORN) == {"horn": 1.0, "car": 0.3, "sleeping": 1.0}


def test_akers_lennig_alternates_low_and_mid_between_its_two_peaks():
    found = heights(akers_lennig, HORN, prenominal=False, deaccent_verbs=False)
    assert list(found.values()) == [1.0, 0.3, 0.5, 0.3, 1.0]


@pytest.mark.parametrize(
    ("said", "again"),
    [
        ("cop", "cops"),
        ("ponies", "pony"),
        ("horse", "horses"),
        ("glasses", "glass"),
        ("pie", "pies"),
    ],
)
def test_akers_lennig_deaccents_a_noun_that_its_paragraph_has_had(said, again):
    spec = "Ann/PROPN/nsubj/2 likes/VERB/root/0 {}./NOUN/obj/2"
    previous = (parsed(spec.format(said).replace("Ann", "Bob")).words,)
    sentence = parsed(spec.format(again), previous=previous, opens_paragraph=False)
    assert heights(akers_lennig, sentence) == {"ann": 1.0}
    assert again in heights(akers_lennig, sentence.replace(opens_paragraph=True))


def test_akers_lennig_accents_a_verb_where_there_is_nothing_else():
    assert heights(akers_lennig, parsed("It/PRON/nsubj/2 rained./VERB/root/0")) == {"rained": 1.0}
