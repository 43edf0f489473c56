"""A recording in any usual format, as one channel that is read a piece at a time."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from topline.audio import Audio
from topline.core.errors import InputError
from topline.core.limits import SAMPLE_RATE_HZ
from topline.core.sentence import Floats
from topline.inputs.options import PathName, shown
from topline.vocoder import audio_reading
from topline.vocoder.resampling import resampled

RecordingSource: TypeAlias = PathName | IO[bytes] | Audio | tuple[ArrayLike, int]
"""An audio file by name or open, or samples with their rate."""


_IN_MEMORY_BYTES = 1 << 25
"""A longer recording is kept in a temporary file."""
_CANCELLING = 0.1
"""Channels whose mix has less than this share of their power are in opposite phase."""


class Recording:
    """The decoded samples. Before its start and after its end, a recording is silent."""

    def __init__(self, store: IO[bytes], sample_rate: int, name: str) -> None:
        self._store, self.sample_rate, self.name = store, sample_rate, name
        self.length = 0

    @property
    def duration_s(self) -> float:
        return self.length / self.sample_rate

    def append(self, samples: NDArray[np.floating]) -> None:
        self._store.seek(0, os.SEEK_END)
        self._store.write(samples.astype(np.float32).tobytes())
        self.length += len(samples)

    def samples(self, first: int, stop: int) -> Floats:
        piece = np.zeros(stop - first)
        start, end = max(first, 0), min(stop, self.length)
        if start < end:
            self._store.seek(4 * start)
            stored = self._store.read(4 * (end - start))
            piece[start - first : end - first] = np.frombuffer(stored, np.float32)
        return piece

    def between(self, start_s: float, end_s: float, sample_rate: int) -> Floats:
        """A piece at any sample rate."""
        own = self.samples(round(start_s * self.sample_rate), round(end_s * self.sample_rate))
        return resampled(own, self.sample_rate, sample_rate)


@contextmanager
def open_recording(source: RecordingSource) -> Iterator[Recording]:
    if isinstance(source, Audio):
        source = source.samples, source.sample_rate
    with tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES) as store:
        if isinstance(source, tuple) and len(source) == 2:
            yield _mixed(store, [_as_frames(source[0])], source[1], "the recording")
        elif isinstance(source, str | os.PathLike) or hasattr(source, "readinto"):
            yield _decoded(store, source)
        else:
            raise InputError(
                f"{shown(source)} is no recording; give a file, or (samples, sample_rate)"
            )


def _decoded(store: IO[bytes], source: Any) -> Recording:
    import soundfile

    name = "the recording"
    if isinstance(source, str | os.PathLike):
        name = os.fspath(source)
        if not os.path.exists(name) or os.path.isdir(name):
            raise InputError(f"cannot read {name}: there is no such file; check the name")
    try:
        with audio_reading.opened(source) as file:
            return _mixed(store, audio_reading.blocks(file, name), file.samplerate, name)
    except (soundfile.SoundFileError, TypeError) as error:  # TypeError: a file with no header
        cause = str(getattr(error, "error_string", "it has no header")).rstrip(".")
        raise InputError(
            f"cannot read {name}: {cause}; give a WAV, FLAC, MP3, Ogg, Opus or AIFF file"
        ) from None


def _as_frames(samples: ArrayLike) -> NDArray[np.floating]:
    """A row for each instant and a column for each channel, from -1 to 1."""
    array = np.asarray(samples)
    if array.dtype.kind not in "fi" or array.ndim not in (1, 2) or not array.size:
        raise InputError(f"{shown(samples)} are no samples; give an array of floats or integers")
    if array.dtype.kind == "i":
        array = array / (2.0**15 if array.min() >= -(2**15) and array.max() < 2**15 else 2.0**31)
    array = np.atleast_2d(array)
    return array.T if array.shape[0] < array.shape[1] else array


def _mixed(
    store: IO[bytes], blocks: Iterable[NDArray[np.floating]], sample_rate: int, name: str
) -> Recording:
    low, high = SAMPLE_RATE_HZ
    if not (isinstance(sample_rate, Integral) and low <= sample_rate <= high):
        raise InputError(
            f"{name} has a sample rate of {shown(sample_rate)}; "
            f"resample it to a whole number from {low} to {high} Hz"
        )
    recording = Recording(store, int(sample_rate), name)
    for block in blocks:
        if not np.isfinite(block).all():
            raise InputError(f"{name} has samples that are not numbers; export it again")
        mix, powers = block.mean(axis=1), np.square(block).mean(axis=0)
        if np.square(mix).mean() < _CANCELLING * powers.mean():
            mix = block[:, powers.argmax()]
        recording.append(mix)
    return recording
