"""Give every word of a parsed sentence its citation form."""

from collections.abc import Sequence
from os import PathLike

from topline.core.sentence import Phone, Sentence
from topline.lexicon.dictionary import fold, letter_phones, look_up
from topline.lexicon.morphology import inflected
from topline.lexicon.syllables import Symbols


def citation_form(text: str) -> Symbols:
    """The phones of a word out of context."""
    key = fold(text)
    return look_up(key) or inflected(key, look_up) or letter_phones(key) or ("AH1",)


class Lexicon:
    """The bundled dictionary and models, under any lexicon files of the user's."""

    def __init__(self, user_files: Sequence[str | PathLike[str]] = ()) -> None:
        self._user_files = user_files

    def match(self, text: str, start: int) -> tuple[int, Symbols | None, str | None] | None:
        """The end, phones and alias of the longest user entry that begins at `start`."""
        return None

    def pronounce(self, sentence: Sentence) -> Sentence:
        words = (
            word.replace(phones=tuple(map(Phone, word.request.phones or citation_form(word.text))))
            for word in sentence.words
        )
        return sentence.replace(words=tuple(words))
