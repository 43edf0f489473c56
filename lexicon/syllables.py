"""Syllables by the maximal onset principle (Kahn 1976), and the stress digits on them."""

import itertools
from collections.abc import Sequence

from topline.core.phones import CONSONANTS, VOWELS, is_vowel

Symbols = tuple[str, ...]

_CLUSTERS = """
    P-R T-R K-R B-R D-R G-R F-R TH-R SH-R  P-L K-L B-L G-L F-L S-L
    T-W K-W D-W G-W S-W TH-W HH-W  P-Y K-Y B-Y G-Y F-Y V-Y M-Y HH-Y
    S-P S-T S-K S-M S-N S-F  S-P-R S-T-R S-K-R S-P-L S-K-L S-K-W S-P-Y S-K-Y
"""
ONSETS = frozenset(tuple(onset.split("-")) for onset in [*_CLUSTERS.split(), *CONSONANTS - {"NG"}])
"""The consonants that may begin a syllable of a native word."""

_SHORT_VOWELS = frozenset({"AE", "AH", "EH", "ER", "IH", "IY", "UH"})
"""Vowels that leave an open syllable light. IY and ER are mostly short where stress is in doubt."""


def syllables(symbols: Sequence[str]) -> list[range]:
    """The phone indices of each syllable. Phones without a vowel ("shh") are one syllable."""
    nuclei = [index for index, symbol in enumerate(symbols) if is_vowel(symbol)]
    starts = [0] if symbols else []
    for previous, nucleus in itertools.pairwise(nuclei):
        onsets = (i for i in range(previous + 1, nucleus) if tuple(symbols[i:nucleus]) in ONSETS)
        starts.append(next(onsets, nucleus))
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(symbols)], strict=False)]


def demoted(symbols: Sequence[str]) -> Symbols:
    """The phones with each main stress lowered to a secondary one."""
    return tuple(symbol.replace("1", "2") for symbol in symbols)


def unstressed(symbols: Sequence[str]) -> Symbols:
    """The phones without their stress digits."""
    return tuple([symbol.rstrip("012") for symbol in symbols])


def stressed_at(symbols: Sequence[str], index: int) -> Symbols:
    """The phones with their only main stress on the vowel at `index`."""
    lowered = demoted(symbols)
    return (*lowered[:index], lowered[index][:-1] + "1", *lowered[index + 1 :])


def with_main_stress(symbols: Sequence[str]) -> Symbols:
    """The phones with a main stress, if they have a vowel but lack one.

    It goes to a secondary stress, or else to a vowel other than schwa. Among these the Latin rule
    chooses: the last syllable but one if it is heavy, or else the one before that.
    """
    nuclei = [index for index, symbol in enumerate(symbols) if is_vowel(symbol)]
    if not nuclei or any(symbols[index][-1] == "1" for index in nuclei):
        return tuple(symbols)
    candidates = (
        [index for index in nuclei if symbols[index][-1] == "2"]
        or [index for index in nuclei if symbols[index] not in ("AH0", "ER0")]
        or nuclei
    )
    limit = nuclei[max(len(nuclei) - 2, 0)]
    if len(nuclei) > 2 and symbols[limit][:-1] in _SHORT_VOWELS:
        is_open = syllables(symbols)[-2][-1] == limit
        limit = nuclei[-3] if is_open else limit
    early = [index for index in candidates if index <= limit]
    return stressed_at(symbols, early[-1] if early else candidates[0])


def with_digits(symbols: Sequence[str]) -> Symbols:
    """The phones with each vowel that lacks a stress digit marked as unstressed."""
    return tuple(symbol + "0" if symbol in VOWELS else symbol for symbol in symbols)
