import numpy as np
import pytest

from topline.core.semitones import to_ratio, to_semitones


def test_an_octave_is_twelve_semitones_and_a_fifth_seven():
    assert to_semitones(np.array([0.5, 1.0, 2.0])).tolist() == [-12, 0, 12]
    assert to_ratio(7.0) == pytest.approx(1.4983, abs=1e-4)
