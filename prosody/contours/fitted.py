"""Our own contour: a sum of curves whose shapes are fitted to a reader.

Log F0 is declination, plus a curve for each accent, edge tone and word, plus the segments' effects.
`curves` places them, and `training.contour` fits their values to CMU ARCTIC's slt. Her even
reading has too few strong accents, foci and questions to learn from, so those are set by rule.
"""

import functools
import json
from pathlib import Path

import numpy as np

from topline.core.ranges import Height, Weight
from topline.core.sentence import Drawing, Floats, Sentence
from topline.core.speaker import PitchRange
from topline.frontend.syntax.focus import is_emphasised
from topline.prosody.contours import curves
from topline.prosody.contours.superposition import within_range

BUNDLED = Path(__file__).parent.parent / "data" / "contour.json"
VERSION = 1

_FOCUS_KNOTS_S = (-0.2, -0.03, 0.03, 0.2)
_USUAL_FIRST, _USUAL_LATER = 0.95, 0.6
"""The prominences that the curves were fitted at, for an intonation phrase's accents."""
_BACKGROUND = 0.3
"""An accent up to this prominence does not count as its phrase's first."""
_BEFORE_FOCUS = 0.6
"""The highest that F0 goes before a focus in its phrase."""
_QUESTION_LEVELS = (0.3, 0.5)
"""A question climbs from the first height at its nucleus through the second."""


def fitted(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    declination: Weight = 1.0,
    accents: Weight = 1.0,
    edge_tones: Weight = 1.0,
    words: Weight = 1.0,
    segmental: Weight = 1.0,
    strong: Height = 0.3,
    contrast: Height = 0.3,
    focus: Height = 0.92,
    question: Height = 0.92,
) -> Drawing:
    """Declination, accent, edge-tone, word and segmental curves, fitted to a reader.

    The first five constants scale those curves. The others are heights in the range: what a H
    accent and L+H* add at full prominence, and where a writer's focus and a question's rise arrive.
    """
    table, width_st, middle = _shipped()
    times_s = sentence.frame_times_s()
    declined_st = curves.summed_st(curves.declination(sentence), table, times_s)
    line = middle + declination * declined_st / width_st
    tune_st = accents * curves.summed_st(curves.accents(sentence), table, times_s)
    tune_st += edge_tones * curves.summed_st(curves.edge_tones(sentence), table, times_s)
    tune_st += words * curves.summed_st(curves.word_shapes(sentence), table, times_s)
    heights = line + tune_st / width_st
    heights += strong * _strong_peaks(sentence, times_s)
    for phrase in sentence.phrases():
        _raise_foci(sentence, phrase, heights, times_s, contrast, focus)
        if (sentence.words[phrase[-1]].tone or "").endswith("H-H%"):
            start_s, _, leaves_s, *ends_s = curves.edge_knots_s(sentence.words, phrase)
            low, level = _QUESTION_LEVELS
            if any(is_emphasised(sentence.words[index]) for index in phrase):
                low = level = min(focus, float(np.interp(start_s, times_s, heights)), 0.7)
            climb = np.interp(times_s, (start_s, leaves_s, ends_s[0]), (low, level, question))
            _blend(heights, climb, times_s, (start_s - 0.12, start_s, *ends_s[1:]))
        if sentence.words[phrase[0]].initial_tone:
            start_s = sentence.words[phrase[0]].start_s
            _blend(heights, focus, times_s, start_s + np.array((-0.05, 0, 0.06, 0.3)))
    segments_st = curves.segmental_st(sentence.words, table, times_s)
    segments_st += curves.summed_st(curves.transitions(sentence), table, times_s)
    heights += segmental * segments_st / width_st
    hz, line_hz = pitch_range.at(within_range(np.array([heights, line])))
    return Drawing(hz, {"declination": line_hz})


def _strong_peaks(sentence: Sentence, times_s: Floats) -> Floats:
    """A peak of up to 1 for each H accent that is more prominent than the reader's ever are."""
    peaks = np.zeros(len(times_s))
    for phrase in sentence.phrases(4):
        accented = [i for i in phrase if sentence.words[i].prominence > _BACKGROUND]
        for index in accented:
            word = sentence.words[index]
            usual = _USUAL_FIRST if index == accented[0] else _USUAL_LATER
            if word.prominence > usual and "L" not in str(word.accent):
                at_s = curves.peak_s(word, final=word.tone is not None)
                size = (word.prominence - usual) / (1 - _USUAL_LATER)
                peaks += np.interp(times_s, at_s + np.array(_FOCUS_KNOTS_S), (0, size, size, 0))
    return peaks


def _raise_foci(
    sentence: Sentence,
    phrase: range,
    heights: Floats,
    times_s: Floats,
    contrast: float,
    focus: float,
) -> None:
    """L+H* gets a peak of its own. A writer's focus is the highest point of its sentence."""
    for index in phrase:
        word = sentence.words[index]
        if word.accent not in ("L+H*", "L*+H"):
            continue
        late_s = 0.15 if word.accent == "L*+H" else 0.0
        knots_s = curves.peak_s(word, final=index == phrase[-1]) + late_s + np.array(_FOCUS_KNOTS_S)
        if word.prominence < 1:
            heights += contrast * word.prominence * np.interp(times_s, knots_s, (0, 1, 1, 0))
            continue
        if not any(w.focus for w in sentence.words[:index]):
            before = times_s < knots_s[1]
            heights[before] = np.minimum(heights[before], (heights[before] + _BEFORE_FOCUS) / 2)
        _blend(heights, focus, times_s, knots_s)


def _blend(
    heights: Floats, goal: Floats | float, times_s: Floats, knots_s: Floats | tuple[float, ...]
) -> None:
    """Move to `goal` between the first two knots, and back between the last two."""
    heights += np.interp(times_s, knots_s, (0, 1, 1, 0)) * (goal - heights)


@functools.cache
def _shipped() -> tuple[curves.Table, float, float]:
    """The curves, the width of the range that they were fitted in, and the height of their zero."""
    stored = json.loads(BUNDLED.read_text(encoding="utf-8"))
    return stored["curves_st"], stored["width_st"], stored["middle"]
