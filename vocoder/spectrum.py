"""The compact forms in which a voice predicts WORLD's envelope and aperiodicity."""

import numpy as np

from topline.vocoder.world import Doubles

# The all-pass constant whose frequency warping is nearest the mel scale at 16 kHz.
MEL_ALPHA = 0.42
# At 16 kHz, D4C measures aperiodicity at 3 kHz only, and draws straight lines in dB from there
# to -60 dB at 0 Hz and to 0 dB at half the sample rate.
APERIODICITY_BAND_HZ = 3000
LOG_APERIODICITY_AT_0_HZ = np.log(0.001)
# Version 2 of the voice file has a value at each of these frequencies instead.
BAND_CENTRES_HZ = (0, 500, 1000, 1750, 2750, 4000, 5500, 8000)


def warped_frequencies(bins: int) -> Doubles:
    """Where FFT bins from 0 Hz to half the sample rate lie on a mel scale from 0 to pi."""
    omega = np.linspace(0, np.pi, bins)
    shift = np.arctan2(MEL_ALPHA * np.sin(omega), 1 - MEL_ALPHA * np.cos(omega))
    return np.asarray(omega + 2 * shift, dtype=np.float64)


def cepstrum_basis(coefficients: int, bins: int) -> Doubles:
    """The matrix that turns mel-cepstral coefficients 1 and up into log power by FFT bin."""
    basis: Doubles = np.cos(np.outer(np.arange(1.0, coefficients + 1), warped_frequencies(bins)))
    return basis


def aperiodicity_basis(sample_rate: int, bins: int) -> tuple[Doubles, Doubles]:
    """Log aperiodicity by FFT bin is the band's value times the first array, plus the second."""
    hz = np.linspace(0, sample_rate / 2, bins)
    knots_hz = (0, APERIODICITY_BAND_HZ, sample_rate / 2)
    return (
        np.interp(hz, knots_hz, (0, 1, 0)),
        np.interp(hz, knots_hz, (LOG_APERIODICITY_AT_0_HZ, 0, 0)),
    )


def band_weights(hz: Doubles) -> Doubles:
    """For each of `BAND_CENTRES_HZ`, its share in these frequencies: a triangle about it."""
    corners = np.eye(len(BAND_CENTRES_HZ))
    return np.array([np.interp(hz, BAND_CENTRES_HZ, band, right=0) for band in corners])
