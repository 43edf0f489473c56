"""Fit the shipped alignment matrix of `van-santen`, and test it on sentences it has not seen.

    python -m training.alignment_matrix $DATA/arctic $DATA/arctic/slt.jsonl \\
        prosody/data/alignment-matrix.json

ARCTIC has no accent labels, so every content word heads a foot and only those with a clear rise and
fall are kept. So only H* is fitted, and the other accent types stay as they are. Each kind of foot
has just its peak to itself, which keeps the numbers few.
"""

import argparse
from collections.abc import Sequence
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
    matrix: Alignment, fitted: Sequence[Observation], held_out: Sequence[Observation]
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
    matrix = fit_alignments(fitted, feet_for_a_matrix=np.inf)
    arguments.output.write_text(as_json(matrix), encoding="utf-8")
    print(
        peak_table(matrix),
        order_table(fitted),
        error_table(matrix["H*"], fitted, held_out),
        sep="\n",
    )


if __name__ == "__main__":
    main()
