"""Settings files: a choice of methods with their constants, as `topline fit` writes it.

A file says which of the user's own functions it was made for, but never loads one: whoever opens
it must not run code unawares.
"""

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from topline.core import registry
from topline.core.built_in import DEFAULTS
from topline.core.decoding import read_text
from topline.core.errors import InputError, ToplineWarning
from topline.core.method import Constant
from topline.inputs.options import Choice, PathName
from topline.pipeline.methods import ALWAYS_IN_USE, method_of

FORMAT, VERSION = "topline-settings", 1

_REMEDY = "make one with `topline fit`"


class Settings(NamedTuple):
    methods: Mapping[str, str]
    """By kind: a registered name, or else FILE.py:FUNCTION."""
    constants: Mapping[str, Constant]

    def as_json(self, fit: Mapping[str, Any]) -> str:
        """The file's text. `fit` is a record of where the values came from, which is never read."""
        record = {"format": FORMAT, "version": VERSION, **self._asdict(), "fit": fit}
        return json.dumps(record, indent=1, allow_nan=False) + "\n"


def read_settings(path: PathName) -> Settings:
    text = read_text(path)
    try:
        stored = json.loads(text)
        if stored["format"] != FORMAT:
            raise ValueError
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{path} is no settings file; {_REMEDY}") from None
    if stored.get("version") != VERSION:
        raise InputError(
            f"{path} has settings of version {stored.get('version')!r:.20}, and this Topline "
            f"reads version {VERSION}; upgrade it, or {_REMEDY}"
        )
    methods, constants = stored.get("methods", {}), stored.get("constants")
    if not (_holds(methods, str) and methods.keys() <= DEFAULTS.keys()):
        raise InputError(f'{path} has damaged "methods"; give a name for {", ".join(DEFAULTS)}')
    if not _holds(constants, Constant):
        raise InputError(f'{path} has damaged "constants"; write them as "liberman.weak": 0.5')
    return Settings(methods, constants)


def with_settings(options: Mapping[str, Any], *, presets_listed: bool = False) -> dict[str, Any]:
    """`Pipeline`'s options, with what a settings file holds in the place of its name.

    What the options themselves name wins. Their methods may be lists with commas. With
    `presets_listed`, each preset is an alternative to the other methods, so its file is left shut.
    """
    merged = dict(options)
    if _is_file_name(merged.get("preset")) and not presets_listed:
        path = merged.pop("preset")
        merged = _merged(merged, path)
    if (path := merged.pop("settings", None)) is not None:
        merged = _merged(merged, path)
    return merged


def own_functions(preset: str | None, lists: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """By kind, the user's functions among `lists` that a settings file was made for."""
    stored = read_settings(str(preset)).methods if _is_file_name(preset) else {}
    found = {}
    for kind, name in stored.items():
        listed = [each for each in lists.get(kind, ()) if ":" in each and ":" in name]
        # The file of rules may have moved since the fit.
        if alike := [each for each in listed if _names(each) == _names(name)]:
            found[kind] = name if name in alike else alike[0]
    return found


def _merged(options: Mapping[str, Any], path: PathName) -> dict[str, Any]:
    settings, merged = read_settings(path), dict(options)
    listed = str(options.get("preset") or "").split(",")
    presets = [registry.lookup("preset", n.strip()) for n in listed if n and not _is_file_name(n)]
    in_use = set(ALWAYS_IN_USE)
    for kind, default in DEFAULTS.items():
        stored = settings.methods.get(kind)
        if stored is not None and options.get(kind) is None and not presets:
            if ":" in stored or stored.endswith(".py"):
                raise InputError(
                    f"{path} is for your own function {stored!r:.80}, and a settings file runs no "
                    f"code; name the function as well, with --{kind} or {kind}="
                )
            merged[kind] = stored
        in_use |= {getattr(preset, kind) for preset in presets}
        in_use |= _names(merged[kind]) if merged.get(kind) else set() if presets else {default}
    if unused := {method_of(key) for key in settings.constants} - in_use:
        warnings.warn(
            f"{path} has constants of {', '.join(sorted(unused))}, which is not in use, "
            "so they were left out",
            ToplineWarning,
            stacklevel=2,
        )
    kept = {key: value for key, value in settings.constants.items() if method_of(key) in in_use}
    return merged | {"constants": {**kept, **options.get("constants", {})}}


def _names(choice: Choice) -> set[str]:
    if callable(choice):
        return {getattr(choice, "__name__", type(choice).__name__)}
    return {item.strip().rpartition(":")[2] for item in choice.split(",")}


def _is_file_name(preset: object) -> bool:
    return isinstance(preset, str | os.PathLike) and str(preset).strip().lower().endswith(".json")


def _holds(mapping: object, kind: Any) -> bool:
    return isinstance(mapping, dict) and all(isinstance(v, kind) for v in mapping.values())
