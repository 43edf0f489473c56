"""Fit the size of joint that each rule of `syntax` phrasing needs, to a reader's pauses.

    python -m training.phrasing $DATA/ljspeech/alignments.jsonl.gz

The chapters that `topline eval --part held-out` scores are left out.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from topline.core.files import write_text
from topline.corpora import read_corpus
from topline.corpora.parts import select_part
from topline.pipeline import Pipeline
from topline.prosody.phrasing.syntax import ODDS_AT_NEEDED_SIZE, SIZES, STEEPNESS, first_rules
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import bundled_book
from topline.research.evaluation.trial import Trial, trials

_CANDIDATES = np.geomspace(0.1, 100, 400)
_PRIOR = [(2.0, True), (2.0, False)]
"""Two made-up gaps steady a rule that the corpus seldom has."""


def labelled_gaps(corpus: Iterable[Trial]) -> Iterator[tuple[str, float, bool]]:
    """For each gap inside a sentence: its rule, its size, and whether the reader paused there."""
    for trial in corpus:
        gaps: list[tuple[str, float] | None] = []
        for analysis in map(Analysis, trial.parsed):
            rules, sizes = first_rules(analysis, bundled_book()), analysis.facts.joints.sizes
            gaps += [*((rules[gap].id, size) for gap, size in enumerate(sizes)), None]
        matches = trial.matches
        for word, match, following in zip(
            trial.utterance.words, matches, matches[1:], strict=False
        ):
            if match and match[-1] not in following and (gap := gaps[match[-1]]):
                yield *gap, bool(word.ends_phrase)


def fit(gaps: Iterable[tuple[str, float, bool]]) -> dict[str, float]:
    """For each rule, the size at which its chances add up to the pauses that were made."""
    cases = defaultdict(list)
    for name, size, paused in gaps:
        cases[name].append((size, paused))
    needed = {}
    for rule in (rule for rule in bundled_book().of("phrasing") if rule.patterns):
        sizes, pauses = np.transpose(cases[rule.id] + _PRIOR)
        sizes, counts = np.unique(sizes, return_counts=True)
        odds = ODDS_AT_NEEDED_SIZE * (sizes / _CANDIDATES[:, None]) ** STEEPNESS
        best = np.abs((odds / (1 + odds)) @ counts - pauses.sum()).argmin()
        needed[rule.id] = float(f"{_CANDIDATES[best]:.2g}")
    return needed


def table(needed: dict[str, float]) -> str:
    return "rule\tsize\n" + "".join(f"{name}\t{size:g}\n" for name, size in needed.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus")
    parser.add_argument("-o", "--output", type=Path, default=SIZES)
    arguments = parser.parse_args()
    corpus = select_part(read_corpus(arguments.corpus), "fitting")
    write_text(arguments.output, table(fit(labelled_gaps(trials(corpus, Pipeline(markup="text"))))))


if __name__ == "__main__":
    main()
