"""The discourse enhancements of Akers & Lennig (1985, section V)."""

from topline.core.sentence import Sentence
from topline.frontend.focus import is_emphasised


def enhance(sentence: Sentence, *, emphasis: bool = True) -> Sentence:
    """Adjust the style of labelled words to their place in the discourse."""
    words = tuple(
        word.replace(style=word.style.replace(range_scale=1.2 * word.style.range_scale))
        if emphasis and is_emphasised(word)
        else word
        for word in sentence.words
    )
    return sentence.replace(words=words)
