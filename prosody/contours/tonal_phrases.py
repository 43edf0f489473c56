"""A sentence as tones in time: what the models that work with H and L targets start from.

The labels of English text lead here, and so do the papers' own notations.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.core.phones import count_syllables, stressed_vowel, voicing_end_s
from topline.core.sentence import EDITED, Floats, Sentence, Word
from topline.prosody.accents.targets import LOW_BELOW

RISE_SHARE = 0.5
"""Of the time from the nucleus to the end of voicing, a boundary rise may keep this much."""
HOLD_SHARE = 0.4
"""Of what is then left, the nucleus's own level section may keep this much."""

_LEAST_ROOM_S = 0.06


class Tone(NamedTuple):
    """H or L, at a height from 0 to 1."""

    height: float
    low: bool

    @classmethod
    def at(cls, height: float) -> "Tone":
        return cls(height, height < LOW_BELOW)


_UNSTARRED_LOW = Tone.at(LOW_BELOW / 2)


class PitchAccent(NamedTuple):
    """One or two tones on the vowel that lasts from `start_s` to `end_s`."""

    start_s: float
    end_s: float
    starred: Tone
    leading: Tone | None = None
    trailing: Tone | None = None

    def time_s(self, share: float) -> float:
        return self.start_s + share * (self.end_s - self.start_s)


class MinorPhrase(NamedTuple):
    """ToBI's intermediate phrase. Its last accent is the nucleus."""

    start_s: float
    voicing_end_s: float
    end_s: float
    accents: tuple[PitchAccent, ...]
    ends_on_nucleus: bool
    """Whether the nuclear syllable is the phrase's last."""
    tone: str
    onset: float | None = None
    """The height of an initial boundary tone."""
    boundary: float | None = None
    """The height of the final boundary tone, where a notation gives it."""
    runs_on: bool = False
    """Whether its boundary tone is only a model's reading of H-, and so cannot reset the range."""


def minor_phrases(
    sentence: Sentence, *, downstep: float, neutral: bool = False
) -> list[MinorPhrase]:
    """The tones of a labelled and timed sentence.

    In `neutral` intonation a phrase that goes on ends in L-H (Pierrehumbert 1981, section III). So
    it takes the place of a H- or !H- from the rules, though not of one written or edited in.
    """
    phrases = []
    for indices in sentence.phrases():
        words = sentence.words[indices.start : indices.stop]
        phrase, last = _minor_phrase(words, downstep), words[-1]
        asked_for = last.request.tone is not None or last.break_rule == EDITED
        if neutral and phrase.tone in ("H-", "!H-") and not asked_for:
            phrase = phrase._replace(tone="L-H%", runs_on=True)
        phrases.append(phrase)
    return phrases


def major_phrases(phrases: Sequence[MinorPhrase], shortest_s: float) -> list[list[MinorPhrase]]:
    """The stretches of one declination.

    The range is reset after a final fall or a question, and after any other boundary tone once it
    has run for `shortest_s`.
    """
    majors: list[list[MinorPhrase]] = [[]]
    for phrase in phrases:
        majors[-1].append(phrase)
        long_enough = phrase.end_s - majors[-1][0].start_s >= shortest_s and not phrase.runs_on
        if phrase.tone in ("L-L%", "H-H%") or (long_enough and phrase.tone.endswith("%")):
            majors.append([])
    return [major for major in majors if major]


def frames_of(majors: Sequence[Sequence[MinorPhrase]], times_s: Floats) -> list[slice]:
    """The frames of each major phrase, with the pause that follows it."""
    edges = np.searchsorted(times_s, [major[0].start_s - 1e-6 for major in majors[1:]]).tolist()
    return list(map(slice, [0, *edges], [*edges, len(times_s)]))


def crowded(
    times_s: Sequence[float], end_s: float, *, rise_s: float = 0.0, hold_s: float = 0.0
) -> list[float]:
    """Crowd the times of a nucleus and its edge tones into what is left before voicing ends.

    The last `rise_s` seconds are a boundary rise, which gives way last so that it is still heard.
    The first `hold_s` are the accent, which gives way less than the fall between the two.
    """
    first_s, last_s = times_s[0], times_s[-1]
    if last_s <= end_s:
        return list(times_s)
    start_s = min(first_s, end_s - _LEAST_ROOM_S)
    turn_s = last_s - rise_s
    kept_s = min(rise_s, RISE_SHARE * (end_s - start_s))
    new_turn_s = min(end_s - kept_s, start_s + turn_s - first_s)
    old_s, new_s = [first_s, turn_s, last_s], [start_s, new_turn_s, end_s]
    if 0 < hold_s < turn_s - first_s - 1e-9:
        share = max(HOLD_SHARE, hold_s / (turn_s - first_s))
        old_s.insert(1, first_s + hold_s)
        new_s.insert(1, start_s + min(hold_s, share * (new_turn_s - start_s)))
    moved: list[float] = np.interp(times_s, old_s, new_s).tolist()
    return moved


def through(knots: Sequence[tuple[float, float]], times_s: Floats) -> Floats:
    """Straight lines through pairs of a time and a value. They are level outside them."""
    return np.interp(times_s, [knot[0] for knot in knots], [knot[1] for knot in knots])


def running_mean(hz: Floats, width_s: float, step_s: float) -> Floats:
    """Each value replaced by the mean over `width_s` around it. The ends are held level."""
    half = min(round(width_s / step_s / 2), len(hz))
    if half < 1:
        return hz
    window = np.full(2 * half + 1, 1 / (2 * half))
    window[0] = window[-1] = window[0] / 2
    held = np.concatenate((np.full(half, hz[0]), hz, np.full(half, hz[-1])))
    return np.convolve(held, window, mode="valid")


def _minor_phrase(words: Sequence[Word], downstep: float) -> MinorPhrase:
    accents, syllables_after = [], 0
    ceiling, last_high = 1.0, None
    for word in words:
        if word.accent is None:
            syllables_after += count_syllables(word.phones)
            continue
        place = stressed_vowel(word.phones)
        syllables_after = count_syllables(word.phones[place + 1 :])
        _, start_s, end_s = word.phones[place]
        label, height = word.accent, min(word.prominence, ceiling)
        if label == "L*":
            accents.append(PitchAccent(start_s, end_s, _low(word.prominence)))
            continue
        leading = _UNSTARRED_LOW if label.startswith("L+") else None
        if label.startswith("H+"):
            leading, last_high = Tone(height, False), height
        if "!" in label:
            # Downstep lowers the ceiling for the rest of the phrase.
            ceiling = downstep * (height if last_high is None else last_high)
        last_high = min(height, ceiling)
        high = Tone(last_high, False)
        if label.startswith("L*+"):
            accents.append(PitchAccent(start_s, end_s, _UNSTARRED_LOW, trailing=high))
        else:
            accents.append(PitchAccent(start_s, end_s, high, leading))
    return MinorPhrase(
        words[0].start_s,
        voicing_end_s(words[-1].phones),
        words[-1].end_s,
        tuple(accents),
        ends_on_nucleus=syllables_after == 0,
        tone=words[-1].tone or "L-L%",
        onset=1.0 if words[0].initial_tone else None,
    )


def _low(prominence: float) -> Tone:
    """A height that is low already stands. Beyond that, more emphasis makes a L lower."""
    return Tone(prominence if prominence < LOW_BELOW else LOW_BELOW * (1 - prominence), True)
