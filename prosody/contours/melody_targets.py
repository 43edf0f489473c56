"""Where the `melody` contour's tones lie: knots of a time and a height, for straight lines."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.core.phones import count_syllables, is_vowel, stressed_vowel
from topline.core.sentence import Phone, Sentence, Word
from topline.prosody.contours.tonal_phrases import MinorPhrase, PitchAccent, Tone, crowded

Knot = tuple[float, float]

HOLD_S = 0.06
"""A tone is level for 6 cs (Pierrehumbert 1981)."""
RISE_S = 0.11
"""The least time that the rise to a peak takes, where there is room."""
TRAILING_S = 0.19
"""From the L of L*+H to its H (Pierrehumbert 1980)."""
BOUNDARY_RISE_S = 0.15
FALL_RISE_S = 0.25
"""The time from a peak to the end of voicing that a full L-H% needs."""
PLATEAU_RISE_S = 0.25
"""From a nucleus up to the level of H-."""
RECOVERY_S = 0.1
"""The least time from one phrase's last tone to the next one's first."""

PLATEAU = 0.5
"""The height that H- reaches from a low nucleus."""
MINOR_STEP = 0.15
"""Of a peak's height above the baseline, what is left after the step down to a lone !H-."""
HIGH_ONSET = 0.8
QUESTION_NUCLEUS = 0.5
"""The share of its height that a H keeps, to leave room for a question's rise."""
LEFT_FOR_TAIL = 0.16
"""How much of a question's rise is left for its reporting clause."""
BELOW_FOCUS = 0.16
"""Every other tone of the sentence stays this far below a focus."""
LEADING_LOW_DELAY = 0.15
"""The peak of L+H* comes later than that of H* by this share of the vowel."""
HAT = 0.8
"""Of a peak's height above the baseline, what is left at the far end of a flat hat."""
CLASH_SAG = 0.4
"""The share of the usual sag that is left between accents on neighbouring syllables."""

_SHORTEST_MOVE_S = 0.02
_LEAST_DIP = 0.75
_HURRIED = 0.8
_USUAL = 0.45
"""A phrase starts no higher before a peak that stands further above the baseline than this."""
_DRIFT = 0.04
"""A question's plateau climbs a little, so that no word in it stands out."""


class Shape(NamedTuple):
    """The constants that `melody` explains."""

    onset: float
    least_accent: float
    accent: float
    curve: float
    downstep: float
    final_lowering: float
    focus: float
    low_accent: float
    low_dip: float
    sag: float
    least_rise: float
    late_peak: float
    peak: float
    early_peak: float
    fall_s: float
    nuclear_fall_s: float
    low: float
    final_low: float
    question: float
    continuation: float
    list_rise: float
    step: float
    plateau: float


class Nuance(NamedTuple):
    """What the rulebook asks of one word. `line` and `edge` are shares of the range."""

    line: float = 0.0
    edge: float = 0.0
    sag: float = 1.0


class Targets:
    """The knots of one sentence, in order of time."""

    def __init__(
        self,
        sentence: Sentence,
        phrases: Sequence[MinorPhrase],
        baseline: Sequence[Knot],
        shape: Shape,
        nuances: Sequence[Nuance],
    ) -> None:
        self.knots: list[Knot] = []
        self.ids: dict[float, list[str]] = {}
        """The rules that shaped each accented word, by its start."""
        self._shape = shape
        self._opening = False  # whether the last knot is the start of a phrase
        self._edge, self._sag = 0.0, 1.0  # the nuances of the phrase and the accent in hand
        self._free_s = 0.0  # no vowel since this time has an accent or belongs to another phrase
        self._baseline = np.transpose(baseline)
        self._vowels = [p for word in sentence.words for p in word.phones if is_vowel(p.symbol)]
        focused = any(word.focus and word.accent != "L*" for word in sentence.words)
        self._highest = shape.focus - BELOW_FOCUS if focused else 1.0
        for place, indices in enumerate(sentence.phrases()):
            phrase = phrases[place]
            # The phrase, and those without an accent that carry its tune on.
            stop = next((i for i in range(place + 1, len(phrases)) if phrases[i].accents), None)
            tones = [each.tone for each in phrases[place:stop]]
            self._open(phrase, phrases[place - 1] if place else None)
            self._edge = nuances[indices[-1]].edge
            accented = [index for index in indices if sentence.words[index].accent]
            for index, accent in zip(accented, phrase.accents, strict=True):
                word, self._sag = sentence.words[index], nuances[index].sag
                if index < accented[-1]:
                    self._approach(accent, self._prenuclear(word, accent))
                else:
                    self._nucleus(word, phrase, tones, closes=stop is None)
            if not accented:
                self._tail(phrase, tones)

    def _base(self, time_s: float) -> float:
        return float(np.interp(time_s, *self._baseline))

    def _add(self, *knots: Knot) -> None:
        """A knot that comes too early waits, so that F0 never jumps."""
        for time_s, height in knots:
            if self.knots:
                last_s, last = self.knots[-1]
                time_s = max(time_s, last_s + _SHORTEST_MOVE_S * (height != last))
            self.knots.append((time_s, height))

    def _open(self, phrase: MinorPhrase, before: MinorPhrase | None) -> None:
        """A phrase starts below its first peak. A tail starts where the phrase before it ended,
        unless it is a low one after a question.
        """
        start_s = self._free_s = phrase.start_s
        if before:
            self._add((before.end_s + _SHORTEST_MOVE_S, self.knots[-1][1]))
            if start_s - before.end_s < 2 * _SHORTEST_MOVE_S:  # there is no pause to recover in
                start_s = before.end_s + RECOVERY_S
        if phrase.onset is not None:
            self._add((start_s, HIGH_ONSET), (start_s + HOLD_S, HIGH_ONSET))
        elif not phrase.accents:
            is_new = not before or (before.tone == "H-H%" and phrase.tone.startswith("L"))
            self._add(
                (start_s, self._base(start_s)) if is_new else (phrase.start_s, self.knots[-1][1])
            )
        elif not before or phrase.accents[0].start_s >= start_s:
            first, share = phrase.accents[0], self._shape.onset
            if self._vowel_before(first.start_s, phrase.start_s) is None:
                # An accent that comes at once has no time to rise all the way.
                share = max(share, _HURRIED * (1 - (first.start_s - start_s) / RISE_S))
            size = self._size(first.starred)
            self._add((start_s, self._base(start_s + _SHORTEST_MOVE_S) + share * min(size, _USUAL)))
            self._opening = True

    def _size(self, tone: Tone) -> float:
        shape = self._shape
        return float(shape.least_accent + shape.accent * tone.height**shape.curve)

    def _height(
        self, word: Word, accent: PitchAccent, tone: Tone, lowering: float, *, is_nucleus: bool
    ) -> float:
        shape = self._shape
        if tone.low:
            under = self._base(accent.start_s) - shape.low_dip
            return shape.low_accent if is_nucleus else max(under, shape.low_accent)
        height = self._base(accent.start_s) + lowering * self._size(tone)
        if word.focus:
            return max(shape.focus, min(height, 1.0))
        if word.accent == "L+H*":
            height = max(height, shape.focus * tone.height)
        return min(height, self._highest)

    def _tones(
        self,
        word: Word,
        accent: PitchAccent,
        place: float,
        lowering: float = 1,
        *,
        is_nucleus: bool = False,
    ) -> list[Knot]:
        """The starred tone, `place` of the way into the vowel, and a H that leads or trails it."""
        ids = self.ids.setdefault(word.start_s, [])
        ids += ["sag"] * (not accent.starred.low) + ["downstep"] * ("!" in str(word.accent))
        ids += ["final-lowering"] * (lowering != 1)
        ids += ["late-peak"] * (place > self._shape.peak) + ["early-peak"] * (
            place < self._shape.peak
        )
        leading = accent.leading if accent.leading and not accent.leading.low else None
        if accent.leading and not leading:
            place += LEADING_LOW_DELAY
        middle_s = accent.time_s(self._shape.early_peak if accent.trailing else place)
        return [
            (
                middle_s + steps * TRAILING_S + edge_s,
                self._height(word, accent, tone, lowering, is_nucleus=is_nucleus),
            )
            for steps, tone in ((-1, leading), (0, accent.starred), (1, accent.trailing))
            if tone is not None
            for edge_s in (-HOLD_S / 2, HOLD_S / 2)
        ]

    def _prenuclear(self, word: Word, accent: PitchAccent) -> list[Knot]:
        goes_on = count_syllables(word.phones[stressed_vowel(word.phones) + 1 :])
        return self._tones(word, accent, self._shape.late_peak if goes_on else self._shape.peak)

    def _approach(self, accent: PitchAccent, tones: Sequence[Knot]) -> None:
        """The valley before an accent, and then its tones."""
        shape, (left_s, left), (top_s, top) = self._shape, self.knots[-1], tones[0]
        vowel = self._vowel_before(accent.start_s, self._free_s)
        sag = 1.0 if accent.leading else 0.0 if self._opening else shape.sag * self._sag
        least_rise = shape.least_rise * min(self._sag, 1)
        self._free_s, self._opening = accent.end_s, False
        if vowel is None:
            # No unaccented vowel lies between the last tone and this one.
            middle_s, lower = (left_s + top_s) / 2, min(left, top)
            room = min(1.0, max(0.0, top_s - left_s) / shape.fall_s) if shape.fall_s else 1.0
            depth = sag * (1.0 if accent.leading else CLASH_SAG) * room
            if (above := lower - self._base(middle_s)) > 0 and top_s - left_s > HOLD_S:
                self._add((middle_s, lower - depth * above))
        else:
            middle_s = (vowel.start_s + vowel.end_s) / 2
            end_s = max(min(vowel.end_s, top_s - RISE_S), min(middle_s, top_s - HOLD_S))
            start_s = min(left_s + shape.fall_s / max(self._sag, 1), middle_s, end_s)
            base = self._base(end_s)
            valley = base + (1 - sag) * max(0.0, min(left, top) - base)
            if top > base:
                valley = max(min(valley, top - least_rise), shape.low_accent)
            valley += max(0.0, 1 - self._sag) * max(0.0, HAT * (left - base) + base - valley)
            if left > valley + _DRIFT:  # a fall, and then along the baseline's slope
                self._add((start_s, min(left, valley + max(0.0, self._base(start_s) - base))))
            self._add((end_s, valley))
        self._add(*tones)

    def _vowel_before(self, time_s: float, since_s: float) -> Phone | None:
        """The last vowel that starts between two times."""
        place = bisect_left(self._vowels, time_s, key=lambda vowel: vowel.start_s) - 1
        return (
            self._vowels[place] if place >= 0 and self._vowels[place].start_s >= since_s else None
        )

    def _nucleus(
        self, word: Word, phrase: MinorPhrase, tones: Sequence[str], *, closes: bool
    ) -> None:
        shape, accent = self._shape, phrase.accents[-1]
        falls = not phrase.tone.startswith("H")
        asks = not falls and tones[-1].endswith("H-H%")
        early = phrase.ends_on_nucleus or accent.starred.low or not falls
        lowering = shape.final_lowering if closes and tones[-1] == "L-L%" else 1.0
        own = self._tones(
            word, accent, shape.early_peak if early else shape.peak, lowering, is_nucleus=True
        )
        if asks:
            own = [
                (time_s, max(QUESTION_NUCLEUS * height, shape.low_accent)) for time_s, height in own
            ]
        elif not falls and not word.focus:  # leave room for the rise of H-
            highest = min(self._highest, shape.question) - shape.list_rise
            own = [(time_s, min(height, highest)) for time_s, height in own]
        edge, rise_s = self._edge_tones(phrase, own[-1], tones)
        times_s, heights = zip(*own, *edge, strict=True)
        hold_s = own[-1][0] - own[0][0]
        fitted_s = crowded(times_s, phrase.voicing_end_s, rise_s=rise_s, hold_s=hold_s)
        self._approach(accent, list(zip(fitted_s, heights, strict=True)))

    def _tail(self, phrase: MinorPhrase, tones: Sequence[str]) -> None:
        start = self.knots[-1]
        edge, rise_s = self._edge_tones(phrase, start, tones)
        times_s, heights = zip(start, *edge, strict=True)
        fitted_s = crowded(times_s, phrase.voicing_end_s, rise_s=rise_s)
        self._add(*zip(fitted_s[1:], heights[1:], strict=True))

    def _edge_tones(
        self, phrase: MinorPhrase, nucleus: Knot, tones: Sequence[str]
    ) -> tuple[list[Knot], float]:
        """The knots after a nucleus, which may run past the voicing, and the length of any rise."""
        shape, (start_s, start), tone, end_s = (
            self._shape,
            nucleus,
            phrase.tone,
            phrase.voicing_end_s,
        )
        base = self._base(end_s)
        if tone.startswith("L"):
            low = shape.low if "L-L%" in tones else max(shape.low, base - shape.low_accent)
            lift = self._edge * (tone != "L-H%")
            reached = start_s + shape.nuclear_fall_s, min(start, low + lift)
            if tone == "L-H%":
                # In a short syllable the dip is shallower, since the voice cannot turn so fast.
                share = min(1.0, max(_LEAST_DIP, (end_s - start_s) / FALL_RISE_S))
                dip = start - share * (start - reached[1])
                rise = shape.continuation + self._edge
                top = min(max(reached[1] + rise, dip + _LEAST_DIP * rise), self._highest)
                return _then_rise((reached[0], dip), dip, top, end_s)
            last = min(reached[1], shape.final_low + lift) if tones == ["L-L%"] else reached[1]
            return [reached, (max(end_s, reached[0] + HOLD_S / 2), last)], 0.0
        if tone == "!H-" and start > base:
            level = base + MINOR_STEP * (start - base) + self._edge
            return [(start_s + shape.nuclear_fall_s, level)], 0.0
        if tone.startswith("!"):
            level = base + shape.step * ((start if start > base else PLATEAU) - base) + self._edge
        elif tone == "H-":
            level = max(shape.plateau, min(start + shape.list_rise, max(start, self._highest)))
            level += self._edge
            if tones[-1] == "H-H%":
                level = max(level, shape.question - 2 * LEFT_FOR_TAIL)
            return [(max(end_s - HOLD_S / 2, start_s + RISE_S), level)], 0.0
        else:
            level = max(start, PLATEAU if tone == "H-H%" else shape.plateau) + self._edge
        reached = start_s + PLATEAU_RISE_S, level
        if tone.endswith("L%") or not tone.endswith("%"):
            return [reached, (max(end_s, reached[0] + HOLD_S / 2), level)], 0.0
        top = shape.question - LEFT_FOR_TAIL * ("H-H%" in tones[1:])
        # The rise takes in the last vowel, so that it is not left to a final consonant.
        early_s = 0.0
        if vowel := self._vowel_before(end_s, reached[0]):
            end_s = min(end_s, vowel.end_s + HOLD_S)
            early_s = min(end_s - vowel.start_s - BOUNDARY_RISE_S, BOUNDARY_RISE_S)
        return _then_rise(reached, min(level + _DRIFT, top), top, end_s, max(early_s, 0.0))


def _then_rise(
    reached: Knot, turn: float, top: float, end_s: float, longer_s: float = 0.0
) -> tuple[list[Knot], float]:
    """A phrase accent's level, and a boundary rise that is complete when voicing ends."""
    rise_s = BOUNDARY_RISE_S + longer_s + HOLD_S / 2
    turn_s = max(reached[0], end_s - rise_s)
    rise = [(turn_s, turn), (turn_s + rise_s - HOLD_S / 2, top), (turn_s + rise_s, top)]
    return [reached, *(rise if turn_s > reached[0] else rise[1:])], rise_s
