"""Turn lists of methods, and lists of a constant's values, into named pipelines."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from topline.core import registry
from topline.core.built_in import DEFAULTS
from topline.core.errors import InputError
from topline.methods import FIXED_STAGES
from topline.pipeline import Pipeline

KINDS: tuple[registry.Kind, ...] = ("accents", "phrasing", "contour")
LISTS = (*KINDS, "preset")

_MOST_VARIANTS = 64


def variants(options: Mapping[str, Any]) -> dict[str, Pipeline]:
    """Every combination of the listed methods, and each listed preset as it stands.

    `options` are those of `Pipeline`, but a method or a constant's value may be a list with commas.
    A constant goes to the pipelines that use its method, and each of its values makes one more.
    """
    lists = {kind: _items(options[kind], f"--{kind}") for kind in LISTS if kind in options}
    listed = [kind for kind in KINDS if kind in lists]
    choices: list[dict[str, str]] = []
    if listed or "preset" not in lists:
        combinations = product(*(lists[kind] for kind in listed))
        choices += [dict(zip(listed, names, strict=True)) for names in combinations]
    choices += [{"preset": name} for name in lists.get("preset", ())]

    constants = {
        key: _items(value, f"--set {key}") if "," in str(value) else [value]
        for key, value in options.get("constants", {}).items()
    }
    in_use = [_methods_in_use(choice) for choice in choices]
    known = dict.fromkeys(name for names in in_use for name in names)
    for key in constants:
        if key.rpartition(".")[0] not in known:
            raise InputError(
                f"{key!r} is no constant of a method in use; "
                f"write METHOD.NAME, where METHOD is one of {', '.join(known)}"
            )

    shared = {key: value for key, value in options.items() if key not in LISTS}
    # A method that all of them use does not tell them apart.
    telling = [kind for kind in LISTS if len({choice.get(kind) for choice in choices}) > 1]
    pipelines: dict[str, Pipeline] = {}
    for choice, names in zip(choices, in_use, strict=True):
        keys = [key for key in constants if key.rpartition(".")[0] in names]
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


def _methods_in_use(choice: Mapping[str, str]) -> list[str]:
    preset = registry.lookup("preset", choice["preset"]) if "preset" in choice else None
    names = [choice.get(kind) or getattr(preset, kind, DEFAULTS[kind]) for kind in KINDS]
    return [*(name.rpartition(":")[2] for name in names), *FIXED_STAGES]
