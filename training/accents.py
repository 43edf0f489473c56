"""Count the strengths of `discourse` accents on the Helsinki Prosody Corpus.

    python -m training.accents $DATA/helsinki/dev.txt

Run it again whenever the parser, the phrasing or a rule changes. The amounts are those of a ridge
logistic regression on the words that no named rule decides, so a rare case stays near 0.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from topline.core.files import write_text
from topline.core.sentence import Floats, Word
from topline.corpora import read_corpus
from topline.pipeline import Pipeline
from topline.prosody.accents.discourse import strength
from topline.prosody.accents.discourse.decisions import by_rule
from topline.prosody.accents.discourse.strength import Cases, Strengths
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import bundled_book
from topline.research.evaluation.trial import Trial, in_context, trials

LISTED_WORDS = 600
"""The commonest."""
FEWEST_TIMES = 5
# A case's amount is pulled to 0 as if by this many words that said nothing for or against it.
RIDGE = defaultdict(lambda: 8.0, word_class=2.0, word=3.0)
NEWTON_STEPS, SWEEPS = 8, 3


class Row(NamedTuple):
    rule: str
    case: str
    log_odds: float


class Factor(NamedTuple):
    """A rule's cases, and the case of each word of the corpus."""

    rule: str
    cases: list[str]
    codes: NDArray[np.intp]


class Observations:
    """Each word of a corpus with its cases, and whether it was accented."""

    def __init__(self, phrased: Iterable[Trial]) -> None:
        self._sentences: list[Sequence[Word]] = []
        labels: list[float] = []
        utterances: list[int] = []
        for number, trial in enumerate(phrased):
            decided: set[int] = set()
            own: list[float] = []
            for sentence in trial.parsed:
                self._sentences.append(sentence.words)
                decided |= {len(own) + i for i in by_rule(Analysis(sentence), bundled_book())}
                own += [np.nan] * len(sentence.words)
            for word, match in zip(trial.utterance.words, trial.matches, strict=True):
                if len(match) == 1 and word.prominence is not None and match[0] not in decided:
                    own[match[0]] = word.prominence > 0
            labels += own
            utterances += [number] * len(own)
        self.accented, self.utterances = np.array(labels), np.array(utterances)
        self.own = _factors([strength.own_cases(words) for words in self._sentences])

    def setting(self, own: Floats) -> list[Factor]:
        edges = np.cumsum([len(words) for words in self._sentences])[:-1]
        pairs = zip(self._sentences, np.split(own, edges), strict=True)
        return _factors([strength.setting_cases(words, each.tolist()) for words, each in pairs])


def phrased_trials(parsed: Iterable[Trial]) -> Iterator[Trial]:
    """The corpus as an accent rule meets it: with breaks, tones and metrical stress."""
    pipeline = Pipeline(accents="metrical")
    for trial in in_context(parsed):
        yield Trial(trial.utterance, list(map(pipeline.label, trial.parsed)), trial.matches)


def _factors(sentences: Sequence[Cases]) -> list[Factor]:
    factors = []
    for rule in sentences[0]:
        codes: dict[str, int] = {}
        column = [codes.setdefault(case, len(codes)) for each in sentences for case in each[rule]]
        factors.append(Factor(rule, list(codes), np.array(column)))
    return factors


def fit(observations: Observations, utterances: Sequence[int] | None = None) -> list[Row]:
    """Fit on the utterances with these numbers, or on all."""
    used = ~np.isnan(observations.accented)
    if utterances is not None:
        used &= np.isin(observations.utterances, utterances)
    labels = observations.accented[used]

    def times(factor: Factor) -> NDArray[np.intp]:
        return np.bincount(factor.codes[used], minlength=len(factor.cases))

    def solve(factors: list[Factor], listed: NDArray[np.bool_]) -> list[Floats]:
        free = [
            listed & (seen > 1) if f.rule == "word" else times(f) >= FEWEST_TIMES for f in factors
        ]
        return _regress([f._replace(codes=f.codes[used]) for f in factors], free, labels)

    own = observations.own
    place = next(place for place, factor in enumerate(own) if factor.rule == "word")
    seen = times(own[place])
    listed = np.zeros(len(seen), dtype=np.bool_)
    listed[np.argsort(-seen, kind="stable")[:LISTED_WORDS]] = True
    amounts = solve(own, listed)
    # Rhythm reads the neighbours' own strengths, which shift a little once it is fitted with them.
    for _ in range(2):
        strengths = np.sum([a[f.codes] for f, a in zip(own, amounts, strict=False)], axis=0)
        factors = [*own, *observations.setting(strengths)]
        amounts = solve(factors, listed)
    return [
        Row(factor.rule, factor.cases[i], round(amount[i], 2))
        for factor, amount in zip(factors, amounts, strict=True)
        for i in np.flatnonzero(np.round(amount, 2))
    ]


def _regress(factors: list[Factor], free: list[NDArray[np.bool_]], labels: Floats) -> list[Floats]:
    """Newton's method, a factor at a time. What two could explain goes mostly to the earlier."""
    weights = [np.zeros(len(factor.cases)) for factor in factors]
    scores = np.zeros(len(labels))
    for _ in range(NEWTON_STEPS):
        chances = 1 / (1 + np.exp(-scores))
        residuals, curvature = labels - chances, chances * (1 - chances)
        for _ in range(SWEEPS):
            for (rule, cases, codes), movable, own in zip(factors, free, weights, strict=True):
                slope = np.bincount(codes, residuals, len(cases)) - RIDGE[rule] * own
                step = movable * slope / (np.bincount(codes, curvature, len(cases)) + RIDGE[rule])
                own += step
                scores += step[codes]
                residuals -= curvature * step[codes]
    return weights


def as_strengths(rows: Iterable[Row]) -> Strengths:
    strengths: dict[str, dict[str, float]] = defaultdict(dict)
    for row in rows:
        strengths[row.rule][row.case] = float(row.log_odds)
    return strengths


def write_tables(rows: Sequence[Row], folder: Path) -> None:
    for name, of_words in ((strength.WORDS_FILE, True), (strength.RULES_FILE, False)):
        own = sorted(row for row in rows if (row.rule == "word") == of_words)
        lines = [f"{r.rule}\t{r.case}\t{r.log_odds:.2f}" for r in own]
        write_text(folder / name, "\n".join([strength.HEADER, *lines, ""]))


def main() -> None:
    parser = argparse.ArgumentParser(description="Count the strengths of `discourse` accents.")
    parser.add_argument("corpus", type=Path, help="any corpus with accent labels")
    parser.add_argument("--output", type=Path, default=strength.DATA, metavar="FOLDER")
    arguments = parser.parse_args()
    parsed = trials(read_corpus(arguments.corpus), Pipeline(markup="text"))
    rows = fit(Observations(phrased_trials(parsed)))
    write_tables(rows, arguments.output)
    print(f"{len(rows):,} numbers written to {arguments.output}")


if __name__ == "__main__":
    main()
