from itertools import product

import numpy as np
import pytest

from topline.frontend.parser.trees import best_tree, is_projective_tree


def projective_by_definition(heads):
    def ancestors(word):
        found = []
        while word and word not in found:
            found.append(word)
            word = heads[word - 1]
        return [*found, word]

    words = range(1, len(heads) + 1)
    return (
        heads.count(0) == 1
        and all(ancestors(word)[-1] == 0 for word in words)
        and all(
            head in ancestors(between)
            for word, head in enumerate(heads, 1)
            for between in range(min(word, head) + 1, max(word, head))
        )
    )


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5])
def test_the_search_finds_the_best_of_all_projective_trees(length):
    candidates = [list(heads) for heads in product(range(length + 1), repeat=length)]
    trees = [heads for heads in candidates if projective_by_definition(heads)]
    assert [heads for heads in candidates if is_projective_tree(heads)] == trees
    random = np.random.default_rng(length)
    for _ in range(30):
        arcs = random.normal(size=(length + 1, length + 1)).astype(np.float32)
        best = max(trees, key=lambda heads: arcs[range(1, length + 1), heads].sum())
        assert best_tree(arcs) == best
