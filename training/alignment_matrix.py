"""Fit the shipped alignment matrix of `van-santen`, and test it on sentences it has not seen.

    python -m training.alignment_matrix $DATA/arctic $DATA/arctic/slt.jsonl bdl.jsonl \\
        prosody/data/alignment-matrix.json

`training.align_voice` writes bdl.jsonl. ARCTIC has no accent labels, so every content word heads a
foot and only those with a clear rise and fall are kept.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from topline.corpora.parts import select_part
from topline.exports.columns import columns
from topline.pipeline import Pipeline
from topline.prosody.contours.van_santen.feet import ONSET_CLASSES
from topline.prosody.contours.van_santen.matrix import PARAMETERS, PEAK, AlignmentMatrix
from topline.prosody.contours.van_santen.regression import Observation, fit_matrix
from topline.research.van_santen_fit import aligned_recordings, observe_corpus, peak_table


def order_table(observations: Sequence[Observation]) -> str:
    """Equations 3 to 5 at the peak, with standard errors; and the constant, if it is let in."""
    polysyllabic = [each for each in observations if each.foot.form == "polysyllabic"]
    groups = {c: [e for e in polysyllabic if e.foot.onset_class == c] for c in ONSET_CLASSES}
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
    matrix: AlignmentMatrix, fitted: Sequence[Observation], held_out: Sequence[Observation]
) -> str:
    """The model's error in the peak's time, beside the simple accounts that the paper rejects."""

    def peaks_s(group: Sequence[Observation]) -> np.ndarray:
        return np.array([each.anchors_s[PEAK] for each in group])

    def parts_s(group: Sequence[Observation]) -> np.ndarray:
        return np.array([each.foot.durations_s[:2] for each in group]).T

    (onsets_s, rhymes_s), (new_onsets_s, new_rhymes_s) = parts_s(fitted), parts_s(held_out)
    predictions_s = {
        "alignment matrix": np.array([matrix.anchors_s(each.foot)[PEAK] for each in held_out]),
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
    matrix = fit_matrix(fitted)
    matrix.save(arguments.output)
    print(peak_table(matrix), order_table(fitted), error_table(matrix, fitted, held_out), sep="\n")


if __name__ == "__main__":
    main()
