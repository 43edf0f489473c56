"""Klatt's rules for the duration of phones (Klatt 1979; MITalk, chapter 9, rules 2 to 11).

    duration = minimum + (inherent - minimum) * product of the factors that apply

Rule 1, the pauses, belongs to timing. Departures from the book:

- Klatt's phrases are syntactic. Here a phrase ends at break index 3, and a clause at 4 or a pause.
- An unaccented function word counts as unstressed, whatever its stress digits.
- Klatt's stop is its closure alone, and rule 11 gives the aspiration to the next phone. A voice's
  stops include their release, so the stop gets those 25 ms, and none after /s/.
- No phone is shorter than 25 ms, below which a voice with 10 ms frames would lose it.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from topline.core.phones import (
    GLIDES,
    LIQUIDS,
    NASALS,
    SONORANTS,
    VOICED_FRICATIVES,
    VOICED_STOPS,
    VOICELESS_STOPS,
    is_vowel,
)
from topline.core.sentence import PHRASE_BREAK, Word
from topline.core.speaker import Speaker
from topline.lexicon.dictionary import CACHED_WORDS
from topline.lexicon.syllables import syllables

# Inherent and minimum duration. AX and IX are the reduced AH and IH, LX and RX are L and R after
# their vowel, and DX is a flapped T or D.
KLATT_MS = {
    "AA": (240, 100), "AE": (230, 80), "AH": (140, 60), "AO": (240, 100), "AW": (260, 100),
    "AX": (120, 60), "AY": (250, 150), "EH": (150, 70), "ER": (180, 80), "EY": (190, 100),
    "IH": (135, 40), "IX": (110, 60), "IY": (155, 55), "OW": (220, 80), "OY": (280, 150),
    "UH": (160, 60), "UW": (210, 70),
    "HH": (80, 20), "L": (80, 40), "LX": (90, 70), "R": (80, 30), "RX": (80, 70), "W": (80, 60),
    "Y": (80, 40), "M": (70, 60), "N": (60, 50), "NG": (95, 60),
    "DH": (50, 30), "F": (100, 80), "S": (105, 60), "SH": (105, 80), "TH": (90, 60),
    "V": (60, 40), "Z": (75, 40), "ZH": (70, 40),
    "B": (85, 60), "D": (75, 50), "DX": (20, 20), "G": (80, 60), "K": (80, 60), "P": (90, 50),
    "T": (75, 50), "CH": (70, 50), "JH": (70, 50),
}  # fmt: skip

RULES = tuple(
    """clause-final-lengthening non-final-shortening word-medial-shortening polysyllabic-shortening
    inner-consonant unstressed-shortening emphatic-lengthening postvocalic-context clusters
    aspiration""".split()
)
"""The rulebook's ids for rules 2 to 11."""

CLAUSE_FINAL_RHYME = 1.4  # rule 2
NON_PHRASE_FINAL_VOWEL = 0.6  # rule 3
PHRASE_FINAL_SONORANT = 1.4  # rule 3
NON_WORD_FINAL_VOWEL = 0.85  # rule 4
POLYSYLLABIC_VOWEL = 0.8  # rule 5
NON_INITIAL_CONSONANT = 0.85  # rule 6
UNSTRESSED_MINIMUM = 0.5  # rule 7
UNSTRESSED_MEDIAL_VOWEL = 0.5
UNSTRESSED_PREVOCALIC_APPROXIMANT = 0.1
UNSTRESSED_OTHER = 0.7
EMPHASIZED_VOWEL = 1.4  # rule 8
OPEN_WORD_FINAL_VOWEL = 1.2  # rule 9
BEFORE_CONSONANT = {
    **dict.fromkeys(VOICED_FRICATIVES, 1.6),
    **dict.fromkeys(VOICED_STOPS | {"JH"}, 1.2),
    **dict.fromkeys(NASALS, 0.85),
    **dict.fromkeys(VOICELESS_STOPS | {"CH"}, 0.7),
}
NON_PHRASE_FINAL_SHARE = 0.3  # of rule 9's effect
VOWEL_BEFORE_VOWEL = 1.2  # rule 10
VOWEL_AFTER_VOWEL = 0.7
CONSONANT_BY_NEIGHBOURS = (1.0, 0.7, 0.5)  # beside no consonant, beside one, between two
ASPIRATION_MS = 25.0  # rule 11

STEP_MS = 5
SHORTEST_MS = 25
_CLAUSE_BREAK = 4
_REDUCED = {"AH0": "AX", "IH0": "IX"}
_POSTVOCALIC = {"L": "LX", "R": "RX"}


class Terms(NamedTuple):
    """What the rules make of one phone, before any speaker's table is consulted."""

    segment: str
    factor: float
    minimum_factor: float
    added_ms: float
    rules: tuple[str, ...]

    def duration_ms(self, inherent_ms: float, minimum_ms: float) -> float:
        minimum_ms *= self.minimum_factor
        return minimum_ms + (inherent_ms - minimum_ms) * self.factor + self.added_ms


class _Setting(NamedTuple):
    """All that the rules need to know of a word beyond its phones."""

    stressed: bool
    emphasized: bool
    phrase_final: bool
    clause_final: bool
    vowel_before: bool | None  # None at the edge of a phrase
    vowel_after: bool | None


def phone_durations_s(words: Sequence[Word], speaker: Speaker) -> list[list[float]]:
    """The duration of each phone of each word, at the speaker's normal rate."""
    return durations_s(rule_terms(words), speaker)


def durations_s(words: Iterable[Sequence[Terms]], speaker: Speaker) -> list[list[float]]:
    def seconds(terms: Terms) -> float:
        table = speaker.durations_ms.get(terms.segment) or KLATT_MS[terms.segment]
        steps = math.ceil(terms.duration_ms(*table) / STEP_MS - 1e-9)
        return max(steps * STEP_MS, SHORTEST_MS) / 1000

    return [[seconds(terms) for terms in word] for word in words]


def rules_of(word: Sequence[Terms]) -> tuple[str, ...]:
    """The ids of the rules that act on any of a word's phones."""
    acted = {id_ for terms in word for id_ in terms.rules}
    return tuple(id_ for id_ in RULES if id_ in acted)


def rule_terms(
    words: Sequence[Word], off: frozenset[str] = frozenset()
) -> Iterator[tuple[Terms, ...]]:
    """The terms of each word's phones, without the rules that are `off`."""
    vowel_before = None
    for index, word in enumerate(words):
        symbols = tuple([phone.symbol for phone in word.phones])
        last = index == len(words) - 1
        paused = bool(word.pause_s or word.request.pause_s or word.delivery.pause_s)
        clause_final = last or paused or word.break_index >= _CLAUSE_BREAK
        phrase_final = clause_final or word.break_index >= PHRASE_BREAK
        following = () if phrase_final else words[index + 1].phones
        emphasized = word.style.emphasis in ("strong", "moderate")
        setting = _Setting(
            stressed=word.content or word.accent is not None or emphasized,
            emphasized=emphasized,
            phrase_final=phrase_final,
            clause_final=clause_final,
            vowel_before=vowel_before,
            vowel_after=is_vowel(following[0].symbol) if following else None,
        )
        yield _word_terms(symbols, setting, off)
        vowel_before = is_vowel(symbols[-1]) if symbols and not phrase_final else None


@lru_cache(maxsize=CACHED_WORDS)
def _word_terms(
    symbols: tuple[str, ...], setting: _Setting, off: frozenset[str]
) -> tuple[Terms, ...]:
    vowels = [setting.vowel_before, *map(is_vowel, symbols), setting.vowel_after]
    spans = syllables(symbols)
    strongest = next((digit for digit in "120" if any(s[-1] == digit for s in symbols)), "")
    terms = []
    for number, span in enumerate(spans):
        nucleus = next((i for i in span if is_vowel(symbols[i])), span.stop)
        digit = symbols[nucleus][-1] if nucleus in span else "1"
        emphasized = setting.emphasized and digit == strongest
        stress = "1" if emphasized else digit if setting.stressed else "0"
        word_final = number == len(spans) - 1
        phrase_final = word_final and setting.phrase_final
        for index in span:
            symbol, before, after = symbols[index], vowels[index], vowels[index + 2]
            factors = dict.fromkeys(range(2, 12), 1.0)  # by Klatt's numbers
            if word_final and setting.clause_final and index >= nucleus:
                factors[2] = CLAUSE_FINAL_RHYME
            if index == nucleus:
                factors[3] = 1 if phrase_final else NON_PHRASE_FINAL_VOWEL
                factors[4] = 1 if word_final else NON_WORD_FINAL_VOWEL
                factors[5] = POLYSYLLABIC_VOWEL if len(spans) > 1 else 1
                if stress != "1":
                    medial = number > 0 and not word_final
                    factors[7] = UNSTRESSED_MEDIAL_VOWEL if medial else UNSTRESSED_OTHER
                factors[8] = EMPHASIZED_VOWEL if emphasized else 1
                factors[9] = _postvocalic_factor(symbols, nucleus, phrase_final)
                factors[10] = (VOWEL_BEFORE_VOWEL if after else 1) * (
                    VOWEL_AFTER_VOWEL if before else 1
                )
            else:
                if phrase_final and index > nucleus and symbol in LIQUIDS | NASALS:
                    factors[3] = PHRASE_FINAL_SONORANT
                factors[6] = NON_INITIAL_CONSONANT if index else 1
                if stress != "1":
                    approximant = index == nucleus - 1 and symbol in LIQUIDS | GLIDES
                    factors[7] = (
                        UNSTRESSED_PREVOCALIC_APPROXIMANT if approximant else UNSTRESSED_OTHER
                    )
                if index == nucleus + 1 and _is_sonorant_before_obstruent(symbols, index):
                    factors[9] = _postvocalic_factor(symbols, nucleus, phrase_final)
                factors[10] = CONSONANT_BY_NEIGHBOURS[(before is False) + (after is False)]
            aspirated = index < nucleus and stress != "0" and _is_aspirated(symbols, index)
            acting = [
                n
                for n, f in factors.items()
                if (f != 1 or (n == 11 and aspirated)) and RULES[n - 2] not in off
            ]
            terms.append(
                Terms(
                    _segment(symbols, index, postvocalic=index > nucleus),
                    math.prod(factors[n] for n in acting),
                    UNSTRESSED_MINIMUM if stress == "0" and 7 in acting else 1.0,
                    ASPIRATION_MS if 11 in acting else 0.0,
                    tuple(RULES[n - 2] for n in acting),
                )
            )
    return tuple(terms)


def _postvocalic_factor(symbols: Sequence[str], nucleus: int, phrase_final: bool) -> float:
    """Rule 9: a vowel is long before a voiced consonant of its word, short before a voiceless."""
    index = nucleus + 1
    if index == len(symbols):
        factor = OPEN_WORD_FINAL_VOWEL
    else:
        index += _is_sonorant_before_obstruent(symbols, index)
        factor = BEFORE_CONSONANT.get(symbols[index], 1.0)
    return factor if phrase_final else 1 + NON_PHRASE_FINAL_SHARE * (factor - 1)


def _is_sonorant_before_obstruent(symbols: Sequence[str], index: int) -> bool:
    if symbols[index] not in SONORANTS or index + 1 == len(symbols):
        return False
    return not is_vowel(symbols[index + 1]) and symbols[index + 1] not in SONORANTS


def _is_aspirated(symbols: Sequence[str], index: int) -> bool:
    return symbols[index] in VOICELESS_STOPS and (index == 0 or symbols[index - 1] != "S")


def _segment(symbols: Sequence[str], index: int, *, postvocalic: bool) -> str:
    """The row of the table for a phone in its word."""
    symbol = symbols[index]
    if is_vowel(symbol):
        return _REDUCED.get(symbol, symbol[:-1])
    if symbol in ("T", "D") and 0 < index < len(symbols) - 1:
        previous = symbols[index - 1]
        if (is_vowel(previous) or previous == "R") and symbols[index + 1].endswith("0"):
            return "DX"
    return _POSTVOCALIC.get(symbol, symbol) if postvocalic else symbol
