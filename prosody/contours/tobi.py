"""F0 from the full ToBI inventory, scaled as in Liberman & Pierrehumbert (1984, model 1).

    H tone          P = r + prominence * (topline - r)      r: the reference line, in Hz
    downstep        P[i+1] - r = s * (P[i] - r)
    final lowering  P - r becomes l * (P - r), on the last accent of a statement

s and l are those of their speaker JBP. The rest is ours. Their model has no declination in time,
which equal start and end heights restore. Each tone is a short level stretch; the stretches are
joined by straight lines, with a sag between two H accents, and the whole is smoothed.

A constant without a unit is a height in the voice's range (0 is its floor, 1 its ceiling) or a
share of something.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np

from topline.core.ranges import Height, Range, Seconds
from topline.core.sentence import F0_STEP_S, Drawing, Floats, Sentence
from topline.core.speaker import PitchRange
from topline.prosody.contours.tonal_phrases import (
    MinorPhrase,
    PitchAccent,
    Tone,
    crowded,
    minor_phrases,
    running_mean,
    through,
)

Knot = tuple[float, float]
"""A time, and a level: 0 is the reference line, 1 the topline, 2 the ceiling and -1 the floor."""

_FLOOR, _REFERENCE, _TOPLINE, _CEILING = -1.0, 0.0, 1.0, 2.0
_SHORTEST_MOVE_S = 0.03
_BOUNDARY_HOLD_S = 0.03
_Portion = Annotated[float, Range(-1, 3, "a share")]
_Place = Annotated[float, Range(-1, 2, "a share of the vowel")]


class _Shape(NamedTuple):
    """The constants that place a phrase's knots; `tobi` explains them."""

    accent_height: float
    low_accent: float
    sag: float
    peak_alignment: float
    final_alignment: float
    level_s: float
    rise_s: float
    fall_s: float
    bitonal_s: float
    nuclear_fall_s: float
    boundary_rise_s: float
    downstep: float
    low_phrase_accent: float
    high_phrase_accent: float
    continuation: float
    question_nucleus: float


def tobi(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    # Declination. `reset` is the share of it that starts anew with each intonation phrase.
    topline_start: Height = 1.0,
    topline_end: Height = 0.7,
    reference_start: Height = 0.42,
    reference_end: Height = 0.2,
    reset: _Portion = 0.6,
    # Accents: a full H goes `accent_height` of the way from the reference line to the topline, a
    # L `low_accent` of the way to the floor. Between two H's, F0 sags this share of the way back.
    accent_height: _Portion = 1.0,
    low_accent: _Portion = 0.7,
    sag: _Portion = 0.8,
    downstep: _Portion = 0.62,
    final_lowering: _Portion = 0.68,
    # The middle of the starred tone, as a share of the vowel; earlier in a phrase's last syllable.
    peak_alignment: _Place = 0.65,
    final_alignment: _Place = 0.25,
    level_s: Seconds = 0.06,
    rise_s: Seconds = 0.16,
    fall_s: Seconds = 0.22,
    bitonal_s: Seconds = 0.18,
    # Edge tones: L- goes towards the floor; H- and the H% after L- go towards the topline.
    onset: Height = 0.1,
    low_phrase_accent: _Portion = 0.7,
    high_phrase_accent: _Portion = 0.45,
    continuation: _Portion = 0.45,
    question_nucleus: _Portion = 0.4,
    nuclear_fall_s: Seconds = 0.18,
    boundary_rise_s: Seconds = 0.16,
    smoothing_s: Seconds = 0.06,
) -> Drawing:
    """ToBI's tones about a reference line, with downstep and final lowering."""
    constants = locals()
    shape = _Shape(*(constants[name] for name in _Shape._fields))
    phrases = minor_phrases(sentence, downstep=downstep)
    knots: list[Knot] = []
    opens = True
    for phrase in phrases:
        if opens or phrase.onset is not None:
            knots.append((phrase.start_s, onset if phrase.onset is None else phrase.onset))
            if phrase.onset is not None:
                knots.append((phrase.start_s + level_s, phrase.onset))
        lowered = phrase is phrases[-1] and phrase.tone == "L-L%"
        _add_phrase(knots, phrase, shape, final_lowering if lowered else 1.0)
        opens = phrase.tone.endswith("%")

    times_s = sentence.frame_times_s()
    done = _declination(phrases, times_s, reset)
    topline = pitch_range.at(topline_start + done * (topline_end - topline_start))
    reference = pitch_range.at(reference_start + done * (reference_end - reference_start))
    levels = np.interp(times_s, *_in_order(knots))
    hz = (
        reference
        + levels.clip(_FLOOR, _REFERENCE) * (reference - pitch_range.floor_hz)
        + levels.clip(_REFERENCE, _TOPLINE) * (topline - reference)
        + (levels.clip(_TOPLINE, _CEILING) - _TOPLINE) * (pitch_range.ceiling_hz - topline)
    )
    hz = running_mean(hz, smoothing_s, F0_STEP_S)
    return Drawing(hz, {"topline": topline, "reference": reference})


def _declination(phrases: list[MinorPhrase], times_s: Floats, reset: float) -> Floats:
    """How far the lines have declined at each time, from 0 to 1."""
    first_s, span_s = phrases[0].start_s, phrases[-1].end_s - phrases[0].start_s
    knots: list[Knot] = []
    opens = True
    for phrase in phrases:
        if opens:
            knots.append((phrase.start_s, (1 - reset) * (phrase.start_s - first_s) / span_s))
        opens = phrase.tone.endswith("%") or phrase is phrases[-1]
        if opens:
            knots.append((phrase.end_s, reset + (1 - reset) * (phrase.end_s - first_s) / span_s))
    return through(knots, times_s)


def _add_phrase(knots: list[Knot], phrase: MinorPhrase, shape: _Shape, lowering: float) -> None:
    def level(tone: Tone, scale: float = 1.0) -> float:
        return -shape.low_accent if tone.low else scale * shape.accent_height * tone.height

    def nuclear_level(tone: Tone) -> float:
        return level(tone, shape.question_nucleus if phrase.tone.endswith("H-H%") else lowering)

    for accent in phrase.accents[:-1]:
        tones = _accent(accent, shape.peak_alignment, shape, level)
        knots += [*_sag(knots[-1], tones[0], shape), *tones]
    if phrase.accents:
        nucleus = phrase.accents[-1]
        early = phrase.ends_on_nucleus and phrase.tone != "H-" and nucleus.leading is None
        alignment = shape.final_alignment if early else shape.peak_alignment
        tones = _accent(nucleus, alignment, shape, nuclear_level)
    else:
        tones = [(phrase.start_s + shape.level_s, _REFERENCE)]
    edge, rise_s = _edge_tones(phrase, tones[-1], shape)
    times_s, levels = zip(*tones, *edge, strict=True)
    closing = list(zip(crowded(times_s, phrase.voicing_end_s, rise_s=rise_s), levels, strict=True))
    knots += [*_sag(knots[-1], closing[0], shape), *closing, (phrase.end_s, levels[-1])]


def _accent(
    accent: PitchAccent, alignment: float, shape: _Shape, level: Callable[[Tone], float]
) -> list[Knot]:
    middle_s = accent.time_s(shape.final_alignment if accent.trailing else alignment)
    return [
        (middle_s + steps * shape.bitonal_s + side * shape.level_s / 2, level(tone))
        for steps, tone in ((-1, accent.leading), (0, accent.starred), (1, accent.trailing))
        if tone is not None
        for side in (-1, 1)
    ]


def _sag(before: Knot, after: Knot, shape: _Shape) -> list[Knot]:
    """F0 falls back towards the reference line before a H, as far as there is time."""
    (start_s, first), (end_s, second) = before, after
    if first < _REFERENCE or second <= _REFERENCE or end_s <= start_s:
        return []
    needed_s = shape.fall_s + shape.rise_s
    share = min(1.0, (end_s - start_s) / needed_s) if needed_s > 0 else 1.0
    valley = min(first, second) * (1 - shape.sag * share)
    return [(start_s + share * shape.fall_s, valley), (end_s - share * shape.rise_s, valley)]


def _edge_tones(phrase: MinorPhrase, nucleus: Knot, shape: _Shape) -> tuple[list[Knot], float]:
    """The knots after the nucleus, which may run past the voicing, and the length of any rise."""
    (start_s, peak), tone, end_s = nucleus, phrase.tone, phrase.voicing_end_s
    if tone.startswith("L-"):
        plateau = min(peak, -shape.low_phrase_accent)
    elif tone.startswith("!"):
        plateau = shape.downstep * (peak if peak > _REFERENCE else shape.high_phrase_accent)
    else:
        plateau = max(peak, shape.high_phrase_accent)
    reached_s = start_s + (shape.nuclear_fall_s if plateau != peak else 0.0)
    if not tone.endswith("H%"):
        last = _FLOOR if tone == "L-L%" else plateau
        return [(reached_s, plateau), (max(end_s, reached_s + _BOUNDARY_HOLD_S), last)], 0.0
    top = shape.continuation if tone.startswith("L-") else _CEILING
    rise_s = shape.boundary_rise_s + _BOUNDARY_HOLD_S
    turn_s = max(reached_s, end_s - rise_s)
    rise = [(turn_s, plateau), (turn_s + shape.boundary_rise_s, top), (turn_s + rise_s, top)]
    return [(reached_s, plateau), *rise], rise_s


def _in_order(knots: list[Knot]) -> tuple[list[float], list[float]]:
    """Times and levels. Where tones overlap they meet halfway, so that F0 never jumps."""
    times_s, levels = map(list, zip(*knots, strict=True))
    gaps_s = [_SHORTEST_MOVE_S * (a != b) for a, b in pairwise(levels)]
    later_s, earlier_s = times_s.copy(), times_s.copy()
    for index, gap_s in enumerate(gaps_s):
        later_s[index + 1] = max(later_s[index + 1], later_s[index] + gap_s)
    for index in reversed(range(len(gaps_s))):
        earlier_s[index] = min(earlier_s[index], earlier_s[index + 1] - gaps_s[index])
    return [(a + b) / 2 for a, b in zip(earlier_s, later_s, strict=True)], levels
