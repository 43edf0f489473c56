"""Count and fit the weights of `discourse` accents on the Helsinki Prosody Corpus.

    python -m training.accents $DATA/helsinki/dev.txt

Run it again whenever the parser, the phrasing or a rule changes. The weights are those of a ridge
logistic regression, so a case that is seldom seen stays near 0, and is then left out.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from topline.core.files import write_text
from topline.core.sentence import Floats
from topline.corpora import read_corpus
from topline.pipeline import Pipeline
from topline.prosody.accents.discourse import weights as tables
from topline.prosody.accents.discourse.evidence import GENERAL, LEXICAL, Evidence
from topline.prosody.accents.discourse.setting import Questions, rhythm
from topline.research.evaluation.trial import Trial, in_context, trials

# A case's weight is pulled to 0 as if by this many words that said nothing for or against it.
RIDGE = defaultdict(lambda: 25.0, word=7.0, neighbours=60.0)
SPECIAL_RIDGE = 8.0
SMALLEST_WEIGHT = 0.04
FEWEST_CASES = defaultdict(lambda: 10, word=2)
NEWTON_STEPS, SWEEPS = 8, 2

_NO_CASE = "[]"


class Row(NamedTuple):
    rule: str
    case: str
    weight: float
    seen: int
    accented: int


class Factor(NamedTuple):
    """One question of a rule: its cases, and the case of each word of the corpus."""

    rule: str
    cases: list[str]
    codes: NDArray[np.intp]
    ridge: float


class Observations:
    """Every rule's case for each word of a corpus, and whether the word was accented."""

    def __init__(self, phrased: Iterable[Trial]) -> None:
        self._evidence: list[Evidence] = []
        labels: list[float] = []
        utterances: list[int] = []
        for number, trial in enumerate(phrased):
            own = []
            for sentence in trial.parsed:
                self._evidence.append(Evidence(sentence, sentence.phrases()))
                own += [np.nan] * len(sentence.words)
            for word, match in zip(trial.utterance.words, trial.matches, strict=True):
                if len(match) == 1 and word.prominence is not None:
                    own[match[0]] = word.prominence > 0
            labels += own
            utterances += [number] * len(own)
        self.accented, self.utterances = np.array(labels), np.array(utterances)
        self.factors = [*self._general(), *self._special()]

    def rhythm(self, strengths: Floats) -> list[Factor]:
        edges = np.cumsum([len(each.setting.words) for each in self._evidence])[:-1]
        pairs = zip(self._evidence, np.split(strengths, edges), strict=True)
        return list(_factors("rhythm", [rhythm(each.setting, own.tolist()) for each, own in pairs]))

    def _general(self) -> Iterator[Factor]:
        for name, rule in GENERAL.items():
            yield from _factors(name, [rule(each.setting) for each in self._evidence])

    def _special(self) -> Iterator[Factor]:
        for rule in self._evidence[0].special:
            columns: list[Questions] = [
                {"[]": [(each.special[rule].get(i, ""),) for i in range(len(each.setting.words))]}
                for each in self._evidence
            ]
            yield from (f._replace(ridge=SPECIAL_RIDGE) for f in _factors(rule, columns))


def phrased_trials(parsed: Iterable[Trial]) -> Iterator[Trial]:
    """The corpus as an accent rule meets it: with breaks, tones and metrical stress."""
    pipeline = Pipeline(accents="metrical")
    for trial in in_context(parsed):
        yield Trial(trial.utterance, list(map(pipeline.label, trial.parsed)), trial.matches)


def _factors(rule: str, sentences: Sequence[Questions]) -> Iterator[Factor]:
    for question in sentences[0]:
        codes: dict[tuple[str, ...], int] = {}
        column = [codes.setdefault(a, len(codes)) for each in sentences for a in each[question]]
        cases = [tables.written_case(question, answer) for answer in codes]
        yield Factor(rule, cases, np.array(column), RIDGE[rule])


def fit(observations: Observations, utterances: Sequence[int] | None = None) -> list[Row]:
    """Fit on the utterances with these numbers, or on all."""
    used = ~np.isnan(observations.accented)
    if utterances is not None:
        used &= np.isin(observations.utterances, utterances)
    labels, factors = observations.accented[used], observations.factors

    def solve(factors: list[Factor], free: list[NDArray[np.bool_]]) -> list[Floats]:
        return _regress([f._replace(codes=f.codes[used]) for f in factors], free, labels)

    def common(factor: Factor) -> NDArray[np.bool_]:
        seen = np.bincount(factor.codes[used], minlength=len(factor.cases))
        seen[np.array(factor.cases) == _NO_CASE] = 0
        return seen >= FEWEST_CASES[factor.rule]

    # Rhythm reads the words' own strengths, so those are fitted first without it.
    first = zip(factors, solve(factors, list(map(common, factors))), strict=True)
    strengths = np.sum([w[f.codes] for f, w in first if f.rule in LEXICAL], axis=0)
    factors = [*factors, *observations.rhythm(strengths)]
    kept = [abs(w) >= SMALLEST_WEIGHT for w in solve(factors, list(map(common, factors)))]
    rows = []
    for factor, keep, weights in zip(factors, kept, solve(factors, kept), strict=True):
        seen = np.bincount(factor.codes[used], minlength=len(keep))
        accented = np.bincount(factor.codes[used], labels, minlength=len(keep))
        rows += [
            Row(factor.rule, factor.cases[i], round(weights[i], 2), seen[i], int(accented[i]))
            for i in np.flatnonzero(keep)
        ]
    return rows


def _regress(factors: list[Factor], free: list[NDArray[np.bool_]], labels: Floats) -> list[Floats]:
    """Newton's method, a factor at a time. What two could explain goes mostly to the earlier."""
    weights = [np.zeros(len(factor.cases)) for factor in factors]
    scores = np.zeros(len(labels))
    for _ in range(NEWTON_STEPS):
        chances = 1 / (1 + np.exp(-scores))
        residuals, curvature = labels - chances, chances * (1 - chances)
        for _ in range(SWEEPS):
            for (_, cases, codes, ridge), movable, own in zip(factors, free, weights, strict=True):
                slope = np.bincount(codes, residuals, len(cases)) - ridge * own
                step = movable * slope / (np.bincount(codes, curvature, len(cases)) + ridge)
                own += step
                scores += step[codes]
                residuals -= curvature * step[codes]
    return weights


def as_weights(rows: Iterable[Row]) -> tables.Weights:
    return tables.as_weights((row.rule, row.case, float(row.weight)) for row in rows)


def write_tables(rows: Sequence[Row], folder: Path) -> None:
    for name, of_words in ((tables.WORDS_FILE, True), (tables.RULES_FILE, False)):
        own = sorted(row for row in rows if (row.rule == "word") == of_words)
        lines = [f"{r.rule}\t{r.case}\t{r.weight:.2f}\t{r.seen}\t{r.accented}" for r in own]
        write_text(folder / name, "\n".join([tables.HEADER, *lines, ""]))


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the weights of `discourse` accents.")
    parser.add_argument("corpus", type=Path, help="any corpus with accent labels")
    parser.add_argument("--output", type=Path, default=tables.DATA, metavar="FOLDER")
    arguments = parser.parse_args()
    parsed = trials(read_corpus(arguments.corpus), Pipeline(markup="text"))
    rows = fit(Observations(phrased_trials(parsed)))
    write_tables(rows, arguments.output)
    print(f"{len(rows):,} weights written to {arguments.output}")


if __name__ == "__main__":
    main()
