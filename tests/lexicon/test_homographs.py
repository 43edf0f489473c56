import csv

import pytest

from support import parsed
from topline import Pipeline
from topline.core.errors import InputError
from topline.core.markup import Request
from topline.lexicon.dictionary import table_rows
from topline.lexicon.homographs import senses
from topline.lexicon.pronounce import Lexicon
from training import homographs as training


def word_of(spec, index):
    return Lexicon().pronounce(parsed(spec)).words[index]


def phones_of(word):
    return " ".join(phone.symbol for phone in word.phones)


def test_the_senses_are_those_of_the_corpus(shared_data):
    with (shared_data / "homographs" / "wordids.tsv").open(encoding="utf-8") as file:
        ids = {(row["homograph"], row["wordid"]) for row in csv.DictReader(file, delimiter="\t")}
    assert {(word, sense.id) for word in senses() for sense in senses()[word]} == ids


def test_each_sense_sounds_different_and_each_cue_has_a_sense():
    assert len(senses()) == 162
    for each in senses().values():
        assert len({sense.phones for sense in each}) == len(each) > 1
    ids = {sense.id for each in senses().values() for sense in each}
    assert {name for name, _ in table_rows("homograph_cues.tsv")} <= ids


def test_a_clear_parse_decides_between_noun_and_verb():
    verb = "They/PRON/nsubj/3/PRP will/AUX/aux/3/MD {}/VERB/root/0/VB it./PRON/obj/3/PRP"
    noun = "The/DET/det/2/DT {}/NOUN/nsubj/3/NN arrived./VERB/root/0/VBD"
    for key, each in senses().items():
        by_class = {sense.classes: sense.id for sense in each}
        if by_class.keys() == {("noun",), ("verb",)} and not key.endswith("s"):
            assert word_of(verb.format(key), 2).sense == by_class["verb",]
            assert word_of(noun.format(key), 1).sense == by_class["noun",]


def test_tense_is_told_from_the_sentence():
    sentences = Pipeline().parse("We read daily. She has read it.")
    chosen = [word.sense for sentence in sentences for word in sentence.words if word.sense]
    assert chosen == ["read_present", "read_past"]


def test_held_out_everyday_sentences():
    rows = list(training.everyday(training.EVERYDAY_HELD_OUT))
    right = training.count_right(training.parsed(rows), None)
    assert right / len(rows) >= 0.93


@pytest.mark.parametrize(
    ("spec", "index", "phones"),
    [
        ("The/DET/det/2/DT records/NOUN/root/0/NNS", 1, "R EH1 K ER0 D Z"),
        ("He/PRON/nsubj/2/PRP records/VERB/root/0/VBZ it/PRON/obj/2/PRP", 1, "R AH0 K AO1 R D Z"),
        ("The/DET/det/2/DT houses/NOUN/root/0/NNS", 1, "HH AW1 Z IH0 Z"),
        ("My/PRON/nmod:poss/2/PRP$ résumé/VERB/root/0/VB", 1, "R EH1 Z AH0 M EY2"),
        ("survey/NOUN/root/0/NN", 0, "S ER1 V EY2"),
        ("surveys/VERB/root/0/VBZ", 0, "S ER0 V EY1 Z"),
        ("addresses/VERB/root/0/VBZ", 0, "AH0 D R EH1 S IH0 Z"),
        ("dogged/ADJ/root/0/JJ", 0, "D AO1 G IH0 D"),
        ("misread/VERB/root/0/VBD", 0, "M IH0 S R EH1 D"),
        ("used/VERB/root/0/VBD to/PART/mark/3/TO sing/VERB/xcomp/1/VB", 0, "Y UW1 S T"),
        ("used/ADJ/root/0/JJ to/ADP/case/3/IN it/PRON/obl/1/PRP", 0, "Y UW1 S T"),
        (
            "is/AUX/aux:pass/2/VBZ used/VERB/root/0/VBN to/PART/mark/4/TO cut/VERB/advcl/2/VB",
            1,
            "Y UW1 Z D",
        ),
        ("the/DET/det/2/DT US/PROPN/root/0/NNP", 1, "Y UW2 EH1 S"),
        ("HELP/VERB/root/0/VB US/PROPN/obj/1/NNP", 1, "AH1 S"),
    ],
)
def test_other_words_that_depend_on_the_parse(spec, index, phones):
    assert phones_of(word_of(spec, index)) == phones


def asked(text, **request):
    sentence = parsed(f"{text}/NOUN/root/0/NN")
    word = sentence.words[0].replace(request=Request(**request))
    return Lexicon().pronounce(sentence.replace(words=(word,))).words[0]


def test_a_requested_sense_wins_and_requested_phones_win_over_that():
    assert phones_of(asked("desert", sense="desert_vrb")) == "D IH0 Z ER1 T"
    word = asked("bass", sense="bass", phones=("B", "AE1", "S"))
    assert (phones_of(word), word.sense) == ("B AE1 S", "bass_corp")


@pytest.mark.parametrize(
    ("text", "request_", "message"),
    [
        ("read", {"sense": "past"}, "use read_past or read_present"),
        ("goose", {"sense": "bird"}, "'goose' is no homograph"),
        ("goose", {"phones": ("G", "UW")}, "'UW' is no phone"),
    ],
)
def test_a_bad_request_is_named(text, request_, message):
    with pytest.raises(InputError, match=message):
        asked(text, **request_)
