"""Questions that rules ask of a sentence's dependency parse."""

from collections.abc import Sequence

from topline.core.sentence import Word


def relation(word: Word) -> str:
    """The word's relation to its head without a subtype: "nmod" for "nmod:poss"."""
    return word.dep.partition(":")[0]


def children(words: Sequence[Word]) -> list[list[int]]:
    """The indices of each word's dependents, in order."""
    found: list[list[int]] = [[] for _ in words]
    for index, word in enumerate(words):
        if word.head is not None:
            found[word.head].append(index)
    return found


def ancestors(words: Sequence[Word], index: int) -> list[int]:
    """The word's head, that word's head, and so on up to the root."""
    chain: list[int] = []
    head = words[index].head
    while head is not None and len(chain) < len(words):
        chain.append(head)
        head = words[head].head
    return chain


def extents(words: Sequence[Word]) -> list[range]:
    """The stretch of words that each word heads, itself included."""
    first, last = list(range(len(words))), list(range(len(words)))
    for index in range(len(words)):
        for head in ancestors(words, index):
            if index < first[head]:
                first[head] = index
            elif index > last[head]:
                last[head] = index
    return [range(start, end + 1) for start, end in zip(first, last, strict=True)]
