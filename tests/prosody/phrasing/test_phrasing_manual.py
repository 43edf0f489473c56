"""docs/phrasing.md lists every rule in its order, and each example does what it shows."""

import re
from pathlib import Path

import pytest

from topline import Pipeline
from topline.exports.table import explained
from topline.prosody.phrasing.edge_tones import TUNES, tone_reasons
from topline.prosody.phrasing.joints import Joints
from topline.prosody.phrasing.rules import BY_SIZE, MINOR, RULES, first_rules, needed_sizes

PAGE = (Path(__file__).parents[3] / "docs" / "phrasing.md").read_text(encoding="utf-8")
BREAKS = re.findall(r"^\| (.+?) \| (always|never|if large) \| (.+) \|$", PAGE, re.MULTILINE)
TONES = re.findall(r"^\| (.+?) \| (\S+%) \| (\S+-) \| (.+) \|$", PAGE, re.MULTILINE)
PIPELINE = Pipeline()


def labelled(before, after):
    """The sentence, and the index of the last word of `before`."""
    (sentence,) = map(PIPELINE.label, PIPELINE.parse(before + after))
    return sentence, sum(word.span[0] < len(before) for word in sentence.words) - 1


def test_every_break_rule_is_listed_in_order_and_has_a_size():
    def kind(rule):
        return "if large" if rule.level == BY_SIZE else "always" if rule.level >= MINOR else "never"

    assert [row[:2] for row in BREAKS] == [(rule.name, kind(rule)) for rule in RULES]
    assert list(needed_sizes()) == [rule.name for rule in RULES]


def test_every_tune_is_listed():
    listed = {(tune.reason.partition(":")[0], tune.major, tune.minor) for tune in TUNES}
    assert {row[:3] for row in TONES} == listed


@pytest.mark.parametrize(("name", "example"), [(row[0], row[2]) for row in BREAKS])
def test_break_example(name, example):
    before, mark, after = re.split(r"([/~]) ?", example)
    sentence, index = labelled(before, after)
    word = sentence.words[index]
    assert list(first_rules(Joints(sentence)))[index].name == name
    assert (word.break_index >= 3) == (mark == "/")
    if mark == "/" or word.punctuation:
        assert word.break_rule.partition(":")[0] == name


@pytest.mark.parametrize(("name", "example"), [(row[0], row[3]) for row in TONES])
def test_tone_example(name, example):
    before, tone, after = re.split(r"[][]", example)
    sentence, index = labelled(before, after)
    assert sentence.words[index].tone == tone
    assert tone_reasons(sentence.words)[index].partition(":")[0] == name


def test_a_tone_that_no_rule_chose_is_explained_as_such():
    (sentence,) = Pipeline(tune="continuation").analyze("It rained.")
    assert "chosen by markup, a tune" in "".join(explained([sentence]))
