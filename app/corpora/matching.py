"""Match a corpus's words with the words that Topline speaks for the same text.

The two can differ: "mr" and "mister", "ice-cream" and "ice cream", a year read in another way.
"""

import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import accumulate


def match_words(corpus: Sequence[str], spoken: Sequence[str]) -> list[range]:
    """For each corpus word, the indices of its spoken words: none, one or several."""
    theirs, ours = [letters(text) for text in corpus], [letters(text) for text in spoken]
    if theirs == ours:
        return [range(index, index + 1) for index in range(len(ours))]
    matches: list[range] = []
    for _, a, a_end, b, b_end in SequenceMatcher(None, theirs, ours, False).get_opcodes():
        shares = _share_out(theirs[a:a_end], ours[b:b_end])
        matches += [range(b + share.start, b + share.stop) for share in shares]
    return matches


def letters(text: str) -> str:
    """A word's letters and digits, in lower case and without diacritics."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.lower())))


def _share_out(theirs: Sequence[str], ours: Sequence[str]) -> list[range]:
    """Lay both stretches out on one scale, by letters, and match the words that overlap."""
    if len(theirs) == len(ours):
        return [range(index, index + 1) for index in range(len(ours))]
    if not ours or not theirs:
        return [range(0)] * len(theirs)
    our_spans, shares = _spans(ours), []
    for start, end in _spans(theirs):
        within = [i for i, (a, b) in enumerate(our_spans) if start <= (a + b) / 2 < end]
        within = within or [next(i for i, (_, b) in enumerate(our_spans) if (start + end) / 2 < b)]
        shares.append(range(within[0], within[-1] + 1))
    return shares


def _spans(texts: Sequence[str]) -> list[tuple[float, float]]:
    edges = [0, *accumulate(max(len(text), 1) for text in texts)]
    return [(edges[i] / edges[-1], edges[i + 1] / edges[-1]) for i in range(len(texts))]
