"""Fit the narrator's rules to people who read aloud, and write the numbers into the source.

    python -m training.narration $DATA/narrators/passages.jsonl.gz

The narrators that `topline eval --part held-out` scores are left out. Each round nudges every
number to see how the reading changes, and solves for the best values near the present ones. Which
rules there are, their directions and their chances are not fitted.
"""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from topline.core.semitones import to_semitones
from topline.core.sentence import Floats, Sentence
from topline.corpora import read_corpus
from topline.corpora.parts import select_part
from topline.pipeline import Pipeline
from topline.prosody.styling import PIVOT
from topline.research.evaluation.narration_task import spoken_rows
from topline.research.evaluation.trial import trials
from training.narration.amounts import METHODS, Amount, amounts, pipeline_with, store
from training.narration.goals import Melody, Timing
from training.narration.samples import Sample, ours_s, ours_st, samples

REACH_STEPS = 4
"""How far a round may move a number, since the reading is only nearly linear in it."""
RIDGE, DAMPING, ITERATIONS = 0.004, 0.02, 10

Values = dict[Amount, float]
Read = Callable[[Pipeline, Sentence, str], Floats]


class Slopes(NamedTuple):
    """A reading, and how it changes with a step of each number."""

    reading: Floats
    steps: Floats
    slopes: Floats


def nudged(values: Values, sentences: Sequence[Sentence], read: Read, **more: bool) -> Slopes:
    """A rule is nudged only in the sentences where it acts."""
    steps = {a: a.step if value + a.step <= a.high else -a.step for a, value in values.items()}
    usual = pipeline_with(values, **more)
    others = {a: pipeline_with(values | {a: values[a] + steps[a]}, **more) for a in values}
    readings, slopes = [], []
    for sentence in sentences:
        start = {
            stage: read(usual, sentence, stage) for stage in {"melody", *(a.stage for a in values)}
        }
        acting = {*METHODS, *(id_ for word in sentence.words for ids in word.rules for id_ in ids)}
        readings.append(start["melody"])
        slopes.append(
            [
                read(other, sentence, a.stage) - start[a.stage]
                if a.owner in acting
                else 0 * readings[-1]
                for a, other in others.items()
            ]
        )
    return Slopes(np.concatenate(readings), np.array(list(steps.values())), np.hstack(slopes).T)


def solved(values: Values, near: Slopes, goal: Melody | Timing) -> Values:
    now = np.array(list(values.values()))
    limits = np.array([(amount.low, amount.high) for amount in values]) - now[:, None]
    low, high = np.sort(limits / near.steps[:, None]).T

    def residuals(moves: Floats) -> Floats:
        return np.append(goal.residuals(near.reading + near.slopes @ moves), RIDGE * moves)

    # Damped Gauss-Newton. The slopes are taken over wide steps, since medians move in small jerks.
    low, high = low.clip(-REACH_STEPS, -0.01), high.clip(0.01, REACH_STEPS)
    moves, nudges = 0 * now, np.eye(len(now))
    for _ in range(ITERATIONS):
        slopes = np.transpose([residuals(moves + d / 2) - residuals(moves - d / 2) for d in nudges])
        basis, square = np.linalg.qr(np.vstack((slopes, DAMPING * nudges)))
        wanted = -residuals(moves) @ basis[: len(slopes)]
        moves += 0.7 * lsq_linear(square, wanted, (low - moves - 1e-9, high - moves), "bvls").x
    for reading in (near.reading, near.reading + near.slopes @ moves):
        print(goal.summary(reading), flush=True)
    return dict(zip(values, (now + moves * near.steps).round(2).tolist(), strict=True))


def fit(corpus: Sequence[Sample], parts: Sequence[str], rounds: int) -> Values:
    stages = {"timing": ("durations", "pauses"), "melody": ("heights", "register", "melody")}
    fitted: Values = {}
    for part in parts:
        values = {amount: amount.value for amount in amounts() if amount.stage in stages[part]}
        for _ in range(rounds):
            pipeline = pipeline_with(fitted | values)
            timed = [next(pipeline.realize([pipeline.label(s.sentence)])) for s in corpus]
            if part == "timing":
                near = nudged(values, timed, ours_s, **{"rules.pause-or-none": False})
                values = solved(values, near, Timing(corpus))
            else:
                pivot_st = to_semitones(pipeline.pitch_range.at(PIVOT))
                near = nudged(values, timed, ours_st)
                values = solved(values, near, Melody(corpus, timed, pivot_st))
        fitted |= values
    return fitted


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--only", choices=("timing", "melody"))
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    passages = select_part(read_corpus(arguments.corpus), "fitting")
    parsed = trials(passages, Pipeline(markup="text"))
    corpus = [sample for trial in parsed for sample in samples(trial, spoken_rows(trial))]
    store(
        fit(corpus, [arguments.only] if arguments.only else ["timing", "melody"], arguments.rounds)
    )


if __name__ == "__main__":
    main()
