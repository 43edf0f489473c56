"""O'Shaughnessy's part-of-speech hierarchy (MITalk, table 10-1; Akers & Lennig 1985, section I.A).

The two sources differ on verbs. MITalk's table gives a peak to level 6 and up, which takes in
verbs and demonstrative pronouns. Akers & Lennig's list of accented classes starts with nouns:
`verbs=False` gives that reading. As they say, a phrase with no word of an accented class is
accented on its highest word.

Their system "often does not accent the last content word in a noun phrase" (I.A, IV), by a rule
that they do not give. `final_nouns=False` is the simplest that fits their examples: a noun that
ends a phrase, or stands before a conjunction, hands its peak to the content word just before it.
It keeps the sentence's first peak, and that of a phrase with no other content word.

A level is handed on as a prominence: 0.7 for level 8, and 0.05 more for each level above it, so
that the highest reaches 1. That scale is ours. The `mitalk` contour turns it back into levels.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Annotated

from topline.core.method import Constant, constants_of
from topline.core.phones import count_syllables
from topline.core.ranges import Prominence, Range
from topline.core.sentence import Accent, Sentence, Word
from topline.frontend.syntax.dependencies import relation
from topline.frontend.syntax.word_classes import is_interrogative, is_negative, is_wh
from topline.prosody.accents.targets import LOW_BELOW, target

_STRESSABLE_MODALS = frozenset({"may", "might", "must"})
_DEMONSTRATIVES = frozenset({"this", "that", "these", "those"})
_QUANTIFIERS = frozenset(
    """all any both each either every few many most much several some everyone everybody
    everything""".split()
)
_SENTENTIAL_ADVERBS = frozenset(
    """actually apparently certainly clearly evidently fortunately frankly however indeed luckily
    maybe moreover naturally nevertheless obviously perhaps possibly presumably probably surely
    therefore undoubtedly unfortunately""".split()
)
_POLYSYLLABIC, _REPEATED = 2, -3
_REFERENCE_LEVEL, _REFERENCE_HEIGHT, _HEIGHT_PER_LEVEL = 8, 0.7, 0.05
_Level = Annotated[int, Range(0, 30, "a level; the paper's run from 0 to 14")]


def oshaughnessy(
    sentence: Sentence,
    *,
    verbs: bool = True,
    final_nouns: bool = True,
    article: _Level = 0,
    conjunction: _Level = 1,
    preposition: _Level = 2,
    auxiliary: _Level = 2,
    vocative: _Level = 2,
    pronoun: _Level = 3,
    verb: _Level = 6,
    demonstrative: _Level = 6,
    noun: _Level = 7,
    adjective: _Level = 7,
    adverb: _Level = 7,
    reflexive: _Level = 8,
    modal: _Level = 9,
    quantifier: _Level = 10,
    interrogative: _Level = 11,
    negative: _Level = 12,
    sentential_adverb: _Level = 14,
    reference_height: Prominence = _REFERENCE_HEIGHT,
    height_per_level: Annotated[
        float, Range(-1, 1, "a share of the pitch range")
    ] = _HEIGHT_PER_LEVEL,
) -> list[Accent]:
    """Each word class has a level; from level 6 up a word is accented, the higher the more."""
    levels = {
        "article": article,
        "conjunction": conjunction,
        "preposition": preposition,
        "auxiliary": auxiliary,
        "vocative": vocative,
        "pronoun": pronoun,
        "verb": verb,
        "demonstrative": demonstrative,
        "noun": noun,
        "adjective": adjective,
        "adverb": adverb,
        "reflexive": reflexive,
        "modal": modal,
        "quantifier": quantifier,
        "interrogative": interrogative,
        "negative": negative,
        "sentential adverb": sentential_adverb,
    }
    lowest_accented = 6 if verbs else 7
    words, accents = sentence.words, list[Accent]()
    for phrase in sentence.phrases():
        classes = {index: word_class(words, index) for index in phrase}
        ranked = sorted(phrase, key=lambda i: levels[classes[i]])
        peaks = {index for index in phrase if levels[classes[index]] >= lowest_accented}
        dropped = set[int]()
        if not final_nouns and sum(words[index].content for index in phrase) > 1:
            first = min(peaks, default=0) if phrase.start == 0 else -1
            dropped = {i for i in peaks if i > first and _is_final_noun(words, classes, i)}
            peaks |= {i - 1 for i in dropped if i - 1 in phrase and words[i - 1].content}
            peaks -= dropped
        peaks = peaks or {max(ranked[::-1], key=lambda index: index not in dropped)}
        for index, name in classes.items():
            level = levels[name]
            height = reference_height + height_per_level * (level - _REFERENCE_LEVEL)
            height = round(min(1.0, max(LOW_BELOW, height)), 3) if index in peaks else 0
            rule = "final noun" if index in dropped else f"{name}, level {level}"
            accents.append(target(height, rule))
    return accents


def _is_final_noun(words: Sequence[Word], classes: Mapping[int, str], index: int) -> bool:
    """Whether it is the last word of the phrase that `classes` covers, or one before "and"."""
    if classes[index] != "noun":
        return False
    return index + 1 not in classes or (words[index + 1].pos == "CCONJ" and index - 1 in classes)


def accent_number(words: Sequence[Word], index: int, *, is_repeated: bool) -> int:
    """The level of a word's class, changed as in his thesis (1976), less the reference level."""
    level = _usual_levels()[word_class(words, index).replace(" ", "_")]
    is_long = count_syllables(words[index].phones) > 1
    return int(level) + _POLYSYLLABIC * is_long + _REPEATED * is_repeated - _REFERENCE_LEVEL


@functools.cache
def _usual_levels() -> Mapping[str, Constant]:
    return constants_of(oshaughnessy)


def levels_above_reference(prominence: float) -> float:
    """How many levels above 8 a prominence stands for."""
    return (prominence - _REFERENCE_HEIGHT) / _HEIGHT_PER_LEVEL


def word_class(words: Sequence[Word], index: int) -> str:
    """The word's class in the hierarchy.

    A relative pronoun counts as a conjunction, and a participle before its noun as an adjective.
    """
    word = words[index]
    key = word.key.partition("'")[0]
    if word.key.endswith("n't"):
        return "negative"
    if is_negative(word):
        return "conjunction" if word.pos == "CCONJ" else "negative"
    if is_wh(word) or word.tag in ("WDT", "WP"):
        return "interrogative" if is_interrogative(words, index) else "conjunction"
    if word.dep == "vocative":
        return "vocative"
    if word.pos == "NUM" or (key in _QUANTIFIERS and word.pos in ("DET", "ADJ", "PRON")):
        return "quantifier"
    if word.pos == "AUX" and key in _STRESSABLE_MODALS:
        return "modal"
    if word.pos == "PRON" and key.endswith(("self", "selves")):
        return "reflexive"
    if word.pos == "PRON":
        return "demonstrative" if key in _DEMONSTRATIVES else "pronoun"
    if word.pos == "VERB" and word.dep == "amod":
        return "adjective"
    if word.pos in ("AUX", "VERB"):
        return "verb" if word.content else "auxiliary"
    if not word.content:
        if word.pos == "DET":
            return "article"
        is_conjunction = word.pos in ("CCONJ", "SCONJ") or relation(word) == "cc"
        return "conjunction" if is_conjunction else "preposition"
    if word.pos in ("ADV", "ADP"):
        return "sentential adverb" if key in _SENTENTIAL_ADVERBS else "adverb"
    return "adjective" if word.pos == "ADJ" else "noun"
