import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import Tree

from support import parsed
from topline.core.markup import Style
from topline.frontend.syntax.metrical import assign_stress, metrical_trees

# Pierrehumbert 1981, figures 8 and 9.
WEATHER = (
    "the/DET/det/2 region's/NOUN/nmod:poss/3 weather/NOUN/nsubj/6 was/AUX/cop/6 "
    "unusually/ADV/advmod/6 dry/ADJ/root/0"
)
WORMS = (
    "organized/VERB/root/0 on/ADP/case/4 the/DET/det/4 model/NOUN/obl/1 of/ADP/case/7 "
    "eleven/NUM/nummod/7 gallons/NOUN/nmod/4 of/ADP/case/9 worms/NOUN/nmod/7"
)


def levels(sentence):
    return [word.stress for word in assign_stress(sentence).words if word.stress]


def focused(sentence, index):
    words = list(sentence.words)
    words[index] = words[index].replace(style=Style(emphasis="moderate"))
    return sentence.replace(words=tuple(words))


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        (WEATHER, [3, 2, 2, 1]),
        (WORMS, [2, 3, 2, 3, 1]),
        ("ink/NOUN/compound/2 stain/NOUN/root/0", [1, 2]),
        ("silver/NOUN/compound/2 ring/NOUN/root/0", [2, 1]),
        ("law/NOUN/compound/2 degree/NOUN/compound/3 rules/NOUN/root/0", [1, 2, 2]),
        ("union/NOUN/compound/3 finance/NOUN/compound/3 committee/NOUN/root/0", [2, 1, 2]),
        ("for/ADP/case/2 it/PRON/root/0", [1]),
    ],
)
def test_stress_levels(spec, expected):
    assert levels(parsed(spec)) == expected


def test_the_tree_of_figure_8():
    expected = "(R (w (w the=region's) (s weather)) (s (w was=unusually) (s dry)))"
    assert metrical_trees(parsed(WEATHER)) == [Tree.fromstring(expected)]


def test_focus_overrides_the_nuclear_stress_rule():
    assert levels(focused(parsed(WEATHER), 4)) == [3, 2, 1, 2]


def test_a_focused_function_word_is_no_clitic():
    assert assign_stress(focused(parsed(WEATHER), 3)).words[3].stress == 1


@st.composite
def any_parse(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 12)))))
    heads = {order[0]: -1} | {w: draw(st.sampled_from(order[:i])) for i, w in enumerate(order) if i}
    kinds = st.sampled_from(["NOUN/compound", "NOUN/obj", "VERB/advcl", "DET/det", "PRON/obj"])
    return parsed(" ".join(f"w{i}/{draw(kinds)}/{heads[i] + 1}" for i in range(len(order))))


@given(any_parse())
def test_any_parse_gives_a_binary_tree_with_every_word_and_one_main_stress(sentence):
    (tree,) = metrical_trees(sentence)
    assert "=".join(tree.leaves()).split("=") == [word.text for word in sentence.words]
    for node in tree.subtrees(lambda node: node.height() > 2):
        assert sorted(child.label() for child in node) == ["s", "w"]
    assert levels(sentence).count(1) == 1
