"""From a network's outputs and an F0 contour to the frames that WORLD renders."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from topline.vocoder import spectrum, world
from topline.vocoder.features import FRAME_S, Singles
from topline.vocoder.network import CODINGS, LOG_POWER
from topline.vocoder.voice_file import FFT_SIZES, SAMPLE_RATE, Header


class Emphasis(NamedTuple):
    """A network predicts averages, whose formants are too shallow and movements too small."""

    sharpening: tuple[float, float]
    """Scales the cepstrum from its second coefficient on: deeper formants, and the same tilt.

    For a low voice and a high one, whose envelope the analysis blurs more.
    """
    envelope_contrast: float
    """The share by which a frame's difference from the 130 ms around it is enlarged."""
    power_contrast: float
    log_aperiodicity: tuple[float, ...]
    """Added to each band. Creak is measured as noise, which would whisper a low tone."""


EMPHASES = {
    1: Emphasis((1.25, 1.25), 0.5, 0.25, (0,)),
    2: Emphasis((1.18, 1.35), 0.25, 0.0, (-1.3, -1.1, -0.45, 0, 0, 0, 0, 0)),
}
"""By the version of the voice file."""
_LOW_AND_HIGH_FLOORS_HZ = (85.0, 130.0)
_SURROUNDINGS = (np.hanning(15)[1:-1] / np.hanning(15).sum()).astype(np.float32)

# WORLD shapes the noise of an unvoiced frame 500 times a second. A voiced frame that is all
# aperiodic gives the same noise, shaped only this often.
_NOISE_RATE_HZ = 160.0
_F0_RANGE_HZ = (world.lowest_f0_hz(SAMPLE_RATE, FFT_SIZES[-1]), 2000.0)


def decode(outputs: Singles, f0_hz: world.Doubles, header: Header) -> world.Frames:
    """The network decides which frames are voiced, and `f0_hz` their pitch.

    Synthesis costs in proportion to the FFT size, which grows only when a period would not fit.
    """
    coding, emphasis = CODINGS[header.version], EMPHASES[header.version]
    voiced = (outputs[:, coding.voicing] > 0) & (f0_hz > 0)
    # WORLD interpolates between frames, so the contour must hold one frame past the voicing.
    pitched = np.convolve(voiced, (1, 1, 1), mode="same") > 0
    f0_hz = np.where(pitched, f0_hz.clip(*_F0_RANGE_HZ), _NOISE_RATE_HZ)
    fft_size = next(
        size
        for size in FFT_SIZES
        if size >= header.fft_size and world.lowest_f0_hz(SAMPLE_RATE, size) <= f0_hz.min()
    )

    contrast = outputs - _smoothed(outputs)
    cepstrum = (outputs + emphasis.envelope_contrast * contrast)[:, coding.cepstrum]
    log_power = outputs[:, LOG_POWER] + emphasis.power_contrast * contrast[:, LOG_POWER]
    bins = fft_size // 2 + 1
    floor_hz = header.speaker.pitch_range.floor_hz
    sharpening = float(np.interp(floor_hz, _LOW_AND_HIGH_FLOORS_HZ, emphasis.sharpening))
    envelope = np.exp(cepstrum @ _envelope_basis(cepstrum.shape[1], bins, sharpening))
    envelope *= (np.exp(log_power) * 10 ** (header.gain_db / 10) / envelope.mean(axis=1))[:, None]
    bands = outputs[:, coding.log_aperiodicity] + np.array(emphasis.log_aperiodicity, np.float32)
    weights, offsets = _aperiodicity_basis(bands.shape[1], bins)
    aperiodicity = np.exp(np.dot(bands, weights) + offsets)
    aperiodicity[~voiced] = 1
    return world.Frames(
        f0_hz, envelope.astype(np.float64), aperiodicity.astype(np.float64), FRAME_S, SAMPLE_RATE
    )


def _smoothed(outputs: Singles) -> Singles:
    reach = len(_SURROUNDINGS) // 2
    padded = outputs.take(np.arange(-reach, len(outputs) + reach), axis=0, mode="clip")
    smoothed: Singles = sliding_window_view(padded, len(_SURROUNDINGS), axis=0) @ _SURROUNDINGS
    return smoothed


@cache
def _envelope_basis(coefficients: int, bins: int, sharpening: float) -> Singles:
    """Unwarping, sharpening and sampling at the FFT's bins are one matrix."""
    basis = spectrum.cepstrum_basis(coefficients, bins)
    basis[1:] *= sharpening
    return basis.astype(np.float32)


@cache
def _aperiodicity_basis(bands: int, bins: int) -> tuple[Singles, Singles]:
    if bands == 1:
        weights, offsets = spectrum.aperiodicity_basis(SAMPLE_RATE, bins)
    else:
        weights = spectrum.band_weights(np.linspace(0, SAMPLE_RATE / 2, bins))
        offsets = np.zeros(bins)
    return np.atleast_2d(weights).astype(np.float32), offsets.astype(np.float32)
