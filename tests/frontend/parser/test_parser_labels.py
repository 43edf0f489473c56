"""ClearNLP trees, built by hand as `word/TAG/dep/head` with heads from 1, become UD trees."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from topline.frontend.parser.labels import RENAMED, Node, to_universal

CASES = {
    "prepositions under a verb and a noun": (
        "Sit/VB/ROOT/0 on/IN/prep/1 bags/NNS/pobj/2 of/IN/prep/3 sand/NN/pobj/4",
        "root/0 case/3 obl/1 case/5 nmod/3",
    ),
    "fixed preposition": (
        "Leave/VB/ROOT/0 because/IN/prep/1 of/IN/pcomp/2 rain/NN/pobj/2",
        "root/0 case/4 fixed/2 obl/1",
    ),
    "stacked prepositions": (
        "Run/VB/ROOT/0 out/IN/prep/1 of/IN/prep/2 town/NN/pobj/3",
        "root/0 case/4 case/4 obl/1",
    ),
    "preposition with a clause": (
        "Leave/VB/ROOT/0 without/IN/prep/1 paying/VBG/pcomp/2",
        "root/0 mark/3 advcl/1",
    ),
    "copula": (
        "Today/NN/npadvmod/3 it/PRP/nsubj/3 is/VBZ/ROOT/0 not/RB/neg/3 rain/NN/attr/3",
        "obl:unmarked/5 nsubj/5 cop/5 advmod/5 root/0",
    ),
    "copula with a place": (
        "It/PRP/nsubj/2 was/VBD/ROOT/0 in/IN/prep/2 bed/NN/pobj/3",
        "nsubj/4 cop/4 case/4 root/0",
    ),
    "fronted place": (
        "Where/WRB/advmod/2 is/VBZ/ROOT/0 it/PRP/nsubj/2",
        "root/0 cop/1 nsubj/1",
    ),
    "copula with a clause": (
        "Plans/NNS/nsubj/2 are/VBP/ROOT/0 to/TO/aux/4 go/VB/xcomp/2",
        "nsubj:outer/4 cop/4 mark/4 root/0",
    ),
    "there is": (
        "There/EX/expl/2 is/VBZ/ROOT/0 hope/NN/attr/2",
        "expl/2 root/0 nsubj/2",
    ),
    "chain of conjuncts": (
        "figs/NNS/ROOT/0 ,/,/punct/1 nuts/NNS/conj/1 and/CC/cc/3 dates/NNS/conj/3",
        "root/0 punct/3 conj/1 cc/5 conj/1",
    ),
    "passive": (
        "It/PRP/nsubjpass/3 was/VBD/auxpass/3 seen/VBN/ROOT/0 by/IN/agent/3 us/PRP/pobj/4",
        "nsubj:pass/3 aux:pass/3 root/0 case/5 obl:agent/3",
    ),
    "small clause, particle and possessive": (
        "Let/VB/ROOT/0 my/PRP$/poss/3 dog/NN/nsubj/4 lie/VB/ccomp/1 down/RP/prt/4",
        "root/0 nmod:poss/3 obj/1 xcomp/1 compound:prt/4",
    ),
    "two roots": (
        "Go/VB/ROOT/0 stay/VB/ROOT/0",
        "root/0 parataxis/1",
    ),
    "UD already, with nested conjuncts": (
        "tea/NN/ROOT/0 or/CC/cc/3 milk/NN/conj/1 and/CC/cc/5 honey/NN/conj/3",
        "root/0 cc/3 conj/1 cc/5 conj/3",
    ),
}


@pytest.mark.parametrize(("clear", "universal"), CASES.values(), ids=CASES)
def test_trees_are_restructured(clear, universal):
    items = [item.split("/") for item in clear.split()]
    nodes = [
        Node(text, "", tag, dep, int(head) - 1 if int(head) else index)
        for index, (text, tag, dep, head) in enumerate(items)
    ]
    to_universal(nodes)
    found = [f"{node.dep}/{(node.head + 1) * (node.head != i)}" for i, node in enumerate(nodes)]
    assert " ".join(found) == universal


@given(st.data())
def test_any_tree_stays_one_tree_with_ud_labels(data):
    deps = [*RENAMED, "nsubj", "npadvmod", "compound", "ccomp", "cc", "expl"]
    deps += ["prep", "pobj", "pcomp", "conj"] * 4
    words = [("is", "VBZ"), ("of", "IN"), ("Ann", "NNP"), ("go", "VB"), (",", ",")]
    order = data.draw(st.permutations(range(12)))
    nodes = {}
    for rank, index in enumerate(order):
        text, tag = data.draw(st.sampled_from(words))
        head = order[data.draw(st.integers(0, max(rank - 1, 0)))]
        dep = data.draw(st.sampled_from(deps)) if rank else "ROOT"
        nodes[index] = Node(text, "", tag, dep, head, text == "Ann")
    nodes = [nodes[index] for index in range(12)]
    to_universal(nodes)
    (root,) = [index for index, node in enumerate(nodes) if node.dep == "root"]
    for index, node in enumerate(nodes):
        assert node.dep not in {*RENAMED, "prep", "npadvmod"}
        for _ in nodes:
            index = nodes[index].head
        assert index == root
