"""Kokoro's own durations, pauses and F0, as a method to set against the rules in one voice."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from topline.core.sentence import Floats, Phone, Sentence, Word
from topline.core.speaker import PitchRange
from topline.prosody.timing.stage import Lengths
from topline.vocoder.kokoro import folder
from topline.vocoder.kokoro.reading import Reading
from topline.vocoder.kokoro.script import pieces, written_mark
from topline.vocoder.kokoro.voice import SHORTEST_PAUSE_S, KokoroVoice, voice_in


class _Kokoro:
    """Kokoro's neural prediction of F0 and timing, which ignores the rules' labels.

    It predicts as the Kokoro voice that `style` names, or else the one that speaks, or else the
    usual one. With `durations` off, or on times that are given, its F0 is stretched onto those.
    """

    def __call__(
        self,
        sentence: Sentence,
        pitch_range: PitchRange,
        *,
        voice_name: str | None = None,
        style: str = "",
        durations: bool = True,
    ) -> Floats:
        voice = _voice(style, voice_name)
        times_s = sentence.frame_times_s()
        hz = np.zeros_like(times_s)
        phones = (phone[1:] for word in sentence.words for phone in word.phones)
        for reading in _readings(voice, sentence.words):
            given_s = np.array(list(islice(phones, len(reading.phones_s))))
            own_s = np.interp(times_s, given_s.ravel(), reading.phones_s.ravel())
            hz = np.where(hz.any() & (times_s < given_s[0, 0]), hz, reading.unbroken_hz(own_s))
        return pitch_range.carry(hz, voice.pitch_range)

    def lengths_s(
        self,
        sentence: Sentence,
        *,
        voice_name: str | None = None,
        style: str = "",
        durations: bool = True,
    ) -> Lengths | None:
        """Where Kokoro's reading ends, the pause is left to the rules."""
        if not durations:
            return None
        phones_s: list[float] = []
        gaps_s: list[float | None] = []
        for reading in _readings(_voice(style, voice_name), sentence.words):
            starts_s, ends_s = reading.phones_s.T.copy()
            unpaused = starts_s[1:] - ends_s[:-1] < SHORTEST_PAUSE_S
            ends_s[:-1][unpaused] = starts_s[1:][unpaused]
            phones_s += (ends_s - starts_s).tolist()
            gaps_s += [*(starts_s[1:] - ends_s[:-1]).tolist(), None]
        stops = np.cumsum([len(word.phones) for word in sentence.words])
        return [
            (phones_s[stop - len(word.phones) : stop], gaps_s[stop - 1])
            for word, stop in zip(sentence.words, stops, strict=True)
        ]


kokoro = _Kokoro()


def _voice(style: str, voice_name: str | None) -> KokoroVoice:
    place = folder.location()
    family, _, speaking = (voice_name or "").partition(":")
    name = style.removeprefix(f"{folder.NAME}:") or (speaking if family == folder.NAME else "")
    return voice_in(place, name or folder.usual_voice(place))


def _readings(voice: KokoroVoice, words: Sequence[Word]) -> Iterator[Reading]:
    """Kokoro is told the phones and the punctuation, and none of the rules' labels or times."""
    bare = [
        word.replace(
            phones=tuple(Phone(phone.symbol) for phone in word.phones),
            accent=None,
            break_index=4 if written_mark(word) else 1,
        )
        for word in words
    ]
    for piece in pieces(bare):
        marks = [written_mark(word) for word in piece]
        marks[-1] = marks[-1] or ("." if piece[-1] is bare[-1] else ",")
        yield voice.read(piece, marks)
