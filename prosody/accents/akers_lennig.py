"""The improved heuristic that Akers & Lennig propose (1985, section V) but did not build.

Repeated nouns and verbs are deaccented. Two syllables are prominent, one at the beginning of the
sentence and one at the end, and the content words between them get low- and mid-range targets in
turn. Where a phrase ends in a noun phrase, its first prenominal modifier takes the accent.

Ours: the heights; that a noun is repeated if it or its plural stands in the last few sentences,
which a paragraph's first sentence ignores; that every phrase has an end accent, on a verb or a
repeated noun if it has nothing else; and that the words after that accent have none.
"""

from collections.abc import Sequence

from topline.core.ranges import Prominence
from topline.core.sentence import Accent, Sentence, Word
from topline.frontend.syntax.dependencies import relation
from topline.frontend.syntax.word_classes import is_negative
from topline.prosody.accents.targets import target

_NOUNS = ("NOUN", "PROPN")
_MODIFIERS = ("amod", "compound", "nummod", "nmod")


def akers_lennig(
    sentence: Sentence,
    *,
    first: Prominence = 1.0,
    last: Prominence = 1.0,
    low: Prominence = 0.3,
    mid: Prominence = 0.5,
    deaccent_verbs: bool = True,
    deaccent_repeated: bool = True,
    prenominal: bool = True,
) -> list[Accent]:
    """Peaks at the start and the end; no accent on verbs or repeated nouns (Akers & Lennig)."""
    words = sentence.words
    earlier = () if sentence.opens_paragraph else sentence.previous
    said = {_singular(word) for previous in earlier for word in previous if word.pos in _NOUNS}
    reasons: list[str | None] = []
    for word in words:
        reason = None if word.content else "function word"
        if word.content and word.pos in ("VERB", "AUX") and word.dep != "amod":
            reason = "verb" if deaccent_verbs and not is_negative(word) else None
        elif word.pos in _NOUNS:
            reason = "repeated noun" if deaccent_repeated and _singular(word) in said else reason
            said.add(_singular(word))
        reasons.append(reason)

    accents = [target(0, reason or "after the end accent") for reason in reasons]
    opened = False
    for phrase in sentence.phrases():
        candidates = [index for index in phrase if reasons[index] is None]
        end, rule = _end_accent(words, phrase, candidates, prenominal=prenominal)
        between = [index for index in candidates if index < end]
        if between and not opened:
            accents[between.pop(0)] = target(first, "beginning of the sentence")
        for place, index in enumerate(between):
            accents[index] = target(mid if place % 2 else low, "alternation")
        accents[end], opened = target(last, rule), True
    return accents


def _singular(word: Word) -> str:
    """A form that a noun shares with its regular plural and its possessive."""
    key = word.key.removesuffix("'s").removesuffix("'")
    if key.endswith("ies"):
        return key[:-3] + "y"
    key = key if key.endswith("ss") else key.removesuffix("s")
    if key.endswith("ie"):
        return key[:-2] + "y"
    return key[:-1] if key.endswith(("se", "xe", "che", "she")) else key


def _end_accent(
    words: Sequence[Word], phrase: range, candidates: list[int], *, prenominal: bool
) -> tuple[int, str]:
    content = [index for index in phrase if words[index].content]
    if not content:
        return min(phrase, key=lambda i: words[i].stress or len(words) + 1), "no content word"
    if not candidates:
        return content[-1], "nothing else to accent"
    if prenominal and words[content[-1]].pos in _NOUNS:
        group = {content[-1]}
        for index in reversed(content[:-1]):
            if words[index].head in group and relation(words[index]) in _MODIFIERS:
                group.add(index)
        modifiers = [index for index in candidates if index in group and index != content[-1]]
        if modifiers:
            return modifiers[0], "first prenominal modifier"
    return candidates[-1], "end of the phrase"
