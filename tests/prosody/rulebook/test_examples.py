"""Every rule's own examples are its tests."""

import functools
from itertools import chain

import pytest

from topline import Pipeline
from topline.exports.table import labels_and_sizes
from topline.prosody.rulebook.files import FOLDER, bundled_rules, with_file
from topline.prosody.rulebook.record import STAGES, plain

RULES = bundled_rules()
PIPELINE = Pipeline()
each_rule = pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)


@functools.cache
def read(example):
    return PIPELINE.analyze(plain(example))


def words_of(sentences):
    return [word for sentence in sentences for word in sentence.words]


def acted(rule, word):
    return rule.id in chain(*word.rules)


def marked(rule):
    """The words of the token in braces."""
    place = len(plain(rule.example.partition("{")[0]))
    words = words_of(read(rule.example))
    span = next(word.span for word in words if word.span[1] > place)
    return [word for word in words if word.span == span]


def heard(sentences):
    """What can be heard of a reading, without its reasons."""
    phones = [[phone.symbol for phone in word.phones] for word in words_of(sentences)]
    return labels_and_sizes(sentences), phones


@each_rule
def test_the_record_is_complete(rule):
    record = rule.described()
    assert rule.stage in STAGES
    assert all(record[name] for name in ("matches", "does", "source", "example"))
    assert [other.id for other in RULES].count(rule.id) == 1


@each_rule
def test_the_example_shows_the_rule_on_its_marked_word(rule):
    words = words_of(read(rule.example))
    if rule.stage == "accents":
        assert any(acted(rule, word) for word in words)
        assert [word for word in words if word.accent][-1] in marked(rule)
    else:
        assert any(acted(rule, word) for word in marked(rule))


@each_rule
def test_the_example_sounds_different_without_the_rule(rule):
    without = Pipeline(constants={f"rules.{rule.id}": "off"}).analyze(plain(rule.example))
    assert not any(acted(rule, word) for word in words_of(without))
    assert heard(without) != heard(read(rule.example))


@pytest.mark.parametrize("rule", [r for r in RULES if r.counter_example], ids=lambda rule: rule.id)
def test_the_rule_leaves_its_counter_example_alone(rule):
    assert not any(acted(rule, word) for word in words_of(read(rule.counter_example)))


@pytest.mark.parametrize("rule", [r for r in RULES if r.switch], ids=lambda rule: rule.id)
def test_its_switch_turns_it_off(rule):
    for switch in rule.switch.split():
        without = Pipeline(constants={switch: 0}).analyze(plain(rule.example))
        assert not any(acted(rule, word) for word in words_of(without))


@pytest.mark.parametrize("stage", STAGES)
def test_the_bundled_files_pass_the_checks_of_a_users_file(stage, tmp_path):
    lines = (FOLDER / f"{stage}.txt").read_text(encoding="utf-8").splitlines()
    kept = [line for line in lines if not line.startswith(("    stage:", "    switch:"))]
    (tmp_path / "copy.txt").write_text("\n".join(kept), encoding="utf-8")
    again = with_file(RULES, [], tmp_path / "copy.txt")
    assert [rule.described() for rule in again] == [rule.described() for rule in RULES]
