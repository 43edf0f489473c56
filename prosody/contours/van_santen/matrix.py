"""Each accent type's template and alignment matrix, and speech states (van Santen, 2.3.3, 3.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from topline.core.sentence import Floats
from topline.prosody.contours.van_santen.feet import Foot, Kind

ACCENT_TYPES = ("H*", "L*", "L+H*", "L*+H", "H+!H*")
PARAMETERS = ("alpha", "beta", "gamma")
RISE_FALL = (0.0, 0.05, 0.2, 0.8, 0.9, 1.0, 0.9, 0.8, 0.2, 0.05, 0.0)
"""The paper's one template, that of H*: the accent curve's value at each anchor."""


def accent_type(label: str) -> str:
    """Downstep changes the amplitude, and leaves the type: !H* is a lower H*."""
    return label if label in ACCENT_TYPES else label.replace("!", "")


def peak_of(template: Sequence[float]) -> int:
    """The anchor that is furthest from the phrase curve."""
    return int(np.abs(template).argmax())


def in_order(kind: Kind, peak: Floats) -> bool:
    """Equation 4, 1 > alpha > beta > gamma > 0, for the peak of H*. A monosyllable has no gamma."""
    parameters = peak[:2] if kind.form == "monosyllabic" else peak
    return bool((np.diff([1, *parameters, 0]) < 0).all())


@dataclass(frozen=True, eq=False)
class Alignment:
    """What defines a pitch accent: "a template and an alignment parameter matrix" (3.1)."""

    template: tuple[float, ...]
    matrices: Mapping[Kind, Floats]
    """A row of alpha, beta and gamma for each anchor (equations 6 and 7)."""
    peaks: Mapping[Kind, Floats] = field(default_factory=dict)
    """Just the peak's row (equations 2 and 3), for a kind that has no matrix of its own."""
    feet: Mapping[Kind, int] = field(default_factory=dict)
    """How many feet each of those was fitted to."""

    @property
    def peak(self) -> int:
        return peak_of(self.template)

    def parameters(self, kind: Kind) -> Floats:
        """The matrix of this kind, or else of a wider one, moved to this kind's own peak.

        Each other anchor moves with the peak by as much as it is high, so the ends stay (ours).
        """
        wider = (kind, Kind(kind.form, kind.onset), Kind(kind.form))
        rows = self.matrices[next((each for each in wider if each in self.matrices), kind)]
        if kind in self.peaks:
            rows = rows + np.outer(_heights(self.template), self.peaks[kind] - rows[self.peak])
        return rows

    def anchors_s(self, foot: Foot) -> Floats:
        """Each anchor's time from the start of the accented syllable."""
        anchors_s: Floats = self.parameters(foot.kind) @ foot.durations_s
        return anchors_s


Alignments = Mapping[str, Alignment]
"""One for each of `ACCENT_TYPES`."""


def speech_state(template: Sequence[float], *, peak_shift: float, overlap: float) -> Floats:
    """The matrix by which a speech state multiplies an alignment matrix, from the left.

    `peak_shift` delays the peak by that share of the curve's length, and leaves its ends in place.
    `overlap` then moves every anchor away from the peak, by that share of its distance.
    """
    identity = np.eye(len(template))
    shift = identity + peak_shift * np.outer(_heights(template), identity[-1] - identity[0])
    transform: Floats = (identity + overlap * (identity - identity[peak_of(template)])) @ shift
    return transform


def _heights(template: Sequence[float]) -> Floats:
    heights: Floats = np.abs(template) / np.abs(template).max()
    return heights
