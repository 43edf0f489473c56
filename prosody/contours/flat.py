"""A monotone, as the control in experiments."""

import numpy as np

from topline.core.ranges import Height
from topline.core.sentence import Floats, Sentence
from topline.core.speaker import PitchRange


def flat(sentence: Sentence, pitch_range: PitchRange, *, height: Height = 0.3) -> Floats:
    """One F0 throughout, at about the voice's usual pitch: a control."""
    return np.full(len(sentence.frame_times_s()), pitch_range.at(height))
