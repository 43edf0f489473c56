"""The phone set, CMUdict's ARPAbet, and its natural classes. A vowel ends in a stress digit."""

from collections.abc import Sequence

from topline.core.sentence import Phone

VOWELS = frozenset("AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW".split())
VOICELESS_STOPS = frozenset({"P", "T", "K"})
VOICED_STOPS = frozenset({"B", "D", "G"})
VOICELESS_FRICATIVES = frozenset({"F", "TH", "S", "SH", "HH"})
VOICED_FRICATIVES = frozenset({"V", "DH", "Z", "ZH"})
NASALS = frozenset({"M", "N", "NG"})
LIQUIDS = frozenset({"L", "R"})
GLIDES = frozenset({"W", "Y"})

VOICELESS = VOICELESS_STOPS | VOICELESS_FRICATIVES | {"CH"}
VOICED_OBSTRUENTS = VOICED_STOPS | VOICED_FRICATIVES | {"JH"}
SONORANTS = NASALS | LIQUIDS | GLIDES
OBSTRUENTS = VOICELESS | VOICED_OBSTRUENTS
CONSONANTS = OBSTRUENTS | SONORANTS
SYMBOLS = CONSONANTS | {vowel + stress for vowel in VOWELS for stress in "012"}


def is_vowel(symbol: str) -> bool:
    return symbol[-1] in "012"


def count_syllables(phones: Sequence[Phone]) -> int:
    return sum(phone.symbol[-1] in "012" for phone in phones)


def stressed_vowel(phones: Sequence[Phone]) -> int:
    """The index of the phone that carries a word's accent.

    That is its last vowel of the strongest stress, or its first phone if it has no vowel ("shh").
    """
    for stress in "120":
        for index in range(len(phones) - 1, -1, -1):
            if phones[index].symbol[-1] == stress:
                return index
    return 0


def voicing_end_s(phones: Sequence[Phone]) -> float:
    """Where a word's last vowel or sonorant ends: the latest time at which its pitch is heard."""
    for phone in reversed(phones):
        if is_vowel(phone.symbol) or phone.symbol in SONORANTS:
            return phone.end_s
    return phones[-1].end_s
