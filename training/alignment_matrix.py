"""Fit the shipped alignment matrix of `van-santen`, and test it on sentences it has not seen.

    python -m training.alignment_matrix $DATA/arctic $DATA/arctic/slt.jsonl \\
        prosody/data/alignment-matrix.json

ARCTIC has no accent labels, so every content word heads a foot and only those with a clear rise and
fall are kept. So only H* is fitted, and the other accent types stay as they are. Each kind of foot
has just its peak to itself, which keeps the numbers few. So few feet cannot confirm the order of
the paper's equation 4, so the peaks are held to it.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np

from topline.corpora.parts import select_part
from topline.exports.columns import columns
from topline.pipeline import Pipeline
from topline.prosody.contours.van_santen.feet import CLASSES, FORMS, Kind
from topline.prosody.contours.van_santen.matrix import PARAMETERS, RISE_FALL, Alignment, peak_of
from topline.prosody.contours.van_santen.matrix_file import as_json
from topline.prosody.contours.van_santen.regression import Observation, fit_alignments, regress
from topline.research.van_santen_fit import aligned_recordings, observe_corpus, peak_table

PEAK = peak_of(RISE_FALL)
MARGIN = 0.01
"""The least step between neighbours in equation 4, whose inequalities are strict."""


def held_in_order(matrix: Alignment, observations: Sequence[Observation]) -> Alignment:
    """Each kind's peak, moved into equation 4's order at the least cost to its own feet."""
    peaks = {}
    for kind, peak in matrix.peaks.items():
        durations_s = np.array([e.foot.durations_s for e in observations if e.foot.kind == kind])
        size = 2 if kind.form == "monosyllabic" else 3
        ordered = nearest_in_order(peak[:size], durations_s[:, :size])
        peaks[kind] = np.pad(ordered, (0, len(peak) - size))
    return replace(matrix, peaks=peaks)


def nearest_in_order(parameters: np.ndarray, durations_s: np.ndarray) -> np.ndarray:
    """The falling parameters between 1 and 0 whose peak times differ least from those given.

    There are at most four inequalities, so each set of them is tried as equalities.
    """
    size = len(parameters)
    steps = np.eye(size + 1, size, -1) - np.eye(size + 1, size)
    least = MARGIN - np.eye(size + 1)[0]  # the first step is from 1
    spread = np.linalg.pinv(durations_s.T @ durations_s)
    candidates = [parameters]
    for count in range(1, size + 1):
        for tight in map(list, combinations(range(size + 1), count)):
            rows = steps[tight]
            pull = np.linalg.lstsq(rows @ spread @ rows.T, least[tight] - rows @ parameters)[0]
            candidates.append(parameters + spread @ rows.T @ pull)
    allowed = [each for each in candidates if (steps @ each >= least - 1e-9).all()]
    return min(allowed, key=lambda each: float(np.square(durations_s @ (each - parameters)).sum()))


def order_table(observations: Sequence[Observation]) -> str:
    """Equations 3 to 5 at the peak, with standard errors; and the constant, if it is let in."""
    polysyllabic = [each for each in observations if each.foot.kind.form == "polysyllabic"]
    groups = {c: [e for e in polysyllabic if e.foot.kind.onset == c] for c in CLASSES}
    groups |= {"all": polysyllabic, "all nuclear": [e for e in polysyllabic if e.foot.nuclear]}
    rows = [["onset", "feet", *PARAMETERS, "mu (ms), if free"]]
    for name, group in groups.items():
        durations_s = np.array([each.foot.durations_s for each in group])
        peaks_s = np.array([each.anchors_s[PEAK] for each in group])
        with_constant = np.column_stack([durations_s, np.full(len(group), 1e-3)])
        cells = [*_estimates(durations_s, peaks_s, 2), _estimates(with_constant, peaks_s, 0)[-1]]
        rows.append([name, str(len(group)), *cells])
    return columns(rows)


def _estimates(design: np.ndarray, targets: np.ndarray, decimals: int) -> list[str]:
    weights = np.linalg.lstsq(design, targets)[0]
    variance = np.square(targets - design @ weights).sum() / (len(targets) - len(weights))
    errors = np.sqrt(variance * np.diag(np.linalg.pinv(design.T @ design)))
    return [f"{w:.{decimals}f} ± {e:.{decimals}f}" for w, e in zip(weights, errors, strict=True)]


def error_table(
    matrix: Alignment,
    free: Alignment,
    fitted: Sequence[Observation],
    held_out: Sequence[Observation],
) -> str:
    """The model's error in the peak's time, beside the simple accounts that the paper rejects."""

    def peaks_s(group: Sequence[Observation]) -> np.ndarray:
        return np.array([each.anchors_s[PEAK] for each in group])

    def parts_s(group: Sequence[Observation]) -> np.ndarray:
        return np.array([each.foot.durations_s[:2] for each in group]).T

    (onsets_s, rhymes_s), (new_onsets_s, new_rhymes_s) = parts_s(fitted), parts_s(held_out)

    def predicted_by(alignment: Alignment) -> np.ndarray:
        return np.array([alignment.anchors_s(each.foot)[PEAK] for each in held_out])

    def without_codas(each: Observation) -> Observation:
        return each._replace(foot=each.foot._replace(kind=Kind(*each.foot.kind[:2])))

    by_onset = {
        kind: regress([each for each in map(without_codas, fitted) if each.foot.kind == kind])
        for kind in (Kind(form, onset) for form in FORMS for onset in CLASSES)
    }
    predictions_s = {
        "alignment matrix": predicted_by(matrix),
        "the same, not held to equation 4": predicted_by(free),
        "by onset alone": predicted_by(Alignment(RISE_FALL, by_onset)),
        "fixed share of the syllable": (new_onsets_s + new_rhymes_s)
        * np.median(peaks_s(fitted) / (onsets_s + rhymes_s)),
        "fixed share of the rhyme": new_onsets_s
        + new_rhymes_s * np.median((peaks_s(fitted) - onsets_s) / rhymes_s),
        "fixed time into the syllable": np.median(peaks_s(fitted)),
    }
    rows = [[f"{len(held_out)} held-out feet", "mean error (ms)", "RMS error (ms)"]]
    for name, predicted_s in predictions_s.items():
        errors_ms = 1000 * (predicted_s - peaks_s(held_out))
        rows.append([name, f"{abs(errors_ms).mean():.1f}", f"{np.mean(errors_ms**2) ** 0.5:.1f}"])
    return columns(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit van Santen's alignment matrix.")
    parser.add_argument("corpus", type=Path, help="folder with a folder of recordings per speaker")
    parser.add_argument("alignments", type=Path, nargs="+", help="SPEAKER.jsonl")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()

    pipeline = Pipeline(markup="text", phrasing="punctuation", accents="liberman")
    corpus = [
        utterance
        for path in arguments.alignments
        for utterance in aligned_recordings(path, arguments.corpus / path.stem)
    ]
    fitted, held_out = (
        list(observe_corpus(select_part(corpus, part, "sentence"), pipeline))
        for part in ("fitting", "held-out")
    )
    free = fit_alignments(fitted, feet_for_a_matrix=np.inf)
    matrix = {**free, "H*": held_in_order(free["H*"], fitted)}
    arguments.output.write_text(as_json(matrix), encoding="utf-8")
    print(
        peak_table(matrix),
        order_table(fitted),
        error_table(matrix["H*"], free["H*"], fitted, held_out),
        sep="\n",
    )


if __name__ == "__main__":
    main()
