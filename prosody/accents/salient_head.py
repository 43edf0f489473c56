"""An accent on the head of each salient constituent (van Wijk & Kempen, section 1.2).

Their generator knows what is salient. Text does not say, so we take the constituents that `bip`
phrasing takes. An accent is present or absent (note 3), so all have one height, which is ours. So
is the accent on the metrical stress of a phrase that has no salient word.
"""

from typing import Annotated

from topline.core.ranges import PROMINENCE
from topline.core.sentence import Accent, Sentence
from topline.frontend.syntax.joints import is_punctuated
from topline.prosody.accents.targets import target
from topline.prosody.phrasing.bip import basic_pattern


def salient_head(sentence: Sentence, *, height: Annotated[float, PROMINENCE] = 0.8) -> list[Accent]:
    """The head of each noun phrase and major constituent; seldom a verb (van Wijk & Kempen)."""
    words = sentence.words
    punctuated = {index for index in range(len(words)) if is_punctuated(words, index)}
    heads = {symbol.word for symbol in basic_pattern(words, punctuated) if symbol.salient}
    accents = [
        target(height, "salient head") if index in heads else target(0, "no salient head")
        for index in range(len(words))
    ]
    for phrase in sentence.phrases():
        if heads.isdisjoint(phrase):
            stressed = min(phrase, key=lambda index: words[index].stress or len(words) + 1)
            accents[stressed] = target(height, "nothing salient in the phrase")
    return accents
