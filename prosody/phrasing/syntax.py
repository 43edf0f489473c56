"""Phrasing from the parse."""

from topline.core.sentence import Break, Sentence
from topline.frontend.dependencies import extents, relation
from topline.prosody.phrasing.punctuation import punctuation

_CLAUSES = frozenset({"advcl", "ccomp", "parataxis", "conj", "acl"})


def syntax(sentence: Sentence, *, shortest_words: int = 4) -> list[Break]:
    """Punctuation, and the edges of clauses and heavy subjects where both sides are long enough."""
    words, breaks = sentence.words, punctuation(sentence)
    joints = {}
    for word, extent in zip(words, extents(words), strict=True):
        if relation(word) in _CLAUSES and word.pos == "VERB":
            joints[extent.start - 1] = "clause"
        elif relation(word) == "nsubj" and len(extent) > shortest_words:
            joints[extent.stop - 1] = "heavy subject"
    for index, rule in sorted(joints.items()):
        near = breaks[max(0, index - shortest_words + 1) : index + shortest_words]
        if index >= shortest_words - 1 and all(gap.level < 3 for gap in near):
            breaks[index] = Break(3, rule)
    return breaks
