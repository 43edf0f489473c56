"""What the prosody rules need to know of a recorded speaker: pitch range and durations.

Klatt's factors stay as published. Given them, a phone's duration is linear in its row of the
table, so each row is a least-squares fit of two values.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import nnls

from topline.core.phones import is_vowel
from topline.core.semitones import to_ratio, to_semitones
from topline.core.sentence import Word
from topline.core.speaker import PitchRange, Speaker
from topline.inputs.own_times import within
from topline.prosody.styling import PIVOT, adjusted_range
from topline.prosody.timing.durations import KLATT_MS, STEP_MS, phone_durations_s, rule_terms
from topline.voice_training.analysis import CODING, STEP_S
from topline.voice_training.takes import Take

# The range is as wide as from a statement's last low to the highest peak: these percentiles, over
# recordings, of each one's lowest and highest F0 in vowels.
FLOOR_PERCENTILE, CEILING_PERCENTILE = 25, 95
WIDTH_ST = (8.0, 13.0)
"""The least and the most that a range may span: a monotone needs room, and creak is no tone."""
MEDIAN_ST = 1.9
"""How far above the range's pivot the default contour has the median of its vowels."""
# Klatt's own values count as this many recorded phones, which steadies the rare rows.
PRIOR_PHONES = 3
# MITalk's default rate, pauses aside. Most readers are faster, and less clear for it.
WORDS_PER_MINUTE = 180
MOST_SCALING = 1.25
"""Words a minute also depend on how long a text's words are, so a pace is changed only so far."""


def pitch_range(takes: Sequence[Take]) -> PitchRange:
    extremes_hz = []
    for take in takes:
        vowels_s = [p[1:] for word in take.words for p in word.phones if is_vowel(p.symbol)]
        in_vowel = within(vowels_s, STEP_S * np.arange(len(take.f0_hz), dtype=np.float64))
        hz = take.f0_hz[in_vowel & (take.frames[:, CODING.voicing] > 0)]
        # Not the very extremes, which are creak and the tracker's slips.
        extremes_hz.append(np.percentile(hz if len(hz) else take.f0_hz, (5, 50, 99)))
    lows, middles, highs = to_semitones(np.array(extremes_hz, np.float64)).T
    spanned = np.percentile(highs, CEILING_PERCENTILE) - np.percentile(lows, FLOOR_PERCENTILE)
    width = float(np.clip(spanned, *WIDTH_ST))
    floor = float(np.median(middles)) - MEDIAN_ST - PIVOT * width
    return PitchRange(round(to_ratio(floor), 1), round(to_ratio(floor + width), 1))


def shifted(usual: PitchRange, pitch_st: float) -> PitchRange:
    moved = adjusted_range(usual, pitch_st=pitch_st, range_scale=1)
    return PitchRange(round(moved.floor_hz, 1), round(moved.ceiling_hz, 1))


def fit_durations(sentences: Sequence[Sequence[Word]]) -> dict[str, tuple[float, float]]:
    """The unknowns are the minimum and the inherent duration's excess over it, both positive."""
    equations = defaultdict(list)
    terms = [each for words in sentences for word in rule_terms(words) for each in word]
    phones = [phone for words in sentences for word in words for phone in word.phones]
    for each, phone in zip(terms, phones, strict=True):
        bare = each._replace(added_ms=0)
        # Rounding up adds half a step on average.
        target_ms = 1000 * (phone.end_s - phone.start_s) - each.added_ms - STEP_MS / 2
        equations[each.segment].append((bare.duration_ms(1, 1), bare.duration_ms(1, 0), target_ms))
    table = {}
    for segment, (inherent_ms, minimum_ms) in KLATT_MS.items():
        prior = [(1.0, 1.0, inherent_ms), (1.0, 0.0, minimum_ms)] * PRIOR_PHONES
        system = np.array(equations[segment] + prior)
        (least_ms, excess_ms), _ = nnls(system[:, :2], system[:, 2])
        table[segment] = (round(float(least_ms + excess_ms), 1), round(float(least_ms), 1))
    return table


def duration_error_ms(sentences: Sequence[Sequence[Word]], speaker: Speaker) -> float:
    """The RMS difference between the rules' durations and the recorded ones."""
    recorded = [p.end_s - p.start_s for words in sentences for word in words for p in word.phones]
    ruled = np.concatenate([w for words in sentences for w in phone_durations_s(words, speaker)])
    return float(1000 * np.sqrt(np.mean(np.square(ruled - recorded))))


def at_normal_rate(speaker: Speaker, sentences: Sequence[Sequence[Word]]) -> Speaker:
    """The speaker with all durations scaled to read these sentences near `WORDS_PER_MINUTE`."""
    words_s = [sum(word) for words in sentences for word in phone_durations_s(words, speaker)]
    scale = float(np.clip(60 / WORDS_PER_MINUTE / np.mean(words_s), 1, MOST_SCALING))
    table = {
        segment: (round(inherent_ms * scale, 1), round(minimum_ms * scale, 1))
        for segment, (inherent_ms, minimum_ms) in speaker.durations_ms.items()
    }
    return replace(speaker, durations_ms=table)
