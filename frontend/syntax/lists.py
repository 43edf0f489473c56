"""Lists of three or more items, of which at least two are parted by a comma."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from topline.core.sentence import Word
from topline.frontend.syntax.dependencies import extents, relation

_CONJUNCTIONS = ("and", "or")
_KINDS = {"NOUN": "thing", "NUM": "thing", "PROPN": "name", "ADJ": "quality"}
_NEVER_IN_AN_ITEM = frozenset({"AUX", "SCONJ", "CCONJ", "PRON", "ADP", "PART", "INTJ"})
_LONGEST_ITEM = 3
"""Words. Longer items are found only by the parse."""


def item_ends(words: Sequence[Word]) -> set[int]:
    """The last word of each item of a list, the last item's aside."""
    if not any("," in word.punctuation for word in words):
        return set()
    return {*_parsed(words), *_by_shape(words)}


def _parsed(words: Sequence[Word]) -> Iterator[int]:
    spans = extents(words)
    later: dict[int, list[int]] = {}
    for index, word in enumerate(words):
        if word.dep == "conj" and word.head is not None and word.head < spans[index].start:
            later.setdefault(word.head, []).append(spans[index].start - 1)
    for ends in later.values():
        first = words[ends[0]]
        # "Ham and eggs, and tea" and "ham, and eggs and tea" have two items.
        if len(ends) > 1 and "," in first.punctuation and words[ends[0] + 1].pos != "CCONJ":
            yield from (end for end in ends if "," in words[end].punctuation)
            if words[ends[-1] + 1].pos == "CCONJ":
                yield ends[-1]


def _by_shape(words: Sequence[Word]) -> Iterator[int]:
    """A parser often takes short items for appositions, so "A, B and C" also counts as it looks."""
    for last, word in enumerate(words[1:-1]):
        if word.key not in _CONJUNCTIONS or words[last].punctuation not in ("", ","):
            continue
        ends = [last]
        while (comma := _comma_before_item(words, ends[-1])) is not None:
            ends.append(comma)
        while len(ends) > 1 and words[ends[-1]].pos not in _KINDS:
            ends.pop()
        kinds = [_KINDS.get(words[end].pos) for end in ends]
        alike = all(a == b for a, b in pairwise(kinds)) and kinds[0] is not None
        # "In the morning, men and women came": the pair is a subject, and the comma is no list's.
        opens_clause = len(ends) > 1 and relation(words[ends[-2]]) == "nsubj"
        if len(ends) - opens_clause > 2 or (len(ends) - opens_clause == 2 and alike):
            yield from ends[: len(ends) - opens_clause]


def _comma_before_item(words: Sequence[Word], end: int) -> int | None:
    """The word with the comma, if the words after it up to `end` could be a short item."""
    for index in range(end, max(end - _LONGEST_ITEM, 0), -1):
        word = words[index]
        if (word.pos in _NEVER_IN_AN_ITEM and word.tag != "PRP$") or word.tag in ("VBD", "VBZ"):
            return None
        if mark := words[index - 1].punctuation:
            return index - 1 if mark == "," else None
    return None
