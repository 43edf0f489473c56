"""Label a sentence, and look again if it came out without a verb.

Akers & Lennig blame most of their accent errors on verbs taken for nouns or adjectives. The
treebank is full of verbless headings and signatures, so its tagger accepts a verbless reading more
readily than running prose warrants.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.frontend.parser.network import Network, Scores

LEAST_VERB_PROBABILITY = 0.1
_MAIN_VERB_TAGS = ("VB", "VBP", "VBZ", "VBD")
_STOPS = (".", "!", "?")


class Labels(NamedTuple):
    """One word's tags, and its relation to the word at `head`."""

    pos: str
    tag: str
    dep: str
    head: int


def label_sentences(network: Network, sentences: Sequence[Sequence[str]]) -> list[list[Labels]]:
    """Tag and parse each sentence's words."""
    scores = network.score(sentences)
    main_verb = np.array([pos == "VERB" and tag in _MAIN_VERB_TAGS for pos, tag in network.tags])
    auxiliary = np.array([pos == "AUX" for pos, _ in network.tags])
    verbs = {}
    for index, (words, first) in enumerate(zip(sentences, scores, strict=True)):
        stopped = any(word in _STOPS for word in words[-2:])
        if stopped and not (main_verb | auxiliary)[first.tags.argmax(axis=1)].any():
            chances = first.tags[:, main_verb].sum(axis=1)
            if chances.max() >= LEAST_VERB_PROBABILITY:
                verbs[index] = int(chances.argmax())
    again = network.score([sentences[index] for index in verbs], verbs=list(verbs.values()))
    for (index, verb), second in zip(verbs.items(), again, strict=True):
        second.tags[verb] *= main_verb
        scores[index] = second
    return [_labels(network, final) for final in scores]


def _labels(network: Network, scores: Scores) -> list[Labels]:
    heads, deps = network.tree(scores)
    tags = [network.tags[int(row)] for row in scores.tags.argmax(axis=1)]
    return [Labels(*pair, dep, head) for pair, dep, head in zip(tags, deps, heads, strict=True)]
