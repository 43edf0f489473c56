"""What is scored: a pipeline or a baseline."""

from collections.abc import Callable
from typing import NamedTuple

from topline.pipeline import Pipeline
from topline.research.evaluation.trial import Reading, Trial


class System(NamedTuple):
    """Something that reads a parsed utterance: a pipeline, or a baseline."""

    name: str
    label: Callable[[Trial], Reading]
    realize: Callable[[Trial, Reading], Reading]
    """Adds times and F0 to what `label` gave."""
    only_task: str | None = None


def pipeline_system(name: str, pipeline: Pipeline) -> System:
    return System(
        name,
        lambda trial: [pipeline.label(sentence) for sentence in trial.parsed],
        lambda _, labelled: list(pipeline.realize(labelled)),
    )
