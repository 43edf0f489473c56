"""Rules A and B on English dependency parses."""

import pytest

from support import parsed
from topline.core.markup import Style
from topline.prosody.phrasing.bip import basic_pattern, bip

MANAGER = """our/PRON/nmod:poss/2 manager/NOUN/nsubj/6 mister/NOUN/compound/4 James/PROPN/appos/2
    will/AUX/aux/6 marry/VERB/root/0 my/PRON/nmod:poss/8 sister/NOUN/obj/6"""
VISITORS = """because/SCONJ/mark/3 they/PRON/nsubj/3 felt/VERB/advcl/7 excited/ADJ/xcomp/3
    all/DET/det/6 visitors/NOUN/nsubj/7 went/VERB/root/0 to/ADP/case/10 the/DET/det/10
    hall/NOUN/obl/7"""
CAKE = "John/PROPN/nsubj/2 ate/VERB/root/0 cake/NOUN/obj/2 today/NOUN/obl/2"


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        (MANAGER, "our *manager // mister *James // will marry my *sister"),
        (VISITORS, "because they felt *excited // all *visitors / went to the *hall"),
        (
            """a/DET/det/2 cat/NOUN/nsubj/8 of/ADP/case/5 pure/ADJ/amod/5 breed/NOUN/nmod/2
            is/AUX/cop/8 very/ADV/advmod/8 expensive/ADJ/root/0""",
            "a *cat of pure *breed / is very *expensive",
        ),
        (
            """mother/NOUN/nsubj/2 came/VERB/root/0 and/CCONJ/cc/4 looked/VERB/conj/2
            if/SCONJ/mark/7 I/PRON/nsubj/7 slept/VERB/ccomp/4""",
            "*mother / *came // and looked // if I *slept",
        ),
        (
            """the/DET/det/2 flat/NOUN/nsubj/6 they/PRON/nsubj/4 rent/VERB/acl:relcl/2
            is/AUX/cop/6 dear/ADJ/root/0""",
            "the *flat // they *rent // is *dear",
        ),
        (
            """he/PRON/nsubj/2 tried/VERB/root/0 to/PART/mark/4 sell/VERB/xcomp/2
            coffee/NOUN/obj/4 or/CCONJ/cc/7 tea/NOUN/conj/5""",
            "he tried to sell *coffee or *tea",
        ),
        (
            """Doctor/PROPN/nmod:desc/2 Mary/PROPN/nsubj/4 Hill/PROPN/flat/2 met/VERB/root/0
            Tom/PROPN/obj/4 Lee/PROPN/flat/5""",
            "Doctor Mary *Hill / met Tom *Lee",
        ),
        ("he/PRON/nsubj/2 is/AUX/root/0 it/PRON/obj/2", "he is it"),
    ],
)
def test_the_pattern_of_a_parse(spec, expected):
    assert " ".join(map(str, basic_pattern(parsed(spec).words, set()))) == f"{expected} //"


def levels(sentence, **constants):
    return [gap.level for gap in bip(sentence, **constants)]


def test_boundaries_become_breaks_and_haste_overlooks_them():
    assert levels(parsed(VISITORS)) == [1, 1, 1, 4, 1, 3, 1, 1, 1, 4]
    assert levels(parsed(VISITORS), rate=2) == [1] * 9 + [4]


def test_punctuation_is_a_boundary_at_any_rate_unless_switched_off():
    sentence = parsed(CAKE.replace("ate", "ate,"))
    assert levels(sentence, rate=2) == [1, 4, 1, 4]
    assert levels(sentence, punctuation=False) == [3, 1, 3, 4]


@pytest.mark.parametrize(("place", "expected"), [(0, [2, 1, 1, 4]), (1, [3, 2, 1, 4])])
def test_nothing_after_a_focus_is_salient(place, expected):
    sentence = parsed(CAKE)
    words = list(sentence.words)
    words[place] = words[place].replace(style=Style(emphasis="strong"))
    assert levels(sentence.replace(words=tuple(words))) == expected
