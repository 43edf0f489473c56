"""The edge tones that end each phrase."""

from topline.core.sentence import PHRASE_BREAK, Sentence
from topline.frontend.word_classes import mood_at

FALL = "L-L%"
CONTINUATION = "L-H%"
QUESTION = "H-H%"
MINOR_CONTINUATION = "H-"


def assign_tones(sentence: Sentence) -> Sentence:
    """Give a tone to each phrase that lacks one, and take it from a word that ends no phrase."""
    words = list(sentence.words)
    for index, word in enumerate(words):
        if word.break_index < PHRASE_BREAK and index < len(words) - 1:
            if word.tone is not None:
                words[index] = word.replace(tone=None)
        elif word.tone is None:
            words[index] = word.replace(tone=_tone(sentence, index))
    return sentence.replace(words=tuple(words))


def _tone(sentence: Sentence, index: int) -> str:
    """Statements and wh-questions fall; non-final phrases and yes/no questions rise."""
    word = sentence.words[index]
    mood = mood_at(sentence.words, index)
    if mood == "yes-no-question":
        return QUESTION
    if index == len(sentence.words) - 1:
        return FALL
    if word.break_index == PHRASE_BREAK:
        return MINOR_CONTINUATION
    return FALL if mood != "statement" or set(word.punctuation) & set(".;:") else CONTINUATION
