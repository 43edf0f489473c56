"""What each system scored on each utterance of one task, and the figures that this comes to."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from topline.core.sentence import Floats
from topline.research.evaluation import statistics
from topline.research.evaluation.faults import Fault
from topline.research.evaluation.statistics import Difference, Estimate
from topline.research.evaluation.trial import Tally, Task, Trial

_USUAL_PERCENTILES = (10, 90)
_CELLS_AT_ONCE = 10_000_000


class Score(NamedTuple):
    """One system's figures for one task, by the name of the measure."""

    system: str
    estimates: Mapping[str, Estimate]
    differences: Mapping[str, Difference]
    """From the baseline; empty for the baseline itself."""
    faults: Sequence[Fault] = ()


class Result(NamedTuple):
    task: Task
    utterances: int
    units: int
    baseline: str
    scores: Sequence[Score]
    speakers: int | None = None
    """How many there are, if they and not the utterances were resampled."""
    usual: Sequence[Score] = ()
    """In that case, the percentiles of their own figures."""


class Sheet:
    """A system that is not added for some utterance counts there as the first system does."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._speakers: list[str] = []
        self._own_rows: list[Sequence[Any]] = []
        self._tallies: dict[str, dict[int, Tally]] = defaultdict(dict)

    @property
    def systems(self) -> list[str]:
        return list(self._tallies)

    def begin(self, trial: Trial) -> None:
        """Go on to the next utterance."""
        self._speakers.append(trial.utterance.speaker)
        if self.task.by_speaker:
            self._own_rows.append(self.task.by_speaker.own_rows(trial))

    def add(self, system: str, tally: Tally) -> None:
        """What is as in the first system is not kept twice, since there may be hundreds."""
        place, own = len(self._speakers) - 1, self._tallies[system]
        first = next(iter(self._tallies.values())).get(place)
        if first is None:
            own[place] = Tally(tally.sums, (), tally.rows)
        elif (tally.sums, tally.rows) != (first.sums, first.rows):
            pairs = zip(first.rows, tally.rows, strict=True)
            own[place] = Tally(tally.sums, (), [old if old == new else new for old, new in pairs])

    def result(self, baseline: str | None, *, resamples: int, seed: int) -> Result:
        """Each system against `baseline`, or else against the speakers or the first system."""
        pooling = self.task.by_speaker
        pooled = self._by_speaker() if pooling else {}
        names = list(pooled or self._tallies)
        chosen = baseline if baseline in names else names[0]
        figures_of = pooled.__getitem__ if pooling else self._by_utterance
        usual, scores = figures_of(chosen), list[Score]()
        at_once = max(_CELLS_AT_ONCE // (usual.shape[1] * (len(usual) + resamples)), 1)
        # The seed gives every batch the same resamples.
        for batch in (names[start : start + at_once] for start in range(0, len(names), at_once)):
            arrays = [usual, *map(figures_of, batch)]
            usual_totals, *drawn = self._resampled(arrays, resamples, seed)
            for name, figures, totals in zip(batch, arrays[1:], drawn, strict=True):
                least, measures = statistics.least_p(figures, usual), self.task.measures
                estimates = {m.name: statistics.estimate(m, totals) for m in measures}
                differences = {
                    m.name: statistics.difference(m, totals, usual_totals, least)
                    for m in measures
                    if name != chosen
                }
                scores.append(Score(name, estimates, differences))
        result = Result(self.task, len(self._speakers), int(totals[0, 0]), chosen, scores)
        if pooling:
            theirs = pooled[pooling.speakers]
            percentiles = [self._percentile(theirs, share) for share in _USUAL_PERCENTILES]
            return result._replace(speakers=len(theirs), usual=percentiles)
        return result

    def _resampled(self, arrays: Sequence[Floats], resamples: int, seed: int) -> list[Floats]:
        if pooling := self.task.by_speaker:
            total = pooling.total
            return statistics.resampled_speakers(arrays, total, resamples=resamples, seed=seed)
        return statistics.resampled_totals(arrays, resamples=resamples, seed=seed)

    def _by_utterance(self, system: str) -> Floats:
        tallies = self._tallies[self.systems[0]] | self._tallies[system]
        return np.array([tally.sums for tally in tallies.values()], dtype=np.float64)

    def _by_speaker(self) -> dict[str, Floats]:
        pooling, first = self.task.by_speaker, self._tallies[self.systems[0]]
        assert pooling is not None
        groups: dict[str, list[int]] = defaultdict(list)
        for place, speaker in enumerate(self._speakers):
            groups[speaker].append(place)
        figures: dict[str, list[Sequence[float]]] = defaultdict(list)
        for places in groups.values():
            theirs = [row for place in places for row in self._own_rows[place]]
            figures[pooling.speakers].append(pooling.figures(theirs, theirs))
            for name, tallies in self._tallies.items():
                if tallies.keys().isdisjoint(places):
                    figures[name].append(figures[self.systems[0]][-1])
                    continue
                ours = [row for place in places for row in tallies.get(place, first[place]).rows]
                figures[name].append(pooling.figures(ours, theirs))
        return {name: np.array(rows, dtype=np.float64) for name, rows in figures.items()}

    def _percentile(self, figures: Floats, share: int) -> Score:
        estimates = {}
        for measure in self.task.measures:
            values = measure.compute(figures.T)
            known = values[np.isfinite(values)]
            value = float(np.percentile(known, share)) if len(known) else math.nan
            estimates[measure.name] = Estimate(value, math.nan, math.nan)
        return Score(f"{share}th percentile", estimates, {})
