"""The edge tones that end each phrase."""

from collections.abc import Sequence

from topline.core.sentence import PHRASE_BREAK, Sentence, Word
from topline.frontend.syntax.questions import tag_start
from topline.frontend.syntax.word_classes import mood_at

FALL = "L-L%"
CONTINUATION = "L-H%"
QUESTION = "H-H%"
MINOR_FALL = "L-"
MINOR_RISE = "H-"


def assign_tones(sentence: Sentence) -> Sentence:
    """Give a tone to each phrase that lacks one, and take it from a word that ends no phrase."""
    words = list(sentence.words)
    for index, word in enumerate(words):
        if word.break_index < PHRASE_BREAK and index < len(words) - 1:
            if word.tone is not None:
                words[index] = word.replace(tone=None)
        elif word.tone is None:
            words[index] = word.replace(tone=_tone(sentence.words, index))
    return sentence.replace(words=tuple(words))


def _tone(words: Sequence[Word], index: int) -> str:
    """What is complete falls; what goes on, or asks for yes or no, rises."""
    word, mood = words[index], mood_at(words, index)
    if index == len(words) - 1:
        return QUESTION if mood in ("yes-no-question", "tag-question") else FALL
    minor = word.break_index == PHRASE_BREAK
    end = next((i for i in range(index, len(words)) if _ends_clause(words[i])), len(words) - 1)
    coming = mood_at(words, end)
    if end == index:
        rises = mood in ("yes-no-question", "tag-question")
    elif coming == "alternative-question" and word.break_rule in ("alternative", "list"):
        rises = True
    elif word.break_rule == "before a vocative" and end - index <= 2:
        rises = coming == "yes-no-question"  # the name only echoes the tune before it
    elif tag_start(words, end) == index + 1 or _closes_quotation(words, index):
        rises = False
    else:
        return MINOR_RISE if minor else CONTINUATION
    if minor:
        return MINOR_RISE if rises else MINOR_FALL
    return QUESTION if rises else FALL


def _ends_clause(word: Word) -> bool:
    return not set(word.punctuation).isdisjoint(".;:?!")


def _closes_quotation(words: Sequence[Word], index: int) -> bool:
    """Speech that only its reporting clause follows: "Go home," she said."""
    rest = words[index + 1 :]
    spoken = words[0].quoted and ',"' in words[index].punctuation
    return spoken and not any(word.quoted for word in rest)
