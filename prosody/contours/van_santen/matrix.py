"""Alignment parameter matrices, their file, and speech states (van Santen 2002, 2.3.3 and 3.2)."""

import functools
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from topline.core.decoding import read_text
from topline.core.errors import InputError
from topline.core.files import write_text
from topline.core.sentence import Floats
from topline.prosody.contours.van_santen.feet import FORMS, ONSET_CLASSES, Foot

RISE_FALL = (0.0, 0.05, 0.2, 0.8, 0.9, 1.0, 0.9, 0.8, 0.2, 0.05, 0.0)
"""The paper's template: the accent curve's value at each anchor."""
PEAK = RISE_FALL.index(1.0)

FORMAT, VERSION = "topline-alignment-matrix", 1
SHIPPED = Path(__file__).parents[2] / "data" / "alignment-matrix.json"
KINDS = tuple((form, onset) for form in FORMS for onset in ONSET_CLASSES)
PARAMETERS = ("alpha", "beta", "gamma")

_LARGEST_PARAMETER = 100.0
"""Real ones lie near 0 to 1."""
_REMEDY = "make one with `topline fit-alignment`"


@dataclass(frozen=True, eq=False)
class AlignmentMatrix:
    """For each form of foot and class of onset, a row of alpha, beta and gamma for each anchor."""

    parameters: Mapping[tuple[str, str], Floats]
    feet: Mapping[tuple[str, str], int]
    """How many feet of each kind the recordings held."""

    def anchors_s(self, foot: Foot) -> Floats:
        """Equations 6 and 7: each anchor's time from the start of the accented syllable."""
        anchors_s: Floats = self.parameters[foot.form, foot.onset_class] @ foot.durations_s
        return anchors_s

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the JSON file that `van-santen.matrix` reads."""
        head = json.dumps({"format": FORMAT, "version": VERSION, "template": RISE_FALL})
        rows = (
            {"foot": kind[0], "onset": kind[1], "feet": self.feet[kind]}
            | dict(zip(PARAMETERS, self.parameters[kind].T.round(4).tolist(), strict=True))
            for kind in KINDS
        )
        lines = ",\n".join(map(json.dumps, rows))
        write_text(path, f'{head[:-1]}, "matrices": [\n{lines}\n]}}\n')


def load_matrix(path: str | os.PathLike[str] = SHIPPED) -> AlignmentMatrix:
    """Read a matrix file, or remember it if it has not changed."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        raise InputError(f"cannot read {path}: there is no such file; {_REMEDY}") from None
    return _read(os.fspath(path), (status.st_ino, status.st_mtime_ns, status.st_size))


@functools.lru_cache(maxsize=8)
def _read(path: str, stamp: tuple[int, int, int]) -> AlignmentMatrix:
    text = read_text(path)
    try:
        stored = json.loads(text)
        if stored["format"] != FORMAT:
            raise ValueError
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{path} is no alignment matrix; {_REMEDY}") from None
    if stored.get("version") != VERSION:
        raise InputError(
            f"{path} is an alignment matrix of version {stored.get('version')!r:.20}, and this "
            f"Topline reads version {VERSION}; upgrade it, or {_REMEDY}"
        )
    try:
        return _from_json(stored)
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{path} is a damaged alignment matrix ({cause}); {_REMEDY}") from None


def _from_json(stored: Mapping[str, Any]) -> AlignmentMatrix:
    if tuple(stored["template"]) != RISE_FALL:
        raise ValueError("its template is not the rise-fall")
    rows = {(row["foot"], row["onset"]): row for row in stored["matrices"]}
    parameters = {}
    for kind in KINDS:
        values = np.array([rows[kind][name] for name in PARAMETERS], dtype=np.float64).T
        if values.shape != (len(RISE_FALL), 3) or not (abs(values) < _LARGEST_PARAMETER).all():
            raise ValueError(f"{' '.join(kind)} needs {len(RISE_FALL)} small numbers in each list")
        parameters[kind] = values
    return AlignmentMatrix(parameters, {kind: int(rows[kind]["feet"]) for kind in KINDS})


def speech_state(*, peak_shift: float, overlap: float) -> Floats:
    """The matrix by which a speech state multiplies every alignment matrix, from the left.

    `peak_shift` delays the peak by that share of the curve's length, and leaves its ends in place.
    `overlap` then moves every anchor away from the peak, by that share of its distance.
    """
    identity = np.eye(len(RISE_FALL))
    shift = identity + peak_shift * np.outer(RISE_FALL, identity[-1] - identity[0])
    transform: Floats = (identity + overlap * (identity - identity[PEAK])) @ shift
    return transform
