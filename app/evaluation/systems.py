"""The combinations of methods that are scored against each other."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from topline.core import registry
from topline.core.built_in import DEFAULTS
from topline.core.errors import InputError
from topline.evaluation.trial import Reading, Trial
from topline.methods import FIXED_STAGES
from topline.pipeline import Pipeline

KINDS: tuple[registry.Kind, ...] = ("accents", "phrasing", "contour")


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
    choices: list[dict[str, str]] = []
    listed = [kind for kind in KINDS if lists.get(kind)]
    if listed or not lists.get("preset"):
        combinations = product(*(lists[kind] for kind in listed))
        choices += [dict(zip(listed, names, strict=True)) for names in combinations]
    choices += [{"preset": name} for name in lists.get("preset", ())]

    constants = options.get("constants", {})
    in_use = [_methods_in_use(choice) for choice in choices]
    for key in constants:
        if not any(key.rpartition(".")[0] in names for names in in_use):
            known = ", ".join(dict.fromkeys(name for names in in_use for name in names))
            raise InputError(
                f"{key!r} is no constant of a method in use; "
                f"write METHOD.NAME, where METHOD is one of {known}"
            )
    systems = []
    for choice, names in zip(choices, in_use, strict=True):
        own = {key: value for key, value in constants.items() if key.rpartition(".")[0] in names}
        pipeline = Pipeline(**{**options, **choice, "constants": own})
        systems.append(pipeline_system(" + ".join(choice.values()) or "default", pipeline))
    return systems


def _methods_in_use(choice: Mapping[str, str]) -> list[str]:
    preset = registry.lookup("preset", choice["preset"]) if "preset" in choice else None
    names = [choice.get(kind) or getattr(preset, kind, DEFAULTS[kind]) for kind in KINDS]
    return [*(name.rpartition(":")[2] for name in names), *FIXED_STAGES]
