import json

import pytest

from topline import InputError, Pipeline
from topline.prosody.phrasing.strength import load_weights


def phrased(text, **constants):
    """The words, with | after a break of 3 and || after one of 4."""
    pipeline = Pipeline(constants={f"syntax.{name}": value for name, value in constants.items()})
    (sentence,) = pipeline.analyze(text)
    marks = {3: " |", 4: " ||"}
    return " ".join(w.text + marks.get(w.break_index, "") for w in sentence.words)[:-3]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The cat sat on the mat.", "The cat sat on the mat"),
        ("After the storm, we went home.", "After the storm || we went home"),
        ("We bought apples, pears, and plums.", "We bought apples | pears | and plums"),
        ("If you want to come you must ask.", "If you want to come | you must ask"),
        (
            "While she was reading the phone began to ring.",
            "While she was reading | the phone began to ring",
        ),
        ("It was a big, red ball.", "It was a big red ball"),
        ("Come here, Mary.", "Come here Mary"),
        ("Mary, come here.", "Mary || come here"),
        ("It works, doesn't it?", "It works || doesn't it"),
        ("Is it red or green?", "Is it red | or green"),
        ("Why does it rain or snow?", "Why does it rain or snow"),
        ("Is there any salt or pepper?", "Is there any salt or pepper"),
        ('"Sit down," she said.', "Sit down she said"),
        ("The key (a small one) fits.", "The key || a small one || fits"),
        ("My aunt, who lives in Rome, paints.", "My aunt || who lives in Rome || paints"),
        ("I met the aunt who lives in Rome.", "I met the aunt who lives in Rome"),
    ],
)
def test_constructions(text, expected):
    assert phrased(text) == expected


@pytest.mark.parametrize(
    ("text", "joint"),
    [
        (
            "The members of the committee on foreign trade and shipping were asked to sign a "
            "letter of protest.",
            "shipping |",
        ),
        (
            "The farmers had gathered all of the harvest before the rain but the barn was too "
            "small to hold it.",
            "rain |",
        ),
        ("Which is faster, the train or the bus?", "train |"),
        ("Your package will arrive tomorrow between 9 and 11 a.m.", "nine and"),
        ("My neighbour, a doctor, keeps bees.", "neighbour |"),
    ],
)
def test_long_parts_are_split_at_their_joint(text, joint):
    assert joint in phrased(text)


def test_a_number_is_never_split():
    assert "|" not in phrased("It was 123,456,789.")


def test_the_stronger_break_has_the_longer_pause():
    (sentence,) = Pipeline(preset="even").analyze(
        "After the long winter, would you like soup or salad?"
    )
    pauses = {
        word.break_index: following.start_s - word.end_s
        for word, following in zip(sentence.words, sentence.words[1:], strict=False)
    }
    assert pauses[4] > 0.1 > pauses[3] >= pauses[1] == 0


def test_the_rule_for_relatives_has_a_switch():
    text = "My aunt, who paints, is here."
    assert phrased(text, minor=0.99, major=0.99).startswith("My aunt || who")
    assert phrased(text, minor=0.99, major=0.99, relatives=False).startswith("My aunt who")


def test_a_user_can_override_one_weight(tmp_path):
    path = tmp_path / "mine.json"
    path.write_text(json.dumps({"version": 1, "weights": {"light subject": 9}}))
    assert phrased("The elephant sat on the mat.", weights=str(path)).startswith("The elephant |")
    (tmp_path / "bad.json").write_text("[]")
    with pytest.raises(InputError, match="holds no phrasing weights"):
        phrased("The cat sat.", weights=str(tmp_path / "bad.json"))


@pytest.mark.parametrize(
    ("text", "tones"),
    [
        ("It rained.", ["L-L%"]),
        ("What a day it was!", ["L-L%"]),
        ("After lunch, it rained.", ["L-H%", "L-L%"]),
        ("It rained; we stayed.", ["L-L%", "L-L%"]),
        ("We bought apples, pears, and plums.", ["H-", "H-", "L-L%"]),
        ("Did it rain?", ["H-H%"]),
        ("Where did it rain?", ["L-L%"]),
        ("Did it rain or snow?", ["H-", "L-L%"]),
        ("Did it rain for a day or two?", ["H-H%"]),
        ("It rained, didn't it?", ["L-L%", "H-H%"]),
        ('"Did it rain?" she asked.', ["H-H%", "L-L%"]),
        ('"It rained," she said.', ["L-L%"]),
        ("It rained, Mary.", ["L-L%"]),
        ("Did it rain, Mary?", ["H-H%"]),
        ('"It rained," she said, "so we stayed."', ["L-H%", "L-L%"]),
        ("We bought apples, pears and plums.", ["H-", "H-", "L-L%"]),
        ("Is it red, blue or green?", ["H-", "H-", "L-L%"]),
    ],
)
def test_tunes(text, tones):
    (sentence,) = Pipeline().analyze(text)
    assert [word.tone for word in sentence.words if word.tone] == tones


@pytest.mark.parametrize(
    "options", [{"constants": {"syntax.tails": False}}, {"phrasing": "punctuation"}]
)
@pytest.mark.parametrize(
    ("text", "accent"), [("Are you ready, sir?", "H"), ("Shut the gate, Tom.", "L")]
)
def test_a_tail_that_is_a_phrase_of_its_own_shares_the_tune(options, text, accent):
    (sentence,) = Pipeline(**options).analyze(text)
    host, tail = [word.tone for word in sentence.words if word.tone]
    assert tail == f"{accent}-{accent}%"
    assert tail.startswith(host)


def weighed(tmp_path, text, weights):
    path = tmp_path / f"{len(list(tmp_path.iterdir()))}.json"
    path.write_text(json.dumps({"version": 1, "weights": weights}))
    return phrased(text, weights=str(path))


@pytest.mark.parametrize(
    "name", ["word: | on", "tags: VBD | IN", "before a preposition", "complement"]
)
def test_a_weight_may_name_a_word_tags_a_cue_or_a_rule(tmp_path, name):
    assert "sat |" in weighed(tmp_path, "The elephant sat on the sofa.", {name: 9})


def test_a_usual_weight_changes_nothing_and_a_low_one_takes_breaks_away(tmp_path):
    text = "The members of the committee on foreign trade were asked to sign a letter."
    assert "|" in phrased(text)
    assert weighed(tmp_path, text, {"any gap": load_weights()["any gap"]}) == phrased(text)
    assert "|" not in weighed(tmp_path, text, {"any gap": -12})


def test_a_whole_model_takes_the_place_of_the_sizes(tmp_path):
    model = dict.fromkeys(load_weights(), 0) | {"any gap": -2, "word: | on": 1.5}
    text = "The members of the committee on foreign trade were asked to sign a letter."
    assert weighed(tmp_path, text, model) == text[:-1].replace(" on", " | on")
