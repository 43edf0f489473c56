"""The Linear Alignment Model (van Santen 2002, sections 2.3 and 3.2).

Log F0 is the sum of a phrase curve, an accent curve for each foot, and segmental curves. The
template of H* and the form of each curve are the paper's. Its alignment matrix is lost, so the
shipped one is fitted to CMU ARCTIC. Ours: the other accent types' templates and matrices, every
height, the ends of phrases that do not fall, and which two speech states there are.
"""

from typing import Annotated

import numpy as np

from topline.core import limits
from topline.core.phones import voicing_end_s
from topline.core.ranges import SHARE, Factor, Height, Range, Semitones
from topline.core.semitones import to_ratio
from topline.core.sentence import Drawing, Floats, Sentence
from topline.core.speaker import PitchRange
from topline.prosody.contours.microprosody import (
    AFTER_VOICED,
    PERTURBATION,
    SONORANT_DIP_ST,
    consonant_curve_st,
    vowel_height,
)
from topline.prosody.contours.superposition import accent_sizes, within_range
from topline.prosody.contours.van_santen.feet import Foot, feet
from topline.prosody.contours.van_santen.matrix import accent_type, speech_state
from topline.prosody.contours.van_santen.matrix_file import SHIPPED, load_alignments
from topline.prosody.styling import apply_delivery

HIGH_ONSET = 0.95
"""Where in the range the phrase curve starts after %H."""
BOUNDARY_RISE_S = 0.15
QUESTION_NUCLEUS = 0.4
"""The share of its height that a nucleus keeps before a question's rise."""
RESET_S = 0.06
"""The least time in which the phrase curve goes from one phrase's end to the next one's start."""

_NARROWEST_ST = 6.0
"""In a narrower range than this the segmental curves shrink with it."""


def van_santen(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    matrix: str = "",
    peak_shift: Annotated[float, Range(-1, 1)] = 0.0,
    overlap: Annotated[float, Range(-0.9, 5)] = 0.0,
    accent: Height = 0.32,
    weakest: Factor = 0.2,
    focus: Annotated[float, Range(0.1, 10, "a factor")] = 2.4,
    downstep: Annotated[float, SHARE] = 0.6,
    phrase_start: Height = 0.58,
    nuclear_onset: Height = 0.33,
    phrase_step: Factor = 0.85,
    continuation: Height = 0.2,
    question: Height = 0.9,
    perturbation: Height = PERTURBATION,
    intrinsic: Height = 0.1,
    sonorant_dip_st: Semitones = SONORANT_DIP_ST,
) -> Drawing:
    """A template warped to each foot's durations, on a two-piece phrase curve (van Santen 2002).

    `matrix` names a file from `topline fit-alignment`; `peak_shift` and `overlap` are the speech
    state. Heights are shares of the range. The phrase curve runs from `phrase_start` to
    `nuclear_onset`, both times `phrase_step` in later phrases, and on to the phrase's end.
    `intrinsic` is the share by which a high vowel raises its accent curve and a low one lowers it.
    A downstepped accent has at most `downstep` of the amplitude before it, or of its own.
    """
    limits.check("a van-santen.peak_shift", peak_shift, (-1, 1))
    limits.check("a van-santen.focus", focus, (0.1, 10))
    limits.check("a van-santen.overlap", overlap, (-0.9, 5))
    words, times_s = sentence.words, sentence.frame_times_s()
    alignments = load_alignments(matrix or SHIPPED)
    by_word = {foot.word: foot for foot in feet(sentence)}
    accents = np.zeros(len(times_s))
    knots: list[tuple[float, float]] = []
    scale = 1.0
    for phrase in sentence.phrases():
        last = words[phrase[-1]]
        tone, end_s = last.tone or "L-L%", voicing_end_s(last.phones)
        asks = tone.endswith("H-H%")
        own = [by_word[index] for index in phrase if index in by_word]
        sizes = accent_sizes([words[foot.word] for foot in own], weakest=weakest, focus=focus)
        for place, foot in enumerate(own):
            word = words[foot.word]
            name = accent_type(str(word.accent))
            if name != word.accent:
                before = sizes[place - 1] if place and sizes[place - 1] > 0 else sizes[place]
                sizes[place] = min(sizes[place], downstep * before)
            height = accent * abs(sizes[place]) * (1 + intrinsic * vowel_height(word))
            height *= QUESTION_NUCLEUS if asks and foot.nuclear else 1
            alignment = alignments[name]
            state = speech_state(alignment.template, peak_shift=peak_shift, overlap=overlap)
            anchors_s = _in_order(foot, state @ alignment.anchors_s(foot), alignment.peak, end_s)
            frames = slice(*times_s.searchsorted([anchors_s[0], anchors_s[-1]]))
            accents[frames] += height * np.interp(times_s[frames], anchors_s, alignment.template)

        start_s, middle = words[phrase[0]].start_s, scale * nuclear_onset
        if knots:
            start_s = min(max(start_s, knots[-1][0] + RESET_S), (start_s + end_s) / 2)
        turn_s = max(start_s, own[-1].start_s) if own else (start_s + end_s) / 2
        if words[phrase[0]].initial_tone:
            knots.append((start_s, HIGH_ONSET))
            turn_s = max(turn_s, (2 * start_s + end_s) / 3)
        elif turn_s > start_s + RESET_S:  # or the nucleus opens it, and there is no first piece
            knots.append((start_s, scale * phrase_start))
        knots.append((turn_s, middle))
        rise_s = max(end_s - BOUNDARY_RISE_S, (turn_s + 2 * end_s) / 3)
        if asks:
            knots += [(rise_s, (2 * middle + question) / 3), (end_s, question)]
        elif tone == "L-H%":
            knots += [(rise_s, middle / 2), (end_s, middle / 2 + continuation)]
        else:
            knots.append((end_s, {"L-L%": 0.0, "L-": middle / 2}.get(tone, middle)))
        knots.append((last.end_s, knots[-1][1]))
        scale = 1.0 if tone in ("L-L%", "H-H%") else phrase_step

    phrase_curve = np.interp(times_s, *np.transpose(knots))
    segmental_st = consonant_curve_st(
        words,
        times_s,
        perturbation=perturbation,
        after_voiced=perturbation * AFTER_VOICED / PERTURBATION,
        sonorant_dip_st=sonorant_dip_st,
        obstruent_dip_st=0.0,
    )
    # The segmental curves owe nothing to accent or position (2.2). So they are added after the rest
    # is bent into the range, and allow for the scaling that each word's delivery will bring.
    segmental_st *= min(1.0, pitch_range.width_st / _NARROWEST_ST)
    segmental_st /= _delivered_scale(sentence, pitch_range)
    hz, phrase_hz = pitch_range.at(within_range(np.array([phrase_curve + accents, phrase_curve])))
    return Drawing(hz * to_ratio(segmental_st), {"phrase curve": phrase_hz})


def _delivered_scale(sentence: Sentence, pitch_range: PitchRange) -> Floats:
    """What will be left of an interval at each frame: of an octave, say."""
    octave = np.outer([1, 2], np.full(len(sentence.frame_times_s()), pitch_range.floor_hz))
    low_hz, high_hz = apply_delivery(sentence, octave, pitch_range)
    scales: Floats = np.log2(high_hz / low_hz).clip(min=0.1)
    return scales


def _in_order(foot: Foot, anchors_s: Floats, peak: int, end_s: float) -> Floats:
    """Anchor times that never turn back from the peak, and that end before the phrase's voicing."""
    anchors_s[peak::-1] = np.minimum.accumulate(anchors_s[peak::-1])
    anchors_s[peak:] = np.maximum.accumulate(anchors_s[peak:])
    room_s = end_s - foot.start_s
    if anchors_s[-1] > room_s > 0:
        anchors_s *= room_s / anchors_s[-1]
    return foot.start_s + anchors_s
