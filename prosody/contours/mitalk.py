"""O'Shaughnessy's F0 algorithm, Akers & Lennig's "naturalistic" one (MITalk, chapter 10).

mitalk_peaks.py sizes the accents. This is the low level: it lays their rises and falls on phones,
adds the tunes' ends, the continuation rises and the segmental effects, and keeps two targets for
each segment. Ours: where the lower line ends, the size of the glottal dip, and that boundary values
are reached where voicing ends.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

import numpy as np

from topline.core.phones import SONORANTS, VOICELESS, is_vowel, stressed_vowel, voicing_end_s
from topline.core.ranges import Factor, Hertz, HertzStep, Range
from topline.core.sentence import PHRASE_BREAK, Drawing, Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.frontend.syntax.word_classes import mood_at
from topline.lexicon.syllables import syllables
from topline.prosody.contours.mitalk_peaks import Peak, Sizes, Tune, lower_line, plan_peaks
from topline.prosody.contours.tonal_phrases import through

Knot = tuple[float, float]
"""A time and an F0."""

VOICELESS_EXTRA_RISE = 0.2
UNSTRESSED_BUMP_HZ = 5.0
GLOTTAL_DIP_HZ = 8.0  # ours
WORDS_WITHOUT_RISE = 5
DROP_ACROSS_PHRASES = {1: (1.0,), 2: (0.6, 1.0)}  # thesis: the share dropped after each syllable
LONG_DROP_ACROSS_PHRASES = (0.45, 0.8, 1.0)

_CLAUSE_TONES = ("L-L%", "H-H%", "!H-H%")


def mitalk(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    # The lower declination line of a statement runs from the first to the third.
    lower_line_hz: Hertz = 110.0,
    question_line_hz: Hertz = 125.0,
    lower_line_end_hz: Hertz = 95.0,
    highest_peak_hz: Hertz = 190.0,
    # An accent's basic movements, as shares of its peak's height above the lower line.
    rise: Factor = 0.4,
    fall: Factor = 0.2,
    # Where a peak lies in its vowel, unless a pause follows. Akers & Lennig saw it early.
    peak: Annotated[float, Range(0, 1, "a share of the vowel")] = 1.0,
    statement_end_hz: Hertz = 75.0,
    # A yes/no question ends at this many times its highest peak.
    question_end: Factor = 1.2,
    large_continuation_hz: HertzStep = 16.0,
    small_continuation_hz: HertzStep = 8.0,
    segmental: bool = True,
    # Without `carry` these hertz are spoken as they are, not moved into the voice's range.
    carry: bool = True,
) -> Drawing:
    """Rises and falls about declining peaks, with segmental effects (O'Shaughnessy, MITalk)."""
    sizes = Sizes(lower_line_hz, question_line_hz, lower_line_end_hz, highest_peak_hz, rise, fall)
    knots: list[Knot] = []
    line: list[Knot] = []
    for number, clause in enumerate(_clauses(sentence)):
        words = sentence.words[clause.start : clause.stop]
        tune = _tune(sentence, clause[-1])
        peaks = plan_peaks(words, tune, number, sizes)
        lower = lower_line(words, tune, sizes)
        highest_hz = max((each.hz for each in peaks), default=lower[1][0])
        end_hz = {"L-L%": statement_end_hz, "L-H%": lower[1][1], "L-": lower[1][1]}.get(
            words[-1].tone or "L-L%", question_end * highest_hz if tune == "B" else None
        )
        start_hz = highest_hz if words[0].initial_tone else lower[1][0]
        shape = _accent_knots(words, peaks, start_hz, end_hz, peak)
        for index, rise_hz in _continuations(words, large_continuation_hz, small_continuation_hz):
            shape = _with_continuation(shape, words[index], rise_hz)
        knots += _segment_targets(words, peaks, shape, segmental=segmental)
        line += zip(*lower, strict=True)
    times_s = sentence.frame_times_s()
    hz, guide = through(knots, times_s).clip(min=statement_end_hz), through(line, times_s)
    if carry:
        source = PitchRange(statement_end_hz, max(highest_peak_hz, hz.max()))
        hz, guide = pitch_range.carry(hz, source), pitch_range.carry(guide, source)
    return Drawing(hz, {"lower line": guide})


def _clauses(sentence: Sentence) -> list[range]:
    """The stretches that each have a tune: up to a final fall or a question's rise."""
    words = sentence.words
    ends = [i + 1 for i, word in enumerate(words[:-1]) if word.tone in _CLAUSE_TONES]
    return [range(start, end) for start, end in pairwise([0, *ends, len(words)])]


def _tune(sentence: Sentence, last: int) -> Tune:
    if (sentence.words[last].tone or "").endswith("H-H%"):
        return "B"
    return "wh" if mood_at(sentence.words, last) == "wh-question" else "A"


def _middle_s(phone: Phone) -> float:
    return (phone.start_s + phone.end_s) / 2


def _accented_syllable(word: Word) -> tuple[Sequence[Phone], Phone]:
    """Its onset and its vowel."""
    place = stressed_vowel(word.phones)
    syllable = next(s for s in syllables([phone.symbol for phone in word.phones]) if place in s)
    return word.phones[syllable.start : place], word.phones[place]


def _accent_knots(
    words: Sequence[Word],
    peaks: Sequence[Peak],
    start_hz: float,
    end_hz: float | None,
    share: float,
) -> list[Knot]:
    """The clause's accents, what lies between them, and its tail in equal steps to `end_hz`."""
    vowels = [phone for word in words for phone in word.phones if is_vowel(phone.symbol)]
    starts_s = [
        (onset[0] if onset else vowel).start_s
        for onset, vowel in (_accented_syllable(words[peak.word]) for peak in peaks)
    ]
    last_s = voicing_end_s(words[-1].phones)
    knots = [(words[0].start_s, start_hz)]
    for place, peak in enumerate(peaks):
        is_last = place == len(peaks) - 1
        following = len(words) if is_last else peaks[place + 1].word
        pause = next((w for w in words[peak.word : following] if w.break_index == 4), None)
        limit_s = last_s if is_last else starts_s[place + 1]
        own = _peak_knots(words[peak.word], peak, pause, limit_s, share)
        already_up = place > 0 and peaks[place - 1].inverted and len(own) > 2
        knots += own[1:] if already_up else own
        if peak.closes_phrase and not is_last and pause is None:
            # Across phrases the first unaccented syllables take most of the drop.
            (from_s, from_hz), next_peak = knots[-1], peaks[place + 1]
            between = [vowel for vowel in vowels if from_s < vowel.end_s < limit_s]
            drop_hz = from_hz - (next_peak.hz - next_peak.rise_hz)
            shares = DROP_ACROSS_PHRASES.get(len(between), LONG_DROP_ACROSS_PHRASES)
            knots += [
                (vowel.end_s, from_hz - share * drop_hz)
                for vowel, share in zip(between, shares, strict=False)
            ]
        elif pause is not None and not is_last:
            knots.append((pause.end_s, knots[-1][1]))
    end_hz = (peaks[-1].hz if peaks else start_hz) if end_hz is None else end_hz
    knots += [(last_s, end_hz), (words[-1].end_s, end_hz)]
    # A movement that would overrun the next one, or the voicing, gives way.
    ordered = [knots[-1]]
    for knot in reversed(knots[:-1]):
        if knot[0] < ordered[-1][0]:
            ordered.append(knot)
    return ordered[::-1]


def _peak_knots(
    word: Word, peak: Peak, pause: Word | None, limit_s: float, share: float
) -> list[Knot]:
    """One rise and fall. A peak is nuclear if a pause, after the word `pause`, comes next."""
    onset, vowel = _accented_syllable(word)
    symbols = [phone.symbol for phone in onset]
    start_s = (onset[0] if onset else vowel).start_s
    low_hz, fallen_hz = peak.hz - peak.rise_hz, peak.hz - peak.fall_hz
    if peak.inverted:
        return [(start_s, peak.hz), (_middle_s(vowel), fallen_hz), (vowel.end_s, peak.hz)]
    late_s = vowel.end_s - (1 - share) * (vowel.end_s - vowel.start_s)
    peak_s = late_s if pause is None else vowel.start_s
    if len(onset) > 1 and symbols[-1] in SONORANTS and symbols[-2:] != ["D", "R"]:
        peak_s = _middle_s(onset[-1])  # Akers & Lennig, section I.A
    elif pause is not None and not onset:
        peak_s = min(_middle_s(vowel), late_s)
    knots = [(start_s, low_hz), (peak_s, peak.hz)]
    if symbols[-1:] and symbols[-1] in VOICELESS and peak_s > vowel.start_s:
        knots.insert(1, (vowel.start_s, peak.hz))
    if pause is not None:
        # Room is left for a rise from the middle of the phrase's last vowel.
        rises = (pause.tone or "").endswith("H%") and vowel is _last_vowel(pause)
        fallen_s = _middle_s(vowel) if rises else vowel.end_s
        if fallen_s <= peak_s:
            knots = [(start_s, peak.hz)]
    else:
        fallen_s = min(vowel.end_s + (vowel.end_s - vowel.start_s), (vowel.end_s + limit_s) / 2)
    return [*knots, (fallen_s, fallen_hz)] if fallen_s > knots[-1][0] else knots


def _last_vowel(word: Word) -> Phone:
    return next((p for p in reversed(word.phones) if is_vowel(p.symbol)), word.phones[0])


def _continuations(
    words: Sequence[Word], large_hz: float, small_hz: float
) -> Iterator[tuple[int, float]]:
    """The words that end in a continuation rise, and its size."""
    since, content_since = 0, True
    for index, word in enumerate(words):
        since, content_since = since + 1, content_since or word.content
        joined = index + 1 < len(words) and words[index + 1].pos in ("CCONJ", "SCONJ")
        tone = word.tone or ""
        goes_on = word.break_index >= PHRASE_BREAK and index + 1 < len(words) and "H-" in tone
        if tone == "L-H%" or (joined and content_since and (goes_on or not tone)):
            yield index, large_hz
        elif goes_on and since > WORDS_WITHOUT_RISE:
            yield index, small_hz
        else:
            continue
        since, content_since = 0, False


def _with_continuation(knots: list[Knot], word: Word, rise_hz: float) -> list[Knot]:
    """A rise on the word's last syllable, from the middle of its vowel."""
    start_s, end_s = _middle_s(_last_vowel(word)), voicing_end_s(word.phones)
    low_hz = float(through(knots, np.array([start_s]))[0])
    rise = [(start_s, low_hz), (end_s, low_hz + rise_hz)]
    later = [knot for knot in knots if knot[0] > word.end_s]
    return [*(knot for knot in knots if knot[0] < start_s), *rise, *later]


def _segment_targets(
    words: Sequence[Word], peaks: Sequence[Peak], shape: Sequence[Knot], *, segmental: bool
) -> list[Knot]:
    """F0 at the onset and the middle of each phone, and at the end of a word before a pause.

    A vowel that turns in its first half has its second target there.
    """
    times_s: list[float] = []
    effects_hz, bumps = [], []
    by_word = {peak.word: peak for peak in peaks}
    for index, word in enumerate(words):
        accented = stressed_vowel(word.phones) if index in by_word else None
        last_vowel = _last_vowel(word) if word.tone else None
        for place, phone in enumerate(word.phones):
            effect_hz = 0.0
            if place == accented and place == 0 and is_vowel(phone.symbol):
                effect_hz = -GLOTTAL_DIP_HZ
            elif place == accented and word.phones[place - 1].symbol in VOICELESS:
                effect_hz = VOICELESS_EXTRA_RISE * max(by_word[index].rise_hz, 0.0)
            elif place != accented and is_vowel(phone.symbol) and phone is not last_vowel:
                bumps.append(len(times_s) + 1)
            middle_s = _middle_s(phone)
            if place == accented:
                turns_s = (s for s, hz in shape if hz == by_word[index].hz)
                middle_s = next((s for s in turns_s if phone.start_s < s < middle_s), middle_s)
            times_s += [phone.start_s, middle_s]
            effects_hz += [effect_hz, 0.0]
        if index == len(words) - 1 or words[index + 1].start_s > word.end_s:
            times_s.append(word.end_s)
            effects_hz.append(0.0)
    hz = through(shape, np.array(times_s))
    if segmental:
        for middle in bumps:
            level_or_falling = hz[middle + 1] <= hz[middle - 1] + 1e-9
            effects_hz[middle] += UNSTRESSED_BUMP_HZ * level_or_falling
        hz += effects_hz
    return list(zip(times_s, hz.tolist(), strict=True))
