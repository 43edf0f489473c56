"""The topline and baseline of Pierrehumbert's two models, and their trapdoor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.core.errors import InputError
from topline.core.sentence import Drawing, Floats
from topline.core.speaker import Hz, PitchRange
from topline.prosody.contours.tonal_phrases import MinorPhrase


class Lines(NamedTuple):
    """The four numbers that the 1981 notation has in braces, in its order."""

    topline_start_hz: float
    topline_end_hz: float
    baseline_start_hz: float
    baseline_end_hz: float


class MajorPhrase(NamedTuple):
    """The minor phrases under one declining envelope."""

    lines: Lines
    phrases: Sequence[MinorPhrase]
    bend: float = 0.0
    """From 0, a straight topline, to 1, one that starts twice as steep and ends level."""

    def at(self, time_s: Hz, height: float) -> Hz:
        """F0 at a fraction of the way from the baseline to the topline, on a linear scale."""
        start_s, end_s = self.phrases[0].start_s, self.phrases[-1].end_s
        done = (time_s - start_s) / (end_s - start_s)
        done = (abs(done) - abs(done - 1) + 1) / 2  # held from 0 to 1, for a number or an array
        top, last_top, base, last_base = self.lines
        topline = top + (done + self.bend * done * (1 - done)) * (last_top - top)
        baseline = base + done * (last_base - base)
        return baseline + height * (topline - baseline)


def with_trapdoors(
    baseline: Floats, times_s: Floats, phrases: Sequence[MinorPhrase], depth_hz: float
) -> Floats:
    """The baseline, lowered after each nucleus that falls to a boundary tone."""
    lowered = baseline.copy()
    for phrase in phrases:
        if phrase.accents and phrase.tone in ("L-L%", "L-H%"):
            opens_s = phrase.accents[-1].time_s(0.5)
            first, stop = np.searchsorted(times_s, (opens_s, phrase.end_s + 1e-6))
            lowered[first:stop] -= depth_hz
    return lowered


def in_range(drawn: Floats, source: PitchRange, voice: PitchRange | None) -> Drawing:
    """Rows of F0, topline and baseline, carried from a paper's range into any voice's."""
    if drawn.min() <= 0:
        raise InputError(
            f"the contour goes down to {drawn.min():.0f} Hz; "
            "raise the baseline, or make the trapdoor shallower"
        )
    hz, topline, baseline = voice.carry(drawn, source) if voice else drawn
    return Drawing(hz, {"topline": topline, "baseline": baseline})
