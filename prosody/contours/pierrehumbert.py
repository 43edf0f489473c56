"""Targets between a topline and a baseline (Pierrehumbert 1981, section II).

The defaults are those of the paper's formula 1, in its speaker's hertz; the finished contour is
carried from `floor_hz`..`ceiling_hz` into the voice's range. Akers & Lennig (1985) give the places
of peaks in the vowel, and fix the edge tones in hertz, as the presets do. Ours, where the paper
gives no value: the depth of the trapdoor, the timing of two-target accents, and when a new major
phrase starts. Two departures keep edge tones audible: they are timed to the end of voicing,
crowding what precedes them, and a nucleus leaves room for the rise of a question.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np

from topline.core.ranges import Factor, Height, Hertz, HertzStep, Range, Seconds
from topline.core.sentence import Drawing, Floats, Sentence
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
)
from topline.prosody.contours.transitions import LEVEL_S, SLOPE_S, Target, connect, spaced

BOUNDARY_RISE_S = 0.1
"""The least time that is wanted for the move from a phrase accent to a boundary tone (ours)."""

BOUNDARY_LEVEL_S = LEVEL_S / 2
"""A boundary target lies on the boundary, so half of its level section is heard (ours)."""

_HIGH_PHRASE_ACCENT = 0.6
_SLOPES_S = Range(0.05, 2, "seconds")
_Place = Annotated[float, Range(-1, 2, "a share of the vowel")]


class Settings(NamedTuple):
    """The constants that place targets; `pierrehumbert` explains them."""

    trapdoor_hz: float
    onset: float
    continuation: float
    prenuclear_peak: float
    nuclear_peak: float
    every_nucleus_early: bool
    nuclear_fall_s: float
    two_targets_s: float
    downstep: float
    question_nucleus: float
    start_hz: float
    phrase_accent_hz: float
    continuation_hz: float
    terminal_hz: float
    ceiling_hz: float
    rise_s: float
    fall_s: float
    baseline_scaled: bool
    hart_cohen: bool
    logarithmic: bool

    @classmethod
    def out_of(cls, constants: Mapping[str, Any]) -> "Settings":
        return cls(*(constants[name] for name in cls._fields))


def pierrehumbert(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    topline_start_hz: Hertz = 325.0,
    topline_end_hz: Hertz = 260.0,
    baseline_start_hz: Hertz = 195.0,
    baseline_end_hz: Hertz = 165.0,
    trapdoor_hz: HertzStep = 15.0,
    major_phrase_s: Annotated[float, Range(0, 3600, "seconds")] = 2.0,
    # The boundary targets, as heights between the lines.
    onset: Height = 0.4,
    continuation: Height = 0.3,
    # Where a level section begins, as a share of the vowel. The paper's nuclear peak is early only
    # in the last syllable of a phrase.
    prenuclear_peak: _Place = 0.6,
    nuclear_peak: _Place = 0.2,
    every_nucleus_early: bool = False,
    nuclear_fall_s: Seconds = 0.2,
    two_targets_s: Seconds = 0.18,
    # The share of its height that a H keeps after downstep, and as the nucleus before H-H%.
    downstep: Factor = 0.6,
    question_nucleus: Factor = 0.5,
    # A L follows every nuclear H, even where the rules say H-.
    neutral: bool = True,
    # Section I's variant: the topline is a constant multiple of the baseline.
    baseline_scaled: bool = False,
    # Akers & Lennig's proposals (section V): the time from the baseline to a lone peak and back;
    # 't Hart & Cohen's declination from the lines' starts; heights on a logarithmic scale.
    rise_s: Annotated[float, _SLOPES_S] = SLOPE_S,
    fall_s: Annotated[float, _SLOPES_S] = SLOPE_S,
    hart_cohen: bool = False,
    logarithmic: bool = False,
    # Akers & Lennig's edge tones. 0 leaves one to the heights and the trapdoor above.
    start_hz: HertzStep = 0.0,
    phrase_accent_hz: HertzStep = 0.0,
    continuation_hz: HertzStep = 0.0,
    terminal_hz: HertzStep = 0.0,
    # The range that all these hertz stand in. Without `carry` they are spoken as they are.
    floor_hz: Hertz = 150.0,
    ceiling_hz: Hertz = 325.0,
    carry: bool = True,
) -> Drawing:
    """Level targets in a declining range, joined by sagging parabolas (Pierrehumbert 1981)."""
    settings = Settings.out_of(locals())
    lines = Lines(topline_start_hz, topline_end_hz, baseline_start_hz, baseline_end_hz)
    minors = minor_phrases(sentence, downstep=downstep, neutral=neutral)
    majors = [MajorPhrase(lines, phrases) for phrases in major_phrases(minors, major_phrase_s)]
    drawn = draw(majors, sentence.frame_times_s(), settings)
    return in_range(drawn, PitchRange(floor_hz, ceiling_hz), pitch_range if carry else None)


def draw(majors: Sequence[MajorPhrase], times_s: Floats, settings: Settings) -> Floats:
    """Rows of F0, topline and baseline, in the hertz of the phrases' own lines."""
    drawn = np.empty((3, len(times_s)))
    for major, frames in zip(majors, frames_of([m.phrases for m in majors], times_s), strict=True):
        major = major._replace(
            baseline_scaled=settings.baseline_scaled,
            hart_cohen=settings.hart_cohen,
            logarithmic=settings.logarithmic,
        )
        times = times_s[frames]
        targets = [] if major.phrases[0].onset is not None else [_onset(major, settings)]
        for phrase in major.phrases:
            targets += _minor_phrase(phrase, major, settings)
        baseline = major.at(times, 0)
        drawn[:, frames] = (
            connect(
                spaced(targets), times, baseline, rise_s=settings.rise_s, fall_s=settings.fall_s
            ),
            major.at(times, 1),
            with_trapdoors(baseline, times, major.phrases, settings.trapdoor_hz),
        )
    return drawn


def _target(major: MajorPhrase, start_s: float, tone: Tone) -> Target:
    hz = major.at(start_s + LEVEL_S / 2, tone.height)
    return Target(start_s, start_s + LEVEL_S, hz, tone.low)


def _onset(major: MajorPhrase, settings: Settings) -> Target:
    start_s = major.phrases[0].start_s - BOUNDARY_LEVEL_S
    target = _target(major, start_s, Tone.at(settings.onset))
    return target._replace(hz=settings.start_hz, low=True) if settings.start_hz else target


def _minor_phrase(phrase: MinorPhrase, major: MajorPhrase, settings: Settings) -> list[Target]:
    targets = []
    if phrase.onset is not None:
        targets.append(_target(major, phrase.start_s - BOUNDARY_LEVEL_S, Tone.at(phrase.onset)))
    for accent in phrase.accents[:-1]:
        targets += _accent(accent, settings.prenuclear_peak, major, settings)
    if phrase.accents:
        tail = _nucleus(phrase, major, settings)
    else:
        tail = [_target(major, phrase.start_s + LEVEL_S, Tone.at(0))]
    edge, rise_s = _edge_tones(phrase, tail[-1], major, settings)
    closing = [*tail, *edge]
    times_s = crowded(
        [time_s for target in closing for time_s in target[:2]],
        phrase.voicing_end_s,
        rise_s=rise_s,
        hold_s=tail[-1].end_s - tail[0].start_s,
    )
    sections = zip(times_s[::2], times_s[1::2], closing, strict=True)
    return targets + [Target(start_s, end_s, *old[2:]) for start_s, end_s, old in sections]


def _nucleus(phrase: MinorPhrase, major: MajorPhrase, settings: Settings) -> list[Target]:
    accent = phrase.accents[-1]
    if phrase.tone.endswith("H-H%") and phrase.boundary is None:
        share = settings.question_nucleus
        if accent.trailing:
            accent = accent._replace(trailing=Tone(share * accent.trailing.height, False))
        elif not accent.starred.low:
            accent = accent._replace(starred=Tone(share * accent.starred.height, False))
    # A peak is early to leave room for what follows. H- needs none, and a leading L needs its own.
    early = phrase.ends_on_nucleus and phrase.tone != "H-" and accent.leading is None
    early = early or settings.every_nucleus_early
    place = settings.nuclear_peak if early else settings.prenuclear_peak
    return _accent(accent, place, major, settings)


def _accent(
    accent: PitchAccent, place: float, major: MajorPhrase, settings: Settings
) -> list[Target]:
    """The starred target, `place` of the way into the vowel, and any other of its own."""
    start_s = accent.time_s(settings.nuclear_peak if accent.trailing else place)
    return [
        _target(major, start_s + steps * settings.two_targets_s, tone)
        for steps, tone in ((-1, accent.leading), (0, accent.starred), (1, accent.trailing))
        if tone is not None
    ]


def _edge_tones(
    phrase: MinorPhrase, nucleus: Target, major: MajorPhrase, settings: Settings
) -> tuple[list[Target], float]:
    """The targets after the nucleus, which may run past the voicing, and the length of any rise."""
    tone, end_s = phrase.tone, phrase.voicing_end_s

    def boundary(after: Target, hz: float, *, low: bool = False) -> Target:
        if phrase.boundary is not None:
            hz = major.at(end_s, phrase.boundary)
        start_s = max(end_s - BOUNDARY_LEVEL_S, after.end_s + BOUNDARY_RISE_S)
        return Target(start_s, start_s + BOUNDARY_LEVEL_S, hz, low)

    rise_s = BOUNDARY_RISE_S + BOUNDARY_LEVEL_S
    continuation_hz = settings.continuation_hz or major.at(end_s, settings.continuation)
    if tone == "L-H%" and nucleus.low and not 0 < settings.phrase_accent_hz < nucleus.hz:
        return [boundary(nucleus, continuation_hz)], rise_s
    if tone.startswith("L-"):
        low_s = nucleus.end_s + settings.nuclear_fall_s
        depth_hz = settings.trapdoor_hz if tone.endswith("%") else 0.0
        low_hz = min(nucleus.hz, settings.phrase_accent_hz or major.at(low_s, 0) - depth_hz)
        low = Target(low_s, low_s, low_hz, True)
        if tone.endswith("H%"):
            return [low, boundary(low, continuation_hz)], rise_s
        last_hz = settings.terminal_hz if tone.endswith("%") else 0.0
        last_hz = last_hz or min(low_hz, major.at(end_s, 0) - depth_hz)
        if phrase.boundary is not None:
            last_hz = major.at(end_s, phrase.boundary)
        last_s = max(end_s, low_s + BOUNDARY_RISE_S * (last_hz < low_hz - 1))
        return [low, Target(last_s, last_s, last_hz, True)], 0.0
    level_hz = max(nucleus.hz, major.at(end_s, _HIGH_PHRASE_ACCENT))
    level_hz = settings.ceiling_hz if tone.endswith("H%") else level_hz
    if tone.startswith("!"):
        baseline_hz = major.at(end_s, 0)
        level_hz = baseline_hz + settings.downstep * (level_hz - baseline_hz)
    if tone.endswith("H%"):
        # A question climbs all the way, so the transition is monotonic as after L.
        return [boundary(nucleus, level_hz, low=True)], rise_s
    if tone == "H-":
        return [boundary(nucleus, level_hz)], 0.0
    plateau_s = nucleus.end_s + BOUNDARY_RISE_S
    return [Target(plateau_s, max(plateau_s, end_s), level_hz, True)], 0.0
