"""Phrasing by punctuation alone."""

from collections.abc import Sequence

from topline.core.sentence import Break, Sentence, Word

NO_BREAK = Break(1)
_BREAKING_MARKS = frozenset(".,;:!?)—…")


def punctuation(sentence: Sentence) -> list[Break]:
    """An intonation phrase ends at every punctuation mark, and nowhere else."""
    words = sentence.words
    return [
        Break(4, "punctuation") if is_punctuated(words, index) else NO_BREAK
        for index in range(len(words))
    ]


def is_punctuated(words: Sequence[Word], index: int) -> bool:
    """Whether a mark other than a quotation mark stands after this word, or the sentence ends."""
    return (
        index == len(words) - 1
        or not _BREAKING_MARKS.isdisjoint(words[index].punctuation)
        or "(" in words[index + 1].opening
    )
