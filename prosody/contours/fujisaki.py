"""Fujisaki's model, as van Santen (2002, section 2.1) describes it.

    ln F0(t) = ln Fb + sum Ap Gp(t - T0) + sum Aa [Ga(t - T1) - Ga(t - T2)]

The filters and their usual constants are Fujisaki's. He fitted commands to recordings, so the
rules that place them are ours: a phrase command before each phrase, an accent command on each
accented syllable, and one more at a phrase's end, negative for a fall and positive for a rise.
Amplitudes are for a speaker whose range is one octave, and are carried into the voice's.
"""

import math
from typing import Annotated

import numpy as np

from topline.core import limits
from topline.core.phones import SONORANTS, is_vowel, stressed_vowel, voicing_end_s
from topline.core.ranges import Factor, Range, Shift
from topline.core.sentence import Drawing, Floats, Sentence, Word
from topline.core.speaker import PitchRange
from topline.prosody.contours.superposition import accent_sizes, within_range

RANGE = math.log(2)
"""The natural logarithm of the ceiling over the floor, for the speaker of the amplitudes."""
NUCLEAR_FALL_S = 0.13
"""A falling nucleus is switched off this long before voicing ends, if its syllable has room."""
FINAL_FALL_S, QUESTION_RISE_S, CONTINUATION_RISE_S = 0.3, 0.17, 0.1
"""How long before the end of voicing each is commanded. A fall follows the nucleus, if any."""
HIGH_ONSET, HIGH_ONSET_S = 0.3, 0.06
"""%H is an accent command of this Aa, which lasts this far into the phrase."""
QUESTION_NUCLEUS = 0.4
"""The share of its amplitude that a nucleus keeps before a question's rise."""

_SHORTEST_COMMAND_S = 0.12
_FALL_SHARE = 0.75
_SETTLED = 12.0
"""After this many time constants a filter's response is spent."""
_PerSecond = Annotated[float, Range(0.1, 100, "per second")]
_Scale = Annotated[float, Range(0.1, 100, "a factor")]
_LogF0 = Annotated[float, Range(-3, 3, "a natural log of F0")]


def phrase_response(times_s: Floats, alpha: float) -> Floats:
    """Gp: the phrase filter's response to an impulse at time 0."""
    elapsed_s = np.maximum(times_s, 0)
    response: Floats = alpha**2 * elapsed_s * np.exp(-alpha * elapsed_s)
    return response


def accent_response(times_s: Floats, beta: float, gamma: float) -> Floats:
    """Ga: the accent filter's response to a step at time 0, up to the ceiling `gamma`."""
    elapsed = beta * np.maximum(times_s, 0)
    response: Floats = np.minimum(1 - (1 + elapsed) * np.exp(-elapsed), gamma)
    return response


def fujisaki(
    sentence: Sentence,
    pitch_range: PitchRange,
    *,
    alpha: _PerSecond = 3.0,
    beta: _PerSecond = 20.0,
    gamma: _Scale = 0.9,
    base: _LogF0 = 0.17,
    first_phrase: _LogF0 = 0.24,
    major_phrase: _LogF0 = 0.17,
    minor_phrase: _LogF0 = 0.07,
    phrase_lead_s: Shift = 0.2,
    accent: _LogF0 = 0.22,
    weakest: Factor = 0.2,
    focus: _Scale = 2.0,
    accent_lead_s: Shift = 0.05,
    final_low: _LogF0 = 0.0,
    continuation: _LogF0 = 0.2,
    question: _LogF0 = 0.42,
) -> Drawing:
    """Phrase and accent commands, each through a second-order filter (Fujisaki).

    `first_phrase`, `major_phrase` and `minor_phrase` are values of Ap; `accent`, `continuation` and
    `question` are values of Aa. `base` is ln Fb, and `final_low` is where a negative accent command
    brings a statement's end, both counted from the floor.
    """
    for name, value in (("alpha", alpha), ("beta", beta), ("gamma", gamma), ("focus", focus)):
        limits.check(f"a fujisaki.{name}", value, (0.1, 100))
    words, times_s = sentence.words, sentence.frame_times_s()
    phrases, accents = np.full(len(times_s), base), np.zeros(len(times_s))

    def phrase_command(time_s: float, amplitude: float) -> None:
        frames = slice(*np.searchsorted(times_s, [time_s, time_s + _SETTLED / alpha]))
        phrases[frames] += amplitude * phrase_response(times_s[frames] - time_s, alpha)

    def accent_command(on_s: float, off_s: float, amplitude: float) -> None:
        frames = slice(*np.searchsorted(times_s, [on_s, off_s + _SETTLED / beta]))
        on, off = accent_response(times_s[frames] - np.array([[on_s], [off_s]]), beta, gamma)
        accents[frames] += amplitude * (on - off)

    amplitude = first_phrase
    for phrase in sentence.phrases():
        last = words[phrase[-1]]
        tone, end_s = last.tone or "L-L%", voicing_end_s(last.phones)
        phrase_command(words[phrase[0]].start_s - phrase_lead_s, amplitude)
        amplitude = major_phrase if last.break_index == 4 else minor_phrase
        if words[phrase[0]].initial_tone:
            start_s = words[phrase[0]].start_s
            accent_command(start_s - phrase_lead_s, start_s + HIGH_ONSET_S, HIGH_ONSET)
        accented = [words[index] for index in phrase if words[index].accent]
        sizes = accent_sizes(accented, weakest=weakest, focus=focus)
        off_s = end_s - FINAL_FALL_S
        for word, size in zip(accented, sizes, strict=True):
            on_s, off_s = _accented_stretch(word)
            if word is accented[-1] and tone.startswith("L-"):
                kept_s = NUCLEAR_FALL_S + CONTINUATION_RISE_S * (tone == "L-H%")
                off_s = min(
                    off_s - accent_lead_s, end_s - min(kept_s, _FALL_SHARE * (end_s - on_s))
                )
            elif word is accented[-1] and tone.endswith("%"):
                off_s = last.end_s
                size *= QUESTION_NUCLEUS if tone.endswith("H%") else 1
            on_s = min(on_s - accent_lead_s, off_s - _SHORTEST_COMMAND_S)
            accent_command(on_s, off_s, accent * size)
        if tone == "L-L%":
            drop = max(0.0, float(np.interp(end_s, times_s, phrases + accents)) - final_low)
            reached = accent_response(np.array([end_s - off_s]), beta, gamma)[0]
            accent_command(off_s, last.end_s, -drop / max(reached, gamma / 3))
        elif tone == "L-H%":
            accent_command(end_s - CONTINUATION_RISE_S, last.end_s, continuation)
        elif tone.endswith("H%"):
            accent_command(end_s - QUESTION_RISE_S, last.end_s, question)
    hz, phrase_hz = pitch_range.at(within_range(np.array([phrases + accents, phrases]) / RANGE))
    return Drawing(hz, {"phrase curve": phrase_hz})


def _accented_stretch(word: Word) -> tuple[float, float]:
    """From the start of the stressed vowel to the end of it, or of a sonorant that closes it."""
    phones, vowel = word.phones, stressed_vowel(word.phones)
    closed = vowel + 1 < len(phones) and phones[vowel + 1].symbol in SONORANTS
    closed = closed and not (vowel + 2 < len(phones) and is_vowel(phones[vowel + 2].symbol))
    return phones[vowel].start_s, phones[vowel + closed].end_s
