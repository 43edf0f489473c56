"""Changes of sample rate, by soxr."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from topline.core.sentence import Floats, Samples

_CODEC_RATES = {
    "mp3": (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000),
    "opus": (8000, 12000, 16000, 24000, 48000),
}
_FLAC_ANY_RATE_HZ = 65_535
"""Above it, a frame's header can give only tens of hertz."""
_FILTER_REACH_S = 0.02


def resampled(samples: Floats, old_rate: int, new_rate: int) -> Floats:
    """A whole signal at another rate, equally long to the nearest sample."""
    if old_rate == new_rate:
        return samples
    import soxr

    changed: Floats = soxr.resample(np.ascontiguousarray(samples), old_rate, new_rate)
    return changed


def resampled_piece(samples: Samples, old_rate: int, new_rate: int, count: int) -> Samples:
    """Exactly `count` samples of a piece that will be joined to others.

    The piece is continued past both ends, as the filter would ring at a step down to silence. So
    pieces need nothing of one another, and any process may make any of them.
    """
    if not len(samples):
        return np.zeros(count, np.float32)
    if old_rate == new_rate and len(samples) == count:
        return samples
    period = old_rate // math.gcd(old_rate, new_rate)  # a whole number of samples at both rates
    margin = period * math.ceil(_FILTER_REACH_S * old_rate / period)
    continued = np.pad(samples.astype(np.float64), margin, "reflect", reflect_type="odd")
    first = margin * new_rate // old_rate
    return resampled(continued, old_rate, new_rate)[first : first + count].astype(np.float32)


def resampled_stream(chunks: Iterable[Samples], old_rate: int, new_rate: int) -> Iterator[Samples]:
    """One signal that comes in chunks. The filter holds a little of each back until the next."""
    if old_rate == new_rate:
        yield from chunks
        return
    import soxr

    stream = soxr.ResampleStream(old_rate, new_rate, 1)
    for chunk in chunks:
        yield stream.resample_chunk(np.ascontiguousarray(chunk, np.float32))
    yield stream.resample_chunk(np.empty(0, np.float32), last=True)


def codec_rate(codec: str, sample_rate: int) -> int:
    """The rate itself if the codec has it, or else the next above it, or else its highest."""
    if codec == "flac" and sample_rate > _FLAC_ANY_RATE_HZ:
        return 10 * math.ceil(sample_rate / 10)
    rates = _CODEC_RATES.get(codec, (sample_rate,))
    return next((rate for rate in rates if rate >= sample_rate), rates[-1])
