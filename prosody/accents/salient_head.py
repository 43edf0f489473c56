"""An accent on the head of each salient constituent (van Wijk & Kempen, section 1.2).

Their generator knows what is salient. Text does not say, so we take the constituents that `bip`
phrasing takes. An accent is present or absent (note 3), so all have one height, which is ours. So
is the accent on the metrical stress of a phrase that has no salient word.

A name is one head, and is accented on its last word and not on its title: "mister *James" (example
8). The parse has the first word as a name's head.
"""

from collections.abc import Sequence
from typing import Annotated

from topline.core.ranges import PROMINENCE
from topline.core.sentence import Accent, Sentence, Word
from topline.frontend.syntax.dependencies import relation
from topline.frontend.syntax.focus import is_emphasised
from topline.frontend.syntax.joints import is_punctuated
from topline.prosody.accents.targets import target
from topline.prosody.phrasing.bip import basic_pattern


def salient_head(sentence: Sentence, *, height: Annotated[float, PROMINENCE] = 0.8) -> list[Accent]:
    """The head of each noun phrase and major constituent; seldom a verb (van Wijk & Kempen)."""
    words = sentence.words
    punctuated = {index for index in range(len(words)) if is_punctuated(words, index)}
    salient = {symbol.word for symbol in basic_pattern(words, punctuated) if symbol.salient}
    titles = {i for i, w in enumerate(words) if w.dep == "nmod:desc" and w.head in salient}
    heads = {
        _end_of_name(words, phrase, index)
        for phrase in sentence.phrases()
        for index in phrase
        if index in salient and (index not in titles or _is_chosen(words[index]))
    }
    accents = [
        target(height, "salient head") if index in heads else target(0, "no salient head")
        for index in range(len(words))
    ]
    for phrase in sentence.phrases():
        if heads.isdisjoint(phrase):
            stressed = min(phrase, key=lambda index: words[index].stress or len(words) + 1)
            accents[stressed] = target(height, "nothing salient in the phrase")
    return accents


def _end_of_name(words: Sequence[Word], phrase: range, head: int) -> int:
    """The last word of the name that `head` begins, or an earlier one that the writer chose."""
    name = [head]
    for index in range(head + 1, phrase.stop):
        if relation(words[index]) == "flat" and words[index].head in name:
            name.append(index)
    chosen = [index for index in name if _is_chosen(words[index])]
    free = [index for index in name if _may_be_accented(words[index])]
    return (chosen or free or [head])[-1]


def _is_chosen(word: Word) -> bool:
    return is_emphasised(word) or bool(word.request.accent)


def _may_be_accented(word: Word) -> bool:
    return word.request.accent is None and word.style.emphasis not in ("none", "reduced")
