"""`discourse` accents on whole texts, through the bundled parser."""

import pytest

from support import parsed
from topline import Pipeline, ToplineWarning
from topline.core.method import constants_of
from topline.frontend.syntax.stems import stem
from topline.prosody.accents.discourse.method import RETIRED, discourse
from topline.prosody.accents.discourse.strength import bundled_strengths, own_cases, setting_cases
from topline.prosody.accents.stress_shift import shift_stress

PIPELINE = Pipeline(accents="discourse")
PASSAGE = """"Only the cook knew," said Mrs. Hill, "and he didn't tell us." She put the coffee cup
down. Had the old gardener seen it too? He hadn't locked the front door; he had locked the back
door. Of course, by then, it was too late to give up, and to him it was a strange thing.
Oh! It is."""


def labelled(text, pipeline=PIPELINE):
    return [pipeline.label(sentence) for sentence in pipeline.parse(text)]


def last(text, key, pipeline=PIPELINE):
    return [w for s in labelled(text, pipeline) for w in s.words if w.key == key][-1]


def nucleus(text):
    return [word for word in labelled(text)[-1].words if word.accent][-1]


@pytest.mark.parametrize(
    ("text", "focus"),
    [
        ("I didn't buy a red car. I bought a blue car.", "blue"),
        ("I didn't buy a red car. I bought a blue one.", "blue"),
        ("I didn't buy a car. I bought a bike.", "bike"),
        ("They didn't plant oak trees. They planted pine trees.", "pine"),
        ("The cat didn't eat the fish. The dog ate the fish.", "dog"),
        ("John didn't break it. Mary did.", "mary"),
        ("Tom didn't wash the dishes. He dried the dishes.", "dried"),
        ("She doesn't have two dogs. She has three dogs.", "three"),
        ("It didn't cost $20. It cost $30.", "thirty"),
        ("It wasn't John Smith. It was Peter Smith.", "peter"),
        ("It isn't my book. It's your book.", "your"),
        ("I didn't call him. She called him.", "she"),
        ("Don't put it on the table. Put it under the table.", "under"),
        ("I want the red pen, not the blue pen.", "blue"),
        ("An American farmer was talking to a Canadian farmer.", "canadian"),
        ("Who broke the window? Mary broke the window.", "mary"),
        ("Did you buy a red car?\n\nNo, I bought a blue car.", "blue"),
    ],
)
def test_a_contrast_takes_the_nucleus_and_the_highest_peak(text, focus):
    word = nucleus(text)
    assert (word.key, word.accent) == (focus, "L+H*")
    assert word.rule.startswith(("contrast", "alternative"))
    phrase = labelled(text)[-1].words[labelled(text)[-1].phrases()[-1].start :]
    assert all(other.prominence <= word.prominence for other in phrase)


def test_new_words_after_a_contrast_keep_their_accents():
    text = "The red car is fast. The blue car is slow."
    assert [last(text, key).accent is None for key in ("blue", "car", "slow")] == [0, 1, 0]


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("John didn't buy a car. He bought a bike.", "he"),
        ("Did you buy a red car? I bought a blue car.", "i"),
        ("I didn't buy a red car.\n\nI bought a blue car.", "i"),
        (
            "I didn't buy a red car.\n\n"
            "Many years afterwards, in another town, I bought a blue car from a man I had met.",
            "blue",
        ),
    ],
)
def test_the_same_person_or_a_new_paragraph_of_narrative_makes_no_contrast(text, key):
    assert last(text, key).accent != "L+H*"


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("She went to the post office.", "post"),
        ("They live on Oak Street.", "oak"),
        ("They live on Madison Avenue.", "avenue"),
        ("He bought a silver ring.", "ring"),
        ("We met John Smith.", "smith"),
        ("She gave up.", "up"),
        ("She turned it off.", "off"),
        ("She turned the light off.", "light"),
        ("She gave it to me.", "gave"),
        ("I saw something.", "saw"),
        ("I came too.", "too"),
        ("What is it?", "is"),
        ("She has a piano, and she never tunes the piano.", "tunes"),
        ("They stood face to face.", "face"),
    ],
)
def test_constructions_place_the_nucleus(text, key):
    assert nucleus(text) == last(text, key)


@pytest.mark.parametrize(("text", "key"), [("Only John came.", "john"), ("I do like it.", "do")])
def test_announced_focus_rises(text, key):
    assert last(text, key).accent == "L+H*"


@pytest.mark.parametrize(
    ("rule", "text", "key"),
    [
        ("givenness", "I saw a dog. The dog was barking.", "dog"),
        ("contrast", "The red bicycle is fast. The blue bicycle is slow.", "bicycle"),
    ],
)
def test_a_rule_at_zero_gives_no_verdict(rule, text, key):
    off = Pipeline(accents="discourse", constants={f"discourse.{rule}": 0})
    assert last(text, key).accent is None
    assert last(text, key, off).accent is not None


def test_only_a_rising_question_has_a_low_nucleus():
    assert nucleus("Are you coming to the party?").accent == "L*"
    assert nucleus("Who is coming to the party?").accent.endswith("H*")


def test_accents_alternate_between_the_first_peak_and_the_nucleus():
    [sentence] = labelled("Seven hungry horses crossed muddy meadows.")
    sentence = sentence.replace(words=tuple(w.replace(break_index=1) for w in sentence.words))
    constants = {"discourse.spread": 0, "discourse.threshold": -50}
    accents = Pipeline(preset="even", constants=constants)._methods.accents(sentence)
    assert [accent.prominence for accent in accents] == [0.85, 0.6, 0.5, 0.6, 0.5, 0.7]


@pytest.mark.parametrize("threshold", [0, 50])
def test_every_phrase_but_a_tail_has_one_nucleus_and_every_word_a_reason(threshold):
    pipeline = Pipeline(accents="discourse", constants={"discourse.threshold": threshold})
    for sentence in labelled(PASSAGE, pipeline):
        for phrase in sentence.phrases():
            words = sentence.words[phrase.start : phrase.stop]
            nuclei = [word for word in words if ": the nucleus" in word.rule]
            assert nuclei == [word for word in words if word.accent][-1:]
            assert nuclei or all(word.rule.endswith("part of the tail") for word in words)
        assert all(word.rule not in ("", "discourse") for word in sentence.words)
        assert not any("+" in word.rule or "." in word.rule for word in sentence.words)


def test_every_number_has_an_effect():
    """The switches are tried on the manual's examples."""
    sentences = labelled(PASSAGE + " So we walked slowly along the muddy river bank.")
    sentences += labelled("Ivan hit Ted, and then Ted hit him. We're having pancakes this morning.")
    usual = [discourse(sentence) for sentence in sentences]
    names = list(constants_of(discourse))
    switches = names[names.index("tails") : names.index("first_height")]
    for name in {*names} - {*switches, *RETIRED}:
        changed = {name: 0.0 if constants_of(discourse)[name] else 1.0}
        assert [discourse(sentence, **changed) for sentence in sentences] != usual, name


@pytest.mark.parametrize("name", RETIRED)
def test_a_constant_whose_rule_is_gone_warns(name):
    with pytest.warns(ToplineWarning, match=f"discourse.{name} has no effect"):
        changed = labelled("The goose flew.", Pipeline(constants={f"discourse.{name}": 0}))
    assert changed == labelled("The goose flew.")


def test_the_reason_is_the_class_or_what_outweighed_it():
    spec = "the/DET/det/3 old/ADJ/amod/3 goose/NOUN/nsubj/4 ate/VERB/root/0 corn./NOUN/obj/4"
    strengths = {
        "word_class": {"article": -1.0, "adjective": 1.0, "noun": 1.0, "verb": 0.5},
        "word": {"old": -2.0},
        "position end": {"content word, second from the end": -1.0},
    }
    assert [(accent.label, accent.rule) for accent in discourse(parsed(spec), strengths)] == [
        (None, "article"),
        (None, "adjective, but a word that is seldom accented"),
        ("H*", "noun"),
        (None, "verb, but second from the end"),
        ("H*", "last content word: the nucleus"),
    ]


def test_the_bundled_tables_are_those_of_todays_rules():
    [sentence] = labelled("The old man came to the door.")
    cases = own_cases(sentence.words) | setting_cases(sentence.words, [0.0] * 7)
    assert cases.keys() == bundled_strengths().keys()
    for rule, own in cases.items():
        assert len({*own} & bundled_strengths()[rule].keys()) >= len({*own}) / 2, rule
    assert sum(map(len, bundled_strengths().values())) < 1000


@pytest.mark.parametrize(
    ("text", "key", "stresses"),
    [
        ("We saw thirteen men.", "thirteen", "12"),
        ("We visited Japanese gardens.", "japanese", "102"),
        ("We visited Japanese museums.", "japanese", "201"),
        ("They are Japanese.", "japanese", "201"),
    ],
)
def test_stress_moves_back_only_before_a_clash(text, key, stresses):
    [sentence] = PIPELINE.parse(text)
    words = tuple(word.replace(accent="H*" if word.content else None) for word in sentence.words)
    [word] = [w for w in shift_stress(sentence.replace(words=words)).words if w.key == key]
    assert "".join(p.symbol[-1] for p in word.phones if p.symbol[-1].isdigit()) == stresses


@pytest.mark.parametrize(
    ("pos", "forms"),
    [
        ("VERB", "buy buys buying bought"),
        ("VERB", "stop stops stopping stopped"),
        ("VERB", "hope hopes hoping hoped"),
        ("VERB", "carry carries carrying carried"),
        ("VERB", "dance dances dancing danced"),
        ("VERB", "call calls calling called"),
        ("VERB", "need needs needing needed"),
        ("VERB", "fix fixes fixing fixed"),
        ("VERB", "sing sings singing sang"),
        ("VERB", "try tries trying tried"),
        ("NOUN", "city cities city's"),
        ("NOUN", "glass glasses"),
        ("NOUN", "house houses"),
        ("NOUN", "child children"),
    ],
)
def test_inflections_share_a_stem(pos, forms):
    assert len({stem(form, pos) for form in forms.split()}) == 1


@pytest.mark.parametrize("pair", ["plan plane", "hop hope", "car care", "cap cape"])
def test_different_words_keep_different_stems(pair):
    assert len({stem(word, "NOUN") for word in pair.split()}) == 2


def test_a_homograph_in_another_sense_is_not_given():
    assert nucleus("They wind the rope in the wind.").key == "wind"
