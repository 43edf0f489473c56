"""Which words a writer's emphasis puts in focus."""

from collections.abc import Sequence
from itertools import groupby

from topline.core.sentence import Word


def is_emphasised(word: Word) -> bool:
    return word.style.emphasis in ("strong", "moderate")


def foci(words: Sequence[Word], phrase: range) -> list[int]:
    """In each emphasised stretch of a phrase, its last content word, or else its last word."""
    found = []
    for emphasised, group in groupby(phrase, lambda index: is_emphasised(words[index])):
        if emphasised:
            stretch = list(group)
            found.append(next((i for i in reversed(stretch) if words[i].content), stretch[-1]))
    return found
