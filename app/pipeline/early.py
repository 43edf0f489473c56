"""Speak the start of a sentence before its end has come, and label each part within the whole."""

from collections.abc import Callable, Sequence
from itertools import takewhile

from topline.core.sentence import Sentence, Setting, Word
from topline.frontend.discourse import openers
from topline.frontend.discourse.asking import question_at
from topline.frontend.discourse.parts import part_of
from topline.frontend.reading.drafts import Draft
from topline.frontend.syntax.word_classes import classify
from topline.prosody.phrasing.edge_tones import CONTINUATION, QUESTION

MARKED_PAUSE_S, UNMARKED_PAUSE_S = 0.15, 0.06
"""After a part that ends in punctuation, and one that does not."""

_REASON = "spoken before the rest of the sentence"
_OF_THE_WHOLE = ("head", "dep", "plain_span", "punctuation")


class Spoken:
    """The words that have gone out of a sentence that has yet to come whole."""

    def __init__(self) -> None:
        self._words: tuple[Word, ...] = ()

    def may_grow(self, draft: Draft) -> bool:
        """Whether a draft is worth parsing."""
        start = self._count_in(draft.words)
        if draft.is_due:
            return start < len(draft.words)
        return start < draft.wanted and openers.may_be_cut(draft.words, start)

    def rest_of(self, whole: Sentence) -> Sentence | None:
        """What is now to be spoken of a parsed sentence or draft, if anything is."""
        if not self._words and not isinstance(whole, Draft):
            return whole
        start, stop = self._count_in(whole.words), len(whole.words)
        if isinstance(whole, Draft) and not whole.is_due:
            stop = openers.early_cut(whole, start) or start
        if start == stop:
            return None
        words = list(whole.words)
        if start:
            words[start - 1 : start + 1] = _resumed(self._words[-1], *words[start - 1 : start + 1])
        self._words = ()
        if not isinstance(whole, Draft):
            whole = whole.replace(words=tuple(words))
            return part_of(whole, start, stop).replace(setting=Setting(whole, start))
        asks = question_at(words)
        tone = QUESTION if asks == "yes-no-question" else CONTINUATION
        words[stop - 1] = _going_on(words[stop - 1], tone)
        if asks:  # so the rules see it as the question that it will be
            marks = words[-1].punctuation
            words[-1] = words[-1].replace(punctuation="?")
            whole = classify(whole.replace(words=tuple(words)))
            words = [*whole.words[:-1], whole.words[-1].replace(punctuation=marks)]
        else:
            whole = whole.replace(words=tuple(words))
        self._words = tuple(words[:stop])
        part = part_of(whole.replace(words=tuple(words)), start, stop)
        return part.replace(setting=Setting(whole, start))

    def _count_in(self, words: Sequence[Word]) -> int:
        """How many of these have been spoken. Of a token that has since grown, only those alike."""
        if not self._words:
            return 0
        end = self._words[-1].span[1]
        count = sum(word.span[1] <= end for word in words)
        if count == len(words) or words[count].span[0] >= end:
            return count
        said = [word.key for word in self._words if word.span[0] >= words[count].span[0]]
        pairs = zip(said, words[count:], strict=False)
        return count + len(list(takewhile(lambda pair: pair[0] == pair[1].key, pairs)))


def in_setting(sentence: Sentence, label: Callable[[Sentence], Sentence]) -> Sentence:
    """A sentence with the labels that its words get among all that is known round them."""
    if sentence.setting is None:
        return label(sentence)
    whole, start, heard = sentence.setting
    previous = sentence.previous
    if start and previous and previous[-1][-1].request.runs_on:  # its own start, which `whole` has
        previous = previous[:-1]
    whole = whole.replace(previous=(*heard, *previous))
    if heard:  # the reply so far is one turn, whatever its paragraphs
        whole = whole.replace(opens_paragraph=False, place=len(previous))
    own = slice(start, start + len(sentence.words))
    words = list(whole.words)
    words[own] = map(_placed_as, sentence.words, words[own])
    labelled = label(whole.replace(words=tuple(words))).words[own]
    *inner, last = map(_placed_as, labelled, sentence.words)
    if isinstance(whole, Draft):
        pause_s = MARKED_PAUSE_S if last.punctuation else UNMARKED_PAUSE_S
        last = last.replace(break_rule=_REASON, tone_rule=_REASON, pause_s=pause_s)
    return sentence.replace(words=(*inner, last), setting=None)


def _placed_as(word: Word, other: Word) -> Word:
    return word.replace(**{name: getattr(other, name) for name in _OF_THE_WHOLE})


def _going_on(word: Word, tone: str | None) -> Word:
    return word.replace(request=word.request.replace(break_index=4, tone=tone, runs_on=True))


def _resumed(spoken: Word, same: Word, following: Word) -> tuple[Word, Word]:
    """The words round a cut. The second takes the breaks and marks that came too late."""
    then, now, own = spoken.request, same.request, following.request
    late = now.marks_after[len(then.marks_after) :]
    if now.pause_s is not None and now.pause_s > (then.pause_s or 0.0):
        marks = (*((name, 0.0) for name in late), *now.marks_in_pause[len(then.marks_in_pause) :])
        own = own.replace(pause_before_s=now.pause_s, marks_in_pause_before=marks)
    else:
        own = own.replace(marks_before=late + own.marks_before)
    return _going_on(same, then.tone), following.replace(request=own)
