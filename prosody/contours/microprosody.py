"""Micro-prosody: what the segments themselves do to F0, whatever the tune.

The effects are those of van Santen (2002, sections 2.2 and 2.3.2): a fast-decaying rise after an
obstruent, at least 15% at first; intrinsic pitch, under accent only; and lowering in sonorants.
The paper gives no other size. The rest are ours, and so is the dip in voiced obstruents.
"""

from collections.abc import Sequence

import numpy as np

from topline.core.phones import OBSTRUENTS, SONORANTS, VOICED_OBSTRUENTS, VOICELESS, stressed_vowel
from topline.core.semitones import to_ratio, to_semitones
from topline.core.sentence import Floats, Sentence, Word

PERTURBATION = 0.15
"""The share by which F0 is raised where voicing starts after a voiceless obstruent."""
AFTER_VOICED = 0.45
"""How much of that a voiced obstruent causes."""
DECAY_S = 0.025
"""The time constant: a twentieth is left after 75 ms, the middle of the paper's 50 to 100."""
SONORANT_DIP_ST, OBSTRUENT_DIP_ST = 0.2, 0.8
INTRINSIC_ST = 0.4
"""How far an accented high vowel lies above a mid one, and a low one below it."""

_VOWEL_HEIGHTS = {"IY": 1, "UW": 1, "IH": 0.5, "UH": 0.5, "AO": -0.5}
_VOWEL_HEIGHTS |= dict.fromkeys(("AA", "AE", "AW", "AY"), -1)
_PERTURBED_S = 6 * DECAY_S
_GLIDE_S = 0.03


def add_microprosody(sentence: Sentence, hz: Floats) -> Floats:
    """Any model's F0, at `sentence.frame_times_s()`, with the segments' effects on it."""
    times_s = sentence.frame_times_s()
    change_st = consonant_curve_st(sentence.words, times_s) + _intrinsic_st(sentence.words, times_s)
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
    sonorant_dip_st: float = SONORANT_DIP_ST,
    obstruent_dip_st: float = OBSTRUENT_DIP_ST,
) -> Floats:
    """The consonants' effects, which owe nothing to accent or to the place in the phrase.

    F0 climbs to a perturbation during the obstruent, so that the curve never jumps.
    """
    raised_st = to_semitones(1 + max(perturbation, -0.5))
    phones = [phone for word in words for phone in word.phones]
    dips_s, dips_st, releases = [times_s[0]], [0.0], []
    for phone, following in zip(phones, [*phones[1:], None], strict=True):
        symbol, start_s, end_s = phone
        if symbol in SONORANTS or symbol in VOICED_OBSTRUENTS:
            dips_s += [start_s, (start_s + end_s) / 2, end_s]
            dips_st += [0, -(sonorant_dip_st if symbol in SONORANTS else obstruent_dip_st), 0]
        released = following and following.start_s - end_s < DECAY_S
        if following and released and symbol in OBSTRUENTS and following.symbol not in OBSTRUENTS:
            releases.append((start_s, end_s, 1.0 if symbol in VOICELESS else AFTER_VOICED))
    curve_st: Floats = np.interp(times_s, dips_s, dips_st)
    for start_s, end_s, share in releases:
        climb_s = max(min(_GLIDE_S, end_s - start_s), 1e-3)
        frames = slice(*times_s.searchsorted([end_s - climb_s, end_s + _PERTURBED_S]))
        since_s = times_s[frames] - end_s
        curve_st[frames] += (
            share * raised_st * np.minimum(1 + since_s / climb_s, np.exp(-since_s / DECAY_S))
        )
    return curve_st


def _intrinsic_st(words: Sequence[Word], times_s: Floats) -> Floats:
    curve_st = np.zeros(len(times_s))
    for word in words:
        if word.accent and (height := vowel_height(word)):
            _, start_s, end_s = word.phones[stressed_vowel(word.phones)]
            knots_s = [start_s - _GLIDE_S, start_s, end_s, end_s + _GLIDE_S]
            frames = slice(*times_s.searchsorted([knots_s[0], knots_s[-1]]))
            shape = np.interp(times_s[frames], knots_s, [0, 1, 1, 0])
            curve_st[frames] += INTRINSIC_ST * height * shape
    return curve_st
