"""The combinations of methods that are scored against each other."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from topline.pipeline import Pipeline
from topline.research.combinations import combinations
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


def combine(lists: Mapping[str, Sequence[str]], options: Mapping[str, Any]) -> list[System]:
    """Every combination of the listed methods, and each listed preset as it stands.

    `options` are for `Pipeline`. A constant goes to those systems that use its method.
    """
    constants = options.get("constants", {})
    systems = []
    for choice, keys in combinations(lists, constants):
        own = {key: constants[key] for key in keys}
        pipeline = Pipeline(**{**options, **choice, "constants": own})
        systems.append(pipeline_system(" + ".join(choice.values()) or "default", pipeline))
    return systems
