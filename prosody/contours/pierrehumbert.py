"""Targets between a topline and a baseline (Pierrehumbert 1981, section II).

The defaults are those of the paper's formula 1, in its speaker's hertz; the finished contour is
carried from `floor_hz`..`ceiling_hz` into the voice's range. Ours, where the paper gives no value:
the depth of the trapdoor, and when a new major phrase starts. The places of peaks in the vowel are
Akers & Lennig's (1985). Two departures keep edge tones audible: they are timed to the end of
voicing, squeezing what precedes them, and a nucleus leaves room for the rise of a question.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.core.phones import count_syllables, stressed_vowel, voicing_end_s
from topline.core.sentence import Drawing, Floats, Sentence, Word
from topline.core.speaker import PitchRange
from topline.prosody.accents.targets import LOW_BELOW
from topline.prosody.contours.transitions import LEVEL_S, Target, connect

NUCLEAR_FALL_S = 0.2
BOUNDARY_RISE_S = 0.1
"""The least time that is kept for a rise to a H boundary tone (ours)."""

LEADING_TONE_S = 0.12
"""From one level section of a two-target accent to the other (ours)."""

QUESTION_NUCLEUS = 0.5
"""The share of its height that a H nucleus keeps before H-H% (ours)."""

_SHORTEST_MOVE_S = 0.03


class Envelope(NamedTuple):
    """The pitch range of one major phrase: two straight lines."""

    start_s: float
    end_s: float
    topline_hz: tuple[float, float]
    baseline_hz: tuple[float, float]

    def at(self, time_s: float, height: float) -> float:
        """F0 at a fraction of the way from the baseline to the topline, on a linear scale."""
        done = min(1.0, max(0.0, (time_s - self.start_s) / (self.end_s - self.start_s)))
        (top, last_top), (base, last_base) = self.topline_hz, self.baseline_hz
        top, base = top + done * (last_top - top), base + done * (last_base - base)
        return base + height * (top - base)

    def target(self, start_s: float, height: float, length_s: float = LEVEL_S) -> Target:
        hz = self.at(start_s + length_s / 2, height)
        return Target(start_s, start_s + length_s, hz, height < LOW_BELOW)


class Settings(NamedTuple):
    """The constants that place a minor phrase's targets."""

    prenuclear_peak: float
    nuclear_peak: float
    trapdoor_hz: float
    continuation: float
    ceiling_hz: float


def pierrehumbert(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    topline_start_hz: float = 325.0,
    topline_end_hz: float = 260.0,
    baseline_start_hz: float = 195.0,
    baseline_end_hz: float = 165.0,
    trapdoor_hz: float = 15.0,
    onset: float = 0.4,
    continuation: float = 0.3,
    prenuclear_peak: float = 0.6,
    nuclear_peak: float = 0.2,
    major_phrase_s: float = 2.0,
    floor_hz: float = 150.0,
    ceiling_hz: float = 325.0,
) -> Drawing:
    """Level targets in a declining range, joined by sagging parabolas (Pierrehumbert 1981)."""
    words, times_s = sentence.words, sentence.frame_times_s()
    settings = Settings(prenuclear_peak, nuclear_peak, trapdoor_hz, continuation, ceiling_hz)
    lines = np.empty((3, len(times_s)))
    hz, topline, baseline = lines
    majors = _major_phrases(sentence, major_phrase_s)
    edges = np.searchsorted(times_s, [words[major[0].start].start_s - 1e-6 for major in majors[1:]])
    for major, first, stop in zip(majors, [0, *edges], [*edges, len(times_s)], strict=True):
        envelope = Envelope(
            words[major[0].start].start_s,
            words[major[-1][-1]].end_s,
            (topline_start_hz, topline_end_hz),
            (baseline_start_hz, baseline_end_hz),
        )
        frames, ends_s = slice(first, stop), envelope[:2]
        topline[frames] = np.interp(times_s[frames], ends_s, envelope.topline_hz)
        baseline[frames] = np.interp(times_s[frames], ends_s, envelope.baseline_hz)
        targets = [envelope.target(envelope.start_s - LEVEL_S, onset)]
        for phrase in major:
            targets += _minor_phrase(words[phrase.start : phrase.stop], envelope, settings)
        hz[frames] = connect(_spaced(targets), times_s[frames], baseline[frames])
    for phrase in sentence.phrases():
        _open_trapdoor(words[phrase.start : phrase.stop], times_s, baseline, trapdoor_hz)
    hz, topline, baseline = pitch_range.carry(lines, PitchRange(floor_hz, ceiling_hz))
    return Drawing(hz, {"topline": topline, "baseline": baseline})


def _major_phrases(sentence: Sentence, shortest_s: float) -> list[list[range]]:
    """The range is reset after an intonation phrase that falls, or once it has run long enough."""
    words, majors = sentence.words, list[list[range]]([[]])
    for phrase in sentence.phrases():
        majors[-1].append(phrase)
        last = words[phrase[-1]]
        long_enough = last.end_s - words[majors[-1][0].start].start_s >= shortest_s
        if last.break_index == 4 and (long_enough or last.tone in ("L-L%", "H-H%")):
            majors.append([])
    return [major for major in majors if major]


def _minor_phrase(words: Sequence[Word], envelope: Envelope, settings: Settings) -> list[Target]:
    accented = [word for word in words if word.accent]
    tone, end_s = words[-1].tone or "L-L%", voicing_end_s(words[-1].phones)
    targets: list[Target] = []
    for word in accented[:-1]:
        targets += _accent(word, word.prominence, settings.prenuclear_peak, envelope)
    if not accented:
        tail = [envelope.target(words[0].start_s, LOW_BELOW / 2)]
    else:
        nucleus = accented[-1]
        after = nucleus.phones[stressed_vowel(nucleus.phones) + 1 :]
        phrase_final = nucleus is words[-1] and not count_syllables(after)
        place = settings.nuclear_peak if phrase_final else settings.prenuclear_peak
        height = nucleus.prominence
        if tone.endswith("H-H%") and height >= LOW_BELOW:
            height = max(LOW_BELOW, height * QUESTION_NUCLEUS)
        tail = _accent(nucleus, height, place, envelope)
    peak = tail[-1]
    closing = [peak, *_edge_tones(tone, peak, end_s, envelope, settings)]
    return [*targets, *tail[:-1], *_squeezed(closing, end_s)]


def _accent(word: Word, height: float, place: float, envelope: Envelope) -> list[Target]:
    """The starred target, `place` of the way into the stressed vowel, and any other of its own."""
    vowel = word.phones[stressed_vowel(word.phones)]
    start_s = vowel.start_s + place * (vowel.end_s - vowel.start_s)
    step_s, low = LEVEL_S + LEADING_TONE_S, LOW_BELOW / 2
    label = word.accent or ""
    if label.startswith("L*+"):
        return [envelope.target(start_s, low), envelope.target(start_s + step_s, height)]
    starred = envelope.target(start_s, height)
    if label.startswith("L+"):
        return [envelope.target(start_s - step_s, low), starred]
    if label.startswith("H+"):
        return [envelope.target(start_s - step_s, min(1.0, height + 0.3)), starred]
    return [starred]


def _edge_tones(
    tone: str, peak: Target, end_s: float, envelope: Envelope, settings: Settings
) -> list[Target]:
    """The targets after the nucleus. They may run past `end_s`, the end of voicing."""

    def final(after: Target, hz: float, *, low: bool = False) -> Target:
        start_s = max(end_s - LEVEL_S / 2, after.end_s + BOUNDARY_RISE_S)
        return Target(start_s, start_s + LEVEL_S / 2, hz, low)

    rise_hz = envelope.at(end_s, settings.continuation)
    if tone.startswith("L-"):
        low_s = peak.end_s + NUCLEAR_FALL_S
        depth_hz = settings.trapdoor_hz if tone.endswith("%") else 0.0
        low = Target(low_s, low_s, envelope.at(low_s, 0) - depth_hz, True)
        if tone.endswith("H%"):
            return [low, final(low, rise_hz)]
        last_s = max(end_s, low_s)
        return [low, Target(last_s, last_s, envelope.at(last_s, 0) - depth_hz, True)]
    if tone.endswith("H%"):
        # A question climbs all the way, so the transition is monotonic as after L.
        return [final(peak, settings.ceiling_hz, low=True)]
    level_hz = max(peak.hz, envelope.at(end_s, 2 * settings.continuation))
    return [final(peak, rise_hz if tone.startswith("!") else level_hz, low=tone.endswith("%"))]


def _squeezed(targets: list[Target], end_s: float) -> list[Target]:
    """Crowd the nucleus and its edge tones into the time before voicing ends."""
    start_s = min(targets[0].start_s, end_s - 2 * _SHORTEST_MOVE_S)
    share = (end_s - start_s) / (targets[-1].end_s - targets[0].start_s)
    if share >= 1:
        return targets

    def moved(time_s: float) -> float:
        return start_s + share * (time_s - targets[0].start_s)

    return [t._replace(start_s=moved(t.start_s), end_s=moved(t.end_s)) for t in targets]


def _spaced(targets: list[Target]) -> list[Target]:
    """Where two level sections would touch, the earlier one gives way, so that F0 never jumps."""
    spaced = [targets[-1]]
    for target in reversed(targets[:-1]):
        end_s = target.end_s
        if target.hz != spaced[-1].hz:
            end_s = min(end_s, spaced[-1].start_s - _SHORTEST_MOVE_S)
        end_s = min(end_s, spaced[-1].start_s)
        spaced.append(Target(min(target.start_s, end_s), end_s, target.hz, target.low))
    return spaced[::-1]


def _open_trapdoor(
    words: Sequence[Word], times_s: Floats, baseline: Floats, depth_hz: float
) -> None:
    """Show in the baseline how far the nuclear fall goes below it."""
    nucleus = next((word for word in reversed(words) if word.accent), None)
    if nucleus and words[-1].tone in ("L-L%", "L-H%"):
        start_s = nucleus.phones[stressed_vowel(nucleus.phones)].start_s
        first, stop = np.searchsorted(times_s, [start_s, words[-1].end_s + 1e-6])
        baseline[first:stop] -= depth_hz
