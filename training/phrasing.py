"""Fit the weights of `syntax` phrasing to a reader's pauses, by logistic regression.

    python -m training.phrasing $DATA/ljspeech/alignments.jsonl.gz

The chapters that `topline eval --part held-out` scores are left out.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from topline.core.files import write_text
from topline.corpora import read_corpus
from topline.corpora.parts import select_part
from topline.pipeline import Pipeline
from topline.prosody.phrasing.joints import Joints
from topline.prosody.phrasing.strength import BUNDLED, VERSION, Evidence, evidence
from topline.research.evaluation.trial import Trial, trials

FEWEST_CASES = 20
SMALLEST_TABLE_WEIGHT = 0.04
TABLE_SCALE = 0.4
"""Table entries are many and each is rare, so they are held nearer to 0 than the rules."""

_TABLES = ("word:", "tags:", "classes:", "relations:", "syllables:")


def labelled_gaps(corpus: Iterable[Trial]) -> Iterator[tuple[Evidence, bool]]:
    """Each gap inside a sentence, and whether the reader paused there."""
    for trial in corpus:
        gaps = [gap for sentence in trial.parsed for gap in (*evidence(Joints(sentence)), None)]
        matches = trial.matches
        for word, match, following in zip(
            trial.utterance.words, matches, matches[1:], strict=False
        ):
            if match and match[-1] not in following and (gap := gaps[match[-1]]):
                yield gap, bool(word.ends_phrase)


def fit(gaps: list[Evidence], paused: list[bool]) -> dict[str, float]:
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import LogisticRegression

    cases = Counter(name for gap in gaps for name in gap)
    columns = DictVectorizer().fit([{name: 1 for name, n in cases.items() if n >= FEWEST_CASES}])
    names = columns.feature_names_
    scales = np.array([TABLE_SCALE if name.startswith(_TABLES) else 1.0 for name in names])
    matrix = columns.transform(gaps)
    matrix.data *= scales[matrix.indices]
    matrix.indices, matrix.indptr = matrix.indices.astype("i4"), matrix.indptr.astype("i4")
    model = LogisticRegression(solver="liblinear", fit_intercept=False).fit(matrix, paused)
    weights = dict(zip(names, (model.coef_[0] * scales).round(2).tolist(), strict=True))
    return {
        name: weights[name]
        for name in sorted(names, key=lambda name: (":" in name, name.startswith(_TABLES), name))
        if abs(weights[name]) >= SMALLEST_TABLE_WEIGHT or not name.startswith(_TABLES)
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus")
    parser.add_argument("-o", "--output", type=Path, default=BUNDLED)
    arguments = parser.parse_args()
    corpus = select_part(read_corpus(arguments.corpus), "fitting")
    gaps, paused = zip(*labelled_gaps(trials(corpus, Pipeline(markup="text"))), strict=True)
    weights = fit(list(gaps), list(paused))
    write_text(arguments.output, json.dumps({"version": VERSION, "weights": weights}, indent=0))
    print(f"{len(weights)} weights from {len(gaps)} gaps, {sum(paused)} of them pauses")


if __name__ == "__main__":
    main()
