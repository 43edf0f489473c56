"""Audio encoded a sentence at a time, for a reader that cannot wait for the end."""

import io
import wave
from collections.abc import Generator, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from topline.core.sentence import Samples
from topline.vocoder.audio_files import BLOCK_SAMPLES, CODECS, to_pcm16
from topline.vocoder.resampling import codec_rate, resampled_stream

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


_FLAC_COUNT = slice(22, 26)
"""The low 32 bits of the count of samples in STREAMINFO (RFC 9639)."""


def encode(
    chunks: Iterable[Samples], name: str, *, sample_rate: int, count: int
) -> Generator[bytes, None, None]:
    """The bytes that are ready after each chunk, and at the end.

    `count` is of all the samples, for the headers of WAV and FLAC. To FLAC, 0 means unknown.
    """
    if name in ("pcm", "raw"):
        yield from (to_pcm16(chunk).tobytes() for chunk in chunks)
    elif name == "wav":
        yield from _wav(chunks, sample_rate, count)
    else:
        rate = codec_rate(name, sample_rate)
        count = int(count * rate / sample_rate + 0.5)  # as soxr rounds
        yield from _compressed(resampled_stream(chunks, sample_rate, rate), name, rate, count)


class _Outbox(io.BytesIO):
    """A file whose bytes are taken as they come. What is then written over them is lost."""

    def __init__(self) -> None:
        super().__init__()
        self._waiting = bytearray()
        self._place = self._size = 0

    def write(self, data: "ReadableBuffer", /) -> int:
        content = bytes(data)
        if self._place == self._size:
            self._waiting += content
            self._size += len(content)
        self._place += len(content)
        return len(content)

    def seek(self, offset: int, whence: int = 0, /) -> int:
        self._place = offset + (0, self._place, self._size)[whence]
        return self._place

    def tell(self) -> int:
        return self._place

    def take(self) -> bytearray:
        taken, self._waiting = self._waiting, bytearray()
        return taken


def _wav(chunks: Iterable[Samples], sample_rate: int, count: int) -> Iterator[bytes]:
    outbox = _Outbox()
    with wave.open(outbox, "wb") as file:
        file.setparams((1, 2, sample_rate, count, "NONE", ""))
        for chunk in chunks:
            file.writeframesraw(to_pcm16(chunk).astype(np.int16).tobytes())
            yield bytes(outbox.take())


def _compressed(
    chunks: Iterable[Samples], name: str, sample_rate: int, count: int
) -> Iterator[bytes]:
    import soundfile

    outbox, lacks_count = _Outbox(), name == "flac"
    with soundfile.SoundFile(outbox, "w", sample_rate, 1, **CODECS[name]) as file:
        for chunk in chunks:
            for start in range(0, len(chunk), BLOCK_SAMPLES):
                file.write(to_pcm16(chunk[start : start + BLOCK_SAMPLES]))
            ready = outbox.take()
            if ready and lacks_count:
                ready[_FLAC_COUNT], lacks_count = count.to_bytes(4, "big"), False
            yield bytes(ready)
    yield bytes(outbox.take())
