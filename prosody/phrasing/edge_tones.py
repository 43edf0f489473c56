"""The edge tones that end each phrase, by the first of a few ordered rules that holds."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from topline.core.sentence import PHRASE_BREAK, Mood, Sentence, Word
from topline.frontend.syntax.lists import item_ends
from topline.frontend.syntax.questions import last_alternative, tag_start
from topline.frontend.syntax.tails import REPORT, tails
from topline.frontend.syntax.word_classes import mood_at

FALL = "L-L%"
CONTINUATION = "L-H%"
QUESTION = "H-H%"
PLATEAU = "H-L%"
MINOR_FALL = "L-"
MINOR_RISE = "H-"
MINOR_STEP = "!H-"


class Tune(NamedTuple):
    """A rule's name with its effect, and its tones at break 4 and at break 3."""

    reason: str
    major: str
    minor: str


def _falls(name: str) -> Tune:
    return Tune(f"{name}: falls", FALL, MINOR_FALL)


def _rises(name: str) -> Tune:
    return Tune(f"{name}: rises", QUESTION, MINOR_RISE)


_COMPLETE: dict[Mood, Tune] = {
    "statement": _falls("statement"),
    "exclamation": _falls("exclamation"),
    "wh-question": _falls("wh-question"),
    "alternative-question": _falls("last alternative"),
    "yes-no-question": _rises("yes/no question"),
    "tag-question": _rises("question tag"),
}
_ALTERNATIVE = _rises("alternative")
_BEFORE_TAG = _falls("statement before a tag")
_SPEECH = _falls("quoted speech")
_LIST_ITEM = Tune("list item: stays high", PLATEAU, MINOR_RISE)
_GOES_ON = Tune("more to come: no full fall", CONTINUATION, MINOR_STEP)

TUNES = (*_COMPLETE.values(), _ALTERNATIVE, _BEFORE_TAG, _SPEECH, _LIST_ITEM, _GOES_ON)
CHOSEN = "chosen by markup, a tune, an edit or the phrasing"


def assign_tones(sentence: Sentence) -> Sentence:
    """Give a tone to each phrase that lacks one, and take it from a word that ends no phrase."""
    words, edges = list(sentence.words), _Edges(sentence.words)
    for index, word in enumerate(words):
        if word.break_index < PHRASE_BREAK and index < len(words) - 1:
            if word.tone is not None:
                words[index] = word.replace(tone=None)
        elif word.tone is None:
            words[index] = word.replace(tone=edges.tone(index)[0])
    return sentence.replace(words=tuple(words))


def tone_reasons(words: Sequence[Word]) -> list[str]:
    """For each word of a labelled sentence, why it has its edge tone; "" if it has none."""
    edges, reasons = _Edges(words), [""] * len(words)
    for index, word in enumerate(words):
        if word.tone:
            tone, reason = edges.tone(index)
            reasons[index] = reason if tone == word.tone and not word.request.tone else CHOSEN
    return reasons


class _Edges:
    def __init__(self, words: Sequence[Word]) -> None:
        self._words = words

    @cached_property
    def _tails(self) -> list[str | None]:
        return tails(self._words)

    @cached_property
    def _items(self) -> set[int]:
        return item_ends(self._words)

    def tone(self, index: int) -> tuple[str, str]:
        """The tone of the phrase that ends at a word, and the reason for it."""
        words, end = self._words, index
        while end + 1 < len(words) and self._tails[end + 1]:  # a phrase shares its tail's tune
            end += 1
        tune = self._tune(end)
        minor = words[index].break_index == PHRASE_BREAK and index < len(words) - 1
        reason = f"{tune.reason}, and its tail with it" if self._tails[end] else tune.reason
        return tune.minor if minor else tune.major, reason

    def _tune(self, index: int) -> Tune:
        words, host = self._words, index
        while self._tails[host] == REPORT and "?" not in words[index].punctuation:
            host -= 1
        if _ends_clause(words[host]) or index == len(words) - 1:
            return _COMPLETE[mood_at(words, host)]
        if _ends_clause(words[index]):
            return _COMPLETE["statement"]
        end = next((i for i in range(index, len(words)) if _ends_clause(words[i])), len(words) - 1)
        if tag_start(words, end) == index + 1:
            return _BEFORE_TAG
        if mood_at(words, end) == "alternative-question" and (
            last_alternative(words, end) == index + 1 or index in self._items
        ):
            return _ALTERNATIVE
        spoken = words[0].quoted and ',"' in words[host].punctuation
        if spoken and not any(word.quoted for word in words[index + 1 :]):
            return _SPEECH
        return _LIST_ITEM if index in self._items else _GOES_ON


def _ends_clause(word: Word) -> bool:
    return not set(word.punctuation).isdisjoint(".;:?!")
