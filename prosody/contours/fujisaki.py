"""Fujisaki's model, as van Santen (2002, section 2.1) describes it.

    ln F0(t) = ln Fb + sum Ap Gp(t - T0) + sum Aa [Ga(t - T1) - Ga(t - T2)]

The filters and their usual constants are Fujisaki's. He fitted commands to recordings, so the
rules that place them are ours: a phrase command before each phrase, an accent command on each
accented syllable, a negative phrase command for a final fall, and an accent command for a final
rise. Amplitudes are for a speaker whose range is one octave, and are carried into the voice's.
"""

import math

import numpy as np

from topline.core import limits
from topline.core.phones import SONORANTS, is_vowel, stressed_vowel, voicing_end_s
from topline.core.sentence import Drawing, Floats, Sentence, Word
from topline.core.speaker import PitchRange
from topline.prosody.contours.superposition import accent_size, within_range

RANGE = math.log(2)
"""The natural logarithm of the ceiling over the floor, for the speaker of the amplitudes."""
NUCLEAR_FALL_S = 0.13
"""A falling nucleus is switched off this long before voicing ends, at the latest."""
FINAL_LOWERING_S, QUESTION_RISE_S, CONTINUATION_RISE_S = 0.3, 0.22, 0.13
"""How long before the end of voicing each closing command is given."""
QUESTION_NUCLEUS = 0.4
"""The share of its amplitude that a nucleus keeps before a question's rise."""

_SHORTEST_COMMAND_S = 0.08
_SETTLED = 12.0
"""After this many time constants a filter's response is spent."""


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
    alpha: float = 2.0,
    beta: float = 20.0,
    gamma: float = 0.9,
    base: float = 0.13,
    first_phrase: float = 0.3,
    major_phrase: float = 0.2,
    minor_phrase: float = 0.08,
    phrase_lead_s: float = 0.2,
    accent: float = 0.3,
    weakest: float = 0.2,
    accent_lead_s: float = 0.05,
    final_lowering: float = 0.15,
    continuation: float = 0.18,
    question: float = 0.5,
) -> Drawing:
    """Phrase and accent commands, each through a second-order filter (Fujisaki).

    `base` is ln Fb above the floor. `first_phrase`, `major_phrase`, `minor_phrase` and
    `final_lowering` are values of Ap; `accent`, `continuation` and `question` are values of Aa.
    """
    for name, value in (("alpha", alpha), ("beta", beta), ("gamma", gamma)):
        limits.check(f"a fujisaki.{name}", value, (0.01, 1000))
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
        accented = [words[index] for index in phrase if words[index].accent]
        for word in accented:
            on_s, off_s = _accented_stretch(word)
            size = accent * accent_size(word, weakest)
            if word is accented[-1] and tone.startswith("L-"):
                off_s = min(off_s, end_s - NUCLEAR_FALL_S)
            elif word is accented[-1] and tone.endswith("%"):
                off_s = last.end_s
                size *= QUESTION_NUCLEUS if tone.endswith("H%") else 1
            accent_command(min(on_s - accent_lead_s, off_s - _SHORTEST_COMMAND_S), off_s, size)
        if tone == "L-L%":
            phrase_command(end_s - FINAL_LOWERING_S, -final_lowering)
        elif tone == "L-H%":
            accent_command(end_s - CONTINUATION_RISE_S, last.end_s, continuation)
        elif tone.endswith("H%"):
            accent_command(end_s - QUESTION_RISE_S, last.end_s, question)
        amplitude = major_phrase if last.break_index == 4 else minor_phrase
        amplitude += final_lowering * (tone == "L-L%")
    hz, phrase_hz = pitch_range.at(within_range(np.array([phrases + accents, phrases]) / RANGE))
    return Drawing(hz, {"phrase curve": phrase_hz})


def _accented_stretch(word: Word) -> tuple[float, float]:
    """From the start of the stressed vowel to the end of it, or of a sonorant that closes it."""
    phones, vowel = word.phones, stressed_vowel(word.phones)
    closed = vowel + 1 < len(phones) and phones[vowel + 1].symbol in SONORANTS
    closed = closed and not (vowel + 2 < len(phones) and is_vowel(phones[vowel + 2].symbol))
    return phones[vowel].start_s, phones[vowel + closed].end_s
