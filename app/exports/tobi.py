"""The text with its ToBI labels in brackets beside the words, one line for each sentence."""

from collections.abc import Iterable, Iterator

from topline.core.sentence import Sentence, Word


def tobi(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in sentences:
        yield " ".join(map(_labelled, sentence.words)) + "\n"


def _labelled(word: Word) -> str:
    labels = [word.accent, word.accent and f"{word.prominence:g}", word.tone]
    inside = " ".join(label for label in labels if label)
    return f"{word.opening}{word.text}{f'[{inside}]' if inside else ''}{word.punctuation}"
