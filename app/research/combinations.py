"""Lists of methods, as `compare` and `eval` take them, and the constants that go with each."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from topline.core import registry
from topline.core.built_in import DEFAULTS
from topline.pipeline.methods import FIXED_STAGES, check_constants, method_of
from topline.pipeline.settings import with_settings

KINDS: tuple[registry.Kind, ...] = ("accents", "phrasing", "contour")
LISTS = (*KINDS, "preset")


class Combination(NamedTuple):
    choice: dict[str, str]
    """Options for `Pipeline`."""
    constants: list[str]
    """The keys, of those given, that belong to a method which it uses."""


def combinations(lists: Mapping[str, Sequence[str]], constants: Iterable[str]) -> list[Combination]:
    """Every combination of the listed methods, and each listed preset as it stands."""
    listed = [kind for kind in KINDS if lists.get(kind)]
    choices: list[dict[str, str]] = []
    if listed or not lists.get("preset"):
        products = product(*(lists[kind] for kind in listed))
        choices += [dict(zip(listed, names, strict=True)) for names in products]
    choices += [{"preset": name} for name in lists.get("preset", ())]

    keys = list(constants)
    in_use = [_methods_in_use(choice) for choice in choices]
    check_constants(keys, [name for names in in_use for name in names])
    return [
        Combination(choice, [key for key in keys if method_of(key) in names])
        for choice, names in zip(choices, in_use, strict=True)
    ]


def _methods_in_use(choice: Mapping[str, str]) -> list[str]:
    choice = with_settings(choice)  # a settings file may stand among presets
    preset = registry.lookup("preset", choice["preset"]) if "preset" in choice else None
    names = [choice.get(kind) or getattr(preset, kind, DEFAULTS[kind]) for kind in KINDS]
    return [*(name.rpartition(":")[2] for name in names), *FIXED_STAGES]
