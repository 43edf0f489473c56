"""Speech, whole or a sentence at a time."""

import base64
import io
import os
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

import numpy as np

from topline.core.errors import InputError
from topline.core.sentence import Mark, Samples, Sentence, Word
from topline.vocoder.audio_files import FORMATS, to_pcm16, write_audio

_LONGEST_WAV_S = 30
_LONGEST_PLAYER_S = 1800  # 19 MB in the notebook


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

    def save(self, path: str | os.PathLike[str] | BinaryIO, *, format: str | None = None) -> None:
        """Write a file, which appears whole or not at all, or write into an open binary file.

        The format is wav, flac, ogg, mp3, opus or pcm: by default the one that the name ends in,
        or wav for an open file with no such name.
        """
        if isinstance(path, str | os.PathLike):
            write_audio(path, [self.samples], self.sample_rate, format)
            return
        if isinstance(path, io.TextIOBase) or not hasattr(path, "write"):
            raise InputError(
                f"cannot save audio to {path!r}; give a name, or a file opened as 'wb'"
            )
        named = os.path.splitext(str(getattr(path, "name", "")))[1].lower()[1:]
        path.write(self._encoded(format or (named if named in FORMATS else "wav")))

    def _encoded(self, format: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:  # the encoders go back to finish the header
            write_audio(Path(folder, "audio"), [self.samples], self.sample_rate, format)
            return Path(folder, "audio").read_bytes()

    def _repr_html_(self) -> str | None:
        """A player in a notebook, which stores the sound."""
        if not 0 < self.duration_s <= _LONGEST_PLAYER_S:
            return None
        format, kind = ("wav", "wav") if self.duration_s < _LONGEST_WAV_S else ("mp3", "mpeg")
        content = base64.b64encode(self._encoded(format)).decode()
        return f'<audio controls src="data:audio/{kind};base64,{content}"></audio>'


def joined(chunks: Iterable[Audio], sample_rate: int) -> Audio:
    """The chunks, end to end."""
    parts = list(chunks)
    samples = np.concatenate([np.empty(0, np.float32), *(part.samples for part in parts)])
    return Audio(samples, sample_rate, tuple(s for part in parts for s in part.sentences))
