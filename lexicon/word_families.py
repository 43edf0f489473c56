"""A word from a known relative with another ending: "positivity" from "positive".

The relative settles what the spelling of the stem leaves open. A row of `data/families.tsv` says
which phones the two endings have; if the new ending holds the main stress, the stem gives it up.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from topline.core.phones import is_vowel
from topline.lexicon.dictionary import table_rows
from topline.lexicon.syllables import Symbols, demoted, stressed_at

_SHORTEST_BASE = 3


class _Swap(NamedTuple):
    ending: str
    phones: Symbols
    known_ending: str
    known_phones: str
    """A pattern, with a space before each phone."""


@cache
def _swaps() -> list[_Swap]:
    return [
        _Swap(ending, tuple(phones.split()), known.strip("-"), known_phones.strip("-"))
        for ending, phones, known, known_phones in table_rows("families.tsv")
    ]


def _joined(stem: Symbols, ending: Symbols) -> Symbols | None:
    """The phones with one main stress, or None if the stem has no stress to take it."""
    if any(symbol[-1] == "1" for symbol in ending):
        # A vowel next to the new stress would have to be reduced, and spelling says how.
        vowels = [symbol for symbol in (*stem, *ending) if is_vowel(symbol)]
        clashes = "11" in "".join(symbol[-1] for symbol in vowels)
        return None if clashes else demoted(stem) + ending
    if any(symbol[-1] == "1" for symbol in stem):
        return stem + ending
    secondary = [index for index, symbol in enumerate(stem) if symbol[-1] == "2"]
    return stressed_at(stem, secondary[-1]) + ending if secondary else None


def related(word: str, look_up: Callable[[str], Symbols | None]) -> Symbols | None:
    """The word as a known one with its ending exchanged."""
    for swap in _swaps():
        if not word.endswith(swap.ending) or len(word) - len(swap.ending) < _SHORTEST_BASE:
            continue
        if known := look_up(word.removesuffix(swap.ending) + swap.known_ending):
            pattern = "".join(f" {each}[012]?" for each in swap.known_phones.split())
            stem, count = re.subn(pattern + "$", "", " " + " ".join(known), count=1)
            if count and (phones := _joined(tuple(stem.split()), swap.phones)):
                return phones
    return None
