"""Chinks 'n chunks (Liberman & Church 1992).

A phrase is a run of function words (chinks) and then a run of content words (chunks). That tensed
verbs are chinks and object pronouns chunks is how the method is usually told; we have not checked
it against the paper.
"""

from topline.core.sentence import Break, Sentence, Word
from topline.prosody.phrasing.punctuation import punctuation

_TENSED = frozenset({"VBD", "VBP", "VBZ"})
_OBJECT_PRONOUNS = frozenset({"me", "you", "him", "her", "it", "us", "them"})


def chinks(sentence: Sentence, *, tensed_verbs_are_chinks: bool = True) -> list[Break]:
    """A phrase ends at punctuation, and wherever a function word follows a content word."""

    def is_chunk(word: Word) -> bool:
        if word.key in _OBJECT_PRONOUNS and word.dep in ("obj", "iobj", "obl", "nmod"):
            return True
        return word.content and not (tensed_verbs_are_chinks and word.tag in _TENSED)

    chunks = [is_chunk(word) for word in sentence.words]
    breaks = punctuation(sentence)
    for index in range(len(breaks) - 1):
        if breaks[index].level < 3 and chunks[index] and not chunks[index + 1]:
            breaks[index] = Break(3, "chink after chunk")
    return breaks
