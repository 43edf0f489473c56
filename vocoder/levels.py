"""Fades and a peak limiter, which keep clicks and clipping out of the audio."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from topline.core.sentence import Samples

# 1 dB below full scale leaves room for the overshoot of resampling and lossy codecs.
PEAK_CEILING = 0.89
# The limiter turns down over 20 ms, more than a pitch period, so it does not distort the pulses.
_BLOCK_S = 0.004
_RAMP_BLOCKS = 5


def fade(samples: Samples, *, rise: int, fall: int) -> None:
    """Fade in and out in place, over the given numbers of samples."""
    for edge in (samples[:rise], samples[::-1][:fall]):
        edge *= (
            np.sin(np.arange(len(edge), dtype=np.float32) * (np.pi / 2 / max(len(edge), 1))) ** 2
        )


def amplified(samples: Samples, gain: float, sample_rate: int) -> Samples:
    """The samples times `gain`, but never clipped."""
    if gain == 1:
        return samples
    scaled = samples * np.float32(gain)
    if gain > 1:
        limit_peaks(scaled, sample_rate)
    return scaled


def limit_peaks(samples: Samples, sample_rate: int) -> None:
    """Turn the level down smoothly, in place, wherever a peak would pass `PEAK_CEILING`."""
    magnitudes = np.abs(samples)
    if magnitudes.max(initial=0) <= PEAK_CEILING:
        return
    block = round(_BLOCK_S * sample_rate)
    starts = np.arange(0, len(samples), block)
    allowed = PEAK_CEILING / np.maximum(np.maximum.reduceat(magnitudes, starts), PEAK_CEILING)
    # Holding each dip longer than it is then smoothed keeps the gain within what is allowed.
    padded = np.pad(allowed, _RAMP_BLOCKS, constant_values=1)
    held = sliding_window_view(padded, _RAMP_BLOCKS + 2).min(axis=1)
    gains = sliding_window_view(held, _RAMP_BLOCKS).mean(axis=1)
    samples *= np.interp(np.arange(len(samples)), starts + block / 2, gains)
