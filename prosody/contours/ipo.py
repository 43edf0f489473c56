"""Straight pitch movements between two declination lines (van Wijk & Kempen; the IPO school).

The paper stops at the symbols. The times of 1, 3, 5, A, B, C and E are the standard ones of IPO's
synthesis (Mozziconacci 1998, Table 4, known to us at second hand). Ours: the times of 2, 4 and D,
the slope of declination, sizes as shares of the voice's range, and that prominence scales a rise,
which the paper's note 3 leaves to articulation.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from topline.core.phones import is_vowel, stressed_vowel, voicing_end_s
from topline.core.ranges import Factor, Height, Share
from topline.core.sentence import Drawing, Sentence, Word
from topline.core.speaker import PitchRange
from topline.prosody.ipo.algorithm import (
    CONTINUATION_RISE,
    FINAL_FALL,
    HIGH,
    POSTPONED_FALL,
    PREFERENCE,
    RISE,
)
from topline.prosody.ipo.endings import (
    EXTRA_RISE,
    GRADUAL_FALL,
    GRADUAL_RISE,
    HALF_FALL,
    LATE_RISE,
    RELAXATION,
    USUAL_ENDING,
)
from topline.prosody.ipo.from_labels import movements_of
from topline.prosody.ipo.patterns import END, Symbol

MOVEMENT_S = 0.12
RISE_START_S = -0.07
"""This and the next three are counted from a vowel's onset."""
FALL_AFTER_RISE_START_S = 0.08
FALL_OF_HAT_START_S = -0.02
POSTPONED_FALL_START_S = -0.11
"""From the vowel after the accented one."""
LATE_RISE_S, EXTRA_RISE_S = 0.08, 0.06
"""The lengths of 3, which starts with the vowel, and of 5, which starts as 1 does."""
FALL_AFTER_EXTRA_RISE_START_S = 0.04
RELAXATION_START_S, HALF_FALL_START_S = 0.07, -0.07
"""C is counted from the last vowel, and E from the one after the accented one."""

HALF_DECLINATION_S = 1.5
"""A message this long declines half as far as an endless one: short ones are steeper."""

_QUICKEST_S = 0.04


class _Move(NamedTuple):
    start_s: float
    end_s: float
    height: float
    """Where it ends, above the low declination line."""


def ipo(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    excursion: Height = 0.55,
    weakest: Factor = 0.45,
    focus: Factor = 1.3,
    continuation: Height = 0.4,
    question: Height = 0.9,
    declination: Height = 0.42,
    preference: Share = PREFERENCE,
    high_start: bool = False,
    ending: str = USUAL_ENDING,
    seed: int = 0,
    rate: float = 1.0,
) -> Drawing:
    """Hat patterns of standard rises and falls on a declination line (van Wijk & Kempen).

    Heights are shares of the range: `excursion` of the rise 1 on the most prominent accent,
    `continuation` and `question` of the rise 2, and `declination` of the low line's greatest drop.
    The least prominent accent keeps `weakest` of the excursion, and L+H* has `focus` times it.
    `high_start` begins on the high line, and `ending` gives a statement Table I's other movements.
    """
    bip, movements = movements_of(
        sentence, seed=seed, rate=rate, preference=preference, high_start=high_start, ending=ending
    )
    sizes = Heights(excursion, weakest, focus, continuation, question, declination)
    return draw_movements(sentence, message_ends(bip), movements, pitch_range, sizes)


class Heights(NamedTuple):
    """The constants of `ipo` that are heights."""

    excursion: float
    weakest: float
    focus: float
    continuation: float
    question: float
    declination: float


def message_ends(bip: Sequence[Symbol]) -> set[int]:
    """The words that a # follows."""
    return {one.word for one, after in pairwise(bip) if after == END and one.word is not None}


def draw_movements(
    sentence: Sentence,
    ends: set[int],
    movements: Sequence[str],
    pitch_range: PitchRange,
    sizes: Heights,
) -> Drawing:
    """F0 for given movements. Declination starts anew after each word in `ends`."""
    words, times_s = sentence.words, sentence.frame_times_s()
    moves: list[_Move] = []
    line_s: list[float] = []
    line: list[float] = []
    start = 0
    for stop in sorted({index + 1 for index in ends} | {len(words)}):
        message = words[start:stop]
        moves += _moves(message, movements[start:stop], sizes, closed=stop - 1 in ends)
        moves.append(_reset(words, stop - 1))
        start_s, end_s = message[0].start_s, voicing_end_s(message[-1].phones)
        line_s += [min(start_s + _QUICKEST_S * bool(start), end_s), end_s]
        line += [sizes.declination * (end_s - start_s) / (end_s - start_s + HALF_DECLINATION_S), 0]
        start = stop
    starts_high = next(filter(None, movements), "").startswith(
        (HIGH, FINAL_FALL, POSTPONED_FALL, EXTRA_RISE)
    )
    knots_s, heights = [-np.inf], [sizes.excursion * starts_high]
    for move in _uncrowded(moves):
        knots_s += [move.start_s, move.end_s]
        heights += [heights[-1], move.height]
    low = np.interp(times_s, line_s, line)
    lines = np.array(
        [low + np.interp(times_s, knots_s[1:], heights[1:]), low + sizes.excursion, low]
    )
    hz, high_hz, low_hz = pitch_range.at(lines.clip(0, 1))
    return Drawing(hz, {"high declination": high_hz, "low declination": low_hz})


def _moves(
    words: Sequence[Word], movements: Sequence[str], sizes: Heights, *, closed: bool
) -> list[_Move]:
    moves: list[_Move] = []
    for index, (word, symbols) in enumerate(zip(words, movements, strict=True)):
        vowel = stressed_vowel(word.phones)
        onset_s, rises = word.phones[vowel].start_s, RISE in symbols
        is_last = index == len(words) - 1
        share = sizes.weakest + (1 - sizes.weakest) * word.prominence
        height = share * sizes.excursion * (sizes.focus if word.accent == "L+H*" else 1)
        fall_s = onset_s + (FALL_AFTER_RISE_START_S if rises else FALL_OF_HAT_START_S)
        if rises:
            moves.append(_standard(onset_s + RISE_START_S, height))
        elif LATE_RISE in symbols:
            moves.append(_Move(onset_s, onset_s + LATE_RISE_S, height))
        elif GRADUAL_RISE + FINAL_FALL in symbols:
            moves.append(_Move(moves[-1].end_s if moves else words[0].start_s, fall_s, height))
        elif EXTRA_RISE in symbols:
            start_s, level = onset_s + RISE_START_S, moves[-1].height if moves else sizes.excursion
            moves.append(_Move(start_s, start_s + EXTRA_RISE_S, level + sizes.excursion / 2))
            fall_s = onset_s + FALL_AFTER_EXTRA_RISE_START_S
        if RISE + HALF_FALL in symbols:
            start_s = max(_next_vowel_s(words, index) + HALF_FALL_START_S, moves[-1].end_s)
            moves.append(_before_the_end(_standard(start_s, height / 2), words))
        if is_last and RELAXATION in symbols:
            last_s = next((p.start_s for p in word.phones[::-1] if is_vowel(p.symbol)), onset_s)
            start_s = max(last_s + RELAXATION_START_S, moves[-1].end_s)
            moves.append(_before_the_end(_standard(start_s), words))
        if is_last and GRADUAL_FALL in symbols:
            moves.append(_before_the_end(_Move(moves[-1].end_s, np.inf, 0.0), words))
        if FINAL_FALL in symbols:
            fall = _standard(fall_s)
            if is_last:
                fall = fall._replace(end_s=min(fall.end_s, voicing_end_s(word.phones)))
            moves.append(fall)
        if RISE + POSTPONED_FALL in symbols:
            start_s = _next_vowel_s(words, index) + POSTPONED_FALL_START_S
            moves.append(_standard(max(start_s, moves[-1].end_s)))
        elif POSTPONED_FALL in symbols and not is_last:
            moves.append(_reset(words, index))
        if CONTINUATION_RISE in symbols:
            end_s = voicing_end_s(word.phones)
            before = sum(movement in symbols for movement in (RISE, FINAL_FALL, POSTPONED_FALL))
            length_s = min(MOVEMENT_S, (end_s - onset_s) / (1 + before)) if before else MOVEMENT_S
            height = sizes.question if is_last and closed else sizes.continuation
            moves.append(_Move(end_s - length_s, end_s, height))
            if not is_last:
                moves.append(_reset(words, index))
    return moves


def _next_vowel_s(words: Sequence[Word], index: int) -> float:
    """The onset of the vowel after a word's accented one, or else the word's end."""
    word = words[index]
    later = word.phones[stressed_vowel(word.phones) + 1 :]
    later += words[index + 1].phones if index + 1 < len(words) else ()
    return next((phone.start_s for phone in later if is_vowel(phone.symbol)), word.end_s)


def _before_the_end(move: _Move, words: Sequence[Word]) -> _Move:
    return move._replace(end_s=min(move.end_s, voicing_end_s(words[-1].phones)))


def _standard(start_s: float, height: float = 0.0) -> _Move:
    return _Move(start_s, start_s + MOVEMENT_S, height)


def _reset(words: Sequence[Word], index: int) -> _Move:
    """The fall after a word: unheard in a pause, and as quick as a voice allows without one."""
    start_s = words[index].end_s
    if index == len(words) - 1:
        return _Move(start_s + MOVEMENT_S, start_s + 2 * MOVEMENT_S, 0.0)
    return _Move(start_s, max(words[index + 1].start_s, start_s + MOVEMENT_S / 2), 0.0)


def _uncrowded(moves: list[_Move]) -> list[_Move]:
    """Where two movements would overlap, the earlier one is quicker, and then starts sooner."""
    spaced, limit_s = [], np.inf
    for move in reversed(moves):
        end_s = min(move.end_s, limit_s)
        limit_s = min(move.start_s, end_s - _QUICKEST_S)
        spaced.append(_Move(limit_s, end_s, move.height))
    return spaced[::-1]
