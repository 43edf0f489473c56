"""Left-headed feet and the durations of their parts (van Santen 2002, sections 2.2 and 2.3.3)."""

from collections.abc import Sequence
from typing import NamedTuple

from topline.core.phones import (
    SONORANTS,
    VOICED_OBSTRUENTS,
    VOICELESS,
    count_syllables,
    is_vowel,
    stressed_vowel,
)
from topline.core.sentence import Phone, Sentence
from topline.lexicon.syllables import syllables

FORMS = ("monosyllabic", "polysyllabic")
CLASSES = ("voiceless", "voiced-obstruent", "sonorant")
"""Of onsets and of codas."""
LONGEST_REST_S = 0.4
"""Later syllables count no further (ours), or a long tail would pull the peak off its word."""


class Kind(NamedTuple):
    """What a foot's parameters depend on. None stands for any class.

    The coda counts only in monosyllables (equations 2 and 6); elsewhere it had only mu, which is 0.
    """

    form: str
    onset: str | None = None
    coda: str | None = None

    def __str__(self) -> str:
        return " ".join(map(str, filter(None, self)))


KINDS = (
    *(Kind("monosyllabic", onset, coda) for onset in CLASSES for coda in CLASSES),
    *(Kind("polysyllabic", onset) for onset in CLASSES),
)


class Foot(NamedTuple):
    """An accented syllable and the unaccented ones up to the next accent or the phrase's end."""

    word: int
    start_s: float
    end_s: float
    kind: Kind
    durations_s: tuple[float, float, float]
    """Onset, rhyme and rest (equation 7); in a monosyllable onset, s-rhyme and 0 (equation 6)."""
    nuclear: bool


def feet(sentence: Sentence) -> list[Foot]:
    """The feet of a timed sentence. What precedes a phrase's first accent belongs to none."""
    words, found = sentence.words, list[Foot]()
    for phrase in sentence.phrases():
        phones: list[Phone] = []
        heads = []
        for index in phrase:
            word = words[index]
            if word.accent:
                vowel = stressed_vowel(word.phones)
                own = next(s for s in syllables([p.symbol for p in word.phones]) if vowel in s)
                heads.append((index, *(len(phones) + at for at in (own.start, vowel, own.stop))))
            phones += word.phones
        stops = [head[1] for head in heads[1:]] + [len(phones)]
        for (index, start, vowel, coda_end), stop in zip(heads, stops, strict=False):
            parts = phones[start:vowel], phones[vowel:coda_end], phones[coda_end:stop]
            found.append(_foot(index, *parts, nuclear=stop == len(phones)))
    return found


def _foot(
    word: int,
    onset: Sequence[Phone],
    rhyme: Sequence[Phone],
    rest: Sequence[Phone],
    *,
    nuclear: bool,
) -> Foot:
    start_s, end_s = (onset or rhyme)[0].start_s, (rest or rhyme)[-1].end_s
    if count_syllables(rest):
        kind, first, last = Kind("polysyllabic", _class_of(onset)), rhyme[0], rhyme[-1]
        rest_s = min(end_s - last.end_s, LONGEST_REST_S)
    else:
        # The s-rhyme runs from the onset's last sonorant to the syllable's last.
        kind, rest_s = Kind("monosyllabic", _class_of(onset), _class_of(rhyme[1:])), 0.0
        first = onset[-1] if onset and onset[-1].symbol in SONORANTS else rhyme[0]
        sonorous = [p for p in rhyme if is_vowel(p.symbol) or p.symbol in SONORANTS]
        last = (sonorous or rhyme)[-1]
    durations_s = (first.start_s - start_s, last.end_s - first.start_s, rest_s)
    return Foot(word, start_s, end_s, kind, durations_s, nuclear)


def _class_of(consonants: Sequence[Phone]) -> str:
    """The least sonorous phone decides. An empty onset or coda counts as sonorant."""
    symbols = {phone.symbol for phone in consonants}
    if symbols & VOICELESS:
        return "voiceless"
    return "voiced-obstruent" if symbols & VOICED_OBSTRUENTS else "sonorant"
