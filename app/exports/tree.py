"""Each phrase's metrical tree, drawn and in brackets, with its grid and stress levels."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from topline.core.sentence import Sentence
from topline.exports.columns import columns
from topline.frontend.syntax.metrical import assign_stress, metrical_trees

if TYPE_CHECKING:
    from nltk import Tree

_NO_WRAPPING = 10**6


def tree(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in map(assign_stress, sentences):  # a notation or an edit may have left it out
        for phrase, root in zip(sentence.phrases(), metrical_trees(sentence), strict=True):
            levels = [level for i in phrase if (level := sentence.words[i].stress)]
            yield f"{root.pformat(margin=_NO_WRAPPING)}\n\n{_drawn(root)}\n{_grid(root, levels)}\n"


def _drawn(root: "Tree") -> str:
    from nltk.tree import TreePrettyPrinter

    # NLTK builds a regular expression from this width, and refuses a very large one.
    width = max(map(len, root.leaves())) + 5
    lines = TreePrettyPrinter(root).text(maxwidth=width).splitlines()
    return "".join(line.rstrip() + "\n" for line in lines)


def _grid(root: "Tree", levels: list[int]) -> str:
    marks = [["x" * (level <= row) for level in levels] for row in range(1, max(levels) + 1)]
    return columns([*marks, root.leaves()]) + "stress: " + " ".join(map(str, levels)) + "\n"
