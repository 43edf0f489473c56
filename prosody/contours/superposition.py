"""What the models that add curves together have in common."""

from collections.abc import Sequence

import numpy as np

from topline.core.sentence import Floats, Word

_KNEE = 0.08
_LOW_ACCENT = -0.25


def within_range(heights: Floats) -> Floats:
    """Bend a sum of curves smoothly into 0..1. Heights well inside stay as they are."""
    inside = heights.clip(_KNEE, 1 - _KNEE)
    bent: Floats = inside + _KNEE * np.tanh((heights - inside) / _KNEE)
    return bent


def accent_sizes(words: Sequence[Word], *, weakest: float, focus: float) -> list[float]:
    """The height of each accent curve in a phrase, where a fully prominent H* has 1.

    L* is a shallow dip. L+H*, the accent of focus, is `focus` times as high, and the accents beside
    it are that many times lower, since the phrase curve alone would lift early ones above it.
    """
    focused = [word.accent == "L+H*" for word in words]
    others = 1 / focus if any(focused) else 1.0
    return [
        _LOW_ACCENT
        if word.accent == "L*"
        else (weakest + (1 - weakest) * word.prominence) * (focus if is_focus else others)
        for word, is_focus in zip(words, focused, strict=True)
    ]
