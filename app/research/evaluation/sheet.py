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
        place, rows = len(self._speakers) - 1, tally.rows
        if first := next(iter(self._tallies.values()), {}).get(place):
            # Systems that differ in a few words share the others' rows, which saves memory.
            rows = [
                same if same == row else row for same, row in zip(first.rows, rows, strict=True)
            ]
        self._tallies[system][place] = Tally(tally.sums, (), rows)

    def result(self, baseline: str | None, *, resamples: int, seed: int) -> Result:
        """Each system against `baseline`, or else against the speakers or the first system."""
        task, pooling = self.task, self.task.by_speaker
        arrays = self._by_speaker() if pooling else self._by_utterance()
        listed = list(arrays.values())
        if pooling:
            drawn = statistics.resampled_speakers(
                listed, pooling.total, resamples=resamples, seed=seed
            )
        else:
            drawn = statistics.resampled_totals(listed, resamples=resamples, seed=seed)
        totals = dict(zip(arrays, drawn, strict=True))
        chosen = baseline if baseline in arrays else next(iter(arrays))
        scores = []
        for name, own in totals.items():
            least = statistics.least_p(arrays[name], arrays[chosen])
            estimates = {m.name: statistics.estimate(m, own) for m in task.measures}
            differences = {
                m.name: statistics.difference(m, own, totals[chosen], least)
                for m in task.measures
                if name != chosen
            }
            scores.append(Score(name, estimates, differences))
        result = Result(task, len(self._speakers), int(drawn[-1][0, 0]), chosen, scores)
        if pooling:
            theirs = arrays[pooling.speakers]
            usual = [self._percentile(theirs, share) for share in _USUAL_PERCENTILES]
            return result._replace(speakers=len(theirs), usual=usual)
        return result

    def _by_utterance(self) -> dict[str, Floats]:
        first = self._tallies[self.systems[0]]
        usual = np.array([tally.sums for tally in first.values()], dtype=np.float64)
        arrays = {name: usual.copy() for name in self._tallies}
        for name, tallies in self._tallies.items():
            arrays[name][list(tallies)] = [tally.sums for tally in tallies.values()]
        return arrays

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
