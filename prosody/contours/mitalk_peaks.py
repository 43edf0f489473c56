"""The high level of O'Shaughnessy's algorithm: a peak, a rise and a fall for each accent.

The rules and percentages are MITalk's (Allen, Hunnicutt & Klatt 1987, chapter 10). The book has no
formula for the heights of peaks, nor sizes for the effects of phrase edges; those marked "thesis"
are from O'Shaughnessy (1976). All hertz are the model speaker's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from topline.core.phones import count_syllables, stressed_vowel
from topline.core.sentence import PHRASE_BREAK, Word
from topline.prosody.accents.oshaughnessy import levels_above_reference

Tune = Literal["A", "B", "wh"]
"""Statement, yes/no question, wh-question."""

FIRST_PEAK_HZ = 115.0  # thesis, as are the next five
FIRST_PEAK_PER_PHRASE_HZ = 10.0
LATER_CLAUSE_HZ, LATER_CLAUSE_PER_PHRASE_HZ = -8.0, -2.0
HIGHEST_FIRST_PEAK_HZ = 185.0
FIRST_STEP = 1.15
"""With four accents or more, the first step down is this much larger than an even one."""
ROOM_PER_LEVEL = 0.1
PER_BREAK = 0.2
"""What each unit of a phrase edge's break number adds to a rise, and takes from a fall."""

PHRASE_MEDIAL = 0.7
RISE_BY_GAP = (0.6, 1.0, 1.15, 1.2, 1.3)
"""By the number of unaccented syllables since the last accent."""
PEAK_BY_SYLLABLES_BEFORE = (0.0, 0.0, -0.15, -0.25)
PEAK_BY_SYLLABLES_AFTER = (0.0, 0.0, 0.10, 0.15)
QUESTION_FALL = 0.2  # thesis: tune B turns the rest of each fall into rise

WH_BODY, WH_LAST_PEAK = 0.7, 0.5
"""Shares of the room that make the wh-tune's steeper fall and higher last accent (ours)."""
LEAST_RISE_HZ = 4.0  # ours

_BREAK_NUMBERS = {PHRASE_BREAK: -2, 4: -4}
_LATEST_CLAUSE = 2


class Sizes(NamedTuple):
    """The constants that users can set; `mitalk` explains them."""

    lower_line_hz: float
    question_line_hz: float
    lower_line_end_hz: float
    highest_peak_hz: float
    rise: float
    fall: float


@dataclass
class Peak:
    """One accent: F0 rises by `rise_hz` to `hz`, then falls by `fall_hz`."""

    word: int
    hz: float
    rise_hz: float = 0.0
    fall_hz: float = 0.0
    closes_phrase: bool = False
    inverted: bool = False
    """The middle one of three accents in a row, which falls first and then rises."""


def lower_line(words: Sequence[Word], tune: Tune, sizes: Sizes) -> tuple[list[float], list[float]]:
    """The times and hertz of the ends of a clause's lower declination line."""
    ends_hz = [sizes.lower_line_hz, sizes.lower_line_end_hz]
    times_s = [words[0].start_s, words[-1].end_s]
    return times_s, [sizes.question_line_hz] * 2 if tune == "B" else ends_hz


def plan_peaks(words: Sequence[Word], tune: Tune, number: int, sizes: Sizes) -> list[Peak]:
    """The peaks of a sentence's clause of this `number`, counted from 0."""
    accented = [index for index, word in enumerate(words) if word.accent]
    if not accented:
        return []
    phrases = syntactic_phrases(words)
    line = lower_line(words, tune, sizes)
    start_hz = line[1][0]
    lows_hz = np.interp([words[index].start_s for index in accented], *line).tolist()
    gaps = _unaccented_syllables(words, accented)
    declined = _declined_peaks(len(accented), phrases[-1] + 1, tune, number, start_hz, sizes)
    peaks = []
    for place, (index, hz, low_hz) in enumerate(zip(accented, declined, lows_hz, strict=True)):
        before, after = gaps[place : place + 2]
        change = ROOM_PER_LEVEL * levels_above_reference(words[index].prominence)
        change += PEAK_BY_SYLLABLES_BEFORE[min(before, 3)] + PEAK_BY_SYLLABLES_AFTER[min(after, 3)]
        hz = min(max(hz + change * (hz - low_hz), low_hz), sizes.highest_peak_hz)
        hz = low_hz if words[index].accent == "L*" else hz

        opens = place == 0 or phrases[accented[place - 1]] != phrases[index]
        following = accented[place + 1] if place + 1 < len(accented) else len(words)
        closes = following == len(words) or phrases[following] != phrases[index]
        rise, fall = sizes.rise, sizes.fall
        if opens or closes:
            rise *= 1 + PER_BREAK * (1 if opens else -1)
        else:
            rise, fall = PHRASE_MEDIAL * rise, PHRASE_MEDIAL * fall
        if closes:
            edge = max(word.break_index for word in words[index:following])
            fall -= PER_BREAK * _BREAK_NUMBERS.get(edge, -1)
        rise *= RISE_BY_GAP[min(before, 4)] if place else 1
        rise_hz, fall_hz = max(rise * (hz - start_hz), LEAST_RISE_HZ), fall * (hz - low_hz)
        if tune == "B":
            rise_hz, fall_hz = rise_hz + (1 - QUESTION_FALL) * fall_hz, QUESTION_FALL * fall_hz
        rise_hz = hz - start_hz if place == 0 else min(rise_hz, hz - low_hz)
        inverted = 0 < place < len(accented) - 1 and before == after == 0 and not closes
        peaks.append(Peak(index, hz, rise_hz, fall_hz, closes, inverted))
    _never_climb(peaks)
    return peaks


def syntactic_phrases(words: Sequence[Word]) -> list[int]:
    """Each word's phrase, from 0. MITalk's parser finds noun, verb and prepositional groups."""
    numbers = [0]
    for before, word in pairwise(words):
        verbs = (before.pos == "VERB") != (word.pos == "VERB")
        opens = before.content and (verbs or not word.content) and word.dep != "compound:prt"
        numbers.append(numbers[-1] + (opens or before.break_index >= PHRASE_BREAK))
    return numbers


def _unaccented_syllables(words: Sequence[Word], accented: Sequence[int]) -> list[int]:
    """How many lie before the first accented syllable, between each two, and after the last."""
    gaps = [0]
    for index, word in enumerate(words):
        if index in accented:
            place = stressed_vowel(word.phones)
            gaps[-1] += count_syllables(word.phones[:place])
            gaps.append(count_syllables(word.phones[place + 1 :]))
        else:
            gaps[-1] += count_syllables(word.phones)
    return gaps


def _declined_peaks(
    count: int, phrases: int, tune: Tune, number: int, start_hz: float, sizes: Sizes
) -> list[float]:
    """Thesis: longer clauses start higher, and the peaks step down through the room."""
    number = min(number, _LATEST_CLAUSE)
    per_phrase_hz = FIRST_PEAK_PER_PHRASE_HZ + number * LATER_CLAUSE_PER_PHRASE_HZ
    first_hz = FIRST_PEAK_HZ + number * LATER_CLAUSE_HZ + phrases * per_phrase_hz
    first_hz = min(max(first_hz, start_hz + FIRST_PEAK_PER_PHRASE_HZ), HIGHEST_FIRST_PEAK_HZ)
    room_hz = first_hz - start_hz
    steps = [1 / count] * (count - 1)
    if count >= 4:
        steps = [FIRST_STEP / count] + [(count - 1 - FIRST_STEP) / count / (count - 2)] * (
            count - 2
        )
    shares = [1 - sum(steps[:place]) for place in range(count)]
    if tune != "wh":
        return [start_hz + share * room_hz for share in shares]
    peaks_hz = [start_hz + WH_BODY * share * room_hz for share in shares]
    peaks_hz[-1] += WH_LAST_PEAK * room_hz
    return [sizes.highest_peak_hz, *peaks_hz[1:]]


def _never_climb(peaks: Sequence[Peak]) -> None:
    """F0 may not climb between accents: where it would, both ends move halfway."""
    for first, second in pairwise(peaks):
        climb_hz = (second.hz - second.rise_hz) - (first.hz - first.fall_hz)
        if climb_hz > 0:
            eased_hz = min(climb_hz / 2, first.fall_hz)
            first.fall_hz -= eased_hz
            second.rise_hz += climb_hz - eased_hz
