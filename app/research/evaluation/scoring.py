"""Run every system over a corpus that is parsed once, and sum up each task."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from topline.core.errors import InputError
from topline.corpora import Utterance
from topline.research.evaluation import statistics
from topline.research.evaluation.faults import Fault, FaultCounter
from topline.research.evaluation.label_tasks import ACCENT, BREAKS
from topline.research.evaluation.melody_task import MELODY
from topline.research.evaluation.nucleus_task import NUCLEUS
from topline.research.evaluation.signal_tasks import DURATIONS, F0
from topline.research.evaluation.statistics import Difference, Estimate
from topline.research.evaluation.systems import System
from topline.research.evaluation.trial import Task, Trial

TASKS = {task.name: task for task in (ACCENT, NUCLEUS, BREAKS, DURATIONS, F0, MELODY)}


class Score(NamedTuple):
    """One system's figures for one task, by the name of the measure."""

    system: str
    estimates: Mapping[str, Estimate]
    differences: Mapping[str, Difference]
    """From the baseline; empty for the baseline itself."""
    faults: Sequence[Fault]


class Result(NamedTuple):
    task: Task
    utterances: int
    units: int
    baseline: str
    scores: Sequence[Score]


def fitting_tasks(corpus: Sequence[Utterance], names: Sequence[str] = ()) -> list[Task]:
    """The named tasks or, without names, all that the corpus has labels for."""
    for name in names:
        if name not in TASKS:
            raise InputError(f"unknown task {name!r}; choose from {', '.join(TASKS)}")
    fitting = [name for name, task in TASKS.items() if any(map(task.fits, corpus))]
    if not fitting:
        raise InputError("the corpus has nothing to score; give one with labels or times")
    for name in names:
        if name not in fitting:
            raise InputError(
                f"the task {name!r} needs {TASKS[name].needs}, which the corpus lacks; "
                f"choose from {', '.join(fitting)}"
            )
    return [TASKS[name] for name in names or fitting]


def evaluate(
    trials: Iterable[Trial],
    systems: Sequence[System],
    tasks: Sequence[Task],
    *,
    baseline: str | None = None,
    faults: int = 0,
    resamples: int = statistics.RESAMPLES,
    seed: int = 0,
) -> list[Result]:
    """Score the systems. A task without `baseline` among its systems compares with its first."""
    sums: dict[tuple[str, str], list[Sequence[float]]] = defaultdict(list)
    counters: dict[tuple[str, str], FaultCounter] = defaultdict(FaultCounter)
    for trial in trials:
        fitting = [task for task in tasks if task.fits(trial.utterance)]
        for system in systems:
            own = [task for task in fitting if system.only_task in (None, task.name)]
            labelled = system.label(trial) if own else ()
            timed = system.realize(trial, labelled) if any(t.timed for t in own) else labelled
            for task in own:
                outcome = task.score(trial, timed if task.timed else labelled)
                sums[task.name, system.name].append(outcome.sums)
                if faults and system.only_task is None:
                    counters[task.name, system.name].add(trial, outcome.cases)

    results = []
    for task in tasks:
        names = [system.name for system in systems if (task.name, system.name) in sums]
        if not names:
            continue
        arrays = [np.array(sums[task.name, name], dtype=np.float64) for name in names]
        totals = statistics.resampled_totals(arrays, resamples=resamples, seed=seed)
        chosen = names.index(baseline) if baseline in names else 0
        least_ps = [statistics.least_p(array, arrays[chosen]) for array in arrays]
        scores = [
            Score(
                name,
                {m.name: statistics.estimate(m, own_totals) for m in task.measures},
                {
                    m.name: statistics.difference(m, own_totals, totals[chosen], least)
                    for m in task.measures
                    if name != names[chosen]
                },
                counters[task.name, name].commonest(faults),
            )
            for name, own_totals, least in zip(names, totals, least_ps, strict=True)
        ]
        units = int(totals[-1][0, 0])
        results.append(Result(task, len(arrays[0]), units, names[chosen], scores))
    return results
