"""Changes from Akers & Lennig (1985) to the labels of any rule. What markup asked for stands.

The paper gives directions only. Ours: how a contrast is found, that a noun refers to the same
thing as its last mention, and the heights.
"""

from topline.core.sentence import Accent, Sentence, Word
from topline.frontend.discourse.facts import facts_of
from topline.frontend.syntax.focus import is_emphasised
from topline.frontend.syntax.word_classes import NOUNS
from topline.prosody.accents.discourse.contrast import PARALLEL, SHARED, contrasts
from topline.prosody.accents.discourse.replies import FOCUS
from topline.prosody.accents.stage import BEFORE_FOCUS
from topline.prosody.accents.targets import FOCUS as IN_FOCUS
from topline.prosody.accents.targets import target, with_accent
from topline.prosody.phrasing.edge_tones import CONTINUATION, QUESTION, with_tone


def with_full_phrases(sentence: Sentence) -> Sentence:
    """Every inner break ends an intonation phrase, with a continuation rise (I.A, III.B)."""
    words = list(sentence.words)
    for *_, index in sentence.phrases()[:-1]:
        word = words[index]
        if word.request.tone is None and word.request.break_index is None and word.tone != QUESTION:
            pause_s = (word.pause_s or None) if word.break_index == 4 else None
            words[index] = with_tone(word.replace(break_index=4, pause_s=pause_s), CONTINUATION)
    return sentence.replace(words=tuple(words))


def mark_contrasts(sentence: Sentence) -> Sentence:
    """(12) A word that contrasts with earlier text has the highest peak of its phrase."""
    words, parts = list(sentence.words), contrasts(facts_of(sentence).history)
    for phrase in sentence.phrases():
        free = [index for index in phrase if not _is_written(words[index])]
        foci = [index for index in free if parts.get(index) in (FOCUS, PARALLEL)]
        if not foci or any(is_emphasised(words[index]) for index in phrase):
            continue
        for index in free:
            word = words[index]
            if index in foci:
                words[index] = with_accent(word, IN_FOCUS._replace(rule="contrast"))
            elif word.accent and index > foci[-1] and parts.get(index) == SHARED:
                words[index] = with_accent(word, target(0, "shared with a contrast"))
            elif word.prominence > BEFORE_FOCUS:
                words[index] = with_accent(
                    word, Accent(BEFORE_FOCUS, word.accent, "beside a contrast")
                )
    return sentence.replace(words=tuple(words))


def deaccent_repeated(sentence: Sentence) -> Sentence:
    """(13) A noun that has just been said loses its accent.

    A nucleus moves back to the last new word, and stays if its phrase has none.
    """
    words, repeated = list(sentence.words), _repeated_nouns(sentence)
    for phrase in sentence.phrases():
        accented = [index for index in phrase if words[index].accent]
        lost = [index for index in accented if index in repeated and not _is_written(words[index])]
        if lost and lost[-1] == accented[-1]:
            new = [i for i in phrase if words[i].content and i not in repeated]
            heirs = [i for i in accented if i not in lost]
            heirs = heirs or [i for i in new if not _is_written(words[i])]
            if not heirs:
                lost.pop()
            elif not _is_written(heir := words[heirs[-1]]):
                nucleus = words[lost[-1]]
                words[heirs[-1]] = with_accent(
                    heir, Accent(nucleus.prominence, nucleus.accent, "last new word")
                )
        for index in lost:
            words[index] = with_accent(words[index], target(0, "repeated referent"))
    return sentence.replace(words=tuple(words))


def _repeated_nouns(sentence: Sentence) -> set[int]:
    facts = facts_of(sentence)
    return {index for index in facts.history.given if facts.words[index].pos in NOUNS}


def _is_written(word: Word) -> bool:
    """Whether markup has settled the word's accent."""
    request = word.request
    return (request.accent, request.prominence, word.style.emphasis) != (None, None, None)
