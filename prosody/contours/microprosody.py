"""Micro-prosody: what the segments themselves do to F0, whatever the tune.

The effects are those of van Santen (2002, sections 2.2 and 2.3.2): a fast-decaying rise after an
obstruent, at least 15% at first; intrinsic pitch, under accent only; and lowering in sonorants.
The paper gives no other size. The rest are ours, and so is the dip in voiced obstruents.

Each effect has one constant, so that they can be added one at a time, as Akers & Lennig propose
(1985, section V).
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

from topline.core.phones import (
    OBSTRUENTS,
    SONORANTS,
    VOICED_OBSTRUENTS,
    VOICELESS,
    is_vowel,
    stressed_vowel,
)
from topline.core.ranges import Range, Semitones
from topline.core.semitones import to_ratio, to_semitones
from topline.core.sentence import Floats, Sentence, Word

PERTURBATION = 0.15
"""The share by which F0 is raised where voicing starts after a voiceless obstruent."""
AFTER_VOICED = 0.065
"""The same after a voiced obstruent."""
DECAY_S = 0.025
"""The time constant: a twentieth is left after 75 ms, the middle of the paper's 50 to 100."""
SONORANT_DIP_ST, OBSTRUENT_DIP_ST = 0.2, 0.8
INTRINSIC_ST = 0.4
"""How far an accented high vowel lies above a mid one, and a low one below it."""

_VOWEL_HEIGHTS = {"IY": 1, "UW": 1, "IH": 0.5, "UH": 0.5, "AO": -0.5}
_VOWEL_HEIGHTS |= dict.fromkeys(("AA", "AE", "AW", "AY"), -1)
_AFTER_VOICELESS = 0.8
_PERTURBED_S = 6 * DECAY_S
_GLIDE_S = 0.03
_RAISE = Range(-0.5, 1, "a share of F0")


def add_microprosody(
    sentence: Sentence,
    hz: Floats,
    *,
    after_voiceless: Annotated[float, _RAISE] = PERTURBATION,
    after_voiced: Annotated[float, _RAISE] = AFTER_VOICED,
    obstruent_dip_st: Semitones = OBSTRUENT_DIP_ST,
    sonorant_dip_st: Semitones = SONORANT_DIP_ST,
    intrinsic_st: Semitones = INTRINSIC_ST,
) -> Floats:
    """The segments' effects on any F0: all with --microprosody, or else those that are set."""
    times_s = sentence.frame_times_s()
    change_st = intrinsic_st * _accented_vowel_heights(sentence.words, times_s)
    change_st += consonant_curve_st(
        sentence.words,
        times_s,
        perturbation=after_voiceless,
        after_voiced=after_voiced,
        sonorant_dip_st=sonorant_dip_st,
        obstruent_dip_st=obstruent_dip_st,
    )
    changed: Floats = hz * to_ratio(change_st)
    return changed


def vowel_height(word: Word) -> float:
    """That of the word's stressed vowel: 1 is high, 0 mid and -1 low."""
    return _VOWEL_HEIGHTS.get(word.phones[stressed_vowel(word.phones)].symbol[:-1], 0)


def consonant_curve_st(
    words: Sequence[Word],
    times_s: Floats,
    *,
    perturbation: float = PERTURBATION,
    after_voiced: float = AFTER_VOICED,
    sonorant_dip_st: float = SONORANT_DIP_ST,
    obstruent_dip_st: float = OBSTRUENT_DIP_ST,
) -> Floats:
    """The consonants' effects, which owe nothing to accent or to the place in the phrase.

    F0 climbs to a perturbation during the obstruent, so that the curve never jumps. Its top is on
    the first frame after the release, or its size would depend on how the frames happen to fall.
    """
    phones = [phone for word in words for phone in word.phones]
    dips_s, dips_st, releases = [times_s[0]], [0.0], []
    for phone, following in zip(phones, [*phones[1:], None], strict=True):
        symbol, start_s, end_s = phone
        if symbol in SONORANTS or symbol in VOICED_OBSTRUENTS:
            dips_s += [start_s, (start_s + end_s) / 2, end_s]
            dips_st += [0, -(sonorant_dip_st if symbol in SONORANTS else obstruent_dip_st), 0]
        released = following and following.start_s - end_s < DECAY_S
        if following and released and symbol in OBSTRUENTS and following.symbol not in OBSTRUENTS:
            releases.append((start_s, end_s, perturbation if symbol in VOICELESS else after_voiced))
    curve_st: Floats = np.interp(times_s, dips_s, dips_st)
    for start_s, end_s, share in releases:
        climb_s = max(min(_GLIDE_S, end_s - start_s), 1e-3)
        end_s = times_s[min(int(times_s.searchsorted(end_s - 1e-6)), len(times_s) - 1)]
        frames = slice(*times_s.searchsorted([end_s - climb_s, end_s + _PERTURBED_S]))
        since_s = times_s[frames] - end_s
        shape = np.minimum(1 + since_s / climb_s, np.exp(-since_s / DECAY_S))
        curve_st[frames] += to_semitones(1 + max(share, -0.5)) * shape
    return curve_st


def vowel_heights(words: Sequence[Word], times_s: Floats) -> Floats:
    """Each vowel's own pitch in its middle, and a straight line to the next one's.

    A high vowel has 1 and a low one -1. A voiceless consonant before it leaves it a little higher.
    """
    phones = [phone for word in words for phone in word.phones]
    knots = [
        (
            (start_s + end_s) / 2,
            _VOWEL_HEIGHTS.get(symbol[:-1], 0) + _AFTER_VOICELESS * (before in VOICELESS),
        )
        for before, (symbol, start_s, end_s) in zip(
            ["", *(p.symbol for p in phones)], phones, strict=False
        )
        if is_vowel(symbol)
    ]
    middles_s, heights = zip(*knots or [(0, 0)], strict=True)
    line: Floats = np.interp(times_s, middles_s, heights)
    return line


def _accented_vowel_heights(words: Sequence[Word], times_s: Floats) -> Floats:
    heights = np.zeros(len(times_s))
    for word in words:
        if word.accent and (height := vowel_height(word)):
            _, start_s, end_s = word.phones[stressed_vowel(word.phones)]
            knots_s = [start_s - _GLIDE_S, start_s, end_s, end_s + _GLIDE_S]
            frames = slice(*times_s.searchsorted([knots_s[0], knots_s[-1]]))
            shape = np.interp(times_s[frames], knots_s, [0, 1, 1, 0])
            heights[frames] += height * shape
    return heights
