"""A voice turns timed phones and an F0 contour into samples, and decides no prosody itself."""

from typing import Protocol

from topline.core.sentence import Samples, Sentence
from topline.core.speaker import Speaker


class Voice(Protocol):
    @property
    def sample_rate(self) -> int: ...

    @property
    def speaker(self) -> Speaker: ...

    def synthesize(self, sentence: Sentence) -> Samples:
        """The audio from the sentence's start to its end. A gap between phones is silence."""
