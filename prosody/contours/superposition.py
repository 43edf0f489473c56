"""What the models that add curves together have in common."""

import numpy as np

from topline.core.sentence import Floats, Word

_KNEE = 0.08
_LOW_ACCENT = -0.25


def within_range(heights: Floats) -> Floats:
    """Bend a sum of curves smoothly into 0..1. Heights well inside stay as they are."""
    inside = heights.clip(_KNEE, 1 - _KNEE)
    bent: Floats = inside + _KNEE * np.tanh((heights - inside) / _KNEE)
    return bent


def accent_size(word: Word, weakest: float) -> float:
    """An accent curve's height, as a share of the most prominent one's. L* is a shallow dip."""
    if word.accent == "L*":
        return _LOW_ACCENT
    return weakest + (1 - weakest) * word.prominence
