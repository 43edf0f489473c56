"""Turn a user's choice of methods and constants into functions that are ready to call."""

import importlib.util
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from topline.core import registry
from topline.core.built_in import DEFAULTS
from topline.core.errors import InputError, RuleError
from topline.core.method import Constant, Method, Preset, bind
from topline.prosody.enhancements import enhance
from topline.prosody.timing import assign_times

Choice = str | Callable[..., Any]
"""A registered name, `file.py:function`, or the function itself."""

FIXED_STAGES: dict[str, Callable[..., Any]] = {"enhance": enhance, "timing": assign_times}
"""The stages that are always in use, by the name that their constants go under."""


class Methods(NamedTuple):
    phrasing: Method
    accents: Method
    contour: Method
    enhance: Method
    timing: Method


def choose_methods(
    choices: Mapping[registry.Kind, Choice | None],
    preset_name: str | None,
    constants: Mapping[str, Constant],
    supplied: Mapping[str, Constant],
) -> Methods:
    """What is chosen by name wins over the preset, and the preset over the defaults."""
    preset: Preset | None = registry.lookup("preset", preset_name) if preset_name else None
    functions = [
        resolve(kind, _first(choice, getattr(preset, kind, None), DEFAULTS[kind]))
        for kind, choice in choices.items()
    ]
    functions += FIXED_STAGES.items()
    in_use = [name for name, _ in functions]
    for key in constants:
        if key.rpartition(".")[0] not in in_use:
            raise InputError(
                f"{key!r} is no constant of a method in use; "
                f"write METHOD.NAME, where METHOD is one of {', '.join(in_use)}"
            )
    constants = {**(preset.constants if preset else {}), **constants}
    return Methods(*(bind(name, function, constants, supplied) for name, function in functions))


def resolve(kind: registry.Kind, choice: Choice) -> tuple[str, Callable[..., Any]]:
    """A method's name and function."""
    if callable(choice):
        return getattr(choice, "__name__", type(choice).__name__), choice
    path, colon, name = str(choice).rpartition(":")
    if colon and path.endswith(".py"):
        function = _from_file(Path(path), name)
    elif str(choice).endswith(".py"):
        raise InputError(f"{choice} names no function; write {choice}:NAME")
    else:
        name, function = str(choice), registry.lookup(kind, str(choice))
    if not callable(function):
        raise RuleError(f"{choice} is not a function; give the name of one that takes a sentence")
    return name, function


def _first(*choices: Choice | None) -> Choice:
    return next(choice for choice in choices if choice is not None)


def _from_file(path: Path, name: str) -> Any:
    spec = importlib.util.spec_from_file_location(f"topline_rules_{path.stem}", path)
    if spec is None or spec.loader is None or not path.is_file():
        raise InputError(f"cannot read {path}: there is no such file; check the name")
    module = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = module  # dataclasses look their module up
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise RuleError(
            f"{path} cannot be loaded: {type(error).__name__}: {error}; mend the file"
        ) from error
    if not hasattr(module, name):
        own = [
            key
            for key, value in vars(module).items()
            if callable(value) and getattr(value, "__module__", None) == spec.name
        ]
        raise InputError(f"{path} has no function {name!r}; it has {', '.join(own) or 'none'}")
    return getattr(module, name)
