"""Semitones, and the ratios of frequency that they stand for."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

_Value = TypeVar("_Value", float, NDArray[np.float64])
_PER_OCTAVE = 12


def to_semitones(ratio: _Value) -> _Value:
    """The interval that a ratio spans. Hertz give semitones above 1 Hz."""
    st = _PER_OCTAVE * np.log2(ratio)
    return st if isinstance(ratio, np.ndarray) else float(st)


def to_ratio(st: _Value) -> _Value:
    """The ratio that an interval spans. Semitones above 1 Hz give hertz."""
    ratio: _Value = 2 ** (st / _PER_OCTAVE)
    return ratio
