"""A sentence's words, after those that were said just before it."""

from collections.abc import Sequence

from topline.core.sentence import Sentence, Word
from topline.prosody.accents.discourse.stems import lexeme

FRESH_WORDS = 10
"""Earlier sentences are fresh in the mind until they add up to this many words."""

_NEW_CLAUSE = frozenset({"but", "whereas", "while", "because", "although"})


class History:
    """The fresh words and then the sentence's own, which begin at `start`, under one numbering."""

    def __init__(self, sentence: Sentence) -> None:
        self.words: list[Word] = []
        self.clause_of: list[range] = []
        """For each word, the stretch between punctuation marks or conjunctions that it is in."""
        for words in (*_fresh(sentence), sentence.words):
            self.start = len(self.words)
            self._add(words)
        self.keys = [word.text.lower() for word in self.words]
        self.stems = [lexeme(word) for word in self.words]
        self.mentions: dict[int, list[int]] = {}
        """For each repeated content word of the sentence, where it was said, the latest first."""
        said: dict[str, list[int]] = {}
        for index, word in enumerate(self.words):
            if word.content:
                earlier = said.get(self.stems[index], [])
                if earlier and index >= self.start:
                    self.mentions[index] = earlier
                said[self.stems[index]] = [index, *earlier[:1]]

    def _add(self, words: Sequence[Word]) -> None:
        offset, first = len(self.words), 0
        self.words += words
        for end, word in enumerate(words, 1):
            if word.punctuation or end == len(words) or words[end].text in _NEW_CLAUSE:
                self.clause_of += [range(offset + first, offset + end)] * (end - first)
                first = end


def _fresh(sentence: Sentence) -> list[tuple[Word, ...]]:
    """A new paragraph starts afresh, unless it answers a question or a speaker."""
    if not sentence.previous:
        return []
    last = sentence.previous[-1]
    if sentence.opens_paragraph:
        return [last] if last[-1].quoted or "?" in last[-1].punctuation else []
    fresh: list[tuple[Word, ...]] = []
    for words in reversed(sentence.previous):
        if sum(map(len, fresh)) < FRESH_WORDS:
            fresh.insert(0, words)
    return fresh
