"""From a network's outputs and an F0 contour to the frames that WORLD renders."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from topline.vocoder import spectrum, world
from topline.vocoder.features import FRAME_S, Singles
from topline.vocoder.network import CEPSTRUM, LOG_APERIODICITY, LOG_POWER, VOICING
from topline.vocoder.voice_file import FFT_SIZES, SAMPLE_RATE, Header

# A network predicts averages, whose formants are too shallow and whose movements are too small.
# Scaling the cepstrum from its second coefficient on deepens the formants and leaves the tilt.
SHARPENING = 1.25
# Each frame's difference from the 130 ms around it is enlarged by these shares.
ENVELOPE_CONTRAST, POWER_CONTRAST = 0.5, 0.25
_SURROUNDINGS = (np.hanning(15)[1:-1] / np.hanning(15).sum()).astype(np.float32)

# WORLD shapes the noise of an unvoiced frame 500 times a second. A voiced frame that is all
# aperiodic gives the same noise, shaped only this often.
_NOISE_RATE_HZ = 160.0
_F0_RANGE_HZ = (world.lowest_f0_hz(SAMPLE_RATE, FFT_SIZES[-1]), 2000.0)


def decode(outputs: Singles, f0_hz: world.Doubles, header: Header) -> world.Frames:
    """The network decides which frames are voiced, and `f0_hz` their pitch.

    Synthesis costs in proportion to the FFT size, which grows only when a period would not fit.
    """
    voiced = (outputs[:, VOICING] > 0) & (f0_hz > 0)
    # WORLD interpolates between frames, so the contour must hold one frame past the voicing.
    pitched = np.convolve(voiced, (1, 1, 1), mode="same") > 0
    f0_hz = np.where(pitched, f0_hz.clip(*_F0_RANGE_HZ), _NOISE_RATE_HZ)
    fft_size = next(
        size
        for size in FFT_SIZES
        if size >= header.fft_size and world.lowest_f0_hz(SAMPLE_RATE, size) <= f0_hz.min()
    )

    contrast = outputs - _smoothed(outputs)
    cepstrum = outputs[:, CEPSTRUM] + ENVELOPE_CONTRAST * contrast[:, CEPSTRUM]
    log_power = outputs[:, LOG_POWER] + POWER_CONTRAST * contrast[:, LOG_POWER]
    envelope_basis, band_weights, band_offsets = _bases(cepstrum.shape[1], fft_size // 2 + 1)
    envelope = np.exp(cepstrum @ envelope_basis)
    envelope *= (np.exp(log_power) * 10 ** (header.gain_db / 10) / envelope.mean(axis=1))[:, None]
    aperiodicity = np.exp(outputs[:, LOG_APERIODICITY, None] * band_weights + band_offsets)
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
def _bases(coefficients: int, bins: int) -> tuple[Singles, Singles, Singles]:
    """Unwarping, sharpening and sampling at the FFT's bins are one matrix for the envelope."""
    envelope = spectrum.cepstrum_basis(coefficients, bins)
    envelope[1:] *= SHARPENING
    weights, offsets = spectrum.aperiodicity_basis(SAMPLE_RATE, bins)
    return envelope.astype(np.float32), weights.astype(np.float32), offsets.astype(np.float32)
