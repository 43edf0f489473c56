"""Words that the dictionary lacks, built from words that it has."""

from collections.abc import Callable

from topline.core.phones import VOICELESS
from topline.lexicon.syllables import Symbols

LookUp = Callable[[str], Symbols | None]

_SIBILANTS = frozenset({"S", "Z", "SH", "ZH", "CH", "JH"})
_SHORTEST_STEM = 3


def with_s(stem: Symbols) -> Symbols:
    """The plural, possessive or third person of a stem."""
    if stem[-1] in _SIBILANTS:
        return (*stem, "IH0", "Z")
    return (*stem, "S" if stem[-1] in VOICELESS else "Z")


def with_ed(stem: Symbols) -> Symbols:
    """The past tense of a stem."""
    if stem[-1] in ("T", "D"):
        return (*stem, "IH0", "D")
    return (*stem, "T" if stem[-1] in VOICELESS else "D")


def inflected(word: str, look_up: LookUp) -> Symbols | None:
    for ending, add in (
        ("'s", with_s),
        ("s", with_s),
        ("es", with_s),
        ("d", with_ed),
        ("ed", with_ed),
    ):
        if (
            word.endswith(ending)
            and len(word) > _SHORTEST_STEM
            and (stem := look_up(word.removesuffix(ending)))
        ):
            return add(stem)
    return None
