"""A voice turns timed phones and an F0 contour into samples, and decides no prosody itself."""

from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from topline.core.sentence import Sentence
from topline.core.speaker import PitchRange, Speaker


class Voice(Protocol):
    """What `Pipeline(voice=...)` takes. Any object with these three members is one."""

    @property
    def sample_rate(self) -> int:
        """Of the samples that `synthesize` returns, in Hz."""

    @property
    def pitch_range(self) -> PitchRange:
        """The range in which the rules draw F0 for this voice."""

    def synthesize(self, sentence: Sentence) -> NDArray[np.floating]:
        """One channel from -1 to 1, from `sentence.start_s` to `sentence.end_s`.

        Each word has its timed `phones`, and `sentence.f0` the pitch. A gap between phones is
        silence.
        """


@runtime_checkable
class HasSpeaker(Protocol):
    """A voice with durations of its own. Any other is timed by Klatt's table."""

    @property
    def speaker(self) -> Speaker: ...


@runtime_checkable
class AppliesVolume(Protocol):
    """A voice that heeds each word's `style.volume_db` itself. Others are scaled after."""

    applies_volume: bool
