"""Estimate alignment parameters from recorded feet (van Santen 2002, section 2.2 and Figure 1).

As in the paper, a straight line stands for the phrase curve, what lies above it is the accent
curve, and each anchor's time is regressed on the foot's durations without a constant. The paper
had one clean accent in each utterance. Running speech has not, so ours: the line spans the foot,
obstruents and what they perturb are bridged, and feet without their type's shape are left out.
"""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from topline.core.errors import InputError, ToplineWarning
from topline.core.phones import OBSTRUENTS
from topline.core.semitones import to_semitones
from topline.core.sentence import Contour, Floats, Sentence
from topline.prosody.contours.van_santen.feet import FORMS, KINDS, LONGEST_REST_S, Foot, Kind, feet
from topline.prosody.contours.van_santen.matrix import Alignment, Alignments, accent_type
from topline.prosody.contours.van_santen.matrix_file import load_alignments

SMALLEST_ACCENT_ST = 1.0
LARGEST_STEP_ST = 5.0
"""From one trusted frame of a foot to the next. More is an octave error or creak."""
DEEPEST_DIP = 0.5
"""How much lower than its template a curve may go, as a share of its height."""
HIGH_IN_RHYME = 0.7
"""The share of its height that the curve must reach in the accented rhyme to be that one's peak."""
PERTURBED_S = 0.05
"""How much F0 after an obstruent is left out."""
FEWEST_FEET = 8
"""For three parameters."""
FEET_FOR_A_MATRIX = 40
"""A kind of foot with fewer has only its peak to itself."""

_PEAK_STARRED = ("H*", "L+H*", "L*")
_POOLED_WEIGHT = 2
_FEWEST_FRAMES = 5
_USUAL_PART_S = 0.15
_GRID_S = 0.002
_ON_THE_LINE = 0.005


class Observation(NamedTuple):
    """A recorded foot, and the times of its anchors from its start."""

    foot: Foot
    anchors_s: Floats
    accent: str = "H*"
    dip: float = 0.0
    """The curve's value at a L that comes before its peak."""


def observe(sentence: Sentence, f0: Contour) -> Iterator[Observation]:
    """The feet of a timed sentence on which the recorded F0 has the shape of the accent's type."""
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
        accent = accent_type(str(sentence.words[foot.word].accent))
        if found := find_anchors(foot, accent, times_s[near], to_semitones(f0.hz[near])):
            yield found


def find_anchors(foot: Foot, accent: str, times_s: Floats, pitch_st: Floats) -> Observation | None:
    """When the accent curve passes each value of its type's template, if it has that shape."""
    usual = load_alignments()[accent]
    onset_s, rhyme_s, rest_s = foot.durations_s
    # A leading H lies before the foot.
    lead_s = rhyme_s if usual.anchors_s(foot)[usual.peak] < 0 else 0.0
    start_s, end_s = foot.start_s - lead_s, foot.start_s + sum(foot.durations_s)
    inside = (times_s >= start_s) & (times_s <= end_s)
    if inside.sum() < _FEWEST_FRAMES or abs(np.diff(pitch_st[inside])).max() > LARGEST_STEP_ST:
        return None
    if rest_s >= LONGEST_REST_S:
        return None
    grid_s = np.linspace(start_s, end_s, round((end_s - start_s) / _GRID_S) + 1)
    curve = np.interp(grid_s, times_s, pitch_st)
    curve -= np.linspace(curve[0], curve[-1], len(curve))
    # L* is read upside down.
    curve, values = (
        each * usual.template[usual.peak] for each in (curve, np.array(usual.template))
    )
    peak, low = int(curve.argmax()), int(values.argmin())
    deepest = DEEPEST_DIP - values[low]
    if curve[peak] < SMALLEST_ACCENT_ST or curve.min() < -deepest * curve[peak]:
        return None
    curve /= curve[peak]
    in_rhyme = (grid_s >= foot.start_s + onset_s) & (grid_s <= foot.start_s + onset_s + rhyme_s)
    if accent in _PEAK_STARRED and curve[in_rhyme].max(initial=0) < HIGH_IN_RHYME:
        return None
    before = peak - _crossings(curve[peak::-1], values[: usual.peak])
    after = peak + _crossings(curve[peak:], values[usual.peak + 1 :])
    dip = int(curve[:peak].argmin()) if low else 0
    if low:
        before[: low + 1] = dip
        if curve[dip] < -_ON_THE_LINE:
            before[:low] -= _crossings(curve[dip::-1] / curve[dip], values[:low])
    anchors_s = np.concatenate([before, [peak], after]) * (grid_s[1] - grid_s[0]) - lead_s
    return Observation(foot, anchors_s, accent, float(curve[dip]))


def _crossings(descent: Floats, values: Floats) -> Floats:
    """Where a curve that starts at 1 and ends at 0 first sinks to each value, in steps."""
    values = np.maximum(values, _ON_THE_LINE)
    below = (descent <= values[:, None]).argmax(axis=1)
    steps: Floats = below - (values - descent[below]) / (descent[below - 1] - descent[below])
    return steps


def regress(observations: Sequence[Observation]) -> Floats:
    """Alpha, beta and gamma for each anchor, by least squares. A part that no foot has gets 0."""
    durations_s = np.array([each.foot.durations_s for each in observations])
    anchors_s = np.array([each.anchors_s for each in observations])
    parameters: Floats = np.linalg.lstsq(durations_s, anchors_s)[0].T
    return parameters


def fit_alignments(
    observations: Iterable[Observation], *, feet_for_a_matrix: float = FEET_FOR_A_MATRIX
) -> Alignments:
    """Fit each accent type that was observed. The others stay as shipped."""
    groups: dict[str, list[Observation]] = {}
    for each in observations:
        groups.setdefault(each.accent, []).append(each)
    if not groups:
        raise InputError("F0 rises and falls on no accented foot; give more or livelier recordings")
    fitted = {name: _fit(name, group, feet_for_a_matrix) for name, group in groups.items()}
    unseen = {name: replace(usual, feet={}) for name, usual in load_alignments().items()}
    return unseen | fitted


def _fit(accent: str, observations: Sequence[Observation], feet_for_a_matrix: float) -> Alignment:
    """One regression for each form of foot, and one for each kind that has enough feet.

    A form with too few only nudges the shipped parameters.
    """
    usual = load_alignments()[accent]
    matrices, peaks, counts = {}, dict[Kind, Floats](), {}
    for form in FORMS:
        pooled = [each for each in observations if each.foot.kind.form == form]
        counts[Kind(form)] = len(pooled)
        if len(pooled) < FEWEST_FEET:
            warnings.warn(
                f"only {len(pooled)} {form} feet with {accent} have its shape clearly, so their "
                "parameters stay near the shipped ones; give more recordings",
                ToplineWarning,
                stacklevel=3,
            )
            nudge = _nudge(pooled, usual, FEWEST_FEET)
            matrices[Kind(form)] = usual.matrices[Kind(form)] + nudge
            peaks |= {
                k: row + nudge[usual.peak] for k, row in usual.peaks.items() if k.form == form
            }
            continue
        matrices[Kind(form)] = regress(pooled)
        for kind in (kind for kind in KINDS if kind.form == form):
            own = [each for each in pooled if each.foot.kind == kind]
            if len(own) >= feet_for_a_matrix:
                matrices[kind], counts[kind] = regress(own), len(own)
            elif len(own) >= FEWEST_FEET:
                nudge = _nudge(own, Alignment(usual.template, matrices), _POOLED_WEIGHT)
                peaks[kind], counts[kind] = (matrices[Kind(form)] + nudge)[usual.peak], len(own)
    template, low = list(usual.template), int(np.argmin(usual.template))
    if 0 < low < usual.peak and len(observations) >= FEWEST_FEET:
        template[low] = max(round(float(np.median([each.dip for each in observations])), 2), -0.99)
    return Alignment(tuple(template), matrices, peaks, counts)


def _nudge(observations: Sequence[Observation], usual: Alignment, weight: int) -> Floats:
    """Ridge regression on the errors of `usual`, which weighs as much as `weight` feet."""
    spread = weight * _USUAL_PART_S**2 * np.eye(3)
    pull = np.zeros((3, len(usual.template)))
    for foot, anchors_s, *_ in observations:
        spread += np.outer(foot.durations_s, foot.durations_s)
        pull += np.outer(foot.durations_s, anchors_s - usual.anchors_s(foot))
    return np.linalg.solve(spread, pull).T.astype(np.float64)
