"""Speech, whole or a sentence at a time."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from topline.core.sentence import Mark, Samples, Sentence, Word
from topline.vocoder.audio_files import to_pcm16, write_audio


@dataclass(frozen=True, eq=False)
class Audio:
    """One channel of samples from -1 to 1, and the analysis that they were made from."""

    samples: Samples = field(repr=False)
    sample_rate: int
    sentences: tuple[Sentence, ...] = field(repr=False)

    @property
    def start_s(self) -> float:
        """Where the first sample lies in the whole text's audio."""
        return self.sentences[0].start_s if self.sentences else 0.0

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.sample_rate

    @property
    def words(self) -> tuple[Word, ...]:
        """The words, timed from the start of the whole text's audio."""
        return tuple(word for sentence in self.sentences for word in sentence.words)

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(mark for sentence in self.sentences for mark in sentence.marks)

    def pcm16(self) -> bytes:
        """The samples as little-endian 16-bit integers, for a sound card or a socket."""
        return to_pcm16(self.samples).tobytes()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a WAV, FLAC or OGG file, by the extension. It appears whole or not at all."""
        write_audio(path, [self.samples], self.sample_rate)


def joined(chunks: Iterable[Audio], sample_rate: int) -> Audio:
    """The chunks, end to end."""
    parts = list(chunks)
    samples = np.concatenate([np.empty(0, np.float32), *(part.samples for part in parts)])
    return Audio(samples, sample_rate, tuple(s for part in parts for s in part.sentences))
