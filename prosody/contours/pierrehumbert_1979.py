"""Four level tones joined by straight slopes (Pierrehumbert 1979).

The paper's figure, which alone had its hertz, is lost, so the envelope has the values of the 1981
paper for the same sentence. Also ours: the topline's bend and the depth of the trapdoor; a straight
line where a slope would not arrive in time; nuclear L, two-target accents and questions, which the
paper leaves for later; and edge tones timed to the end of voicing.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np

from topline.core.ranges import Hertz, HertzStep, Range, Seconds, Shift
from topline.core.sentence import F0_STEP_S, Drawing, Floats, Sentence
from topline.core.speaker import PitchRange
from topline.prosody.contours.envelope import Lines, MajorPhrase, in_range, with_trapdoors
from topline.prosody.contours.tonal_phrases import (
    MinorPhrase,
    PitchAccent,
    Tone,
    crowded,
    frames_of,
    major_phrases,
    minor_phrases,
    running_mean,
)
from topline.prosody.contours.transitions import LEVEL_S, Target, spaced

TONES = {"L": 0.0, "LM": 1 / 3, "HM": 2 / 3, "H": 1.0}
"""Each tone's height from the baseline to the topline, on a linear scale."""

TWO_TARGETS_S = 0.18
"""From one tone of a two-target accent to the other (ours)."""

_SHORTEST_RISE_S = 0.08


class ToneSettings(NamedTuple):
    """The constants that place tones; `pierrehumbert_1979` explains them."""

    trapdoor_hz: float
    nuclear_peak_s: float
    nuclear_slope: float
    smoothing_s: float

    @classmethod
    def out_of(cls, constants: Mapping[str, Any]) -> "ToneSettings":
        return cls(*(constants[name] for name in cls._fields))


def pierrehumbert_1979(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    topline_start_hz: Hertz = 325.0,
    topline_end_hz: Hertz = 260.0,
    baseline_start_hz: Hertz = 195.0,
    baseline_end_hz: Hertz = 165.0,
    # 0 is a straight topline; 1 starts twice as steep and ends level.
    topline_bend: Annotated[float, Range(-1, 2, "0 is straight, and 1 ends level")] = 0.5,
    trapdoor_hz: HertzStep = 15.0,
    major_phrase_s: Annotated[float, Range(0, 3600, "seconds")] = 2.0,
    # The nuclear tone lies this far into its vowel, and falls with this many times the slope.
    nuclear_peak_s: Shift = 0.06,
    nuclear_slope: Annotated[float, Range(0.1, 20, "a factor")] = 2.0,
    smoothing_s: Seconds = 0.09,
    # Every nucleus falls, even where the rules say H-.
    neutral: bool = True,
    # The range that these hertz stand in. Without `carry` they are spoken as they are.
    floor_hz: Hertz = 150.0,
    ceiling_hz: Hertz = 325.0,
    carry: bool = True,
) -> Drawing:
    """L, LM, HM and H under a curved topline, joined by straight slopes (Pierrehumbert 1979)."""
    settings = ToneSettings.out_of(locals())
    lines = Lines(topline_start_hz, topline_end_hz, baseline_start_hz, baseline_end_hz)
    minors = minor_phrases(sentence, downstep=TONES["HM"], neutral=neutral)
    groups = major_phrases(minors, major_phrase_s)
    majors = [MajorPhrase(lines, phrases, topline_bend) for phrases in groups]
    drawn = draw(majors, sentence.frame_times_s(), settings)
    return in_range(drawn, PitchRange(floor_hz, ceiling_hz), pitch_range if carry else None)


def slope_hz_per_cs(above_baseline_hz: float) -> float:
    """Formula 2: the slope to the left of a tone. It is negative for a L, which is a valley."""
    return 4 * (1.5 - 70 / (max(above_baseline_hz, 0.0) + 43))


def tone_height(tone: Tone) -> float:
    """The height of the nearest of the four tones; a H is at least LM."""
    return 0.0 if tone.low else max(1, round(3 * tone.height)) / 3


def draw(majors: Sequence[MajorPhrase], times_s: Floats, settings: ToneSettings) -> Floats:
    """Rows of F0, topline and baseline, in the hertz of the phrases' own lines."""
    drawn = np.empty((3, len(times_s)))
    for major, frames in zip(majors, frames_of([m.phrases for m in majors], times_s), strict=True):
        times = times_s[frames]
        targets = [t for phrase in major.phrases for t in _minor_phrase(phrase, major, settings)]
        baseline = major.at(times, 0)
        drawn[:, frames] = (
            _smoothed(_connect(spaced(targets), major, times), times, major, settings.smoothing_s),
            major.at(times, 1),
            with_trapdoors(baseline, times, major.phrases, settings.trapdoor_hz),
        )
    return drawn


def _smoothed(hz: Floats, times_s: Floats, major: MajorPhrase, width_s: float) -> Floats:
    """The running mean. It narrows where it would swallow a fall and rise on one short syllable."""
    smooth = running_mean(hz, width_s, F0_STEP_S)
    for phrase in major.phrases:
        if phrase.accents and phrase.tone == "L-H%":
            start_s, end_s = phrase.accents[-1].start_s, phrase.voicing_end_s
            if end_s - start_s < 2 * width_s:
                ramp_s = (start_s - width_s / 2, start_s, end_s, end_s + width_s / 2)
                narrow = running_mean(hz, width_s / 3, F0_STEP_S)
                smooth = smooth + np.interp(times_s, ramp_s, (0, 1, 1, 0)) * (narrow - smooth)
    return smooth


def _connect(targets: Sequence[Target], major: MajorPhrase, times_s: Floats) -> Floats:
    """The piecewise linear contour, before smoothing."""

    def slope_hz_per_s(target: Target) -> float:
        return 100 * slope_hz_per_cs(target.hz - major.at(target.time_s, 0))

    corners_s = [time_s for target in targets for time_s in target[:2]]
    hz: Floats = np.interp(times_s, corners_s, np.repeat([target.hz for target in targets], 2))
    first = targets[0]
    lead = slice(0, int(np.searchsorted(times_s, first.start_s)))
    rise = first.hz - slope_hz_per_s(first) * (first.start_s - times_s[lead])
    hz[lead] = rise.clip(major.at(times_s[lead], 0), major.at(times_s[lead], 1))
    for first, second in pairwise(targets):
        gap = slice(*np.searchsorted(times_s, (first.end_s, second.start_s)))
        if first.low or gap.start >= gap.stop:
            continue
        times, span_s = times_s[gap], second.start_s - first.end_s
        out_of, into = slope_hz_per_s(first), slope_hz_per_s(second)
        fall = first.hz - out_of * (times - first.end_s)
        rise = second.hz - into * (second.start_s - times)
        if out_of < 0 and into < 0:
            hz[gap] = np.minimum(np.minimum(fall, rise), major.at(times, 1))
        elif first.hz - out_of * span_s <= second.hz and second.hz - into * span_s <= first.hz:
            hz[gap] = np.maximum(np.maximum(fall, rise), major.at(times, 0))
    return hz


def _minor_phrase(phrase: MinorPhrase, major: MajorPhrase, settings: ToneSettings) -> list[Target]:
    """The phrase's level sections. Here `low` marks one that a plain straight line leaves."""

    def level(middle_s: float, height: float) -> Target:
        half_s = LEVEL_S / 2
        return Target(middle_s - half_s, middle_s + half_s, major.at(middle_s, height), False)

    def tones(accent: PitchAccent, middle_s: float, highest: float = 1.0) -> list[Target]:
        if accent.trailing:
            middle_s = min(middle_s, accent.time_s(0.5))
        return [
            level(middle_s + steps * TWO_TARGETS_S, min(highest, tone_height(tone)))
            for steps, tone in ((-1, accent.leading), (0, accent.starred), (1, accent.trailing))
            if tone is not None
        ]

    targets = [] if phrase.onset is None else [level(phrase.start_s, phrase.onset)]
    for accent in phrase.accents[:-1]:
        targets += tones(accent, accent.end_s)
    if phrase.accents:
        nucleus = phrase.accents[-1]
        peak_s = min(nucleus.start_s + settings.nuclear_peak_s, nucleus.end_s)
        asks = phrase.tone.endswith("H-H%") and phrase.boundary is None
        tail = tones(nucleus, nucleus.end_s if nucleus.leading else peak_s, 1 / 3 if asks else 1)
    else:
        tail = [level(phrase.start_s + LEVEL_S, 0)]
    edge, rise_s = _edge_tones(phrase, tail[-1], major, settings)
    closing = [*tail[:-1], tail[-1]._replace(low=True), *edge]
    times_s = [time_s for target in closing for time_s in target[:2]]
    if rise_s and phrase.accents:
        # The running mean would swallow a crowded fall and rise, so the peak moves back first.
        slack_s = max(0.0, times_s[0] - phrase.accents[-1].start_s + LEVEL_S / 2)
        shift_s = min(slack_s, max(0.0, times_s[-1] - phrase.voicing_end_s))
        times_s = [time_s - shift_s for time_s in times_s]
    times_s = crowded(times_s, phrase.voicing_end_s, rise_s=rise_s)
    sections = zip(times_s[::2], times_s[1::2], closing, strict=True)
    return targets + [Target(start_s, end_s, *old[2:]) for start_s, end_s, old in sections]


def _edge_tones(
    phrase: MinorPhrase, nucleus: Target, major: MajorPhrase, settings: ToneSettings
) -> tuple[list[Target], float]:
    """The corners after the nucleus, which may run past the voicing, and the length of any rise."""
    tone, end_s = phrase.tone, phrase.voicing_end_s

    def corner(time_s: float, hz: float) -> Target:
        return Target(time_s, time_s, hz, True)

    def slope_hz_per_s(hz: float) -> float:
        return 100 * abs(slope_hz_per_cs(hz - major.at(nucleus.time_s, 0)))

    if tone.startswith("L-"):
        depth_hz = settings.trapdoor_hz if tone.endswith("%") else 0.0
        plateau_hz, last_hz = (major.at(t, 0) - depth_hz for t in (nucleus.end_s, end_s))
    else:
        plateau_hz = last_hz = max(nucleus.hz, major.at(end_s, TONES["LM"]))
        if tone.startswith("!"):
            plateau_hz = last_hz = (plateau_hz + major.at(end_s, 0)) / 2
    steepness = max(settings.nuclear_slope * slope_hz_per_s(max(nucleus.hz, plateau_hz)), 1.0)
    reached_s = nucleus.end_s + abs(nucleus.hz - plateau_hz) / steepness
    reached = corner(reached_s, plateau_hz)
    if not tone.endswith("H%"):
        last_s = max(end_s, reached_s)
        return [reached, Target(last_s, last_s, last_hz, False)], 0.0
    height = phrase.boundary or TONES["LM" if tone.startswith("L-") else "H"]
    top_hz = major.at(end_s, height)
    rise_s = max(_SHORTEST_RISE_S, (top_hz - last_hz) / max(slope_hz_per_s(top_hz), 1.0))
    turn_s = max(reached_s, end_s - rise_s - LEVEL_S / 2)
    boundary = Target(turn_s + rise_s, turn_s + rise_s + LEVEL_S / 2, top_hz, False)
    return [reached, corner(turn_s, last_hz), boundary], rise_s + LEVEL_S / 2
