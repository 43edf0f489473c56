"""Writing audio as it is made, in constant memory: to a file, or as a stream of WAV."""

import os
import struct
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from topline.core.errors import InputError, ToplineError
from topline.core.files import replacing
from topline.vocoder import audio_reading
from topline.vocoder.resampling import codec_rate, resampled_stream

Chunks = Iterable[NDArray[np.floating]]

FORMATS = ("wav", "flac", "ogg", "mp3", "opus", "pcm", "raw")
"""The last two are the same: bare 16-bit little-endian samples."""
EXTENSIONS = tuple(f".{name}" for name in FORMATS)
CODECS: dict[str, dict[str, Any]] = {
    "flac": {"format": "FLAC", "subtype": "PCM_16"},
    "ogg": {"format": "OGG", "subtype": "VORBIS"},
    # Readers work a stream's length out from its first frame, so the bit rate must not vary.
    "mp3": {
        "format": "MP3",
        "subtype": "MPEG_LAYER_III",
        "bitrate_mode": "CONSTANT",
        "compression_level": 0.63,  # 64 kbit/s at 16 kHz
    },
    "opus": {"format": "OGG", "subtype": "OPUS"},
}
# libvorbis keeps a whole write on the stack, and crashes on a few million samples.
BLOCK_SAMPLES = 16384
# RIFF counts bytes in 32 bits. Readers take the highest count to mean "until the end".
_UNKNOWN_SIZE = 0xFFFFFFFF
_HEADER = struct.Struct("<4sI4s4sIHHIIHH4sI")
_LARGEST_WAV_BYTES = _UNKNOWN_SIZE - _HEADER.size


def write_audio(
    path: str | os.PathLike[str], chunks: Chunks, sample_rate: int, format: str | None = None
) -> None:
    """Write one channel, whole or not at all, in `format` or else as the extension says.

    A bad name or place is refused before any chunk is drawn.
    """
    name = Path(path).suffix.lower()[1:] if format is None else format
    if name not in FORMATS and format is not None:
        raise InputError(f"{format!r} is no audio format; choose from {', '.join(FORMATS)}")
    if name not in FORMATS:
        raise InputError(
            f"cannot write {path}: its extension names no audio format; "
            f"end the name in {', '.join(EXTENSIONS[:-1])} or {EXTENSIONS[-1]}"
        )
    with replacing(path) as scratch:
        if name in CODECS:
            rate = codec_rate(name, sample_rate)
            samples = (np.asarray(chunk, np.float32) for chunk in chunks)
            _write_compressed(scratch, resampled_stream(samples, sample_rate, rate), rate, name)
            return
        if name != "wav":
            with scratch.open("wb") as file:
                file.writelines(to_pcm16(chunk).tobytes() for chunk in _not_empty(chunks))
            return
        with scratch.open("wb") as file:
            for size in _write_wav(file, chunks, sample_rate):
                if size > _LARGEST_WAV_BYTES and scratch.is_file():
                    hours = _LARGEST_WAV_BYTES / 2 / sample_rate / 3600
                    raise InputError(
                        f"cannot write {path}: a WAV file holds at most {hours:.0f} hours; "
                        "end the name in .flac or .ogg"
                    )


def stream_wav(stream: BinaryIO, chunks: Chunks, sample_rate: int) -> None:
    """Send each chunk on as soon as it is drawn, after a WAV header of unknown length.

    If the stream turns out to be a file, the header gets the true length at the end.
    """
    try:
        for _ in _write_wav(stream, chunks, sample_rate):
            stream.flush()
        stream.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"cannot write the audio: {error.strerror or error}; send it somewhere that has room"
        ) from None


def to_pcm16(samples: NDArray[np.floating]) -> NDArray[np.int16]:
    """Samples from -1 to 1 as little-endian 16-bit integers."""
    return np.rint(samples * 32768).clip(-32768, 32767).astype("<i2")


def _write_wav(stream: BinaryIO, chunks: Chunks, sample_rate: int) -> Iterator[int]:
    """Yield the size of the data after each chunk. Nothing is written before the first."""
    start = stream.tell() if _can_rewrite(stream) else None
    size = 0
    for chunk in _not_empty(chunks):
        if not size:
            stream.write(_wav_header(sample_rate, _UNKNOWN_SIZE))
        stream.write(to_pcm16(chunk).tobytes())
        size += 2 * len(chunk)
        yield size
    if start is not None and size <= _LARGEST_WAV_BYTES:
        stream.seek(start)
        stream.write(_wav_header(sample_rate, size))
        stream.seek(start + _HEADER.size + size)


def _wav_header(sample_rate: int, data_bytes: int) -> bytes:
    riff = (b"RIFF", min(data_bytes + _HEADER.size - 8, _UNKNOWN_SIZE), b"WAVE")
    mono_pcm16 = (b"fmt ", 16, 1, 1, sample_rate, 2 * sample_rate, 2, 16)
    return _HEADER.pack(*riff, *mono_pcm16, b"data", data_bytes)


def _can_rewrite(stream: BinaryIO) -> bool:
    """A file that the shell opened with `>>` can seek, but still writes at its end."""
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):  # not every stream has a descriptor
            if fcntl.fcntl(stream.fileno(), fcntl.F_GETFL) & os.O_APPEND:
                return False
    return stream.seekable()


def _not_empty(chunks: Chunks) -> Chunks:
    empty = True
    for chunk in chunks:
        if len(chunk):
            empty = False
            yield chunk
    if empty:
        raise InputError("there is no audio to write; give some text to speak")


def _write_compressed(path: Path, chunks: Chunks, sample_rate: int, codec: str) -> None:
    try:
        import soundfile
    except (ImportError, OSError) as error:
        raise ToplineError(
            f"{codec.upper()} needs soundfile, which cannot be loaded ({error}); "
            "reinstall it, or write a .wav file"
        ) from error

    # soundfile cannot encode every file name that the system allows, but takes bytes as they are.
    name = str(path) if sys.platform == "win32" else os.fsencode(path)
    count = 0
    try:
        with soundfile.SoundFile(name, "w", sample_rate, 1, **CODECS[codec]) as file:
            for chunk in _not_empty(chunks):
                for start in range(0, len(chunk), BLOCK_SAMPLES):
                    try:
                        file.write(to_pcm16(chunk[start : start + BLOCK_SAMPLES]))
                    except AssertionError:  # how soundfile reports a short write
                        raise OSError("the file was cut short") from None
                count += len(chunk)
        if path.is_file() and not _is_whole(path, count):
            raise OSError("the file was cut short")
    except soundfile.LibsndfileError as error:
        raise OSError(f"the {codec.upper()} encoder could not write it all") from error


def _is_whole(path: Path, count: int) -> bool:
    """libsndfile does not report a failure to write the last block, so the end is read back."""
    with audio_reading.opened(path) as file:
        if file.format == "MP3":  # whose frames cannot be decoded without those before
            return sum(map(len, audio_reading.blocks(file, None))) >= count
        return bool(file.frames >= count and file.seek(count - 1) >= 0 and len(file.read(1)))
