"""Phrasing by punctuation alone."""

from topline.core.sentence import Break, Sentence
from topline.frontend.syntax.joints import is_punctuated

NO_BREAK = Break(1)


def punctuation(sentence: Sentence) -> list[Break]:
    """An intonation phrase ends at every punctuation mark, and nowhere else."""
    words = sentence.words
    return [
        Break(4, "punctuation") if is_punctuated(words, index) else NO_BREAK
        for index in range(len(words))
    ]
