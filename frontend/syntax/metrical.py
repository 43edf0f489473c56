"""Metrical trees and grids (Liberman & Prince 1977, as in Pierrehumbert 1981, section III).

A phrase's tree is binary, and of two sisters one is strong (s) and one weak (w). Function words
are cliticised, so they are no leaves of their own. The right sister is strong (the Nuclear Stress
Rule), except in a compound or against a focus. A word's level is 1 plus the w nodes above it.

The papers start from a constituent tree. Ours is made from the dependency parse: a head joins
its compound modifiers, then its right dependents, then its left ones, each from the inside out.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from topline.core.sentence import Sentence, Word
from topline.frontend.syntax.compounds import is_left_stressed
from topline.frontend.syntax.dependencies import ancestors
from topline.frontend.syntax.focus import foci

if TYPE_CHECKING:
    from nltk import Tree

CLITIC_JOINT = "="
_LONGEST_EVEN_RUN = 2
"""3 2 2 1 stands as it is; three or more equal levels in a row must alternate."""


class _Branch(NamedTuple):
    left: "_Node"
    right: "_Node"
    left_strong: bool


_Node = _Branch | int


def assign_stress(sentence: Sentence) -> Sentence:
    """Give each word of a phrased sentence its level in its phrase's grid."""
    levels: dict[int, int] = {}
    for root in _roots(sentence):
        levels |= _alternate(_levels(root, 1))
    words = tuple(word.replace(stress=levels.get(i)) for i, word in enumerate(sentence.words))
    return sentence.replace(words=words)


def cyclic_stress(sentence: Sentence) -> dict[int, int]:
    """Chomsky & Halle's level for each leaf: every cycle lowers all stresses but the main one."""

    def cycle(node: _Node) -> dict[int, int]:
        if isinstance(node, int):
            return {node: 1}
        weak, strong = (node.right, node.left) if node.left_strong else (node.left, node.right)
        lowered = {index: level + 1 for index, level in cycle(weak).items()}
        return lowered | {index: level + (level > 1) for index, level in cycle(strong).items()}

    return {index: level for root in _roots(sentence) for index, level in cycle(root).items()}


def metrical_trees(sentence: Sentence) -> list["Tree"]:
    """One NLTK tree for each phrase, rooted in R. A leaf is a word with its clitics: "the=cat"."""
    from nltk import Tree

    def convert(node: _Node, label: str, leaves: dict[int, str]) -> Tree:
        if isinstance(node, int):
            return Tree(label, [leaves[node]])
        left, right = "sw" if node.left_strong else "ws"
        return Tree(label, [convert(node.left, left, leaves), convert(node.right, right, leaves)])

    return [
        convert(root, "R", _with_clitics(sentence.words, phrase, list(_levels(root, 1))))
        for phrase, root in zip(sentence.phrases(), _roots(sentence), strict=True)
    ]


def _roots(sentence: Sentence) -> list[_Node]:
    words = sentence.words
    lineages = [[index, *ancestors(words, index)] for index in range(len(words))]
    roots = []
    for phrase in sentence.phrases():
        focused = foci(words, phrase)
        leaves = [index for index in phrase if words[index].content or index in focused]
        root = _build(words, lineages, leaves or [_stand_in(words, phrase)])
        roots.append(_refocus(root, focused[-1]) if focused else root)
    return roots


def _stand_in(words: Sequence[Word], phrase: range) -> int:
    """The word that bears the stress of a phrase of function words: "there it IS", "FOR it"."""
    return next((i for i in reversed(phrase) if words[i].key != "it"), phrase[-1])


def _build(words: Sequence[Word], lineages: Sequence[list[int]], leaves: list[int]) -> _Node:
    """The tree over `leaves`. A lineage is a word followed by its ancestors."""
    if len(leaves) == 1:
        return leaves[0]
    head = min(reversed(leaves), key=lambda index: len(lineages[index]))
    shared = set(lineages[head])

    def constituent(index: int) -> int:
        return next((i for i in reversed(lineages[index]) if i not in shared), index)

    place = leaves.index(head)
    before = [list(group) for _, group in groupby(leaves[:place], constituent)]
    after = [list(group) for _, group in groupby(leaves[place + 1 :], constituent)]

    node: _Node = head
    while before and words[before[-1][-1]].dep == "compound":
        modifier = before.pop()
        # In a compound the right sister is strong only if it branches.
        left_strong = node == head and is_left_stressed(words[modifier[-1]], words[head])
        node = _Branch(_build(words, lineages, modifier), node, left_strong)
    for group in after:
        node = _Branch(node, _build(words, lineages, group), False)
    for group in reversed(before):
        node = _Branch(_build(words, lineages, group), node, False)
    return node


def _refocus(node: _Node, focus: int) -> _Node:
    """Make every node above the focus strong."""
    if isinstance(node, int):
        return node
    if focus in _levels(node.left, 1):
        return _Branch(_refocus(node.left, focus), node.right, True)
    return _Branch(node.left, _refocus(node.right, focus), False)


def _levels(node: _Node, level: int) -> dict[int, int]:
    if isinstance(node, int):
        return {node: level}
    left, right = (level, level + 1) if node.left_strong else (level + 1, level)
    return _levels(node.left, left) | _levels(node.right, right)


def _alternate(levels: dict[int, int]) -> dict[int, int]:
    """Liberman's alternation: 2 2 2 2 1 becomes 2 3 2 3 1."""
    grid = dict(levels)
    for _, group in groupby(levels, levels.__getitem__):
        run = list(group)
        if len(run) > _LONGEST_EVEN_RUN:
            for index in run[1::2]:
                grid[index] += 1
    return grid


def _with_clitics(words: Sequence[Word], phrase: range, hosts: list[int]) -> dict[int, str]:
    """A clitic leans on the next host, unless it is last or completes the word before it."""
    groups: dict[int, list[str]] = {host: [] for host in hosts}
    host = hosts[0]
    for index in phrase:
        word = words[index]
        enclitic = index not in groups and word.head == host and word.dep in ("obj", "iobj")
        if index > host and not enclitic:
            host = next((later for later in hosts if later >= index), hosts[-1])
        groups[host].append(word.text)
    return {host: CLITIC_JOINT.join(texts) for host, texts in groups.items()}
