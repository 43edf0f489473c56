"""Fit the curves of the `fitted` contour to a reader's recordings, by bounded least squares.

    python -m training.contour $DATA/arctic/slt.jsonl

The sentences that `topline eval --part held-out` scores are left out. A least-squares fit is
flatter than any one reading, since it averages what it cannot predict. So bounds keep each accent
and edge tone large enough to hear, and the result is scaled up to vary as much as the reader does.
"""

import argparse
import json
import math
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from topline.core.files import write_text
from topline.core.sentence import F0_STEP_S, Contour, Floats, Sentence
from topline.core.speaker import PitchRange
from topline.corpora import read_corpus
from topline.evaluation.parts import select_part
from topline.evaluation.signal_tasks import paired_f0_st
from topline.evaluation.trial import Trial, trials
from topline.pipeline import Pipeline
from topline.prosody.contours import curves
from topline.prosody.contours.fitted import BUNDLED, VERSION

SPREAD_OVER_READER = 1.1
"""A margin over the reader's own spread, of which the edges of the range take some back."""

FINAL_LOW = 0.03
"""The height in the range at which a usual sentence is lowest."""

_ANY = (-math.inf, math.inf)
_RIDGE = 100.0
"""Holds a curve that the reader seldom uses near 0, or near its bound."""


def _at_least(st: float) -> tuple[float, float]:
    return st, math.inf


def _at_most(st: float) -> tuple[float, float]:
    return -math.inf, st


# The bounds of each value in semitones, before scaling.
BOUNDS = {
    "sentence": (_ANY, _ANY),
    "start": (_ANY, _ANY, _ANY),
    "end": (_at_most(0), _at_most(0), _at_most(0)),
    "restart": (_ANY, _ANY, _ANY),
    "phrase": (_at_least(0.6),),
    "first accent": (_at_most(0), _at_least(0.8), _ANY),
    "middle accent": (_at_most(0), _at_least(0.6), _ANY),
    "nucleus": (_ANY, _at_least(0.8), _ANY),
    "final nucleus": (_ANY, _at_least(1.0), _at_most(0.3)),
    "low accent": (_ANY, _at_most(-3), _at_most(-1)),
    "L-L%": (_at_most(-0.3), _at_most(-0.5), _at_most(-0.7)),
    "L-H%": (_at_most(-0.2), _at_most(-0.8), _at_least(1.1)),
    "L-": (_at_most(-0.3), _at_most(-0.4), _at_most(-0.5)),
    "H-": (_at_least(-0.4), _at_least(-0.4), _at_least(0.8)),
    "H-L%": (_at_least(0.8), _at_least(0.8), _at_least(0.8)),
    **dict.fromkeys(curves.PHONE_CLASSES, (_ANY, _ANY, _ANY)),
}


def design(sentence: Sentence, times_s: Floats) -> Floats:
    """What one semitone more in each value of the table adds to F0 at each time."""
    placed = [
        *curves.declination(sentence),
        *curves.accents(sentence),
        *curves.edge_tones(sentence),
    ]
    columns = []
    for name, bounds in BOUNDS.items():
        for unit in np.eye(len(bounds)).tolist():
            if name in curves.PHONE_CLASSES:
                columns.append(curves.segmental_st(sentence.words, {name: unit}, times_s))
            else:
                columns.append(curves.summed_st(iter(placed), {name: unit}, times_s))
    return np.column_stack(columns)


def readings(corpus: Iterable[Trial], pipeline: Pipeline) -> Iterator[tuple[Floats, Floats]]:
    """The design and the recorded semitones of each statement that is a recording by itself."""
    for trial in corpus:
        if len(trial.parsed) == 1 and trial.parsed[0].mood == "statement":
            (sentence,) = pipeline.realize(map(pipeline.label, trial.parsed))
            # With a "contour" whose semitones are its own times, the pairing returns those times.
            clock = Contour(sentence.start_s, F0_STEP_S, 2 ** (sentence.frame_times_s() / 12))
            paired = paired_f0_st(trial, [sentence.replace(f0=clock)])
            _, times_s, recorded_st = zip(*paired, strict=True)
            yield design(sentence, np.concatenate(times_s)), np.concatenate(recorded_st)


def fit(pairs: list[tuple[Floats, Floats]], pitch_range: PitchRange) -> dict[str, object]:
    from scipy.optimize import lsq_linear

    spread_st = float(np.mean([recorded.std() for _, recorded in pairs]))
    # Every sentence counts alike, however lively it is and whatever its mean.
    x = np.vstack([columns - columns.mean(axis=0) for columns, _ in pairs])
    y = np.concatenate([(st - st.mean()) * spread_st / st.std() for _, st in pairs])
    root = np.linalg.cholesky(x.T @ x + _RIDGE * np.eye(x.shape[1]))
    limits = np.transpose([bound for bounds in BOUNDS.values() for bound in bounds])
    values = lsq_linear(root.T, np.linalg.solve(root, x.T @ y), bounds=limits).x
    values *= SPREAD_OVER_READER * spread_st / np.mean([(c @ values).std() for c, _ in pairs])
    lowest_st = np.median([(columns @ values).min() for columns, _ in pairs])
    remaining = iter(values.round(2).tolist())
    return {
        "version": VERSION,
        "width_st": round(pitch_range.width_st, 2),
        "middle": round(FINAL_LOW - float(lowest_st) / pitch_range.width_st, 3),
        "curves_st": {name: [next(remaining) for _ in bounds] for name, bounds in BOUNDS.items()},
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
