"""What has just been said loses its accent (Akers & Lennig's enhancement 13).

Readers do so far less often than the textbooks say, so it is certain in only two places.
"""

from topline.core.sentence import Sentence, Word
from topline.frontend.syntax.word_classes import is_negative
from topline.prosody.accents.discourse.history import History
from topline.prosody.accents.discourse.stems import lexeme

AT_THE_END = "given, at the end"
REFERENT = "given referent"
NEW_BEFORE_GIVEN = "last new word"

_KINDS = {"NOUN": "noun", "PROPN": "name", "VERB": "verb", "ADJ": "adjective"}
_DEFINITE = frozenset({"the", "this", "that", "these", "those"})
_INDEFINITE = frozenset({"a", "an", "some"})
_LONGEST_MODIFIER = 3
_NEAR_WORDS = 14
"""Further back than this, a mention only makes an accent less likely."""

_ECHO_WORDS = 3
"""A word that comes again as soon as this is a figure of speech: "face to face"."""


def given_words(sentence: Sentence, history: History, phrases: list[range]) -> dict[int, str]:
    """How each repeated word is given, by its index in the sentence."""
    words, start = sentence.words, history.start
    older = {lexeme(word) for earlier in sentence.previous for word in earlier if word.content}
    found = {
        index: "mentioned earlier"
        for index, word in enumerate(words if older else ())
        if word.pos in _KINDS and history.stems[start + index] in older
    }
    fresh = {
        index - start: mentions[0] - start
        for index, mentions in history.mentions.items()
        if history.words[index].pos in _KINDS
        and (index - mentions[0] > _ECHO_WORDS or mentions[0] < start)
    }
    found |= {index: f"given {_KINDS[words[index].pos]}" for index in fresh}
    for phrase in phrases if fresh else ():
        content = [index for index in phrase if words[index].content]
        new = [index for index in content if index not in fresh]
        if not new:
            continue
        for index in content:
            if index in fresh and _is_referent(history, start + index, start + fresh[index]):
                found[index] = REFERENT
        tail = [index for index in content if index > new[-1]]
        near = all(index - fresh[index] <= _NEAR_WORDS for index in tail)
        if tail and near and words[phrase[-1]].punctuation and _can_be_nucleus(words[new[-1]]):
            found |= dict.fromkeys(tail, AT_THE_END) | {new[-1]: NEW_BEFORE_GIVEN}
    return found


def _is_referent(history: History, index: int, mention: int) -> bool:
    """Whether "a dog" has come back as "the dog"."""
    before = range(max(mention - _LONGEST_MODIFIER - 1, history.clause_of[mention].start), mention)
    determiners = [history.keys[i] for i in before if history.words[i].pos == "DET"]
    return (
        history.words[index].pos == "NOUN"
        and history.keys[index - 1] in _DEFINITE
        and index - mention <= _NEAR_WORDS
        and bool(determiners)
        and determiners[-1] in _INDEFINITE
    )


def _can_be_nucleus(word: Word) -> bool:
    return word.pos in _KINDS or word.pos == "NUM" or is_negative(word)
