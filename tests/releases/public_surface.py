"""What programs can call: signatures, members, flags and entry points, as plain data."""

import argparse
import dataclasses
import importlib
import inspect
from importlib.metadata import distribution

import topline
from topline.cli import COMMANDS


def surface():
    entry_points = {}
    for point in distribution("topline").entry_points:
        entry_points.setdefault(point.group, []).append(point.name)
    return {"python": dict(_python()), "flags": dict(_commands()), "entry points": entry_points}


def _python():
    """For each callable, its parameters; for each other member, None."""
    for name in topline.__all__:
        value = getattr(topline, name)
        is_class = inspect.isclass(value)
        has_signature = inspect.isfunction(value) or (is_class and dataclasses.is_dataclass(value))
        yield name, _parameters(value) if has_signature else None
        for member in dir(value) if is_class and not issubclass(value, Exception) else ():
            if not member.startswith("_") and not hasattr(int, member):
                inner = getattr(value, member)
                yield f"{name}.{member}", _parameters(inner) if inspect.isfunction(inner) else None


def _parameters(function):
    """Names, with `*` before one that is keyword-only and `=` after one that may be left out."""
    return [
        "*" * (each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD))
        + each.name
        + "=" * (each.default is not each.empty or each.kind is each.VAR_KEYWORD)
        for each in inspect.signature(function).parameters.values()
    ]


def _commands():
    for name, (module, _) in COMMANDS.items():
        parser = argparse.ArgumentParser()
        importlib.import_module(f"topline.commands.{module}").configure(parser)
        yield from _flags(name, parser)


def _flags(name, parser):
    flags = []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for verb, inner in action.choices.items():
                yield from _flags(f"{name} {verb}", inner)
        elif action.option_strings:
            flags += action.option_strings
            flags += [f"{action.option_strings[-1]}={choice}" for choice in action.choices or ()]
    yield name, flags
