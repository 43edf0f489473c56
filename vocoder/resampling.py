"""Changes of sample rate, by soxr."""

import numpy as np

from topline.core.sentence import Floats


def resampled(samples: Floats, old_rate: int, new_rate: int) -> Floats:
    """A whole signal at another rate, equally long to the nearest sample."""
    if old_rate == new_rate:
        return samples
    import soxr

    changed: Floats = soxr.resample(np.ascontiguousarray(samples), old_rate, new_rate)
    return changed
