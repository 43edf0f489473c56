import numpy as np
import pytest

from topline.frontend.parser.network import Scores
from topline.frontend.parser.second_look import label_sentences


class FixedNetwork:
    """Gives each word a fixed chance of being a verb, and roots the tree in a declared verb."""

    tags = (("NOUN", "NN"), ("VERB", "VBP"))

    def __init__(self, **chances):
        self.chances = chances

    def score(self, sentences, *, verbs=()):
        found = []
        for index, words in enumerate(sentences):
            chances = np.array([self.chances.get(word, 0.0) for word in words])
            root = verbs[index] if verbs else 0
            found.append(Scores(np.stack([1 - chances, chances], axis=1), root, None, None))
        return found

    def tree(self, scores):
        return [scores.arcs] * len(scores.tags), ["dep"] * len(scores.tags)


@pytest.mark.parametrize(
    ("text", "tags", "root"),
    [
        ("ships anchor .", "NN VBP NN", 1),
        ("ships anchor", "NN NN", 0),
        ("ships hull .", "NN NN NN", 0),
        ("sink anchor .", "VBP NN NN", 0),
    ],
    ids=["verbless sentence", "heading", "no likely verb", "has a verb"],
)
def test_only_a_verbless_sentence_is_parsed_again_around_its_likeliest_verb(text, tags, root):
    network = FixedNetwork(anchor=0.4, hull=0.001, ships=0.002, sink=0.9)
    _, labels = label_sentences(network, [["hull", "."], text.split()])
    assert [word.tag for word in labels] == tags.split()
    assert labels[0].head == root
