"""Move and scale a finished contour word by word, as each word's `Style` asks."""

from collections.abc import Mapping

import numpy as np

from topline.core.sentence import Floats, Sentence
from topline.core.speaker import PitchRange

PIVOT = 0.3
"""The height in the range that stays put when the range is scaled: about the usual F0."""

_GLIDE_S = 0.03
"""A change of style takes this long on either side of a word's edge, so that F0 never jumps."""

_NARROWEST = 1e-3


def adjusted_range(usual: PitchRange, *, pitch_st: float, range_scale: float) -> PitchRange:
    """A range shifted by semitones and scaled about its pivot."""
    scale, shift = max(range_scale, _NARROWEST), 2 ** (pitch_st / 12)
    return PitchRange(
        shift * usual.at(PIVOT - scale * PIVOT), shift * usual.at(PIVOT + scale * (1 - PIVOT))
    )


def apply_styles(sentence: Sentence, hz: Floats, ranges: Mapping[str | None, PitchRange]) -> Floats:
    """Restyle F0 that was drawn in `ranges[None]`; its last axis is the sentence's frames.

    `ranges` has a range for each `Style.voice` in the sentence.
    """
    styles = [word.style for word in sentence.words]
    if all((s.pitch_st, s.range_scale, s.voice) == (0, 1, None) for s in styles):
        return hz
    drawn = ranges[None]
    knots_s, pivots_st, scales = [], [], []
    for word in sentence.words:
        style, own = word.style, ranges[word.style.voice]
        glide_s = min(_GLIDE_S, (word.end_s - word.start_s) / 3)
        knots_s += [word.start_s + glide_s, word.end_s - glide_s]
        pivots_st += [12 * np.log2(own.at(PIVOT)) + style.pitch_st] * 2
        scales += [style.range_scale * own.width_st / drawn.width_st] * 2
    times_s = sentence.frame_times_s()
    above_pivot_st = 12 * np.log2(hz / drawn.at(PIVOT))
    styled_st = np.interp(times_s, knots_s, pivots_st)
    styled: Floats = 2 ** ((styled_st + np.interp(times_s, knots_s, scales) * above_pivot_st) / 12)
    return styled
