"""Fit the curves of the `fitted` contour to a reader's recordings, by bounded least squares.

    python -m training.contour $DATA/arctic/slt.jsonl

The sentences that `topline eval --part held-out` scores are left out. A least-squares fit is
flatter than any one reading, since it averages what it cannot predict. So bounds keep each accent
and edge tone large enough to hear, and the result is scaled up to vary as much as the reader does.
"""

import argparse
import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from topline.core.files import write_text
from topline.core.semitones import to_ratio
from topline.core.sentence import F0_STEP_S, Contour, Floats, Sentence
from topline.core.speaker import PitchRange
from topline.corpora import read_corpus
from topline.corpora.parts import select_part
from topline.pipeline import Pipeline
from topline.prosody.contours import curves
from topline.prosody.contours.fitted import BUNDLED, VERSION
from topline.research.evaluation.signal_tasks import paired_f0_st
from topline.research.evaluation.trial import Trial, trials

SPREAD_OVER_READER = 1.1
"""A margin over the reader's own spread, of which the edges of the range take some back."""

FINAL_LOW = 0.03
"""The height in the range at which a usual sentence is lowest."""

FEWEST_SENTENCES = 15
"""A curve without bounds is left out unless this many sentences have it."""

_ANY = (-math.inf, math.inf)
_FREE = ("mark ", "class ", "word ", "starts with ", "after ")
"""The curves that stand for no label, and so need no bounds."""
_RIDGE, _FREE_RIDGE = 50.0, 100.0
"""They hold a curve that the reader seldom uses near 0, or near its bound."""
_USUAL_FRAMES = 200

Bounds = dict[str, tuple[tuple[float, float], ...]]


def _at_least(st: float) -> tuple[float, float]:
    return st, math.inf


def _at_most(st: float) -> tuple[float, float]:
    return -math.inf, st


# The bounds of each value in semitones, before scaling.
BOUNDS: Bounds = {
    "sentence": (_ANY, _ANY),
    "start": (_ANY, _ANY, _ANY),
    "end": (_at_most(0), _at_most(0), _at_most(0)),
    "restart": (_ANY, _ANY, _ANY),
    "phrase": (_at_least(0.6),),
    "first accent": (_at_most(0), _at_least(1.4), _ANY),
    "middle accent": (_at_most(0), _at_least(1.4), _ANY),
    "nucleus": (_ANY, _at_least(1.7), _ANY),
    "final nucleus": (_ANY, _at_least(2.0), _at_most(0.3)),
    "low accent": (_ANY, _at_most(-3), _at_most(-1)),
    "L-L%": (_at_most(-0.3), _at_most(-0.5), _at_most(-0.7)),
    "L-H%": (_at_most(-0.2), _at_most(-0.8), _at_least(2.0)),
    "L-": (_at_most(-0.3), _at_most(-0.4), _at_most(-0.5)),
    "H-": (_at_least(-0.4), _at_least(-0.4), _at_least(1.5)),
    "H-L%": (_at_least(0.8), _at_least(0.8), _at_least(0.8)),
    **dict.fromkeys(curves.PHONE_CLASSES, (_ANY, _ANY, _ANY)),
}


class Reading(NamedTuple):
    """A sentence, and the reader's F0 at those of its times that match her voiced frames."""

    sentence: Sentence
    times_s: Floats
    recorded_st: Floats


def placed_by_name(sentence: Sentence) -> dict[str, list[curves.Placed]]:
    parts = curves.declination, curves.accents, curves.edge_tones
    found = defaultdict(list)
    for part in (*parts, curves.word_shapes, curves.transitions):
        for placed in part(sentence):
            found[placed.name].append(placed)
    return found


def with_free_curves(sentences: Iterable[Sentence]) -> Bounds:
    """`BOUNDS`, and every other curve that enough of the sentences have."""
    seen = Counter(
        (name, len(placed[0].knots_s) - 2)
        for sentence in sentences
        for name, placed in placed_by_name(sentence).items()
        if name not in BOUNDS and name.startswith(_FREE)
    )
    common = sorted(curve for curve, count in seen.items() if count >= FEWEST_SENTENCES)
    return BOUNDS | {name: (_ANY,) * size for name, size in common}


def design(reading: Reading, bounds: Bounds) -> Floats:
    """What one semitone more in each value of the table adds to F0 at each time."""
    sentence, times_s, _ = reading
    placed, columns = placed_by_name(sentence), []
    for name, values in bounds.items():
        for unit in np.eye(len(values)).tolist():
            if name in curves.PHONE_CLASSES:
                columns.append(curves.segmental_st(sentence.words, {name: unit}, times_s))
            else:
                columns.append(curves.summed_st(placed[name], {name: unit}, times_s))
    return np.column_stack(columns)


def readings(corpus: Iterable[Trial], pipeline: Pipeline) -> Iterator[Reading]:
    """Each statement that is a recording by itself."""
    for trial in corpus:
        if len(trial.parsed) == 1 and trial.parsed[0].mood == "statement":
            (sentence,) = pipeline.realize(map(pipeline.label, trial.parsed))
            # With a "contour" whose semitones are its own times, the pairing returns those times.
            clock = Contour(sentence.start_s, F0_STEP_S, to_ratio(sentence.frame_times_s()))
            paired = paired_f0_st(trial, [sentence.replace(f0=clock)])
            _, times_s, recorded_st = zip(*paired, strict=True)
            yield Reading(sentence, np.concatenate(times_s), np.concatenate(recorded_st))


def fit(read: list[Reading], pitch_range: PitchRange) -> dict[str, object]:
    from scipy.optimize import lsq_linear
    from scipy.stats import zscore

    bounds = with_free_curves(reading.sentence for reading in read)
    pairs = [(design(reading, bounds), reading.recorded_st) for reading in read]
    spread_st = float(np.mean([recorded.std() for _, recorded in pairs]))
    # Every sentence counts alike, however long or lively it is and whatever its mean.
    shares = [math.sqrt(_USUAL_FRAMES / len(st)) for _, st in pairs]
    x = np.vstack(
        [share * (c - c.mean(axis=0)) for share, (c, _) in zip(shares, pairs, strict=True)]
    )
    y = np.concatenate(
        [share * spread_st * zscore(st) for share, (_, st) in zip(shares, pairs, strict=True)]
    )
    ridges = [_RIDGE if name in BOUNDS else _FREE_RIDGE for name in bounds for _ in bounds[name]]
    root = np.linalg.cholesky(x.T @ x + np.diag(ridges))
    limits = np.transpose([bound for each in bounds.values() for bound in each])
    values = lsq_linear(root.T, np.linalg.solve(root, x.T @ y), bounds=limits).x
    values *= SPREAD_OVER_READER * spread_st / np.mean([(c @ values).std() for c, _ in pairs])
    lowest_st = np.median([(columns @ values).min() for columns, _ in pairs])
    remaining = iter((values.round(2) + 0.0).tolist())  # + 0.0 turns -0.0 into 0.0
    return {
        "version": VERSION,
        "width_st": round(pitch_range.width_st, 2),
        "middle": round(FINAL_LOW - float(lowest_st) / pitch_range.width_st, 3),
        "curves_st": {name: [next(remaining) for _ in each] for name, each in bounds.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus")
    parser.add_argument("--voice", default="slt", help="the voice that was made from this reader")
    parser.add_argument("-o", "--output", type=Path, default=BUNDLED)
    arguments = parser.parse_args()
    pipeline = Pipeline(markup="text", contour="flat", voice=arguments.voice)
    corpus = trials(select_part(read_corpus(arguments.corpus), "fitting"), pipeline)
    table = fit(list(readings(corpus, pipeline)), pipeline.pitch_range)
    write_text(arguments.output, json.dumps(table).replace("], ", "],\n") + "\n")


if __name__ == "__main__":
    main()
