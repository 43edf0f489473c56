"""Turn lists of methods, and lists of a constant's values, into named pipelines."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from topline.core.errors import InputError
from topline.pipeline import Pipeline
from topline.research.combinations import LISTS, combinations

_MOST_VARIANTS = 64


def variants(options: Mapping[str, Any]) -> dict[str, Pipeline]:
    """Every combination of the listed methods, and each listed preset as it stands.

    `options` are those of `Pipeline`, but a method or a constant's value may be a list with commas.
    A constant goes to the pipelines that use its method, and each of its values makes one more.
    """
    lists = {str(kind): _items(options[kind], f"--{kind}") for kind in LISTS if kind in options}
    constants = {
        key: _items(value, f"--set {key}") if "," in str(value) else [value]
        for key, value in options.get("constants", {}).items()
    }
    combined = combinations(lists, constants)
    shared = {key: value for key, value in options.items() if key not in LISTS}
    # A method that all of them use does not tell them apart.
    telling = [kind for kind in LISTS if len({choice.get(kind) for choice, _ in combined}) > 1]
    pipelines: dict[str, Pipeline] = {}
    for choice, keys in combined:
        for values in product(*(constants[key] for key in keys)):
            if len(pipelines) == _MOST_VARIANTS:
                raise InputError(f"the lists make over {_MOST_VARIANTS} combinations; shorten them")
            own = dict(zip(keys, values, strict=True))
            varied = {key: value for key, value in own.items() if len(constants[key]) > 1}
            name = _name([choice[kind] for kind in telling or LISTS if kind in choice], varied)
            settings: dict[str, Any] = shared | choice | {"constants": own}
            pipelines[name] = Pipeline(**settings)
    return pipelines


def _name(methods: list[str], varied: Mapping[str, object]) -> str:
    """Such as "liberman + tobi", or "liberman weak=0.2"."""
    alone = methods[0].rpartition(":")[2] + "." if len(methods) == 1 else ""
    settings = [f"{key.removeprefix(alone)}={value}" for key, value in varied.items()]
    return " ".join([" + ".join(methods), *settings]).strip() or "default"


def _items(listed: str, flag: str) -> list[str]:
    items = [item.strip() for item in listed.split(",") if item.strip()]
    if not items:
        raise InputError(f"{flag} {listed!r} names nothing; give a list with commas between")
    return list(dict.fromkeys(items))
