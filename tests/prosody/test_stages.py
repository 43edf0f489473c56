"""What holds for every rule: its results are checked, and markup has the last word."""

from itertools import pairwise

import numpy as np
import pytest

from support import parsed
from topline.core.errors import RuleError
from topline.core.markup import Request, Style
from topline.core.method import Method
from topline.core.sentence import Accent, Break
from topline.frontend.syntax.metrical import assign_stress
from topline.prosody.accents.metrical import metrical
from topline.prosody.accents.stage import assign_accents
from topline.prosody.phrasing.chinks import chinks
from topline.prosody.phrasing.punctuation import punctuation
from topline.prosody.phrasing.stage import BREATH_WORDS, assign_phrases
from topline.prosody.rulebook.book import bundled_book

GOOSE = parsed(
    "Then,/ADV/advmod/4 the/DET/det/3 goose/NOUN/nsubj/4 flew/VERB/root/0/VBD "
    "to/ADP/case/7 old/ADJ/amod/7 markets./NOUN/obl/4"
)


def changed(sentence, index, **fields):
    words = list(sentence.words)
    words[index] = words[index].replace(**fields)
    return sentence.replace(words=tuple(words))


def phrased(sentence, rule=punctuation):
    return assign_stress(assign_phrases(sentence, Method("mine", rule), bundled_book()))


def accented(sentence, rule):
    return assign_accents(phrased(sentence), Method("mine", rule), bundled_book()).words


@pytest.mark.parametrize(
    ("rule", "expected"), [(punctuation, [4, 1, 1, 1, 1, 1, 4]), (chinks, [4, 1, 3, 1, 1, 1, 4])]
)
def test_simple_phrasings(rule, expected):
    assert [word.break_index for word in phrased(GOOSE, rule).words] == expected


def test_metrical_heights_follow_the_grid():
    heights = [word.prominence for word in accented(GOOSE, metrical)]
    assert [word.stress for word in phrased(GOOSE).words] == [1, None, 2, 3, None, 2, 1]
    assert heights == pytest.approx([1, 0, 2 / 3, 1 / 3, 0, 2 / 3, 1], abs=1e-3)


def test_a_rule_may_return_numbers_labels_or_accents():
    values = [0.1, None, "L+H*", True, 0, np.float32(0.5), Accent(0.3, "!H*", "mine!")]
    words = accented(GOOSE, lambda sentence: values)
    assert [word.accent for word in words] == ["L*", None, "L+H*", "H*", None, "H*", "!H*"]
    assert [word.rule for word in words[-2:]] == ["mine", "mine!"]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda sentence: 1 / 0, "mine raised ZeroDivisionError"),
        (lambda sentence: None, "mine returned None, not a list"),
        (lambda sentence: [1.0], "1 values for 7 words"),
        (lambda sentence: [float("nan")] * 7, "nan for the word 'Then'"),
        (lambda sentence: [2] * 7, "2 for the word 'Then'"),
        (lambda sentence: ["X*"] * 7, "'X\\*' for the word"),
    ],
)
def test_a_faulty_accent_rule_is_named(rule, message):
    with pytest.raises(RuleError, match=message):
        accented(GOOSE, rule)


@pytest.mark.parametrize("value", [5, "3", 2.5, Break(3, tone="up"), Break(3, pause_s=-1)])
def test_a_faulty_phrasing_rule_is_named(value):
    with pytest.raises(RuleError, match="mine returned"):
        phrased(GOOSE, lambda sentence: [value] * 7)


def test_focus_takes_the_nucleus_of_its_own_phrase_only():
    words = accented(changed(GOOSE, 3, style=Style(emphasis="moderate")), lambda s: [1.0] * 7)
    assert [word.accent for word in words] == ["H*", "H*", "H*", "L+H*", None, None, None]
    assert words[0].prominence == words[3].prominence == 1 > words[2].prominence


def test_a_requested_break_changes_that_gap_alone():
    sentence = changed(GOOSE, 0, request=Request(break_index=1))
    sentence = changed(sentence, 2, request=Request(tone="L-"))
    assert [word.break_index for word in phrased(sentence).words] == [1, 1, 3, 1, 1, 1, 4]


def test_no_rule_leaves_more_than_a_breath_without_a_break():
    sentence = parsed(" ".join(f"word/NOUN/conj/{i}" for i in range(90)))
    ends = [-1, *(i for i, word in enumerate(phrased(sentence).words) if word.break_index == 4)]
    assert all(4 <= end - start <= BREATH_WORDS for start, end in pairwise(ends))
    assert ends[-1] == 89
