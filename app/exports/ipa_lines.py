"""A line of IPA for each sentence, as it is spoken: with weak forms, and with breaks."""

from collections.abc import Iterable, Iterator

from topline.core.sentence import PHRASE_BREAK, Sentence, Word
from topline.lexicon.ipa import to_ipa


def ipa_lines(sentences: Iterable[Sentence]) -> Iterator[str]:
    for sentence in sentences:
        yield " ".join(map(_word, sentence.words)) + "\n"


def _word(word: Word) -> str:
    """The IPA's bars close a minor and a major group."""
    bar = " ‖" if word.break_index > PHRASE_BREAK else " |" * (word.break_index == PHRASE_BREAK)
    return to_ipa([phone.symbol for phone in word.phones]) + bar
