"""The topline and baseline of Pierrehumbert's two models, and their trapdoor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.core.errors import InputError
from topline.core.sentence import Drawing, Floats
from topline.core.speaker import Hz, PitchRange
from topline.prosody.contours.tonal_phrases import MinorPhrase

FIRST_DECLINE_PER_S, LAST_DECLINE_PER_S, DECLINE_SETTLES_S = 0.3, 0.05, 5.0
"""'t Hart & Cohen, as Akers & Lennig quote them: 3% in 100 ms at first, and 0.5% after 5 s."""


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
    baseline_scaled: bool = False
    """Whether the topline keeps its first ratio to the baseline."""
    hart_cohen: bool = False
    """Whether both lines decline from their starts by `hart_cohen_share`."""
    logarithmic: bool = False

    def at(self, time_s: Hz, height: float) -> Hz:
        """F0 at a fraction of the way from the baseline to the topline."""
        start_s, end_s = self.phrases[0].start_s, self.phrases[-1].end_s
        done = (time_s - start_s) / (end_s - start_s)
        done = (abs(done) - abs(done - 1) + 1) / 2  # held from 0 to 1, for a number or an array
        top, last_top, base, last_base = self.lines
        topline = top + (done + self.bend * done * (1 - done)) * (last_top - top)
        baseline = base + done * (last_base - base)
        if self.hart_cohen:
            share = hart_cohen_share(done * (end_s - start_s))
            topline, baseline = share * top, share * base
        if self.baseline_scaled:
            topline = baseline * top / base
        if self.logarithmic:
            hz: Hz = baseline * (topline / baseline) ** height
            return hz
        return baseline + height * (topline - baseline)


def hart_cohen_share(elapsed_s: Hz) -> Hz:
    """What is left of a line's first F0. That its rate eases off as a hyperbola is ours."""
    easing_s = DECLINE_SETTLES_S / (FIRST_DECLINE_PER_S / LAST_DECLINE_PER_S - 1)
    early_s = np.minimum(elapsed_s, DECLINE_SETTLES_S)
    eased = (1 + early_s / easing_s) ** (-FIRST_DECLINE_PER_S * easing_s)
    share: Hz = eased * np.exp(-LAST_DECLINE_PER_S * (elapsed_s - early_s))
    return share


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
