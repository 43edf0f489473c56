"""Estimate alignment parameters from recorded feet (van Santen 2002, section 2.2 and Figure 1).

As in the paper, a straight line stands for the phrase curve, what lies above it is the accent
curve, and each anchor's time is regressed on the foot's durations without a constant. The paper
had one clean accent in each utterance. Running speech has not, so ours: the line spans the foot,
obstruents and what they perturb are bridged, and feet without one clear rise and fall are left out.
"""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from topline.core.errors import InputError, ToplineWarning
from topline.core.phones import OBSTRUENTS
from topline.core.semitones import to_semitones
from topline.core.sentence import Contour, Floats, Sentence
from topline.prosody.contours.van_santen.feet import (
    FORMS,
    LONGEST_REST_S,
    ONSET_CLASSES,
    Foot,
    feet,
)
from topline.prosody.contours.van_santen.matrix import (
    KINDS,
    PEAK,
    RISE_FALL,
    AlignmentMatrix,
    load_matrix,
)

SMALLEST_ACCENT_ST = 1.0
LARGEST_STEP_ST = 5.0
"""From one trusted frame of a foot to the next. More is an octave error or creak."""
DEEPEST_DIP = 0.5
"""How far below its line a rise-fall may go, as a share of its height."""
HIGH_IN_RHYME = 0.7
"""The share of its height that the curve must reach in the accented rhyme to be that one's H*."""
PERTURBED_S = 0.05
"""How much F0 after an obstruent is left out."""
FEWEST_FEET = 8
"""For three parameters."""

_FEWEST_FRAMES = 5
_USUAL_PART_S = 0.15
_GRID_S = 0.002
_ON_THE_LINE = 0.005


class Observation(NamedTuple):
    """A recorded foot, and the times of its anchors from its start."""

    foot: Foot
    anchors_s: Floats


def observe(sentence: Sentence, f0: Contour) -> Iterator[Observation]:
    """The feet of a timed sentence on which the recorded F0 rises and falls."""
    times_s = f0.times_s()
    trusted = f0.hz > 0
    for phone in (phone for word in sentence.words for phone in word.phones):
        if phone.symbol in OBSTRUENTS:
            first, stop = np.searchsorted(times_s, [phone.start_s, phone.end_s + PERTURBED_S])
            trusted[first:stop] = False
    for foot in feet(sentence):
        # Frames beyond a pause belong to another phrase curve.
        phrase = next(phrase for phrase in sentence.phrases() if foot.word in phrase)
        start_s, end_s = sentence.words[phrase[0]].start_s, sentence.words[phrase[-1]].end_s
        near = trusted & (times_s >= start_s) & (times_s <= end_s)
        anchors_s = find_anchors(foot, times_s[near], to_semitones(f0.hz[near]))
        if anchors_s is not None:
            yield Observation(foot, anchors_s)


def find_anchors(foot: Foot, times_s: Floats, pitch_st: Floats) -> Floats | None:
    """When the accent curve passes each value of the template, or None if it is no rise-fall."""
    end_s = foot.start_s + sum(foot.durations_s)
    inside = (times_s >= foot.start_s) & (times_s <= end_s)
    if inside.sum() < _FEWEST_FRAMES or abs(np.diff(pitch_st[inside])).max() > LARGEST_STEP_ST:
        return None
    if foot.durations_s[2] >= LONGEST_REST_S:
        return None
    grid_s = np.linspace(foot.start_s, end_s, round((end_s - foot.start_s) / _GRID_S) + 1)
    curve = np.interp(grid_s, times_s, pitch_st)
    curve -= np.linspace(curve[0], curve[-1], len(curve))
    peak = int(curve.argmax())
    if curve[peak] < SMALLEST_ACCENT_ST or curve.min() < -DEEPEST_DIP * curve[peak]:
        return None
    curve /= curve[peak]
    onset_s, rhyme_s, _ = foot.durations_s
    in_rhyme = (grid_s >= foot.start_s + onset_s) & (grid_s <= foot.start_s + onset_s + rhyme_s)
    if not in_rhyme.any() or curve[in_rhyme].max() < HIGH_IN_RHYME:
        return None
    values = np.maximum(RISE_FALL, _ON_THE_LINE)
    before = peak - _crossings(curve[peak::-1], values[:PEAK])
    after = peak + _crossings(curve[peak:], values[PEAK + 1 :])
    anchors_s: Floats = np.concatenate([before, [peak], after]) * (grid_s[1] - grid_s[0])
    return anchors_s


def _crossings(descent: Floats, values: Floats) -> Floats:
    """Where a curve that starts at 1 and ends at 0 first sinks to each value, in steps."""
    below = (descent <= values[:, None]).argmax(axis=1)
    steps: Floats = below - (values - descent[below]) / (descent[below - 1] - descent[below])
    return steps


def regress(observations: Sequence[Observation]) -> Floats:
    """Alpha, beta and gamma for each anchor, by least squares. A part that no foot has gets 0."""
    durations_s = np.array([each.foot.durations_s for each in observations])
    anchors_s = np.array([each.anchors_s for each in observations])
    parameters: Floats = np.linalg.lstsq(durations_s, anchors_s)[0].T
    return parameters


def fit_matrix(observations: Iterable[Observation]) -> AlignmentMatrix:
    """One regression for each form of foot and class of onset.

    A kind with too few feet takes the parameters of all feet of its form. If those are too few as
    well, they only nudge the shipped parameters.
    """
    groups: dict[tuple[str, str], list[Observation]] = {kind: [] for kind in KINDS}
    for each in observations:
        groups[each.foot.form, each.foot.onset_class].append(each)
    if not any(groups.values()):
        raise InputError("F0 rises and falls on no accented foot; give more or livelier recordings")
    parameters = {}
    for form in FORMS:
        pooled = [each for onset in ONSET_CLASSES for each in groups[form, onset]]
        if len(pooled) < FEWEST_FEET:
            warnings.warn(
                f"only {len(pooled)} {form} feet rise and fall clearly, so their parameters stay "
                "near the shipped ones; give more recordings",
                ToplineWarning,
                stacklevel=2,
            )
        for onset in ONSET_CLASSES:
            own = groups[form, onset]
            if len(pooled) < FEWEST_FEET:
                parameters[form, onset] = load_matrix().parameters[form, onset] + _nudge(pooled)
            else:
                parameters[form, onset] = regress(own if len(own) >= FEWEST_FEET else pooled)
    return AlignmentMatrix(parameters, {kind: len(group) for kind, group in groups.items()})


def _nudge(observations: Sequence[Observation]) -> Floats:
    """Ridge regression on the shipped matrix's errors, where it weighs as `FEWEST_FEET` feet."""
    shipped = load_matrix()
    spread = FEWEST_FEET * _USUAL_PART_S**2 * np.eye(3)
    pull = np.zeros((3, len(RISE_FALL)))
    for foot, anchors_s in observations:
        spread += np.outer(foot.durations_s, foot.durations_s)
        pull += np.outer(foot.durations_s, anchors_s - shipped.anchors_s(foot))
    return np.linalg.solve(spread, pull).T.astype(np.float64)
