"""Label a sentence, and look again if it came out without a verb.

Akers & Lennig blame most of their accent errors on verbs taken for nouns or adjectives. The
treebank is full of verbless headings and signatures, so its tagger accepts a verbless reading more
readily than running prose warrants.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from topline.frontend.parser_network import Network, Scores

LEAST_VERB_PROBABILITY = 0.1
_VERBS = ("VERB", "AUX")
_MAIN_VERB_TAGS = ("VB", "VBP", "VBZ", "VBD")
_STOPS = (".", "!", "?")


class Labels(NamedTuple):
    """One word's tags, and its relation to the word at `head`."""

    pos: str
    tag: str
    dep: str
    head: int


def label_sentence(network: Network, words: Sequence[str]) -> list[Labels]:
    """Tag and parse the words."""
    scores = network.score(words)
    labels = _labels(network, scores)
    if any(word in _STOPS for word in words[-2:]) and not any(
        word.pos == "AUX" or word.tag in _MAIN_VERB_TAGS for word in labels
    ):
        columns = [pos == "VERB" and tag in _MAIN_VERB_TAGS for pos, tag in network.tags]
        chances = scores.tags[:, columns].sum(axis=1)
        if chances.max() >= LEAST_VERB_PROBABILITY:
            verb = int(chances.argmax())
            scores = network.score(words, {verb: "VERB"})
            scores.tags[verb] *= columns
            return _labels(network, scores)
    return labels


def _labels(network: Network, scores: Scores) -> list[Labels]:
    heads, deps = network.tree(scores)
    return [
        Labels(*network.tags[row], dep, head)
        for row, dep, head in zip(scores.tags.argmax(axis=1).tolist(), deps, heads, strict=True)
    ]
