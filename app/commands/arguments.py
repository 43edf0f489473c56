"""The parser of every command's arguments, and the guard on the files that they name.

A command needs to do nothing for either. What `-o` names, and any option with `type=Output`, is an
output. Every other argument that names a file is an input, and so is what `open_input` opens.
"""

import argparse
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from topline.core import files
from topline.core.errors import InputError, ToplineWarning


class Output(str):
    """The `type` of an option, other than `-o`, that names a file to write."""


class ArgumentParser(argparse.ArgumentParser):
    """Raises `InputError`, gives `--force` to each command with `-o`, and drops nothing unsaid."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.register("action", None, _Store)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        add_force_option(self)
        _Store.seen.clear()
        return super().parse_known_args(args, namespace)


def add_force_option(parser: argparse.ArgumentParser) -> None:
    flags = parser._option_string_actions
    if "--output" in flags and "--force" not in flags:
        text = "replace a file even if it is an input, or cannot be made again"
        parser.add_argument("--force", action="store_true", help=text)


class _Store(argparse.Action):
    """Keeps the last value, as argparse does, but says so. Lists of names are joined."""

    seen: set[argparse.Action] = set()  # noqa: RUF012

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        if self in self.seen and values != (earlier := getattr(namespace, self.dest)):
            if self.dest in (parser.get_default("lists") or ()):
                values = f"{earlier},{values}"
            else:
                message = f"{option_string} is given more than once, and only the last counts"
                warnings.warn(message, ToplineWarning, stacklevel=1)
        self.seen.add(self)
        setattr(namespace, self.dest, values)


@contextmanager
def guarded(arguments: argparse.Namespace) -> Iterator[None]:
    """Within the block no input is replaced, unless there is `--force`."""
    given = dict(vars(arguments))
    given.pop("output", None)
    outputs, others = _outputs(arguments), list(_strings(given))
    _check_distinct([path for path in outputs if path != "-"])
    with files.guarding(force=given.get("force", False)):
        for value in others:
            for path in () if isinstance(value, Output) else _paths_in(value):
                files.note_input(path)
        for path in outputs:
            if path != "-":
                files.check_replaceable(path)
        yield


def writes_files(arguments: argparse.Namespace) -> bool:
    """Whether any output is other than a pipe or a device."""
    return any(
        path != "-" and (os.path.isfile(path) or os.path.isdir(path) or not os.path.exists(path))
        for path in _outputs(arguments)
    )


def _outputs(arguments: argparse.Namespace) -> list[str]:
    given = dict(vars(arguments))
    named = list(_strings(given.pop("output", None)))
    return named + [value for value in _strings(given) if isinstance(value, Output)]


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str | os.PathLike):
        yield value if isinstance(value, str) else os.fspath(value)
    elif isinstance(value, Mapping | Sequence) and not isinstance(value, bytes):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _strings(each)


def _paths_in(value: str) -> set[str]:
    """A value may be a list with commas, and each item FILE.py:FUNCTION."""
    items = {value, *map(str.strip, value.split(",")[:100])}
    return items | {item.rpartition(":")[0] for item in items if ".py:" in item}


def _check_distinct(outputs: Sequence[str]) -> None:
    seen: dict[object, str] = {}
    for path in outputs:
        if "\0" in path or (os.path.exists(path) and not os.path.isfile(path)):
            continue
        place = files.identity(path) or os.path.normcase(os.path.realpath(path))
        if place in seen:
            other = "" if seen[place] == path else f", as {seen[place]} is the same file"
            raise InputError(f"{path} is named for two outputs{other}; give each its own place")
        seen[place] = path
